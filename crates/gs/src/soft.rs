//! Soft-decision decoding: every codeword whose weights sum to a threshold.
//!
//! This is a ball too. A symbol costs the amount by which its weight falls short of the largest at
//! its coordinate, and the budget is the sum of the largest weights less the threshold.

use lpdec_field::{BigUint, Field};
use lpdec_weights::{Channel, Weights};

use crate::error::require;
use crate::outcome::{Claims, Fit};
use crate::proof::{
    self, Ball, Listed, Profile, RADIUS_TOLERANCE, Room, Table, certifies, largest, round_down,
};
use crate::session::{Keep, Session};
use crate::settings::roth_siegel;
use crate::task::Task;
use crate::{Algorithm, Decoder, Error, Outcome, Target};

/// The α of the average-case theorem, unless the caller gives one.
const DEFAULT_ALPHA: f64 = 0.5;

/// The paper's weights below this are not listed, but counted as this much.
const WEIGHT_FLOOR: f64 = 1e-3;

/// A weight and its symbol are held sparse, by symbol and by size, and the weight alone up to four
/// times more.
const WEIGHT_COPIES: usize = 5;

/// Symbols of one coordinate, each with a value.
type Row<F, T> = Vec<(<F as Field>::Element, T)>;

/// The words whose weights sum to at least `threshold`. Each of `rows`, one for each class, falls
/// with the rank, and every symbol beyond it weighs at most `floor`.
fn heavy_words(profile: Profile, rows: &[Vec<f64>], floor: f64, q: f64, threshold: f64) -> Ball {
    let top = |row: &[f64]| row.first().copied().unwrap_or(floor);
    let listed = |row: &Vec<f64>| Listed {
        costs: row.iter().map(|weight| top(row) - weight).collect(),
        rest: top(row) - floor,
    };
    let total: f64 =
        rows.iter().zip(&profile.classes).map(|(row, class)| top(row) * class.count as f64).sum();
    let budget: f64 = total * (1.0 + RADIUS_TOLERANCE) - threshold * (1.0 - 2.0 * RADIUS_TOLERANCE);
    Ball::listed(profile, rows.iter().map(listed).collect(), q, budget)
}

/// The words that the average-case theorem's decoder must list, and the bound on the probability
/// that the sent word is not among them. It is `None` where the theorem does not apply.
///
/// The theorem's proof bounds the probability that the sent word's weights sum to less than
/// g·T·√f_s(L_q), so that is the threshold. Erasures shorten the code to its g other coordinates.
pub(crate) fn theorem(task: &Task, channel: Channel) -> Result<Option<(Ball, f64)>, Error> {
    let (theorem, length) = (task.average_case(channel)?, task.profile.len());
    let rate: f64 = (task.room.k - 1) as f64 / length as f64;
    let alpha: f64 = task.settings.alpha.unwrap_or(DEFAULT_ALPHA);
    if rate >= theorem.rate() {
        return Ok(None);
    }
    let threshold: f64 =
        length as f64 * theorem.threshold(rate, alpha)? * theorem.lattice_sum().sqrt();
    // Twice the symbols that could each get one constraint at every coordinate.
    let most: usize = 2 * (task.room.constraints / length as u64 + 1) as usize;
    let weights = Weights::paper(theorem.function());
    let (mut rows, mut floor): (Vec<Vec<f64>>, f64) = (Vec::new(), WEIGHT_FLOOR);
    for class in &task.profile.classes {
        let row: Vec<f64> = weights.ranked(class.offset, task.q, WEIGHT_FLOOR, most)?;
        if (row.len() as f64) < task.q {
            let error: f64 = class.offset - lpdec_weights::step(class.offset, row.len()) as f64;
            floor = floor.max(theorem.function().coset_sum(error, task.q)?);
        }
        rows.push(row);
    }
    rows.iter_mut().for_each(|row| row.retain(|&weight| weight >= floor));
    let ball: Ball = heavy_words(task.profile.clone(), &rows, floor, task.q, threshold);
    Ok(Some((ball, theorem.failure_bound(length, rate, alpha)?)))
}

