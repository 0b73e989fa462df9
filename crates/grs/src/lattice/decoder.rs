//! The lattice decoder of a code: it turns symbols into integers, and lattice points into codewords.

use std::any::Any;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use lpdec_field::kernel::Timing;
use lpdec_field::{Field, Lazy, matrix};
use lpdec_lattice::parts::{Integers, words};
use num_bigint::{BigInt, Sign};

use super::block::{Block, BlockCode, Shape};
use super::dense::short_rows;
use super::model::{Request, Search};
use super::partition::{Progress, Scaling, Stop, locked, shuffled};
use super::search::{Searcher, Subject};
use super::systematic::InformationSet;
use crate::{Code, Error};

/// The coordinates from which the model learns whether the points and twists are small.
const SAMPLED: usize = 64;

/// A received word: at each coordinate a symbol and an offset from it, or an erasure.
pub type Word<'a, E> = &'a (dyn Fn(usize) -> Option<(E, f64)> + Sync);

/// Which codewords are wanted.
type Filter<'a, E> = &'a (dyn Fn(&[E]) -> bool + Sync);

/// The lattice decoder of one code. It keeps the bases that it has reduced, and no result depends on
/// which those are.
#[derive(Debug)]
pub struct LatticeDecoder<F: Field> {
    code: Code<F>,
    searcher: Arc<Lazy<Searcher>>,
    scaling: Option<Scaling>,
}

impl<F: Field> LatticeDecoder<F> {
    /// The decoder for `code`. It is cheap: bases are reduced when first needed.
    pub fn new(code: &Code<F>) -> Self {
        Self { code: code.clone(), searcher: Arc::default(), scaling: None }
    }

    /// The decoder for distances in which the error at each coordinate is multiplied by one of the
    /// `scales`. It starts from this one's bases. Its requests need a [stretch](Request::stretch).
    #[must_use]
    pub fn scaled(&self, scales: &[f64]) -> Self {
        Self {
            code: self.code.clone(),
            searcher: Arc::clone(&self.searcher),
            scaling: Some(Scaling::new(scales)),
        }
    }

    fn searcher(&self) -> &Searcher {
        self.searcher.get_or_init(|| {
            let (code, field) = (&self.code, self.code.field());
            let (length, dimension, q) = (code.length(), code.dimension(), field.modulus_f64());
            let sample = |all: &[F::Element]| -> Vec<f64> {
                all.iter().step_by(length.div_ceil(SAMPLED)).map(|&x| field.lift(x)).collect()
            };
            let short = short_rows(&sample(code.points()), sample(code.twists()), dimension, q);
            let shape = Shape { simd: field.simd(), modulus: field.modulus().into(), q, dimension };
            Searcher::new(shape, Timing::of(field), short)
        })
    }

    /// The search to `radius` that is expected to be the cheapest, if one is within the limits.
    pub fn plan(&self, request: &Request, radius: f64) -> Option<Search> {
        self.searcher().plan(request, radius)
    }

    /// The search that is expected to reach furthest for a charge of about `nodes`.
    pub fn widest(&self, request: &Request, nodes: f64) -> Option<Search> {
        self.searcher().widest(request, nodes)
    }

    /// The coordinates of each block of `search`, for a word without erasures.
    pub fn blocks(&self, search: &Search) -> Vec<Vec<usize>> {
        let order = shuffled(self.code.length());
        order.chunks_exact(search.size).take(search.blocks).map(<[usize]>::to_vec).collect()
    }

    /// `search`, with its radius lowered until the bases at hand are expected to need at most
    /// `nodes`. Small points and twists make a lattice denser than the model knows.
    ///
    /// # Errors
    /// If no radius fits, or on cancellation.
    pub fn fitted(
        &self,
        request: &Request,
        word: Word<F::Element>,
        search: Search,
        nodes: f64,
        progress: Progress,
    ) -> Result<Search, Stop> {
        self.searcher().fitted(request, &(self, word), (search, nodes, 1), progress)
    }

    /// A radius up to `ceiling` whose search is expected to be well within the limits. `tidy` may
    /// lower each radius that is tried.
    ///
    /// # Errors
    /// If there is none, or on cancellation.
    pub fn reach(
        &self,
        request: &Request,
        word: Word<F::Element>,
        ceiling: f64,
        tidy: &dyn Fn(f64) -> f64,
        progress: Progress,
    ) -> Result<f64, Stop> {
        self.searcher().reach(request, &(self, word), (ceiling, tidy), progress)
    }

    /// The codeword that Babai's nearest planes give on each block of `search`. It proves nothing.
    ///
    /// # Errors
    /// If floats cannot reduce a basis, or on cancellation.
    pub fn guesses(
        &self,
        word: Word<F::Element>,
        search: &Search,
        progress: Progress,
    ) -> Result<Vec<Vec<F::Element>>, Stop> {
        let mut guesses = Vec::new();
        let mut take = |block: &Block, point: &Integers| {
            self.codeword(block, point).map(|codeword| guesses.push(codeword))
        };
        self.searcher().guess(&(self, word), search, &mut take, progress)?;
        Ok(guesses)
    }

