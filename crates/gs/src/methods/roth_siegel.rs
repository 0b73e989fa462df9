//! Roth and Siegel's decoder. It proves its answer on integer words in the Lee metric, and is a good
//! guess on any other word with small errors.

use lpdec_field::Field;
use lpdec_weights::Metric;

use super::Job;
use crate::certificate::{Evidence, Extent, whole_radius};
use crate::schedule::{Context, Method, Quote};
use crate::settings::roth_siegel;
use crate::{Algorithm, Error};

/// Its time is that of this many decodes from syndromes, and these seconds more.
const SYNDROME_DECODES: f64 = 3.0;
const START_SECONDS: f64 = 4e-6;

pub(super) struct RothSiegel<'a, F: Field>(pub(super) &'a Job<'a, F>);

/// Its radius n − k − 1, if distances are those that it counts.
fn radius(context: &Context) -> Option<usize> {
    let (question, word) = (&context.question, context.question.lp()?);
    let is_plain = word.metric == Metric::LEE && word.is_integer() && word.good == question.n;
    is_plain.then(|| (question.n - question.k).saturating_sub(1))
}

/// Whether `extent` is within its radius, if only the code had its twists.
fn would_reach(context: &Context, extent: Extent) -> bool {
    radius(context).zip(extent.radius()).is_some_and(|(own, asked)| whole_radius(asked) <= own)
}

impl<F: Field> RothSiegel<'_, F> {
    fn takes_code(&self) -> bool {
        self.0.tables.roth_siegel().is_ok()
    }

    /// Decodes the cheapest symbols.
    fn decode(&self) -> Result<(), Error> {
        let (job, context) = (self.0, self.0.context);
        let Ok(decoder) = job.tables.roth_siegel() else { return Ok(()) };
        drop(context.begin_light(Algorithm::RothSiegel)?);
        let found = decoder.codeword(&job.symbols.cheapest)?;
        if let Some(codeword) = &found {
            job.offer(Algorithm::RothSiegel, codeword, None)?;
        }
        context.record(Algorithm::RothSiegel, Evidence::Steps(decoder.radius()));
        // On its own it keeps to its radius, with best effort as without.
        if let Some(codeword) =
            found.filter(|_| context.settings.algorithm() != Algorithm::RothSiegel)
        {
            job.isolate(Algorithm::RothSiegel, &codeword);
        }
        Ok(())
    }
}

impl<F: Field> Method for RothSiegel<'_, F> {
    fn check(&self) -> Result<(), Error> {
        let question = &self.0.context.question;
        match question.word() {
            None => Err(roth_siegel("it takes no weights or multiplicities")),
            Some(_) if !question.erasures.is_empty() => Err(roth_siegel("it takes no erasures")),
            Some(_) => Ok(()),
        }
    }

    fn guess(&self) -> Result<(), Error> {
        let context = self.0.context;
        let applies = context.question.lp().is_some() && context.question.erasures.is_empty();
        if applies && context.is_worth_guessing() { self.decode() } else { Ok(()) }
    }

    fn quote(&self, extent: Extent, _: f64) -> Result<Option<Quote<'_>>, Error> {
        let seconds = || START_SECONDS + SYNDROME_DECODES * self.0.tables.syndrome.seconds(0);
        let applies = would_reach(self.0.context, extent) && self.takes_code();
        Ok(applies.then(|| Quote::fixed(seconds(), || self.decode())))
    }

    fn reach(&self, ceiling: Extent, _: Option<Extent>) -> Result<Option<Extent>, Error> {
        let own = radius(self.0.context).filter(|_| self.takes_code());
        Ok(own.zip(ceiling.radius()).map(|(own, ceiling)| Extent::Radius(ceiling.min(own as f64))))
    }

    fn shortfall(&self, _: Extent, is_blamed: bool) -> Result<Option<String>, Error> {
        Ok(is_blamed.then(|| "the Roth–Siegel decoder stops at n − k − 1".into()))
    }

    fn suggestion(&self, extent: Extent, _: bool) -> Result<Option<&str>, Error> {
        Ok(would_reach(self.0.context, extent).then(|| match self.takes_code() {
            true => "the roth-siegel algorithm would reach it",
            false => "a code with nonzero points and Roth and Siegel's twists would reach it",
        }))
    }
}
