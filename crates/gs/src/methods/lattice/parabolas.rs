//! Choosing the centres and the weights of an [`Envelope`]. Nothing here has to be right.
//!
//! The search grows with the volume of the ball, which is (B + Σ b_i)^(n/2) over the product of the
//! √w_i. So each row takes about the weight w with the largest ln w − λ·b(w), where λ = n/(B + Σ b_i).

use crate::certificate::{Envelope, Question, Rows, gap};

/// No scale is more than this many times the typical one, or less than that over it.
const SPREAD: f64 = 32.0;

/// The factors by which a weight is tried to be moved, as long as that helps.
const FACTORS: [f64; 2] = [2.0, 1.2];

/// A row's symbols within the budget, as their steps from the likeliest and their losses.
struct Row<'a> {
    steps: &'a [f64],
    losses: Vec<f64>,
    q: f64,
}

#[derive(Clone, Copy)]
struct Parabola {
    weight: f64,
    centre: f64,
    excess: f64,
}

impl Row<'_> {
    /// The parabola through the likeliest symbol and its two neighbours, if it opens upward.
    fn through_peak(&self) -> Option<(f64, f64)> {
        let loss = |step: f64| Some(self.losses[self.steps.iter().position(|&own| own == step)?]);
        let (below, above) = (loss(-1.0)?, loss(1.0)?);
        (below + above > 0.0)
            .then(|| (below.midpoint(above), (below - above) / (below + above) / 2.0))
    }

    /// The parabola of this `weight`. From `centre` on, it is moved until the symbols that stick out
    /// most on its two sides do so equally.
    fn balanced(&self, weight: f64, mut centre: f64) -> Parabola {
        let mut best = Parabola { weight, centre, excess: f64::INFINITY };
        for _ in 0..3 {
            let mut sides = [(f64::NEG_INFINITY, 0.0); 2];
            for (&steps, &loss) in self.steps.iter().zip(&self.losses) {
                let size = gap(steps, centre, self.q);
                let is_above = (steps > centre) == (size == (steps - centre).abs());
                let (side, excess) =
                    (&mut sides[usize::from(is_above)], weight * size * size - loss);
                if excess > side.0 {
                    *side = (excess, size);
                }
            }
            let [(below, low), (above, high)] = sides;
            if below.max(above) >= best.excess {
                break;
            }
            best = Parabola { weight, centre, excess: below.max(above) };
            let shift = ((above - below) / (2.0 * weight * (low + high))).clamp(-low, high);
            if shift.is_nan()
                || shift.abs() * weight * (low + high) < 1e-3
                || (centre + shift).abs() > 1e9
            {
                break;
            }
            centre += shift;
        }
        best
    }

    /// About the best parabola from `start` on, at the `price` λ and with a weight of at most `most`.
    fn fitted(&self, start: Parabola, price: f64, most: f64) -> Parabola {
        let merit = |own: Parabola| libm::log(own.weight) - price * own.excess;
        let mut best = start;
        for factor in FACTORS {
            for mut stride in [factor.recip(), factor] {
                let before = best.weight;
                loop {
                    let next =
                        self.balanced((best.weight * stride).clamp(1e-200, most), best.centre);
                    if merit(next) > merit(best) {
                        (best, stride) = (
                            next,
                            if factor == FACTORS[0] { stride * stride.sqrt() } else { stride },
                        );
                    } else {
                        break;
                    }
                }
                if best.weight != before {
                    break;
                }
            }
        }
        best
    }
}

/// The weight and the centre of each row that is present, for codewords that lose about `budget`.
fn parabolas(question: &Question, rows: &Rows, steps: &[Vec<f64>], budget: f64) -> Vec<(f64, f64)> {
    let row = |index: usize| {
        let ranked = &rows.ranked[index];
        let losses = Vec::from_iter(
            ranked.iter().map(|value| ranked[0] - value).take_while(|&loss| loss <= budget),
        );
        Row { steps: &steps[index][..losses.len()], losses, q: question.q }
    };
    let all: Vec<Row> = question.present().map(row).collect();
    // The likeliest symbols lie about this far from the centres, in all.
    let (count, mut size) = (all.len() as f64, budget + 0.1 * all.len() as f64);
    let start = |row: &Row| {
        let (weight, centre) = row.through_peak().unwrap_or((size, 0.0));
        row.balanced(weight.clamp(1e-200, 4.0 * size), centre)
    };
    let mut fits: Vec<Parabola> = all.iter().map(start).collect();
    for _ in 0..2 {
        // Once a step costs more than the whole ball, a higher weight gains nothing.
        let refit =
            |(fit, row): (&mut Parabola, &Row)| *fit = row.fitted(*fit, count / size, 4.0 * size);
        fits.iter_mut().zip(&all).for_each(refit);
        let found =
            (budget + fits.iter().map(|fit| fit.excess).sum::<f64>()).clamp(size / 4.0, 1e200);
        if (0.7..1.4).contains(&(found / std::mem::replace(&mut size, found))) {
            break;
        }
    }
    fits.iter().map(|fit| (fit.weight, fit.centre)).collect()
}

/// An envelope of `rows` for codewords that lose about `budget`. Its scales multiply to about 1.
pub(super) fn envelope(
    question: &Question,
    rows: &Rows,
    steps: &[Vec<f64>],
    budget: f64,
) -> Envelope {
    let bells = Vec::from_iter(question.present().filter_map(|index| rows.bell(index)));
    let (p, fits): (f64, Vec<(f64, f64)>) = match bells.first() {
        Some(first) => {
            // Under a flatter bell the ball would wrap around q many times.
            let p = first.channel.p();
            let least = budget / bells.len() as f64 / libm::pow(question.q / 2.0, p);
            (p, bells.iter().map(|bell| (bell.steepness.max(least), bell.offset)).collect())
        }
        None => (2.0, parabolas(question, rows, steps, budget)),
    };
    let mut logs = Vec::from_iter(fits.iter().map(|(weight, _)| libm::log(weight.max(1e-200))));
    let mut sorted = logs.clone();
    lpdec_field::sort::by(&mut sorted, f64::total_cmp);
    let (median, spread) = (sorted[sorted.len() / 2], p * libm::log(SPREAD));
    logs.iter_mut().for_each(|ln| *ln = ln.clamp(median - spread, median + spread));
    let mean = logs.iter().sum::<f64>() / logs.len() as f64;
    let (mut scales, mut centres) = (vec![1.0; question.n], vec![0.0; question.n]);
    for ((index, ln), (_, centre)) in question.present().zip(logs).zip(fits) {
        (scales[index], centres[index]) = (libm::exp((ln - mean) / p), centre);
    }
    Envelope { p, weight: libm::exp(mean), scales, centres }
}
