//! `.npy` and gzip, and the formats that are only named.

use std::io::{Cursor, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Trickle, assert_refused, field, matrices, read, read_from, show, source, stream};
use crate::{float, shares};

/// A file of format version 1. `shape` is the inside of the tuple.
fn npy(dtype: &str, by_columns: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if by_columns { "True" } else { "False" };
    let header = format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': ({shape}), }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes(), data].concat()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_type_in_each_byte_order() {
    let mut cases: Vec<(&str, Vec<u8>, &str)> = vec![
        ("b1", vec![1, 0], "1 0"),
        ("u1", vec![7, 255], "7 255"),
        ("i1", vec![7, 255], "7 256"),
        ("i2", [7_i16, -2].map(i16::to_le_bytes).concat(), "7 255"),
        ("u2", [7, u16::MAX].map(u16::to_le_bytes).concat(), "7 0"),
        ("i4", [7_i32, -2].map(i32::to_le_bytes).concat(), "7 255"),
        ("u4", [7, u32::MAX].map(u32::to_le_bytes).concat(), "7 0"),
        ("i8", [7, i64::MIN].map(i64::to_le_bytes).concat(), "7 128"),
        ("u8", [7, u64::MAX - 1].map(u64::to_le_bytes).concat(), "7 256"),
        ("f2", [0xc080_u16, 0x7e00].map(u16::to_le_bytes).concat(), "254.75 ?"),
        ("f4", [7.25, f32::NAN].map(f32::to_le_bytes).concat(), "7.25 ?"),
        ("f8", [0.1, 18_446_744_073_709_551_616.0].map(f64::to_le_bytes).concat(), "0.1 1"),
    ];
    if cfg!(target_arch = "x86_64") {
        cases.push(("f16", [0x4001_e800_u128 << 48, 0].map(u128::to_le_bytes).concat(), "7.25 0"));
    }
    for (dtype, little, word) in cases {
        let big: Vec<u8> =
            little.chunks(little.len() / 2).flat_map(|value| value.iter().rev()).copied().collect();
        for (order, data) in [('<', little), ('>', big)] {
            assert_eq!(
                read(npy(&format!("{order}{dtype}"), false, "2,", &data), 2),
                [word],
                "{order}{dtype}"
            );
        }
    }
}

#[test]
fn a_header_is_any_dictionary_that_numpy_reads() {
    let read = |header: &str| {
        let (header, data) = (format!("{header:117}\n"), [7_i64, 9].map(i64::to_ne_bytes).concat());
        read([b"\x93NUMPY\x01\x00\x76\x00", header.as_bytes(), &data].concat(), 2)
    };
    for header in [
        "{'descr': '=i8', 'fortran_order': False, 'shape': (2L,), }",
        "{u'descr': u'i8', u'fortran_order': True, u'shape': (1L, 2L)}",
        " { \"shape\" : ( 1 , 2 , ) ,\n\"fortran_order\":False,\"descr\":\"|i8\" } ",
    ] {
        assert_eq!(read(header), ["7 9"], "{header}");
    }
    for header in [
        "{'descr': '=i8', 'shape': (2,)}",
        "{'descr': '=i8' 'fortran_order': False, 'shape': (2,)}",
        "{'descr': '=i8', 'fortran_order': 0, 'shape': (2,)}",
        "{'descr': '=i8', 'fortran_order': False, 'shape': (-2,)}",
        "{'descr': '=i8', 'fortran_order': False, 'shape': (,2)}",
        "{'descr': '=i8', 'fortran_order': False, 'shape': (2,), 'more': 1}",
        "{'descr': '=i8', 'fortran_order': False, 'shape': (2,)",
    ] {
        assert_refused(&read(header), "damaged");
    }
    assert_refused(&read("{'descr': 'i3', 'fortran_order': False, 'shape': ()}"), "the type i3");
}

#[test]
fn floats_that_rust_lacks() {
    assert_eq!(
        [1, 0x7bff, 0xfc00].map(float::half),
        [0.5_f64.powi(24), 65504.0, f64::NEG_INFINITY]
    );
    let (x87, quad) = (0xc001_e800_u128 << 48, 0xc001_d000_u128 << 96);
    assert_eq!(
        [float::long(x87, true), float::long(quad, false)],
        [(); 2].map(|()| Some("-0x07.4".into()))
    );
    assert_eq!(float::long(0x403e_ffff_ffff_ffff_ffff, true).unwrap(), "0x0ffffffffffffffff.");
    assert_eq!(
        (float::long(quad, true), float::long(0x7fff_c000 << 48, true)),
        (None, Some("nan".into()))
    );
}

