//! The codewords that one decode gathers: from multiplicities to candidates, and on to the list.

use std::cmp::Ordering;

use lpdec_field::Field;

use crate::interpolation::Roots;
use crate::outcome::{Claims, Fit};
use crate::progress::Cancelled;
use crate::proof::{RADIUS_TOLERANCE, Table};
use crate::{Algorithm, Cost, Decoder, Entry, Error, Outcome, Progress};

/// The most codewords that [`Algorithm::Exhaustive`] goes through: 2^24.
pub const MAX_EXHAUSTIVE: u64 = 1 << 24;

/// Candidates that are tried one by one report progress after about this many symbols.
const SYMBOLS_PER_REPORT: usize = 1 << 18;

/// Fits that differ by less than this share are equal but for the order of a sum.
const SAME_FIT: f64 = 1e-13;

/// Which candidates go into the list, by the key of their fit.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Keep {
    UpTo(f64),
    /// The best and its ties.
    Best,
}

/// The largest key that ties with `key`.
fn tying(key: f64) -> f64 {
    key + RADIUS_TOLERANCE * key.abs()
}

/// One decode in progress.
pub(crate) struct Session<'a, F: Field> {
    decoder: &'a Decoder<F>,
    fit: &'a dyn Fn(&[F::Element]) -> Fit,
    keep: Keep,
    entries: Vec<Entry<F::Element>>,
    best: Option<Fit>,
    steps: usize,
    cost: Cost,
}

impl<'a, F: Field> Session<'a, F> {
    pub(crate) fn new(
        decoder: &'a Decoder<F>,
        fit: &'a dyn Fn(&[F::Element]) -> Fit,
        keep: Keep,
    ) -> Self {
        Self {
            decoder,
            fit,
            keep,
            entries: Vec::new(),
            best: None,
            steps: 0,
            cost: Cost::default(),
        }
    }

    /// The fit of the best codeword kept.
    pub(crate) fn best(&self) -> Option<Fit> {
        self.best
    }

    fn check_memory(&self, needed: u64, subject: &'static str) -> Result<(), Error> {
        let limit: u64 = self.decoder.memory;
        if needed > limit { Err(Error::MemoryLimit { subject, needed, limit }) } else { Ok(()) }
    }

