//! Shares: rows, records, several secrets and repeats.

use super::{NOTES, assert_refused, field, show, source};
use crate::{Format, shares};

/// The points and then each word, or the error.
fn read(hex: bool, text: &str) -> String {
    let shares = shares(source(text).with_format(Format { hex, ..Format::default() }), &field());
    let words = |words: Vec<_>| words.into_iter().map(show).collect::<Vec<_>>().join(" | ");
    shares.map_or_else(
        |error| error.to_string(),
        |shares| format!("{:?} {}", shares.points, words(shares.words)),
    )
}

#[test]
fn one_secret_in_each_form() {
    for text in [
        "[(1,10),(2,13),(14,99)]",
        "(1, 10)\n(2, 13)\n(14, 99)",
        "[[1, 10], [2, 13],\n [14, 0x63]]",
        "1 10\n2 13\n14 99",
        "x,y\n1,10\n2,13\n14,99",
        "y,x\n10,1\n13,2\n99,14",
        "value,index\n10,1\n13,2\n99,14",
        "owner,x,y\nAda,1,10\n\"Lee, B\",2,13\n,14,99",
        "index;share\n1;10\n2;13\n14;99",
        "Index,Value,threshold\n1,10,2\n2,13,2\n14,99,2",
        ",x,y\n0,1,10\n1,2,13\n2,14,99",
        "id,point,value\n0,1,10\n1,2,13\n2,14,99",
        "1: 10\n2:13\n14-99",
        "1:10 2:13 14:99",
        r#"["1-10", "2-13", "14-99"]"#,
        "{1: 10, 2: 13, 14: 99}",
        "{1: Mod(10, 257), 2: np.int64(13), 14: 99}",
        "{\n  \"1\": \"10\",\n  \"2\": 13,\n  \"14\": 99\n}",
        r#"[{"x": 1, "y": 10}, {"x": 2, "y": "13"}, {"y":99,"x":14}]"#,
        r#"[{"x": 1, "y": Mod(10, 257)}, {"x": 2, "y": 13}, {"x":14,"y":99}]"#,
        "{'id': 1, 'share': 10}\n{'id': 2, 'share': 13}\n{'id': 14, 'share': 99, 'by': 'A \\' ]'}",
        r#"{"prime": 257, "threshold": 2, "shares": [[1, 10], [2, 13], [14, 99]]}"#,
        r#"{"prime": "0x101", "shares": ["1-10", "2-13", "14-99"]}"#,
        r#"{"x": [1, 2, 14], "y": [10, 13, 99]}"#,
        r#"{"keys": {"n": 3}, "1": {"base": 2, "value": "1010"}, "2": 13, "14": {"base": "36", "value": "2R"}}"#,
        "shares = [Share { index: 1, value: 10 }, Share(index=2, value=13), Share(14, 99)] # Rust",
        "x=1, y=10\nShare(x=2, y=13)\n(x=14, y=99)",
        "index=1 value=10\nindex=2 value=13\nindex=14 value=99",
        "```json\n// Saved\n{\"threshold\": 2,\n  % All\n\"shares\": [[1, 10], [2, 13], [14, 99]]}\n```",
        "{{1, 10}, {2, 13}, {14, 99}}",
        "[1 10; 2 13; 14 99]",
    ] {
        assert_eq!(read(false, text), "[1, 2, 14] 10 13 99", "{text}");
    }
    assert_eq!(read(false, "-1 ?\n0 2.5"), "[256, 0] ? 2.5");
}

#[test]
fn several_secrets_in_each_form() {
    for (text, is_noted) in [
        ("1 10 20\n2 13 ?", true),
        ("x,y1,y2\n1,10,20\n2,13,?", true),
        ("index,value1,value2\n1,10,20\n2,13,?", true),
        ("y2,owner,x,y1\n20,Ada,1,10\n?,Lee,2,13", true),
        ("[(1, [10, 20]), (2, [13, None])]", false),
        ("{1: [10, 20], 2: (13, nan)}", false),
        (r#"[{"x": 1, "shares": [10, 20]}, {"x": 2, "y": [13, null]}]"#, false),
    ] {
        assert_eq!(read(false, text), "[1, 2] 10 13 | 20 ?", "{text}");
        assert_eq!(NOTES.take().contains("the shares of 2 secrets"), is_noted, "{text}");
    }
}

#[test]
fn hexadecimal_values_and_bytes() {
    assert_eq!((read(true, "01-a\ne-ff"), NOTES.take()), ("[1, 14] 10 255".into(), String::new()));
    assert_eq!(read(true, "1 01:00\n2:00:ff"), "[1, 2] 256 255");
    assert_eq!(
        read(true, r#"[{"id": 1, "value": "01:00"}, {"id": 2, "value": "9", "base": 10}]"#),
        "[1, 2] 256 9"
    );
    assert_eq!(read(true, "10 a"), "[16] 10");
    assert!(NOTES.take().contains("x as hexadecimal"));
    assert_refused(&[read(true, "1 1:00")], "'1:00' is not whole bytes");
}

#[test]
fn repeats_are_merged_for_each_secret() {
    assert_eq!(read(false, "1 10 20\n2 ? 5\n258 10 21\n2 13 5\n1 10 20"), "[1, 2] 10 13 | ? 5");
    let notes = NOTES.take();
    for part in ["counted once: x = 2", "for an erasure: x = 1", "1 of the 5 points exceed q"] {
        assert!(notes.contains(part), "{notes}");
    }
}

#[test]
fn what_is_no_share_is_named() {
    for (text, cause) in [
        ("1 10\n2 13 4", "line 2, column 1: a share is two values (x, y), but this has 3"),
        (
            "1 10 20\n2 13",
            "line 2, column 1: the first share has values for 2 secrets, but this has 1",
        ),
        ("1:10 13", "'13' is not a pair"),
        ("1.5 10", "'1.5' is not an integer"),
        ("? 10", "an integer is needed"),
        ("y,k\n10,1", "y first"),
        ("y=10, x=1", "x and then y"),
        ("{1: 10, 2:}", "has 1"),
        ("", "no data"),
        (r#"{"shares": []}"#, "no share"),
        ("[{\"index\": 1,\n \"value\": 1O}]", "line 2, column 2: '1O' is not a number"),
        (
            r#"[{"index": 1, "value": 10} {"index": 2}]"#,
            "column 28: a comma or the closing bracket",
        ),
        (r#"[{"index": 1, "id": 2, "value": 10}]"#, "do not name one x and one y"),
        (r#"{"1": {"base": 2, "value": "12"}}"#, "'12' has a digit that its base does not have"),
        (r#"{"1": {"base": 64, "value": "12"}}"#, "from 2 to 36"),
        (r#"{"1": [10], "two": [13]}"#, "'two' is not a number"),
        (r#"{"x": [1, 2], "y": [10]}"#, "each of the 2 points"),
        (r#"{"p": 263, "shares": [[1, 10]]}"#, "mod '263', but q = 257"),
    ] {
        assert_refused(&[read(false, text)], cause);
    }
}