/// A weight vector without its symbols, scaled so that its largest weight is 1.
struct Matrix {
    /// The positive weights of each coordinate, falling; the coordinates by their largest weight.
    rows: Vec<Vec<f64>>,
    /// ‖W‖·√n.
    norm: f64,
    root_rate: f64,
    q: f64,
    room: Room,
}

impl Matrix {
    fn ball(&self, tolerance: f64) -> Ball {
        let profile = Profile::separate(self.rows.len());
        // No correlation exceeds 1, so a larger threshold only risks overflow.
        heavy_words(
            profile,
            &self.rows,
            0.0,
            self.q,
            (self.root_rate + tolerance).min(2.0) * self.norm,
        )
    }

    /// The least tolerance above `tolerance` that fits, in few digits, and its multiplicities.
    fn reach(&self, tolerance: f64) -> Option<(f64, Table)> {
        let attempt = |inverse: f64| {
            let tolerance: f64 = round_down(inverse.recip().min(2.0));
            Ok::<_, ()>(
                proof::cheapest(&self.ball(tolerance), self.room).map(|table| (tolerance, table)),
            )
        };
        largest(20.0, tolerance.recip().min(1e9), 0.01, attempt).ok()?.map(|(_, found)| found)
    }
}

impl<F: Field> Decoder<F> {
    /// Lists every codeword whose correlation with `weights` is at least √R* + `tolerance`, best
    /// first. This is the paper's soft-decision theorem; the metric and the rule play no part.
    ///
    /// `weights[i]` pairs symbols with their weights at coordinate i. Other symbols weigh 0.
    ///
    /// ```
    /// use lpdec_gs::{Code, Decoder, Metric, Prime};
    ///
    /// let code = Code::new(Prime::new(17)?, 8, 2)?;
    /// let weights: Vec<_> = (1..=8).map(|i| vec![(2 * i + 5, 0.6), (i, 0.4)]).collect();
    /// let outcome = Decoder::new(&code, Metric::default()).decode_soft(&weights, 0.3)?;
    /// assert_eq!(outcome.list()[0].message(), [5, 2]);
    /// # Ok::<(), lpdec_gs::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are n rows with distinct symbols, every weight is finite and at least 0, some
    /// weight is above 0, and the tolerance is above 0; if the tolerance is out of reach; on
    /// cancellation.
    pub fn decode_soft(
        &self,
        weights: &[Vec<(F::Element, f64)>],
        tolerance: f64,
    ) -> Result<Outcome<F::Element>, Error> {
        require(
            tolerance > 0.0 && tolerance.is_finite(),
            "the tolerance",
            tolerance,
            "finite and above 0",
        )?;
        let decoder: Self = self.beside(weights.iter().map(Vec::len).sum())?;
        let mut rows: Vec<Vec<(F::Element, f64)>> = self.by_symbol(weights)?;
        let mut peak: f64 = 0.0;
        for (index, row) in rows.iter_mut().enumerate() {
            if let Some((symbol, weight)) =
                row.iter().find(|(_, weight)| !(*weight >= 0.0 && weight.is_finite()))
            {
                let symbol: BigUint = self.code.field().to_big(*symbol);
                let reason: String = format!(
                    "the symbol {symbol} has the weight {weight:?}, which must be finite and at least 0"
                );
                return Err(Error::Coordinate { index, reason });
            }
            row.retain(|&(_, weight)| weight > 0.0);
            peak = row.iter().fold(peak, |peak, &(_, weight)| peak.max(weight));
        }
        require(peak > 0.0, "the largest weight", peak, "above 0, or no correlation is defined")?;
        rows.iter_mut().flatten().for_each(|(_, weight)| *weight /= peak);
        let squares: f64 = rows.iter().flatten().map(|(_, weight)| weight * weight).sum();
        let (norm, root_rate): (f64, f64) =
            ((squares * rows.len() as f64).sqrt(), self.code.adjusted_rate().sqrt());

        let fit = |codeword: &[F::Element]| {
            Fit::Correlation(met(self.code.field(), &rows, codeword).sum::<f64>() / norm)
        };
        let keep = Keep::UpTo(-(root_rate + tolerance) * (1.0 - RADIUS_TOLERANCE));
        let mut session: Session<F> = Session::new(&decoder, &fit, keep);
        let mut claims = Claims { complete: true, tolerance: Some(tolerance), ..Claims::default() };
        if self.settings.algorithm == Algorithm::Exhaustive {
            session.try_every_codeword()?;
            return Ok(session.finish(claims));
        }

        let mut ranked: Vec<(usize, Row<F, f64>)> = rows.iter().cloned().enumerate().collect();
        ranked.iter_mut().for_each(|(_, row)| row.sort_by(|a, b| b.1.total_cmp(&a.1)));
        let top = |row: &[(F::Element, f64)]| row.first().map_or(0.0, |&(_, weight)| weight);
        ranked.sort_by(|a, b| top(&b.1).total_cmp(&top(&a.1)));
        let bare = ranked.iter().map(|(_, row)| row.iter().map(|&(_, weight)| weight).collect());
        let memory: u64 = self.settings.max_memory - (self.memory - decoder.memory);
        let constraints: u64 = self.most_constraints(self.max_work(Target::Radius(0.0)), memory);
        let room = Room { k: self.code.dimension(), constraints };
        let matrix = Matrix { rows: bare.collect(), norm, root_rate, q: self.q, room };
        let ball: Ball = matrix.ball(tolerance);
        let table: Table = match proof::cheapest(&ball, room).ok_or_else(|| matrix.reach(tolerance))
        {
            Ok(table) => table,
            Err(Some((reached, table))) if self.settings.best_effort => {
                claims.tolerance = Some(reached);
                table
            }
            Err(reach) => {
                let reachable: Option<f64> = reach.map(|(reached, _)| reached);
                let works: String =
                    reachable.map_or(String::new(), |t| format!("; the tolerance {t} works"));
                let advice: String = format!(
                    "no multiplicities certify it {}{works}",
                    self.limits(Target::Radius(0.0))
                );
                return Err(Error::ToleranceOutOfReach { tolerance, reachable, advice });
            }
        };
        let order: Vec<usize> = ranked.iter().map(|&(index, _)| index).collect();
        let degree: u64 =
            session.interpolate(&table, &order, &|position, rank| ranked[position].1[rank].0)?;
        claims.complete = certifies(&table, &ball, degree);
        if claims.complete {
            claims.tolerance = Some(tolerance);
        }
        Ok(session.finish(claims))
    }

