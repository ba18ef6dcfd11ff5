//! The parser of LIBSVM text, one block of whole lines at a time.

use std::io::{self, Read};
use std::ops::Range;

use crate::Real;
use crate::data::text::quoted;
use crate::data::{MOST_COLUMNS, number};

/// Small enough that a block's text and its entries stay in a core's cache.
const BLOCK_BYTES: usize = 1 << 17;

/// Some lines and what they hold. Its buffers serve one block after another.
pub(super) struct Block<T> {
    /// Whole lines, each with its line end.
    pub(super) text: Vec<u8>,
    pub(super) rows: Vec<ParsedRow>,
    /// As written, ascending within a row.
    pub(super) indices: Vec<u32>,
    pub(super) values: Vec<T>,
    /// The number of lines parsed. A fault lies on the next one.
    pub(super) lines: usize,
    pub(super) fault: Option<String>,
}

pub(super) struct ParsedRow {
    /// Counted from 0 within the block.
    pub(super) line: usize,
    /// The target's place in the text; empty if the row has none.
    pub(super) target: Range<usize>,
    /// The row's place in `indices` and `values`.
    pub(super) entries: Range<usize>,
}

#[inline(always)]
fn ends_token(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'#')
}

fn token(text: &[u8]) -> &[u8] {
    &text[..text.iter().position(|&byte| ends_token(byte)).unwrap_or(text.len())]
}

/// The integer of at most eight digits that `text` starts with, and its length, with no branch on the length.
#[inline(always)]
fn short_integer(text: &[u8]) -> Option<(u32, usize)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (ONES * u64::from(b'0'));
    // Adding 118 sets the top bit of a byte above 9. A carry spoils only the bytes after it.
    let length = ((digits.wrapping_add(ONES * 118) | digits) & (ONES * 128)).trailing_zeros() / 8;
    // Pad with leading zeros, then merge neighbours into numbers of two, four and eight digits.
    let mut x = digits.checked_shl(64 - 8 * length)?;
    x = (x.wrapping_mul(10) + (x >> 8)) & 0x00FF_00FF_00FF_00FF;
    x = (x.wrapping_mul(100) + (x >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some(((x.wrapping_mul(10_000) + (x >> 32)) as u32, length as usize))
}

/// The well-formed `index:value` that `text` starts with, and its length.
#[inline(always)]
fn usual_pair<T: Real>(text: &[u8]) -> Option<(u32, T, usize)> {
    let (index, colon) = short_integer(text)?;
    let (value, length) = number::prefix::<T>(text.get(colon..)?.strip_prefix(b":")?)?;
    let end = colon + 1 + length;
    (value.is_finite() && ends_token(*text.get(end)?)).then_some((index, value, end))
}

/// Any other token after the target: a long index, a query's number (`None`), or a fault.
#[cold]
fn unusual_pair<T: Real>(token: &[u8]) -> Result<Option<(u32, T)>, String> {
    let token = String::from_utf8_lossy(token);
    let Some((index, value)) = token.split_once(':') else {
        return Err(format!("{} is not index:value; if this is a table, give --format csv", quoted(&token)));
    };
    if index == "qid" {
        return Ok(None);
    }
    if index.is_empty() || !index.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("the index of {} is not a whole number of at least 0", quoted(&token)));
    }
    let Some(index) = index.parse().ok().filter(|&index: &u32| index as usize <= MOST_COLUMNS) else {
        return Err(format!("the index of {} is above the limit of {MOST_COLUMNS}", quoted(&token)));
    };
    number::finite(value).map(|value| Some((index, value))).map_err(|cause| format!("index {index}: {cause}"))
}

impl<T: Real> Block<T> {
    pub(super) fn new() -> Self {
        Self { text: Vec::new(), rows: Vec::new(), indices: Vec::new(), values: Vec::new(), lines: 0, fault: None }
    }

    /// Takes the next whole lines of `stream`, or none at its end. `carry` holds the start of the line after them.
    pub(super) fn fill(&mut self, stream: &mut impl Read, carry: &mut Vec<u8>) -> io::Result<()> {
        self.text.clear();
        self.text.append(carry);
        loop {
            let start = self.text.len();
            self.text.resize(start + BLOCK_BYTES, 0);
            let mut end = start;
            while end < self.text.len() {
                match stream.read(&mut self.text[end..]) {
                    Ok(0) => self.text.truncate(end),
                    Ok(read) => end += read,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            if let Some(last) = memchr::memrchr(b'\n', &self.text[start..]) {
                carry.extend(self.text.drain(start + last + 1..));
                return Ok(());
            } else if end == start {
                return Ok(());
            }
        }
    }

    /// Parses the text up to its first fault.
    pub(super) fn parse(&mut self) {
        self.rows.clear();
        self.indices.clear();
        self.values.clear();
        self.lines = 0;
        let mut at = 0;
        while at < self.text.len() && self.fault.is_none() {
            match self.parse_line(at) {
                Ok(next) => (at, self.lines) = (next, self.lines + 1),
                Err(cause) => self.fault = Some(cause),
            }
        }
    }

    /// Parses the line that starts at `at`, and returns the start of the next.
    fn parse_line(&mut self, mut at: usize) -> Result<usize, String> {
        let Self { text, indices, values, .. } = self;
        let (text, first_entry) = (&text[..], indices.len());
        let mut target = None;
        loop {
            while let Some((index, value, length)) = usual_pair(&text[at..]) {
                indices.push(index);
                values.push(value);
                at += length;
                if text[at] != b' ' {
                    break;
                }
                at += 1;
            }
            match text[at] {
                b'\n' => break,
                b' ' | b'\t' => at += 1,
                b'#' => at += memchr::memchr(b'\n', &text[at..]).unwrap_or_default(),
                _ => {
                    let token = token(&text[at..]);
                    let is_first = target.is_none() && indices.len() == first_entry;
                    if is_first && token.contains(&b',') {
                        let labels = quoted(&String::from_utf8_lossy(token));
                        return Err(format!("{labels} is a list of labels; multi-label data is not supported"));
                    } else if is_first && !token.contains(&b':') {
                        target = Some(at..at + token.len());
                    } else if let Some((index, value)) = unusual_pair(token)? {
                        indices.push(index);
                        values.push(value);
                    } else {
                        target.get_or_insert(0..0);
                    }
                    at += token.len();
                }
            }
        }
        let entries = first_entry..indices.len();
        sort(&mut indices[entries.clone()], &mut values[entries.clone()])?;
        if target.is_some() || !entries.is_empty() {
            self.rows.push(ParsedRow { line: self.lines, target: target.unwrap_or_default(), entries });
        }
        Ok(at + 1)
    }
}

/// Puts a row in ascending order of index, and refuses a repeated one.
fn sort<T: Real>(indices: &mut [u32], values: &mut [T]) -> Result<(), String> {
    // A fold has no early exit, and so runs in vector registers.
    if indices.windows(2).fold(true, |ascend, pair| ascend & (pair[0] < pair[1])) {
        return Ok(());
    }
    let mut pairs: Vec<(u32, T)> = indices.iter().copied().zip(values.iter().copied()).collect();
    pairs.sort_unstable_by_key(|&(index, _)| index);
    for (k, pair) in pairs.into_iter().enumerate() {
        (indices[k], values[k]) = pair;
    }
    match indices.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!("index {} occurs twice; a duplicate has no agreed meaning", pair[0])),
        None => Ok(()),
    }
}
