//! What a decode returns.

use ark_ff::PrimeField;
use ark_poly::DenseUVPolynomial;
use ark_poly::univariate::DensePolynomial;

use crate::{Algorithm, Cost};

/// A codeword of a list, and how well it fits what was received.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Entry<E> {
    pub(crate) message: Vec<E>,
    pub(crate) codeword: Vec<E>,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(crate) fit: Fit,
}

/// How well a word fits, in the terms of the decode that found it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Fit {
    pub(crate) distance: Option<f64>,
    pub(crate) log_likelihood: Option<f64>,
    pub(crate) correlation: Option<f64>,
    pub(crate) score: Option<u64>,
    pub(crate) misses: Option<usize>,
}

impl<E> Entry<E> {
    /// The same entry with its symbols in another form.
    pub(crate) fn map<T>(&self, convert: impl Fn(&[E]) -> Vec<T>) -> Entry<T> {
        Entry { message: convert(&self.message), codeword: convert(&self.codeword), fit: self.fit }
    }

    /// The k coefficients of the message, constant term first.
    #[must_use]
    pub fn message(&self) -> &[E] {
        &self.message
    }

    /// The n symbols of the codeword.
    #[must_use]
    pub fn codeword(&self) -> &[E] {
        &self.codeword
    }

    /// The distance from the received word, without erasures and outliers. For a channel it is in
    /// the channel's own ℓp metric. Soft decoding has none.
    #[must_use]
    pub fn distance(&self) -> Option<f64> {
        self.fit.distance
    }

    /// For a channel, the natural logarithm of the density, or the mass, of the noise that turns
    /// this codeword into the received word. For rows of likelihoods, that of their product.
    #[must_use]
    pub fn log_likelihood(&self) -> Option<f64> {
        self.fit.log_likelihood
    }

    /// For soft decoding, the correlation ⟨W, c⟩/(‖W‖·√n) with the weights.
    #[must_use]
    pub fn correlation(&self) -> Option<f64> {
        self.fit.correlation
    }

    /// For the caller's own multiplicities, the sum of those that the codeword meets.
    #[must_use]
    pub fn score(&self) -> Option<u64> {
        self.fit.score
    }

    /// For sets, the number of them that do not have the codeword's symbol.
    #[must_use]
    pub fn misses(&self) -> Option<usize> {
        self.fit.misses
    }
}

impl<E: PrimeField> Entry<E> {
    /// The message as an arkworks polynomial.
    #[must_use]
    pub fn polynomial(&self) -> DensePolynomial<E> {
        DensePolynomial::from_coefficients_slice(&self.message)
    }
}

/// What is proven of a list.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Claims {
    pub(crate) complete: bool,
    pub(crate) unique: bool,
    pub(crate) radius: Option<f64>,
    pub(crate) certified_radius: Option<f64>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) failure_bound: Option<f64>,
}

/// Which [effort](crate::Builder::effort) would do more for an unproven outcome. It is an estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Advice {
    pub(crate) effort: f64,
    pub(crate) radius: Option<f64>,
}

impl Advice {
    /// The effort, in seconds.
    #[must_use]
    pub fn effort(&self) -> f64 {
        self.effort
    }

    /// If no codeword was found: about the radius to which that effort would search. Otherwise it is
    /// `None`, and the effort should give the proof.
    #[must_use]
    pub fn radius(&self) -> Option<f64> {
        self.radius
    }
}

/// A list of codewords, what is proven of it, and what it cost. It iterates over its list.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Outcome<E> {
    pub(crate) list: Vec<Entry<E>>,
    pub(crate) ties: usize,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(crate) claims: Claims,
    pub(crate) cost: Cost,
    pub(crate) algorithm: Algorithm,
    pub(crate) redundancy: usize,
    pub(crate) log2_chance: Option<f64>,
    pub(crate) advice: Option<Advice>,
}

