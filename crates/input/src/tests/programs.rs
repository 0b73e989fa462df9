//! Words as pandas, R and the algebra systems write them.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{NOTES, assert_refused, matrices, read, read_from, source};
use crate::plain;

const WORDS: [&str; 2] = ["7 1 16 0", "5 ? 3 2"];

#[test]
fn an_announced_index_column_is_dropped() {
    for text in [
        ",0,1,2,3\n0,7,1,16,0\n1,5,nan,3,2",
        ";0;1;2;3\r\n0;7,0;1,0;16,0;0,0\r\n1;5,0;nan;3,0;2,0",
        "\t0\t1\t2\t3\n0\t7\t1\t16\t0\n1\t5\t?\t3\t2",
        "Title\n,a,b,c,d\nfirst word,7,1,16,0\n\n2026-01-05,5,?,3,2",
        "Unnamed: 0,0,1,2,3\n0,7,1,16,0\n1,5,?,3,2",
        ",1.5,2,4,8\n0,7,1,16,0\n1,5,?,3,2",
        "word,0,1,2,3\n0,7,1,16,0\n1,5,?,3,2",
        " 0 1 2 3\n0 7 1 16 0\n1 5 ? 3 2",
        "id,y1,y2,y3,y4\n41,7,1,16,0\n42,5,?,3,2",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",7,1,16,0\n\"2\",5,NA,3,2",
        "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 7 1 16 0\n\"2\" 5 NA 3 2",
        "   0    1   2  3\n0  7  1.0  16  0\n1  5  NaN   3  2",
    ] {
        assert_eq!(read(text, 4), WORDS, "{text}");
        assert!(NOTES.take().contains("as an index"), "{text}");
    }
    assert_eq!(read_from(source(",0,1,2,3\n0,7,1,16,0"), None), WORDS[..1]);
    for text in [",0\n0,7\n1,1\n2,16\n3,0", "\"\",\"x\"\n\"1\",7\n\"2\",1\n\"3\",16\n\"4\",0"] {
        assert_eq!(read(text, 4), WORDS[..1], "{text}");
    }
    assert_eq!(read("\t0\t1\t2\t3\n\t7\t1\t16\t0", 4), ["0 1 2 3", WORDS[0]]);
    assert_refused(
        &read(",0,1,2,3\n0,7,1,16,0\n,0,1,2,3", 4)[1..],
        "line 3, column 1: an empty cell",
    );
    assert_refused(&read(",y2,y1,y3,y9\n0,7,1,16,0", 4), "out of order");
    assert_refused(&read(",5,6,7,8\n1,7,1,16,0", 4), "an empty cell");
    assert_eq!(matrices(",0,1,2\n0,1,0,0\n1,0,2,0"), [Ok(vec![vec![(0, 1.0)], vec![(1, 2.0)]])]);
}

#[test]
fn numbered_columns_are_read_by_name() {
    for text in [
        "m3,m2,m1,m0\n0,16,1,7\n2,3,?,5,",
        "y1,y2,y3,y4,note\n7,1,16,0,\"sent, (twice)\"\n5,?,3,2,",
        "\"\";\"V2\";\"V1\";\"V3\";\"V4\"\n\"1\";1,0;7;16;0\n\"2\";NA;\"5\";3;2",
        "time  y1 y2 y4 y3\n9:30   7  1  0 16\n9:45   5  ?  2  3",
    ] {
        assert_eq!(read(text, 4), WORDS, "{text}");
        assert!(NOTES.take().contains("by their names"), "{text}");
    }
    assert_eq!(read_from(source("y2,y1\n1,7"), None), ["7 1"]);
    assert_eq!(read("time,y1,y2,y3,y4\n7,1,16,0", 4), WORDS[..1]);
    let words = read("y2,y1,note\n1,7,a\n1,7\n1,7,a,b\n1,7 8,a\n,7,a\n2,3,a", 2);
    assert_eq!([&words[0], &words[5]], ["7 1", "3 2"]);
    for (index, cause) in [
        (1, "cells of the header"),
        (2, "cells of the header"),
        (3, "column 3: '7 8' is not one"),
        (4, "empty cell"),
    ] {
        assert_refused(&words[index..], cause);
    }
}

#[test]
fn a_row_that_counts_is_a_header_above_decimals() {
    for text in ["0,1,2,3\n7.0,1.0,16.0,0.0\n5,nan,3,2", "0;1;2;3\n\n7,0;1,0;16,0;0,0\n5;?;3;2"] {
        assert_eq!(read(text, 4), WORDS, "{text}");
        assert!(NOTES.take().contains("--no-header"));
    }
    for text in ["0,1,2,3\n7,1,16,0", "0 1 2 3\n7.0 1.0 16.0 0.0"] {
        assert_eq!(read(text, 4), ["0 1 2 3", WORDS[0]]);
        assert!(NOTES.take().contains("give --header"));
    }
    for text in ["0,1,2,3", "0 1 2 3\n7 1 16 0", "a,b,c,d\n0,1,2,3\n7.0,1,16,0"] {
        assert_eq!(read(text, 4)[0], "0 1 2 3", "{text}");
        assert!(!NOTES.take().contains("-header"), "{text}");
    }
}

#[test]
fn a_series_has_one_value_too_many() {
    assert_eq!(read("0\n7\n1\n16\n0\n", 4), WORDS[..1]);
    assert!(NOTES.take().contains("line 1: skipped '0'"));
    assert_eq!(
        (read("0\n7\n1\n16", 4), NOTES.take()),
        (vec!["0 7 1 16".to_owned()], String::new())
    );
    assert_eq!(read_from(source("0\n7\n1"), None), ["0 7 1"]);
    assert!(NOTES.take().contains("--header"));
    for text in ["1\n7\n1\n16\n0", "0.0\n7\n1\n16\n0", "y\n0\n7\n1\n16\n0", "0\n7\n1\n16\n0\n3"] {
        assert_refused(&read(text, 4), "a column with more values");
    }
}

