//! Newton's divided differences of the items, level by level.
//!
//! At level 0 an item has its symbol over its twist: the value that the message would have at its
//! point x. Taking an item with the point a and the value c turns each value v into (v − c)/(x − a),
//! at the next level. That is the value at x of the message's quotient by x − a. At level k − 1 the
//! quotient is a constant, so the items of one codeword all have the same value there.

use std::hash::{Hash, Hasher};

use lpdec_field::kernel::{Kernel, KernelOf, Sweep};
use lpdec_field::ring::Ring;
use lpdec_field::{Field, Lazy, with_kernel};

use crate::Code;

/// A table of votes has this many buckets for each item, unless the field has fewer symbols.
const BUCKETS_PER_ITEM: usize = 8;

/// A code with candidate symbols, whatever its field.
pub trait Items: Sync {
    /// The items of some `places`, in that order. Each is a coordinate, with the number of its
    /// cheapest symbols that are items.
    fn arrange(&self, places: &[(usize, usize)]) -> Box<dyn Arrangement + '_>;
}

/// Items in a fixed order, with the tables that the trees of all threads share.
pub trait Arrangement: Sync {
    /// A tree in which nothing is taken yet.
    fn tree(&self) -> Box<dyn Tree + '_>;
}

/// One path down the levels. Items go by their index.
pub trait Tree {
    /// Takes `item` at `level`, in place of any that were taken from that level on.
    fn take(&mut self, level: usize, item: usize);

    /// Each item from `first` on adds its gain to the bucket of its last value. Returns the largest
    /// sum, with an item of that bucket. Different values may share a bucket.
    fn vote(&mut self, first: usize, gains: &[u32]) -> (u32, usize);

    /// For each item from `first` on, the sum of its bucket in that vote.
    fn sums(&mut self, first: usize, gains: &[u32], sums: &mut Vec<u32>);

    /// The items whose last value is that of `item`. Those at a place that is taken mean nothing.
    fn peers(&self, item: usize, peers: &mut Vec<usize>);

    /// Hands on the codeword of the taken items and `item`. Returns whether to go on.
    fn offer(&mut self, item: usize) -> bool;
}

/// The [`Items`] of a code over the field `F`.
pub struct Candidates<'a, F: Field> {
    /// The code.
    pub code: &'a Code<F>,
    /// The symbol with a rank at a coordinate, where rank 0 is the cheapest.
    pub symbol: &'a (dyn Fn(usize, usize) -> F::Element + Sync),
    /// Takes a codeword, on any thread, and returns whether to go on.
    #[allow(clippy::type_complexity)]
    pub visit: &'a (dyn Fn(Vec<F::Element>) -> bool + Sync),
}

impl<F: Field> std::fmt::Debug for Candidates<'_, F> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Candidates").finish_non_exhaustive()
    }
}

impl<F: Field> Items for Candidates<'_, F> {
    fn arrange(&self, places: &[(usize, usize)]) -> Box<dyn Arrangement + '_> {
        let (code, field) = (self.code, self.code.field());
        let (mut owners, mut values) = (Vec::new(), Vec::new());
        for (place, &(coordinate, count)) in places.iter().enumerate() {
            let inverse = code.inverse_twists()[coordinate];
            values
                .extend((0..count).map(|rank| field.mul((self.symbol)(coordinate, rank), inverse)));
            owners.resize(values.len(), place);
        }
        let symbols = field.modulus_u64().map_or(usize::MAX, |q| q as usize);
        let buckets = symbols.min(BUCKETS_PER_ITEM * values.len()).next_power_of_two();
        let coordinates = Vec::from_iter(places.iter().map(|&(coordinate, _)| coordinate));
        let inverses = places.iter().map(|_| ());
        with_kernel!(F, field, |kernel| {
            let [values, points, twists] =
                [&values, code.points(), code.twists()].map(|all| kernel.import_all(field, all));
            let (ring, inverses) =
                (Ring::new(kernel), inverses.map(|()| Lazy::default()).collect());
            Box::new(Tables {
                own: self,
                ring,
                coordinates,
                owners,
                values,
                points,
                twists,
                inverses,
                buckets,
            })
        })
    }
}

struct Tables<'a, F: Field, K: Kernel> {
    own: &'a Candidates<'a, F>,
    ring: Ring<K>,
    /// The coordinate of each place, and the place of each item.
    coordinates: Vec<usize>,
    owners: Vec<usize>,
    /// The value of each item at level 0.
    values: Vec<K::Lane>,
    /// Those of the whole code.
    points: Vec<K::Lane>,
    twists: Vec<K::Lane>,
    /// For a place with the point a, 1/(x − a) for the point x of each item, or 1 at the place itself.
    inverses: Vec<Lazy<Vec<K::Lane>>>,
    buckets: usize,
}

