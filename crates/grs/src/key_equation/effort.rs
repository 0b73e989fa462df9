//! What decoding from syndromes costs, from the shape of a code and the timing of its kernel alone.
//!
//! Callers choose algorithms by these figures, so they depend on no clock, processor or cache.

use lpdec_field::kernel::Timing;

use super::list::{Guessing, MAX_GUESSES};

/// The nanoseconds of one step of [`Effort::list_steps`].
const STEP: f64 = Timing::NODE * 1e9;

/// The nanoseconds that one decoding takes however short the code.
const CALL: f64 = 600.0;

/// The nanoseconds to start a sweep.
const SWEEP: f64 = 25.0;

/// A code with some erasures.
pub(crate) struct Effort {
    length: usize,
    /// n − k less the erasures.
    checks: usize,
    erasures: usize,
    log_modulus: f64,
    /// The products for each symbol of a long linear map, over the square of its depth.
    transformed: f64,
    /// The nanoseconds of a product within a sweep.
    swept: f64,
    /// The nanoseconds of a product on its own, or of a conversion.
    single: f64,
}

impl Effort {
    /// For a field with this `timing`, and this `modulus` if it is below 2^64.
    pub(crate) fn new(
        (timing, modulus): (Timing, Option<u64>),
        length: usize,
        checks: usize,
        erasures: usize,
    ) -> Self {
        let (swept, single) = (timing.swept * 1e9, timing.single * 1e9);
        let size = (checks + erasures).next_power_of_two() as u64;
        let has_roots = modulus.is_none_or(|q| (q - 1).is_multiple_of(size));
        let transformed = if has_roots { 2.0 } else { 10.0 };
        Self {
            length,
            checks,
            erasures,
            log_modulus: libm::log(modulus.unwrap_or(u64::MAX) as f64),
            transformed,
            swept,
            single,
        }
    }

    /// The nanoseconds of a map between `long` and `short` symbols, directly or by transforms.
    fn linear_map(&self, long: usize, short: usize) -> f64 {
        let depth = f64::from((short + 2).ilog2());
        long as f64 * (short as f64).min(self.transformed * depth * depth) * self.swept
    }

    fn decoding(&self) -> f64 {
        let (length, redundancy) = (self.length, self.checks + self.erasures);
        let passes = (2 * length + 4 * redundancy) as f64 * self.single;
        let maps = 2.0 * self.linear_map(length, redundancy);
        let key_equation = 3.0 * self.linear_map(redundancy, self.checks + self.erasures / 4);
        CALL + passes + maps + key_equation + redundancy as f64 * SWEEP
    }

    /// One decoding within half the distance.
    pub(crate) fn decoding_seconds(&self) -> f64 {
        self.decoding() * 1e-9
    }

    /// The largest radius of a list. Past the number of checks, positions do not fix an error.
    pub(crate) fn largest_radius(&self) -> usize {
        self.checks.min((self.checks + 1 + MAX_GUESSES) / 2)
    }

    /// The search for a list, with one decoding for each codeword that a random word has so near.
    pub(crate) fn list_steps(&self, radius: usize) -> f64 {
        let positions = self.length - self.erasures;
        let step = 4.0 * (SWEEP + positions as f64 * self.swept);
        let ballot = 8.0 * SWEEP + positions as f64 * (3.0 + 3.0 * self.single + 4.0 * self.swept);
        let search = |guessing: Guessing| {
            let spare_checks = (self.checks - guessing.weight()) as f64;
            let codewords = libm::exp(guessing.log_supports() - spare_checks * self.log_modulus);
            let most = guessing.ballots() * positions as f64;
            guessing.steps() * step
                + guessing.ballots() * ballot
                + 2.0 * (1.0 + codewords.min(most)) * self.decoding()
        };
        let total: f64 = Guessing::all(positions, self.checks, radius).map(search).sum();
        ((self.decoding() + total) / STEP).min(f64::MAX)
    }
}
