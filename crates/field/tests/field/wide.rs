//! Run-time fields above 2^64 against big integers, and the names of fields.

use lpdec_field::{AnyField, Ark, BigUint, Field, poly, with_field};

use crate::{random, schoolbook, seeded, trimmed};

fn check<F: Field>(field: &F) {
    let (q, rng) = (field.modulus(), &mut seeded(4));
    let mut values = random(field, 40, rng);
    let large = values.iter().map(|&a| field.element_big(&field.to_big(a).pow(3)));
    values.extend(large.collect::<Vec<_>>());
    values.extend([field.zero(), field.one(), field.neg(field.one()), field.element_signed(-2)]);
    for (&a, &b) in values.iter().zip(values.iter().cycle().skip(1)) {
        let (x, y) = (field.to_big(a), field.to_big(b));
        assert_eq!(field.to_big(field.add(a, b)), (&x + &y) % &q);
        assert_eq!(field.to_big(field.sub(a, b)), (&x + &q - &y) % &q);
        assert_eq!(field.to_big(field.mul(a, b)), &x * &y % &q);
        assert_eq!(field.compare(a, b), x.cmp(&y));
        assert_eq!(a.to_string(), x.to_string());
        let product = field.inv(a).map(|inverse| field.mul(a, inverse));
        assert_eq!(product, (a != field.zero()).then(|| field.one()));
    }
    let square = trimmed(field, schoolbook(field, &values, &values));
    assert_eq!(poly::mul(field, &values, &values), square);
    assert_eq!(field.lift(field.element_signed(-5)), -5.0);
}

#[test]
fn wide_primes_agree_with_big_integers() {
    for name in ["2^64+13", "2^127-1", "2^255-19", "2^256-189", "2^256+297", "2^521-1"] {
        with_field!(name.parse::<AnyField>().unwrap(), |field| check(&field));
    }
}

#[test]
fn every_way_to_write_a_modulus_gives_it() {
    let modulus = |text: &str| text.parse::<AnyField>().unwrap().modulus();
    for text in ["257", " 0x101", "2^8+1", "2**8 + 1", "4*2^6+1", "2^9-2^8+1", "+257"] {
        assert_eq!(modulus(text), BigUint::from(257_u32), "{text}");
    }
    assert_eq!(modulus("BabyBear"), BigUint::from(2_013_265_921_u32));
    assert_eq!(modulus("bn254"), Ark::<ark_bn254::Fr>::new().modulus());
    let bits = ["bls12_381", "secp256k1", "P-256", "ed25519"].map(|name| modulus(name).bits());
    assert_eq!(bits, [255, 256, 256, 253]);
}

#[test]
fn a_bad_modulus_is_refused_with_its_cause() {
    let refusal = |text: &str| text.parse::<AnyField>().unwrap_err().to_string();
    // The last is a strong pseudoprime to every prime base up to 37.
    for composite in ["15", "2^128+1", "2^255-17", "2^200", "318665857834031151167461"] {
        assert!(refusal(composite).ends_with("is not prime"), "{composite}");
    }
    assert!(refusal("2^607-1").contains("607 bits, above the limit of 576"));
    for nonsense in ["", "-7", "3-5", "9^9999999999", "9^99999", "bn256", "1.5", "2^^3"] {
        assert!(refusal(nonsense).contains("one of babybear"), "{nonsense}");
    }
}

#[test]
fn roots_of_unity_are_those_of_the_generators_that_provers_use() {
    for (name, generator, orders) in [("bn254", 5_u8, [16, 3, 13]), ("bls12-381", 7, [8192, 3, 11])]
    {
        let any: AnyField = name.parse().unwrap();
        let q = any.modulus();
        for order in orders {
            let root = with_field!(any, |field| field.to_big(field.root_of_unity(order).unwrap()));
            assert_eq!(root, BigUint::from(generator).modpow(&((&q - 1_u8) / order), &q));
        }
        assert!(with_field!(any, |field| field.root_of_unity(7).is_none()));
    }
}
