//! The algorithms by name, and the cheapest of them for an extent. A new one is entered here.

use lpdec_field::Field;

use crate::algorithms::{
    Context, Exhaustive, GuruswamiSudan, Lattice, Method, Quote, RothSiegel, Syndrome,
};
use crate::{Algorithm, Error};

/// An algorithm, with its name.
pub(super) type Named<F> = (Algorithm, &'static dyn Method<F>);

/// The methods that `algorithm` may use, from the one that is quickest to quote.
pub(super) fn methods<F: Field>(algorithm: Algorithm) -> impl Iterator<Item = Named<F>> {
    let all: [Named<F>; 5] = [
        (Algorithm::Exhaustive, &Exhaustive),
        (Algorithm::Syndrome, &Syndrome),
        (Algorithm::RothSiegel, &RothSiegel),
        (Algorithm::Lattice, &Lattice),
        (Algorithm::GuruswamiSudan, &GuruswamiSudan),
    ];
    all.into_iter().filter(move |&(name, _)| algorithm == Algorithm::Auto || algorithm == name)
}

/// The cheapest way to cover `extent` with the methods of `algorithm` that have not been `tried`.
pub(super) fn cheapest<'a, F: Field>(
    context: &'a Context<F>,
    algorithm: Algorithm,
    extent: f64,
    tried: &[Algorithm],
) -> Result<Option<(Algorithm, Quote<'a, F>)>, Error> {
    let mut best: Option<(Algorithm, Quote<F>)> = None;
    for (name, method) in methods(algorithm).filter(|(name, _)| !tried.contains(name)) {
        let to_beat = best.as_ref().map_or(f64::INFINITY, |(_, quote)| quote.seconds);
        if let Some(quote) =
            method.quote(context, extent, to_beat)?.filter(|quote| quote.seconds < to_beat)
        {
            best = Some((name, quote));
        }
    }
    Ok(best)
}

/// The largest extent up to `ceiling` that a method of `algorithm` covers, with that method.
pub(super) fn farthest<F: Field>(
    context: &Context<F>,
    algorithm: Algorithm,
    ceiling: f64,
) -> Result<Option<(Named<F>, f64)>, Error> {
    let mut best: Option<(Named<F>, f64)> = None;
    // The lattice goes last: it has to reduce a basis to be sure, which is wasted if it cannot win.
    let (last, first): (Vec<_>, Vec<_>) =
        methods(algorithm).partition(|&(name, _)| name == Algorithm::Lattice);
    for (name, method) in first.into_iter().chain(last) {
        let to_beat = best.map(|(_, extent)| extent);
        let may_win =
            name != Algorithm::Lattice || Lattice::prospect(context, f64::INFINITY) > to_beat;
        if may_win
            && let Some(extent) =
                method.reach(context, ceiling)?.filter(|&extent| Some(extent) > to_beat)
        {
            best = Some(((name, method), extent));
        }
    }
    Ok(best)
}