    /// The codewords that pass `filter`, among some that include all within the radius of `search`.
    /// The list may take `memory` bytes with the bases.
    ///
    /// A `request` with fewer nodes than the one that `search` was planned for sets a limit on time,
    /// in the units of [`Search::nodes`] and with [`Search::set_up`] included. The search gives up as
    /// soon as a basis shows that it would take much longer.
    ///
    /// # Errors
    /// If a limit would be passed, or on cancellation.
    pub fn list(
        &self,
        request: &Request,
        word: Word<F::Element>,
        (search, memory): (&Search, f64),
        filter: Filter<F::Element>,
        progress: Progress,
    ) -> Result<Vec<Vec<F::Element>>, Stop> {
        let found: Mutex<BTreeSet<Vec<F::Element>>> = Mutex::default();
        let offer = |block: &Block, point: &Integers| {
            let codeword = self.codeword(block, point)?;
            Ok(filter(&codeword).then(|| {
                let mut found = locked(&found);
                found.insert(codeword);
                found.len()
            }))
        };
        self.searcher().list(request, &(self, word), (search, memory), &offer, progress)?;
        Ok(std::mem::take(&mut *locked(&found)).into_iter().collect())
    }

    /// The codeword of a lattice `point` of `block`.
    fn codeword(&self, block: &Block, point: &Integers) -> Result<Vec<F::Element>, Stop> {
        let own: &dyn Any = &*block.code;
        let own: &Punctured<F> = own.downcast_ref().expect("a decoder makes its own blocks");
        let symbol = |place: usize| element(self.code.field(), point, place);
        own.first.codeword(&self.code, symbol).map_err(|_| Stop::OutOfReach)
    }
}

impl<F: Field> Subject for (&LatticeDecoder<F>, Word<'_, F::Element>) {
    fn presence(&self) -> Vec<bool> {
        (0..self.0.code.length()).map(|i| self.1(i).is_some()).collect()
    }

    fn scaling(&self) -> Option<&Scaling> {
        self.0.scaling.as_ref()
    }

    fn puncture(&self, coordinates: &[usize]) -> Option<Box<dyn BlockCode>> {
        Some(Box::new(Punctured::new(&self.0.code, coordinates).ok()?))
    }

    fn target(&self, coordinates: &[usize]) -> Option<(Integers, Vec<f64>)> {
        let (field, mut offsets) = (self.0.code.field(), Vec::with_capacity(coordinates.len()));
        let mut whole = Integers::zeros(0, words(self.0.searcher().shape.modulus.bits() as f64));
        for &i in coordinates {
            let (symbol, offset) = self.1(i)?;
            push(field, &mut whole, field.reduce(symbol));
            offsets.push(offset);
        }
        Some((whole, offsets))
    }
}

/// A code on the coordinates of one block.
#[derive(Debug)]
struct Punctured<F: Field> {
    field: F,
    dimension: usize,
    first: InformationSet<F>,
    /// Row i is the codeword on the block that has the unit vector i on `first`.
    generator: Vec<F::Element>,
}

impl<F: Field> Punctured<F> {
    fn new(code: &Code<F>, coordinates: &[usize]) -> Result<Self, Error> {
        let (field, dimension) = (code.field().clone(), code.dimension());
        let pick = |all: &[F::Element]| coordinates.iter().map(|&i| all[i]).collect::<Vec<_>>();
        let own = Code::on_points(field.clone(), &pick(code.points()), dimension)?
            .with_twists(&pick(code.twists()))?;
        let first = InformationSet::new(code, &coordinates[..dimension])?;
        let mut generator = Vec::with_capacity(dimension * coordinates.len());
        for place in 0..dimension {
            generator.append(&mut first.unit(&own, place)?);
        }
        Ok(Self { field, dimension, first, generator })
    }

    /// The first `columns` columns of `rows`, mod q.
    fn elements(&self, rows: &[Integers], columns: usize) -> Vec<F::Element> {
        let entry = |at: usize| element(&self.field, &rows[at / columns], at % columns);
        (0..rows.len() * columns).map(entry).collect()
    }
}

impl<F: Field> BlockCode for Punctured<F> {
    fn column(&self, rows: &[Integers], new: usize) -> Integers {
        let (field, k) = (&self.field, self.dimension);
        let size = self.generator.len() / k;
        let column: Vec<F::Element> = (0..k).map(|i| self.generator[i * size + new]).collect();
        let symbols = matrix::product(field, &self.elements(rows, k), &column, [rows.len(), k, 1]);
        let mut lifted = Integers::zeros(0, rows[0].width());
        symbols.expect("the shapes agree").into_iter().for_each(|x| push(field, &mut lifted, x));
        lifted
    }

    fn holds(&self, rows: &[Integers]) -> bool {
        let (size, k) = (rows.len(), self.dimension);
        matrix::product(&self.field, &self.elements(rows, k), &self.generator, [size, k, size])
            .is_ok_and(|codewords| codewords == self.elements(rows, size))
    }
}

/// Appends the representative of `element` that is nearest to 0.
fn push<F: Field>(field: &F, to: &mut Integers, element: F::Element) {
    let negated = field.neg(element);
    let is_negative = field.compare(negated, element).is_lt();
    let (sign, size) = if is_negative { (Sign::Minus, negated) } else { (Sign::Plus, element) };
    match field.to_u64(size).and_then(|size| i64::try_from(size).ok()) {
        Some(size) => to.push_small(if is_negative { -size } else { size }),
        None => to.push(&BigInt::from_biguint(sign, field.to_big(size))),
    }
}

/// The entry of `from` at `index`, mod q.
fn element<F: Field>(field: &F, from: &Integers, index: usize) -> F::Element {
    from.small(index).map(|small| field.element_signed(small)).unwrap_or_else(|| {
        let (sign, size) = from.big(index).into_parts();
        let size = field.element_big(&size);
        if sign == Sign::Minus { field.neg(size) } else { size }
    })
}
