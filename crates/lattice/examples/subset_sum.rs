//! Finds every subset of 40 weights that has a given sum, as the lattice points near a target.
//!
//! Row i has a 2 in column i, and a large multiple of weight i in the last column. A subset's rows
//! add up to a point whose first 40 entries are 0 or 2, each at a distance of 1 from the target's. No
//! even entry is nearer than that, so the points within √40 are exactly the subsets with the right sum.

use lpdec_lattice::{BigInt, Error, Lattice, Limits};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const COUNT: usize = 40;

/// A sum that is off by 1 is further than the radius.
const SCALE: i64 = 8;

fn main() -> Result<(), Error> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let weights: Vec<i64> = (0..COUNT).map(|_| rng.random_range(1..1 << 44)).collect();
    let secret: Vec<usize> = (0..COUNT).filter(|_| rng.random()).collect();
    let sum: i64 = secret.iter().map(|&i| weights[i]).sum();

    // The last row makes the basis square. It takes sums modulo a number that none reaches.
    let mut rows = vec![[0; COUNT + 1]; COUNT + 1];
    for (i, weight) in weights.iter().enumerate() {
        (rows[i][i], rows[i][COUNT]) = (2, SCALE * weight);
    }
    rows[COUNT][COUNT] = SCALE * (weights.iter().sum::<i64>() + 1);
    let mut target = [1; COUNT + 1];
    target[COUNT] = SCALE * sum;

    let lattice = Lattice::new(&rows)?.strengthened(20)?;
    println!("hidden: {secret:?}");
    for point in lattice.points_within(&target, COUNT, &Limits::default())? {
        let subset: Vec<usize> = (0..COUNT).filter(|&i| point[i] != BigInt::ZERO).collect();
        println!("found:  {subset:?}");
    }
    Ok(())
}
