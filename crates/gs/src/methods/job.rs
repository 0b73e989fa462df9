//! What a method works with: the tables of the code, and the symbols and the list of one decode.

use std::cell::RefCell;
use std::sync::Arc;

use lpdec_field::{Field, Lazy};
use lpdec_grs::lattice::LatticeDecoder;
use lpdec_grs::{Code, RothSiegel, SyndromeDecoder};

use super::candidates::Candidates;
use crate::Algorithm;
use crate::certificate::{Evidence, Symbols};
use crate::interpolation::Engine;
use crate::schedule::{Context, List};
use crate::shape::Shape;

/// What a decoder keeps for one code. Each part builds its tables when first asked, and none holds a
/// lock meanwhile.
#[derive(Debug)]
pub(crate) struct Tables<F: Field> {
    pub(crate) code: Code<F>,
    pub(crate) shape: Shape,
    /// `None` for k = 1, which needs no interpolation.
    pub(super) engine: Option<Arc<Engine<F>>>,
    pub(super) lattice: LatticeDecoder<F>,
    pub(super) syndrome: SyndromeDecoder<F>,
    roth_siegel: Lazy<Result<RothSiegel<F>, lpdec_grs::Error>>,
}

impl<F: Field> Tables<F> {
    pub(crate) fn new(code: Code<F>) -> Self {
        let k = code.dimension();
        let engine = (k > 1).then(|| Arc::new(Engine::new(code.field(), code.points(), k)));
        Self {
            shape: Shape::new(&code, engine.clone().map(|engine| engine as _)),
            engine,
            lattice: LatticeDecoder::new(&code),
            syndrome: SyndromeDecoder::new(&code),
            roth_siegel: Lazy::default(),
            code,
        }
    }

    /// The Roth–Siegel decoder, if it takes the code.
    pub(super) fn roth_siegel(&self) -> Result<&RothSiegel<F>, &lpdec_grs::Error> {
        self.roth_siegel.get_or_init(|| RothSiegel::new(&self.code)).as_ref()
    }
}

/// One decode: its [`Context`], and the part that depends on the field.
pub(crate) struct Job<'a, F: Field> {
    pub(crate) context: &'a Context<'a>,
    pub(super) tables: &'a Tables<F>,
    pub(super) symbols: Symbols<'a, F>,
    pub(super) candidates: RefCell<Candidates<F::Element>>,
}

impl<'a, F: Field> Job<'a, F> {
    pub(crate) fn new(
        context: &'a Context,
        tables: &'a Tables<F>,
        symbols: Symbols<'a, F>,
    ) -> Self {
        Self { context, tables, symbols, candidates: RefCell::default() }
    }

    /// The distance of `codeword` from the word, if the input is one.
    pub(super) fn distance(&self, codeword: &[F::Element]) -> Option<f64> {
        self.symbols.fit(&self.context.question, codeword).0.distance
    }

    /// Tries the neighbour bound on `codeword`, which `algorithm` has offered.
    pub(super) fn isolate(&self, algorithm: Algorithm, codeword: &[F::Element]) {
        let deviation = self.symbols.deviation(&self.context.question, codeword);
        self.context.record(algorithm, Evidence::Neighbours(&deviation));
    }
}

impl<F: Field> List for Job<'_, F> {
    fn cover_surroundings(&self) {
        if let Some((best, finder)) = self.candidates.borrow().best() {
            let deviation = self.symbols.deviation(&self.context.question, &best.codeword);
            self.context.record(finder, Evidence::Surroundings(&deviation));
        }
    }

    fn clear(&self) {
        self.candidates.take();
        self.context.best.take();
        self.context.ledger.take();
        self.context.cost.take();
    }
}
