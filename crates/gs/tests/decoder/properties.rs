//! Lists against brute force, over random small codes, metrics and radii.

use lpdec_gs::{Builder, Decoder, Error, Metric, Prime, Rule, Target, Weights};
use proptest::prelude::*;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::common::{Case, random_message, rng, seeded, sorted, within};

/// Keeps each decode to about a millisecond.
const WORK: f64 = 3e5;

/// A builder for `case`, with a rule that covers it.
pub(crate) fn builder(case: &Case, rng: &mut ChaCha8Rng) -> Builder<Prime> {
    let builder =
        Decoder::builder(&case.code).metric(case.metric).outliers(case.outliers).max_work(WORK);
    let is_integer = case.values.iter().flatten().all(|value| value.fract() == 0.0);
    match rng.random_range(0..8) {
        0 | 1 if case.metric.p().is_some_and(|p| p <= 2.0) => builder.rule(Rule::Paper),
        2 if case.metric == Metric::EUCLIDEAN => builder.rule(Rule::MookPeikert),
        2 if case.metric == Metric::LEE && is_integer => builder.rule(Rule::WuKuijperUdaya),
        3 => builder.rule(Rule::Hard),
        // Neither even nor falling.
        4 => builder.weights(
            Weights::custom(2.5, |e| (3.0 - (e - 0.4).abs()) * (2.0 + (5.0 * e).sin())).unwrap(),
        ),
        _ => builder,
    }
}

/// The list at `radius` is exact, or is refused with a radius at which it is.
fn check(case: &Case, decoder: &Decoder<Prime>, mut radius: f64) {
    let (word, ranking) = (case.word(), case.ranking());
    let outcome = match decoder.decode(&word, Target::Radius(radius)) {
        Err(Error::RadiusOutOfReach { reachable: None, .. }) => return,
        Err(Error::RadiusOutOfReach { reachable: Some(reachable), .. }) => {
            assert!(reachable < radius);
            radius = reachable;
            decoder.decode(&word, Target::Radius(radius)).unwrap()
        }
        outcome => outcome.unwrap(),
    };
    assert!(outcome.is_complete(), "{case:?} {radius}");
    assert!(outcome.cost().work() <= WORK);
    assert_eq!(sorted(outcome.list()), within(&ranking, radius), "{case:?} {radius}");
    assert!(!outcome.is_unique() || outcome.list().len() <= 1);
    for (entry, (distance, _)) in outcome.list().iter().zip(&ranking) {
        assert!((entry.distance().unwrap() - distance).abs() <= 1e-9 * distance);
    }
}

