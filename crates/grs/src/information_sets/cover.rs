//! Every codeword within a budget.
//!
//! Such a word is within the share of some part, and has k items there. The walk goes through the
//! places of the part in order, and at each one takes an item or skips it, while the share lasts.
//! So it comes to the word's first k − 1 items. At least one later item then votes for the word.
//!
//! The votes also bound its cost from below: each later place costs its rest, less the *gain* of an
//! item that votes for it. Only values whose bound is within the budget are made into codewords.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use lpdec_field::parallel;

use super::menu::{Menu, Part};
use super::plan::Plan;
use super::tree::{Items, Tree};

/// The seconds of one task, and the most tasks of a part. Threads take the tasks one by one.
const TASKS: (f64, f64) = (4e-3, 64.0);

/// The level at which the paths are dealt to the tasks in turn.
const DEALT_LEVEL: usize = 3;

/// A task reports after this many nanoseconds of work.
const REPORTED: u64 = 200_000;

/// How a covering ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Every codeword within the budget has been handed on.
    Complete,
    /// It would take more than its time.
    Overran,
    /// The progress callback asked to stop.
    Cancelled,
    /// The receiver of the codewords did.
    Refused,
}

/// Hands on some codewords, among them all within the budget of `menu`. It gives up after counted
/// work of so many `seconds`, and tells `progress` the share that is done.
pub fn cover(
    items: &dyn Items,
    (menu, plan): (&Menu, &Plan),
    seconds: f64,
    progress: &(dyn Fn(f64) -> bool + Sync),
) -> Ending {
    let tally = Tally {
        spent: AtomicU64::new(0),
        limit: seconds * 1e9,
        plan,
        progress,
        ending: OnceLock::new(),
    };
    let tasks = (plan.seconds / plan.parts as f64 / TASKS.0).clamp(1.0, TASKS.1) as u64;
    for index in 0..plan.parts {
        let part = menu.part((index, plan.parts), plan.listed, plan.dimension);
        let Some(part) = part else { return Ending::Overran };
        let order = Order::new(menu, &part, plan.listed);
        let arrangement = items.arrange(&order.places);
        parallel::map(tasks as usize, (tasks as usize).div_ceil(plan.workers), |own| {
            let mut walk = Walk {
                tree: arrangement.tree(),
                order: &order,
                tally: &tally,
                task: (own as u64, tasks),
                dealt: 0,
                unreported: 0,
                is_skipped: vec![false; part.places.len()],
                sums: Vec::new(),
                peers: Vec::new(),
            };
            let spent = Spent { cost: 0, free: Vec::new() };
            walk.descend(0, 0, spent).and_then(|()| walk.report()).unwrap_or_else(|ending| {
                tally.ending.get_or_init(|| ending);
            });
        });
        if let Some(&ending) = tally.ending.get() {
            return ending;
        }
    }
    Ending::Complete
}

/// The items in the order of one walk: those of the part, and then the others.
struct Order<'a> {
    part: &'a Part,
    /// The coordinate of each place, and how many items it has.
    places: Vec<(usize, usize)>,
    /// The first item of each place, and the end.
    starts: Vec<usize>,
    rests: Vec<u32>,
    /// From each place on: the least that the others cost if none votes, less the budget.
    deficits: Vec<i64>,
    /// For each item: its place, its cost and its gain.
    owners: Vec<usize>,
    costs: Vec<u32>,
    gains: Vec<u32>,
    has_outliers: bool,
}

impl<'a> Order<'a> {
    fn new(menu: &Menu, part: &'a Part, listed: usize) -> Self {
        let others =
            (0..menu.places.len()).filter(|place| part.places.binary_search(place).is_err());
        let (places, rests, owners, costs, gains) = Default::default();
        let (starts, deficits, has_outliers) = (vec![0], Vec::new(), menu.outliers > 0);
        let mut order =
            Self { part, places, starts, rests, deficits, owners, costs, gains, has_outliers };
        for place in part.places.iter().copied().chain(others).map(|place| &menu.places[place]) {
            let (costs, rest) = place.cut(listed);
            order.costs.extend_from_slice(costs);
            order.gains.extend(costs.iter().map(|cost| rest - cost));
            order.owners.resize(order.costs.len(), order.places.len());
            order.starts.push(order.costs.len());
            order.places.push((place.coordinate, costs.len()));
            order.rests.push(rest);
        }
        // No outlier spares more than the largest rest.
        let spared =
            menu.outliers as i64 * i64::from(order.rests.iter().copied().max().unwrap_or(0));
        let mut deficit = -i64::from(menu.budget) - spared;
        for &rest in order.rests.iter().rev() {
            deficit += i64::from(rest);
            order.deficits.push(deficit);
        }
        order.deficits.reverse();
        order
    }
}