    /// [`Self::decode_soft`] for n rows of q weights each, where `weights[i][x]` is that of the symbol x.
    ///
    /// # Errors
    /// As [`Self::decode_soft`], and if a row does not have q weights.
    pub fn decode_soft_dense(
        &self,
        weights: &[Vec<f64>],
        tolerance: f64,
    ) -> Result<Outcome<F::Element>, Error> {
        self.beside(weights.iter().flatten().filter(|&&weight| weight != 0.0).count())?;
        let field: &F = self.code.field();
        let sparse = |(index, row): (usize, &Vec<f64>)| {
            if field.modulus_u64() != Some(row.len() as u64) {
                let reason: String =
                    format!("there are {} weights, but q = {}", row.len(), field.modulus());
                return Err(Error::Coordinate { index, reason });
            }
            let weighted = (0..).zip(row).filter(|&(_, &weight)| weight != 0.0);
            Ok(weighted.map(|(symbol, &weight)| (field.element(symbol), weight)).collect())
        };
        self.decode_soft(
            &weights.iter().enumerate().map(sparse).collect::<Result<Vec<_>, Error>>()?,
            tolerance,
        )
    }

    /// Lists exactly the codewords whose [score](crate::Entry::score) under the caller's own
    /// `multiplicities` exceeds the least weighted degree with more monomials than constraints.
    ///
    /// `multiplicities[i]` pairs symbols of the codeword with their multiplicities at coordinate i.
    ///
    /// # Errors
    /// Unless there are n rows with distinct symbols; if a limit would be passed; on cancellation.
    pub fn decode_multiplicities(
        &self,
        multiplicities: &[Vec<(F::Element, u32)>],
    ) -> Result<Outcome<F::Element>, Error> {
        let decoder: Self = self.beside(multiplicities.iter().map(Vec::len).sum())?;
        let rows: Vec<Vec<(F::Element, u32)>> = self.by_symbol(multiplicities)?;
        let constraints: u64 = crate::counting::constraints(rows.iter().flatten().map(|&(_, m)| m));
        let degree: u64 = crate::counting::degree_bound(constraints, self.code.dimension()).0;
        let fit = |codeword: &[F::Element]| {
            Fit::Score(met(self.code.field(), &rows, codeword).map(u64::from).sum())
        };
        let mut session: Session<F> =
            Session::new(&decoder, &fit, Keep::UpTo(-(degree as f64 + 1.0)));
        if self.settings.algorithm == Algorithm::Exhaustive {
            session.try_every_codeword()?;
        } else {
            self.admit(constraints, Target::Radius(0.0))?;
            session.interpolate_symbols(constraints, || rows.clone())?;
        }
        Ok(session.finish(Claims { complete: true, ..Claims::default() }))
    }

