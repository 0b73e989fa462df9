//! The one list that all methods fill. It measures each codeword itself, whoever offers it.

use std::cmp::Ordering;

use lpdec_field::Field;

use super::Job;
use crate::certificate::{Rated, log2_chance};
use crate::{Advice, Algorithm, Entry, Error, Outcome};

/// Keys that differ by less than this share are equal but for the order of a sum.
const SAME_KEY: f64 = 1e-13;

/// The list for likelihoods has at most this many codewords that are not the best.
const RUNNERS_UP: usize = 15;

/// A codeword that is kept, with its polynomial if that is known.
struct Candidate<E> {
    rated: Rated<E>,
    polynomial: Option<Vec<E>>,
}

/// The codewords of one decode.
pub(super) struct Candidates<E> {
    kept: Vec<Candidate<E>>,
    /// The index of the best, and the algorithm that found it.
    best: Option<(usize, Algorithm)>,
    /// Whether codewords that are less likely than the best are kept too.
    keeps_all: bool,
    /// The least distance of a codeword that was offered and is not kept.
    unlisted: f64,
}

impl<E> Default for Candidates<E> {
    fn default() -> Self {
        Self { kept: Vec::new(), best: None, keeps_all: false, unlisted: f64::INFINITY }
    }
}

impl<E> Candidates<E> {
    /// The best codeword, and the algorithm that found it.
    pub(super) fn best(&self) -> Option<(&Rated<E>, Algorithm)> {
        self.best.map(|(index, finder)| (&self.kept[index].rated, finder))
    }
}

/// The indices of `places` in their order, cut into runs of equally good entries.
fn runs(places: &[(f64, f64)]) -> Vec<Vec<usize>> {
    let mut order = Vec::from_iter(0..places.len());
    sort_by(&mut order, &|a, b| {
        places[a].0.total_cmp(&places[b].0).then(places[a].1.total_cmp(&places[b].1))
    });
    let is_same = |&a: &usize, &b: &usize| {
        let (a, b) = (places[a], places[b]);
        (a.0 == b.0 || b.0 - a.0 <= SAME_KEY * a.0.abs()) && a.1 == b.1
    };
    order.chunk_by(is_same).map(<[usize]>::to_vec).collect()
}

#[inline(never)]
fn sort_by(indices: &mut [usize], order: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_unstable_by(|&a, &b| order(a, b));
}

