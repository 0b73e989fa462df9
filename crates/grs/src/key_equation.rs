//! Encoding, and decoding from syndromes by the *key equation*, which relates them to the polynomial
//! whose roots locate the errors.
//!
//! [`Codec`] turns elements into the lanes of the field's kernel and back. The files below know no
//! field: [`maps`] encodes and takes syndromes, with [`dense`] for short codes; [`approximant`]
//! solves key equations, with [`matrix`] for long ones; [`hamming`], [`list`] and [`lee`] find
//! errors; and [`effort`] says how long that takes.

mod approximant;
mod dense;
mod effort;
mod hamming;
mod lee;
mod list;
mod maps;
mod matrix;
mod votes;

use std::fmt::Debug;

pub(crate) use effort::Effort;
use lpdec_field::kernel::KernelOf;
use lpdec_field::{Field, PointSet, with_kernel};
use maps::{Errors, LinearMaps};

/// A codeword near a word.
pub(crate) struct Found<E> {
    pub(crate) codeword: Vec<E>,
    /// The coordinates in which the two differ.
    pub(crate) positions: Vec<usize>,
    /// Its polynomial, if that was asked for.
    pub(crate) polynomial: Option<Vec<E>>,
}

/// What a code does, on whichever kernel its field has. Words have n symbols, and erasures are increasing indices.
pub(crate) trait Codec<F: Field>: Debug + Send + Sync {
    /// The codeword of a polynomial.
    fn evaluate(&self, field: &F, polynomial: &[F::Element]) -> Vec<F::Element>;

    /// The codeword that starts with these k symbols.
    fn complete(&self, field: &F, symbols: &[F::Element]) -> Vec<F::Element>;

    /// The polynomial of a codeword.
    fn polynomial(&self, field: &F, codeword: &[F::Element]) -> Vec<F::Element>;

    /// Whether `word` is in the code.
    fn contains(&self, field: &F, word: &[F::Element]) -> bool;

    /// The codeword within half the Hamming distance, for at most n − k erasures.
    fn hamming(
        &self,
        field: &F,
        word: &[F::Element],
        erasures: &[usize],
        with_polynomial: bool,
    ) -> Option<Found<F::Element>>;

    /// Visits the codewords within a Hamming radius of at most n − k less the erasures. Returns
    /// whether no callback stopped it.
    fn list(
        &self,
        field: &F,
        word: &[F::Element],
        erasures: &[usize],
        radius: usize,
        visit: &mut dyn FnMut(Vec<F::Element>) -> bool,
        progress: &dyn Fn(f64) -> bool,
    ) -> bool;

    /// A codeword, which is the nearest if the error has Lee weight below n − k and adds up to
    /// `excess`. The code has Roth and Siegel's twists.
    fn lee(&self, field: &F, word: &[F::Element], excess: isize) -> Option<Found<F::Element>>;
}

/// The code with these parameters, on the kernel of `field`.
pub(crate) fn codec<F: Field>(
    field: &F,
    points: &PointSet<F>,
    dimension: usize,
    twists: [&[F::Element]; 2],
) -> Box<dyn Codec<F>> {
    with_kernel!(F, field, |kernel| boxed(&kernel, field, points, dimension, twists))
}

fn boxed<F: Field, K: KernelOf<F>>(
    kernel: &K,
    field: &F,
    points: &PointSet<F>,
    dimension: usize,
    twists: [&[F::Element]; 2],
) -> Box<dyn Codec<F>> {
    let points = points.on_lanes::<K>().expect("a field has one kernel");
    Box::new(LinearMaps::new(
        points,
        dimension,
        twists.map(|twists| kernel.import_all(field, twists)),
    ))
}