    /// A clone with the memory that is left beside the working copies of this many `weights`.
    fn beside(&self, weights: usize) -> Result<Self, Error> {
        let needed: u64 = weights as u64 * (WEIGHT_COPIES * size_of::<(F::Element, f64)>()) as u64;
        let mut clone: Self = self.clone();
        clone.memory = self.memory.checked_sub(needed).ok_or(Error::MemoryLimit {
            subject: "the matrix of weights",
            needed,
            limit: self.memory,
        })?;
        Ok(clone)
    }

    /// Checks the caller's rows, and sorts each by its symbols.
    fn by_symbol<T: Copy>(&self, rows: &[Vec<(F::Element, T)>]) -> Result<Vec<Row<F, T>>, Error> {
        if self.settings.algorithm == Algorithm::RothSiegel {
            return Err(roth_siegel("it takes no weights or multiplicities"));
        }
        if self.settings.outliers > 0 {
            return Err(Error::not_applicable(
                "soft decoding",
                "it has no distance for outliers to be left out of",
            ));
        }
        self.check_length(rows.len())?;
        let field: &F = self.code.field();
        let sorted = |(index, row): (usize, &Vec<(F::Element, T)>)| {
            let mut row: Vec<(F::Element, T)> =
                row.iter().map(|&(x, value)| (field.reduce(x), value)).collect();
            row.sort_by(|a, b| field.compare(a.0, b.0));
            match row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                Some(pair) => Err(Error::Coordinate {
                    index,
                    reason: format!("the symbol {} is given twice", field.to_big(pair[0].0)),
                }),
                None => Ok(row),
            }
        };
        rows.iter().enumerate().map(sorted).collect()
    }
}

/// The values that `codeword` meets in `rows`, which are sorted by symbol.
fn met<F: Field, T: Copy>(
    field: &F,
    rows: &[Vec<(F::Element, T)>],
    codeword: &[F::Element],
) -> impl Iterator<Item = T> {
    rows.iter().zip(codeword).filter_map(|(row, &symbol)| {
        row.binary_search_by(|&(other, _)| field.compare(other, symbol))
            .ok()
            .map(|found| row[found].1)
    })
}
