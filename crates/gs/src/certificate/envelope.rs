//! From a loss of likelihood to a ball in the code's lattice.
//!
//! Take any centre y_i and any weight w_i for each row, and let b_i be the largest value of
//! w_i·|x − y_i|^p − loss_i(x) over the symbols x whose loss is within the budget B. Distances are
//! taken mod q. Summing over the rows, each codeword within B has Σ w_i·|c_i − y_i|^p ≤ B + Σ b_i.
//! A poor centre or weight only makes that ball larger, so their choice needs no care.

use super::extent::Extent;
use super::question::Question;
use super::rows::Rows;
use super::tolerance::RADIUS_TOLERANCE;

/// The centres and weights. A row's weight is `weight` times its scale to the power p.
#[derive(Debug)]
pub(crate) struct Envelope {
    /// It is 2, unless the rows come from channels with another.
    pub(crate) p: f64,
    pub(crate) weight: f64,
    pub(crate) scales: Vec<f64>,
    /// Each centre less the likeliest symbol. For a channel, that has to be the offset.
    pub(crate) centres: Vec<f64>,
}

/// The distance mod `q` from `centre` to a symbol that lies so many `steps` from the likeliest.
pub(crate) fn gap(steps: f64, centre: f64, q: f64) -> f64 {
    let size = (steps - centre).abs();
    size.min((q - size).abs())
}

impl Envelope {
    /// A radius, in the scaled ℓp norm, that holds every codeword within `loss`. `steps` has the
    /// symbols of each row by rank, less the likeliest one and lifted to [−q/2, q/2).
    pub(crate) fn radius(
        &self,
        question: &Question,
        rows: &Rows,
        steps: &[Vec<f64>],
        loss: f64,
    ) -> f64 {
        let (budget, q) = (question.limit(Extent::Loss(loss)), question.q);
        let (mut total, mut sizes) = (budget, budget);
        for index in question.present() {
            let (scale, centre) = (self.scales[index], self.centres[index]);
            let excess = match rows.bell(index) {
                Some(bell) => {
                    // Where the weight is above the channel's own, the largest error makes up for it.
                    let more = self.weight * scale.powf(self.p) / (1.0 + RADIUS_TOLERANCE)
                        - bell.steepness;
                    bell.allowance + if more > 0.0 { more * (q / 2.0).powf(self.p) } else { 0.0 }
                }
                None => {
                    let (row, weight) = (&rows.ranked[index], self.weight * scale * scale);
                    let losses =
                        row.iter().map(|value| row[0] - value).take_while(|&own| own <= budget);
                    let excess =
                        |(own, &steps): (f64, &f64)| weight * gap(steps, centre, q).powi(2) - own;
                    losses.zip(&steps[index]).map(excess).fold(f64::NEG_INFINITY, f64::max)
                }
            };
            // The two terms of an excess are at most its size and the budget together.
            (total, sizes) = (total + excess, sizes + excess.abs() + 2.0 * budget);
        }
        let sure = total
            + (1e-13 + question.n as f64 * f64::EPSILON) * sizes
            + 2.0 * RADIUS_TOLERANCE * total.abs();
        // A NaN stays one, and no search takes that for a radius.
        (if sure < 0.0 { 0.0 } else { sure } / self.weight).powf(self.p.recip())
    }
}