impl<E> Outcome<E> {
    /// The same outcome with each entry converted.
    pub(crate) fn map<T>(self, convert: impl Fn(Entry<E>) -> Entry<T>) -> Outcome<T> {
        let Self { list, ties, claims, cost, algorithm, redundancy, log2_chance, advice } = self;
        let list = list.into_iter().map(convert).collect();
        Outcome { list, ties, claims, cost, algorithm, redundancy, log2_chance, advice }
    }

    /// The codewords, best first, and equally good ones in the order of their messages.
    #[must_use]
    pub fn list(&self) -> &[Entry<E>] {
        &self.list
    }

    /// The list, by value.
    #[must_use]
    pub fn into_list(self) -> Vec<Entry<E>> {
        self.list
    }

    /// The first entry of the list and those that tie with it, to a relative 10^−9. From a
    /// distance of 4,096 on, whole steps are told apart however little they change it.
    #[must_use]
    pub fn best(&self) -> &[Entry<E>] {
        &self.list[..self.ties.min(self.list.len())]
    }

    /// Whether it is proven that nothing is missing: no codeword within the radius or above the
    /// threshold of correlation, and for the nearest codeword or a channel, none that is as near or
    /// as likely as the first.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.claims.complete
    }

    /// Whether the code's minimum distance guarantees that no ball of this radius holds two
    /// codewords. Without a radius, that of the first entry counts.
    #[must_use]
    pub fn is_unique(&self) -> bool {
        self.claims.unique
    }

    /// The radius that was asked for. For sets, radii count misses.
    #[must_use]
    pub fn radius(&self) -> Option<f64> {
        self.claims.radius
    }

    /// A radius within which every codeword is proven to be in the list. It never passes the radius
    /// that was asked for, nor the distance of the nearest codeword.
    #[must_use]
    pub fn certified_radius(&self) -> Option<f64> {
        self.claims.certified_radius
    }

    /// For soft decoding, the tolerance for which the list is proven complete. It is above the one
    /// asked for only under best effort.
    #[must_use]
    pub fn tolerance(&self) -> Option<f64> {
        self.claims.tolerance
    }

    /// For a channel and the paper's weights, the average-case theorem's bound on the probability
    /// that the sent word is missing. It is given only if the multiplicities used justify it.
    #[must_use]
    pub fn failure_bound(&self) -> Option<f64> {
        self.claims.failure_bound
    }

    /// The cost of the largest interpolation that ran, and 0 if none did. Exhaustive search counts
    /// where the caller named it.
    #[must_use]
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The algorithm that gave the proof, or else the best codeword. It is never `Auto`.
    #[must_use]
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// n − k, less the erasures and the outliers. At 0 every word is a codeword, so nothing was checked.
    #[must_use]
    pub fn redundancy(&self) -> usize {
        self.redundancy
    }

    /// If there is a codeword: the base-2 logarithm of a bound on the probability that a word which
    /// has nothing to do with the code has one as good as the first. It is at most 0.
    ///
    /// A proof says that no codeword is better. This says whether the best one means anything:
    /// above −10 or so, it may be luck.
    #[must_use]
    pub fn log2_chance(&self) -> Option<f64> {
        self.log2_chance
    }

    /// For an unproven outcome of a decoder [with advice](crate::Decoder::with_advice): which effort
    /// would do more, if one is known.
    #[must_use]
    pub fn advice(&self) -> Option<Advice> {
        self.advice
    }

    /// The codewords, best first.
    pub fn iter(&self) -> std::slice::Iter<'_, Entry<E>> {
        self.list.iter()
    }
}

impl<E> IntoIterator for Outcome<E> {
    type Item = Entry<E>;
    type IntoIter = std::vec::IntoIter<Entry<E>>;

    fn into_iter(self) -> Self::IntoIter {
        self.list.into_iter()
    }
}

impl<'a, E> IntoIterator for &'a Outcome<E> {
    type Item = &'a Entry<E>;
    type IntoIter = std::slice::Iter<'a, Entry<E>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
