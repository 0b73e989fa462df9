//! The items with their costs, and why some parts of them hold every codeword within a budget.
//!
//! Deal the places into b disjoint *parts*, and give part j a *share* S_j, so that the S_j + 1 add up to
//! more than the budget. Costs are integers, so a word within the budget costs at most S_j on some
//! part j. With T outliers, each of b > T parts gets the budget over b − T: that many have no outlier.
//! Or else there is one part, which has the whole budget and all the outliers.
//!
//! A word *skips* a place where it has none of the items. That costs at least the place's *rest*. A
//! part is long enough once a word within its share cannot skip so many that fewer than k are left.

use std::collections::BinaryHeap;

/// A coordinate with its cheapest symbols.
#[derive(Clone, Debug)]
pub struct Place {
    /// Its index in the code.
    pub coordinate: usize,
    /// A lower bound on the cost of each of those symbols. They do not fall.
    pub costs: Vec<u32>,
    /// One on the cost of any other symbol. It is no less than those.
    pub rest: u32,
}

impl Place {
    /// Its first `listed` costs, and the rest if only those are items.
    pub(super) fn cut(&self, listed: usize) -> (&[u32], u32) {
        (&self.costs[..listed.min(self.costs.len())], *self.costs.get(listed).unwrap_or(&self.rest))
    }
}

/// The words whose costs, without the `outliers` largest, add up to at most the `budget`.
#[derive(Clone, Debug)]
pub struct Menu {
    /// The coordinates that are not erased, each once. The search is quickest with the surest first.
    pub places: Vec<Place>,
    /// No cost is above this by more than 1, and it is at most [`Self::MAX_BUDGET`].
    pub budget: u32,
    /// How many costs do not count.
    pub outliers: usize,
}

/// Some places, at which a word costs at most the `share`, without its `outliers` largest costs there.
#[derive(Debug)]
pub(super) struct Part {
    pub(super) places: Vec<usize>,
    pub(super) share: u32,
    pub(super) outliers: usize,
}

impl Menu {
    /// Up to these, a sum of costs over all items fits 32 bits.
    pub const MAX_BUDGET: u32 = 1 << 15;
    /// The most items.
    pub const MAX_ITEMS: usize = 1 << 15;

    /// The part with the `index` among `count`, if it is long enough for the `dimension` k when
    /// `listed` symbols of each place are items.
    pub(super) fn part(
        &self,
        (index, count): (usize, usize),
        listed: usize,
        dimension: usize,
    ) -> Option<Part> {
        let budget = self.budget as usize;
        let (share, outliers) = match self.outliers {
            // These are the numbers from budget + 1 − count to the budget, each over the count.
            0 => (budget.checked_sub(index)? / count, 0),
            outliers if count == 1 => (budget, outliers),
            outliers => (budget.checked_div(count.checked_sub(outliers)?)?, 0),
        };
        // The most places that the share pays for are those with the least rests. Outliers add to them.
        let (mut skipped, mut spent, mut places) = (BinaryHeap::new(), 0, Vec::new());
        for place in (index..self.places.len()).step_by(count) {
            let rest = self.places[place].cut(listed).1 as usize;
            skipped.push(rest);
            spent += rest;
            if spent > share {
                spent -= skipped.pop()?;
            }
            places.push(place);
            if places.len() >= dimension + skipped.len() + outliers {
                return Some(Part { places, share: share as u32, outliers });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::{Menu, Place};

    /// The sizes of the parts for a word of 20 symbols with at most `errors`, at k = 3.
    fn sizes(errors: u32, outliers: usize, count: usize) -> Option<Vec<usize>> {
        let places = (0..20).map(|coordinate| Place { coordinate, costs: vec![0], rest: 1 });
        let menu = Menu { places: places.collect(), budget: errors, outliers };
        (0..count).map(|index| Some(menu.part((index, count), 1, 3)?.places.len())).collect()
    }

    #[test]
    fn a_agreements_allow_one_part_for_each_k_minus_one_but_the_last() {
        assert_eq!((sizes(17, 0, 1), sizes(18, 0, 1)), (Some(vec![20]), None));
        assert_eq!((sizes(13, 0, 3), sizes(14, 0, 3)), (Some(vec![7, 7, 6]), None));
    }

    #[test]
    fn outliers_lengthen_one_part_or_spoil_several() {
        assert_eq!((sizes(4, 2, 1), sizes(4, 2, 2)), (Some(vec![9]), None));
        assert_eq!(sizes(4, 2, 4), Some(vec![5; 4]));
    }
}