/// The largest radius that `decoder` certifies around `case`.
fn reach(case: &Case, decoder: &Decoder<Prime>) -> Option<f64> {
    decoder.cost(&case.word(), Target::Radius(1e30)).err()?.reachable_radius()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn lists_are_exact_with_a_codeword_on_the_radius(seed: u64) {
        let rng = &mut rng(seed);
        let case = Case::random(rng);
        let ranking = case.ranking();
        let radius = ranking[..ranking.len().min(4)].choose(rng).unwrap().0;
        let radius = radius * [1.0, 1.0, 1.0 - 1e-7, 0.8, 1.3].choose(rng).unwrap();
        check(&case, &builder(&case, rng).build().unwrap(), radius);
    }

    /// The offsets fix the multiplicities. Whole steps are then bought, at the largest radius that
    /// is certified, in patterns that take the most score for their cost: thin and even, heaped on
    /// few coordinates, or on the offsets that are nearest to a tie.
    #[test]
    fn lists_are_exact_when_the_budget_is_spent_against_the_decoder(seed: u64) {
        let rng = &mut rng(seed);
        let mut case = Case::random(rng);
        let decoder = builder(&case, rng).build().unwrap();
        let Some(radius) = reach(&case, &decoder) else { return Ok(()) };
        let codeword = case.code.encode(&random_message(&case.code, rng)).unwrap();
        let offsets: Vec<f64> = case.word().iter().map(|value| value.offset()).collect();
        let mut order: Vec<usize> = (0..offsets.len()).filter(|&i| case.values[i].is_some()).collect();
        let value = |i: usize, rank: usize| {
            Some(codeword[i] as f64 + offsets[i] - lpdec_weights::step(offsets[i], rank) as f64)
        };
        order.iter().for_each(|&i| case.values[i] = value(i, 0));
        order.shuffle(rng);
        if rng.random() {
            order.sort_by(|&a, &b| offsets[b].abs().total_cmp(&offsets[a].abs()));
        }
        for rank in rng.random_range(1..5)..12 {
            for &i in &order {
                let before = std::mem::replace(&mut case.values[i], value(i, rank));
                if case.distance(&codeword) > radius {
                    case.values[i] = before;
                }
            }
        }
        check(&case, &decoder, radius);
        check(&case, &decoder, case.distance(&codeword));
    }

    #[test]
    fn a_best_effort_list_holds_every_codeword_within_its_certified_radius(seed: u64) {
        let rng = &mut rng(seed);
        let case = Case::random(rng);
        let work = *[30.0, 1e3, 3e4].choose(rng).unwrap();
        let decoder = builder(&case, rng).max_work(work).best_effort(true).build().unwrap();
        let ranking = case.ranking();
        let radius = ranking[ranking.len() / 2].0;
        let outcome = decoder.decode(&case.word(), Target::Radius(radius)).unwrap();
        let (found, inside) = (sorted(outcome.list()), within(&ranking, radius));
        prop_assert!(outcome.cost().work() <= work);
        prop_assert!(found.iter().all(|message| inside.contains(message)));
        prop_assert!(!outcome.is_complete() || found == inside);
        if let Some(certified) = outcome.certified_radius() {
            let proven = within(&ranking, certified.min(radius));
            prop_assert!(proven.iter().all(|message| found.contains(message)), "{case:?}");
            prop_assert_eq!(outcome.is_complete(), certified >= radius);
        }
    }

    #[test]
    fn a_nearest_codeword_marked_complete_is_the_nearest_with_all_its_ties(seed: u64) {
        let rng = &mut rng(seed);
        let case = Case::random(rng);
        let outcome = builder(&case, rng).build().unwrap().decode(&case.word(), Target::Nearest).unwrap();
        let ranking = case.ranking();
        let is_covered = outcome.certified_radius().is_some_and(|radius| radius >= ranking[0].0);
        prop_assert!(outcome.is_complete() || !is_covered, "{case:?}");
        if outcome.is_complete() {
            prop_assert_eq!(sorted(outcome.list()), within(&ranking, ranking[0].0), "{:?}", case);
        }
        prop_assert_eq!(outcome.best(), outcome.list());
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_largest_radius_of_a_plan_is_in_reach_of_random_words(seed: u64) {
        let rng = &mut rng(seed);
        let mut case = Case::random(rng);
        case.values.iter_mut().for_each(|value| *value = value.or(Some(0.0)));
        let is_paper = case.metric.p().is_some_and(|p| p <= 2.0) && rng.random();
        let builder = Decoder::builder(&case.code).metric(case.metric).outliers(case.outliers);
        let rule = if is_paper { Rule::Paper } else { Rule::Optimal };
        let decoder = builder.rule(rule).max_work(1e8).build().unwrap();
        let plan = decoder.plan(None).unwrap();
        for target in [plan.largest_radius().map(Target::Radius), plan.largest_delta().map(Target::Delta)] {
            let cost = target.map(|target| decoder.cost(&case.word(), target));
            prop_assert!(!matches!(cost, Some(Err(_))), "{cost:?} {case:?}");
        }
    }

    #[test]
    fn the_optimal_rule_reaches_about_as_far_as_any_other(seed: u64) {
        let rng = &mut rng(seed);
        let case = Case::random(rng);
        let Some(radius) = reach(&case, &builder(&case, rng).build().unwrap()) else { return Ok(()) };
        let optimal = Decoder::builder(&case.code).metric(case.metric).outliers(case.outliers);
        let cost = optimal.max_work(2.0 * WORK).build().unwrap().cost(&case.word(), Target::Radius(radius));
        prop_assert!(cost.is_ok(), "{cost:?} {case:?}");
    }
}
