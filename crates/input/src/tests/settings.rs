//! What the flags change: headers, empty cells, hexadecimal, and shares.

use super::{NOTES, assert_refused, field, read, read_as, read_from, show, source};
use crate::{Format, Header, shares};

const PLAIN: Format = Format { header: Header::Unknown, hex: false, empty_is_erasure: false };
const HEX: Format = Format { hex: true, ..PLAIN };

#[test]
fn the_user_settles_the_first_row() {
    let [present, absent] =
        [Header::Present, Header::Absent].map(|header| Format { header, ..PLAIN });
    for header in ["0,1,2", "9 4 7", "x x 3", "# note\n\nMy words\n0,1,2", "a,b,c"] {
        assert_eq!(
            read_as(present, &format!("{header}\n0,1,2\n5,6,7"), 3),
            ["0 1 2", "5 6 7"],
            "{header}"
        );
    }
    assert_eq!(read_as(present, ",9,4,7\n0,5,6,7", 3), ["5 6 7"]);
    assert_eq!(read_from(source("0\n5\n6").with_format(present), None), ["5 6"]);
    assert_eq!(read_as(absent, "0,1,2\n5.5,6,7", 3), ["0 1 2", "5.5 6 7"]);
    assert_eq!(NOTES.take(), "");
    assert_refused(&read_as(absent, "y,y,y\n5,6,7", 3), "'y' is not a number");
    assert_refused(&read_as(absent, "0\n5\n6\n7", 3), "a column with more values");
}

#[test]
fn empty_cells_are_erasures_on_request() {
    let format = Format { empty_is_erasure: true, ..PLAIN };
    let words = ["? 1.5 ? 3", "4 ? ? ?", "? ? ? ?", "1 2 3 4"];
    for text in [
        ",1.5,,3\n4,,,\n,,,\n\n1,2,3,4,,",
        "0;1;2;3\n;1,5;;3\n4;;;\n;;;\n1;2;3;4",
        "\t1.5\t\t3\n4\t\t\t\n\t\t\t\n1\t2\t3\t4",
        ",0,1,2,3\n0,,1.5,,3\n1,4,,,\n2,,,,\n3,1,2,3,4",
        "\"\",1.5,\"\",3\n4, , ,\n[?,,,?]\n[1,2,3,4,]",
    ] {
        assert_eq!(read_as(format, text, 4), words, "{text}");
    }
    for text in ["0\n\"\"\n1.5\n\"\"\n3", ",0\n0,\n1,1.5\n2,\n3,3"] {
        assert_eq!(read_as(format, text, 4), words[..1], "{text}");
    }
    assert_eq!(read_from(source(",1.5,,3\n4,,,").with_format(format), None), words[..2]);
    assert_refused(&read_as(format, "1,2,", 4), "found 3");
    assert_refused(&read_as(format, "1,2,,3,4", 4), "found 5");
    assert_refused(&read("1,,3,4", 4), "--empty-is-erasure");
}

#[test]
fn hexadecimal_needs_its_prefix_or_the_flag() {
    assert_eq!(read("0xff 10 -0x1 0X1e.8", 4), ["255 10 256 30.5"]);
    assert_eq!(
        read_as(HEX, "y1 y2 y3 y4\nff ab ? -1\n10 1e1 0x10 00\n10 11 12 13", 4),
        ["255 171 ? 256", "16 224 16 0", "16 17 18 19"]
    );
    assert_refused(&read_as(HEX, "1 2 3 7.5", 4), "'7.5' is not a hexadecimal integer");
}

fn pairs(format: Format, text: &str) -> String {
    let shares = shares(source(text).with_format(format), &field());
    shares.map_or_else(
        |error| error.to_string(),
        |shares| format!("{:?} {}", shares.points, show(shares.word)),
    )
}

#[test]
fn shares_in_each_form() {
    for text in [
        "[(1,10),(2,13),(14,99)]",
        "(1, 10)\n(2, 13)\n(14, 99)",
        "[[1, 10], [2, 13],\n [14, 0x63]]",
        "1 10\n2 13\n14 99",
        "x,y\n1,10\n2,13\n14,99",
        "y,x\n10,1\n13,2\n99,14",
        "owner,x,y\nAda,1,10\n\"Lee, B\",2,13\n,14,99",
        "index;share\n1;10\n2;13\n14;99",
        ",x,y\n0,1,10\n1,2,13\n2,14,99",
        "1: 10\n2:13\n14-99",
        "{1: 10, 2: 13, 14: 99}",
        "{\n  \"1\": \"10\",\n  \"2\": 13,\n  \"14\": 99\n}",
        r#"[{"x": 1, "y": 10}, {"x": 2, "y": "13"}, {"x":14,"y":99}]"#,
        "x=1, y=10\nShare(x=2, y=13)\n(x=14, y=99)",
        "{{1, 10}, {2, 13}, {14, 99}}",
        "[1 10; 2 13; 14 99]",
    ] {
        assert_eq!(pairs(PLAIN, text), "[1, 2, 14] 10 13 99", "{text}");
    }
    assert_eq!(pairs(PLAIN, "-1 ?\n0 2.5"), "[256, 0] ? 2.5");
    assert_eq!((pairs(HEX, "01-a\ne-ff"), NOTES.take()), ("[1, 14] 10 255".into(), String::new()));
    assert_eq!(pairs(HEX, "10 a"), "[16] 10");
    assert!(NOTES.take().contains("x as hexadecimal"));
    for (text, cause) in [
        ("1 10\n2 13 4", "line 2, column 1: a share is two values (x, y), but this has 3"),
        ("1 10 2 13", "has 4"),
        ("1.5 10", "'1.5' is not an integer"),
        ("? 10", "an integer is needed"),
        ("y,id\n10,1", "y first"),
        (r#"{"y": 10, "x": 1}"#, "x and then y"),
        ("{1: 10, 2:}", "has 3"),
        ("", "no data"),
    ] {
        assert_refused(&[pairs(PLAIN, text)], cause);
    }
}