#[test]
fn each_shape_in_each_memory_order() {
    let (words, bytes) =
        (["1 2 3", "4 5 6"], |order, shape, data: &[u8]| npy("|u1", order, shape, data));
    let matrix = bytes(false, "2, 3", &[1, 2, 3, 4, 5, 6]);
    let appended = [bytes(false, "3,", &[1, 2, 3]), bytes(true, "1, 3", &[4, 5, 6])].concat();
    let version_2 = [b"\x93NUMPY\x02\x00\x76\x00\x00\x00", &matrix[10..]].concat();
    for file in
        [bytes(true, "2, 3", &[1, 4, 2, 5, 3, 6]), appended, version_2, gzip(&matrix), matrix]
    {
        assert_eq!(read(&file, 3), words);
        assert_eq!(read_from(stream(Trickle(Cursor::new(file))), None), words);
    }
    assert_eq!(read(bytes(false, "3, 1", &[1, 2, 3]), 3), words[..1]);
    assert_eq!(read(bytes(false, "", &[9]), 1), ["9"]);

    let vectors =
        [Ok(vec![vec![(0, 1.0)], vec![(1, 2.0)]]), Ok(vec![vec![(2, 3.0)], vec![(0, 4.0)]])];
    let by_rows = [1, 0, 0, 0, 2, 0, 0, 0, 3, 4, 0, 0];
    assert_eq!(matrices(bytes(false, "4, 3", &by_rows)), vectors);
    assert_eq!(matrices(bytes(false, "2, 2, 3", &by_rows)), vectors);
    assert_eq!(matrices(bytes(true, "2, 2, 3", &[1, 0, 0, 4, 0, 0, 2, 0, 0, 3, 0, 0])), vectors);
    let shares = shares(source(bytes(false, "2, 2", &[1, 10, 2, 13])), &field()).unwrap();
    assert_eq!((shares.points, show(shares.words[0].clone())), (vec![1, 2], "10 13".into()));
}

#[test]
fn what_cannot_be_read_is_named() {
    let infinite = [1.0, f64::INFINITY].map(f64::to_le_bytes).concat();
    for (file, cause) in [
        (npy("<f8", false, "2,", &infinite), "row 1, column 2: 'inf' is infinite"),
        (npy("|u1", false, "3,", &[1, 2, 3]), "expected n = 2 values, found 3"),
        (npy("<c16", false, "2,", &[]), "complex"),
        (npy("|O", false, "2,", &[]), "pickled"),
        (npy("<U3", false, "2,", &[]), "the type <U3"),
        (npy("'[('x', '<i4')]", false, "2,", &[]), "named fields"),
        (npy("|u1", false, "1, 1, 2", &[1, 2]), "the shape [1, 1, 2]"),
        (npy("|u1", false, "999999999999, 0", &[]), "empty"),
        (npy("|u1", false, "9999999999, 9999999999", &[]), "damaged"),
        (npy("|u1", false, "99999999,", &[]), "more than 2097152 values"),
        (npy("|u1", true, "9999999999, 2", &[]), "1 GiB"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "limit of 10000 bytes"),
        (b"PK\x03\x04\x14".to_vec(), ".xlsx or .npz"),
        (gzip("MATLAB 5.0 MAT-file, Platform: GLNXA64"), "writematrix"),
        (gzip(gzip(gzip("1 2"))), "gzip inside gzip"),
    ] {
        assert_refused(&read(file, 2), cause);
    }
    assert_refused(
        &read(npy("|u1", false, "2,", b"\x01\x02 and much more"), 2)[1..],
        "goes on after",
    );
}

#[test]
fn any_form_may_be_compressed() {
    let wide: Vec<u8> =
        "\u{feff}y1,y2 😀\n1,2\n3,4".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [
        gzip("1 2\n3 4"),
        gzip(wide),
        gzip(gzip("1 2\n3 4")),
        [gzip("1 2\n3"), gzip(" 4")].concat(),
        [gzip("1 2\n3"), vec![0; 3], gzip(" 4"), vec![0; 10_000]].concat(),
    ] {
        assert_eq!(read(&file, 2), ["1 2", "3 4"]);
        assert_eq!(read_from(stream(Trickle(Cursor::new(file))), Some(2)), ["1 2", "3 4"]);
    }
}

#[test]
fn a_truncated_file_is_never_a_shorter_batch() {
    let (words, data) = (["11 22", "33 44", "55 66"], [11, 22, 33, 44, 55, 66]);
    let (matrix, text) = (npy("|u1", false, "3, 2", &data), words.join("\n"));
    let columns = npy("|u1", true, "3, 2", &[11, 33, 55, 22, 44, 66]);
    for (file, mark) in [(gzip(text), 2), (gzip(&matrix), 2), (matrix, 6), (columns, 6)] {
        assert_eq!(read(&file, 2), words);
        for length in mark..file.len() {
            let found = read(&file[..length], 2);
            let (whole, last) = found.split_at(found.len() - 1);
            assert_eq!(whole, &words[..whole.len()]);
            assert_refused(last, "truncated");
        }
    }
    assert_refused(&read([gzip("1 2\n"), vec![0; 9], vec![7; 99]].concat(), 2)[1..], "damaged");
    let mut damaged = gzip("1\n2\n");
    *damaged.iter_mut().nth_back(5).unwrap() ^= 1;
    assert_refused(&read(damaged, 2), "damaged");
}

#[test]
fn limits_apply_to_what_is_unpacked() {
    let member = gzip("1".repeat(1 << 20));
    let file = Cursor::new(member.repeat(129)).chain(std::io::repeat(0));
    assert_refused(&read_from(stream(file), Some(2)), "longer than the limit of 128 MiB");
}
