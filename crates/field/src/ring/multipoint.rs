//! Evaluation, power sums and interpolation at many distinct points.
//!
//! The *power sums* of values v_i are S_l = Σ v_i·x_i^l: the transpose of evaluation. They are the
//! coefficients of Σ v_i/(x − x_i) = Σ S_l·x^(−l−1). So with W = ∏(x − x_i) and the weights
//! w_i = 1/W′(x_i), the polynomial through the y_i is W times that series for v_i = w_i·y_i.
//!
//! | Points | Method |
//! | --- | --- |
//! | Any, for a short polynomial | Horner's rule |
//! | Much of a coset of 2^m roots of unity | [`coset`]: one transform |
//! | A geometric progression | [`geometric`]: one product |
//! | An arithmetic progression | [`arithmetic`]: products with reciprocals |
//! | Any others | [`scattered`]: a product tree |

mod arithmetic;
mod coset;
mod geometric;
mod products;
mod scattered;

use std::fmt;

use arithmetic::Arithmetic;
use coset::Coset;
use geometric::Geometric;
use products::Factor;
use scattered::Scattered;

use super::Ring;
use super::division::reversed;
use crate::Lazy;
use crate::kernel::{Kernel, Sweep, View};

/// Work of fewer cycles than this for each point does not repay a look at their structure.
const PLAIN_CYCLES: f64 = 8.0;

/// Distinct points, with the tables that suit them. Each is built when first needed.
pub struct Multipoint<K: Kernel> {
    points: Vec<K::Lane>,
    structures: Lazy<Vec<Structure<K>>>,
    scattered: Scattered<K>,
    /// W backwards, without its constant term.
    vanishing: Lazy<Factor<K>>,
    weights: Lazy<Vec<K::Lane>>,
}

enum Structure<K: Kernel> {
    Coset(Coset<K>),
    Geometric(Geometric<K>),
    Arithmetic(Arithmetic<K>),
    None,
}

impl<K: Kernel> fmt::Debug for Multipoint<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Multipoint")
            .field("len", &self.points.len())
            .finish_non_exhaustive()
    }
}

impl<K: Kernel> Multipoint<K> {
    /// For distinct `points`.
    pub fn new(points: Vec<K::Lane>) -> Self {
        Self {
            points,
            structures: Lazy::default(),
            scattered: Scattered::new(),
            vanishing: Lazy::default(),
            weights: Lazy::default(),
        }
    }

    /// The points.
    pub fn points(&self) -> &[K::Lane] {
        &self.points
    }

    /// The coset that holds the points, if it is worth having, and then their progression, if any.
    fn structures(&self, ring: &Ring<K>) -> &[Structure<K>] {
        self.structures.get_or_init(|| {
            let (kernel, points) = (ring.kernel(), &self.points[..]);
            let progression = Geometric::of(kernel, points)
                .map(Structure::Geometric)
                .or_else(|| Arithmetic::of(kernel, points).map(Structure::Arithmetic));
            let rival = progression.as_ref().unwrap_or(const { &Structure::None });
            let horner = Self::horner_cycles(points.len(), points.len());
            let rival = self.fast_cycles(ring, rival, points.len()).min(horner);
            let coset = Coset::of(
                ring,
                points,
                matches!(progression, Some(Structure::Geometric(_))),
                rival,
            );
            coset.map(Structure::Coset).into_iter().chain(progression).collect()
        })
    }

    fn fast_cycles(&self, ring: &Ring<K>, structure: &Structure<K>, length: usize) -> f64 {
        let count = self.points.len();
        match structure {
            Structure::Coset(coset) => coset.cycles(),
            Structure::Geometric(_) => ring.window_cycles(length, count),
            Structure::Arithmetic(_) => Arithmetic::cycles(ring, count, length),
            Structure::None => Scattered::cycles(ring, count, length),
        }
    }

