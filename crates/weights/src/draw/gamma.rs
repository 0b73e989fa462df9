//! The gamma distribution, by the method of Marsaglia and Tsang (2000).

use rand::Rng;

use super::uniform::open_unit;
use super::ziggurat::{exponential, normal};

/// The law with a density proportional to x^(shape − 1)·e^(−x/scale). Both are finite and above 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gamma {
    pub(crate) shape: f64,
    pub(crate) scale: f64,
}

impl Gamma {
    pub(crate) fn sample<R: Rng + ?Sized>(self, rng: &mut R) -> f64 {
        let Self { shape, scale } = self;
        if shape == 1.0 {
            return exponential(rng) * scale;
        }
        if shape > 1.0 {
            let centre = shape - 1.0 / 3.0;
            return cubed_normal(centre, rng) * (centre * scale);
        }
        // A value of the shape + 1, times a uniform one to the power 1/shape, has the shape.
        let shrink = libm::pow(open_unit(rng), shape.recip());
        let centre = (shape + 1.0) - 1.0 / 3.0;
        cubed_normal(centre, rng) * shrink * centre * scale
    }
}

/// A value of the shape `centre` + ⅓, divided by `centre`. It is nearly the cube of a normal value,
/// and rejection makes it exact.
fn cubed_normal<R: Rng + ?Sized>(centre: f64, rng: &mut R) -> f64 {
    let spread = (9.0 * centre).sqrt().recip();
    loop {
        let x = normal(rng);
        let root = 1.0 + spread * x;
        if root > 0.0 {
            let (cube, square, level) = (root * root * root, x * x, open_unit(rng));
            // The first test is a cheap lower bound on the second.
            if level < 1.0 - 0.0331 * square * square
                || libm::log(level) < square / 2.0 + centre * (1.0 - cube + libm::log(cube))
            {
                return cube;
            }
        }
    }
}
