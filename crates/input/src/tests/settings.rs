//! What the flags change: headers, empty cells and hexadecimal.

use super::{NOTES, assert_refused, read, read_as, read_from, source};
use crate::{Format, Header};

const PLAIN: Format =
    Format { header: Header::Unknown, hex: false, little_endian: false, empty_is_erasure: false };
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