    /// The estimated cycles of Horner's rule on `length` coefficients at `count` points.
    pub fn horner_cycles(count: usize, length: usize) -> f64 {
        let sweeps = length.min(3 * length.isqrt()) as f64 * K::COSTS.butterfly;
        count as f64 * (length as f64 * K::COSTS.multiply_add / K::COSTS.width as f64 + sweeps)
    }

    /// The cycles of the fastest way with `length` coefficients or sums. `None` is Horner's rule.
    fn method(&self, ring: &Ring<K>, length: usize) -> (f64, Option<&Structure<K>>) {
        let mut best = (Self::horner_cycles(self.points.len(), length), None);
        if Self::horner_cycles(1, length) < PLAIN_CYCLES * K::COSTS.butterfly.max(1.0) {
            return best;
        }
        let known = if length > self.points.len() { &[] } else { self.structures(ring) };
        let tree = known.is_empty().then_some(const { &Structure::None });
        for structure in known.iter().chain(tree) {
            let cycles = self.fast_cycles(ring, structure, length);
            if cycles < best.0 {
                best = (cycles, Some(structure));
            }
        }
        best
    }

    /// The estimated cycles to evaluate `length` coefficients, or to take as many power sums.
    #[inline(never)]
    pub fn cycles(&self, ring: &Ring<K>, length: usize) -> f64 {
        self.method(ring, length).0
    }

    /// Whether the points are all the roots of some x^n − c, and one transform reaches them.
    ///
    /// Then the coefficients of an interpolant are its power sums, backwards.
    #[inline(never)]
    pub fn is_whole_coset(&self, ring: &Ring<K>) -> bool {
        self.points.len().is_power_of_two()
            && matches!(self.structures(ring), [Structure::Coset(coset), ..] if coset.is_whole())
    }

    /// The value of `a` at each point.
    #[inline(never)]
    pub fn evaluate(&self, ring: &Ring<K>, a: &[K::Lane]) -> Vec<K::Lane> {
        match self.method(ring, a.len()).1 {
            None => ring.horner(a, &self.points),
            Some(Structure::Coset(coset)) => coset.evaluate(ring, a),
            Some(Structure::Geometric(geometric)) => geometric.evaluate(ring, a),
            Some(Structure::Arithmetic(arithmetic)) => arithmetic.evaluate(ring, &self.points, a),
            Some(Structure::None) => self.scattered.evaluate(ring, &self.points, a),
        }
    }

    /// Σ v_i·x_i^l for l below `count`, which is at most the number of points. 0^0 is 1.
    #[inline(never)]
    pub fn power_sums(&self, ring: &Ring<K>, values: &[K::Lane], count: usize) -> Vec<K::Lane> {
        let points = &self.points[..];
        assert!(values.len() == points.len() && count <= points.len(), "the shapes agree");
        match self.method(ring, count).1 {
            None => plain_sums(ring, points, values, count),
            Some(Structure::Coset(coset)) => coset.power_sums(ring, values, count),
            Some(Structure::Geometric(geometric)) => geometric.power_sums(ring, values, count),
            Some(Structure::Arithmetic(line)) => line.power_sums(ring, points, values, count),
            Some(Structure::None) => self.scattered.power_sums(ring, points, values, count),
        }
    }

    /// 1/∏_{j≠i}(x_i − x_j), for each i.
    #[inline(never)]
    pub fn weights(&self, ring: &Ring<K>) -> &[K::Lane] {
        self.weights.get_or_init(|| {
            let (kernel, points) = (ring.kernel(), &self.points[..]);
            if self.is_whole_coset(ring) {
                // W′(x) = n·x^(n−1), and x^n is the same at every point.
                let power = ring.raised(points[0], points.len());
                let scale = kernel.inv(kernel.mul(kernel.lane(points.len() as u64), power));
                let mut weights = points.to_vec();
                kernel.sweep(Sweep::Scale(&mut weights, scale));
                return weights;
            }
            progression_weights(ring, points).unwrap_or_else(|| {
                let vanishing = match self.structures(ring) {
                    [] => self.scattered.vanishing(ring, points).to_vec(),
                    _ => ring.with_roots(points),
                };
                ring.invert_all(&self.evaluate(ring, &ring.derivative(&vanishing)))
            })
        })
    }

