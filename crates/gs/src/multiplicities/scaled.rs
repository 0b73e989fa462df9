//! Multiplicities ⌊size·W⌋ from given weights W.
//!
//! Passing is not monotone in the size, as the floor loses more at some sizes than at others. So a
//! bisection is followed by a scan of the sizes below.

use lpdec_weights::{Error, Weights};

use super::Allowance;
use crate::bisection::largest;
use crate::certificate::{Ball, Class, Profile, Table, passes};

/// The classes of the sample on which the size is found.
const SAMPLE_CLASSES: usize = 256;

/// The floor's pattern repeats whenever the size grows by 1. The scan takes this many steps in one
/// period.
const STEPS_PER_PERIOD: f64 = 16.0;

/// The least and the largest share by which one step lowers the size.
const STEP_SHARES: (f64, f64) = (0.001, 0.015);

/// The scan ends once it has failed over a period, and over this share of the size.
const PATIENCE: f64 = 0.1;

/// Weights are computed for sizes this much above the one asked for, to serve the next ones too.
const HEADROOM: f64 = 3.0;

/// Keeps size·W from falling just short of the integer that it is meant to be.
const NUDGE: f64 = 1.0 + 1e-12;

/// The largest multiplicities ⌊size·W⌋ with at most `constraints`, for a falling row of `weights` at
/// each coordinate.
pub(crate) fn proportional(weights: &[Vec<f64>], constraints: u64) -> Option<Table> {
    let scaled = |size: f64| {
        let mut table = Table::default();
        for (class, row) in weights.iter().enumerate() {
            table.push(
                class,
                1,
                row.iter().map(|weight| (weight * size) as u32).take_while(|&m| m > 0),
            );
        }
        Ok::<_, ()>(Some(table).filter(|table| table.constraints() <= constraints))
    };
    Some(largest(1.0, u32::MAX.into(), 1e-3, scaled).ok()??.1)
        .filter(|table| table.constraints() > 0)
}

/// The weights of one word, as far down as they matter for the sizes seen.
pub(crate) struct Scaled<'a> {
    weights: &'a Weights,
    profile: &'a Profile,
    q: f64,
    /// The largest weight. Sizes are in units of its inverse, so size 1 is the least that counts.
    peak: f64,
    rows: Vec<Vec<f64>>,
    /// The size and the constraints up to which `rows` is good.
    covers: (f64, u64),
}

impl<'a> Scaled<'a> {
    pub(crate) fn new(weights: &'a Weights, profile: &'a Profile, q: f64) -> Result<Self, Error> {
        let mut peak: f64 = 0.0;
        for class in &profile.thinned(SAMPLE_CLASSES).classes {
            // Only a custom function can peak away from the nearest symbols, or be 0 on them.
            for most in [4, usize::MAX] {
                peak =
                    weights.ranked(class.offset, q, peak, most)?.into_iter().fold(peak, f64::max);
                if peak > 0.0 {
                    break;
                }
            }
        }
        Ok(Self { weights, profile, q, peak, rows: Vec::new(), covers: (0.0, 0) })
    }

    /// The multiplicities of `size`, unless they need more than `allowance`.
    fn table(&mut self, size: f64, allowance: Allowance) -> Result<Option<Table>, Error> {
        if self.peak == 0.0 {
            return Ok(None);
        }
        if size > self.covers.0 || allowance.constraints > self.covers.1 {
            // Several times what fits on average, so that a cut row means a size that is too large.
            let most: usize = 4 * (allowance.constraints / self.profile.len() as u64 + 1) as usize;
            let floor: f64 = self.peak / (size * HEADROOM) / NUDGE.powi(2);
            let row = |class: &Class| self.weights.ranked(class.offset, self.q, floor, most);
            self.rows = self.profile.classes.iter().map(row).collect::<Result<_, Error>>()?;
            self.covers = (size * HEADROOM, allowance.constraints);
        }
        let multiplicity = |weight: &f64| (weight / self.peak * (size * NUDGE)) as u32;
        let mut table = Table::default();
        for (index, (class, row)) in self.profile.classes.iter().zip(&self.rows).enumerate() {
            let support: usize =
                row.iter().rposition(|weight| multiplicity(weight) > 0).map_or(0, |r| r + 1);
            table.push(index, class.count, row[..support].iter().map(multiplicity));
            if table.constraints() > allowance.constraints {
                return Ok(None);
            }
        }
        Ok(Some(table))
    }

    /// The largest multiplicities within `allowance`.
    pub(crate) fn largest(&mut self, allowance: Allowance) -> Result<Option<Table>, Error> {
        let found = largest(1.0, u32::MAX.into(), 1e-3, |size| self.table(size, allowance))?;
        Ok(found.map(|(_, table)| table).filter(|table| table.constraints() > 0))
    }

    /// The least size found that certifies `ball` within `allowance`, and its multiplicities.
    fn least_size(
        &mut self,
        ball: &Ball,
        allowance: Allowance,
    ) -> Result<Option<(f64, Table)>, Error> {
        // The sizes just above the edge may fail again, so the last one that passed is kept.
        let mut found = None;
        let too_small = |size: f64| -> Result<Option<()>, Error> {
            let Some(table) = self.table(size, allowance)? else { return Ok(None) };
            if !passes(&table, ball, allowance.k) {
                return Ok(Some(()));
            }
            found = Some((size, table));
            Ok(None)
        };
        let Some((edge, ())) = largest(0.9, u32::MAX.into(), STEP_SHARES.1, too_small)? else {
            return Ok(None);
        };
        let mut size = edge * (1.0 + STEP_SHARES.1);
        let mut last: f64 = size;
        while size >= 1.0 && last - size < (PATIENCE * last).max(1.0) {
            if let Some(table) =
                self.table(size, allowance)?.filter(|table| passes(table, ball, allowance.k))
            {
                (found, last) = (Some((size, table)), size);
            }
            size *= 1.0 - (STEPS_PER_PERIOD * size).recip().clamp(STEP_SHARES.0, STEP_SHARES.1);
        }
        Ok(found)
    }

    /// The cheapest multiplicities found that certify `ball`, which is around this word.
    pub(crate) fn cheapest(
        &mut self,
        ball: &Ball,
        allowance: Allowance,
    ) -> Result<Option<Table>, Error> {
        if self.profile.classes.len() <= SAMPLE_CLASSES {
            return Ok(self.least_size(ball, allowance)?.map(|(_, table)| table));
        }
        let thin: Ball = ball.thinned(SAMPLE_CLASSES);
        let mut sample =
            Scaled { profile: thin.profile(), rows: Vec::new(), covers: (0.0, 0), ..*self };
        let Some((mut size, _)) = sample.least_size(&thin, allowance)? else { return Ok(None) };
        let mut ratio: f64 = 1.0 + 2.0 * STEP_SHARES.0;
        while let Some(table) = self.table(size, allowance)?.filter(|_| size.is_finite()) {
            if passes(&table, ball, allowance.k) {
                return Ok(Some(table));
            }
            size *= ratio;
            ratio = ratio.powf(1.3);
        }
        Ok(None)
    }
}