impl<F: Field, K: KernelOf<F>> Tables<'_, F, K> {
    fn point(&self, item: usize) -> K::Lane {
        self.points[self.coordinates[self.owners[item]]]
    }

    #[cold]
    fn invert(&self, item: usize) -> Vec<K::Lane> {
        let (kernel, own) = (self.ring.kernel(), self.point(item));
        let difference = |&coordinate: &usize| match self.points[coordinate] {
            point if point == own => kernel.one(),
            point => kernel.sub(point, own),
        };
        let inverses =
            self.ring.invert_all(&Vec::from_iter(self.coordinates.iter().map(difference)));
        self.owners.iter().map(|&place| inverses[place]).collect()
    }
}

impl<F: Field, K: KernelOf<F>> Arrangement for Tables<'_, F, K> {
    fn tree(&self) -> Box<dyn Tree + '_> {
        let k = self.own.code.dimension();
        let (levels, taken) = (self.values.repeat(k), vec![0; k - 1]);
        Box::new(Path { tables: self, levels, taken, votes: vec![0; self.buckets] })
    }
}

struct Path<'a, F: Field, K: Kernel> {
    tables: &'a Tables<'a, F, K>,
    /// The values of the items, one level after another.
    levels: Vec<K::Lane>,
    taken: Vec<usize>,
    /// It is all 0 between two votes.
    votes: Vec<u32>,
}

impl<F: Field, K: KernelOf<F>> Path<'_, F, K> {
    /// Counts the votes, shows `look` the last values with the table, and clears that again.
    #[inline(always)]
    fn count(
        &mut self,
        first: usize,
        gains: &[u32],
        look: impl FnOnce(&[K::Lane], &[u32]),
    ) -> (u32, usize) {
        let last = &self.levels[self.levels.len() - self.tables.values.len()..][first..];
        let (votes, mut best) = (&mut self.votes[..], 0_u64);
        let mask = votes.len() - 1;
        for ((lane, &gain), item) in last.iter().zip(&gains[first..]).zip(first as u64..) {
            let sum = &mut votes[bucket(lane) & mask];
            *sum += gain;
            best = best.max(u64::from(*sum) << 32 | item);
        }
        look(last, votes);
        if votes.len() <= 4 * last.len() {
            votes.fill(0);
        } else {
            last.iter().for_each(|lane| votes[bucket(lane) & mask] = 0);
        }
        ((best >> 32) as u32, best as u32 as usize)
    }
}

impl<F: Field, K: KernelOf<F>> Tree for Path<'_, F, K> {
    fn take(&mut self, level: usize, item: usize) {
        let (tables, count) = (self.tables, self.tables.values.len());
        let inverses = tables.inverses[tables.owners[item]].get_or_init(|| tables.invert(item));
        let (values, next) = self.levels[level * count..][..2 * count].split_at_mut(count);
        tables.ring.kernel().sweep(Sweep::Difference(next, values, values[item], inverses));
        self.taken[level] = item;
    }

    fn vote(&mut self, first: usize, gains: &[u32]) -> (u32, usize) {
        self.count(first, gains, |_, _| ())
    }

    fn sums(&mut self, first: usize, gains: &[u32], sums: &mut Vec<u32>) {
        sums.clear();
        self.count(first, gains, |last, votes| {
            sums.extend(last.iter().map(|lane| votes[bucket(lane) & (votes.len() - 1)]));
        });
    }

    fn peers(&self, item: usize, peers: &mut Vec<usize>) {
        let last = &self.levels[self.levels.len() - self.tables.values.len()..];
        peers.clear();
        peers.extend((0..last.len()).filter(|&other| last[other] == last[item]));
    }

    fn offer(&mut self, item: usize) -> bool {
        let (tables, count) = (self.tables, self.tables.values.len());
        let (kernel, n) = (tables.ring.kernel(), tables.points.len());
        // Horner's rule on Newton's form, at every point of the code.
        let mut lanes = vec![self.levels[self.taken.len() * count + item]; 3 * n];
        let (codeword, rest) = lanes.split_at_mut(n);
        let (steps, ones) = rest.split_at_mut(n);
        ones.fill(kernel.one());
        for (level, &taken) in self.taken.iter().enumerate().rev() {
            kernel.sweep(Sweep::Difference(steps, &tables.points, tables.point(taken), ones));
            kernel.sweep(Sweep::Horner(codeword, steps, self.levels[level * count + taken]));
        }
        kernel.sweep(Sweep::Horner(codeword, &tables.twists, kernel.zero()));
        (tables.own.visit)(kernel.export_all(tables.own.code.field(), codeword))
    }
}

/// Some bits of a `lane` that look random. A narrow lane is its own bucket.
#[inline(always)]
fn bucket(lane: &impl Hash) -> usize {
    let mut bucket = Bucket(0);
    lane.hash(&mut bucket);
    bucket.0 as usize
}

struct Bucket(u64);

impl Hasher for Bucket {
    #[inline(always)]
    fn write_u16(&mut self, lane: u16) {
        self.0 = lane.into();
    }

    #[inline(always)]
    fn write_u32(&mut self, lane: u32) {
        self.write_u64(lane.into());
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(24);
    }

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        bytes.as_chunks().0.iter().for_each(|&word| self.write_u64(u64::from_le_bytes(word)));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
