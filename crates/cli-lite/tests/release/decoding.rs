//! `lpdec-gs`.

use ark_ff::{Fp64, MontBackend, MontConfig};
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, EvaluationDomain, Radix2EvaluationDomain};
use lpdec_gs::{
    Algorithm, Ark, Bivariate, Builder, Channel, Code, Cost, DEFAULT_MAX_MEMORY, DEFAULT_MAX_WORK,
    Decoder, Entry, Error, Field, Interpolation, Interpolator, MAX_EXHAUSTIVE, Metric, Outcome,
    Plan, Prime, Progress, Received, Rule, Simd, Target, Weights,
};

use crate::assert_near;

#[derive(MontConfig)]
#[modulus = "17"]
#[generator = "3"]
struct TinyConfig;
type Tiny = Fp64<MontBackend<TinyConfig, 1>>;

/// The codeword of the message 5 2, and the same with noise.
const SENT: [u64; 8] = [7, 1, 16, 1, 7, 0, 14, 15];
const NOISY: [f64; 8] = [7.4, 0.1, 16.8, 1.3, 6.2, -0.6, 14.0, 15.4];

fn code() -> Code<Prime> {
    Code::new(Prime::new(17).unwrap(), 8, 2).unwrap().with_point_twists().unwrap()
}

fn gs() -> Builder<Prime> {
    Decoder::builder(&code()).algorithm(Algorithm::GuruswamiSudan)
}

fn decode(builder: Builder<Prime>, target: Target) -> Result<Outcome<u64>, Error> {
    let decoder = builder.build()?;
    decoder.decode(&decoder.receive(&NOISY)?, target)
}

fn messages(outcome: &Outcome<u64>) -> Vec<&[u64]> {
    outcome.list().iter().map(Entry::message).collect()
}

#[test]
fn types_can_be_shared_cloned_and_printed() {
    fn shared<T: Clone + std::fmt::Debug + Send + Sync + 'static>(_: &T) -> &'static str {
        std::any::type_name::<T>()
    }
    let decoder = Decoder::new(&code(), Metric::LEE);
    assert!(shared(&decoder).contains("Decoder") && shared(&gs()).contains("Builder"));
    let error: Box<dyn std::error::Error + Send + Sync> = Box::new(Error::Cancelled);
    assert!(error.downcast_ref::<Error>().is_some_and(|error| !error.is_limit()));
    assert_eq!(
        (DEFAULT_MAX_WORK, DEFAULT_MAX_MEMORY, Target::default()),
        (5e10, 4 << 30, Target::Nearest)
    );
    const { assert!(MAX_EXHAUSTIVE >= 1 << 24) };
    let algorithms = [Algorithm::GuruswamiSudan, Algorithm::RothSiegel, Algorithm::Exhaustive];
    for (algorithm, name) in algorithms.into_iter().zip(["gs", "roth-siegel", "exhaustive"]) {
        assert_eq!((name.parse(), algorithm.to_string().as_str()), (Ok(algorithm), name));
    }
}

#[test]
fn each_target_under_the_default_algorithm() -> Result<(), Error> {
    let decoder: Decoder<Prime> = Decoder::new(&code(), Metric::EUCLIDEAN);
    assert_eq!((decoder.metric(), decoder.code().length()), (Metric::EUCLIDEAN, 8));
    let word: Vec<Received<u64>> = decoder.receive(&NOISY)?;
    let channel = Target::Channel(Channel::with_sigma(2.0, 0.6)?);
    for (target, radius) in
        [(Target::Radius(2.0), Some(2.0)), (Target::Nearest, None), (channel, None)]
    {
        decoder.check(target)?;
        let outcome = decoder.decode(&word, target)?;
        assert!(outcome.is_complete() && !decoder.needs_integers(target));
        assert_eq!((outcome.radius(), outcome.failure_bound()), (radius, None));
        let [best] = outcome.best() else { panic!("{outcome:?}") };
        assert_eq!((best.message(), best.codeword()), (&[5, 2][..], &SENT[..]));
        assert_near(best.distance().unwrap(), 2.86_f64.sqrt());
        assert_eq!(best.log_likelihood().is_some(), target == channel);
        assert_near(decoder.errors(&word, best)[1].unwrap(), -0.9);
    }
    let batch =
        decoder.with_memory_share(2).decode_batch(&[&word[..], &word[1..]], Target::Delta(0.75));
    let entries: Vec<Entry<u64>> = batch[0].clone()?.into_list();
    assert!(entries.len() == 1 && entries[0].codeword() == SENT);
    assert!(matches!(batch[1], Err(Error::WordLength { expected: 8, found: 7, .. })));
    Ok(())
}

#[test]
fn erasures_outliers_and_uniqueness() -> Result<(), Error> {
    let mut word: Vec<Received<u64>> = SENT.into_iter().map(Received::from).collect();
    (word[0], word[1]) = (Received::erased(), Received::exact(9));
    let outcome = Decoder::new(&code(), Metric::HAMMING).decode(&word, Target::Radius(2.0))?;
    assert!(outcome.is_unique() && messages(&outcome) == [[5, 2]]);
    word[2] = Received::new(16, 0.25);
    let outcome = Decoder::builder(&code())
        .metric(Metric::LEE)
        .outliers(1)
        .build()?
        .decode(&word, Target::Nearest)?;
    assert_eq!(outcome.list()[0].distance(), Some(0.25));
    let value = Received::from_real(code().field(), -0.75)?;
    assert_eq!((value.symbol(), value.offset(), word[0].symbol()), (Some(16), 0.25, None));
    Ok(())
}

