//! Multiplicities by class and rank.

use std::ops::Range;

use super::Profile;

/// Coordinates of one class that have the same multiplicities.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) class: usize,
    pub(crate) count: usize,
    ranks: Range<usize>,
}

/// Multiplicities for every coordinate of a [`Profile`], in its order. A class may be split over
/// several rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    rows: Vec<Row>,
    multiplicities: Vec<u32>,
    constraints: u64,
}

impl Table {
    /// No multiplicities at all.
    pub(crate) fn zero(profile: &Profile) -> Self {
        Self::flat(profile, &[])
    }

    /// The same `multiplicities` at every coordinate.
    pub(crate) fn flat(profile: &Profile, multiplicities: &[u32]) -> Self {
        let mut table = Self::default();
        for (index, class) in profile.classes.iter().enumerate() {
            table.push(index, class.count, multiplicities.iter().copied());
        }
        table
    }

    /// Gives the next `count` coordinates, which are of `class`, these `multiplicities` by rank.
    pub(crate) fn push(
        &mut self,
        class: usize,
        count: usize,
        multiplicities: impl Iterator<Item = u32>,
    ) {
        if count == 0 {
            return;
        }
        let start: usize = self.multiplicities.len();
        self.multiplicities.extend(multiplicities);
        let each: u64 = crate::counting::constraints(self.multiplicities[start..].iter().copied());
        self.constraints = self.constraints.saturating_add(each.saturating_mul(count as u64));
        self.rows.push(Row { class, count, ranks: start..self.multiplicities.len() });
    }

    pub(crate) fn constraints(&self) -> u64 {
        self.constraints
    }

    /// Each row, with its multiplicities. Later ranks have none.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&Row, &[u32])> {
        self.rows.iter().map(|row| (row, &self.multiplicities[row.ranks.clone()]))
    }

    /// The multiplicities of each coordinate in turn.
    pub(crate) fn coordinates(&self) -> impl Iterator<Item = &[u32]> {
        self.rows().flat_map(|(row, multiplicities)| std::iter::repeat_n(multiplicities, row.count))
    }
}
