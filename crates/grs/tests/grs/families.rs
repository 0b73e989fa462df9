//! Cyclic codes, cosets and systematic messages, against their definitions.

use ark_bn254::Fr;
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, Radix2EvaluationDomain};
use lpdec_field::{Ark, Field, poly};
use lpdec_grs::{Code, Error, RothSiegel};

use crate::code::Fermat;
use crate::{prime, rng, symbols};

#[test]
fn codewords_of_a_generator_have_its_powers_as_roots() {
    let rng = &mut rng(1);
    for (q, n, k, generator) in [
        (2, 1, 1, 1),
        (3, 2, 1, 2),
        (13, 12, 4, 2),
        (929, 112, 48, 3),
        (929, 928, 416, 3),
        (65537, 900, 1, 9),
    ] {
        let field = prime(q);
        for first_root in [i64::MIN, -3, 0, 1, 2, i64::MAX] {
            let code = Code::from_generator(field, n, k, generator, first_root).unwrap();
            let message = symbols(q, k, rng);
            let mut codeword = code.encode(&message).unwrap();
            assert_eq!(
                (&codeword[..k], code.message(&codeword)),
                (&message[..], Ok(message.clone()))
            );
            codeword.reverse();
            for j in 0..(n - k) as u64 {
                let root = field.pow(generator, first_root.rem_euclid(q as i64 - 1) as u64 + j);
                assert_eq!(poly::evaluate(&field, &codeword, root), 0, "({q}, {n}, {k})");
            }
        }
    }
}

#[test]
fn cosets_and_their_bit_reversal() {
    let coset = |n, root, shift| Code::on_coset(prime(17), n, 1, root, shift).unwrap();
    assert_eq!(coset(4, None, 3).points(), [3, 5, 14, 12]);
    assert_eq!(coset(3, Some(19), 20).points(), [3, 6, 12]);
    assert_eq!(coset(1, None, 5).bit_reversed().unwrap().points(), [5]);
    let code = coset(8, Some(2), 1).with_twists(&[1, 2, 3, 4, 5, 6, 7, 8]).unwrap();
    let reversed = code.with_systematic_messages().bit_reversed().unwrap();
    assert_eq!(reversed.points(), [1, 16, 4, 13, 2, 15, 8, 9]);
    assert_eq!(reversed.twists(), [1, 5, 3, 7, 2, 6, 4, 8]);
    assert!(reversed.is_systematic());
}

#[test]
fn systematic_messages_leave_polynomials_alone() {
    let plain = Code::new(Ark::<Fr>::new(), 9, 3).unwrap().with_roth_siegel_twists();
    let code = plain.clone().with_systematic_messages();
    let polynomial = DensePolynomial::from_coefficients_vec([7, -1, 4].map(Fr::from).to_vec());
    let mut word = plain.encode(&polynomial).unwrap();
    let message = word[..3].to_vec();
    assert!(code.is_systematic() && !plain.is_systematic());
    assert_eq!(code.evaluate(&polynomial).unwrap(), word);
    assert_eq!(code.encode_polynomial(&polynomial).unwrap(), word);
    assert_eq!(code.message_polynomial(&word).unwrap(), polynomial);
    assert_eq!(code.encode(&message).unwrap(), word);
    assert_eq!(code.encode(&message[..1]).unwrap()[..3], [message[0], Fr::from(0), Fr::from(0)]);
    assert!(matches!(code.encode(&word), Err(Error::SystematicLength { found: 9, .. })));
    word[1] += Fr::from(2);
    assert_eq!(code.message(&word), Err(Error::NotCodeword));
    assert_eq!(RothSiegel::new(&code).unwrap().decode(&word).unwrap().unwrap().message(), message);
}

#[test]
fn a_domain_is_checked() {
    let field = Ark::<Fermat>::new();
    let domain = |root| Radix2EvaluationDomain {
        size: 16,
        log_size_of_group: 4,
        size_as_field_element: field.element(16),
        size_inv: field.element(241),
        group_gen: field.element(root),
        group_gen_inv: field.inv(field.element(root)).unwrap(),
        offset: field.one(),
        offset_inv: field.one(),
        offset_pow_size: field.one(),
    };
    // The orders of these roots are 16, 256 and 8.
    assert_eq!(field.to_u64(Code::on_domain(&domain(2), 4).unwrap().points()[9]), Some(255));
    for root in [3, 4] {
        assert!(matches!(Code::on_domain(&domain(root), 4), Err(Error::Domain { size: 16, .. })));
    }
}

#[test]
fn bad_parameters_name_their_cause() {
    let field = prime(13);
    let refusals = [
        (Code::from_generator(field, 5, 2, 3, 1), "the generator 3 has order 3 mod q"),
        (Code::from_generator(field, 5, 2, 13, 1), "the generator is zero"),
        (Code::from_generator(field, 13, 2, 2, 1), "the generator 2 has order 12"),
        (Code::from_generator(field, usize::MAX, 2, 2, 1), "exceeds q = 13"),
        (Code::on_coset(field, 4, 2, Some(12), 1), "the root 12 has order 2"),
        (Code::on_coset(field, 4, 2, Some(0), 1), "the root is zero"),
        (Code::on_coset(field, 4, 2, None, 26), "the shift of the coset is zero"),
        (Code::on_coset(field, 5, 2, None, 1), "no root of unity of order n = 5"),
        (Code::new(field, 6, 2).unwrap().bit_reversed(), "power of two, and n = 6"),
    ];
    for (refusal, cause) in refusals {
        let message = refusal.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
