//! An exact basis on its way to being reduced.
//!
//! Floats cannot reduce a basis whose entries differ by hundreds of bits. So each run of LLL is shown
//! a copy that hides all but a few of those bits, and its steps are then applied to the exact rows.

use lpdec_field::Simd;
use num_bigint::BigInt;

use crate::bkz::{DELTA, tour};
use crate::floats::{Quad, norm, padded};
use crate::integers::{Integers, MAX_BITS, power_of_two, words};
use crate::lll::Reduction;

/// The bits that one run of LLL is shown.
pub const FED_BITS: i32 = 24;

/// The LLL parameter while bits are still hidden, where a rough reduction will do.
const ROUGH_DELTA: f64 = 0.85;

/// The rows for which a number of tours is stated. More rows take longer to settle.
const TOURED_ROWS: usize = 85;

/// A run that moves no length by more than this share has changed nothing.
const SETTLED: f64 = 1e-9;

/// The callback asked to stop.
#[derive(Debug)]
pub struct Cancelled;

/// A square matrix of integers. Reduction only ever replaces its rows by integer combinations of them.
#[derive(Clone, Debug)]
pub struct Rows {
    pub(crate) simd: Simd,
    rows: Vec<Integers>,
    /// The integer 1, as a float: small enough for the square of an entry to stay in range.
    pub(crate) unit: f64,
    /// The factor by which each coordinate counts in a length. It is empty if all are 1.
    scales: Vec<f64>,
    is_exact: bool,
}

impl Rows {
    /// The unit matrix, with room for entries of `bits`.
    pub fn identity(simd: Simd, size: usize, bits: u64) -> Self {
        let row = |i: usize| {
            let mut row = Integers::zeros(0, words(bits as f64));
            (0..size).for_each(|j| row.push_small((i == j).into()));
            row
        };
        let unit = power_of_two(-(bits as i32) / 2);
        Self { simd, rows: (0..size).map(row).collect(), unit, scales: Vec::new(), is_exact: true }
    }

    /// Any `entries` of up to `bits`, on a scale that suits a target of any width.
    pub(crate) fn new(simd: Simd, entries: &[Vec<BigInt>], bits: u64) -> Self {
        let row = |row: &Vec<BigInt>| Integers::from_big(row, words(bits as f64));
        Self { rows: entries.iter().map(row).collect(), ..Self::identity(simd, 0, MAX_BITS) }
    }

    /// The same rows, where each coordinate counts by one of the `scales` in every length.
    #[must_use]
    pub fn scaled(&self, scales: Vec<f64>) -> Self {
        Self { scales, ..self.clone() }
    }

    /// Multiplies each coordinate of `vector` by its scale.
    pub(crate) fn scale(&self, mut vector: Vec<Quad>) -> Vec<Quad> {
        vector
            .as_flattened_mut()
            .iter_mut()
            .zip(&self.scales)
            .for_each(|(entry, scale)| *entry *= scale);
        vector
    }

    /// The scales, unless all are 1.
    pub(crate) fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// The rows.
    pub fn exact(&self) -> &[Integers] {
        &self.rows
    }

    /// Whether no entry can have wrapped. Otherwise, as after [`Self::grow`], the caller has to check
    /// that the rows are still in their lattice.
    pub(crate) fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Gives each entry `width` words.
    pub(crate) fn resize(&mut self, width: usize) {
        self.rows.iter_mut().for_each(|row| row.resize(width));
    }

    pub(crate) fn floats(&self) -> Vec<Vec<Quad>> {
        self.rows.iter().map(|row| self.scale(row.floats(self.unit))).collect()
    }

    fn apply(&mut self, reduction: &Reduction) {
        if let Some((rows, is_exact)) = reduction.applied(&self.rows) {
            self.rows = rows;
            self.is_exact &= is_exact;
        }
    }

