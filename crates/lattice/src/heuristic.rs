//! The size to expect of a search. Nothing here has to be right.
//!
//! By the *Gaussian heuristic*, a region holds as many lattice points as its volume over the
//! determinant. The nodes at one depth of a search are the points of a projection of the lattice.

use std::sync::LazyLock;

use crate::geometry::Ball;

/// Volumes are kept in a table below this dimension.
const TABLED: usize = 161;

/// The logarithm of the volume of the unit ball in `dimension`.
pub(crate) fn ln_ball_volume(dimension: usize) -> f64 {
    fn computed(dimension: usize) -> f64 {
        let half = dimension as f64 / 2.0;
        half * libm::log(std::f64::consts::PI) - libm::lgamma(half + 1.0)
    }
    static VOLUMES: LazyLock<[f64; TABLED]> = LazyLock::new(|| std::array::from_fn(computed));
    VOLUMES.get(dimension).copied().unwrap_or_else(|| computed(dimension))
}

/// The logarithm of the volume that holds the nodes at `depth`, in a lattice of `size` rows.
fn ln_region(ball: Ball, size: usize) -> impl Fn(usize) -> f64 {
    let (ln_size, ln_euclidean) = (libm::log(size as f64), libm::log(ball.euclidean.max(1e-300)));
    let (ln_radius, theta) = (libm::log(ball.radius.max(1e-300)), ball.interpolation());
    move |depth: usize| {
        let d = depth as f64;
        let pruned = match theta {
            None => f64::INFINITY,
            // A random vector has 0.8·√m times its Euclidean length in ℓ1.
            Some(theta) if ball.p > 2.0 => {
                d * (ln_radius + (1.0 - theta) * (ln_size / 2.0 - 0.2)) + 0.7
            }
            // In Lee the test leaves 2m balls of half the radius, and projection shrinks them.
            Some(theta) => {
                let shrinking = libm::log(0.5 * (1.1 * (d / size as f64).sqrt()).min(1.0));
                d * (ln_radius + (1.0 - theta) * shrinking) + ln_size + 1.3
            }
        };
        ln_ball_volume(depth) + pruned.min(d * ln_euclidean)
    }
}

/// The nodes at each depth from 1, for a random target and these logarithms of the lengths.
pub fn levels(ball: Ball, ln_lengths: &[f64]) -> impl Iterator<Item = f64> {
    let (region, mut ln_covolume) = (ln_region(ball, ln_lengths.len()), 0.0);
    ln_lengths.iter().rev().zip(1..).map(move |(ln_length, depth)| {
        ln_covolume += ln_length;
        match region(depth) - ln_covolume {
            ..-20.0 => 0.0,
            ln_nodes => libm::exp(ln_nodes.min(600.0)),
        }
    })
}

/// The size of a search, from the logarithms of the Gram–Schmidt lengths of its basis.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// The nodes of its tree.
    pub nodes: f64,
    /// The lattice points among them.
    pub points: f64,
}

impl Count {
    /// For a random target, which has one path down the tree at least.
    pub fn random(ball: Ball, ln_lengths: &[f64]) -> Self {
        let start = Self { nodes: ln_lengths.len() as f64, points: 0.0 };
        levels(ball, ln_lengths)
            .fold(start, |sum, nodes| Self { nodes: sum.nodes + nodes, points: nodes })
    }

    /// For a target near the lattice, where the first rows may be a dense lattice of their own.
    pub fn near(ball: Ball, ln_lengths: &[f64]) -> Self {
        let (mut most, mut ln_covolume) = (Self::random(ball, ln_lengths), 0.0);
        let ln_radius = libm::log(ball.euclidean.max(1e-300));
        for (ln_length, rank) in ln_lengths.iter().zip(1..ln_lengths.len()) {
            ln_covolume += ln_length;
            let ln_points = ln_ball_volume(rank) + rank as f64 * ln_radius - ln_covolume;
            if ln_points > 0.0 {
                let pruned = ln_region(ball, ln_lengths.len())(rank) - ln_covolume;
                most.points = most.points.max(libm::exp(pruned.min(600.0)));
            }
        }
        Self { nodes: most.nodes.max(most.points), ..most }
    }

    /// The points alone, which no stronger reduction can spare.
    #[must_use]
    pub fn of_points(self) -> Self {
        Self { nodes: self.points, ..self }
    }
}
