//! Threads, the shared limit on memory, progress and cancellation.

use std::sync::{Arc, Mutex};

use lpdec_gs::{Algorithm, Decoder, Error, Metric, Prime, Received, Target};

use crate::common::{code, on_threads, plant, rng};

fn words(decoder: &Decoder<Prime>, count: u64) -> Vec<Vec<Received<u64>>> {
    (0..count).map(|seed| plant(decoder.code(), Metric::EUCLIDEAN, 1.2, &mut rng(seed)).1).collect()
}

#[test]
fn a_batch_gives_the_results_of_single_decodes_on_any_number_of_threads() {
    let decoder = Decoder::new(&code(61, 60, 8), Metric::EUCLIDEAN);
    let mut words = words(&decoder, 9);
    words[4].pop();
    for target in [Target::Delta(1.2), Target::Nearest] {
        let singly: Vec<_> = words.iter().map(|word| decoder.decode(word, target)).collect();
        assert!(singly[4].is_err() && singly[5].is_ok());
        for threads in [1, 3] {
            assert_eq!(on_threads(threads, || decoder.decode_batch(&words, target)), singly);
        }
    }
    assert!(decoder.decode_batch(&words[..0], Target::Nearest).is_empty());
}

#[test]
fn two_decoders_on_one_field_do_not_disturb_each_other() {
    let decoders = [code(61, 60, 8), code(61, 40, 5).with_point_twists().unwrap()]
        .map(|code| Decoder::new(&code, Metric::EUCLIDEAN));
    std::thread::scope(|scope| {
        for (seed, decoder) in (0..6).zip(decoders.iter().cycle()) {
            scope.spawn(move || {
                let (message, word) = plant(decoder.code(), Metric::EUCLIDEAN, 1.2, &mut rng(seed));
                let outcome = decoder.decode(&word, Target::Delta(1.2)).unwrap();
                assert!(outcome.list().iter().any(|entry| entry.message() == message));
            });
        }
    });
}

#[test]
fn words_that_do_not_fit_side_by_side_run_one_at_a_time() {
    let (free, target) = (Decoder::new(&code(61, 60, 8), Metric::EUCLIDEAN), Target::Delta(1.4));
    let words = words(&free, 6);
    let each = words.iter().map(|word| free.cost(word, target).unwrap().memory()).max().unwrap();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let builder = Decoder::builder(free.code())
        .algorithm(Algorithm::GuruswamiSudan)
        .max_memory(each * 5 / 4)
        .progress(move |progress| {
            log.lock().unwrap().push(progress.word());
            true
        });
    let decoder = builder.build().unwrap();
    assert!(matches!(
        decoder.with_memory_share(2).decode(&words[0], target),
        Err(Error::MemoryLimit { .. })
    ));
    assert!(on_threads(4, || decoder.decode_batch(&words, target)).iter().all(Result::is_ok));
    let mut seen = seen.lock().unwrap();
    seen.dedup();
    assert_eq!(*seen, [0, 1, 2, 3, 4, 5]);
}

#[test]
fn progress_is_reported_and_can_cancel() {
    let decoder =
        Decoder::builder(&code(257, 256, 32)).algorithm(Algorithm::GuruswamiSudan).build().unwrap();
    let word = &words(&decoder, 1)[0];
    let checked = decoder.with_progress(|progress| {
        (0.0..=1.0).contains(&progress.fraction())
            && progress.step() == 1
            && progress.cost().constraints() > 0
    });
    assert!(checked.decode(word, Target::Delta(1.2)).is_ok());
    let midway = decoder.with_progress(|progress| progress.fraction() == 0.0);
    assert_eq!(midway.decode(word, Target::Delta(1.4)), Err(Error::Cancelled));
    let later = decoder.with_progress(|progress| progress.step() < 2);
    assert_eq!(later.decode(word, Target::Nearest), Err(Error::Cancelled));
}