    /// Runs LLL on `shown`, which stands for the rows.
    fn reduce(&mut self, shown: Vec<Vec<Quad>>, delta: f64) {
        let mut reduction = Reduction::new(self.simd, shown);
        reduction.lll(1, self.rows.len(), delta);
        self.apply(&reduction);
    }

    /// Gives rows that are reduced one more `column`, adds the row (0, …, 0, `corner`), and reduces
    /// them again. The new coordinate is scaled down at first, and grows by a few bits in each run.
    ///
    /// # Errors
    /// If `go_on` asks to stop.
    pub fn grow(
        &mut self,
        column: &Integers,
        corner: &BigInt,
        go_on: &dyn Fn() -> bool,
    ) -> Result<(), Cancelled> {
        let (last, width, unit) = (self.rows.len(), column.width(), self.unit);
        self.rows.insert(0, Integers::zeros(last, width));
        let lengths: Vec<f64> = self.floats().iter().map(|row| norm(row) / unit).collect();
        self.rows[0].push(corner);
        self.rows[1..].iter_mut().enumerate().for_each(|(i, row)| row.push_from(column, i));
        let longest = lengths.iter().copied().fold(1.0, f64::max);
        let excess = |(row, &length): (&Integers, &f64)| {
            row.float(last).abs() / if length > 0.0 { length } else { longest }
        };
        let most = self.rows.iter().zip(&lengths).map(excess).fold(1.0, f64::max);
        let mut hidden = libm::log2(most) as i32;
        // While the coordinate is scaled down, a long row's entry there is long on that scale.
        self.resize(words(f64::from(hidden - FED_BITS) + libm::log2(longest)).max(width));
        loop {
            hidden = (hidden - FED_BITS).max(0);
            let mut shown = self.floats();
            for (shown, row) in shown.iter_mut().zip(&self.rows) {
                shown.as_flattened_mut()[last] = row.scaled(last, -hidden) * unit;
            }
            self.reduce(shown, ROUGH_DELTA);
            if !go_on() {
                return Err(Cancelled);
            } else if hidden == 0 {
                self.resize(width);
                self.is_exact = false;
                return Ok(());
            }
        }
    }

    /// Roughly reduces any independent rows with entries of up to `bits`. Each is shown with one
    /// more coordinate of its own, a small share of its length, so that no combination of the rows
    /// seems to cancel more bits than floats can follow.
    pub(crate) fn untangle(&mut self, bits: u64) {
        let (size, mut before) = (self.rows.len(), Vec::new());
        for _ in 0..(bits as usize + size) * size {
            let rows = self.floats();
            let lengths: Vec<f64> = rows.iter().map(|row| norm(row)).collect();
            let is_same = |(old, new): (&f64, &f64)| (old - new).abs() <= SETTLED * new;
            if !before.is_empty() && before.iter().zip(&lengths).all(is_same) {
                return;
            }
            let shown = |(i, row): (usize, Vec<Quad>)| {
                let own = lengths[i] * power_of_two(-FED_BITS);
                [row, padded((0..size).map(|j| if i == j { own } else { 0.0 }))].concat()
            };
            self.reduce(rows.into_iter().enumerate().map(shown).collect(), ROUGH_DELTA);
            before = lengths;
        }
    }

    /// For each pair of `tours`, BKZ with that window for up to that many tours, and then LLL.
    ///
    /// # Errors
    /// If `go_on` asks to stop.
    pub fn strengthen(
        &mut self,
        tours: &[(usize, usize)],
        go_on: &dyn Fn() -> bool,
    ) -> Result<(), Cancelled> {
        for &(window, count) in tours {
            for _ in 0..(count * self.rows.len()).div_ceil(TOURED_ROWS) {
                let mut reduction = Reduction::new(self.simd, self.floats());
                let changed = tour(&mut reduction, window, go_on).ok_or(Cancelled)?;
                self.apply(&reduction);
                if !changed {
                    break;
                }
            }
        }
        self.reduce(self.floats(), DELTA);
        Ok(())
    }
}
