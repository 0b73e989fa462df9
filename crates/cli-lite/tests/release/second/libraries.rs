//! What the libraries gained. Only `Prime` is decoded over, which keeps this quick to compile.

use lpdec_field::{BigInt, BigUint, WideElement, WidePrime};
use lpdec_grs::{Correction, SyndromeDecoder};
use lpdec_gs::noise::{self, Noise, Stream};
use lpdec_gs::{
    Algorithm, AnyField, Channel, Code, DEFAULT_MAX_NODES, Decoder, Entry, Error, Field, Metric,
    ParseError, Prime, Prime256, Prime576, Progress, Received, Simd, Target, with_field,
};

use crate::assert_near;

/// The codeword of the message 5 2, and the same with noise.
const SENT: [u64; 8] = [7, 1, 16, 1, 7, 0, 14, 15];
const NOISY: [f64; 8] = [7.4, 0.1, 16.8, 1.3, 6.2, -0.6, 14.0, 15.4];

fn f17() -> Prime {
    Prime::new(17).unwrap()
}

fn code() -> Code<Prime> {
    Code::new(f17(), 8, 2).unwrap().with_point_twists().unwrap()
}

#[test]
fn primes_of_any_width() -> Result<(), Error> {
    for (name, bits) in [("0x101", 9), ("goldilocks", 64), ("2^255 - 19", 255), ("2^521-1", 521)] {
        let any: AnyField = name.parse()?;
        assert_eq!((any.modulus().bits(), AnyField::new(&any.modulus())?), (bits, any));
        assert_eq!(any.to_string(), with_field!(any, |field| field.modulus().to_string()));
    }
    assert!("2^255".parse::<AnyField>().is_err());
    let q: BigUint = (BigUint::from(1_u8) << 255) - 19_u8;
    let field: WidePrime<256, 4> = Prime256::new(&q)?.with_simd(Simd::Portable);
    let nineteen: WideElement<256, 4> = field.pow(field.element(2), 255);
    assert_eq!((nineteen.to_string().as_str(), Prime576::new(&q)?.modulus()), ("19", q));
    assert_eq!(("neon".parse(), Simd::Neon.to_string().as_str()), (Ok(Simd::Neon), "neon"));
    Ok(())
}

#[test]
fn families_of_codes() -> Result<(), Error> {
    let cyclic = Code::from_generator(Prime::new(929)?, 4, 2, 3, -2)?;
    assert!(cyclic.is_systematic() && cyclic.encode(&[5, 17])? == [5, 17, 416, 513]);
    let coset = Code::on_coset(f17(), 4, 2, Some(4), 3)?.bit_reversed()?;
    assert_eq!(coset.points(), [3, 14, 12, 5]);
    let systematic = code().with_systematic_messages();
    assert_eq!([systematic.encode(&[7, 1])?, systematic.evaluate(&[5, 2])?], [SENT; 2]);
    let basis: Vec<Vec<BigUint>> =
        Code::new(f17(), 4, 2)?.with_point_twists()?.lattice_basis().collect();
    assert!(basis.len() == 4 && basis[0] == [1_u8, 0, 14, 9].map(BigUint::from));
    Ok(())
}

#[test]
fn syndromes_with_erasures() -> Result<(), Error> {
    let (decoder, mut word) = (SyndromeDecoder::new(&code()), SENT);
    word[..4].fill(3);
    assert_eq!([0, 2, 7].map(|erasures| decoder.radius(erasures)), [Some(3), Some(2), None]);
    let found: Correction<u64> = decoder.decode(&word, &[1, 0])?.unwrap();
    assert_eq!((found.message(), found.codeword(), found.distance()), (&[5, 2][..], &SENT[..], 2));
    Ok(())
}

