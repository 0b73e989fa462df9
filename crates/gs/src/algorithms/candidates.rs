//! The list that all algorithms fill, with the ledger of what they have proven.

use std::cmp::Ordering;

use lpdec_field::Field;

use super::Context;
use crate::certificate::{Evidence, Ledger, Question, Rated, excess};
use crate::{Algorithm, Cost, Entry, Error, Outcome};

/// Keys that differ by less than this share are equal but for the order of a sum.
const SAME_KEY: f64 = 1e-13;

/// A codeword that is kept, with its polynomial if that is known.
struct Candidate<E> {
    rated: Rated<E>,
    polynomial: Option<Vec<E>>,
}

/// The codewords of one decode.
pub(crate) struct Candidates<'a, F: Field> {
    context: &'a Context<'a, F>,
    kept: Vec<Candidate<F::Element>>,
    /// The index of the best, and the algorithm that found it.
    best: Option<(usize, Algorithm)>,
    /// Whether codewords that are less likely than the best are kept too.
    keeps_all: bool,
    /// The least distance of a codeword that was offered and is not kept.
    unlisted: f64,
    ledger: Ledger,
    cost: Cost,
}

impl<'a, F: Field> Candidates<'a, F> {
    pub(crate) fn new(context: &'a Context<'a, F>) -> Self {
        let (kept, ledger, cost) = Default::default();
        Self { context, kept, best: None, keeps_all: false, unlisted: f64::INFINITY, ledger, cost }
    }

    pub(crate) fn best(&self) -> Option<&Rated<F::Element>> {
        self.best.map(|(index, _)| &self.kept[index].rated)
    }

