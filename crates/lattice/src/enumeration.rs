//! Every lattice point in a ball, after Fincke and Pohst.
//!
//! A point's coefficients are fixed from the last row of the basis down. A *node* of *level* i has
//! those from i up, which fix its error along the Gram–Schmidt vectors from i up, and the *centre* of
//! each coefficient that is still open. The radius never shrinks, so the order of the nodes does not
//! matter: they go down the tree in batches, through loops without branches. Only at every fourth
//! level is a node an *anchor*, which has all its centres; the others have just the next few.

use lpdec_field::Simd;
use lpdec_field::kernel::vectorised;

use crate::floats::{Quad, padded, quad};

/// The nodes of a batch, and room for a quad that is written past its end. Batches of 500 measure no
/// faster, and take longer to set up.
const SLOTS: usize = 72;

/// The visitor hears of the nodes after this many.
const REPORTED_NODES: u64 = 1 << 16;

/// Adding and subtracting this rounds a float below [`MAX_COEFFICIENT`] to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The search stops unfinished where a coefficient could pass this.
const MAX_COEFFICIENT: f64 = (1_u64 << 50) as f64;

/// A basis in its Gram–Schmidt frame.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// The lengths of the Gram–Schmidt vectors.
    pub(crate) lengths: Vec<f64>,
    /// Each row's coordinates on the earlier Gram–Schmidt vectors, in units of those.
    pub(crate) ratios: Vec<Vec<Quad>>,
}

impl Tree {
    /// From the lower triangular matrix of the rows' coordinates in an orthonormal frame.
    pub(crate) fn new(lower: &[Vec<Quad>]) -> Self {
        let diagonal: Vec<f64> = (0..lower.len()).map(|i| lower[i].as_flattened()[i]).collect();
        let ratios = |(i, row): (usize, &Vec<Quad>)| {
            padded(row.as_flattened()[..i].iter().zip(&diagonal).map(|(entry, unit)| entry / unit))
        };
        Self {
            ratios: lower.iter().enumerate().map(ratios).collect(),
            lengths: diagonal.iter().map(|entry| entry.abs()).collect(),
        }
    }
}

/// Hölder's inequality as a test on w, the part of the error that a node has fixed. The node goes
/// on only if ‖w‖₂² ≤ `euclidean`·‖w‖₂ + `dual`·N(w) + `slack`, where N is ‖·‖₁ or ‖·‖∞.
#[derive(Debug)]
pub(crate) struct Holder<'a> {
    /// The orthonormal frame.
    pub(crate) frame: &'a [Vec<Quad>],
    /// Whether N is ‖·‖₁.
    pub(crate) sums: bool,
    pub(crate) euclidean: f64,
    pub(crate) dual: f64,
    pub(crate) slack: f64,
    /// A bound on the error along each vector of the frame.
    pub(crate) widths: Vec<f64>,
}

/// One of several parts of a search, which between them visit each point once.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// The level whose nodes are dealt out to the parts in turn.
    pub level: usize,
    /// This part's number, from 0.
    pub own: u64,
    /// The number of parts.
    pub count: u64,
}

impl Part {
    /// A search in one piece.
    pub const WHOLE: Self = Self { level: 0, own: 0, count: 1 };
}

/// A walk through the points near a target.
#[derive(Debug)]
pub(crate) struct Walk<'a> {
    pub(crate) tree: &'a Tree,
    /// The target's coordinates, in units of the Gram–Schmidt vectors.
    pub(crate) centres: &'a [Quad],
    /// The most squared error that a node of each level has. It never rises with the level.
    pub(crate) bounds: &'a [f64],
    pub(crate) holder: Option<&'a Holder<'a>>,
    pub(crate) part: Part,
    /// Whether the target is the origin, and one of each two opposite points will do.
    pub(crate) is_halved: bool,
}

/// Is shown what a search finds. Each method returns whether to go on.
pub trait Visitor {
    /// A point, by its coefficients on the rows.
    fn point(&mut self, coefficients: &[f64], squared_distance: f64) -> bool;
    /// So many more nodes have been visited.
    fn nodes(&mut self, count: u64) -> bool;
}

