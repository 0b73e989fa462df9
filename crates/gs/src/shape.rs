//! What interpolation costs on one code, and how much of it the limits allow. It knows the code's
//! sizes and the width of its field, and no symbol.

use std::fmt::Debug;
use std::sync::Arc;

use lpdec_field::Field;
use lpdec_field::kernel::{Narrowest, Timing};
use lpdec_grs::Code;

use crate::interpolation::Engine;
use crate::limits::{Cost, DEFAULT_MAX_WORK, most_constraints};
use crate::multiplicities::Scales;
use crate::settings::Settings;
use crate::{Algorithm, Entry, Interpolation};

/// The bytes that a decode holds for each coordinate, beside its tables and its list.
const BYTES_PER_COORDINATE: u64 = 400;

/// The bytes for each symbol with a multiplicity: weights, tables and the certificate.
const BYTES_PER_SYMBOL: u64 = 32;

/// How many symbols of one coordinate get a multiplicity. Re-encoding saves memory where it is one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Support {
    Any,
    One,
}

/// The estimate of an [`Engine`]'s memory.
pub(crate) trait EngineMemory: Debug + Send + Sync {
    fn bytes(&self, constraints: u64, method: Interpolation, support: Support) -> u64;
}

impl<F: Field> EngineMemory for Engine<F> {
    fn bytes(&self, constraints: u64, method: Interpolation, support: Support) -> u64 {
        match support {
            Support::Any => self.memory(constraints, method),
            Support::One => self.memory_with_single_symbols(constraints, method),
        }
    }
}

/// A code without its symbols.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) q: f64,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) timing: Timing,
    pub(crate) scales: Scales,
    /// The bytes of one entry of a list, with room for the list to grow.
    pub(crate) entry_bytes: u64,
    pub(crate) element_bytes: usize,
    symbol_bytes: u64,
    /// The default limit on work without a radius.
    stepped_work: f64,
    /// `None` for k = 1, which needs no interpolation.
    engine: Option<Arc<dyn EngineMemory>>,
}

/// The default limit on work without a radius, for a length of up to 256. Pure noise takes every
/// step up to it, in a second or two. Stored simulations record it, so refitting the [`Timing`] must
/// not move it.
fn stepped_work<F: Field>(field: &F) -> f64 {
    match (!F::WIDE).then(|| Narrowest::of(field)) {
        Some(Narrowest::Lane16(_)) => 1e9,
        Some(Narrowest::Lane32(_)) => 2e8,
        Some(Narrowest::Lane64(_)) => 4e7,
        None => 3e6,
    }
}

impl Shape {
    pub(crate) fn new<F: Field>(code: &Code<F>, engine: Option<Arc<dyn EngineMemory>>) -> Self {
        let (field, n, k) = (code.field(), code.length(), code.dimension());
        let entry_bytes = (n + k) * size_of::<F::Element>() + 3 * size_of::<Entry<F::Element>>();
        Self {
            q: field.modulus_f64(),
            n,
            k,
            timing: Timing::of(field),
            scales: Scales::default(),
            entry_bytes: entry_bytes as u64,
            element_bytes: size_of::<F::Element>(),
            symbol_bytes: BYTES_PER_SYMBOL + size_of::<(F::Element, u32)>() as u64,
            stepped_work: stepped_work(field) * (256.0 / n as f64).min(1.0).sqrt(),
            engine,
        }
    }

    /// The bytes of any decode, before its method's own.
    pub(crate) fn base_bytes(&self) -> u64 {
        self.n as u64 * BYTES_PER_COORDINATE
    }

    /// The cost of one interpolation with this many `constraints`.
    pub(crate) fn cost_of(&self, settings: &Settings, constraints: u64, support: Support) -> Cost {
        let mut cost = Cost::new(constraints, self.n, self.k, self.base_bytes());
        let (symbols, rest) = match &self.engine {
            Some(engine) => {
                // Earlier steps may have left as many entries again.
                let list = self.entry_bytes.saturating_mul(2).saturating_mul(cost.list_bound + 1);
                let method = settings.interpolation.unwrap_or_default();
                let symbols = if support == Support::One { self.n as u64 } else { u64::MAX };
                (symbols, engine.bytes(constraints, method, support).saturating_add(list))
            }
            None => (u64::MAX, self.entry_bytes.saturating_mul(constraints.min(self.q as u64))),
        };
        let symbols = constraints.min(symbols).saturating_mul(self.symbol_bytes);
        cost.memory = cost.memory.saturating_add(symbols).saturating_add(rest);
        cost
    }

    /// About the time of one interpolation with this many `constraints`.
    pub(crate) fn seconds(&self, constraints: u64) -> f64 {
        let cost = Cost::new(constraints, self.n, self.k, 0);
        let sweeps = match self.k {
            1 => 4.0 * cost.work,
            _ => 30.0 * constraints as f64 * (cost.list_bound + 1) as f64,
        };
        // Longer polynomials cost more for each unit of work, and re-encoding spares a high rate most of it.
        let (n, k) = (self.n as f64, self.k as f64);
        let depth = (n / 256.0).max(1.0).sqrt() * (k.clamp(3.0, 128.0) / 32.0).sqrt().sqrt();
        let kept = (1.8 * (1.0 - k / n)).clamp(0.2, 1.0);
        1.3e-5 + 3e-7 * n + (cost.work + sweeps) * self.timing.interpolation * depth * kept
    }

    /// The limit on work, without a radius (`is_stepped`) or with one.
    pub(crate) fn max_work(&self, settings: &Settings, is_stepped: bool) -> f64 {
        let is_exhaustive = settings.algorithm() == Algorithm::Exhaustive;
        match (settings.max_work, settings.longest_step(is_stepped && !is_exhaustive)) {
            (Some(work), _) => work,
            (None, Some(seconds)) if is_exhaustive => seconds / self.timing.symbol,
            (None, Some(seconds)) => {
                // However small the effort, the multiplicity 1 on each coordinate is allowed.
                let most = most_constraints(self.k, &|count| self.seconds(count) <= seconds);
                Cost::new(most.max(self.n as u64), self.n, self.k, 0).work
            }
            _ if is_exhaustive || settings.algorithm() == Algorithm::RothSiegel => DEFAULT_MAX_WORK,
            _ if is_stepped => self.stepped_work,
            _ => DEFAULT_MAX_WORK,
        }
    }

    /// The most constraints that take at most this `work` and this `memory`.
    pub(crate) fn most_constraints(
        &self,
        settings: &Settings,
        (work, memory): (f64, u64),
        support: Support,
    ) -> u64 {
        most_constraints(self.k, &|constraints| {
            let cost = self.cost_of(settings, constraints, support);
            cost.work <= work && cost.memory <= memory
        })
    }
}