    /// Starts a step of this `cost`, and returns what reports its progress.
    fn begin(&mut self, cost: Cost) -> Result<impl Fn(f64) -> bool + Sync + use<'a, F>, Error> {
        self.check_memory(cost.memory, "the decode")?;
        self.steps += 1;
        if cost.work >= self.cost.work {
            self.cost = cost;
        }
        let (callback, word, step) =
            (self.decoder.settings.progress.as_ref(), self.decoder.word, self.steps);
        let report = move |fraction: f64| {
            callback.is_none_or(|f| f.0(&Progress { word, step, fraction, cost }))
        };
        if report(0.0) { Ok(report) } else { Err(Error::Cancelled) }
    }

    /// Keeps the codeword of `message` if it fits well enough.
    pub(crate) fn offer(
        &mut self,
        message: &[F::Element],
        codeword: &[F::Element],
    ) -> Result<(), Error> {
        let fit: Fit = (self.fit)(codeword);
        let best: f64 = self.best.map_or(f64::INFINITY, Fit::key);
        let limit: f64 = if let Keep::UpTo(limit) = self.keep { limit } else { tying(best) };
        if fit.key() > limit {
            return Ok(());
        }
        if fit.key() < best || self.best.is_none() {
            self.best = Some(fit);
            if let Keep::Best = self.keep {
                self.entries.retain(|entry| entry.fit.key() <= tying(fit.key()));
            }
        }
        // The cost of an interpolation covers its list. That of exhaustive search cannot.
        if self.decoder.settings.algorithm == Algorithm::Exhaustive {
            let list: u64 = (self.entries.len() as u64 + 1) * self.decoder.entry_bytes();
            self.check_memory(
                self.cost.memory.saturating_add(list),
                "the list, unless the radius is lowered,",
            )?;
        }
        self.entries.push(Entry { message: message.to_vec(), codeword: codeword.to_vec(), fit });
        Ok(())
    }

    /// Interpolates with `table`, and returns the degree of Q. The table's coordinates are those of
    /// `order`, and `symbol` names the symbol of a rank at a position in that order.
    pub(crate) fn interpolate(
        &mut self,
        table: &Table,
        order: &[usize],
        symbol: &dyn Fn(usize, usize) -> F::Element,
    ) -> Result<u64, Error> {
        let length: usize = self.decoder.code.length();
        self.interpolate_symbols(table.constraints(), || {
            let mut rows: Vec<Vec<(F::Element, u32)>> = vec![Vec::new(); length];
            for (position, (&index, multiplicities)) in
                order.iter().zip(table.coordinates()).enumerate()
            {
                let ranks = multiplicities.iter().enumerate().filter(|&(_, &m)| m > 0);
                rows[index].reserve_exact(multiplicities.len());
                rows[index].extend(ranks.map(|(rank, &m)| (symbol(position, rank), m)));
            }
            rows
        })
    }

    /// Interpolates with multiplicities on symbols of the codeword, and returns the degree of Q.
    /// `rows` is called only once they are known to fit the memory.
    pub(crate) fn interpolate_symbols(
        &mut self,
        constraints: u64,
        rows: impl FnOnce() -> Vec<Vec<(F::Element, u32)>>,
    ) -> Result<u64, Error> {
        if constraints == 0 {
            return Ok(0);
        }
        let decoder: &Decoder<F> = self.decoder;
        let (code, field) = (&decoder.code, decoder.code.field());
        let report = self.begin(decoder.cost_of(constraints))?;
        let mut rows: Vec<Vec<(F::Element, u32)>> = rows();
        for (row, &inverse) in
            rows.iter_mut().zip(code.inverse_twists()).filter(|(_, t)| **t != field.one())
        {
            row.iter_mut().for_each(|(symbol, _)| *symbol = field.mul(*symbol, inverse));
        }
        let Some(engine) = &decoder.engine else {
            // For k = 1, Q is the product of y − c over the constants c that have a multiplicity.
            let mut constants: Vec<F::Element> =
                rows.into_iter().flatten().filter(|&(_, m)| m > 0).map(|(c, _)| c).collect();
            constants.sort_unstable_by(|&a, &b| field.compare(a, b));
            constants.dedup();
            for (done, &constant) in constants.iter().enumerate() {
                self.report_every(done, constants.len(), &report)?;
                self.offer(&[constant], &code.encode(&[constant])?)?;
            }
            return Ok(0);
        };
        let Roots { degree, messages } = engine
            .candidates(&rows, decoder.settings.interpolation, &report)
            .map_err(|Cancelled| Error::Cancelled)?;
        for message in messages {
            let codeword: Vec<F::Element> = code.encode(&message)?;
            let met = |i: usize| {
                let value: F::Element = field.mul(codeword[i], code.inverse_twists()[i]);
                rows[i].iter().find(|&&(y, _)| y == value).map_or(0, |&(_, m)| u64::from(m))
            };
            let score: u64 = (0..rows.len()).map(met).sum();
            // A candidate a little short of the degree is often the sent word. One far short of it
            // is an accident of root finding, and would pass for the best guess on pure noise.
            if 2 * score > degree && self.entries.iter().all(|entry| entry.message != message) {
                self.offer(&message, &codeword)?;
            }
        }
        Ok(degree)
    }

    fn report_every(
        &self,
        done: usize,
        total: usize,
        report: &dyn Fn(f64) -> bool,
    ) -> Result<(), Error> {
        let is_due: bool =
            done.is_multiple_of(SYMBOLS_PER_REPORT.div_ceil(self.decoder.code.length()));
        if is_due && !report(done as f64 / total as f64) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Offers every codeword. The messages count up like an odometer, so a step adds one row of the
    /// generator matrix, and one more for each carry.
    pub(crate) fn try_every_codeword(&mut self) -> Result<(), Error> {
        let decoder: &Decoder<F> = self.decoder;
        let (code, field) = (&decoder.code, decoder.code.field());
        let cost: Cost = decoder.exhaustive_cost()?;
        let report = self.begin(cost)?;
        let mut message: Vec<F::Element> = vec![field.zero(); code.dimension()];
        let mut generator: Vec<Vec<F::Element>> = Vec::new();
        for degree in 0..message.len() {
            generator.push(code.encode(&[&message[..degree], &[field.one()]].concat())?);
        }
        let mut codeword: Vec<F::Element> = vec![field.zero(); code.length()];
        for done in 0..cost.list_bound as usize {
            self.report_every(done, cost.list_bound as usize, &report)?;
            self.offer(&message, &codeword)?;
            for (digit, row) in message.iter_mut().zip(&generator) {
                *digit = field.add(*digit, field.one());
                codeword
                    .iter_mut()
                    .zip(row)
                    .for_each(|(symbol, &term)| *symbol = field.add(*symbol, term));
                if *digit != field.zero() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The sorted list, with `claims`.
    pub(crate) fn finish(self, claims: Claims) -> Outcome<F::Element> {
        let mut list: Vec<Entry<F::Element>> = self.entries;
        list.sort_unstable_by(|a, b| a.fit.key().total_cmp(&b.fit.key()));
        let same = |a: f64, b: f64| a == b || b - a <= SAME_FIT * a.abs();
        let field: &F = self.decoder.code.field();
        let order = |a: &[F::Element], b: &[F::Element]| {
            a.iter()
                .zip(b)
                .map(|(&a, &b)| field.compare(a, b))
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        for run in list.chunk_by_mut(|a, b| same(a.fit.key(), b.fit.key())) {
            run.sort_unstable_by(|a, b| order(&a.message, &b.message));
        }
        list.dedup_by(|a, b| a.message == b.message);
        let limit: f64 = self.best.map_or(0.0, |best| tying(best.key()));
        let ties: usize = list.iter().take_while(|entry| entry.fit.key() <= limit).count();
        Outcome { list, ties, claims, cost: self.cost }
    }
}
