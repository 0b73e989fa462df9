//! Normal and exponential values by the ziggurat method of Marsaglia and Tsang (2000).
//!
//! The area under a falling density f is covered by 256 layers of equal area. The lowest is a
//! rectangle out to the *edge* together with the tail beyond it, and the others are rectangles. A
//! random point of a random layer is kept if it lies under f.

use std::sync::LazyLock;

use rand::Rng;

use super::rounded;
use super::uniform::{open_unit, open_unit_of, unit};

const LAYERS: usize = 256;

/// The edges and the areas for which the topmost layer ends at f(0).
static NORMAL: LazyLock<Ziggurat> = LazyLock::new(|| {
    let inverse = |y| (-2.0 * rounded::ln(y)).sqrt();
    Ziggurat::new(3.654_152_885_361_009, 4.928_673_233_99e-3, |x| -x * x / 2.0, inverse)
});
static EXPONENTIAL: LazyLock<Ziggurat> = LazyLock::new(|| {
    let inverse = |y| -rounded::ln(y);
    Ziggurat::new(7.697_117_470_131_05, 3.949_659_822_581_557e-3, |x| -x, inverse)
});

struct Ziggurat {
    ln_density: fn(f64) -> f64,
    /// The width of each layer from the bottom up, and then 0.
    widths: [f64; LAYERS + 1],
    /// The density at each width.
    heights: [f64; LAYERS + 1],
}

impl Ziggurat {
    fn new(edge: f64, area: f64, ln_density: fn(f64) -> f64, inverse: fn(f64) -> f64) -> Self {
        let density = |x| rounded::exp(ln_density(x));
        let mut widths = [0.0; LAYERS + 1];
        (widths[0], widths[1]) = (area / density(edge), edge);
        for layer in 2..LAYERS {
            let below = widths[layer - 1];
            widths[layer] = inverse(area / below + density(below));
        }
        Self { ln_density, widths, heights: widths.map(density) }
    }

    fn edge(&self) -> f64 {
        self.widths[1]
    }

    /// A value under the density. One beyond the edge only stands for the tail on its side. The low
    /// bits of a word choose the layer, and `across` makes its high bits a share of the width.
    fn sample<R: Rng + ?Sized>(&self, across: fn(u64) -> f64, rng: &mut R) -> f64 {
        loop {
            let word = rng.next_u64();
            let layer = word as usize % LAYERS;
            let x = across(word) * self.widths[layer];
            let (bottom, top) = (self.heights[layer], self.heights[layer + 1]);
            if layer == 0
                || x.abs() < self.widths[layer + 1]
                || top - (top - bottom) * unit(rng) < libm::exp((self.ln_density)(x))
            {
                return x;
            }
        }
    }
}

/// A value of mean 0 and variance 1.
pub(super) fn normal<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let x = NORMAL.sample(|word| (word >> 12) as f64 * (2.0 * f64::EPSILON) - 1.0, rng);
    let edge = NORMAL.edge();
    if x.abs() < edge {
        return x;
    }
    // Marsaglia's method for the tail (1964).
    loop {
        let excess = -libm::log(open_unit(rng)) / edge;
        if -2.0 * libm::log(open_unit(rng)) >= excess * excess {
            return (edge + excess).copysign(x);
        }
    }
}

/// A value of mean 1.
pub(super) fn exponential<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let (x, edge) = (EXPONENTIAL.sample(open_unit_of, rng), EXPONENTIAL.edge());
    if x < edge { x } else { edge - libm::log(unit(rng).max(f64::EPSILON / 4.0)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_topmost_layer_has_the_area_of_the_others() {
        for Ziggurat { widths, heights, .. } in [&*NORMAL, &*EXPONENTIAL] {
            let top = widths[LAYERS - 1] * (1.0 - heights[LAYERS - 1]);
            assert!((top / (widths[0] * heights[1]) - 1.0).abs() < 1e-8, "{top}");
        }
    }
}
