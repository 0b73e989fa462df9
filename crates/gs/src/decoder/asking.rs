//! Checking the caller's input, and making it a question.

use lpdec_field::Field;
use lpdec_weights::Losses;

use crate::algorithms::{Context, Setup};
use crate::certificate::{Input, Meaning, Question, Row, Rows, Word};
use crate::counting::{constraints, degree_bound};
use crate::error::require;
use crate::{Error, Received, Target};

/// A value and its symbol are held sparse, by symbol and by size, and the value alone up to four
/// times more.
const VALUE_COPIES: usize = 5;

/// A caller's place in a batch, and the bytes that it may hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seat {
    pub(super) position: usize,
    pub(super) memory: u64,
}

fn check_length<F: Field>(setup: &Setup<F>, found: usize) -> Result<(), Error> {
    let expected = setup.code.length();
    if found == expected { Ok(()) } else { Err(Error::WordLength { expected, found }) }
}

fn check_erasures<F: Field>(setup: &Setup<F>, erasures: usize) -> Result<(), Error> {
    let (outliers, redundancy) =
        (setup.settings.outliers, setup.code.length() - setup.code.dimension());
    if erasures + outliers > redundancy {
        Err(Error::TooManyErasures { erasures, outliers, redundancy })
    } else {
        Ok(())
    }
}

/// The question of a received word.
pub(super) fn word<'a, F: Field>(
    setup: &'a Setup<F>,
    seat: Seat,
    values: &'a [Received<F::Element>],
    target: Target,
) -> Result<Context<'a, F>, Error> {
    let settings = &setup.settings;
    settings.check_target(target, setup.q, setup.code.length())?;
    check_length(setup, values.len())?;
    let (needs_integers, mut is_integer, mut erasures) = (settings.needs_integers(target), true, 0);
    for (index, value) in values.iter().enumerate() {
        erasures += usize::from(value.symbol().is_none());
        let reason = match (value.offset(), needs_integers) {
            (0.0, _) => continue,
            (-0.5..=0.5, None) => {
                is_integer = false;
                continue;
            }
            (offset @ -0.5..=0.5, Some(subject)) => {
                format!(
                    "{subject} takes only integers, and this value is {:.3e} away from one",
                    offset.abs()
                )
            }
            (offset, _) => format!("the offset is {offset:?}, but it must be from -0.5 to 0.5"),
        };
        return Err(Error::Coordinate { index, reason });
    }
    check_erasures(setup, erasures)?;
    let (metric, outliers) = (settings.metric_for(target)?, settings.outliers);
    let good = values.len() - erasures - outliers;
    let (extent, channel) = match target {
        Target::Radius(radius) => (Some(radius.abs()), None),
        Target::Delta(delta) => (Some(metric.radius(delta, good)?), None),
        Target::Nearest => (None, None),
        Target::Channel(channel) => (None, Some((channel, Losses::new(&channel, setup.q)?))),
    };
    let input = Input::Word(Word { values, metric, outliers, good, is_integer, channel });
    Ok(Context::new(
        setup,
        Question::new(&setup.code, setup.q, input, extent),
        seat.position,
        seat.memory,
    ))
}

/// The bytes of the working copies of `count` values, if they fit.
fn reserve<F: Field>(seat: Seat, count: usize) -> Result<u64, Error> {
    let (needed, limit) =
        ((count * VALUE_COPIES * size_of::<(F::Element, f64)>()) as u64, seat.memory);
    if needed > limit {
        Err(Error::MemoryLimit { subject: "the matrix of weights", needed, limit })
    } else {
        Ok(needed)
    }
}

/// The question of soft input. Weights need a `tolerance`.
pub(super) fn rows<'a, F: Field, T: Copy + Into<f64>>(
    setup: &'a Setup<F>,
    seat: Seat,
    rows: &[Vec<(F::Element, T)>],
    meaning: Meaning,
    tolerance: f64,
) -> Result<Context<'a, F>, Error> {
    let code = &setup.code;
    let is_valid = meaning != Meaning::Weights || tolerance > 0.0 && tolerance.is_finite();
    require(is_valid, "the tolerance", tolerance, "finite and above 0")?;
    let reserved = reserve::<F>(seat, rows.iter().map(Vec::len).sum())?;
    if setup.settings.outliers > 0 {
        return Err(Error::not_applicable(
            "soft decoding",
            "it has no distance for outliers to be left out of",
        ));
    }
    check_length(setup, rows.len())?;
    let floats =
        rows.iter().map(|row| row.iter().map(|&(symbol, value)| (symbol, value.into())).collect());
    let rows = Rows::new(code.field(), code.adjusted_rate(), meaning, floats)?;
    let extent = match meaning {
        Meaning::Weights => Some(-tolerance),
        Meaning::Likelihoods => {
            check_erasures(setup, rows.ranked.iter().filter(|row| row.is_empty()).count())?;
            None
        }
        Meaning::Multiplicities => {
            let count = constraints(rows.ranked.iter().flatten().map(|&(_, m)| m as u32));
            Some(-(degree_bound(count, code.dimension()).0 as f64 + 1.0))
        }
    };
    let question = Question::new(code, setup.q, Input::Rows(rows), extent);
    let mut context = Context::new(setup, question, seat.position, seat.memory);
    context.reserved = reserved;
    Ok(context)
}

/// Rows of q values each, as pairs of a symbol and a value that is not 0.
pub(super) fn sparse<F: Field>(
    field: &F,
    seat: Seat,
    rows: &[Vec<f64>],
) -> Result<Vec<Row<F::Element>>, Error> {
    reserve::<F>(seat, rows.iter().flatten().filter(|&&value| value != 0.0).count())?;
    let pairs = |(index, row): (usize, &Vec<f64>)| {
        if field.modulus_u64() != Some(row.len() as u64) {
            let reason = format!("there are {} weights, but q = {}", row.len(), field.modulus());
            return Err(Error::Coordinate { index, reason });
        }
        let present = (0..).zip(row).filter(|&(_, &value)| value != 0.0);
        Ok(present.map(|(symbol, &value)| (field.element(symbol), value)).collect())
    };
    rows.iter().enumerate().map(pairs).collect()
}
