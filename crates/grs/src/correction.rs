//! What a unique decoder returns.

/// The codeword that [`SyndromeDecoder`](crate::SyndromeDecoder) or
/// [`RothSiegel`](crate::RothSiegel) found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction<E> {
    pub(crate) message: Vec<E>,
    pub(crate) codeword: Vec<E>,
    pub(crate) distance: usize,
}

impl<E> Correction<E> {
    /// Its message: k coefficients, or its first k symbols if the code is systematic.
    pub fn message(&self) -> &[E] {
        &self.message
    }

    /// Its n symbols.
    pub fn codeword(&self) -> &[E] {
        &self.codeword
    }

    /// Its distance from the received word, in the decoder's metric. Erasures do not count.
    pub fn distance(&self) -> usize {
        self.distance
    }
}
