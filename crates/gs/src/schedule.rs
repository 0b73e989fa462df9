//! The scheduler: it decides which method works next. It names no method and knows no field.
//!
//! | File | Job |
//! | --- | --- |
//! | `method.rs` | The interface of every method |
//! | `context.rs` | The state of one decode |
//! | `proof.rs` | Covers an extent in the cheapest way |
//! | `best.rs` | Looks for the best codeword, when no extent is given |
//! | `refusal.rs` | Says why the limits were not enough, and what would be |

mod best;
mod context;
mod method;
mod proof;
mod refusal;

pub(crate) use context::{Call, Context};
pub(crate) use method::{Method, Quote, Run, Search};

use self::proof::Proof;
use crate::certificate::Extent;
use crate::{Advice, Algorithm, Error};

/// A method, as the scheduler sees it.
#[derive(Clone, Copy)]
pub(crate) struct Listing<'a> {
    pub(crate) method: &'a dyn Method,
    /// The algorithms that use it, besides `auto`. Outcomes and plans name it by the first.
    pub(crate) algorithms: &'static [Algorithm],
}

/// What the scheduler does with the codewords that were found.
pub(crate) trait List {
    /// Covers as much as the code's minimum distance shows around the best codeword.
    fn cover_surroundings(&self);

    /// Forgets every codeword and all evidence.
    fn clear(&self);
}

/// The methods, at work on one question.
pub(crate) struct Scheduler<'a> {
    pub(crate) context: &'a Context<'a>,
    /// From the one that is quickest to quote.
    pub(crate) methods: &'a [Listing<'a>],
    pub(crate) list: &'a dyn List,
    /// The algorithm that chooses among them.
    pub(crate) algorithm: Algorithm,
}

impl<'a> Scheduler<'a> {
    fn allows(&self, listing: &Listing) -> bool {
        self.algorithm == Algorithm::Auto || listing.algorithms.contains(&self.algorithm)
    }

    /// The methods that the algorithm may use, each with its index.
    fn allowed(&self) -> impl DoubleEndedIterator<Item = (usize, &'a dyn Method)> {
        let allowed = self.methods.iter().enumerate().filter(|(_, listing)| self.allows(listing));
        allowed.map(|(index, listing)| (index, listing.method))
    }

    /// Answers the question as far as the limits allow. If that is not in full, and the caller wants
    /// advice, it returns which effort would do more.
    pub(crate) fn answer(&self) -> Result<Option<Advice>, Error> {
        let mut named =
            self.methods.iter().filter(|listing| listing.algorithms[0] == self.algorithm);
        named.try_for_each(|listing| listing.method.check())?;
        for (_, method) in self.allowed() {
            method.guess()?;
            if self.context.is_complete() {
                return Ok(None);
            }
        }
        match self.context.question.extent {
            Some(extent) => self.list(extent)?,
            None => self.search()?,
        }
        if self.context.settings.advises && !self.context.is_complete() {
            self.advice()
        } else {
            Ok(None)
        }
    }

    /// Covers `extent` in the cheapest way that works, or else as much of it as best effort can.
    fn list(&self, extent: Extent) -> Result<(), Error> {
        let context = self.context;
        Proof::new(self, extent, f64::INFINITY)?.attempt(f64::INFINITY)?;
        if context.is_complete() {
            return Ok(());
        }
        let reach = self.farthest(extent, None, &|_| true)?;
        if !context.settings.best_effort || reach.is_none() && extent.size().is_none() {
            return Err(self.refusal(extent, reach)?);
        }
        if let Some((index, extent)) = reach
            && let Some(quote) = self.methods[index].method.quote(extent, f64::INFINITY)?
        {
            (quote.run)(f64::INFINITY)?;
        }
        Ok(())
    }

    /// The algorithm with the cheapest quote for `extent`, and its seconds.
    pub(crate) fn cheapest(&self, extent: Extent) -> Result<Option<(Algorithm, f64)>, Error> {
        let cheapest = Proof::new(self, extent, f64::INFINITY)?.cheapest();
        Ok(cheapest.map(|(index, seconds)| (self.methods[index].algorithms[0], seconds)))
    }

    /// The largest extent up to `ceiling` that a method covers, with the index of that method, unless
    /// it is below `least`. Only the algorithms that pass `counts` are asked.
    pub(crate) fn farthest(
        &self,
        ceiling: Extent,
        least: Option<Extent>,
        counts: &dyn Fn(Algorithm) -> bool,
    ) -> Result<Option<(usize, Extent)>, Error> {
        let mut best: Option<(usize, Extent)> = None;
        for (index, method) in self.allowed().rev() {
            let to_beat = best.map(|(_, extent)| extent).or(least);
            if counts(self.methods[index].algorithms[0])
                && let Some(extent) = method.reach(ceiling, to_beat)?
                && Some(extent) >= to_beat
            {
                best = Some((index, extent));
            }
        }
        Ok(best)
    }
}