/// What the tasks share. Its sum does not depend on their order, so neither does whether it overruns.
struct Tally<'a> {
    /// Nanoseconds of counted work, and the most.
    spent: AtomicU64,
    limit: f64,
    plan: &'a Plan,
    progress: &'a (dyn Fn(f64) -> bool + Sync),
    ending: OnceLock<Ending>,
}

/// The cost of a path. Its dearest skips are `free`, as those places may be the outliers.
#[derive(Clone)]
struct Spent {
    cost: u32,
    free: Vec<u32>,
}

impl Spent {
    fn skip(&mut self, mut rest: u32, outliers: usize) {
        if self.free.len() < outliers {
            return self.free.push(rest);
        } else if let Some(least) = self.free.iter_mut().min().filter(|least| **least < rest) {
            std::mem::swap(least, &mut rest);
        }
        self.cost += rest;
    }
}

struct Walk<'a> {
    tree: Box<dyn Tree + 'a>,
    order: &'a Order<'a>,
    tally: &'a Tally<'a>,
    /// Its number among so many, and the paths that have been dealt so far.
    task: (u64, u64),
    dealt: u64,
    unreported: u64,
    is_skipped: Vec<bool>,
    sums: Vec<u32>,
    peers: Vec<usize>,
}

impl Walk<'_> {
    fn report(&mut self) -> Result<(), Ending> {
        let Tally { spent, limit, plan, progress, ending } = self.tally;
        let more = std::mem::take(&mut self.unreported);
        match (spent.fetch_add(more, Ordering::Relaxed) + more) as f64 {
            total if total > *limit => Err(Ending::Overran),
            total if !progress((total * 1e-9 / plan.seconds).min(1.0)) => Err(Ending::Cancelled),
            _ => ending.get().map_or(Ok(()), |&ending| Err(ending)),
        }
    }

    /// Goes on from the place `first`, with `level` items taken.
    fn descend(&mut self, level: usize, first: usize, mut spent: Spent) -> Result<(), Ending> {
        let (order, plan, part) = (self.order, self.tally.plan, self.order.part);
        let left = plan.dimension - level;
        if level == DEALT_LEVEL.min(plan.dimension - 1) {
            self.dealt += 1;
            if self.dealt % self.task.1 != self.task.0 {
                return Ok(());
            }
        }
        if left == 1 {
            return self.vote(first, spent.cost);
        }
        for place in first..=part.places.len() - left {
            self.is_skipped[place] = false;
            for item in order.starts[place]..order.starts[place + 1] {
                let cost = spent.cost + order.costs[item];
                if cost > part.share {
                    break;
                }
                self.tree.take(level, item);
                self.unreported += plan.nanoseconds.taking;
                self.descend(level + 1, place + 1, Spent { cost, free: spent.free.clone() })?;
            }
            self.is_skipped[place] = true;
            spent.skip(order.rests[place], part.outliers);
            if spent.cost > part.share {
                break;
            }
        }
        Ok(())
    }

    /// Lets the places from `place` on vote, after a path of this `cost`.
    fn vote(&mut self, place: usize, cost: u32) -> Result<(), Ending> {
        let (order, times) = (self.order, self.tally.plan.nanoseconds);
        let (first, needed) = (order.starts[place], i64::from(cost) + order.deficits[place]);
        self.unreported += times.voting(order.gains.len() - first);
        if i64::from(self.tree.vote(first, &order.gains).0) >= needed {
            self.tree.sums(first, &order.gains, &mut self.sums);
            for item in first..order.gains.len() {
                if i64::from(self.sums[item - first]) >= needed
                    && self.is_elected(item, first, needed)
                {
                    self.unreported += times.offering;
                    self.tree.offer(item).then_some(()).ok_or(Ending::Refused)?;
                }
                if self.unreported >= REPORTED {
                    self.report()?;
                }
            }
        }
        if self.unreported >= REPORTED { self.report() } else { Ok(()) }
    }

    /// Whether `item` is the first of its voters from `first` on, and they have the `needed` gain.
    fn is_elected(&mut self, item: usize, first: usize, needed: i64) -> bool {
        let order = self.order;
        self.tree.peers(item, &mut self.peers);
        self.unreported += self.tally.plan.nanoseconds.voting(order.gains.len());
        let (earlier, voters) =
            self.peers.split_at(self.peers.partition_point(|&peer| peer < first));
        // A codeword that has an item at a skipped place is found on the path that takes it, unless
        // it can only afford that item as an outlier.
        let is_found_elsewhere =
            !order.has_outliers && earlier.iter().any(|&peer| self.is_skipped[order.owners[peer]]);
        let gain: i64 = voters.iter().map(|&voter| i64::from(order.gains[voter])).sum();
        voters[0] == item && gain >= needed && !is_found_elsewhere
    }
}