#[test]
fn the_lattice_and_the_limit_on_nodes() -> Result<(), Error> {
    let algorithms = [Algorithm::Auto, Algorithm::Lattice, Algorithm::Syndrome];
    for (algorithm, name) in algorithms.into_iter().zip(["auto", "lattice", "syndrome"]) {
        assert_eq!((name.parse(), algorithm.to_string().as_str()), (Ok(algorithm), name));
    }
    let (auto, target) = (Decoder::new(&code(), Metric::EUCLIDEAN), Target::Radius(2.0));
    assert_eq!((auto.algorithm(), auto.max_nodes(target)), (Algorithm::Auto, DEFAULT_MAX_NODES));
    let plan = auto.plan(Some(target))?;
    assert!(plan.algorithm().is_some_and(|algorithm| algorithm != Algorithm::Auto));
    assert!(plan.auto_radius() >= Some(24.04) && plan.auto_delta() >= Some(8.5));

    let decoder = Decoder::builder(&code()).algorithm(Algorithm::Lattice).max_nodes(1e6).build()?;
    let word = decoder.receive(&NOISY)?;
    let later = decoder.decode_batch_from(9, &[&word[..]], target).remove(0)?;
    for outcome in [decoder.decode_at(9, &word, target)?, later] {
        assert_eq!((outcome.algorithm(), outcome.redundancy()), (Algorithm::Lattice, 6));
        assert!(outcome.is_complete() && outcome.iter().map(Entry::message).eq([[5, 2]]));
        assert_eq!((&outcome).into_iter().count(), outcome.clone().into_iter().count());
    }
    assert_eq!((decoder.max_nodes(target), DEFAULT_MAX_NODES), (1e6, 4e9));

    let gs = Decoder::builder(&code()).algorithm(Algorithm::GuruswamiSudan);
    let stopped =
        gs.progress(|at: &Progress| at.algorithm() != Algorithm::GuruswamiSudan).build()?;
    assert_eq!(stopped.decode(&word, target), Err(Error::Cancelled));
    Ok(())
}

#[test]
fn exact_errors_and_likelihoods() -> Result<(), Error> {
    let decoder = Decoder::new(&code(), Metric::HAMMING);
    let mut word = SENT.map(Received::exact);
    (word[0], word[2]) = (Received::erased(), Received::exact(13));
    let best = decoder.decode(&word, Target::Nearest)?.into_list().remove(0);
    assert_eq!(decoder.error_positions(&word, &best), [2]);
    assert_eq!(
        decoder.error_values(&word, &best)[..3],
        [None, Some(0.into()), Some(BigInt::from(-3))]
    );

    let sparse = SENT.map(|symbol| vec![(symbol, 0.5)]);
    let dense = SENT.map(|symbol| (0..17).map(|x| if x == symbol { 0.5 } else { 0.01 }).collect());
    for outcome in [decoder.decode_likelihoods(&sparse)?, decoder.decode_likelihoods_dense(&dense)?]
    {
        assert!(outcome.is_complete() && outcome.list()[0].message() == [5, 2]);
        assert_near(outcome.list()[0].log_likelihood().unwrap(), 8.0 * 0.5_f64.ln());
    }
    Ok(())
}

#[test]
fn values_as_text() {
    let value = Received::parse(&f17(), "170000000000000000000016.75").unwrap();
    let reduced = value.reduced(&f17()).to_string();
    assert_eq!(format!("{value} {reduced} {:#x}", value.reduced(&f17())), "-0.25 16.75 0x10.c");
    assert_eq!(Received::parse(&f17(), "NA"), Ok(Received::erased()));
    assert_eq!(Received::parse(&f17(), "seven"), Err(ParseError::NotANumber));
}

#[test]
fn seeded_streams() -> Result<(), Error> {
    let word = [1.into(), Received::erased(), 3.into(), 4.into()];
    let send = |noise: Noise| Stream::new(1, 0).transmit(&f17(), &word, noise);
    let expected = [2.into(), Received::erased(), 1.into(), 2.into()];
    assert_eq!(send(Noise::radius(Metric::LEE, 5.0)?.discrete())?, expected);
    assert_near(send(Noise::delta(Metric::EUCLIDEAN, 1.0)?)?[3].offset(), 0.192_129_6);
    assert_near(send(Channel::with_sigma(2.0, 1.0)?.into())?[0].offset(), -0.260_834);
    assert_eq!(Stream::new(1, 0).elements(&f17(), 4), [3, 5, 12, 11]);
    assert_eq!(noise::add(&f17(), Received::new(16, 0.25), 1.5)?, Received::new(1, -0.25));
    Ok(())
}
