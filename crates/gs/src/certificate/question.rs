//! What one decode is asked: a table of costs, and the extent of the list.

use lpdec_field::{Field, Lazy};
use lpdec_grs::Code;
use lpdec_weights::{Metric, step};

use super::ball::Ball;
use super::likelihood;
use super::profile::Profile;
use super::rows::{Meaning, Rows};
use super::tolerance::{sum, tolerated, whole_radius};
use super::word::{self, Word};
use crate::outcome::Fit;

/// Where the costs come from.
#[derive(Debug)]
pub(crate) enum Input<'a, E> {
    /// The extent is a radius.
    Word(Word<'a, E>),
    Rows(Rows<E>),
}

/// A codeword, how well it fits, and the key by which it is ranked: less is better.
#[derive(Clone, Debug)]
pub(crate) struct Rated<E> {
    pub(crate) codeword: Vec<E>,
    pub(crate) fit: Fit,
    pub(crate) key: f64,
}

/// The codewords that are wanted.
#[derive(Debug)]
pub(crate) struct Question<'a, F: Field> {
    pub(crate) code: &'a Code<F>,
    pub(crate) q: f64,
    pub(crate) input: Input<'a, F::Element>,
    /// All codewords within this are wanted; without it, the best and its ties.
    pub(crate) extent: Option<f64>,
    /// The cheapest symbol of each coordinate, and 0 at an erasure.
    pub(crate) hard: Vec<F::Element>,
    pub(crate) erasures: Vec<usize>,
    layout: Lazy<(Profile, Vec<usize>)>,
}

impl<'a, F: Field> Question<'a, F> {
    pub(crate) fn new(
        code: &'a Code<F>,
        q: f64,
        input: Input<'a, F::Element>,
        extent: Option<f64>,
    ) -> Self {
        let (field, mut erasures) = (code.field(), Vec::new());
        let mut settled = |(index, symbol): (usize, Option<F::Element>)| match symbol {
            Some(symbol) => field.reduce(symbol),
            None => {
                erasures.push(index);
                field.zero()
            }
        };
        let hard = match &input {
            Input::Word(word) => {
                word.values.iter().map(|y| y.symbol()).enumerate().map(&mut settled).collect()
            }
            Input::Rows(rows) => rows
                .ranked
                .iter()
                .map(|row| Some(row.first()?.0))
                .enumerate()
                .map(&mut settled)
                .collect(),
        };
        Self { code, q, input, extent, hard, erasures, layout: Lazy::default() }
    }

    pub(crate) fn word(&self) -> Option<&Word<'a, F::Element>> {
        if let Input::Word(word) = &self.input { Some(word) } else { None }
    }

    pub(crate) fn outliers(&self) -> usize {
        self.word().map_or(0, |word| word.outliers)
    }

    /// n − k, less the erasures and the outliers.
    pub(crate) fn redundancy(&self) -> usize {
        let checks = self.code.length() - self.code.dimension();
        checks.saturating_sub(self.erasures.len() + self.outliers())
    }

    /// The classes of the coordinates that balls have, and those coordinates in their order.
    pub(crate) fn layout(&self) -> &(Profile, Vec<usize>) {
        self.layout.get_or_init(|| match &self.input {
            Input::Word(word) => {
                Profile::of(word.values.iter().map(|y| y.symbol().map(|_| y.offset())))
            }
            Input::Rows(rows) => (Profile::separate(self.hard.len()), rows.order()),
        })
    }

    /// The symbol of `rank` at the coordinate `index`, from the cheapest up. Soft input names only
    /// those that have a value.
    pub(crate) fn symbol(&self, index: usize, rank: usize) -> Option<F::Element> {
        let field = self.code.field();
        match &self.input {
            Input::Word(_) if rank == 0 => Some(self.hard[index]),
            Input::Word(word) => Some(field.add(
                self.hard[index],
                field.element_signed(step(word.values[index].offset(), rank)),
            )),
            Input::Rows(rows) => Some(rows.ranked[index].get(rank)?.0),
        }
    }

    /// The words within `extent`.
    pub(crate) fn ball(&self, extent: f64) -> Ball {
        let (profile, order) = self.layout();
        match &self.input {
            Input::Word(word) => Ball::new(profile, self.q, word.metric, extent, word.outliers),
            Input::Rows(rows) => rows.ball(order, self.q, extent),
        }
    }

    /// The most coordinates, erasures apart, at which a word within `extent` differs from `hard`.
    pub(crate) fn flips(&self, extent: f64) -> usize {
        let most = match self.word() {
            Some(word) if word.metric == Metric::HAMMING => {
                whole_radius(extent).saturating_add(word.outliers)
            }
            _ => self.ball(extent).flips(),
        };
        most.min(self.hard.len() - self.erasures.len())
    }

    /// How well `codeword` fits, and its key.
    pub(crate) fn fit(&self, codeword: &[F::Element]) -> (Fit, f64) {
        let word = match &self.input {
            Input::Rows(rows) => return rows.fit(self.code.field(), codeword),
            Input::Word(word) => word,
        };
        let with_distance = |distance: f64| Fit { distance: Some(distance), ..Fit::default() };
        if word.metric == Metric::HAMMING {
            let differing = self.hard.iter().zip(codeword).filter(|(y, c)| y != c).count();
            let erased = self.erasures.iter().filter(|&&i| self.hard[i] != codeword[i]).count();
            let distance = (differing - erased).saturating_sub(word.outliers) as f64;
            return (with_distance(distance), distance);
        }
        let mut sizes = word.sizes(self.code.field(), self.q, codeword);
        let distance = word::length(word.metric, &mut sizes, word.outliers);
        let Some((channel, losses)) = &word.channel else {
            return (with_distance(distance), distance);
        };
        let loss = sum(&sizes, &|size| losses.of(size));
        let peak = channel.ln_likelihood(0.0, self.q).unwrap_or(f64::NEG_INFINITY);
        let log_likelihood = Some(sizes.len() as f64 * peak - loss * losses.unit());
        (Fit { log_likelihood, ..with_distance(distance) }, loss)
    }

    /// The largest distance, or key of soft input, that counts as within `extent`.
    pub(crate) fn limit(&self, extent: f64) -> f64 {
        if let Input::Rows(rows) = &self.input { rows.limit(extent) } else { tolerated(extent) }
    }

    /// The largest key that ties with `key`.
    pub(crate) fn tie_limit(&self, key: f64) -> f64 {
        let limit = match &self.input {
            Input::Rows(rows) if rows.meaning == Meaning::Likelihoods => rows.limit(key),
            Input::Word(Word { channel: Some((_, losses)), good, .. }) => {
                tolerated(key) + 2.0 * losses.error() * *good as f64
            }
            _ => tolerated(key),
        };
        limit.max(key)
    }

    /// An extent that holds every codeword that is as good as one with this `key`.
    pub(crate) fn rivals(&self, key: f64) -> Option<f64> {
        match self.word() {
            Some(Word { channel: Some((channel, losses)), good, .. }) => {
                likelihood::radius(channel, self.q, *good, self.tie_limit(key) * losses.unit())
            }
            _ => key.is_finite().then_some(key),
        }
    }

    /// Whether the code's minimum distance leaves room for only one codeword within `extent`.
    pub(crate) fn is_unique_within(&self, extent: f64) -> bool {
        self.word().is_some_and(|word| {
            self.code.is_unique_within(
                word::norm(word.metric),
                extent,
                self.erasures.len(),
                word.outliers,
            )
        })
    }
}