    pub(crate) fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.ledger.is_complete()
    }

    /// An extent that holds every codeword that is as good as the best.
    pub(crate) fn rivals(&self) -> Option<f64> {
        self.context.question.rivals(self.best()?.key)
    }

    /// The largest key that is still of use.
    pub(super) fn limit(&self) -> f64 {
        let question = &self.context.question;
        match (question.extent, self.best()) {
            (Some(extent), _) => question.limit(extent),
            (None, Some(best)) if !self.keeps_all => question.tie_limit(best.key),
            _ => f64::INFINITY,
        }
    }

    /// From now on every possible codeword is kept, if they go by their likelihood.
    pub(super) fn keep_all_likely(&mut self) {
        let question = &self.context.question;
        self.keeps_all =
            question.extent.is_none() && question.word().is_none_or(|word| word.channel.is_some());
    }

    /// Counts a step of this `cost`.
    pub(super) fn spend(&mut self, cost: Cost) {
        if cost.work >= self.cost.work {
            self.cost = cost;
        }
    }

    pub(super) fn contains(&self, codeword: &[F::Element]) -> bool {
        self.kept.iter().any(|kept| kept.rated.codeword == codeword)
    }

    /// Keeps `codeword`, which `algorithm` found, if it fits well enough.
    pub(super) fn offer(
        &mut self,
        algorithm: Algorithm,
        codeword: impl AsRef<[F::Element]> + Into<Vec<F::Element>>,
        polynomial: Option<&[F::Element]>,
    ) -> Result<(), Error> {
        let question = &self.context.question;
        let (fit, key) = question.fit(codeword.as_ref());
        // Soft input gives a codeword that it rules out an infinite key.
        if key > self.limit() || key == f64::INFINITY && question.word().is_none() {
            self.unlisted = self.unlisted.min(fit.distance.unwrap_or(f64::INFINITY));
            return Ok(());
        }
        let rated = Rated { codeword: codeword.into(), fit, key };
        let standing = self.best().map_or(Ordering::Less, |best| compare(question, &rated, best));
        let is_new_best =
            standing.then(key.total_cmp(&self.best().map_or(key, |best| best.key))).is_lt();
        if question.extent.is_none() && !self.keeps_all {
            if standing.is_gt() {
                self.unlisted = self.unlisted.min(fit.distance.unwrap_or(f64::INFINITY));
                return Ok(());
            } else if is_new_best {
                let beaten =
                    |kept: &mut Candidate<_>| compare(question, &kept.rated, &rated).is_gt();
                let distances =
                    self.kept.extract_if(.., beaten).filter_map(|kept| kept.rated.fit.distance);
                self.unlisted = distances.fold(self.unlisted, f64::min);
            }
        }
        // The cost of an interpolation covers its list. No other algorithm's can.
        if algorithm != Algorithm::GuruswamiSudan {
            let setup = self.context.setup;
            let list = (self.kept.len() as u64 + 1) * setup.entry_bytes();
            self.context.check_memory(
                setup.base_bytes() + list,
                "the list, unless the radius is lowered,",
            )?;
        }
        if is_new_best {
            self.best = Some((self.kept.len(), algorithm));
        }
        self.kept.push(Candidate { rated, polynomial: polynomial.map(<[_]>::to_vec) });
        Ok(())
    }

    /// Hands in what `algorithm` is sure to have offered.
    pub(super) fn record(&mut self, algorithm: Algorithm, evidence: Evidence<F::Element>) {
        let best = self.best.map(|(index, _)| &self.kept[index].rated);
        self.ledger.record(&self.context.question, best, algorithm, evidence);
    }

    /// The sorted list, with its claims.
    pub(crate) fn finish(self) -> Outcome<F::Element> {
        let (question, named) = (&self.context.question, self.context.setup.settings.algorithm());
        let (code, best) = (question.code, self.best().map(|best| best.key));
        let claims = self.ledger.claims(question, best, self.unlisted);
        let (prover, finder) = (self.ledger.prover, self.best.map(|(_, finder)| finder));
        let algorithm = match named {
            Algorithm::Auto if self.is_complete() => prover,
            Algorithm::Auto => finder.or(prover),
            named => Some(named),
        };
        let reference = self.best().filter(|_| self.kept.len() > 1).cloned();
        let placed = |Candidate { rated, polynomial }: Candidate<F::Element>| {
            let place =
                reference.as_ref().map_or((rated.key, 0.0), |best| place(question, &rated, best));
            let message = polynomial.filter(|_| !code.is_systematic());
            let message = message.unwrap_or_else(|| code.message_unchecked(&rated.codeword));
            (place, Entry { message, codeword: rated.codeword, fit: rated.fit })
        };
        let mut list: Vec<_> = self.kept.into_iter().map(placed).collect();
        list.sort_unstable_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let is_same = |a: (f64, f64), b: (f64, f64)| {
            (a.0 == b.0 || b.0 - a.0 <= SAME_KEY * a.0.abs()) && a.1 == b.1
        };
        for run in list.chunk_by_mut(|(a, _), (b, _)| is_same(*a, *b)) {
            run.sort_unstable_by(|(_, a), (_, b)| {
                let mut orders =
                    a.message.iter().zip(&b.message).map(|(&a, &b)| code.field().compare(a, b));
                orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
            });
        }
        list.dedup_by(|(_, a), (_, b)| a.codeword == b.codeword);
        let is_tie = |((key, excess), _): &&((f64, f64), _)| {
            best.is_some_and(|best| *key <= question.tie_limit(best)) && *excess <= 0.0
        };
        Outcome {
            ties: list.iter().take_while(is_tie).count(),
            list: list.into_iter().map(|(_, entry)| entry).collect(),
            claims,
            cost: self.cost,
            algorithm: algorithm.unwrap_or(Algorithm::GuruswamiSudan),
            redundancy: question.redundancy(),
        }
    }
}

/// Whether `other` is better than `best`, ties with it, or is worse.
fn compare<F: Field>(
    question: &Question<F>,
    other: &Rated<F::Element>,
    best: &Rated<F::Element>,
) -> Ordering {
    if other.key > question.tie_limit(best.key) {
        Ordering::Greater
    } else if best.key > question.tie_limit(other.key) {
        Ordering::Less
    } else {
        excess(question, other, best).map_or(Ordering::Equal, |excess| excess.total_cmp(&0.0))
    }
}

/// Where `other` goes in the list: by its key, or among far ties of `best` by its excess over that.
fn place<F: Field>(
    question: &Question<F>,
    other: &Rated<F::Element>,
    best: &Rated<F::Element>,
) -> (f64, f64) {
    let finer = (other.key <= question.tie_limit(best.key)).then(|| excess(question, other, best));
    finer.flatten().map_or((other.key, 0.0), |excess| (best.key, excess))
}
