//! Polynomial matrices, with the tuned cut-offs and with lowered ones.

use lpdec_field::kernel::Kernel;
use lpdec_field::ring::{Cutoffs, PolyMatrix, Ring, Site};
use lpdec_field::{Field, Prime, with_kernel};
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
    let [rows, depth, columns] = [(); 3].map(|()| [1, 1, 2, 5, 17][rng.random_range(0..5)]);
    let longest = 40 + 400 / (rows * depth * columns);
    let lengths = [(); 2].map(|()| rng.random_range(1..longest));
    check_lengths(ring, [rows, depth, columns], lengths, rng);
}

fn check_lengths<K: Kernel>(
    ring: &Ring<K>,
    [rows, depth, columns]: [usize; 3],
    lengths: [usize; 2],
    rng: &mut ChaCha8Rng,
) {
    let k = ring.kernel();
    let a = random_matrix(k, [rows, depth, lengths[0]], rng);
    let b = random_matrix(k, [depth, columns, lengths[1]], rng);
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
    if rows * depth * columns == 1 {
        let length = rng.random_range(0..=expected.length());
        assert!(ring.mul_low(&a.data, &b.data, length) == expected.data[..length]);
    }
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
    check_taylor(k, &matrix, &sites, found);
}

fn check_taylor<K: Kernel>(
    k: &K,
    matrix: &PolyMatrix<K::Lane>,
    sites: &[Site<K::Lane>],
    found: Vec<Vec<K::Lane>>,
) {
    let (length, points) = (matrix.length(), sites.len());
    for (site, found) in sites.iter().zip(found).step_by(points / 20 + 1) {
        let (mut shifted, entries) = (matrix.data.clone(), matrix.entries());
        for done in 0..site.orders {
            for at in ((done + 1) * entries..shifted.len()).rev() {
                shifted[at - entries] =
                    k.add(shifted[at - entries], k.mul(site.point, shifted[at]));
            }
        }
        shifted.resize(site.orders * entries, k.zero());
        assert!(found[..shifted.len()] == shifted, "length {length} on {k:?}");
    }
}

/// Returns whether the expansion went by cosets.
fn check_cosets<K: Kernel>(
    ring: &Ring<K>,
    points: &[u64],
    length: usize,
    rng: &mut ChaCha8Rng,
) -> bool {
    let k = ring.kernel();
    let points: Vec<_> = points.iter().map(|&x| k.lane(x)).collect();
    let cosets = ring.cosets(&points).expect("the points have cosets");
    let mut sorted = cosets.order.clone();
    sorted.sort_unstable();
    assert!(sorted.into_iter().eq(0..points.len()), "the order has every point once");
    let site = |&i: &usize| Site { point: points[i], orders: rng.random_range(0..12) };
    let sites: Vec<_> = cosets.order.iter().map(site).collect();
    let matrix = random_matrix(k, [rng.random_range(1..9), rng.random_range(1..40), length], rng);
    let (banded, mut found) = (ring.banded(matrix.clone()), vec![Vec::new(); sites.len()]);
    let Some(grouping) = ring.grouping(&cosets, &banded, &sites) else { return false };
    assert!(ring.expand_on_cosets(
        &banded,
        &grouping,
        &mut found,
        &|sites, found, mut expansions| {
            for (site, found) in sites.iter().zip(found) {
                *found = expansions.split_off(..site.orders * matrix.entries()).unwrap().to_vec();
            }
            true
        }
    ));
    check_taylor(k, &matrix, &sites, found);
    true
}

#[test]
fn expansions_on_cosets_match_their_definition() {
    let mut rng = seeded(3);
    for q in [3, 7, 31, 251, 257, 65537, 0xffff_ffff_0000_0001] {
        let field = Prime::new(q).unwrap();
        // All of a small field, and otherwise 0 and most of a coset of the roots of unity.
        let root = field.root_of_unity(256).unwrap_or(1);
        let turned = (0..200).map(|e| field.mul(3, field.pow(root, e))).chain([0]);
        let points: Vec<u64> = if q < 300 { (0..q).collect() } else { turned.collect() };
        with_kernel!(Prime, &field, |kernel| {
            let lowered = Ring::with_lowered_cutoffs(kernel.clone());
            for length in [2, 3, 17, 64, 150] {
                assert!(check_cosets(&lowered, &points, length, &mut rng), "{length} mod {q}");
            }
            let is_taken = check_cosets(&Ring::new(kernel), &points, 400, &mut rng);
            assert!(is_taken || q < 200, "cosets are cheaper mod {q}");
        });
    }
    with_kernel!(Prime, &Prime::new(2013265921).unwrap(), |kernel| {
        let points: Vec<_> = (1..300).map(|x| kernel.lane(x)).collect();
        assert!(Ring::new(kernel).cosets(&points).is_none());
    });
}

#[test]
fn products_just_past_a_power_of_two_match_their_definition() {
    let mut rng = seeded(4);
    for q in [17, 257, 65537, 0xffff_ffff_0000_0001] {
        with_kernel!(Prime, &Prime::new(q).unwrap(), |kernel| {
            let ring = Ring::with_cutoffs(kernel, Cutoffs { dense_points: 0, ..Cutoffs::LOWERED });
            for lengths in [[3, 3], [9, 9], [16, 2], [10, 12], [33, 35], [5, 64], [134, 131]] {
                check_lengths(&ring, [1, 1, 1], lengths, &mut rng);
                check_lengths(&ring, [2, 3, 5], lengths, &mut rng);
            }
        });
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
