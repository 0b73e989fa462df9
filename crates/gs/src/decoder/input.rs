//! Checking the caller's input, and making it a question.

use lpdec_field::Field;
use lpdec_weights::{Channel, Losses, Metric, Rule};

use crate::certificate::{
    Bell, Distances, Extent, Input, Meaning, Question, Row, Rows, Symbols, Word, is_too_small,
};
use crate::counting::{constraints, degree_bound};
use crate::error::require;
use crate::methods::Tables;
use crate::schedule::{Call, Context};
use crate::settings::Settings;
use crate::shape::Shape;
use crate::{Algorithm, Error, Received, Target};

/// Soft input is held by symbol and by rank, and its values up to four times more.
const VALUE_COPIES: usize = 5;

/// A symbol with a channel of its own takes as much memory as this many values.
const BELL_VALUES: usize = 32;

/// The largest size of the logarithm of a likelihood. Sums of these stay far from overflow.
const MAX_LOGARITHM: f64 = 1e100;

/// What the values of soft input are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Soft {
    /// Weights, with the tolerance of their list.
    Weights(f64),
    /// Likelihoods.
    Likelihoods,
    /// Their natural logarithms.
    Logarithms,
    /// The caller's own multiplicities.
    Multiplicities,
    /// Sets, with the most misses if those are given. Each symbol with a value above 0 is allowed.
    Sets(Option<usize>),
}

impl Soft {
    fn meaning(self) -> Meaning {
        match self {
            Self::Weights(_) => Meaning::Weights,
            Self::Likelihoods | Self::Logarithms => Meaning::Likelihoods,
            Self::Multiplicities => Meaning::Multiplicities,
            Self::Sets(_) => Meaning::Sets,
        }
    }

    /// The value that says as much as leaving its symbol out.
    #[must_use]
    pub fn nothing(self) -> f64 {
        if self == Self::Logarithms { f64::NEG_INFINITY } else { 0.0 }
    }

    /// Checks that the `algorithm` takes such values, if one is named.
    ///
    /// # Errors
    /// If it does not.
    pub fn check(self, algorithm: Option<Algorithm>) -> Result<(), Error> {
        let reason = match algorithm {
            Some(Algorithm::RothSiegel) => "it takes no soft input",
            Some(Algorithm::Lattice) if self.meaning() != Meaning::Likelihoods => {
                "it takes no soft input but likelihoods"
            }
            _ => return Ok(()),
        };
        Err(Error::not_applicable(
            format!("the {} algorithm", algorithm.unwrap_or_default()),
            reason,
        ))
    }

    /// What is wrong with `value`, if anything.
    fn fault(self, value: f64) -> Option<String> {
        let (noun, is_sound, range) = match self {
            Self::Logarithms => (
                "log-likelihood",
                value.abs() <= MAX_LOGARITHM || value == f64::NEG_INFINITY,
                "-inf, or from -1e100 to 1e100",
            ),
            _ => (
                if self == Self::Likelihoods { "likelihood" } else { "weight" },
                (0.0..=f64::MAX).contains(&value),
                "finite and at least 0",
            ),
        };
        (!is_sound).then(|| format!("has the {noun} {value:?}, which must be {range}"))
    }
}

/// The caller's input.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Given<'a, E> {
    Word(&'a [Received<E>], Target),
    /// A word with a channel for each symbol.
    Channels(&'a [Received<E>], &'a [Channel]),
    Rows(&'a [Row<E>], Soft),
}

/// The state of a decode of `given`, and its symbols.
pub(super) fn prepare<'a, F: Field>(
    tables: &'a Tables<F>,
    call: Call<'a>,
    given: Given<'a, F::Element>,
) -> Result<(Context<'a>, Symbols<'a, F>), Error> {
    let (code, shape) = (&tables.code, &tables.shape);
    match given {
        Given::Word(values, target) => {
            call.settings.check_target(target, shape.q, shape.n)?;
            check_length(shape, values.len())?;
            let (mut erasures, mut is_integer) = (Vec::new(), true);
            for (index, value) in values.iter().enumerate() {
                erasures.extend(value.symbol().is_none().then_some(index));
                is_integer &= value.offset() == 0.0;
            }
            let offsets =
                if is_integer { Vec::new() } else { values.iter().map(Received::offset).collect() };
            let question = word_question(code, shape, call.settings, (offsets, erasures), target)?;
            Ok((Context::new(call, shape, question, 0), Symbols::of_word(code.field(), values)))
        }
        Given::Channels(values, channels) => {
            check_length(shape, values.len())?;
            let reserved = reserve::<F::Element>(call.memory, values.len() * BELL_VALUES)?;
            let offsets =
                Vec::from_iter(values.iter().map(|value| value.symbol().map(|_| value.offset())));
            let rows = bells(shape, call.settings, &offsets, channels)?;
            let question = rows_question(code, shape, call.settings, rows, Soft::Logarithms)?;
            Ok((
                Context::new(call, shape, question, reserved),
                Symbols::of_word(code.field(), values),
            ))
        }
        Given::Rows(rows, soft) => {
            if let Soft::Weights(tolerance) = soft {
                let is_valid = tolerance > 0.0 && tolerance.is_finite();
                require(is_valid, "the tolerance", tolerance, "finite and above 0")?;
            }
            let reserved = reserve::<F::Element>(call.memory, rows.iter().map(Vec::len).sum())?;
            if call.settings.outliers > 0 {
                let reason = "it has no distance for outliers to be left out of";
                return Err(Error::not_applicable("soft decoding", reason));
            }
            check_length(shape, rows.len())?;
            let (symbols, ranked) =
                Symbols::of_rows(code.field(), checked(code.field(), rows, soft)?);
            let rows = Rows::new(code.adjusted_rate(), soft.meaning(), ranked);
            let question = rows_question(code, shape, call.settings, rows, soft)?;
            Ok((Context::new(call, shape, question, reserved), symbols))
        }
    }
}