#[test]
fn each_setting_of_interpolation_interpolates() -> Result<(), Error> {
    let plain = || Decoder::builder(&code());
    for builder in [
        gs().max_memory(1 << 28),
        plain().rule(Rule::MookPeikert),
        plain().rule(Rule::Paper).scale(2.5),
        plain().weights(Weights::custom(3.0, |error| 1.0 / (1.0 + error * error))?),
        plain().interpolation(Interpolation::Iterative),
        plain().interpolation(Interpolation::Fast).max_work(1e6),
    ] {
        let outcome = decode(builder, Target::Radius(2.0))?;
        let cost: Cost = outcome.cost();
        assert!(messages(&outcome) == [[5, 2]] && outcome.certified_radius() >= Some(2.0));
        assert!(cost.constraints() > 0 && cost.list_bound() > 0 && cost.memory() > 0);
        assert_eq!(cost.work(), ((cost.list_bound() + 1).pow(2) * cost.constraints()) as f64);
    }
    let channel = Target::Channel(Channel::new(2.0, 1.5)?);
    assert_eq!(messages(&decode(plain().rule(Rule::Paper).alpha(0.5), channel)?)[0], [5, 2]);
    let all = decode(plain().algorithm(Algorithm::Exhaustive), Target::Radius(100.0))?;
    assert_eq!(all.list().len(), 17 * 17);
    Ok(())
}

#[test]
fn plans_refusals_and_cancelling() -> Result<(), Error> {
    let (decoder, far) = (gs().max_work(1e4).build()?, Target::Radius(100.0));
    let plan: Plan = decoder.plan(Some(Target::Radius(2.0)))?;
    assert_eq!(
        (plan.adjusted_rate(), plan.radius(), decoder.max_work(far)),
        (0.125, Some(2.0), 1e4)
    );
    assert!(
        plan.is_within_limits() && plan.cost().is_some() && plan.delta() < plan.largest_delta()
    );
    assert!(
        plan.paper_limit_delta() < plan.optimal_limit_delta() && plan.largest_radius() > Some(2.0)
    );
    assert_eq!(plan.min_distance_bound(), plan.unique_radius().map(|radius| 2.0 * radius));
    let word = decoder.receive(&NOISY)?;
    assert!(decoder.cost(&word, Target::Radius(2.0))?.work() <= 1e4);

    let refusal = decoder.decode(&word, far).unwrap_err();
    assert!(refusal.is_limit() && matches!(refusal, Error::RadiusOutOfReach { radius: 100.0, .. }));
    assert!(
        decoder.decode(&word, Target::Radius(refusal.reachable_radius().unwrap()))?.is_complete()
    );
    assert!(!decode(gs().max_work(1e4).best_effort(true), far)?.is_complete());
    let erased = decoder.decode(&[Received::erased(); 8], Target::Nearest);
    assert!(matches!(erased, Err(Error::TooManyErasures { erasures: 8, .. })));

    let stop = |at: &Progress| {
        at.word() > 0 || at.step() > 99 || at.fraction() > 1.0 || at.cost().work() < 0.0
    };
    assert_eq!(decode(gs().progress(stop), Target::Radius(2.0)), Err(Error::Cancelled));
    assert_eq!(
        decoder.with_progress(stop).decode(&word, Target::Radius(2.0)),
        Err(Error::Cancelled)
    );
    Ok(())
}

#[test]
fn soft_input_and_bare_interpolation() -> Result<(), Box<dyn std::error::Error>> {
    let decoder = Decoder::new(&code(), Metric::EUCLIDEAN);
    let sparse = SENT.map(|symbol| vec![(symbol, 1.0)]);
    let dense = SENT.map(|symbol| (0..17).map(|x| f64::from(x == symbol)).collect());
    for outcome in [decoder.decode_soft(&sparse, 0.5)?, decoder.decode_soft_dense(&dense, 0.5)?] {
        assert!(
            outcome.is_complete() && outcome.tolerance().is_some_and(|tolerance| tolerance <= 0.5)
        );
        assert_eq!(messages(&outcome), [[5, 2]]);
        assert_near(outcome.list()[0].correlation().unwrap(), 1.0);
    }
    let outcome = decoder.decode_multiplicities(&SENT.map(|symbol| vec![(symbol, 2)]))?;
    assert_eq!(outcome.list()[0].score(), Some(16));

    let field = Prime::new(17)?;
    let points: Vec<(u64, u64, u32)> = (1..=8).map(|x| (x, (5 + 2 * x) % 17, 2)).collect();
    let interpolator =
        Interpolator::new(&field, 2).method(Interpolation::Fast).max_work(1e6).max_memory(1 << 28);
    let q: Bivariate<Prime> = interpolator.interpolate(&points)?;
    assert_eq!(q.weighted_degree(2), Some(2));
    assert_eq!(Bivariate::new(&field, q.parts().to_vec()).roots(2)?, [[5, 2]]);
    Ok(())
}

#[test]
fn an_arkworks_field() -> Result<(), Error> {
    assert_eq!(Ark::<Tiny>::new().with_simd(Simd::Portable).modulus_u64(), Some(17));
    let code: Code<Ark<Tiny>> = Code::on_domain(&Radix2EvaluationDomain::new(8).unwrap(), 2)?;
    let message = DensePolynomial::from_coefficients_vec(vec![Tiny::from(5), Tiny::from(2)]);
    let codeword: Vec<Tiny> = code.encode_polynomial(&message)?;
    assert_eq!(code.message_polynomial(&codeword)?, message);
    let word: Vec<_> = codeword.iter().map(|&symbol| Received::new(symbol, 0.25)).collect();
    let outcome = Decoder::new(&code, Metric::EUCLIDEAN).decode(&word, Target::Nearest)?;
    assert_eq!(outcome.list()[0].polynomial(), message);
    Ok(())
}
