//! Likelihoods and weights at the ends of the float range, and logarithms.

use lpdec_gs::frontend::Soft;

use super::{NOTES, read, soft_input};

/// The value that is read for `text`, unless it says nothing, or the error.
fn value(soft: Soft, text: &str) -> Result<Option<f64>, String> {
    let matrix = soft_input(soft, format!("[{{0: {text}}}, {{}}]")).remove(0)?;
    Ok(matrix[0].first().map(|pair| pair.1))
}

#[test]
fn a_likelihood_keeps_its_value_outside_the_range_of_floats() {
    let (ten, sixteen) = (10_f64.ln(), 16_f64.ln());
    for (text, expected) in [
        ("0.5", -(2_f64.ln())),
        ("1e-400", -400.0 * ten),
        ("0.0012345e-320", 1.2345_f64.ln() - 323.0 * ten),
        ("25*^400", 2.5_f64.ln() + 401.0 * ten),
        (&format!("0.{:0500}", 3), 3_f64.ln() - 500.0 * ten),
        (&format!("0x0.{:0500}", 3), 3_f64.ln() - 500.0 * sixteen),
    ] {
        let found = value(Soft::Likelihoods, text).unwrap().unwrap();
        assert!((found - expected).abs() < 1e-12, "{text}: {found}");
    }
    for zero in ["0", "-0.0", "0e999"] {
        assert_eq!(value(Soft::Likelihoods, zero), Ok(None));
        assert!(
            NOTES.take().contains("row 1 has no likelihood above 0, so it is taken for an erasure")
        );
    }
}

#[test]
fn a_value_that_cannot_be_held_is_named() {
    assert_eq!(value(Soft::Logarithms, "-Infinity"), Ok(None));
    assert_eq!(value(Soft::Logarithms, "0"), Ok(Some(0.0)));
    for (soft, text, cause) in [
        (Soft::Likelihoods, "-1e-400", "for logarithms, give --log"),
        (Soft::Likelihoods, "inf", "is infinite"),
        (Soft::Likelihoods, "nan", "is not a number"),
        (Soft::Logarithms, "-1e400", "is out of range"),
        (Soft::Logarithms, "inf", "is out of range"),
        (Soft::Weights(0.1), "1e-320", "too small for a 64-bit float"),
        (Soft::Weights(0.1), "1e400", "too large"),
    ] {
        let error = value(soft, text).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
    assert!(soft_input(Soft::Weights(0.1), "[[1, 1e-400, 0], [1, 0, 0]]")[0].is_ok());
}

#[test]
fn words_far_above_q_get_a_note() {
    for (text, is_noted) in [("258.5 -3 256", false), ("600 3 5e4", true), ("1 2 3\n1 2 3", false)]
    {
        assert!(read(text, 3).iter().all(|word| !word.starts_with("file")));
        assert_eq!(NOTES.take().contains("2 of the first 3 values exceed q"), is_noted, "{text}");
    }
}
