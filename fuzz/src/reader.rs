//! Feeds the command's reader arbitrary bytes. The last byte picks the flags and the width.
#![no_main]

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use lpdec_gs::frontend::Soft;
use lpdec_gs::{AnyField, Prime, Received};
use lpdec_input::{self as input, Deviations, Error, Format, Header, Matrices, Source, Words};

fn words(
    source: Source,
    field: &AnyField,
    width: Option<usize>,
) -> Vec<Result<Vec<Received<u64>>, String>> {
    let bad_input = |error: Error| {
        assert!(
            matches!(error, Error::Invalid(_)) && error.to_string().starts_with("file"),
            "{error}"
        );
        error.to_string()
    };
    let read = Words::received(source, field, width).map(|word| {
        let word = word.map_err(bad_input)?;
        assert!(word.symbols.iter().all(|&symbol| symbol < 3));
        assert!(word.reals.iter().all(|real| real.is_nan() || (-0.5..0.5).contains(real)));
        Ok(word.unpack(&Prime::new(3).unwrap()).unwrap())
    });
    read.collect()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_last() else { return };
    let header = [Header::Unknown, Header::Unknown, Header::Present, Header::Absent]
        [usize::from(choice & 3)];
    let (hex, little_endian) = (choice & 4 != 0, choice >> 4 == 3 && choice & 4 != 0);
    let format = Format { header, hex, little_endian, empty_is_erasure: choice & 8 != 0 };
    let source =
        |bytes: &[u8]| Source::new("file", Cursor::new(bytes.to_vec()), drop).with_format(format);
    let field = AnyField::new(&3_u8.into()).unwrap();
    let width = match usize::from(choice >> 4) {
        0..2 => {
            let kinds = [Soft::Weights(0.1), Soft::Likelihoods, Soft::Logarithms, Soft::Sets(None)];
            return Matrices::new(source(bytes), &field, 2, kinds[bytes.len() % kinds.len()])
                .flatten()
                .for_each(|rows| assert_eq!(rows.counts.len(), 2));
        }
        2..4 => {
            return assert!(
                input::shares(source(bytes), &field)
                    .ok()
                    .is_none_or(|shares| !shares.words.is_empty()
                        && shares.words.iter().all(|word| word.length() == shares.points.len()))
            );
        }
        4 => {
            assert!(Deviations::new(source(bytes), &field, 2).flatten().all(|row| row.len() == 2));
            return assert!(
                input::list(source(bytes), &field).ok().is_none_or(|list| !list.is_empty())
            );
        }
        5..8 => None,
        mode => Some(mode % 4 + 1),
    };
    let found = words(source(bytes), &field, width);
    assert!(!found.is_empty());
    for word in found.iter().flatten() {
        assert!(!word.is_empty() && width.is_none_or(|width| word.len() == width));
    }
    // Compression changes nothing.
    if choice >> 4 == 15 && !bytes.starts_with(b"\x1f\x8b") {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(bytes).unwrap();
        assert_eq!(words(source(&encoder.finish().unwrap()), &field, width), found);
    }
});
