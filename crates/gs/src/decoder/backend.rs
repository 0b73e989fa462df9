//! The decoder proper, compiled once.
//!
//! Generic code is compiled again in every program that uses it, and the decoder is large. So this
//! crate compiles it for the three run-time fields, and a [`Decoder`](crate::Decoder) holds it behind
//! a trait object. An arkworks field runs on the run-time field of the same modulus and kernel, and
//! only the conversion of its elements is compiled for it.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use lpdec_field::{Field, Prime, Prime256, Prime576};
use lpdec_grs::Code;

use super::input::{self, Given};
use crate::methods::{self, Job, Tables, with_methods};
use crate::schedule::{Call, Scheduler};
use crate::settings::Settings;
use crate::shape::Shape;
use crate::{Advice, Error, Outcome, Received};

/// What is done with a question. A decode is [`Scheduler::answer`].
pub(super) type Task<'a> = &'a mut dyn FnMut(&Scheduler) -> Result<Option<Advice>, Error>;

/// The tables of a code whose symbols are of the type `E`.
pub(super) trait Backend<E>: Debug + Send + Sync {
    fn shape(&self) -> &Shape;

    /// Checks that the algorithm of `settings` takes the code.
    fn check(&self, settings: &Settings) -> Result<(), Error>;

    /// Makes `given` a question, runs `task` on it, and returns the codewords that were found.
    fn run(&self, call: Call, given: Given<E>, task: Task) -> Result<Outcome<E>, Error>;
}

impl<F: Field> Backend<F::Element> for Tables<F> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn check(&self, settings: &Settings) -> Result<(), Error> {
        methods::check(self, settings)
    }

    fn run(
        &self,
        call: Call,
        given: Given<F::Element>,
        task: Task,
    ) -> Result<Outcome<F::Element>, Error> {
        let (context, symbols) = input::prepare(self, call, given)?;
        let (job, algorithm) = (Job::new(&context, self, symbols), call.settings.algorithm());
        let advice = with_methods(&job, |methods| {
            task(&Scheduler { context: &context, methods, list: &job, algorithm })
        })?;
        Ok(job.finish(advice))
    }
}

/// A field for which this crate holds the compiled decoder.
trait Compiled: Field {
    fn backend(code: Code<Self>) -> Arc<dyn Backend<Self::Element>>;

    /// The backend of the code with these points, twists and dimension.
    fn rebuilt(
        self,
        parts: [&[Self::Element]; 2],
        k: usize,
        is_systematic: bool,
    ) -> Arc<dyn Backend<Self::Element>>;
}

macro_rules! compile {
    ($($field:ty),*) => {$(
        impl Compiled for $field {
            #[inline(never)]
            fn backend(code: Code<Self>) -> Arc<dyn Backend<Self::Element>> {
                Arc::new(Tables::new(code))
            }

            #[inline(never)]
            fn rebuilt(
                self,
                [points, twists]: [&[Self::Element]; 2],
                k: usize,
                is_systematic: bool,
            ) -> Arc<dyn Backend<Self::Element>> {
                let code = Code::on_points(self, points, k).and_then(|code| code.with_twists(twists));
                let code = code.expect("a code stays one in another type of the same field");
                Self::backend(if is_systematic { code.with_systematic_messages() } else { code })
            }
        }
    )*};
}
compile!(Prime, Prime256, Prime576);

/// The backend for `code`. The conditions are constants, so only one branch is compiled for a field.
pub(super) fn backend<F: Field>(code: &Code<F>) -> Arc<dyn Backend<F::Element>> {
    if const { F::WORDS == 1 } {
        on(code, Prime::like)
    } else if const { F::WORDS == 4 } {
        on(code, Prime256::like)
    } else if const { F::WORDS == 9 } {
        on(code, Prime576::like)
    } else {
        Arc::new(Tables::new(code.clone()))
    }
}

/// The backend for `code` on the compiled field `G`. If `F` is another type, `twin` gives that field.
fn on<F: Field, G: Compiled>(code: &Code<F>, twin: fn(&F) -> G) -> Arc<dyn Backend<F::Element>> {
    if let Some(code) = (code as &dyn Any).downcast_ref::<Code<G>>() {
        let backend: &dyn Any = &G::backend(code.clone());
        return Arc::clone(backend.downcast_ref().expect("the two fields are one type"));
    }
    let (outer, inner) = (code.field().clone(), twin(code.field()));
    let [points, twists] =
        [code.points(), code.twists()].map(|all| convert_all(&outer, &inner, all));
    let backend = inner.clone().rebuilt([&points, &twists], code.dimension(), code.is_systematic());
    Arc::new(Converted { outer, inner, backend })
}

/// `element` in another type of the same field.
fn convert<A: Field, B: Field>(from: &A, to: &B, element: A::Element) -> B::Element {
    match A::WORDS {
        1 => to.element(from.to_u64(element).unwrap_or(0)),
        4 => to.element_words(from.to_words(element)),
        _ => to.element_big(&from.to_big(element)),
    }
}

fn convert_all<A: Field, B: Field>(from: &A, to: &B, elements: &[A::Element]) -> Vec<B::Element> {
    elements.iter().map(|&element| convert(from, to, element)).collect()
}

/// A backend over the field `G`, for a caller whose elements are those of `F`.
#[derive(Debug)]
struct Converted<F, G: Field> {
    outer: F,
    inner: G,
    backend: Arc<dyn Backend<G::Element>>,
}

impl<F: Field, G: Field> Backend<F::Element> for Converted<F, G> {
    fn shape(&self) -> &Shape {
        self.backend.shape()
    }

    fn check(&self, settings: &Settings) -> Result<(), Error> {
        self.backend.check(settings)
    }

    fn run(
        &self,
        call: Call,
        given: Given<F::Element>,
        task: Task,
    ) -> Result<Outcome<F::Element>, Error> {
        let inward = |symbol: F::Element| convert(&self.outer, &self.inner, symbol);
        let value = |value: &Received<F::Element>| match value.symbol() {
            Some(symbol) => Received::new(inward(symbol), value.offset()),
            None => Received::erased(),
        };
        let values = |word: &[Received<F::Element>]| Vec::from_iter(word.iter().map(value));
        let outcome = match given {
            Given::Word(word, target) => {
                self.backend.run(call, Given::Word(&values(word), target), task)
            }
            Given::Channels(word, channels) => {
                self.backend.run(call, Given::Channels(&values(word), channels), task)
            }
            Given::Rows(rows, soft) => {
                let row = |row: &Vec<_>| {
                    row.iter().map(|&(symbol, value)| (inward(symbol), value)).collect()
                };
                let rows: Vec<Vec<_>> = rows.iter().map(row).collect();
                self.backend.run(call, Given::Rows(&rows, soft), task)
            }
        };
        let outward = |symbols: &[G::Element]| convert_all(&self.inner, &self.outer, symbols);
        Ok(outcome?.map(|entry| entry.map(outward)))
    }
}
