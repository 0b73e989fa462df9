//! Sums of f_s over the lattice L_q = {(a, b) ∈ Z² : a ≡ b mod q} and its shifts along (1, 1).
//!
//! With g(x) = f_s(x + qZ), the sum over (y, y) + L_q is Σ g(y − x)² over the q symbols x. That
//! is the squared norm of the weights of a received value y, and it is largest at y = 0.

use std::f64::consts::SQRT_2;

use crate::numeric::integrate;
use crate::{Error, LpFunction, domain, lee};

/// Symbols on each side of y that are added one by one. Past them g² is smooth enough for an
/// integral and [`MIDPOINT_CORRECTION`] to give the rest to about 10^−12 of the whole.
const DIRECT_SYMBOLS: usize = 20;

/// Σ F(x) over x ≥ 0 is ∫ F from −½ on, plus these multiples of the central differences of F at
/// −½, of orders 1, 3, 5 and 7.
const MIDPOINT_CORRECTION: [f64; 4] =
    [1.0 / 24.0, -17.0 / 5760.0, 367.0 / 967_680.0, -27_859.0 / 464_486_400.0];

/// Symbols on each side of y at which g is evaluated.
const WINDOW: usize = DIRECT_SYMBOLS + MIDPOINT_CORRECTION.len();

/// Gives integrals of g² to about 10^−13.
pub(crate) const TOLERANCE: f64 = 1e-9;

impl LpFunction {
    /// f_s(L_q), the sum over the lattice of integer pairs that agree mod `q`.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2.
    pub fn lattice_sum(&self, q: f64) -> Result<f64, Error> {
        Ok(self.lattice(domain::modulus(q)?))
    }

    /// ‖W_{s,y}‖² = Σ f_s(y − x + qZ)² over the symbols x, for one received value `y`.
    ///
    /// # Errors
    /// Unless y is finite and q is an integer of at least 2.
    pub fn weight_norm_squared(&self, y: f64, q: f64) -> Result<f64, Error> {
        let y: f64 = domain::finite("the received value", y)?;
        Ok(self.shifted_lattice(domain::modulus(q)?)(y))
    }

    pub(crate) fn lattice(&self, q: f64) -> f64 {
        if self.p() == 1.0 { lee::exact_sum(q, self.scale()) } else { self.shifted_lattice(q)(0.0) }
    }

    /// The function y ↦ f_s((y, y) + L_q). What does not depend on y is computed once.
    pub(crate) fn shifted_lattice(&self, q: f64) -> impl Fn(f64) -> f64 + use<> {
        let f: Self = *self;
        let direct: bool = q <= (4 * WINDOW) as f64;
        let far: f64 = if direct || f.p() == 2.0 {
            0.0
        } else {
            f.integral_of_squares(DIRECT_SYMBOLS as f64, q)
        };
        move |y: f64| {
            let y: f64 = domain::distance_mod(y, 1.0);
            if f.p() == 2.0 {
                f.gaussian_lattice(y, q)
            } else if direct {
                (0..q as u32).map(|x| f.wrapped(f64::from(x) - y, q).powi(2)).sum()
            } else {
                f.near_side(y, q) + f.near_side(1.0 - y, q) + 2.0 * far
            }
        }
    }

    /// ∫ g² from `from` to q/2.
    pub(crate) fn integral_of_squares(&self, from: f64, q: f64) -> f64 {
        let to: f64 = self.reach().min(q / 2.0);
        integrate(&|x| self.wrapped(x, q).powi(2), from, to, TOLERANCE)
    }

    /// Σ g(first + j)² over one half of the circle, less ∫ g² from [`DIRECT_SYMBOLS`] to q/2.
    fn near_side(&self, first: f64, q: f64) -> f64 {
        let square = |x: f64| self.wrapped(x, q).powi(2);
        let mut values: [f64; WINDOW] = std::array::from_fn(|j| square(first + j as f64));
        let mut sum: f64 = values[..DIRECT_SYMBOLS].iter().sum();
        let window: &mut [f64] = &mut values[WINDOW - 2 * MIDPOINT_CORRECTION.len()..];
        for order in 1..window.len() {
            for j in 0..window.len() - order {
                window[j] = window[j + 1] - window[j];
            }
            if order % 2 == 1 {
                sum += MIDPOINT_CORRECTION[order / 2] * window[(window.len() - order) / 2];
            }
        }
        // The integral should start at first + DIRECT_SYMBOLS − ½. Gauss's 4-point rule is exact
        // to rounding error on the half step that is missing.
        let half: f64 = (0.5 - first) / 2.0;
        let centre: f64 = DIRECT_SYMBOLS as f64 - half;
        let pair = |node: f64| square(centre - half * node) + square(centre + half * node);
        let inner: f64 = 0.652_145_154_862_546_1 * pair(0.339_981_043_584_856_3);
        sum + half * (inner + 0.347_854_845_137_453_9 * pair(0.861_136_311_594_052_6))
    }

    /// A rotation by 45° makes L_q two rectangular lattices: a − b is an even or an odd multiple
    /// of q. The Gaussian is a product along the new axes too.
    fn gaussian_lattice(&self, y: f64, q: f64) -> f64 {
        let (along, across): (Self, Self) = self.diagonal_factors();
        across.wrapped(0.0, 2.0 * q) * along.wrapped(y, 1.0)
            + across.wrapped(q, 2.0 * q) * along.wrapped(y + q % 2.0 / 2.0, 1.0)
    }

    /// The Gaussians of (a + b)/2 and of a − b whose product is the Gaussian f_s(a, b).
    pub(crate) fn diagonal_factors(&self) -> (Self, Self) {
        (Self::unchecked(2.0, self.scale() / SQRT_2), Self::unchecked(2.0, self.scale() * SQRT_2))
    }
}
