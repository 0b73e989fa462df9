//! The public interface, against brute force and against lattices whose points are known.

use lpdec_lattice::{BigInt, Error, Lattice, Limits};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Vectors = Vec<Vec<BigInt>>;

/// An integer of either sign and up to `bits`.
fn integer(bits: usize, rng: &mut ChaCha8Rng) -> BigInt {
    BigInt::from_signed_bytes_le(&rng.random::<[u8; 128]>()) >> (1024 - bits)
}

fn squared_distance(a: &[BigInt], b: &[BigInt]) -> BigInt {
    a.iter().zip(b).map(|(a, b)| (a - b).pow(2)).sum()
}

fn plus(a: &[BigInt], factor: &BigInt, b: &[BigInt]) -> Vec<BigInt> {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

/// A lower triangular basis with small entries.
fn triangular(size: usize, rng: &mut ChaCha8Rng) -> Vectors {
    let mut entry = |i: usize, j: usize| match j {
        _ if j < i => rng.random_range(-9..10),
        _ => i32::from(i == j) * rng.random_range(1..6),
    };
    (0..size).map(|i| (0..size).map(|j| entry(i, j).into()).collect()).collect()
}

/// Another basis of the same lattice, with an entry of at least `bits`.
fn tangled(mut rows: Vectors, bits: u64, rng: &mut ChaCha8Rng) -> Vectors {
    while rows.len() > 1 && rows.iter().flatten().all(|entry| entry.bits() < bits) {
        let (i, step) = (rng.random_range(0..rows.len()), rng.random_range(1..rows.len()));
        let factor = integer(rng.random_range(2..=bits.min(60) as usize), rng);
        rows[i] = plus(&rows[i], &factor, &rows[(i + step) % rows.len()]);
    }
    rows
}

/// The points of a lower triangular basis near `target`, in the order of a list. It tries every
/// value of each coordinate in turn.
fn brute_force(rows: &[Vec<BigInt>], target: &[BigInt], squared_radius: i32) -> Vectors {
    let (mut points, radius) = (vec![vec![BigInt::ZERO; rows.len()]], squared_radius.isqrt());
    for (i, row) in rows.iter().enumerate().rev() {
        let mut longer = Vec::new();
        for point in &points {
            let gaps = (-radius..=radius).map(|error| &target[i] + error - &point[i]);
            let whole = gaps.filter(|gap| gap % &row[i] == BigInt::ZERO);
            longer.extend(whole.map(|gap| plus(point, &(gap / &row[i]), row)));
        }
        longer.retain(|point| squared_distance(&point[i..], &target[i..]) <= squared_radius.into());
        points = longer;
    }
    points.sort_by_cached_key(|point| (squared_distance(point, target), point.clone()));
    points
}

/// The integer vectors whose last entries are random combinations of the first `free`, mod `q`.
fn modular(size: usize, free: usize, q: &BigInt, rng: &mut ChaCha8Rng) -> Vectors {
    let mut entry = |i: usize, j: usize| match (i < free, j < free) {
        (true, false) => integer(q.bits() as usize - 1, rng),
        (true, true) => (i == j).into(),
        _ => q * u8::from(i == j),
    };
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

#[test]
fn lists_agree_with_brute_force_however_wide_the_basis_and_the_target() {
    let (rng, mut total, mut on_the_radius) = (&mut ChaCha8Rng::seed_from_u64(1), 0, 0);
    for (size, bits) in (1..=8).flat_map(|size| [3, 12, 50, 64, 200, 830].map(|bits| (size, bits)))
    {
        let rows = triangular(size, rng);
        let lattice = Lattice::new(&tangled(rows.clone(), bits, rng)).unwrap();
        for (lattice, far) in
            [(&lattice, 4), (&lattice, 900), (&lattice.strengthened(4).unwrap(), 70)]
        {
            let target: Vec<BigInt> = (0..size).map(|_| integer(far, rng)).collect();
            let squared_radius = rng.random_range(0..16);
            let found = lattice.points_within(&target, squared_radius, &Limits::default()).unwrap();
            assert_eq!(found, brute_force(&rows, &target, squared_radius), "{size}, {bits}");
            let is_on = |point: &&Vec<_>| squared_distance(point, &target) == squared_radius.into();
            (total, on_the_radius) =
                (total + found.len(), on_the_radius + found.iter().filter(is_on).count());
        }
    }
    assert!(total > 1000 && on_the_radius > 100, "{total}, {on_the_radius}");
}

#[test]
fn a_planted_point_is_listed_at_its_exact_distance_and_not_below() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for (size, free, bits) in [(40, 20, 20), (24, 12, 256), (20, 19, 600), (6, 1, 899)] {
        let rows = modular(size, free, &((BigInt::from(1) << bits) - 1), rng);
        let lattice = Lattice::new(&rows).unwrap();
        let sum = |sum: Vec<BigInt>, row: &Vec<BigInt>| plus(&sum, &integer(2, rng), row);
        let point = rows[..free].iter().fold(vec![BigInt::ZERO; size], sum);
        // The errors are a few bits below the spacing of the lattice.
        let error_bits = bits * (size - free) / size - 2;
        let target: Vec<BigInt> = point.iter().map(|x| x + integer(error_bits, rng)).collect();
        let (exact, limits) = (squared_distance(&point, &target), Limits::default());
        assert_eq!(lattice.points_within(&target, &exact - 1, &limits), Ok(Vec::new()));
        assert_eq!(lattice.points_within(&target, exact, &limits), Ok(vec![point]));
    }
}

#[test]
fn reduction_keeps_the_lattice_and_a_window_shortens_its_rows() {
    let rows = modular(50, 25, &12289.into(), &mut ChaCha8Rng::seed_from_u64(3));
    let weak = Lattice::new(&rows).unwrap();
    let strong = weak.strengthened(20).unwrap();
    let first = |lattice: &Lattice| squared_distance(&lattice.basis()[0], &vec![BigInt::ZERO; 50]);
    // The determinant's 50th root is √12289, and LLL comes within 1.022^50 < 3 of that.
    assert!(first(&strong) < first(&weak) && first(&weak) < (9 * 12289).into());
    for row in rows.iter().chain(&weak.basis()) {
        assert_eq!(strong.points_within(row, 0, &Limits::default()), Ok(vec![row.clone()]));
    }
    for row in strong.basis() {
        let sum = |sum: Vec<BigInt>, i: usize| plus(&sum, &-&row[i], &rows[i]);
        assert!((0..25).fold(row.clone(), sum).iter().all(|rest| rest % 12289 == BigInt::ZERO));
    }
}

#[test]
fn rows_of_very_different_lengths_are_searched_on_the_scale_of_the_short_ones() {
    let (rng, mut total) = (&mut ChaCha8Rng::seed_from_u64(4), 0);
    for bits in [30, 60, 100, 400] {
        let mut rows = triangular(5, rng);
        rows[4] = (0..5).map(|_| integer(bits, rng)).collect();
        let lattice = Lattice::new(&tangled(rows.clone(), bits as u64 + 100, rng)).unwrap();
        let found = lattice.points_within(&rows[4], 30, &Limits::default()).unwrap();
        assert_eq!(found, brute_force(&rows, &rows[4], 30));
        total += found.len();
    }
    assert!(total > 50, "{total}");
}

#[test]
fn bad_input_names_its_cause() {
    let new = |rows: &[&[i32]]| Lattice::new(rows).unwrap_err();
    assert_eq!(new(&[]), Error::Empty);
    assert!(matches!(new(&[&[1, 0], &[1]]), Error::RowLength { index: 1, found: 1, .. }));
    assert!(matches!(new(&[&[1, 0]]), Error::RowLength { index: 0, expected: 1, .. }));
    assert_eq!(new(&[&[0]]), Error::Dependent);
    assert_eq!(new(&[&[0, 2, 3], &[4, 5, 6], &[4, 7, 9]]), Error::Dependent);
    let wide = BigInt::from(1) << 900_u32;
    assert!(matches!(Lattice::new(&[[wide.clone()]]), Err(Error::TooWide { bits: 901, .. })));

    let (lattice, limits) = (Lattice::new(&[[0, 1], [1, 0]]).unwrap(), &Limits::default());
    for window in [0, 1, 51] {
        assert!(matches!(lattice.strengthened(window), Err(Error::Window { .. })));
    }
    assert!(matches!(lattice.points_within(&[0], 1, limits), Err(Error::TargetLength { .. })));
    assert_eq!(lattice.points_within(&[0, 0], -1, limits), Err(Error::NegativeRadius));
    let too_far = lattice.points_within(&[wide.clone(), 0.into()], 1, limits);
    assert!(matches!(too_far, Err(Error::TooWide { .. })));
    assert!(matches!(
        lattice.points_within(&[0, 0], wide.pow(2), limits),
        Err(Error::TooWide { .. })
    ));
    assert_eq!(lattice.points_within(&[0, 0], wide, limits), Err(Error::Precision));
}

#[test]
fn a_search_past_a_limit_gives_no_list() {
    let (lattice, mut limits) = (Lattice::new(&[[1, 0], [0, 1]]).unwrap(), Limits::default());
    limits.max_points = 9;
    assert_eq!(lattice.points_within(&[0, 0], 2, &limits).map(|points| points.len()), Ok(9));
    let result = lattice.points_within(&[0, 0], 4, &limits);
    assert!(matches!(result, Err(Error::TooManyPoints { limit: 9, .. })));
    limits.max_nodes = 5;
    let result = lattice.points_within(&[0, 0], 2, &limits);
    assert!(matches!(result, Err(Error::TooManyNodes { limit: 5, .. })));
}