impl<F: Field> Job<'_, F> {
    /// The largest key that is still of use.
    pub(super) fn limit(&self) -> f64 {
        let question = &self.context.question;
        match (question.extent, self.context.best.get()) {
            (Some(extent), _) => question.limit(extent),
            (None, Some(best)) if !self.candidates.borrow().keeps_all => question.tie_limit(best),
            _ => f64::INFINITY,
        }
    }

    /// From now on every possible codeword is kept, if they go by their likelihood.
    pub(super) fn keep_all_likely(&self) {
        let question = &self.context.question;
        self.candidates.borrow_mut().keeps_all = question.extent.is_none()
            && !question.is_counting()
            && question.word().is_none_or(|word| word.channel.is_some());
    }

    pub(super) fn contains(&self, codeword: &[F::Element]) -> bool {
        self.candidates.borrow().kept.iter().any(|kept| kept.rated.codeword == codeword)
    }

    /// Keeps `codeword`, which `algorithm` found, if it fits well enough.
    pub(super) fn offer(
        &self,
        algorithm: Algorithm,
        codeword: &[F::Element],
        polynomial: Option<&[F::Element]>,
    ) -> Result<(), Error> {
        let (context, question, limit) = (self.context, &self.context.question, self.limit());
        let ((fit, key), list) =
            (self.symbols.fit(question, codeword), &mut *self.candidates.borrow_mut());
        // Soft input gives a codeword that it rules out an infinite key.
        if key > limit || key == f64::INFINITY && question.word().is_none() {
            list.unlisted = list.unlisted.min(fit.distance.unwrap_or(f64::INFINITY));
            return Ok(());
        }
        let rated = Rated { codeword: codeword.to_vec(), fit, key };
        let standing = list.best().map_or(Ordering::Less, |(best, _)| self.compare(&rated, best));
        let is_new_best = standing.then(key.total_cmp(&context.best.get().unwrap_or(key))).is_lt();
        if question.extent.is_none() && !list.keeps_all {
            if standing.is_gt() {
                list.unlisted = list.unlisted.min(fit.distance.unwrap_or(f64::INFINITY));
                return Ok(());
            } else if is_new_best {
                let beaten = |kept: &mut Candidate<_>| self.compare(&kept.rated, &rated).is_gt();
                let distances =
                    list.kept.extract_if(.., beaten).filter_map(|kept| kept.rated.fit.distance);
                list.unlisted = distances.fold(list.unlisted, f64::min);
            }
        }
        // The cost of an interpolation covers its list. No other algorithm's can.
        if algorithm != Algorithm::GuruswamiSudan {
            let entries = (list.kept.len() as u64 + 1) * context.shape.entry_bytes;
            let subject = "the list, unless the radius is lowered,";
            context.check_memory(context.shape.base_bytes() + entries, subject)?;
        }
        if is_new_best {
            list.best = Some((list.kept.len(), algorithm));
            context.best.set(Some(key));
        }
        list.kept.push(Candidate { rated, polynomial: polynomial.map(<[_]>::to_vec) });
        Ok(())
    }

    /// Whether `other` is better than `best`, ties with it, or is worse.
    fn compare(&self, other: &Rated<F::Element>, best: &Rated<F::Element>) -> Ordering {
        let question = &self.context.question;
        if other.key > question.tie_limit(best.key) {
            Ordering::Greater
        } else if best.key > question.tie_limit(other.key) {
            Ordering::Less
        } else {
            let excess = self.symbols.excess(question, other, best);
            excess.map_or(Ordering::Equal, |excess| excess.total_cmp(&0.0))
        }
    }

    /// Where `other` goes in the list: by its key, or among far ties of `best` by its excess over that.
    fn place(&self, other: &Rated<F::Element>, best: &Rated<F::Element>) -> (f64, f64) {
        let question = &self.context.question;
        let is_tie = other.key <= question.tie_limit(best.key);
        let excess = is_tie.then(|| self.symbols.excess(question, other, best)).flatten();
        excess.map_or((other.key, 0.0), |excess| (best.key, excess))
    }

    /// The entries, best first and each once, and how many of them tie with the first.
    fn sorted(&self, candidates: Candidates<F::Element>) -> (Vec<Entry<F::Element>>, usize) {
        let (code, question) = (&self.tables.code, &self.context.question);
        let entry = |Candidate { rated, polynomial }: Candidate<F::Element>| {
            let message = polynomial.filter(|_| !code.is_systematic());
            let message = message.unwrap_or_else(|| code.message_unchecked(&rated.codeword));
            Entry { message, codeword: rated.codeword, fit: rated.fit }
        };
        let Some((best, _)) = candidates.best().filter(|_| candidates.kept.len() > 1) else {
            let count = candidates.kept.len();
            return (candidates.kept.into_iter().map(entry).collect(), count);
        };
        let places =
            Vec::from_iter(candidates.kept.iter().map(|kept| self.place(&kept.rated, best)));
        let tie_limit = question.tie_limit(best.key);
        let mut entries = Vec::from_iter(candidates.kept.into_iter().map(|kept| Some(entry(kept))));
        let (mut list, mut ties) = (Vec::<Entry<_>>::with_capacity(entries.len()), 0);
        for mut run in runs(&places) {
            let message = |index: usize| entries[index].iter().flat_map(|entry| &entry.message);
            sort_by(&mut run, &|a, b| {
                let mut orders =
                    message(a).zip(message(b)).map(|(&a, &b)| code.field().compare(a, b));
                orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
            });
            for index in run {
                let is_new = |entry: &Entry<_>| {
                    list.last().is_none_or(|last| last.codeword != entry.codeword)
                };
                if let Some(entry) = entries[index].take().filter(is_new) {
                    let (key, excess) = places[index];
                    ties += usize::from(ties == list.len() && key <= tie_limit && excess <= 0.0);
                    list.push(entry);
                }
            }
        }
        (list, ties)
    }

    /// The sorted list, with its claims.
    pub(crate) fn finish(&self, advice: Option<Advice>) -> Outcome<F::Element> {
        let (context, question) = (self.context, &self.context.question);
        let (candidates, ledger, best) =
            (self.candidates.take(), context.ledger.get(), context.best.get());
        let claims = ledger.claims(question, best, candidates.unlisted);
        let algorithm = match context.settings.algorithm() {
            Algorithm::Auto if ledger.is_complete() => ledger.prover,
            Algorithm::Auto => candidates.best.map(|(_, finder)| finder).or(ledger.prover),
            named => Some(named),
        };
        let (mut list, ties) = self.sorted(candidates);
        if question.extent.is_none() && question.word().is_none() {
            list.truncate(ties + RUNNERS_UP);
        }
        Outcome {
            list,
            ties,
            claims,
            cost: context.cost.get(),
            algorithm: algorithm.unwrap_or(Algorithm::GuruswamiSudan),
            redundancy: question.redundancy(),
            log2_chance: best.map(|key| log2_chance(question, key)),
            advice,
        }
    }
}
