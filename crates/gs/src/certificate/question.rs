//! What one decode is asked: a cost for each symbol, and the extent of the list.
//!
//! A question knows no field. It names a symbol by its *rank* at a coordinate, where rank 0 is the
//! cheapest. Codewords are ranked by a *key*, of which less is better: the distance, the loss of
//! likelihood, or minus the correlation or the score.

use lpdec_field::{Field, Lazy};
use lpdec_grs::{Code, Norm};

use super::ball::Ball;
use super::extent::Extent;
use super::likelihood;
use super::profile::Profile;
use super::rows::{Meaning, Rows};
use super::tolerance::{tolerated, whole_radius};
use super::word::{self, Word};

/// Where the costs come from.
#[derive(Debug)]
pub(crate) enum Input {
    /// A word of symbols, where every wrong symbol costs 1.
    Hamming(Word),
    /// A word of real numbers, where a larger error costs more.
    Lp(Word),
    /// Soft input: a row of values for each coordinate.
    Rows(Rows),
}

/// What is known of a code's minimum distance. These are the methods of [`Code`].
pub(crate) trait Distances: Sync {
    fn punctured_distance_bound(&self, norm: Norm, ignored: usize) -> Option<f64>;
    fn is_unique_within(&self, norm: Norm, radius: f64, erasures: usize, outliers: usize) -> bool;
    fn contains_all_ones(&self) -> bool;
}

impl<F: Field> Distances for Code<F> {
    fn punctured_distance_bound(&self, norm: Norm, ignored: usize) -> Option<f64> {
        self.punctured_distance_bound(norm, ignored)
    }

    fn is_unique_within(&self, norm: Norm, radius: f64, erasures: usize, outliers: usize) -> bool {
        self.is_unique_within(norm, radius, erasures, outliers)
    }

    fn contains_all_ones(&self) -> bool {
        self.contains_all_ones()
    }
}

/// The codewords that are wanted.
pub(crate) struct Question<'a> {
    pub(crate) code: &'a dyn Distances,
    pub(crate) q: f64,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) input: Input,
    /// All codewords within this are wanted. Without it, the best and its ties are.
    pub(crate) extent: Option<Extent>,
    /// The erased coordinates, in increasing order.
    pub(crate) erasures: Vec<usize>,
    layout: Lazy<(Profile, Vec<usize>)>,
}

impl<'a> Question<'a> {
    pub(crate) fn new(
        code: &'a dyn Distances,
        (q, n, k): (f64, usize, usize),
        input: Input,
        erasures: Vec<usize>,
        extent: Option<Extent>,
    ) -> Self {
        Self { code, q, n, k, input, extent, erasures, layout: Lazy::default() }
    }

    /// The received word, in any metric.
    pub(crate) fn word(&self) -> Option<&Word> {
        if let Input::Hamming(word) | Input::Lp(word) = &self.input { Some(word) } else { None }
    }

    /// The received word, if its metric is an ℓp one.
    pub(crate) fn lp(&self) -> Option<&Word> {
        if let Input::Lp(word) = &self.input { Some(word) } else { None }
    }

    pub(crate) fn outliers(&self) -> usize {
        self.word().map_or(0, |word| word.outliers)
    }

    pub(crate) fn is_hamming(&self) -> bool {
        matches!(self.input, Input::Hamming(_))
    }

    /// Whether a key is a count: of errors, or of the sets that a codeword misses.
    pub(crate) fn is_counting(&self) -> bool {
        self.is_hamming()
            || matches!(&self.input, Input::Rows(rows) if rows.meaning == Meaning::Sets)
    }

    /// The coordinates that are not erased.
    pub(crate) fn present(&self) -> impl Iterator<Item = usize> {
        (0..self.n).filter(|index| self.erasures.binary_search(index).is_err())
    }

    /// How many those are.
    pub(crate) fn present_count(&self) -> usize {
        self.n - self.erasures.len()
    }

    /// n − k, less the erasures and the outliers.
    pub(crate) fn redundancy(&self) -> usize {
        self.present_count().saturating_sub(self.k + self.outliers())
    }

    /// The classes of alike coordinates that a [`Ball`] has, and the coordinates in their order.
    pub(crate) fn layout(&self) -> &(Profile, Vec<usize>) {
        self.layout.get_or_init(|| match &self.input {
            Input::Hamming(word) | Input::Lp(word) => {
                Profile::of(self.present().map(|index| (word.offset(index), index)).collect())
            }
            Input::Rows(rows) => (Profile::separate(self.n), rows.order()),
        })
    }

    /// The words within `extent`.
    pub(crate) fn ball(&self, extent: Extent) -> Ball {
        let (profile, order) = self.layout();
        match (&self.input, extent) {
            (Input::Rows(rows), _) => rows.ball(order, self.q, extent),
            (Input::Hamming(word) | Input::Lp(word), Extent::Radius(radius)) => {
                Ball::new(profile, self.q, word.metric, radius, word.outliers)
            }
            _ => unreachable!("the extent of a word is a radius"),
        }
    }

    /// The most coordinates, erasures apart, at which a word within `extent` has another symbol
    /// than the cheapest.
    pub(crate) fn flips(&self, extent: Extent) -> usize {
        let most = match (&self.input, extent) {
            (Input::Hamming(word), Extent::Radius(radius)) => {
                whole_radius(radius).saturating_add(word.outliers)
            }
            _ => self.ball(extent).flips(),
        };
        most.min(self.present_count())
    }

    /// The largest distance, or key of soft input, that counts as within `extent`.
    pub(crate) fn limit(&self, extent: Extent) -> f64 {
        match (&self.input, extent) {
            (Input::Rows(rows), _) => rows.limit(extent),
            (_, Extent::Radius(radius)) => tolerated(radius),
            _ => unreachable!("the extent of a word is a radius"),
        }
    }

    /// The largest key that ties with `key`.
    pub(crate) fn tie_limit(&self, key: f64) -> f64 {
        let limit = match &self.input {
            Input::Rows(rows) if rows.meaning.has_losses() => rows.limit(Extent::Loss(key)),
            Input::Lp(Word { channel: Some((_, losses)), good, .. }) => {
                tolerated(key) + 2.0 * losses.error() * *good as f64
            }
            _ => tolerated(key),
        };
        limit.max(key)
    }

    /// An extent that holds every codeword that is as good as one with this `key`.
    pub(crate) fn extent_of(&self, key: f64) -> Option<Extent> {
        match &self.input {
            Input::Lp(Word { channel: Some((channel, losses)), good, .. }) => {
                let loss = self.tie_limit(key) * losses.unit();
                likelihood::radius(channel, self.q, *good, loss).map(Extent::Radius)
            }
            _ if !key.is_finite() => None,
            Input::Rows(rows) => Some(rows.extent_of(key)),
            _ => Some(Extent::Radius(key)),
        }
    }

    /// The extent that holds every codeword.
    pub(super) fn everything(&self) -> Extent {
        match &self.input {
            Input::Rows(rows) => rows.extent_of(f64::INFINITY),
            _ => Extent::Radius(f64::INFINITY),
        }
    }

    /// Whether the code's minimum distance leaves room for only one codeword within `extent`.
    pub(super) fn is_unique_within(&self, extent: Extent) -> bool {
        self.word().zip(extent.radius()).is_some_and(|(word, radius)| {
            let norm = word::norm(word.metric);
            self.code.is_unique_within(norm, radius, self.erasures.len(), word.outliers)
        })
    }
}