/// `word` less `errors`.
fn corrected<F: Field, K: KernelOf<F>>(
    kernel: &K,
    field: &F,
    word: &[F::Element],
    errors: Errors<K::Lane>,
) -> Found<F::Element> {
    let mut codeword: Vec<_> = word.iter().map(|&y| field.reduce(y)).collect();
    for (&at, error) in errors.positions.iter().zip(kernel.export_all(field, &errors.values)) {
        codeword[at] = field.sub(codeword[at], error);
    }
    Found { codeword, positions: errors.positions, polynomial: None }
}

impl<F: Field, K: KernelOf<F>> Codec<F> for LinearMaps<K> {
    fn evaluate(&self, field: &F, polynomial: &[F::Element]) -> Vec<F::Element> {
        let kernel = self.kernel();
        kernel.export_all(field, &self.encode(&kernel.import_all(field, polynomial)))
    }

    fn complete(&self, field: &F, symbols: &[F::Element]) -> Vec<F::Element> {
        let kernel = self.kernel();
        kernel.export_all(field, &self.encode(&self.through(kernel.import_all(field, symbols))))
    }

    fn polynomial(&self, field: &F, codeword: &[F::Element]) -> Vec<F::Element> {
        let kernel = self.kernel();
        kernel.export_all(field, &self.message(kernel.import_all(field, codeword)))
    }

    fn contains(&self, field: &F, word: &[F::Element]) -> bool {
        self.ring().trimmed(&self.syndromes(self.kernel().import_all(field, word))).is_empty()
    }

    fn hamming(
        &self,
        field: &F,
        word: &[F::Element],
        erasures: &[usize],
        with_polynomial: bool,
    ) -> Option<Found<F::Element>> {
        let kernel = self.kernel();
        let lanes = kernel.import_all(field, word);
        if !with_polynomial {
            let errors = hamming::errors(self, &self.syndromes(lanes), erasures)?;
            return Some(corrected(kernel, field, word, errors));
        }
        let (errors, message) = hamming::errors_and_message(self, lanes, erasures)?;
        let polynomial = Some(kernel.export_all(field, &message));
        Some(Found { polynomial, ..corrected(kernel, field, word, errors) })
    }

    fn list(
        &self,
        field: &F,
        word: &[F::Element],
        erasures: &[usize],
        radius: usize,
        visit: &mut dyn FnMut(Vec<F::Element>) -> bool,
        progress: &dyn Fn(f64) -> bool,
    ) -> bool {
        let kernel = self.kernel();
        let syndromes = self.syndromes(kernel.import_all(field, word));
        let visit = &mut |errors| visit(corrected(kernel, field, word, errors).codeword);
        list::visit_errors(self, &syndromes, erasures, radius, visit, progress)
    }

    fn lee(&self, field: &F, word: &[F::Element], excess: isize) -> Option<Found<F::Element>> {
        let kernel = self.kernel();
        let errors = lee::errors(self, &self.syndromes(kernel.import_all(field, word)), excess)?;
        Some(corrected(kernel, field, word, errors))
    }
}

/// Compiles the algorithms here for the kernels of the run-time fields. Later crates link to these
/// instances, because the functions are `#[inline(never)]`.
#[cfg(not(test))]
#[expect(dead_code, reason = "naming the functions is what compiles them")]
static PREBUILT: [fn() -> [*const (); 9]; 5] = {
    use lpdec_field::kernel::{Kernel, Lane16, Lane32, Lane64, Lane256, Wide};
    fn entry_points<K: Kernel>() -> [*const (); 9] {
        [
            LinearMaps::<K>::new as _,
            LinearMaps::<K>::encode as _,
            LinearMaps::<K>::through as _,
            LinearMaps::<K>::message as _,
            LinearMaps::<K>::syndromes as _,
            hamming::errors::<K> as _,
            hamming::errors_and_message::<K::Lane, K> as _,
            list::visit_errors::<K> as _,
            lee::errors::<K> as _,
        ]
    }
    [
        entry_points::<Lane16>,
        entry_points::<Lane32>,
        entry_points::<Lane64>,
        entry_points::<Lane256>,
        entry_points::<Wide<lpdec_field::Prime576>>,
    ]
};
