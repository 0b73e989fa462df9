//! The decodes of soft input: likelihoods, sets, weights and multiplicities.

use lpdec_field::Field;
use lpdec_weights::Channel;

use super::Decoder;
use super::input::{self, Given, Soft};
use crate::schedule::Call;
use crate::{Algorithm, Error, Outcome, Received};

impl<F: Field> Decoder<F> {
    /// [`Target::Channel`](crate::Target::Channel) for a `word` whose symbols each came through one of the `channels`, as under
    /// fading. Its entries have no distance, and its outcome no radius.
    ///
    /// # Errors
    /// As [`Self::decode`], and unless there are n channels that differ only in their widths.
    pub fn decode_channels(
        &self,
        word: &[Received<F::Element>],
        channels: &[Channel],
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_given(0, Given::Channels(word, channels))
    }

    /// List recovery: `sets[i]` has the symbols that are allowed at coordinate i. It lists every codeword
    /// that [misses](crate::Entry::misses) at most so many of the sets, or without a number those that miss
    /// the fewest. An empty set is an erasure.
    ///
    /// ```
    /// use lpdec_gs::{Code, Decoder, Metric, Prime};
    ///
    /// let decoder = Decoder::new(&Code::new(Prime::new(101)?, 4, 2)?, Metric::default());
    /// let outcome = decoder.decode_sets(&[vec![3, 50], vec![5, 8], vec![7, 77], vec![0]], Some(1))?;
    /// assert_eq!((outcome.list()[0].message(), outcome.list()[0].misses()), (&[1, 2][..], Some(1)));
    /// # Ok::<(), lpdec_gs::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are n sets, at most n − k of them empty; if the misses are out of reach, which is
    /// reported as for a radius; on cancellation.
    pub fn decode_sets(
        &self,
        sets: &[Vec<F::Element>],
        misses: Option<usize>,
    ) -> Result<Outcome<F::Element>, Error> {
        let row = |set: &Vec<F::Element>| set.iter().map(|&symbol| (symbol, 1.0)).collect();
        self.decode_rows(&Vec::from_iter(sets.iter().map(row)), Soft::Sets(misses))
    }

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
        self.decode_rows(weights, Soft::Weights(tolerance))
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
        self.decode_dense(weights, Soft::Weights(tolerance))
    }

    /// The codewords found for rows of likelihoods from any channel, most likely first. The outcome
    /// is complete if the first is proven most likely, or that no codeword is possible. The list has
    /// its ties, and at most 15 others.
    ///
    /// `likelihoods[i]` pairs symbols with their likelihoods at coordinate i, on any scale. Other
    /// symbols are impossible there, except that a row with no likelihood above 0 is an erasure.
    ///
    /// ```
    /// use lpdec_gs::{Code, Decoder, Metric, Prime};
    ///
    /// let code = Code::new(Prime::new(17)?, 8, 2)?;
    /// let rows: Vec<_> = (1..=8).map(|i| vec![(2 * i + 5, 0.6), (i * i, 0.4)]).collect();
    /// let outcome = Decoder::new(&code, Metric::default()).decode_likelihoods(&rows)?;
    /// assert!(outcome.is_complete() && outcome.list()[0].message() == [5, 2]);
    /// # Ok::<(), lpdec_gs::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are n rows with distinct symbols, at most n − k of them erased, and every
    /// likelihood is finite and at least 0; on cancellation.
    pub fn decode_likelihoods(
        &self,
        likelihoods: &[Vec<(F::Element, f64)>],
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_rows(likelihoods, Soft::Likelihoods)
    }

    /// [`Self::decode_likelihoods`] for n rows of q likelihoods each.
    ///
    /// # Errors
    /// As [`Self::decode_likelihoods`], and if a row does not have q likelihoods.
    pub fn decode_likelihoods_dense(
        &self,
        likelihoods: &[Vec<f64>],
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_dense(likelihoods, Soft::Likelihoods)
    }

    /// [`Self::decode_likelihoods_dense`] for each of `words`, or with `are_logarithms` set
    /// [`Self::decode_log_likelihoods_dense`], side by side as in [`Self::decode_batch`].
    pub fn decode_likelihoods_batch(
        &self,
        words: &[Vec<Vec<f64>>],
        are_logarithms: bool,
    ) -> Vec<Result<Outcome<F::Element>, Error>> {
        let soft = if are_logarithms { Soft::Logarithms } else { Soft::Likelihoods };
        self.decode_each(0, words.len(), &|index, decode| {
            decode(Given::Rows(
                &input::sparse(self.code.field(), self.memory, &words[index], soft)?,
                soft,
            ))
        })
    }

    /// [`Self::decode_likelihoods`] for the natural logarithms of the likelihoods, which do not
    /// underflow. That of an impossible symbol is −∞.
    ///
    /// # Errors
    /// As [`Self::decode_likelihoods`], where a finite logarithm has a size of at most 10^100.
    pub fn decode_log_likelihoods(
        &self,
        logarithms: &[Vec<(F::Element, f64)>],
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_rows(logarithms, Soft::Logarithms)
    }

    /// [`Self::decode_log_likelihoods`] for n rows of q logarithms each.
    ///
    /// # Errors
    /// As [`Self::decode_log_likelihoods`], and if a row does not have q logarithms.
    pub fn decode_log_likelihoods_dense(
        &self,
        logarithms: &[Vec<f64>],
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_dense(logarithms, Soft::Logarithms)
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
        let settings = &self.settings.under(match self.algorithm() {
            Algorithm::Auto => Algorithm::GuruswamiSudan,
            named => named,
        });
        let row = |row: &Vec<(F::Element, u32)>| {
            row.iter().map(|&(symbol, m)| (symbol, m.into())).collect()
        };
        let rows: Vec<Vec<_>> = multiplicities.iter().map(row).collect();
        self.answer(Call { settings, ..self.call(0) }, Given::Rows(&rows, Soft::Multiplicities))
    }

    fn decode_rows(
        &self,
        rows: &[Vec<(F::Element, f64)>],
        soft: Soft,
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_given(0, Given::Rows(rows, soft))
    }

    fn decode_dense(&self, rows: &[Vec<f64>], soft: Soft) -> Result<Outcome<F::Element>, Error> {
        self.decode_rows(&input::sparse(self.code.field(), self.memory, rows, soft)?, soft)
    }
}
