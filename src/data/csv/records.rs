//! Splits text into records of cells, and finds the delimiter that does so best.

use std::io::Read;

use csv::{ByteRecord, ReaderBuilder, Terminator};

use crate::Result;
use crate::data::number;
use crate::data::text::{Origin, Text};

/// In order of preference. A space stands for any run of spaces and tabs.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
/// The number of records that the layout is judged by.
const SAMPLE: usize = 200;

/// The records of a stream that ends in a line end.
pub(super) struct Records<R> {
    parser: csv::Reader<Watched<R>>,
    delimiter: u8,
    skipped: usize,
    spare: ByteRecord,
}

/// A stream that remembers having reached its end.
struct Watched<R> {
    stream: R,
    has_ended: bool,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        self.stream.read(out).inspect(|&read| self.has_ended = read == 0)
    }
}

impl<R: Read> Records<R> {
    pub(super) fn new(stream: R, delimiter: u8, skipped: usize) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(delimiter).terminator(Terminator::Any(b'\n'));
        Self {
            parser: builder.from_reader(Watched { stream, has_ended: false }),
            delimiter,
            skipped,
            spare: ByteRecord::new(),
        }
    }

    /// Reads the next record that is not blank into `cells`, and returns the line on which it ends.
    pub(super) fn next(&mut self, cells: &mut ByteRecord, origin: &Origin) -> Result<Option<usize>> {
        loop {
            match self.parser.read_byte_record(cells).map_err(csv::Error::into_kind) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(csv::ErrorKind::Io(error)) => return Err(origin.failed(error)),
                Err(other) => return Err(origin.refuse(format_args!("{other:?}"))),
            }
            // A record's own position lies before the empty lines above it, so count from its end.
            let line = self.skipped + self.parser.position().line() as usize - 1;
            // The parser lets an open quote run to the end of the stream.
            if cells.as_slice().ends_with(b"\n") && self.parser.get_ref().has_ended {
                let start = line + 1 - memchr::memchr_iter(b'\n', cells.as_slice()).count();
                return Err(origin.refuse_line(start, "a quote is opened and never closed"));
            }
            if self.delimiter == b' ' {
                self.spare.clear();
                self.spare
                    .extend(cells.iter().flat_map(|cell| cell.split(|&b| b == b'\t')).filter(|cell| !cell.is_empty()));
                std::mem::swap(cells, &mut self.spare);
            }
            let bytes = cells.as_slice();
            if bytes.iter().any(u8::is_ascii_graphic) || cells.iter().any(|cell| !origin.decode(cell).is_empty()) {
                return Ok(Some(line));
            }
        }
    }
}

/// One of the first records, decoded.
pub(super) struct Sampled {
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
    /// Whether it is split as a sentence would be: at spaces, or at commas that a space follows.
    pub(super) is_prose: bool,
}

pub(super) fn is_number(cell: &str) -> bool {
    number::lenient::<f64>(cell).is_some()
}

/// The first records of `text`.
pub(super) fn sample(text: &Text, delimiter: u8) -> Vec<Sampled> {
    let (mut records, mut cells) = (Records::new(text.head(), delimiter, text.skipped), ByteRecord::new());
    // The head may end inside a quote. A true fault is met again when the whole text is read.
    let next = || {
        let line = records.next(&mut cells, &text.origin).ok()??;
        let is_prose = delimiter == b' ' || cells.iter().skip(1).all(|cell| cell.starts_with(b" "));
        Some(Sampled { line, is_prose, cells: cells.iter().map(|cell| text.origin.decode(cell)).collect() })
    };
    std::iter::from_fn(next).take(SAMPLE).collect()
}

/// The delimiter that the user or Excel's `sep=` line gives, which is then dropped from `text`.
pub(super) fn stated_delimiter(text: &mut Text, given: Option<char>) -> Result<Option<u8>> {
    let first_line = text.head().split(|&byte| byte == b'\n').next().unwrap_or_default();
    let first_line = first_line.strip_prefix(b"\"").unwrap_or(first_line);
    let marked = match first_line.split_at_checked(4) {
        Some((key, &[delimiter, ref rest @ ..]))
            if key.eq_ignore_ascii_case(b"sep=") && !rest.iter().any(u8::is_ascii_alphanumeric) =>
        {
            text.skip_lines(1)?;
            Some(char::from(delimiter))
        }
        _ => None,
    };
    let check = |c: char| match c {
        '\t' | ' '..='~' if !c.is_ascii_alphanumeric() && !"\".+-".contains(c) => Ok(c as u8),
        _ => Err(text
            .origin
            .refuse(format_args!("{c:?} cannot be a delimiter: it must be ASCII and no part of a number"))),
    };
    given.or(marked).map(check).transpose()
}

/// The delimiter that splits the first lines into the largest share of numbers, if any splits them.
pub(super) fn likeliest_delimiter(text: &Text) -> Option<u8> {
    let share_of_numbers = |delimiter: u8| {
        let records = sample(text, delimiter);
        let splits = records.iter().any(|record| record.cells.len() > 1);
        // Each record weighs the same, so that a long title cannot outvote the rows.
        let share = |record: &Sampled| {
            let filled = record.cells.iter().filter(|cell| !cell.is_empty());
            let numbers = filled.clone().filter(|cell| is_number(cell)).count();
            if record.cells.len() > 1 { numbers as f64 / filled.count().max(1) as f64 } else { 0.0 }
        };
        let total: f64 = records.iter().map(share).sum();
        let is_one_column = records.iter().any(|record| matches!(&record.cells[..], [cell] if is_number(cell)));
        (splits && (total > 0.0 || !is_one_column)).then_some((delimiter, total))
    };
    let present = DELIMITERS.into_iter().filter(|delimiter| text.head().contains(delimiter));
    present
        .filter_map(share_of_numbers)
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
        .map(|best| best.0)
}
