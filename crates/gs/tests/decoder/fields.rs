//! The same decode over every kind of field.

use ark_ff::{Fp64, MontBackend, MontConfig, define_field};
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, EvaluationDomain, Radix2EvaluationDomain};
use lpdec_gs::{Ark, Code, Decoder, Field, Metric, Prime, Received, Rule, Target};

use crate::common::{add_errors, lp, messages, plant, rng};

define_field!(modulus = "257", generator = "3", name = Unreduced,);
define_field!(modulus = "4294967291", generator = "2", name = Small,);

#[derive(MontConfig)]
#[modulus = "23"]
#[generator = "5"]
struct TinyConfig;

#[derive(MontConfig)]
#[modulus = "18446744069414584321"]
#[generator = "7"]
struct GoldilocksConfig;

/// Plants a random codeword, and the zero word, whose noise wraps around 0 at every other symbol.
fn assert_decodes<F: Field>(field: F, n: usize, k: usize, cases: &[(f64, Rule, f64)]) {
    let code = Code::new(field, n, k).unwrap().with_point_twists().unwrap();
    let rng = &mut rng(3);
    for &(p, rule, delta) in cases {
        let decoder = Decoder::builder(&code).metric(lp(p)).rule(rule).build().unwrap();
        let zero = code.field().zero();
        let signs: Vec<f64> = (0..n).map(|i| if i % 2 == 0 { delta } else { -delta }).collect();
        let wrapped = (vec![zero; k], add_errors(code.field(), &vec![zero; n], &signs));
        for (message, word) in [plant(&code, lp(p), delta, rng), wrapped] {
            let outcome = decoder.decode(&word, Target::Delta(delta)).unwrap();
            assert!(outcome.is_complete());
            assert!(
                messages(&outcome).contains(&message),
                "q = {}, p = {p}",
                code.field().modulus()
            );
        }
    }
}

const CASES: [(f64, Rule, f64); 5] = [
    (2.0, Rule::Optimal, 1.3),
    (2.0, Rule::Paper, 1.2),
    (0.5, Rule::Optimal, 0.7),
    (3.0, Rule::Optimal, 1.4),
    (1.0, Rule::Optimal, 1.1),
];

#[test]
fn run_time_primes() {
    for q in [65537, (1 << 31) - 1, 4_294_967_291, 0xffff_ffff_0000_0001, u64::MAX - 58] {
        assert_decodes(Prime::new(q).unwrap(), 64, 8, &CASES);
    }
}

#[test]
fn ark_fields_of_one_word() {
    assert_decodes(Ark::<Small>::new(), 64, 8, &CASES);
    assert_decodes(Ark::<Fp64<MontBackend<GoldilocksConfig, 1>>>::new(), 64, 8, &CASES);
    // This field has no roots of unity to multiply with.
    assert_decodes(Ark::<Fp64<MontBackend<TinyConfig, 1>>>::new(), 22, 3, &CASES);
}

#[test]
fn bn254() {
    assert_decodes(Ark::<ark_bn254::Fr>::new(), 32, 4, &CASES);
}

#[test]
fn ark_types_go_in_and_come_out() {
    use ark_bn254::Fr;
    let code = Code::on_domain(&Radix2EvaluationDomain::<Fr>::new(16).unwrap(), 3).unwrap();
    let message =
        DensePolynomial::from_coefficients_vec(vec![-Fr::from(7), Fr::from(1_u128 << 100)]);
    let mut word: Vec<Received<Fr>> =
        code.encode_polynomial(&message).unwrap().into_iter().map(Into::into).collect();
    word[..9].fill(Fr::from(1).into());
    word[0] = Fr::from(2).into();
    word[1] = Fr::from(3).into();
    word[2] = Fr::from(5).into();
    let outcome = Decoder::new(&code, Metric::HAMMING).decode(&word, Target::Nearest).unwrap();
    assert!(outcome.is_complete());
    assert_eq!(
        outcome.list().iter().map(|entry| entry.polynomial()).collect::<Vec<_>>(),
        [message]
    );
}

/// The arithmetic of this type leaves values unreduced, and its own order is not theirs.
#[test]
fn a_small_define_field_gives_the_lists_of_the_run_time_prime() {
    fn lists<F: Field>(field: &F, k: usize) -> [Vec<Vec<Option<u64>>>; 2] {
        let decoder = Decoder::new(&Code::new(field.clone(), 24, k).unwrap(), Metric::INFINITY);
        let word = decoder.receive(&[0.0; 24]).unwrap();
        let weights = vec![[255, 0, 1].map(|x| (field.element(x), 1.0)).to_vec(); 24];
        [decoder.decode(&word, Target::Radius(2.0)), decoder.decode_soft(&weights, 0.1)].map(
            |outcome| {
                let plain =
                    |message: &Vec<F::Element>| message.iter().map(|&c| field.to_u64(c)).collect();
                messages(&outcome.unwrap()).iter().map(plain).collect()
            },
        )
    }
    for k in [1, 3] {
        let expected = lists(&Prime::new(257).unwrap(), k);
        assert_eq!((expected[0].len(), expected[1].len()), (5, 3));
        assert_eq!(lists(&Ark::<Unreduced>::new(), k), expected);
    }
    assert_decodes(Ark::<Unreduced>::new(), 64, 8, &CASES);
}
