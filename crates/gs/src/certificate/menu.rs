//! The words within an extent, as the integer costs that information sets go by.
//!
//! Each cost is counted from that of the cheapest symbol, so the budget is the ball's slack. Costs are
//! rounded down, which can only let more words in.

use lpdec_grs::information_sets::{Menu, Place};

use super::extent::Extent;
use super::question::{Input, Question};
use super::rows::Meaning;
use super::tolerance::{RADIUS_TOLERANCE, ROUNDING, whole_radius};

/// The most symbols of a place, unless they are a set's.
const MAX_LISTED: usize = 128;

/// A menu with every word within `extent`, unless the word is too long for one.
pub(crate) fn menu(question: &Question, extent: Extent) -> Option<Menu> {
    let present = question.present_count();
    let most = Menu::MAX_ITEMS.checked_div(present).filter(|&most| most > 0)?.min(MAX_LISTED);
    let counting = |errors: usize, listed: &dyn Fn(usize) -> usize| {
        let place = |coordinate| Place { coordinate, costs: vec![0; listed(coordinate)], rest: 1 };
        let mut places = Vec::from_iter(question.present().map(place));
        lpdec_field::sort::by_key(&mut places, |place| place.costs.len());
        Some(Menu { places, budget: errors.min(present) as u32, outliers: 0 })
    };
    match (&question.input, extent) {
        (Input::Hamming(_), _) => return counting(question.flips(extent), &|_| 1),
        (Input::Rows(rows), Extent::Loss(misses)) if rows.meaning == Meaning::Sets => {
            return counting(whole_radius(misses), &|index| rows.ranked[index].len());
        }
        _ => {}
    }
    let (ball, (profile, order)) = (question.ball(extent), question.layout());
    let rounding = ROUNDING + 2.0 * present as f64 * f64::EPSILON;
    let slack = ball.slack.max(0.0) + rounding * ball.budget.abs();
    let (budget, barred) = (Menu::MAX_BUDGET, Menu::MAX_BUDGET + 1);
    let (mut places, mut coordinates) = (Vec::with_capacity(present), order.iter().copied());
    for (class, members) in profile.classes.iter().enumerate() {
        let base = ball.cost(class, 0);
        let cost = |rank: usize| match ball.cost(class, rank) - base {
            _ if rank >= ball.ranks() => barred,
            excess if excess > slack => barred,
            // The cast turns the NaN of 0/0 into 0.
            excess => (excess / slack * (1.0 - RADIUS_TOLERANCE) * f64::from(budget)) as u32,
        };
        let named = ball.listed_len(class).unwrap_or(most).min(most);
        let costs = Vec::from_iter((0..named).map(cost).take_while(|&cost| cost < barred));
        let rest = cost(costs.len());
        let own = coordinates.by_ref().take(members.count);
        let own = own.filter(|index| question.erasures.binary_search(index).is_err());
        places.extend(own.map(|coordinate| Place { coordinate, costs: costs.clone(), rest }));
    }
    slack.is_finite().then_some(Menu { places, budget, outliers: ball.outliers })
}