    /// One coefficient for each of the `values`.
    #[inline(never)]
    pub fn interpolate(&self, ring: &Ring<K>, values: &[K::Lane]) -> Vec<K::Lane> {
        let mut residues = values.to_vec();
        ring.scale_each(&mut residues, self.weights(ring));
        self.numerator(ring, &residues)
    }

    /// The numerator of Σ residue_i/(x − x_i), with one coefficient for each point.
    #[inline(never)]
    pub fn numerator(&self, ring: &Ring<K>, residues: &[K::Lane]) -> Vec<K::Lane> {
        let count = self.points.len();
        if self.structures(ring).is_empty() {
            return self.scattered.numerator(ring, &self.points, residues);
        }
        let mut sums = self.power_sums(ring, residues, count);
        if !self.is_whole_coset(ring) {
            let build = || Factor::new(reversed(&ring.with_roots(&self.points)[1..]));
            sums = self.vanishing.get_or_init(build).window(ring, &sums, 0..count);
        }
        sums.reverse();
        sums
    }
}

/// Power sums in time proportional to the points and to the sums, by baby and giant steps.
fn plain_sums<K: Kernel>(
    ring: &Ring<K>,
    points: &[K::Lane],
    values: &[K::Lane],
    count: usize,
) -> Vec<K::Lane> {
    /// Points at a time: with their powers, they stay in cache.
    const BLOCK: usize = 512;
    let (kernel, step) = (ring.kernel(), count.isqrt().max(1));
    let (mut sums, mut part) = (kernel.zeros(count), kernel.zeros(count));
    for (points, values) in points.chunks(BLOCK).zip(values.chunks(BLOCK)) {
        let width = points.len();
        let powers = ring.horner_rows(vec![kernel.one(); width], points, &kernel.zeros(step));
        let mut values = values.to_vec();
        for run in part.chunks_mut(step) {
            kernel.dots(run, View::dense(&powers, run.len(), width), &values);
            ring.scale_each(&mut values, &powers[step * width..]);
        }
        kernel.sweep(Sweep::Add(&mut sums, &part));
    }
    sums
}

/// The weights in linear time, if some map x → g·x + d takes each point to the next.
///
/// The map multiplies differences by g, so w_{i+1}·g^(n−2)·(x_{i+1} − x_0) = w_i·(x_i − x_{n−1}).
fn progression_weights<K: Kernel>(ring: &Ring<K>, points: &[K::Lane]) -> Option<Vec<K::Lane>> {
    let (kernel, &[first, second, third, ..]) = (ring.kernel(), points) else { return None };
    let ratio = kernel.mul(kernel.sub(third, second), kernel.inv(kernel.sub(second, first)));
    let step = kernel.sub(second, kernel.mul(ratio, first));
    if points.windows(2).any(|pair| pair[1] != kernel.add(kernel.mul(ratio, pair[0]), step)) {
        return None;
    }
    let (last, growth) = (points[points.len() - 1], ring.raised(ratio, points.len() - 2));
    let gaps: Vec<_> = points[1..].iter().map(|&x| kernel.sub(x, first)).collect();
    let slope = gaps.iter().fold(kernel.one(), |slope, &gap| kernel.mul(slope, kernel.neg(gap)));
    let mut divisors = ring.invert_all(&gaps);
    kernel.sweep(Sweep::Scale(&mut divisors, kernel.inv(growth)));
    let mut weights = vec![kernel.inv(slope)];
    for (i, divisor) in divisors.into_iter().enumerate() {
        weights.push(kernel.mul(weights[i], kernel.mul(kernel.sub(points[i], last), divisor)));
    }
    Some(weights)
}
