//! Separators, brackets, titles and encodings, and what has two readings.

use std::io::Cursor;

use lpdec_field::Prime;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Trickle, field, matrices, read, read_from, source, stream};
use crate::number::{self, Value};
use crate::{Words, list};

const TWO_WORDS: [&str; 2] = ["3 150 0.25 256", "1 2 ? 4.5"];

#[test]
fn separators_quotes_and_comments() {
    for text in [
        "3 150 0.25 -1\n1 2 ? 4.5\n",
        "  3   150\t0.25 -1  \n\n \t\n\t1\t\t2\t?\t4.5\t",
        "3,150,0.25,-1,\n,,,,\n1, 2 ,?,\t4.5,,\n",
        "3;150;0.25;-1;\n1; 2; ?; 4.5",
        "3,150,0.25,-1;\n1 2 ? 4.5;",
        "\"3\",\"150\",\" 0.25\",\"-1\"\n'1' '2' '?' '4.5'",
        "\"3 150 0.25 -1\"\n\"[1, 2, None, 4.5]\"",
        "# 9 9 9 9\n3 150 0.25 -1 # sent\n% 7\n\"# a, b\",,\n1 2 ? 4.5#x",
        "3;150;0,25;-1\n1\t2\t?\t4,5",
        "3,150,\"0,25\",-1\n(1; 2; ?; 4,5)",
        "+3 1.5e+02 .25 \u{2212}1\n1. 2.000 NaN 45E-1",
        "3\u{a0}150 2.5e\u{2212}1 \u{2013}1\n\u{feff}１，２，？，４.５\n\x1a",
        "```text\n3.000;150.000;0.250;-1.000\n1;2;?;4.500\n```",
        "260 -107 -256.75 513\n1 2 null 4.5",
    ] {
        assert_eq!(read(text, 4), TWO_WORDS, "{text}");
    }
    assert_eq!(read("? nan NULL none Na NONE", 6), ["? ? ? ? ? ?"]);
}

#[test]
fn as_languages_print_them() {
    for text in [
        "[3, 150, 0.25, -1]\n[1, 2, None, 4.5]",
        "[[3, 150, 0.25, -1], [1, 2, null, 4.5]]",
        "[(3, 150, 0.25, -1),\n (1, 2, nan, 4.5)]",
        "[['3', '150', '0.25', '-1'], ['1', '2', '?', '4.5'],]",
        "[[  3.   150.\n    0.25  -1.  ]\n [  1.     2.      nan   4.5 ]]",
        "array([[ 3.0e+00,  1.5e+02,\n 2.5e-01, -1.0e+00],\n [1., 2., nan, 4.5]], dtype=float32)",
        "[array([3, 150, 0.25, -1]), np.array([1, 2, np.nan, 4.5],\n dtype=float32)]",
        "[np.int64(3), np.uint8(150), np.float64(0.25), np.int64(-1)]\nvector((1, 2, ?, 4.5))",
        "[ [ 3, 1\\\n50, 0.25, -1 ], \n  [ 1, 2, ?, 4.5 ] ];;",
        r#"{"word":1,"received":["3",150,0.25,-1]}
           {"word":2,"message":[7,7],"codeword":[1,2,null,4.5]}"#,
        "y = [3 150 0.25 -1; 1 2 NaN 4.5];",
        "y := [3,150,0.25,-1;\n1,2,NaN,4.5;\n];",
        "[3;150;0.25;-1]\n[1; 2; NaN; 4.5]'",
        "y =\n\n    3.0000  150.0000    0.2500   -1.0000\n\nans =\n\n 1 2 NaN 4.5\n",
        "  Columns 1 through 3\n\n 3 150 0.25\n\n  Column 4\n\n -1\n\n Columns 1 and 2:\n1 2\n Columns 3 and 4:\nNaN 4.5",
        "[\n  [\n 3,\n 150, # c\n 0.25\n, -1\n ],\n [1, 2, null, 4.5]\n]\n",
    ] {
        assert_eq!(read(text, 4), TWO_WORDS, "{text}");
    }
}