/// A batch of nodes of one level. It is not aligned to cache lines: glibc cannot reuse a block with
/// that alignment, and so would keep one for each search.
#[repr(C, align(16))]
struct Batch {
    coefficients: [f64; SLOTS],
    /// The error along this level's Gram–Schmidt vector, and the squared error so far.
    errors: [f64; SLOTS],
    used: [f64; SLOTS],
    /// The centre of the next coefficient, its first value, and how many it has.
    centres: [f64; SLOTS],
    firsts: [f64; SLOTS],
    counts: [f64; SLOTS],
    /// For each node with children, two quads of centres: the one below the next coefficient's, and its own.
    /// The third quad has the position of the last anchor, and then the coefficients since.
    near: [[Quad; 3]; SLOTS],
    /// The position of each node's parent, and the nodes that have children.
    parents: [u32; SLOTS],
    fertile: [u32; SLOTS],
    /// For each anchor, all its centres.
    rows: Vec<Quad>,
    /// Under Hölder's test, each one's part of the error.
    projections: Vec<Quad>,
}

/// The buffers of a search, which can serve many.
pub(crate) struct Enumeration {
    simd: Simd,
    /// By level. The one past the last row holds the root.
    batches: Vec<Batch>,
    unreported: u64,
    /// The nodes so far at the level where the search is cut into parts.
    dealt: u64,
}

impl Enumeration {
    pub(crate) fn new(simd: Simd) -> Self {
        Self { simd, batches: Vec::new(), unreported: 0, dealt: 0 }
    }

    /// Visits the lattice points within `bounds` of the origin whose last nonzero coefficient is positive.
    pub(crate) fn short_vectors(&mut self, tree: &Tree, bounds: &[f64], visitor: &mut dyn Visitor) {
        let centres = &vec![[0.0; 4]; bounds.len().div_ceil(4)];
        self.run(
            &Walk { tree, centres, bounds, holder: None, part: Part::WHOLE, is_halved: true },
            visitor,
        );
    }

    /// Visits the points of `walk`, and returns whether it came to their end.
    pub(crate) fn run(&mut self, walk: &Walk, visitor: &mut dyn Visitor) -> bool {
        let size = walk.bounds.len();
        let (indices, floats) = ([0; SLOTS], [0.0; SLOTS]);
        self.batches.resize_with(self.batches.len().max(size + 1), || Batch {
            parents: indices,
            coefficients: floats,
            errors: floats,
            used: floats,
            centres: floats,
            firsts: floats,
            counts: floats,
            fertile: indices,
            near: [[[0.0; 4]; 3]; SLOTS],
            rows: Vec::new(),
            projections: Vec::new(),
        });
        (self.unreported, self.dealt) = (0, 0);
        let root = &mut self.batches[size];
        (root.used[0], root.centres[0]) = (0.0, walk.centres.as_flattened()[size - 1]);
        (root.fertile[0], root.rows) = (0, walk.centres.to_vec());
        root.near[0] = near(walk.centres, 0);
        root.projections = vec![[0.0; 4]; size.div_ceil(4)];
        root.open(1, size - 1, walk)
            && self.branch(size, 1, walk, visitor)
            && visitor.nodes(self.unreported)
    }

    /// Goes through the children of the `fertile` nodes of `level`.
    fn branch(
        &mut self,
        level: usize,
        fertile: usize,
        walk: &Walk,
        visitor: &mut dyn Visitor,
    ) -> bool {
        let mut next = 0;
        while next < fertile {
            let (lower, upper) = self.batches.split_at_mut(level);
            let (children, dealt) = (&mut lower[level - 1], &mut self.dealt);
            let anchors = level.next_multiple_of(4).min(walk.bounds.len()) - level;
            let (count, kept) = vectorised(
                self.simd,
                #[inline(always)]
                || {
                    let count = children.fill(&mut upper[0], &mut next, fertile, level - 1, walk);
                    let kept = children.sift(&upper[0], count, level - 1, walk, dealt);
                    children.descend(
                        &upper[0],
                        &upper[anchors].rows,
                        kept.unwrap_or(0),
                        level - 1,
                        walk.tree,
                    );
                    (count, kept)
                },
            );
            self.unreported += count as u64;
            let goes_on = match kept {
                None => false,
                Some(kept) if level == 1 => self.visit(kept, walk.bounds.len(), visitor),
                Some(kept) => self.branch(level - 1, kept, walk, visitor),
            };
            if !goes_on
                || self.unreported >= REPORTED_NODES
                    && !visitor.nodes(std::mem::take(&mut self.unreported))
            {
                return false;
            }
        }
        true
    }

