//! Polynomial matrices, with the tuned cut-offs and with lowered ones.

use lpdec_field::kernel::Kernel;
use lpdec_field::ring::{Cutoffs, PolyMatrix, Ring, Site};
use lpdec_field::{Prime, with_kernel};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::{fields, seeded};

/// Its rows get shorter from the top down, as those of a transition matrix do.
fn random_matrix<K: Kernel>(
    k: &K,
    [rows, columns, length]: [usize; 3],
    rng: &mut ChaCha8Rng,
) -> PolyMatrix<K::Lane> {
    let entry = |index| {
        let (e, i) = (index / columns / rows, index / columns % rows);
        k.lane(if e * rows < length * (rows - i) { rng.random() } else { 0 })
    };
    PolyMatrix { rows, columns, data: (0..length * rows * columns).map(entry).collect() }
}

fn check_product<K: Kernel>(ring: &Ring<K>, rng: &mut ChaCha8Rng) {
    let k = ring.kernel();
    let [rows, depth, columns] = [(); 3].map(|()| [1, 1, 2, 5, 17][rng.random_range(0..5)]);
    let longest = 40 + 400 / (rows * depth * columns);
    let a = random_matrix(k, [rows, depth, rng.random_range(1..longest)], rng);
    let b = random_matrix(k, [depth, columns, rng.random_range(1..longest)], rng);
    let data = k.zeros((a.length() + b.length() - 1) * rows * columns);
    let mut expected = PolyMatrix { rows, columns, data };
    for (e, f) in (0..a.length()).flat_map(|e| (0..b.length()).map(move |f| (e, f))) {
        for (i, t) in (0..rows).flat_map(|i| (0..depth).map(move |t| (i, t))) {
            for (sum, &y) in expected.row_mut(e + f, i).iter_mut().zip(b.row(f, t)) {
                *sum = k.add(*sum, k.mul(a.row(e, i)[t], y));
            }
        }
    }
    assert!(
        ring.mul_matrices(&a, &b).data == expected.data,
        "{rows} x {depth} x {columns} on {k:?}"
    );
}

fn check_expansion<K: Kernel>(ring: &Ring<K>, length: usize, points: usize, rng: &mut ChaCha8Rng) {
    let k = ring.kernel();
    let matrix = random_matrix(k, [rng.random_range(1..5), rng.random_range(1..20), length], rng);
    let site = |_| Site { point: k.lane(rng.random()), orders: rng.random_range(0..7) };
    let sites: Vec<_> = (0..points).map(site).collect();
    let mut found = vec![Vec::new(); points];
    let banded = ring.banded(matrix.clone());
    assert!(ring.expand(&banded, &sites, None, &mut found, &|sites, found, mut expansions| {
        for (site, found) in sites.iter().zip(found) {
            *found = expansions.split_off(..site.orders * matrix.entries()).unwrap().to_vec();
        }
        true
    }));
    for (site, found) in sites.iter().zip(found).step_by(points / 20 + 1) {
        let (mut shifted, entries) = (matrix.data.clone(), matrix.entries());
        for done in 0..site.orders {
            for at in ((done + 1) * entries..shifted.len()).rev() {
                shifted[at - entries] =
                    k.add(shifted[at - entries], k.mul(site.point, shifted[at]));
            }
        }
        shifted.resize(site.orders * entries, k.zero());
        assert!(found == shifted, "length {length} on {k:?}");
    }
}

#[test]
fn products_and_expansions_match_their_definitions() {
    let mut rng = seeded(1);
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            // Each kind of transform gets a ring in which it is the only one.
            let lowered = [
                Cutoffs { dense_points: 0, ..Cutoffs::LOWERED },
                Cutoffs { ntt_layers: 0, ..Cutoffs::LOWERED },
                Cutoffs { ntt_layers: 3, ..Cutoffs::LOWERED },
            ];
            let rings = lowered.map(|cutoffs| Ring::with_cutoffs(kernel.clone(), cutoffs));
            for ring in rings.into_iter().chain([Ring::new(kernel)]) {
                for _ in 0..3 {
                    check_product(&ring, &mut rng);
                    check_expansion(
                        &ring,
                        rng.random_range(1..70),
                        rng.random_range(1..50),
                        &mut rng,
                    );
                }
            }
        });
    }
}

#[test]
fn a_long_matrix_expands_down_the_remainder_tree() {
    with_kernel!(Prime, &Prime::new(65537).unwrap(), |kernel| {
        check_expansion(&Ring::new(kernel), 1500, 1000, &mut seeded(2));
    });
}

/// A thread that waits for half of a table's build takes up another of these tasks, which asks for
/// the same table.
#[test]
fn many_threads_build_the_tables_of_one_ring() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
    for (q, ntt_layers) in [(257, 0), (257, 30), (65537, 30)] {
        with_kernel!(Prime, &Prime::new(q).unwrap(), |kernel| {
            let cutoffs = Cutoffs { grain: 0.0, dense_points: 64, ntt_layers, ..Cutoffs::LOWERED };
            for round in 0..4 {
                let ring = Ring::with_cutoffs(kernel.clone(), cutoffs);
                let task = |seed| {
                    check_product(&ring, &mut seeded(round * 8 + seed % 8));
                    check_expansion(&ring, 40, 20, &mut seeded(seed));
                };
                pool.install(|| (0..24_u64).into_par_iter().for_each(task));
            }
        });
    }
}

#[test]
fn splitting_finds_every_element_of_a_small_field() {
    for q in [3, 5, 23, 257] {
        with_kernel!(Prime, &Prime::new(q).unwrap(), |kernel| {
            let mut all = kernel.zeros(q as usize + 1);
            (all[1], all[q as usize]) = (kernel.neg(kernel.one()), kernel.one());
            let roots = Ring::with_lowered_cutoffs(kernel.clone()).roots(&all);
            assert!(roots.len() == q as usize && (0..q).all(|x| roots.contains(&kernel.lane(x))));
        });
    }
}
