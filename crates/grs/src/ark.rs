//! Arkworks types in and out: domains as points, and polynomials as messages.

use ark_ff::PrimeField;
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, EvaluationDomain};
use lpdec_field::{Ark, Field};

use crate::{Code, Error};

impl<F: PrimeField> Code<Ark<F>> {
    /// The code at the elements of `domain`, which may be a coset, in the domain's order.
    ///
    /// # Errors
    /// As for [`Code::new`].
    pub fn on_domain(domain: &impl EvaluationDomain<F>, dimension: usize) -> Result<Self, Error> {
        let (first, ratio) = (domain.coset_offset(), domain.group_gen());
        Self::on_progression(Ark::new(), first, ratio, domain.size(), dimension)
    }

    /// The codeword of the message polynomial.
    ///
    /// # Errors
    /// If its degree is k or more.
    pub fn encode_polynomial(&self, message: &DensePolynomial<F>) -> Result<Vec<F>, Error> {
        let used: usize = message
            .iter()
            .rposition(|&c| self.field().to_u64(c) != Some(0))
            .map_or(0, |top| top + 1);
        self.encode(&message[..used])
    }

    /// The message polynomial that encodes to `codeword`.
    ///
    /// # Errors
    /// If the word has the wrong length, or is not in the code.
    pub fn message_polynomial(&self, codeword: &[F]) -> Result<DensePolynomial<F>, Error> {
        self.message(codeword).map(DensePolynomial::from_coefficients_vec)
    }
}
