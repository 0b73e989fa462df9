//! Differences of likelihoods.