fn check_length(shape: &Shape, found: usize) -> Result<(), Error> {
    if found == shape.n { Ok(()) } else { Err(Error::WordLength { expected: shape.n, found }) }
}

fn check_erasures(shape: &Shape, settings: &Settings, erasures: usize) -> Result<(), Error> {
    let (outliers, redundancy) = (settings.outliers, shape.n - shape.k);
    if erasures + outliers > redundancy {
        return Err(Error::TooManyErasures { erasures, outliers, redundancy });
    }
    Ok(())
}

fn check_offsets(settings: &Settings, target: Target, offsets: &[f64]) -> Result<(), Error> {
    let (needs_integers, metric) = (settings.needs_integers(target), settings.metric_for(target)?);
    for (index, &offset) in offsets.iter().enumerate() {
        let reason = match (offset, needs_integers) {
            _ if is_too_small(metric, offset) => format!(
                "the value is within {:e} of an integer, and the metric {metric} needs to know how \
                 near, which a 64-bit float cannot hold",
                f64::MIN_POSITIVE
            ),
            (0.0, _) | (-0.5..=0.5, None) => continue,
            (-0.5..=0.5, Some(subject)) => {
                let size = offset.abs();
                format!("{subject} takes only integers, and this value is {size:.3e} away from one")
            }
            _ => format!("the offset is {offset:?}, but it must be from -0.5 to 0.5"),
        };
        return Err(Error::Coordinate { index, reason });
    }
    Ok(())
}

/// The rows of a word that has these `offsets` and erasures, and a channel for each symbol.
fn bells(
    shape: &Shape,
    settings: &Settings,
    offsets: &[Option<f64>],
    channels: &[Channel],
) -> Result<Rows, Error> {
    let subject = "a channel for each symbol";
    let Some(&first) = channels.first().filter(|_| channels.len() == shape.n) else {
        let reason = format!("there are {} of them, but n = {}", channels.len(), shape.n);
        return Err(Error::not_applicable(subject, reason));
    };
    settings.check_target(Target::Channel(first), shape.q, shape.n)?;
    if settings.weights.is_some() || settings.rule.is_some_and(|rule| rule != Rule::Posterior) {
        return Err(Error::not_applicable(subject, "only the posterior weights go with it"));
    }
    let kind = |channel: &Channel| (channel.p(), channel.is_discrete());
    if let Some(index) = channels.iter().position(|channel| kind(channel) != kind(&first)) {
        let reason = "its channel differs from the first in more than its width".into();
        return Err(Error::Coordinate { index, reason });
    }
    check_offsets(
        settings,
        Target::Channel(first),
        &Vec::from_iter(offsets.iter().map(|own| own.unwrap_or(0.0))),
    )?;
    let bell = |(offset, &channel): (&Option<f64>, _)| {
        offset.map(|offset| Bell::new(channel, offset, shape.q)).transpose()
    };
    Ok(Rows::of_bells(offsets.iter().zip(channels).map(bell).collect::<Result<_, _>>()?, shape.q))
}

/// The question of a received word with these offsets and erasures.
fn word_question<'a>(
    code: &'a dyn Distances,
    shape: &Shape,
    settings: &Settings,
    (offsets, erasures): (Vec<f64>, Vec<usize>),
    target: Target,
) -> Result<Question<'a>, Error> {
    check_offsets(settings, target, &offsets)?;
    check_erasures(shape, settings, erasures.len())?;
    let (metric, outliers) = (settings.metric_for(target)?, settings.outliers);
    let good = shape.n - erasures.len() - outliers;
    let (radius, channel) = match target {
        Target::Radius(radius) => (Some(radius.abs()), None),
        Target::Delta(delta) => (Some(metric.radius(delta, good)?), None),
        Target::Nearest => (None, None),
        Target::Channel(channel) => (None, Some((channel, Losses::new(&channel, shape.q)?))),
    };
    let word = Word { offsets, metric, outliers, good, channel };
    let input = if metric == Metric::HAMMING { Input::Hamming(word) } else { Input::Lp(word) };
    Ok(Question::new(
        code,
        (shape.q, shape.n, shape.k),
        input,
        erasures,
        radius.map(Extent::Radius),
    ))
}

