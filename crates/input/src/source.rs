//! Where input comes from, and what its first bytes say that it is.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;

use flate2::bufread::GzDecoder;

use crate::encoding;
use crate::error::Error;
use crate::position::Position;

const GZIP: &[u8] = b"\x1f\x8b";
pub(crate) const NPY: &[u8] = b"\x93NUMPY";

/// A file may be compressed once by its owner and once more by a server.
const MAX_GZIP_LAYERS: usize = 2;

/// How files start that are not read, what they are, and what to do.
const FOREIGN: [(&[u8], &str, &str); 11] = [
    (
        b"PK\x03\x04",
        "a zip archive, such as an .xlsx or .npz file",
        "save a sheet as CSV, or one array with numpy.save",
    ),
    (b"\xd0\xcf\x11\xe0", "an .xls workbook", "save the sheet as CSV"),
    (b"MATLAB 5.0 MAT-file", "a .mat file", "save it as CSV, with writematrix"),
    (b"MATLAB 7.3 MAT-file", "a .mat file", "save it as CSV, with writematrix"),
    (b"\x89HDF", "an HDF5 file", "save the array as CSV, or with numpy.save"),
    (b"PAR1\x15", "a Parquet file", "save the table as CSV"),
    (b"\x80\x04\x95", "a Python pickle", "print the list, or use numpy.save"),
    (b"\x80\x05\x95", "a Python pickle", "print the list, or use numpy.save"),
    (b"BZh91AY", "compressed with bzip2", "unpack it, or use gzip"),
    (b"\xfd7zXZ", "compressed with xz", "unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it, or use gzip"),
];

/// What the user has said about the first row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Header {
    /// Nothing, so its content decides.
    #[default]
    Unknown,
    /// It is a header.
    Present,
    /// It is data.
    Absent,
}

/// What the user has said about the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Format {
    /// Whether the first row is a header.
    pub header: Header,
    /// Whether symbols are hexadecimal even without `0x`.
    pub hex: bool,
    /// Whether the hexadecimal values of shares are bytes, the lowest first.
    pub little_endian: bool,
    /// Whether an empty cell is an erasure.
    pub empty_is_erasure: bool,
}

pub(crate) type Bytes = Box<dyn Read + Send>;

/// A stream of input.
pub struct Source {
    name: Arc<str>,
    pub(crate) bytes: Bytes,
    pub(crate) format: Format,
    /// Where remarks on the input go.
    pub(crate) note: fn(String),
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

/// What a source holds.
#[derive(PartialEq)]
pub(crate) enum Content {
    /// Text, in UTF-8 or a code page.
    Text,
    Npy,
}

impl Source {
    /// The `bytes`, which messages call `name`. Remarks on them go to `note`.
    pub fn new(name: &str, bytes: impl Read + Send + 'static, note: fn(String)) -> Self {
        Self { name: name.into(), bytes: Box::new(bytes), format: Format::default(), note }
    }

    /// The file at `path`. Remarks on it go to `note`.
    pub fn file(path: &Path, note: fn(String)) -> Result<Self, Error> {
        let file = File::open(path).map_err(|cause| Error::read(path.display(), cause))?;
        Ok(Self::new(&path.display().to_string(), file, note))
    }

    /// The same bytes, to be read in this `format`.
    pub fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// What messages call it.
    pub fn name(&self) -> &Arc<str> {
        &self.name
    }

    /// The unpacked bytes, for input that is not words.
    pub fn into_text(mut self) -> Result<impl Read, Error> {
        self.unpack().map(|_| self.bytes)
    }

    /// Takes off any compression, byte-order mark and UTF-16.
    pub(crate) fn unpack(&mut self) -> Result<Content, Error> {
        let refusal = |name: &str, cause: &str| Err(Position::default().error(name, cause));
        for _ in 0..=MAX_GZIP_LAYERS {
            let head = self.head().map_err(|cause| Error::read(&self.name, cause))?;
            let rest = std::mem::replace(&mut self.bytes, Box::new(io::empty()));
            if let Some((_, kind, fix)) = FOREIGN.iter().find(|format| head.starts_with(format.0)) {
                return refusal(&self.name, &format!("this is not text, but {kind}; {fix}"));
            } else if head.starts_with(GZIP) {
                let packed: Bytes = Box::new(Cursor::new(head).chain(rest));
                self.bytes = Box::new(Gzip(Some(GzDecoder::new(BufReader::new(packed)))));
            } else if head.starts_with(NPY) {
                self.bytes = Box::new(Cursor::new(head).chain(rest));
                return Ok(Content::Npy);
            } else {
                self.bytes = encoding::narrow(head, rest);
                return Ok(Content::Text);
            }
        }
        refusal(&self.name, "this is gzip inside gzip inside gzip; unpack it")
    }

    /// The first bytes. It waits for more only while they leave the format open, so that a short
    /// first word from a pipe gets its answer.
    fn head(&mut self) -> io::Result<Vec<u8>> {
        let marks = FOREIGN.iter().map(|format| format.0).chain([GZIP, NPY, encoding::UTF_8_MARK]);
        let mut head = Vec::new();
        while head.len() < 2
            || marks.clone().any(|mark| mark.len() > head.len() && mark.starts_with(&head))
        {
            if self.bytes.by_ref().take(1).read_to_end(&mut head)? == 0 {
                // A terminal would wait for a second end.
                self.bytes = Box::new(io::empty());
                break;
            }
        }
        Ok(head)
    }
}

/// Compressed bytes, whose damage is told from a failure to read them. They are any number of
/// *members*, and a tape or a block device may have padded each with zeros.
struct Gzip(Option<GzDecoder<BufReader<Bytes>>>);

impl Gzip {
    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = loop {
                let rest = member.get_mut().fill_buf()?;
                match rest.iter().take_while(|&&byte| byte == 0).count() {
                    0 => break !rest.is_empty(),
                    zeros => member.get_mut().consume(zeros),
                }
            };
            self.0 = self.0.take().filter(|_| has_more).map(|old| GzDecoder::new(old.into_inner()));
        }
        Ok(0)
    }
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damage = |cause: String| io::Error::new(ErrorKind::InvalidData, cause);
        self.read_members(buffer).map_err(|cause| match cause.kind() {
            ErrorKind::UnexpectedEof => damage("the gzip file is truncated".into()),
            ErrorKind::InvalidInput => damage(format!("the gzip file is damaged: {cause}")),
            _ => cause,
        })
    }
}