    fn visit(&self, leaves: usize, size: usize, visitor: &mut dyn Visitor) -> bool {
        let mut coefficients = vec![0.0; size];
        (0..leaves).all(|leaf| {
            let mut position = leaf;
            for (coefficient, batch) in coefficients.iter_mut().zip(&self.batches) {
                let node = batch.fertile[position] as usize;
                (*coefficient, position) = (batch.coefficients[node], batch.parents[node] as usize);
            }
            let lowest = &self.batches[0];
            visitor.point(&coefficients, lowest.used[lowest.fertile[leaf] as usize])
        })
    }
}

#[inline(always)]
fn put<T: Copy>(to: &mut [T; SLOTS], at: usize, values: [T; 4]) {
    to[at..at + 4].copy_from_slice(&values);
}

/// What the anchor at `position` keeps at hand of its `row` of centres.
#[inline(always)]
fn near(row: &[Quad], position: usize) -> [Quad; 3] {
    [
        row[row.len().saturating_sub(2)],
        row[row.len() - 1],
        [position as f64 + ROUNDER, 0.0, 0.0, 0.0],
    ]
}

impl Batch {
    /// Takes children of the fertile `parents` from `next` on, until there are no more or no room.
    /// Returns how many.
    #[inline(always)]
    fn fill(
        &mut self,
        parents: &mut Self,
        next: &mut usize,
        fertile: usize,
        level: usize,
        walk: &Walk,
    ) -> usize {
        let (length, below) = (walk.tree.lengths[level], level.saturating_sub(1));
        let ratio = walk.tree.ratios[level].as_flattened().get(below).copied().unwrap_or(0.0);
        let (mut count, mut position) = (0, *next);
        while position < fertile && count <= SLOTS - 8 {
            let node = parents.fertile[position] as usize;
            let (first, left) = (parents.firsts[node], parents.counts[node]);
            let (centre, used) = (parents.centres[node], parents.used[node]);
            let next_centre = parents.near[position].as_flattened()[3 + level % 4];
            let coefficients = quad(|i| first + i as f64);
            let errors = quad(|i| (centre - coefficients[i]) * length);
            put(&mut self.parents, count, [position as u32; 4]);
            put(&mut self.coefficients, count, coefficients);
            put(&mut self.errors, count, errors);
            put(&mut self.used, count, quad(|i| used + errors[i] * errors[i]));
            put(&mut self.centres, count, quad(|i| next_centre - coefficients[i] * ratio));
            if left > 4.0 {
                (parents.firsts[node], parents.counts[node]) = (first + 4.0, left - 4.0);
                count += 4;
            } else {
                count += ((left + ROUNDER).to_bits() & 7) as usize;
                position += 1;
            }
        }
        *next = position;
        count
    }

    /// Finds the range of the coefficient of `level` for `count` nodes, unless one is too wide.
    #[inline(always)]
    fn open(&mut self, count: usize, level: usize, walk: &Walk) -> bool {
        let (bound, reciprocal) = (walk.bounds[level], walk.tree.lengths[level].recip());
        let widest = walk.holder.map_or(f64::INFINITY, |holder| holder.widths[level]);
        let mut fits = true;
        for node in 0..count.min(SLOTS) {
            let left = bound - self.used[node];
            let room = if left > 0.0 { left } else { 0.0 }.sqrt();
            let width = if room < widest { room } else { widest } * reciprocal;
            let (low, high) = (self.centres[node] - width, self.centres[node] + width);
            let (near_low, near_high) = (low + ROUNDER - ROUNDER, high + ROUNDER - ROUNDER);
            let first = near_low + if near_low < low { 1.0 } else { 0.0 };
            let end = near_high + if near_high > high { 0.0 } else { 1.0 };
            (self.firsts[node], self.counts[node]) = (first, end - first);
            fits &= self.centres[node].abs() + width < MAX_COEFFICIENT;
        }
        // The node whose coefficients are all zero is then always the first of its level.
        if walk.is_halved && self.used[0] == 0.0 {
            (self.firsts[0], self.counts[0]) = (0.0, self.counts[0] + self.firsts[0]);
        }
        fits
    }