/// The question of soft input.
fn rows_question<'a>(
    code: &'a dyn Distances,
    shape: &Shape,
    settings: &Settings,
    rows: Rows,
    soft: Soft,
) -> Result<Question<'a>, Error> {
    let erasures = Vec::from_iter((0..shape.n).filter(|&index| rows.ranked[index].is_empty()));
    let extent = match soft {
        Soft::Weights(tolerance) => Some(Extent::Tolerance(tolerance)),
        Soft::Likelihoods | Soft::Logarithms => {
            check_erasures(shape, settings, erasures.len()).map(|()| None)?
        }
        Soft::Sets(misses) => {
            check_erasures(shape, settings, erasures.len())?;
            misses.map(|misses| Extent::Loss(misses.min(shape.n) as f64))
        }
        Soft::Multiplicities => {
            let count = constraints(rows.ranked.iter().flatten().map(|&m| m as u32));
            Some(Extent::Score(degree_bound(count, shape.k).0 as f64 + 1.0))
        }
    };
    Ok(Question::new(code, (shape.q, shape.n, shape.k), Input::Rows(rows), erasures, extent))
}

/// The caller's `rows`, each sorted by its symbols and without the values that say nothing. Weights
/// are scaled to at most 1, and likelihoods become their logarithms.
fn checked<F: Field>(
    field: &F,
    rows: &[Row<F::Element>],
    soft: Soft,
) -> Result<Vec<Row<F::Element>>, Error> {
    let check = |(index, row): (usize, &Row<F::Element>)| {
        let mut row =
            Vec::from_iter(row.iter().map(|&(symbol, value)| (field.reduce(symbol), value)));
        row.sort_unstable_by(|a, b| field.compare(a.0, b.0));
        if let Soft::Sets(_) = soft {
            row.retain(|&(_, value)| value > 0.0);
            row.dedup_by_key(|&mut (symbol, _)| symbol);
            return Ok(row.into_iter().map(|(symbol, _)| (symbol, 0.0)).collect());
        }
        let twice = row.windows(2).find(|pair| pair[0].0 == pair[1].0);
        let bad = row.iter().find_map(|&(symbol, value)| Some((symbol, soft.fault(value)?)));
        let (symbol, fault) = match (twice, bad) {
            (Some(pair), _) => (pair[0].0, "is given twice".into()),
            (_, Some(bad)) => bad,
            _ => {
                row.retain(|&(_, value)| value > soft.nothing());
                if soft == Soft::Likelihoods {
                    row.iter_mut().for_each(|(_, value)| *value = value.ln());
                }
                return Ok(row);
            }
        };
        Err(Error::Coordinate {
            index,
            reason: format!("the symbol {} {fault}", field.to_big(symbol)),
        })
    };
    let mut rows: Vec<Row<F::Element>> =
        rows.iter().enumerate().map(check).collect::<Result<_, _>>()?;
    if let Soft::Weights(_) = soft {
        let peak = rows.iter().flatten().fold(0.0, |peak, &(_, weight)| weight.max(peak));
        require(peak > 0.0, "the largest weight", peak, "above 0, or no correlation is defined")?;
        rows.iter_mut().flatten().for_each(|(_, weight)| *weight /= peak);
    }
    Ok(rows)
}

/// The bytes of the working copies of `count` values, if they fit the `limit`.
fn reserve<E>(limit: u64, count: usize) -> Result<u64, Error> {
    let needed = (count * VALUE_COPIES * size_of::<(E, f64)>()) as u64;
    if needed > limit {
        return Err(Error::MemoryLimit { subject: "the matrix of weights", needed, limit });
    }
    Ok(needed)
}

/// Rows of q values each, as pairs of a symbol and a value that says something.
pub(super) fn sparse<F: Field>(
    field: &F,
    memory: u64,
    rows: &[Vec<f64>],
    soft: Soft,
) -> Result<Vec<Row<F::Element>>, Error> {
    let counts = |value: f64| value != soft.nothing();
    reserve::<F::Element>(memory, rows.iter().flatten().filter(|&&value| counts(value)).count())?;
    let pairs = |(index, row): (usize, &Vec<f64>)| {
        if field.modulus_u64() != Some(row.len() as u64) {
            let reason = format!("there are {} values, but q = {}", row.len(), field.modulus());
            return Err(Error::Coordinate { index, reason });
        }
        let present = (0..).zip(row).filter(|&(_, &value)| counts(value));
        Ok(present.map(|(symbol, &value)| (field.element(symbol), value)).collect())
    };
    rows.iter().enumerate().map(pairs).collect()
}
