//! The Fourier transform of f_s, and the roughness of Z and of L_q.
//!
//! The *roughness* ε of a lattice is the sum of the transform over the dual lattice without the
//! origin, relative to its value at the origin. The *H-roughness* of L_q, for H = span(1, 1), is
//! the sum over the dual points off the line H^⊥, relative to the sum over those on it.
//!
//! For p = 1 and 2 the dual sums are known, so a tiny ε keeps its relative precision. For other p,
//! Poisson summation gives 1 + ε from sums of f_s itself, and ε is good to 10^−11 of 1 + ε.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use crate::function::NEGLIGIBLE_DECAY;
use crate::lattice::TOLERANCE;
use crate::numeric::integrate;
use crate::{Error, LpFunction, domain};

/// The share of an integral's range next to 0 that is left out, since the axis is logarithmic.
const OMITTED: f64 = 1e-16;

/// Below this, three terms of a power series beat the cancellation in a closed form.
const SERIES_LIMIT: f64 = 0.04;

impl LpFunction {
    /// The Fourier transform of f_s at the frequency `w`. It is positive, and s at 0.
    ///
    /// # Errors
    /// Unless w is finite.
    pub fn fourier(&self, w: f64) -> Result<f64, Error> {
        let s: f64 = self.scale();
        let sw: f64 = s * domain::finite("the frequency", w)?.abs();
        Ok(s * match self.p() {
            2.0 => (-PI * sw * sw).exp(),
            1.0 => (1.0 + (PI * sw).powi(2)).recip(),
            p => Self::unchecked(p, 1.0).stable_density(TAU * sw),
        })
    }

    /// The roughness ε_{Z,s} of the integers: f_s(Z) = s·(1 + ε).
    #[must_use]
    pub fn integer_roughness(&self) -> f64 {
        let s: f64 = self.scale();
        match self.p() {
            2.0 => Self::unchecked(2.0, s.recip()).off_origin(1.0),
            1.0 => coth_excess(s.recip()),
            _ => (self.wrapped(0.0, 1.0) / s - 1.0).max(0.0),
        }
    }

    /// The roughness ε of L_q: f_s(L_q) = (s²/q)·(1 + ε).
    ///
    /// # Errors
    /// Unless q is an integer from 2 to 10^100. The roughness grows with q without bound.
    pub fn roughness(&self, q: f64) -> Result<f64, Error> {
        let q: f64 = domain::within("the modulus", domain::modulus(q)?, (2.0, domain::SCALES.1))?;
        let s: f64 = self.scale();
        Ok(match self.p() {
            2.0 => {
                let line: f64 = gaussian_line_excess(q, s);
                line + (1.0 + line) * self.h_roughness(q)?
            }
            1.0 => {
                let (u, v): (f64, f64) = (2.0 / s, q / s);
                (coth_excess(u) * (1.0 + coth_excess(v)) + laplacian_line_excess(v)) / 2.0
            }
            _ => (q / s * (self.lattice(q) / s) - 1.0).max(0.0),
        })
    }

    /// The H-roughness of L_q for H = span(1, 1). It bounds how far the norm of the weights
    /// depends on the received value.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2.
    pub fn h_roughness(&self, q: f64) -> Result<f64, Error> {
        let (q, s): (f64, f64) = (domain::modulus(q)?, self.scale());
        Ok(match self.p() {
            2.0 => {
                // The dual points lie on lines parallel to H^⊥. When q is odd, those on every
                // other line are shifted by half a step.
                let along: Self =
                    Self::unchecked(2.0, (q / s).min(domain::SCALES.1)).diagonal_factors().0;
                let shifted: f64 = along.wrapped(q % 2.0 / 2.0, 1.0) / along.wrapped(0.0, 1.0);
                let lines: Self = Self::unchecked(2.0, s.recip()).diagonal_factors().1;
                lines.off_origin(2.0) + shifted * lines.wrapped(1.0, 2.0)
            }
            1.0 => {
                let v: f64 = (2.0 * q / s).min(f64::MAX);
                coth_excess(2.0 / s) / (1.0 + v / v.sinh())
            }
            p => {
                // The sum over the dual points on H^⊥ is Σ (f_s ∗ f_s)(qz), the mean over y of
                // the sum over (y, y) + L_q.
                let from: f64 = OMITTED * (s * 0.5_f64.powf(p.recip())).min(q);
                (self.lattice(q) / (2.0 * self.integral_of_squares(from, q)) - 1.0).max(0.0)
            }
        })
    }

    /// 2·Re ∫ f(x)·e^(iωx) dx over x > 0, along a ray on which both factors decay faster than they
    /// turn. Where the second factor decays first, f − 1 stands in for f: the 1 adds only an
    /// imaginary part, and would drown the real one.
    fn stable_density(&self, omega: f64) -> f64 {
        if omega.is_infinite() {
            return 0.0;
        }
        let angle: f64 = FRAC_PI_4 / self.p().max(1.0);
        let ((sin, cos), (p_sin, p_cos)) = (angle.sin_cos(), (self.p() * angle).sin_cos());
        let subtract: bool = self.decay(omega.recip()) < 1.0;
        let integrand = |x: f64| {
            let (damping, turn): (f64, f64) = (-self.decay(x) * p_cos, -self.decay(x) * p_sin);
            let real: f64 = if subtract {
                damping.exp_m1() * turn.cos() - 2.0 * (turn / 2.0).sin().powi(2)
            } else {
                damping.exp() * turn.cos()
            };
            let phase: f64 = omega * x * cos + angle;
            (-omega * x * sin).exp()
                * (real * phase.cos() - damping.exp() * turn.sin() * phase.sin())
        };
        let wave_reach: f64 = NEGLIGIBLE_DECAY / (omega * sin);
        let own_reach: f64 = self.reach() * p_cos.powf(-self.p().recip());
        let to: f64 = if subtract { wave_reach } else { wave_reach.min(own_reach) };
        let from: f64 = (OMITTED * to.min(1.0)).max(f64::MIN_POSITIVE);
        (2.0 * integrate(&integrand, from, to, TOLERANCE)).clamp(0.0, 1.0)
    }
}

/// The Gaussian's relative sum over the dual points on H^⊥, without the origin.
fn gaussian_line_excess(q: f64, s: f64) -> f64 {
    // Rescaled by s, so that the square of q/s is never formed.
    LpFunction::unchecked(2.0, q).diagonal_factors().0.off_origin(s)
}

/// x·coth(x) − 1.
fn coth_excess(x: f64) -> f64 {
    let square: f64 = x * x;
    if x < SERIES_LIMIT {
        square * (1.0 / 3.0 - square * (1.0 / 45.0 - square * (2.0 / 945.0)))
    } else {
        x / x.tanh() - 1.0
    }
}

/// v·coth(v) + (v/sinh(v))² − 2.
fn laplacian_line_excess(v: f64) -> f64 {
    let square: f64 = v * v;
    if v < SERIES_LIMIT {
        square * square * (2.0 / 45.0 - square * (8.0 / 945.0 - square * (2.0 / 1575.0)))
    } else {
        coth_excess(v) + (v / v.sinh()).powi(2) - 1.0
    }
}
