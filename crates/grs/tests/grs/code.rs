use ark_bn254::Fr;
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, EvaluationDomain, Radix2EvaluationDomain};
use lpdec_field::{Ark, Field, Prime};
use lpdec_grs::{Code, Error, MAX_LENGTH, Norm, RothSiegel, unique_rate};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{prime, rng, seeded, symbols};

#[test]
fn symbols_are_twisted_values_of_the_message() {
    let code = Code::on_points(prime(7), &[0, 3, 5], 2).unwrap().with_twists(&[2, 1, 13]).unwrap();
    assert_eq!(code.encode(&[1, 2]).unwrap(), [2, 0, 3]);
    assert_eq!(code.message(&[2, 0, 3]).unwrap(), [1, 2]);
    assert_eq!(code.encode(&[]).unwrap(), [0, 0, 0]);
    assert_eq!(code.message(&[2, 1, 6]).unwrap(), [1, 0]);
    assert_eq!(code.inverse_twists(), [4, 1, 6]);
}

#[test]
fn named_points_and_twists() {
    assert_eq!(Code::new(prime(5), 5, 1).unwrap().points(), [1, 2, 3, 4, 0]);
    assert_eq!(Code::on_roots_of_unity(prime(17), 4, 1).unwrap().points(), [1, 13, 16, 4]);
    let code = Code::new(prime(7), 3, 2).unwrap();
    assert_eq!(code.clone().with_point_twists().unwrap().twists(), [1, 2, 3]);
    assert_eq!(code.with_roth_siegel_twists().twists(), [4, 6, 4]);
}

#[test]
fn the_all_ones_word() {
    let plain = Code::new(prime(7), 6, 2).unwrap();
    assert!(plain.contains_all_ones());
    assert!(!plain.clone().with_point_twists().unwrap().contains_all_ones());
    assert!(Code::new(prime(7), 3, 3).unwrap().with_point_twists().unwrap().contains_all_ones());
    assert!(!plain.clone().with_twists(&[1, 1, 1, 1, 1, 2]).unwrap().contains_all_ones());
    // The twists 1/α_i make it the codeword of the message x.
    assert!(plain.with_twists(&[1, 4, 5, 2, 3, 6]).unwrap().contains_all_ones());
}

#[test]
fn messages_come_back_at_the_edges() {
    let goldilocks = 0xffff_ffff_0000_0001;
    for (q, n, k) in
        [(2, 2, 1), (2, 2, 2), (3, 1, 1), (23, 23, 23), (257, 256, 32), (goldilocks, 99, 70)]
    {
        let twists: Vec<u64> = symbols(q - 1, n, &mut rng(q)).iter().map(|t| t + 1).collect();
        let code = Code::new(prime(q), n, k).unwrap().with_twists(&twists).unwrap();
        let message = symbols(q, k, &mut rng(1));
        assert_eq!(code.message(&code.encode(&message).unwrap()).unwrap(), message);
    }
}

#[test]
fn arkworks_domains_and_polynomials() {
    let domain = Radix2EvaluationDomain::<Fr>::new(8).unwrap().get_coset(Fr::from(5)).unwrap();
    let code = Code::on_domain(&domain, 3).unwrap();
    let message = DensePolynomial::from_coefficients_vec(vec![Fr::from(-1), Fr::from(9)]);
    let codeword = code.encode_polynomial(&message).unwrap();
    assert_eq!(codeword, domain.fft(&message));
    assert_eq!(code.message_polynomial(&codeword).unwrap(), message);
}

// In ark-ff 0.6.0, the first leaves its values unreduced and the second multiplies wrongly.
ark_ff::define_field!(modulus = "257", generator = "3", name = Fermat,);
ark_ff::define_field!(modulus = "4294967291", generator = "2", name = NearTwoToThe32,);

fn agrees_with_the_run_time_prime<F: ark_ff::PrimeField>(q: u64) {
    let field = Ark::<F>::new();
    let plain = |values: &[F]| values.iter().map(|&x| field.to_u64(x).unwrap()).collect::<Vec<_>>();
    // Sums in ark's own arithmetic, as a caller would make them.
    let lift = |values: &[u64]| {
        values.iter().map(|&x| field.element(q - 9) + field.element(x + 9)).collect::<Vec<_>>()
    };
    let twin = Code::new(prime(q), 40, 6).unwrap().with_roth_siegel_twists();
    let code = Code::on_points(field, &lift(twin.points()), 6)
        .unwrap()
        .with_twists(&lift(twin.twists()))
        .unwrap();
    let message = symbols(q, 6, &mut rng(3));
    let padded = DensePolynomial { coeffs: lift(&[&message[..], &[0]].concat()) };
    let mut word = plain(&code.encode_polynomial(&padded).unwrap());
    assert_eq!(word, twin.encode(&message).unwrap());
    assert_eq!(plain(&code.message(&lift(&word)).unwrap()), message);
    word[7] += 33;
    let found = RothSiegel::new(&code).unwrap().decode(&lift(&word)).unwrap().unwrap();
    assert_eq!(plain(found.message()), message);
    assert!(matches!(code.with_twists(&lift(&[0; 40])), Err(Error::ZeroTwist { .. })));
}

