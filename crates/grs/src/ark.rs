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
    /// As for [`Code::new`], and if the order of the domain's generator is not its size. ark-poly
    /// 0.6.0 builds such domains over some fields of `define_field!`, whose arithmetic is faulty.
    pub fn on_domain(domain: &impl EvaluationDomain<F>, dimension: usize) -> Result<Self, Error> {
        let (field, root, size) = (Ark::<F>::new(), domain.group_gen(), domain.size());
        let faulty = || Error::Domain { generator: field.to_big(root).to_string(), size };
        if field.pow(root, size as u64) != field.one() {
            return Err(faulty());
        }
        match Self::on_coset(field, size, dimension, Some(root), domain.coset_offset()) {
            Err(Error::Order { .. }) => Err(faulty()),
            code => code,
        }
    }

    /// The codeword of a polynomial, whether or not the code is systematic.
    ///
    /// # Errors
    /// If its degree is k or more.
    pub fn encode_polynomial(&self, message: &DensePolynomial<F>) -> Result<Vec<F>, Error> {
        let used: usize = message
            .iter()
            .rposition(|&c| self.field().to_u64(c) != Some(0))
            .map_or(0, |top| top + 1);
        self.evaluate(&message[..used])
    }

    /// The polynomial of `codeword`, whether or not the code is systematic.
    ///
    /// # Errors
    /// If the word has the wrong length, or is not in the code.
    pub fn message_polynomial(&self, codeword: &[F]) -> Result<DensePolynomial<F>, Error> {
        self.check_codeword(codeword)?;
        Ok(DensePolynomial::from_coefficients_vec(self.codec().polynomial(self.field(), codeword)))
    }
}
