//! What a decode returns.

use ark_ff::PrimeField;
use ark_poly::DenseUVPolynomial;
use ark_poly::univariate::DensePolynomial;

use crate::Cost;

/// A codeword of a list, and how well it fits what was received.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry<E> {
    pub(crate) message: Vec<E>,
    pub(crate) codeword: Vec<E>,
    pub(crate) fit: Fit,
}

/// How well a word fits, in the terms of the decode that found it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fit {
    Distance(f64),
    Likelihood { distance: f64, ln_likelihood: f64 },
    Correlation(f64),
    Score(u64),
}

impl Fit {
    /// Less is better.
    pub(crate) fn key(self) -> f64 {
        match self {
            Self::Distance(distance) => distance,
            Self::Likelihood { ln_likelihood, .. } => -ln_likelihood,
            Self::Correlation(correlation) => -correlation,
            Self::Score(score) => -(score as f64),
        }
    }
}

impl<E> Entry<E> {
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
        match self.fit {
            Fit::Distance(distance) | Fit::Likelihood { distance, .. } => Some(distance),
            _ => None,
        }
    }

    /// For a channel, the natural logarithm of the density, or the mass, of the noise that turns
    /// this codeword into the received word.
    #[must_use]
    pub fn log_likelihood(&self) -> Option<f64> {
        if let Fit::Likelihood { ln_likelihood, .. } = self.fit {
            Some(ln_likelihood)
        } else {
            None
        }
    }

    /// For soft decoding, the correlation ⟨W, c⟩/(‖W‖·√n) with the weights.
    #[must_use]
    pub fn correlation(&self) -> Option<f64> {
        if let Fit::Correlation(correlation) = self.fit { Some(correlation) } else { None }
    }

    /// For the caller's own multiplicities, the sum of those that the codeword meets.
    #[must_use]
    pub fn score(&self) -> Option<u64> {
        if let Fit::Score(score) = self.fit { Some(score) } else { None }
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
pub(crate) struct Claims {
    pub(crate) complete: bool,
    pub(crate) unique: bool,
    pub(crate) radius: Option<f64>,
    pub(crate) certified_radius: Option<f64>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) failure_bound: Option<f64>,
}

/// A list of codewords, what is proven of it, and what it cost.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome<E> {
    pub(crate) list: Vec<Entry<E>>,
    pub(crate) ties: usize,
    pub(crate) claims: Claims,
    pub(crate) cost: Cost,
}

impl<E> Outcome<E> {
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

    /// The first entry of the list and those that tie with it, to a relative 10^−9.
    #[must_use]
    pub fn best(&self) -> &[Entry<E>] {
        &self.list[..self.ties]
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

    /// The radius that was asked for.
    #[must_use]
    pub fn radius(&self) -> Option<f64> {
        self.claims.radius
    }

    /// A radius within which every codeword is proven to have been found. The list still ends at
    /// the radius asked for, or with the nearest codewords.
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

    /// The cost of the largest interpolation that ran.
    #[must_use]
    pub fn cost(&self) -> Cost {
        self.cost
    }
}
