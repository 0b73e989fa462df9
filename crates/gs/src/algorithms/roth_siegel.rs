//! Roth and Siegel's decoder: a proof on integer words in the Lee metric, and a guess on any other.

use lpdec_field::Field;
use lpdec_weights::Metric;

use super::{Candidates, Context, Method, Quote, Setup};
use crate::certificate::{Evidence, whole_radius};
use crate::settings::roth_siegel;
use crate::{Algorithm, Cost, Error};

/// Its time beside that of the syndrome decoder.
const SYNDROME_DECODES: f64 = 3.0;

pub(crate) struct RothSiegel;

/// Its radius n − k − 1, if distances are those that it counts.
fn radius<F: Field>(context: &Context<F>) -> Option<usize> {
    let (code, word) = (&context.setup.code, context.question.word()?);
    let is_plain = word.metric == Metric::LEE && word.is_integer && word.good == code.length();
    is_plain.then(|| (code.length() - code.dimension()).saturating_sub(1))
}

impl RothSiegel {
    /// Decodes the cheapest symbols, if the code and the word allow it.
    pub(crate) fn guess<F: Field>(
        context: &Context<F>,
        candidates: &mut Candidates<F>,
    ) -> Result<(), Error> {
        let question = &context.question;
        let Some(decoder) =
            question.erasures.is_empty().then(|| context.setup.roth_siegel().ok()).flatten()
        else {
            return Ok(());
        };
        drop(context.begin(Algorithm::RothSiegel, Cost::default(), context.setup.base_bytes())?);
        let found = decoder.codeword(&question.hard)?;
        if let Some(codeword) = &found {
            candidates.offer(Algorithm::RothSiegel, &codeword[..], None)?;
        }
        candidates.record(Algorithm::RothSiegel, Evidence::Steps(decoder.radius()));
        // On its own it keeps to its radius, with best effort as without.
        if let Some(codeword) =
            found.filter(|_| context.setup.settings.algorithm() != Algorithm::RothSiegel)
        {
            candidates.record(Algorithm::RothSiegel, Evidence::Neighbours(&codeword));
        }
        Ok(())
    }

    /// Whether `extent` is within its radius, if only the code had its twists.
    pub(crate) fn would_reach<F: Field>(context: &Context<F>, extent: f64) -> bool {
        radius(context).is_some_and(|radius| whole_radius(extent) <= radius)
    }
}

impl<F: Field> Method<F> for RothSiegel {
    fn check(&self, setup: &Setup<F>) -> Result<(), Error> {
        setup.roth_siegel().map(drop).map_err(|error| error.clone().into())
    }

    fn check_question(&self, context: &Context<F>) -> Result<(), Error> {
        match context.question.word() {
            None => Err(roth_siegel("it takes no weights or multiplicities")),
            Some(_) if !context.question.erasures.is_empty() => {
                Err(roth_siegel("it takes no erasures"))
            }
            Some(_) => Ok(()),
        }
    }

    fn quote<'a>(
        &self,
        context: &'a Context<F>,
        extent: f64,
        _: f64,
    ) -> Result<Option<Quote<'a, F>>, Error> {
        let applies = Self::would_reach(context, extent) && context.setup.roth_siegel().is_ok();
        let seconds = || SYNDROME_DECODES * context.setup.tables.syndrome.seconds(0);
        Ok(applies
            .then(|| Quote::new(seconds(), move |candidates| Self::guess(context, candidates))))
    }

    fn reach(&self, context: &Context<F>, ceiling: f64) -> Result<Option<f64>, Error> {
        let radius = radius(context).filter(|_| context.setup.roth_siegel().is_ok());
        Ok(radius.map(|radius| ceiling.min(radius as f64)))
    }

    fn seek(&self, context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error> {
        Self::guess(context, candidates)
    }

    fn excuse(&self, _: &Context<F>, _: f64) -> Result<String, Error> {
        Ok("the Roth–Siegel decoder stops at n − k − 1".into())
    }
}
