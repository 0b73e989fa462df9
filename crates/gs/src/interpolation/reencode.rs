//! Re-encoding, which meets the constraints of up to k points in closed form.
//!
//! Take points that have a single symbol each, and let the *translation* be the polynomial through those
//! symbols. Its degree is below k, so y → y + translation keeps weighted degrees, and moves the symbols to
//! y = 0. There a multiplicity m only asks that (x − α)^(m−j) divide the part of y^j. So the basis can
//! start from V_j·y^j, where V_j is the product of those powers, and leave these points out.

use std::cmp::Reverse;

use lpdec_field::kernel::Kernel;
use lpdec_field::ring::{Multipoint, PolyMatrix, Ring, Site};
use lpdec_field::sort;

use super::problem::{Coordinate, constraints};

/// Takes the heaviest points out of `coordinates`, heaviest first, if they hold `least_share` of the
/// constraints.
pub(super) fn take_heaviest<L: Copy>(
    coordinates: &mut Vec<Coordinate<L>>,
    k: usize,
    least_share: f64,
) -> Option<Vec<Coordinate<L>>> {
    let mut chosen: Vec<usize> =
        (0..coordinates.len()).filter(|&i| coordinates[i].symbols.len() == 1).collect();
    sort::by_key(&mut chosen, |&i| Reverse(coordinates[i].site.orders));
    chosen.truncate(k);
    let saved: usize = chosen.iter().map(|&i| constraints(&coordinates[i])).sum();
    if saved as f64 <= least_share * coordinates.iter().map(constraints).sum::<usize>() as f64 {
        return None;
    }
    let take = |&i: &usize| Coordinate {
        site: coordinates[i].site,
        symbols: std::mem::take(&mut coordinates[i].symbols),
    };
    let taken: Vec<Coordinate<L>> = chosen.iter().map(take).collect();
    coordinates.retain(|coordinate| !coordinate.symbols.is_empty());
    Some(taken)
}

/// What depends on the points and their multiplicities alone, and so can serve many words.
pub(super) struct Reencoding<K: Kernel> {
    /// The points that are taken out, and those that are kept.
    pub(super) sites: [Vec<Site<K::Lane>>; 2],
    points: [Multipoint<K>; 2],
    /// V_0, V_1, …, as long as they are not 1.
    pub(super) factors: Vec<Vec<K::Lane>>,
    /// For each point that is kept, and each order, that Taylor coefficient of each factor.
    pub(super) expansions: Vec<Vec<K::Lane>>,
}

impl<K: Kernel> Reencoding<K> {
    pub(super) fn new(ring: &Ring<K>, sites: [Vec<Site<K::Lane>>; 2]) -> Self {
        let (kernel, [taken, kept]) = (ring.kernel(), &sites);
        let columns: usize = taken[0].orders;
        let simple: Vec<Site<K::Lane>> =
            taken.iter().map(|&site| Site { orders: 1, ..site }).collect();
        // V_j is V_(j+1) times a *ratio*, which has each point of a multiplicity above j once.
        let (mut factors, mut ratios) =
            (vec![vec![kernel.one()]; columns + 1], vec![vec![kernel.one()]; columns + 1]);
        let mut count = 0;
        for j in (0..columns).rev() {
            let above: usize = taken.partition_point(|site| site.orders > j);
            ratios[j] = ring.mul(&ratios[j + 1], &ring.modulus_of(&simple[count..above]));
            (factors[j], count) = (ring.mul(&factors[j + 1], &ratios[j]), above);
        }
        factors.pop();
        // The ratios are far shorter than the factors, so it is they that are expanded.
        let row = ring.banded(PolyMatrix::from_entries(kernel, 1, &ratios[..columns]));
        let mut expansions: Vec<Vec<K::Lane>> = vec![Vec::new(); kept.len()];
        ring.expand(&row, kept, None, &mut expansions, &|sites, items, mut rest| {
            for (site, item) in sites.iter().zip(items) {
                let own: &[K::Lane];
                (own, rest) = rest.split_at(site.orders * columns);
                *item = running_products(kernel, own, columns);
            }
            true
        });
        let points = [taken, kept]
            .map(|sites| Multipoint::new(sites.iter().map(|site| site.point).collect()));
        Self { sites, points, factors, expansions }
    }

    /// Subtracts the translation from the symbols that are kept, and returns it.
    pub(super) fn shift(
        &self,
        ring: &Ring<K>,
        taken: &[Coordinate<K::Lane>],
        kept: &mut [Coordinate<K::Lane>],
    ) -> Vec<K::Lane> {
        let values: Vec<K::Lane> =
            taken.iter().map(|coordinate| coordinate.symbols[0].point).collect();
        let translation: Vec<K::Lane> = self.points[0].interpolate(ring, &values);
        for (coordinate, value) in kept.iter_mut().zip(self.points[1].evaluate(ring, &translation))
        {
            coordinate
                .symbols
                .iter_mut()
                .for_each(|symbol| symbol.point = ring.kernel().sub(symbol.point, value));
        }
        translation
    }
}

/// From truncated series, one in each of `columns` columns, to the product of those from each
/// column on.
fn running_products<K: Kernel>(kernel: &K, series: &[K::Lane], columns: usize) -> Vec<K::Lane> {
    let (mut products, orders) = (series.to_vec(), series.len() / columns);
    let mut buffer = kernel.zeros(2 * orders);
    let (own, later) = buffer.split_at_mut(orders);
    for j in (0..columns - 1).rev() {
        for a in 0..orders {
            (own[a], later[orders - 1 - a]) =
                (series[a * columns + j], products[a * columns + j + 1]);
            products[a * columns + j] = kernel.dot(&own[..=a], &later[orders - 1 - a..]);
        }
    }
    products
}
