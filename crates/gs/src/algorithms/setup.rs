//! What a decoder keeps for one code: the settings, each algorithm's tables, and what the limits allow.

use std::sync::Arc;

use lpdec_field::{Field, Lazy};
use lpdec_grs::lattice::LatticeDecoder;
use lpdec_grs::{Code, RothSiegel, SyndromeDecoder};

use crate::interpolation::Engine;
use crate::limits::{
    Bytes, Cost, DEFAULT_MAX_NODES, DEFAULT_MAX_WORK, STEPPED_NODES, most_constraints, stepped_work,
};
use crate::multiplicities::{Allowance, Scales};
use crate::settings::Settings;
use crate::{Algorithm, Entry};

/// The bytes that a decode holds for each coordinate, beside its tables and its list.
const BYTES_PER_COORDINATE: u64 = 400;

/// The bytes for each symbol with a multiplicity: weights, tables and the certificate.
const BYTES_PER_SYMBOL: u64 = 32;

/// How many symbols of one coordinate get a multiplicity. Re-encoding saves memory where it is one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Symbols {
    Any,
    One,
}

/// The code and the settings. Clones share their tables.
#[derive(Clone, Debug)]
pub(crate) struct Setup<F: Field> {
    pub(crate) code: Code<F>,
    pub(crate) settings: Settings,
    pub(crate) q: f64,
    pub(super) tables: Arc<Tables<F>>,
}

/// Each of these builds what it needs when first asked, and none holds a lock meanwhile.
#[derive(Debug)]
pub(super) struct Tables<F: Field> {
    /// `None` for k = 1, which needs no interpolation.
    pub(super) engine: Option<Engine<F>>,
    pub(super) scales: Scales,
    pub(super) lattice: LatticeDecoder<F>,
    pub(super) syndrome: SyndromeDecoder<F>,
    roth_siegel: Lazy<Result<RothSiegel<F>, lpdec_grs::Error>>,
    /// The most constraints that the limits allow, for an extent and for steps, by kind of [`Symbols`].
    constraints: [[Lazy<u64>; 2]; 2],
}

impl<F: Field> Setup<F> {
    pub(crate) fn new(code: Code<F>, settings: Settings) -> Self {
        let (field, k) = (code.field(), code.dimension());
        let tables = Arc::new(Tables {
            engine: (k > 1).then(|| Engine::new(field, code.points(), k)),
            scales: Scales::default(),
            lattice: LatticeDecoder::new(&code),
            syndrome: SyndromeDecoder::new(&code),
            roth_siegel: Lazy::default(),
            constraints: Default::default(),
        });
        Self { q: field.modulus_f64(), code, settings, tables }
    }

    /// The Roth–Siegel decoder, if it covers the code.
    pub(super) fn roth_siegel(&self) -> Result<&RothSiegel<F>, &lpdec_grs::Error> {
        self.tables.roth_siegel.get_or_init(|| RothSiegel::new(&self.code)).as_ref()
    }

    /// The limit on work, where effort rises in steps or where it does not.
    pub(crate) fn max_work(&self, is_stepped: bool) -> f64 {
        self.settings.max_work.unwrap_or_else(|| match self.settings.algorithm() {
            Algorithm::Exhaustive | Algorithm::RothSiegel => DEFAULT_MAX_WORK,
            _ if is_stepped => stepped_work(self.q, self.code.length()),
            _ => DEFAULT_MAX_WORK,
        })
    }

    /// The limit on nodes, likewise.
    pub(crate) fn max_nodes(&self, is_stepped: bool) -> f64 {
        self.settings.max_nodes.unwrap_or(if is_stepped {
            STEPPED_NODES
        } else {
            DEFAULT_MAX_NODES
        })
    }

    /// A limit on `what`, and that on memory, in words.
    pub(super) fn limits(&self, limit: f64, what: &str) -> String {
        format!(
            "within the limits of {limit:e} on {what} and {} on memory",
            Bytes(self.settings.max_memory)
        )
    }

    /// The bytes of any decode, before its algorithm's own.
    pub(crate) fn base_bytes(&self) -> u64 {
        self.code.length() as u64 * BYTES_PER_COORDINATE
    }

    /// The bytes of one entry of a list, with room for the list to grow.
    pub(super) fn entry_bytes(&self) -> u64 {
        let symbols = self.code.length() + self.code.dimension();
        (symbols * size_of::<F::Element>() + 3 * size_of::<Entry<F::Element>>()) as u64
    }

    /// The cost of one interpolation with this many `constraints`.
    pub(crate) fn cost_of(&self, constraints: u64, symbols: Symbols) -> Cost {
        let (n, method) = (self.code.length(), self.settings.interpolation.unwrap_or_default());
        let mut cost = Cost::new(constraints, n, self.code.dimension(), self.base_bytes());
        // Earlier steps may have left as many entries again.
        let entries = self.entry_bytes().saturating_mul(2).saturating_mul(cost.list_bound + 1);
        let (count, rest) = match (&self.tables.engine, symbols) {
            (Some(engine), Symbols::Any) => {
                (constraints, engine.memory(constraints, method).saturating_add(entries))
            }
            (Some(engine), Symbols::One) => (
                constraints.min(n as u64),
                engine.memory_with_single_symbols(constraints, method).saturating_add(entries),
            ),
            (None, _) => {
                (constraints, self.entry_bytes().saturating_mul(constraints.min(self.q as u64)))
            }
        };
        let symbol = BYTES_PER_SYMBOL + size_of::<(F::Element, u32)>() as u64;
        cost.memory = cost.memory.saturating_add(count.saturating_mul(symbol)).saturating_add(rest);
        cost
    }

    pub(super) fn most_constraints(&self, work: f64, memory: u64, symbols: Symbols) -> u64 {
        most_constraints(self.code.dimension(), work, memory, &|constraints| {
            self.cost_of(constraints, symbols)
        })
    }

    /// What the limits leave for multiplicities, beside `reserved` bytes.
    pub(super) fn allowance(&self, is_stepped: bool, reserved: u64, symbols: Symbols) -> Allowance {
        let most = || {
            self.most_constraints(
                self.max_work(is_stepped),
                self.settings.max_memory - reserved,
                symbols,
            )
        };
        let constraints = match reserved {
            0 => *self.tables.constraints[usize::from(is_stepped)][symbols as usize]
                .get_or_init(most),
            _ => most(),
        };
        Allowance { k: self.code.dimension(), constraints }
    }
}