#[test]
fn one_word_as_a_column() {
    for text in [
        "3\n150\n0.25\n-1",
        "y\n3,\n\n150,\n0.25,\n-1,\n",
        "[[3.]\n [150.]\n [0.25]\n [-1.]]",
        "3;\n150;\n0,25;\n-1;",
    ] {
        assert_eq!(read(text, 4), TWO_WORDS[..1], "{text}");
    }
    assert_eq!(read("3\n150", 1), ["3", "150"]);
    assert_eq!(read("[3;150]", 1), ["3", "150"]);
    assert_eq!(read_from(source("3\n150\n"), None), ["3 150"]);
    assert_eq!(read_from(source("3 4\n1 2 3\n"), None), ["3 4", "1 2 3"]);
}

#[test]
fn titles_and_headers_are_skipped() {
    for header in [
        "Received words",
        "y1,y2,y3,y4",
        "\"V1\";\"V2\";\"V3\";\"V4\"",
        "y 1,y 2,y 3,y 4",
        "Table 1,,,\n\na b c d\n-------",
        "Run 3 (q = 257, n = 4)",
        "Export 2026-01-05 12:30",
        "[words]",
        "sep=,",
        "Données reçues 受信語",
    ] {
        assert_eq!(read(format!("{header}\n3 150 0.25 -1\n1 2 ? 4.5"), 4), TWO_WORDS, "{header}");
    }
}

#[test]
fn encodings_and_line_ends() {
    let text = "Données\r\n3 150 0.25 \u{2212}1\r1 2 ? 4.5";
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        wide(text, u16::to_be_bytes),
        b"Donn\xe9es \x83\x5b\x83\x7b\r\n3\xa0150 0.25 \x961 # re\xe7u\r\n1 2 ? 4.5\r\n".to_vec(),
    ] {
        assert_eq!(read(&bytes, 4), TWO_WORDS, "{bytes:?}");
        assert_eq!(read_from(stream(Trickle(Cursor::new(bytes))), Some(4)), TWO_WORDS);
    }
    assert!(read("1 2\r\n\r3 x", 2)[1].contains("line 3, column 3"));
}