#[test]
fn as_algebra_systems_print_them() {
    for text in [
        "[1]  7  1 16  0\n[1]  5 NA  3  2",
        "> y\n [1]  7  1\n [3] 16\n [4]  0\n [1]  5 NA  3\n [4]  2\n",
        "     [,1] [,2] [,3] [,4]\n[1,]    7    1   16    0\n[2,]    5   NA    3    2",
        "{7, 1, 16, 0}\n{5, Null, 3., 2}",
        "Out[3]= {{7, 1, 1.6`20.*^1, 0},\n {5, ?, 300*^-2, 2}}",
        "GF([ 7,  1, 16,  0], order=257)\nGF([5, ?,\n    3, 2],\n   order=257)",
        "GF([[ 7,  1, 16,  0],\n    [ 5,  ?,  3,  2]], order=257)",
        "vector(GF(257), [7, 1, 16, 0])\nvector(ZZ, (5, ?, 3, 2))",
        "matrix(GF(q), [[7, 1, 16, 0], [5, ?, 3, 2]])",
        "%12 = [Mod(7, 257), Mod(1, 257), Mod(16,257), Mod(0, 257)]\n[Mod(5, 257), ?, 3, 2]~",
        "Int32[7, 1, 16, 0]\nUnion{Missing, Int64}[5, missing, 3, 2]",
        "y = UInt8[0x07, 0x01, 0x10, 0x00]\nAny[5, missing, 3.0, 2]",
        "2×4 Matrix{Union{Missing, Int64}}:\n 7  1  16  0\n 5   missing  3  2",
    ] {
        assert_eq!(read(text, 4), WORDS, "{text}");
        assert_eq!(read_from(source(text), None), WORDS, "{text}");
    }
    assert_eq!(read("4-element Vector{Int64}:\n  7\n  1\n 16\n  0", 4), WORDS[..1]);
    assert_eq!(read("[7] [1]\n[16]\n[0]", 4), WORDS[..1]);
    assert_eq!(matrices("{{1, 0, 0},\n {0, 2, 0}}"), [Ok(vec![vec![(0, 1.0)], vec![(1, 2.0)]])]);
}

#[test]
fn another_modulus_or_a_broken_row_is_refused() {
    for (text, cause) in [
        ("GF([7, 1, 16, 0], order=17)", "the input is mod 17, but q = 257"),
        ("GF([[7, 1, 16, 0],\n [1, 2, 3, 4]],\n order=2^8)", "mod 2^8"),
        ("matrix(GF(17), [[7, 1, 16, 0], [1, 2, 3, 4]])", "mod 17"),
        ("[Mod(7, 257), Mod(1, 17), 16, 0]", "column 15: the input is mod 17"),
        ("[1] 7 1\n[4] 16 0", "line 2, column 1: R's label"),
        ("[1] 7 1 16 0\n[5] 3", "found 5"),
        ("[,5]\n[1,] 7", "blocks of columns"),
        ("x x x 0\n7 1 16 0", "'x' is not a number; if this line is a header, give --header"),
        ("7 1 16 1+2j", "complex"),
        ("7 1 16 1f", "give --hex"),
        ("[(1,10),(2,13),(4,99)]", "give --shares"),
        ("{1: 10, 2: 13}", "--shares"),
    ] {
        assert_refused(&read(text, 4), cause);
    }
    assert_refused(&read_from(source("x x x 0\n7 1 16 0"), None), "'x' is not a number");
    assert_eq!(read("G,H,I,J\n7 1 16 0", 4), WORDS[..1]);
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    /// A `+` before a number takes its line off the fast path, and changes nothing else.
    #[test]
    fn the_fast_path_reads_what_the_slow_one_does(
        line in r"[ \[]?[1-9][0-9]{0,20}(( |  |,|, |\t|;| ,)[0-9]{1,3}){1,3}[ ,\]]?",
        n in prop::option::of(2..5_usize),
    ) {
        let slow = line.replacen(|digit: char| digit.is_ascii_digit(), "+1", 1);
        let fast = line.replacen(|digit: char| digit.is_ascii_digit(), "01", 1);
        let words = |line| read_from(source(format!("9 9 9\n{line}\n8 8 8")), n).split_off(1);
        let verdicts = |words: Vec<String>| -> Vec<_> { words.into_iter().map(|word| (!word.contains("line")).then_some(word)).collect() };
        prop_assert_eq!(verdicts(words(fast)), verdicts(words(slow)));
    }
}

#[test]
fn ordinary_rows_take_the_fast_path() {
    for text in ["7 1 16", "7,1,16", "[7, 1, 16]", "[ 7  1 16]", "7\t1\t16"] {
        assert_eq!(plain::integers(text.as_bytes(), 3), Some(vec![7, 1, 16]), "{text}");
    }
    for text in
        ["7 1 16 0", "7/1 1600000", "7:1 1600000", "7\u{ff}1 1600000", "12345678901234567890"]
    {
        assert_eq!(plain::integers(text.as_bytes(), 3), None, "{text}");
    }
    let values: Vec<u64> = (0..19)
        .flat_map(|power| [10_u64.pow(power), 10_u64.pow(power + 1) - 1, 7_u64.pow(power)])
        .collect();
    assert_eq!(plain::integers(format!("{values:?}").as_bytes(), 99), Some(values));
}
