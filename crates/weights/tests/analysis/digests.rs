//! Seeded noise, bit for bit. Stored simulations depend on these values, so they never change.

use lpdec_weights::{Channel, Metric, random_error, random_integer_error};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Enough to reach the tails of both ziggurats about ten times.
const SAMPLES: usize = 50_000;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::from_seed([7; 32])
}

/// FNV-1a over the bytes of the values.
fn digest(values: impl Iterator<Item = f64>) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", values.flat_map(f64::to_le_bytes).fold(0xcbf2_9ce4_8422_2325, step))
}

#[test]
fn each_kind_of_channel_keeps_its_bits() {
    let channels = [
        Channel::new(2.0, 3.0),
        Channel::new(1.5, 3.0),
        Channel::new(1.0, 3.0),
        Channel::new(0.5, 3.0),
        Channel::new(0.05, 3.0),
        Channel::with_sigma(1.3, 1e9),
        Channel::with_delta(0.7, 0.4),
    ];
    let draw = |channel: Channel| {
        let mut rng = rng();
        digest((0..SAMPLES).map(|_| channel.sample(&mut rng)))
    };
    let both = |channel: Channel| format!("{} {}", draw(channel), draw(channel.discrete()));
    assert_eq!(
        channels.map(Result::unwrap).map(both),
        [
            "883cc1dd56750f4b 529575936ce57d94",
            "5df15dc57e4b0368 8739a313120e8290",
            "b11c5ee3beead158 90a3ca8523718156",
            "371d8b33855d1e4d feff24934996aea7",
            "c5b8d020d063db7c d18a8abb3266bc04",
            "67ef464f0c950d5a b76b0594b117eb23",
            "c23af537c3e06ce6 35f88c7e2df52bd5"
        ]
    );
}

#[test]
fn each_kind_of_error_keeps_its_bits() {
    // The second case and the fourth hold many coordinates at q/2.
    let cases = [
        ("euclidean", 257.0, 2.5),
        ("lee", 17.0, 6.0),
        ("0.5", 65537.0, 3.0),
        ("3.5", 17.0, 7.0),
        ("inf", 257.0, 9.5),
        ("hamming", 257.0, 0.3),
        ("hamming", 1e30, 0.9),
    ];
    let both = |(metric, q, delta): (&str, f64, f64)| {
        let (metric, n) = (metric.parse::<Metric>().unwrap(), 250);
        let radius = metric.radius(delta, n).unwrap();
        let digests = [random_error, random_integer_error].map(|sampler| {
            let mut rng = rng();
            digest((0..SAMPLES / n).flat_map(|_| sampler(metric, q, n, radius, &mut rng).unwrap()))
        });
        digests.join(" ")
    };
    assert_eq!(
        cases.map(both),
        [
            "cf507a5c9a2403b0 b5bd184972c876bb",
            "ed8a11f580e85a02 daaa74718dbd2fad",
            "9e90fb2249ac9db7 5743dfb9224ec2bc",
            "599cd6176fcf47bd 66d0d4b498ba20a0",
            "40f0a53b22b9e099 4b15764289c68a0d",
            "3f0f668b86c7ac5e 3f0f668b86c7ac5e",
            "2211d3aa83cf14b3 2211d3aa83cf14b3"
        ]
    );
}