#[test]
fn small_arkworks_fields() {
    agrees_with_the_run_time_prime::<Fermat>(257);
    agrees_with_the_run_time_prime::<NearTwoToThe32>(4294967291);
}

#[test]
fn each_fault_has_its_own_error() {
    let code = || Code::new(prime(7), 3, 2).unwrap();
    let refusal = |result: Result<Code<Prime>, Error>| result.unwrap_err();
    let wide = prime((1 << 61) - 1);
    assert!(matches!(refusal(Code::new(prime(7), 8, 2)), Error::LengthAboveModulus { .. }));
    assert!(matches!(refusal(Code::new(wide, MAX_LENGTH + 1, 2)), Error::Length { .. }));
    assert!(matches!(refusal(Code::on_roots_of_unity(wide, 1 << 40, 2)), Error::Length { .. }));
    assert!(matches!(refusal(Code::new(prime(7), 0, 0)), Error::Length { .. }));
    assert!(matches!(refusal(Code::new(prime(7), 3, 4)), Error::Dimension { .. }));
    assert!(matches!(refusal(Code::new(prime(7), 3, 0)), Error::Dimension { .. }));
    assert!(matches!(
        refusal(Code::on_roots_of_unity(prime(7), 4, 2)),
        Error::NoRootOfUnity { .. }
    ));
    assert!(matches!(
        refusal(Code::on_points(prime(7), &[1, 2, 8], 2)),
        Error::Field(lpdec_field::Error::RepeatedPoint { first: 0, second: 2, .. })
    ));
    assert!(matches!(refusal(code().with_twists(&[1, 7, 1])), Error::ZeroTwist { index: 1, .. }));
    assert!(matches!(refusal(code().with_twists(&[1])), Error::TwistCount { found: 1, .. }));
    assert!(matches!(
        refusal(Code::new(prime(7), 7, 2).unwrap().with_point_twists()),
        Error::ZeroPointAsTwist { index: 6, .. }
    ));
    assert!(matches!(code().encode(&[1, 2, 3]), Err(Error::MessageLength { found: 3, .. })));
    assert!(matches!(code().message(&[1, 2]), Err(Error::WordLength { found: 2, .. })));
    assert_eq!(code().message(&[1, 1, 2]), Err(Error::NotCodeword));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn arbitrary_parameters_get_an_answer_or_an_error(
        q in prop::sample::select(vec![2, 3, 7, 11, 65537, u64::MAX - 58]),
        (n, k) in (prop_oneof![9 => 0..6_usize, 1 => any::<usize>()], prop_oneof![9 => 0..4_usize, 1 => any::<usize>()]),
        values in vec(prop_oneof![0..9_u64, any::<u64>()], 0..6),
        (p, x) in (prop_oneof![Just(1.0), Just(2.0), prop::num::f64::ANY], prop::num::f64::ANY),
        (erasures, outliers) in any::<(usize, usize)>(),
    ) {
        let field = prime(q);
        prop_assert!(unique_rate(Norm::Lp(p), x).ok().is_none_or(|rate| (0.0..=1.0).contains(&rate)));
        let plain = [Code::new(field, n, k), Code::on_roots_of_unity(field, n, k), Code::on_points(field, &values, k)];
        for plain in plain.into_iter().flatten() {
            let twisted = [plain.clone().with_twists(&values), plain.clone().with_point_twists(), Ok(plain.with_roth_siegel_twists())];
            for code in twisted.into_iter().flatten() {
                if let Ok(message) = code.message(&values) {
                    let reduced: Vec<u64> = values.iter().map(|&v| field.reduce(v)).collect();
                    prop_assert_eq!(code.encode(&message).unwrap(), reduced);
                }
                prop_assert_eq!(code.encode(&values).is_ok(), values.len() <= k);
                prop_assert!(!code.is_unique_within(Norm::Lp(p), x, erasures | 8, outliers));
                if q != 65537 {
                    prop_assert!(code.min_distance(Norm::Lp(p)).ok().is_none_or(|d| d >= 1.0));
                }
                if let Ok(decoder) = RothSiegel::new(&code) {
                    prop_assert_eq!(decoder.decode(&values).is_ok(), values.len() == code.length());
                }
            }
        }
    }
}

#[test]
fn random_twists_keep_their_values() {
    let twists =
        |q, n, seed| Code::new(prime(q), n, 1).unwrap().with_random_twists(seed).twists().to_vec();
    assert_eq!(twists(65537, 4, 0), [3288, 60248, 2768, 45493]);
    assert_eq!(twists(3, 3, u64::MAX), [2, 1, 1]);
    let wide = Code::new(lpdec_field::Ark::<ark_bn254::Fr>::default(), 1, 1)
        .unwrap()
        .with_random_twists(7);
    assert_eq!(
        wide.twists()[0].to_string(),
        "3832902310916733742710293222636977482337043152785331193158337078967472752479"
    );
}
