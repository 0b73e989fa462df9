//! One interpolation: from multiplicities to codewords.

use lpdec_field::Field;

use super::GS;
use crate::interpolation::Roots;
use crate::methods::Job;
use crate::progress::{Cancelled, SYMBOLS_PER_REPORT};
use crate::{Cost, Error};

/// A [`Job`] over any field.
pub(super) trait Interpolate {
    /// Interpolates with a multiplicity for each rank of each coordinate, at this `cost`. It offers
    /// the roots, and returns the degree of Q.
    fn interpolate(&self, multiplicities: &[&[u32]], cost: Cost) -> Result<u64, Error>;
}

impl<F: Field> Interpolate for Job<'_, F> {
    fn interpolate(&self, multiplicities: &[&[u32]], cost: Cost) -> Result<u64, Error> {
        if cost.constraints == 0 {
            return Ok(0);
        }
        let (context, code, field) = (self.context, &self.tables.code, self.tables.code.field());
        let report = context.begin(GS, cost, cost.memory)?;
        context.spend(cost);
        let untwisted = |index: usize, symbol: F::Element| match code.inverse_twists()[index] {
            inverse if inverse == field.one() => symbol,
            inverse => field.mul(symbol, inverse),
        };
        let row = |(index, ranks): (usize, &&[u32])| {
            let mut row = Vec::with_capacity(ranks.len());
            for (rank, &multiplicity) in ranks.iter().enumerate().filter(|&(_, &m)| m > 0) {
                let symbol = self.symbols.ranked(index, rank).expect("only named symbols have one");
                row.push((untwisted(index, symbol), multiplicity));
            }
            row
        };
        let rows: Vec<Vec<(F::Element, u32)>> =
            multiplicities.iter().enumerate().map(row).collect();
        let Some(engine) = &self.tables.engine else {
            // For k = 1, Q is the product of y − c over the constants c that have a multiplicity.
            let mut constants: Vec<F::Element> =
                rows.into_iter().flatten().map(|(c, _)| c).collect();
            lpdec_field::sort::by(&mut constants, Ord::cmp);
            constants.dedup();
            let period = SYMBOLS_PER_REPORT.div_ceil(code.length());
            for (done, &constant) in constants.iter().enumerate() {
                if done.is_multiple_of(period) && !report(done as f64 / constants.len() as f64) {
                    return Err(Error::Cancelled);
                }
                self.offer(GS, &code.evaluate(&[constant])?, Some(&[constant]))?;
            }
            return Ok(0);
        };
        let method = context.settings.interpolation.unwrap_or_default();
        let Roots { degree, messages } =
            engine.candidates(&rows, method, &report).map_err(|Cancelled| Error::Cancelled)?;
        self.keep_all_likely();
        for polynomial in messages {
            let codeword = code.evaluate(&polynomial)?;
            let met = |i: usize| {
                let value = untwisted(i, codeword[i]);
                rows[i].iter().find(|&&(y, _)| y == value).map_or(0, |&(_, m)| u64::from(m))
            };
            // A candidate a little short of the degree is often the sent word. One far short of it is
            // an accident of root finding, and would pass for the best guess on pure noise.
            if 2 * (0..rows.len()).map(met).sum::<u64>() > degree && !self.contains(&codeword) {
                self.offer(GS, &codeword, Some(&polynomial))?;
            }
        }
        Ok(degree)
    }
}