    /// Keeps those of `count` new nodes that go on, and returns how many.
    #[inline(always)]
    fn sift(
        &mut self,
        parents: &Self,
        count: usize,
        level: usize,
        walk: &Walk,
        dealt: &mut u64,
    ) -> Option<usize> {
        if level == 0 {
            self.counts[..count].fill(1.0);
        } else {
            self.open(count, level - 1, walk).then_some(())?;
        }
        let Part { level: split, own, count: parts } = walk.part;
        if level == split && parts > 1 {
            for children in &mut self.counts[..count] {
                *children = if *dealt % parts == own { *children } else { 0.0 };
                *dealt += 1;
            }
        }
        let mut kept = 0;
        for node in 0..count {
            self.fertile[kept] = node as u32;
            kept += usize::from(self.counts[node] > 0.0);
        }
        if let Some(holder) = walk.holder {
            kept = self.test(parents, kept, level, holder);
        }
        Some(kept)
    }

    /// Gives the `kept` nodes their centres.
    #[inline(always)]
    fn descend(
        &mut self,
        parents: &Self,
        anchors: &[Quad],
        kept: usize,
        level: usize,
        tree: &Tree,
    ) {
        let (group, place) = (level / 4, level % 4);
        if place > 0 {
            let ratios = &tree.ratios[level];
            let steps =
                [ratios[group.saturating_sub(1)], ratios[group], quad(|i| -f64::from(i == place))];
            for (near, &node) in self.near.iter_mut().zip(&self.fertile[..kept]) {
                let from = &parents.near[self.parents[node as usize] as usize];
                let coefficient = self.coefficients[node as usize];
                let moved = |part: usize| quad(|i| from[part][i] - coefficient * steps[part][i]);
                *near = [moved(0), moved(1), moved(2)];
            }
        } else if group > 0 {
            // Rows past the last have the coefficient 0, so any ratios will do for them.
            let ratios =
                |place: usize| &tree.ratios[(level + place).min(tree.ratios.len() - 1)][..group];
            let ratios = [ratios(0), ratios(1), ratios(2), ratios(3)];
            self.rows.resize(self.rows.len().max(kept * group), [0.0; 4]);
            for (position, row) in self.rows.chunks_exact_mut(group).take(kept).enumerate() {
                let node = self.fertile[position] as usize;
                let (x, last) =
                    (parents.near[self.parents[node] as usize][2], self.coefficients[node]);
                let from = &anchors[x[0].to_bits() as u32 as usize * (group + 1)..][..group];
                for (j, to) in row[..group].iter_mut().enumerate() {
                    let [a, b, c, d] = [ratios[0][j], ratios[1][j], ratios[2][j], ratios[3][j]];
                    *to = quad(|i| {
                        from[j][i] - ((last * a[i] + x[1] * b[i]) + (x[2] * c[i] + x[3] * d[i]))
                    });
                }
                self.near[position] = near(row, position);
            }
        }
    }

    /// Keeps those of the `fertile` nodes that pass Hölder's test, and returns how many.
    #[inline(always)]
    fn test(&mut self, parents: &Self, fertile: usize, level: usize, holder: &Holder) -> usize {
        let direction = &holder.frame[level][..];
        let stride = direction.len();
        self.projections.resize(self.projections.len().max(fertile * stride), [0.0; 4]);
        let mut kept = 0;
        for position in 0..fertile {
            let node = self.fertile[position] as usize;
            let from = &parents.projections[self.parents[node] as usize * stride..][..stride];
            let (error, mut sizes) = (self.errors[node], [0.0; 4]);
            let row = &mut self.projections[kept * stride..][..stride];
            for ((to, from), direction) in row.iter_mut().zip(from).zip(direction) {
                *to = quad(|i| from[i] + error * direction[i]);
                sizes = match holder.sums {
                    true => quad(|i| sizes[i] + to[i].abs()),
                    false => quad(|i| if to[i].abs() > sizes[i] { to[i].abs() } else { sizes[i] }),
                };
            }
            let size = match holder.sums {
                true => (sizes[0] + sizes[2]) + (sizes[1] + sizes[3]),
                false => sizes[0].max(sizes[2]).max(sizes[1].max(sizes[3])),
            };
            let used = self.used[node];
            let allowed = holder.euclidean * used.sqrt() + holder.dual * size + holder.slack;
            self.fertile[kept] = node as u32;
            kept += usize::from(used <= allowed);
        }
        kept
    }
}
