//! Points s·g^i, by Bluestein's chirp.
//!
//! With c_j = g^(j(j−1)/2), the power g^(i·l) is c_{i+l}/(c_i·c_l). So between two scalings, both
//! evaluation and power sums are a product with the Hankel matrix of the c_j.

use super::products::Factor;
use crate::Lazy;
use crate::kernel::Kernel;
use crate::ring::Ring;

pub(super) struct Geometric<K: Kernel> {
    first: K::Lane,
    ratio: K::Lane,
    count: usize,
    tables: Lazy<Chirps<K>>,
}

struct Chirps<K: Kernel> {
    chirp: Factor<K>,
    /// 1/c_i.
    by_point: Vec<K::Lane>,
    /// s^l/c_l.
    by_degree: Vec<K::Lane>,
}

impl<K: Kernel> Geometric<K> {
    /// The progression that the points are, if they are one with no zero.
    pub(super) fn of(kernel: &K, points: &[K::Lane]) -> Option<Self> {
        let &[first, second, ..] = points else { return None };
        let ratio = kernel.mul(second, kernel.inv(first));
        let follows = |pair: &[K::Lane]| pair[1] == kernel.mul(pair[0], ratio);
        (ratio != kernel.zero() && points.windows(2).all(follows)).then(|| Self {
            first,
            ratio,
            count: points.len(),
            tables: Lazy::default(),
        })
    }

    fn tables(&self, ring: &Ring<K>) -> &Chirps<K> {
        let kernel = ring.kernel();
        let chirp = |ratio: K::Lane, length: usize| {
            let (mut terms, mut product) = (ring.first_powers(ratio, length), kernel.one());
            for term in &mut terms {
                (*term, product) = (product, kernel.mul(product, *term));
            }
            terms
        };
        self.tables.get_or_init(|| {
            let by_point = chirp(kernel.inv(self.ratio), self.count);
            let mut by_degree = ring.first_powers(self.first, self.count);
            ring.scale_each(&mut by_degree, &by_point);
            Chirps { chirp: Factor::new(chirp(self.ratio, 2 * self.count)), by_point, by_degree }
        })
    }

    /// For a polynomial that is not empty, and has no more coefficients than there are points.
    pub(super) fn evaluate(&self, ring: &Ring<K>, a: &[K::Lane]) -> Vec<K::Lane> {
        let Chirps { chirp, by_point, by_degree } = self.tables(ring);
        hankel(ring, chirp, a, by_degree, by_point)
    }

    pub(super) fn power_sums(
        &self,
        ring: &Ring<K>,
        values: &[K::Lane],
        count: usize,
    ) -> Vec<K::Lane> {
        let Chirps { chirp, by_point, by_degree } = self.tables(ring);
        hankel(ring, chirp, values, by_point, &by_degree[..count])
    }
}

/// after_i·Σ_j c_{i+j}·before_j·input_j, for each factor of `after`.
fn hankel<K: Kernel>(
    ring: &Ring<K>,
    chirp: &Factor<K>,
    input: &[K::Lane],
    before: &[K::Lane],
    after: &[K::Lane],
) -> Vec<K::Lane> {
    let (mut scaled, top) = (input.to_vec(), input.len() - 1);
    ring.scale_each(&mut scaled, before);
    scaled.reverse();
    let mut output = chirp.window(ring, &scaled, top..top + after.len());
    ring.scale_each(&mut output, after);
    output
}
