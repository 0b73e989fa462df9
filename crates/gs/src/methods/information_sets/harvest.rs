//! The part of information sets that knows the field: it gathers the codewords that the threads come
//! across, and offers those that are wanted. What is offered does not depend on their order.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use lpdec_field::Field;
use lpdec_grs::information_sets::{Candidates, Ending, Items};

use super::OWN;
use crate::Error;
use crate::certificate::Extent;
use crate::methods::Job;

/// Gives the key of the best codeword so far.
pub(super) type Best<'a> = &'a dyn Fn() -> Option<f64>;

/// A [`Job`] over any field.
pub(super) trait Harvest {
    /// The bytes of one codeword, here and in the list.
    fn entry_bytes(&self) -> u64;

    /// Runs `search`, and if it is complete offers those of its codewords that lie within `extent`.
    /// It is refused if they are more than there is `room` for.
    fn list(
        &self,
        extent: Extent,
        room: usize,
        search: &mut dyn FnMut(&dyn Items) -> Ending,
    ) -> Result<Ending, Error>;

    /// Runs `search`, and offers its best codeword if that is new and `search` returns `true`.
    fn find(&self, search: &mut dyn FnMut(&dyn Items, Best) -> bool) -> Result<(), Error>;
}

/// The codewords so far. Without an extent, they are only the best and its ties.
struct Gathered<E> {
    codewords: BTreeSet<Vec<E>>,
    best: f64,
    is_overfull: bool,
}

impl<F: Field> Job<'_, F> {
    fn with_items<T>(
        &self,
        visit: &(dyn Fn(Vec<F::Element>) -> bool + Sync),
        task: impl FnOnce(&dyn Items) -> T,
    ) -> T {
        let symbols = &self.symbols;
        let symbol =
            &|index, rank| symbols.ranked(index, rank).expect("only named symbols are items");
        task(&Candidates { code: &self.tables.code, symbol, visit })
    }
}

impl<F: Field> Harvest for Job<'_, F> {
    fn entry_bytes(&self) -> u64 {
        let shape = self.context.shape;
        shape.entry_bytes + (shape.n * shape.element_bytes) as u64 + 64
    }

    fn list(
        &self,
        extent: Extent,
        room: usize,
        search: &mut dyn FnMut(&dyn Items) -> Ending,
    ) -> Result<Ending, Error> {
        let (question, symbols) = (&self.context.question, &self.symbols);
        // Under a channel the list has to know of every less likely codeword within the radius.
        let has_channel = question.word().is_some_and(|word| word.channel.is_some());
        let keeps_best = question.extent.is_none() && !has_channel;
        let inside =
            question.limit(extent).min(if has_channel { f64::INFINITY } else { self.limit() });
        let gathered = Mutex::new(Gathered {
            codewords: BTreeSet::new(),
            best: f64::INFINITY,
            is_overfull: false,
        });
        let visit = |codeword: Vec<F::Element>| {
            let (fit, key) = symbols.fit(question, &codeword);
            if fit.distance.unwrap_or(key) > inside {
                return true;
            }
            let own = &mut *gathered.lock().unwrap_or_else(PoisonError::into_inner);
            if keeps_best && question.tie_limit(key) < own.best {
                (own.codewords, own.is_overfull) = (BTreeSet::new(), false);
            }
            own.best = own.best.min(key);
            if !own.is_overfull && (!keeps_best || key <= question.tie_limit(own.best)) {
                own.codewords.insert(codeword);
                own.is_overfull = own.codewords.len() > room;
            }
            // A better codeword may yet end the ties that fill the memory.
            keeps_best || !own.is_overfull
        };
        let ending = self.with_items(&visit, search);
        let Gathered { codewords, is_overfull, .. } =
            gathered.into_inner().unwrap_or_else(PoisonError::into_inner);
        match ending {
            Ending::Complete | Ending::Overran if is_overfull => Ok(Ending::Refused),
            Ending::Complete => codewords
                .iter()
                .try_for_each(|codeword| self.offer(OWN, codeword, None))
                .map(|()| ending),
            _ => Ok(ending),
        }
    }

    fn find(&self, search: &mut dyn FnMut(&dyn Items, Best) -> bool) -> Result<(), Error> {
        let (question, symbols) = (&self.context.question, &self.symbols);
        let best = Mutex::new((f64::INFINITY, Vec::new()));
        let locked = || best.lock().unwrap_or_else(PoisonError::into_inner);
        let visit = |codeword: Vec<F::Element>| {
            let (found, mut best) = ((symbols.fit(question, &codeword).1, codeword), locked());
            if found < *best {
                *best = found;
            }
            true
        };
        let is_wanted = self.with_items(&visit, |items| {
            search(items, &|| Some(locked().0).filter(|key| key.is_finite()))
        });
        let codeword = std::mem::take(&mut locked().1);
        if is_wanted && !codeword.is_empty() && !self.contains(&codeword) {
            self.offer(OWN, &codeword, None)?;
            self.isolate(OWN, &codeword);
        }
        Ok(())
    }
}
