//! Memoryless additive channels whose noise is proportional to f_r.
//!
//! The continuous channel of *width* r has the density f_r(x)/r. The discrete one has the mass
//! f_r(x)/f_r(Z) on the integers, which is not that of rounded continuous noise.

use rand::Rng;

use crate::draw::{self, Gamma};
use crate::{Error, LpFunction, domain, normalizer};

/// A channel that adds independent noise to each symbol: Gaussian for p = 2, Laplacian for p = 1.
///
/// ```
/// use lpdec_weights::Channel;
/// use rand::SeedableRng;
///
/// let channel = Channel::with_sigma(2.0, 3.2)?.discrete();
/// let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// assert_eq!(channel.sample(&mut rng).fract(), 0.0);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel {
    function: LpFunction,
    discrete: bool,
    /// The integral of f_r, or its sum over the integers.
    total: f64,
}

impl Channel {
    /// The continuous channel with the exponent `p` and the `width` r.
    ///
    /// # Errors
    /// Unless 0.05 ≤ p ≤ 2 and 10^−100 ≤ r ≤ 10^100.
    pub fn new(p: f64, width: f64) -> Result<Self, Error> {
        let function = LpFunction::unchecked(domain::exponent(p)?, domain::width(width)?);
        Ok(Self { function, discrete: false, total: width })
    }

    /// The continuous channel whose noise has the standard deviation `sigma`.
    ///
    /// # Errors
    /// Unless 0.05 ≤ p ≤ 2 and 10^−80 ≤ σ ≤ 10^80.
    pub fn with_sigma(p: f64, sigma: f64) -> Result<Self, Error> {
        let sigma: f64 = domain::within("sigma", sigma, (1e-80, 1e80))?;
        Self::new(p, sigma / Self::new(p, 1.0)?.sigma())
    }

    /// The channel on the integers with the same p and width.
    #[must_use]
    pub fn discrete(self) -> Self {
        Self { discrete: true, total: self.function.wrapped(0.0, 1.0), ..self }
    }

    /// A channel of the same kind with another width.
    pub(crate) fn resized(&self, width: f64) -> Self {
        let function = LpFunction::unchecked(self.p(), width);
        let continuous = Self { function, discrete: false, total: width };
        if self.discrete { continuous.discrete() } else { continuous }
    }

    /// The exponent p.
    #[must_use]
    pub fn p(&self) -> f64 {
        self.function.p()
    }

    /// The width r.
    #[must_use]
    pub fn width(&self) -> f64 {
        self.function.scale()
    }

    /// Whether the noise takes only integer values.
    #[must_use]
    pub fn is_discrete(&self) -> bool {
        self.discrete
    }

    /// The function f_r.
    #[must_use]
    pub fn function(&self) -> LpFunction {
        self.function
    }

    /// The standard deviation of the density f_r/r: r/√(2π) for p = 2, and r/√2 for p = 1. As is
    /// usual, a discrete channel is named after the same number, though its own is a little less.
    #[must_use]
    pub fn sigma(&self) -> f64 {
        let shape: f64 = self.p().recip();
        self.function.at_decay(1.0) * (libm::tgamma(3.0 * shape) / libm::tgamma(shape)).sqrt()
    }

    /// The relative ℓp length δ = r/(p^(1/p)·c_p) around which continuous noise concentrates.
    #[must_use]
    pub fn delta(&self) -> f64 {
        self.function.at_decay(self.p().recip())
    }

    /// The continuous channel whose noise concentrates around the relative ℓp length `delta`.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_delta(p: f64, delta: f64) -> Result<Self, Error> {
        Self::new(p, normalizer(p)? * libm::pow(p, p.recip()) * domain::delta(delta)?)
    }

    /// The logarithm of the density, or of the mass, of noise that is `error` mod `q`. A discrete
    /// channel does not check that the error is an integer.
    ///
    /// # Errors
    /// Unless the error is finite and q is an integer of at least 2.
    pub fn ln_likelihood(&self, error: f64, q: f64) -> Result<f64, Error> {
        Ok(self.function.ln_coset_sum(error, domain::modulus(q)?)? - self.total.ln())
    }

    /// μ, the mean of f_s(e) over the noise e, for the `scale` s. It is s/‖(r, s)‖_p for a
    /// continuous channel, and more for a discrete one.
    ///
    /// # Errors
    /// Unless 10^−100 ≤ s ≤ 10^100.
    pub fn mu(&self, scale: f64) -> Result<f64, Error> {
        Ok(self.mean_weight(domain::scale(scale)?))
    }

    pub(crate) fn mean_weight(&self, scale: f64) -> f64 {
        // f_r·f_s = f_t, where t^−p = r^−p + s^−p.
        let p: f64 = self.p();
        let (small, large): (f64, f64) = (scale.min(self.width()), scale.max(self.width()));
        let t: f64 = small * (-(small / large).powf(p).ln_1p() / p).exp();
        (if self.discrete { LpFunction::unchecked(p, t).wrapped(0.0, 1.0) } else { t }) / self.total
    }

    /// One value of noise, not reduced mod q.
    ///
    /// The law is exact up to the 53 bits of an `f64`: no tail is cut off. The time depends on the
    /// value, so this is not for secret noise. The same random words give the same bits on every
    /// machine.
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let size: f64 = if self.discrete {
            self.integer_size(rng)
        } else {
            self.function.at_decay(self.decay(rng))
        };
        draw::signed(size, rng)
    }

    /// A value of −ln f_r(e) under continuous noise.
    fn decay<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        Gamma { shape: self.p().recip(), scale: 1.0 }.sample(rng)
    }

    /// Rejection from an envelope of mass 1 + r: the point 0, and continuous noise rounded away
    /// from 0. A round succeeds with probability f_r(Z)/(1 + r), which is at least ½.
    fn integer_size<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        loop {
            if draw::unit(rng) * (1.0 + self.width()) < 1.0 {
                return 0.0;
            }
            let decay: f64 = self.decay(rng);
            let size: f64 = self.function.at_decay(decay).floor() + 1.0;
            let loss: f64 = self.function.steepness() * libm::pow(size, self.p()) - decay;
            if draw::unit(rng) < libm::exp(-loss) {
                return size;
            }
        }
    }
}
