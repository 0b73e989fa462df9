//! Maxima of unimodal functions and roots of decreasing ones, in one variable.

/// The share of an interval that a golden-section step covers, (3 − √5)/2.
const GOLDEN: f64 = 0.381_966_011_250_105;

/// Golden sections alone shrink any bracket used here below its tolerance in fewer steps.
const MAX_STEPS: usize = 120;

/// A point and the function's value there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub(crate) at: f64,
    pub(crate) value: f64,
}

/// The maximum of a unimodal `function` on [`low`, `high`], to within `tolerance` in its argument.
///
/// It walks uphill from `guess` in doubling steps, so a wide range costs nothing.
pub(crate) fn maximize(
    function: &dyn Fn(f64) -> f64,
    guess: f64,
    (low, high): (f64, f64),
    tolerance: f64,
) -> Peak {
    let probe = |x: f64| {
        let at: f64 = x.clamp(low, high);
        Peak { at, value: function(at) }
    };
    let mut step: f64 = 0.5;
    let mut best: Peak = probe(guess);
    let (mut behind, mut ahead): (Peak, Peak) = (probe(best.at - step), probe(best.at + step));
    if behind.value > ahead.value {
        (behind, ahead, step) = (ahead, behind, -step);
    }
    while ahead.value > best.value {
        step *= 2.0;
        (behind, best, ahead) = (best, ahead, probe(ahead.at + step));
    }
    maximize_between(function, best, (behind.at.min(ahead.at), behind.at.max(ahead.at)), tolerance)
}

/// Brent's method: improves on `best`, which lies in [`low`, `high`] and is no lower than its ends.
pub(crate) fn maximize_between(
    function: &dyn Fn(f64) -> f64,
    mut best: Peak,
    (mut low, mut high): (f64, f64),
    tolerance: f64,
) -> Peak {
    let (mut second, mut third): (Peak, Peak) = (best, best);
    let (mut step, mut previous_step): (f64, f64) = (0.0, 0.0);
    for _ in 0..MAX_STEPS {
        let (left, right): (f64, f64) = (low - best.at, high - best.at);
        let roomier: f64 = if right > -left { right } else { left };
        if roomier.abs() <= 2.0 * tolerance {
            break;
        }
        // A degenerate parabola gives NaN, which fails both comparisons.
        let vertex: f64 = step_to_vertex(best, second, third);
        (previous_step, step) =
            if vertex.abs() < previous_step.abs() / 2.0 && (left..right).contains(&vertex) {
                let cramped: bool = (vertex - left).min(right - vertex) < 2.0 * tolerance;
                (step, if cramped { tolerance.copysign(roomier) } else { vertex })
            } else {
                (roomier, GOLDEN * roomier)
            };
        let at: f64 = best.at + step.abs().max(tolerance).copysign(step);
        let new = Peak { at, value: function(at) };
        if new.value > best.value {
            *(if at > best.at { &mut low } else { &mut high }) = best.at;
            (best, second, third) = (new, best, second);
        } else {
            *(if at > best.at { &mut high } else { &mut low }) = at;
            if new.value >= second.value || second.at == best.at {
                (second, third) = (new, second);
            } else if new.value >= third.value || third.at == best.at || third.at == second.at {
                third = new;
            }
        }
    }
    best
}

/// How far the vertex of the parabola through three points lies from the first.
fn step_to_vertex(first: Peak, second: Peak, third: Peak) -> f64 {
    let (to_second, to_third): (f64, f64) = (second.at - first.at, third.at - first.at);
    let a: f64 = to_second * (first.value - third.value);
    let b: f64 = to_third * (first.value - second.value);
    (to_second * a - to_third * b) / (2.0 * (a - b))
}

/// Where a decreasing `function` crosses 0, to within `tolerance` in its argument, by the Illinois
/// method. It is infinite if the crossing lies outside [`low`, `high`].
pub(crate) fn solve_decreasing(
    function: &dyn Fn(f64) -> f64,
    guess: f64,
    (low, high): (f64, f64),
    tolerance: f64,
) -> f64 {
    let probe = |x: f64| (x.clamp(low, high), function(x.clamp(low, high)));
    let mut old: (f64, f64) = probe(guess);
    let mut step: f64 = if old.1 > 0.0 { 0.25 } else { -0.25 };
    let mut new: (f64, f64) = probe(old.0 + step);
    while (new.1 > 0.0) == (old.1 > 0.0) {
        if new.0 == old.0 {
            return f64::INFINITY.copysign(step);
        }
        step *= 2.0;
        (old, new) = (new, probe(new.0 + step));
    }
    for _ in 0..MAX_STEPS {
        let next: f64 = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        if (next - new.0).abs() <= tolerance {
            return next;
        }
        let next: (f64, f64) = probe(next);
        old = if (next.1 > 0.0) == (new.1 > 0.0) { (old.0, old.1 / 2.0) } else { new };
        new = next;
    }
    new.0
}
