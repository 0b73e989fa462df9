//! Parsing and printing are exact, and undo one another.

use std::sync::LazyLock;

use lpdec_field::{BigUint, Field, Prime, Prime256};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{ParseError, Received};

fn parse(text: &str) -> Result<Received<u64>, ParseError> {
    Received::parse(&Prime::new(257).unwrap(), text)
}

static WIDE: LazyLock<Prime256> =
    LazyLock::new(|| Prime256::new(&((BigUint::from(1_u8) << 255) - 19_u8)).unwrap());

#[test]
fn numbers_wrap_exactly() {
    for (text, symbol, offset) in [
        ("2.5", 3, -0.5),
        ("-2.5", 255, -0.5),
        ("256.75", 0, -0.25),
        ("-0.0", 0, 0.0),
        ("+3.7", 4, -0.3),
        ("-253.3", 4, -0.3),
        ("1e256", 1, 0.0),
        ("1500E-1", 150, 0.0),
        ("5e-300", 0, 5e-300),
        ("1e-999999", 0, f64::MIN_POSITIVE),
        ("0.99999999999999999999999", 1, -1e-23),
        ("0.49999999999999999999999", 0, 0.5_f64.next_down()),
        (&format!("257{}.125", "0".repeat(50_000)), 0, 0.125),
        ("0x1e5", 228, 0.0),
        ("-0XfF", 2, 0.0),
        ("0x10000000000000000.C", 2, -0.25),
        ("0x.8", 1, -0.5),
    ] {
        assert_eq!(parse(text), Ok(Received::new(symbol, offset)), "{text}");
    }
}

#[test]
fn erasures_and_what_is_no_number() {
    for text in ["?", "NaN", "None", "missing"] {
        assert_eq!(parse(text), Ok(Received::erased()));
    }
    for text in ["", ".", "-", "0x", "1e", "1f", "0xg", "1,5", " 1", "1.2.3", "inf", "é"] {
        assert_eq!(parse(text), Err(ParseError::NotANumber), "{text}");
    }
    assert_eq!(parse(&"1".repeat(100_001)), Err(ParseError::TooLong));
    assert_eq!(parse("1e1234567890123456789"), Err(ParseError::LongExponent));
}

#[test]
fn printing_borrows_from_the_symbol() {
    let field = Prime::new(257).unwrap();
    for (value, expected) in [
        (Received::exact(20), "20 20 0x14"),
        (Received::new(20, 0.25), "20.25 20.25 0x14.4"),
        (Received::new(100, -0.125), "99.875 99.875 0x63.e"),
        (Received::new(1, -0.5), "0.5 0.5 0x0.8"),
        (Received::new(0, -0.25), "-0.25 256.75 0x100.c"),
        (Received::new(3, -7.5), "3-7.5 3-7.5 0x3-7.5"),
        (Received::erased(), "? ? ?"),
    ] {
        assert_eq!(format!("{value} {0} {0:#x}", value.reduced(&field)), expected);
    }
    assert_eq!(format!("{:>5}", Received::new(1, 0.5)), "  1.5");
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_printed_parses_to_the_same_bits(symbol in -2..200_i64, offset in -0.5..0.5, halvings in prop_oneof![Just(0), 0..900]) {
        let field = &*WIDE;
        let value = Received::new(field.element_signed(symbol), offset * 0.5_f64.powi(halvings));
        let reduced = value.reduced(field);
        for text in [value.to_string(), reduced.to_string(), format!("{reduced:#x}")] {
            prop_assert_eq!(Received::parse(field, &text), Ok(value), "{}", text);
        }
    }

    #[test]
    fn decimals_agree_with_big_integers(negative: bool, digits in "[0-9]{1,100}", point in 0..30_usize, exponent in -40..40_i32) {
        let field = &*WIDE;
        let (integer, fraction) = digits.split_at(digits.len().saturating_sub(point));
        let text = format!("{}{integer}.{fraction}e{exponent}", if negative { "-" } else { "" });
        let real = Received::parse(field, text).unwrap();

        // In units of 10^-70, after adding a multiple of q to make the value positive.
        let ten = |power: i32| BigUint::from(10_u8).pow(power as u32);
        let size = digits.parse::<BigUint>().unwrap() * ten(70 + exponent - fraction.len() as i32);
        let shifted = if negative { field.modulus() * ten(250) - size } else { size } + ten(70) / 2_u8;
        prop_assert_eq!(real.symbol(), Some(field.element_big(&(&shifted / ten(70)))));
        let offset = (shifted % ten(70)).to_string().parse::<f64>().unwrap() / 1e70 - 0.5;
        prop_assert!((real.offset() - offset).abs() < 1e-15 && (-0.5..0.5).contains(&real.offset()));
    }
}