#[test]
fn what_is_ambiguous_is_refused() {
    let long = format!("1 2 3 {}", "9".repeat(100_001));
    for (text, message) in [
        ("1,,3,4", "line 1, column 3: an empty cell"),
        ("1,2,,3,4", "line 1, column 5: an empty cell"),
        ("1;\"\";3;4", "line 1, column 3: an empty cell"),
        ("1\t\t3\t4", "found 3: an empty cell"),
        ("1,2,3,", "found 3: an empty cell"),
        ("[1,\n,2,3,4]", "line 2, column 1: an empty cell"),
        (",0,1,2\n0,5,6,7", "index column"),
        ("\"\",\"V1\",\"V2\",\"V3\"\n1,5,6,7", "index column"),
        ("index,a,b,c\n1,5,6,7", "index column"),
        ("0 5 6 7 8", "found 5; if the first is an index column"),
        ("0,5\n1,6\n2,7\n3,8", "index column"),
        ("0 [5, 6, 7, 8]", "index column"),
        ("[1, 2, ..., 4]", "column 8: '...' stands for values that were left out"),
        ("1 -Inf 3 4", "column 3: '-Inf' is infinite"),
        ("inf inf inf inf", "'inf' is infinite"),
        ("1 2 x 4\n1 2 3 4", "line 1, column 5: 'x' is not a number"),
        ("x 2 3 4", "'x' is not a number"),
        ("1 x y z", "'x' is not a number"),
        ("a b 3 4", "'a' is not a number"),
        ("l.5\n1\n2\n3", "'l.5' is not a number"),
        ("é 2 3 4o", "column 1: 'é' is not a number"),
        ("1 2 3 4.5.6", "'4.5.6' is not a number"),
        ("1 2 3 1e", "'1e' is not a number"),
        ("1 2 3 1/2", "'1/2' is not a decimal number"),
        ("#N/A,2,3,4", "'#N/A' is not a number"),
        ("[ Z(7)^0, Z(7), 0*Z(7), Z(7)^2 ]", "GAP"),
        ("1.0e+03 *\n1 2 3 4", "common factor"),
        (
            "Columns 1 and 2\n1 2\n3 4\nColumns 3 and 4\n1 2\n3 4",
            "line 3, column 1: blocks of columns",
        ),
        ("1,5 2,5", "mixes commas and spaces"),
        ("1,234;2.5;3;4", "thousands"),
        ("\"1,234\",2,3,4", "thousands"),
        ("1,5\n2,5\n3,5\n4,5", "found 2"),
        ("1;2.000;3;4", "column 3: '2.000' could have a decimal mark or a thousands separator"),
        ("1\t2,000\t3\t4", "thousands"),
        ("y1,y10,y2,y3\n1,2,3,4", "out of order"),
        ("1 2 3", "line 1, column 1: wrong length: expected n = 4 values, found 3"),
        ("[1 2 3 4\n 5 6 7 8]", "found 8"),
        ("[]", "found 0"),
        ("1\n2\n3", "found a column of 3"),
        ("1\n2\n3\n4\n5", "line 5, column 1: wrong length"),
        ("[1 2 3 4", "line 1, column 1: this bracket is never closed"),
        ("1 2 3 4]", "column 8: ']' matches no open bracket"),
        (r#"{"word":1,"list":[{"codeword":[1,2,3,4],"distance":0}]}"#, "braces"),
        ("", "no data"),
        ("# nothing\nTitle\n\n", "no data"),
        ("PK\x03\x04\0\0", "not text"),
        (&"[".repeat(99), "nested"),
        (&"text\n".repeat(999), "no data in 100 lines"),
        (&long, "limit of 100,000 characters"),
    ] {
        let words = read(text, 4);
        assert!(words[0].contains(message), "{message}: {words:?}");
    }
}

#[test]
fn a_bad_word_spoils_no_other() {
    assert_eq!(read("1,(2),3\n4,5,6", 3)[1..], ["4 5 6"]);
    let words = read("7\n1 2\n1 x\n[3 4\n[5 6]\n8\n(7 8) 9 9\n1 1", 2);
    let good: Vec<_> =
        words.iter().map(|word| (!word.contains("line")).then_some(word.as_str())).collect();
    assert_eq!(
        good,
        [None, Some("1 2"), None, None, Some("5 6"), None, Some("7 8"), None, Some("1 1")]
    );
}

#[test]
fn endless_input_is_refused_at_a_limit() {
    let first = |byte| read_from(stream(std::io::repeat(byte)), Some(4)).remove(0);
    assert!(first(b'1').contains("longer than the limit of 128 MiB"));
    assert!(first(0).contains("not text"));
}

#[test]
fn an_integer_may_be_written_as_a_real_number() {
    let integer =
        |text: &str| number::integer(&Prime::new(257).unwrap(), Value::Text(text.as_bytes())).ok();
    assert_eq!(["3.0", "1500e-1", "-2,0"].map(integer), [Some(3), Some(150), Some(255)]);
    assert_eq!(["3.000000000000000000000000001", "1e-999999", "?"].map(integer), [None; 3]);
}

#[test]
fn lists_are_one_row_or_one_column() {
    let list = |text: &str| list(source(text), &field()).map_err(|error| error.to_string());
    for text in ["1,2,-3", "points\n1\n2.0\n254\n", "[1, 2,\n 254]"] {
        assert_eq!(list(text), Ok(vec![1, 2, 254]));
    }
    assert!(list("0,5\n1,6").unwrap_err().contains("line 2, column 1: a second row"));
    assert!(list("1\n2,3").unwrap_err().contains("line 1"));
}

#[test]
fn a_wide_symbol_has_the_limbs_of_its_modulus() {
    for (q, width) in [("2^127-1", 2), ("2^255-19", 4), ("2^521-1", 9)] {
        let field = q.parse().unwrap();
        let limbs = |low: u64, high: u64| [&[low, high][..], &[0; 7][..width - 2]].concat();
        let words = Words::received(source("5 6\n0x30000000000000007 2.25"), &field, Some(2));
        let words: Vec<_> = words.map(Result::unwrap).collect();
        assert_eq!(words[0].symbols, [limbs(5, 0), limbs(6, 0)].concat());
        assert_eq!(words[1].symbols, [limbs(7, 3), limbs(2, 0)].concat());
        assert_eq!([words[1].real(0), words[1].real(1)], [0.0, 0.25]);
        let weights = source("[{0x10000000000000000: 1, 9: 2}]");
        let rows = crate::Matrices::new(weights, &field, 1, super::Soft::Weights(0.1))
            .next()
            .unwrap()
            .unwrap();
        assert_eq!(
            (rows.symbols, rows.values),
            ([limbs(9, 0), limbs(0, 1)].concat(), vec![2.0, 1.0])
        );
    }
}

#[test]
fn weight_vectors_in_each_form() {
    let expected = || Ok(vec![vec![(0, 0.5), (2, 1.0)], vec![(1, 2.0)]]);
    for text in [
        "[[0.5,0,1],[0,2,0]]",
        "Weights\n[{\"2\": 1, \"0\": 5e-1}, [0, 2.0, 0]]",
        "[{0: 0.5, -1: 1}, {'4':2,}]",
        "[\n  [0.5, 0, 1],\n  {\n    \"1\": 2\n  }\n]",
        "array([[0.5, 0. , 1. ],\n       [0. , 2. , 0. ]])",
        "[array([0.5, 0, 1]), array([0, 2, 0], dtype=int8)]",
        "array([0.5, 0, 1])\narray([0, 2, 0])",
        "0,5;0;1\n0;2;0",
        "[0.5 0 1; 0 2 0]",
    ] {
        assert_eq!(matrices(format!("{text}\n")), [expected()], "{text}");
    }
    assert_eq!(matrices("[[[0.5,0,1],[0,2,0]], [{}, {}]]"), [expected(), Ok(vec![vec![], vec![]])]);
    for (text, message) in [
        ("[[1,1,1]]", "expected n = 2 rows, found 1"),
        ("[[1,1,1],[1,1,1],[1,1,1]]", "found 3"),
        ("[[1,1,1],[1,1]]", "column 11: wrong length: expected a row of q = 3"),
        ("[[1,-1,1],[1,1,1]]", "'-1' is negative"),
        ("[[1,NaN,1],[1,1,1]]", "'NaN' is not a number"),
        ("[[1,1e999,1],[1,1,1]]", "too large"),
        ("[{1:1,4:2},{}]", "symbol 1 (mod q) has two weights"),
        ("[{1.5:1},{}]", "'1.5' is not an integer"),
        ("[{1,1},{}]", "out of place"),
        ("[{1:},{}]", "has no weight"),
    ] {
        let read = matrices(format!("{text}\n[[0.5,0,1],[0,2,0]]"));
        assert!(read[0].as_ref().unwrap_err().contains(message), "{message}: {read:?}");
        assert_eq!(read[1..], [expected()]);
    }
}

/// Bytes that are mostly pieces of the grammar, so that they get past the first check.
fn scraps() -> impl Strategy<Value = Vec<u8>> {
    let pieces = "1|23|.|,|;| |\t|\n|\r|[|]|(|)|{|}|:|\"|'|-|e|?|#|\\|x =|array(|np.int8(|dtype=|shape=(|Column 1|Columns 2 and 3|\u{2212}|é|0|[1] |Mod(|GF(|order=|Int8|0x|,0,1";
    let piece = prop::sample::select(
        pieces.split('|').map(|piece| piece.as_bytes().to_vec()).collect::<Vec<_>>(),
    );
    prop_oneof![
        vec(any::<u8>(), 0..40),
        vec(prop_oneof![30 => piece, 1 => vec(any::<u8>(), 1)], 0..30).prop_map(|all| all.concat())
    ]
}

proptest! {
    #![proptest_config(Config { cases: 6000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn arbitrary_bytes_give_words_or_placed_errors(bytes in scraps(), n in prop::option::of(1..4_usize)) {
        let words: Vec<_> = Words::received(source(&bytes), &field(), n).collect();
        prop_assert!(!words.is_empty());
        for word in words {
            match word {
                Ok(word) => prop_assert!(n.is_none_or(|n| word.length() == n)),
                Err(error) => prop_assert!(error.to_string().starts_with("file, line ") && !error.to_string().contains("line 0")),
            }
        }
        prop_assert!(matrices(&bytes).iter().flatten().all(|matrix| matrix.len() == 2));
        prop_assert!(list(source(&bytes), &field()).ok().is_none_or(|list| !list.is_empty()));
    }
}
