//! The parser of LIBSVM text, one block of whole lines at a time.

use std::io::{self, Read};
use std::ops::Range;

use super::digits;
use crate::Real;
use crate::data::dataset::ascend;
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

/// Takes well-formed pairs from `text[at..]` while single spaces part them, and returns where it stopped.
/// Nearly all of the time goes here; on its own it keeps its state in registers.
#[inline(never)]
fn take_usual_pairs<T: Real>(text: &[u8], mut at: usize, indices: &mut Vec<u32>, values: &mut Vec<T>) -> usize {
    while let Some(window) = text[at..].first_chunk()
        && let Some((index, start)) = digits::index(window)
    {
        let (value, end) = match digits::short_decimal::<T>(window, start) {
            Some((value, end)) if window[end] == b' ' => (value, at + end),
            _ => match number::prefix::<T>(&text[at + start..]) {
                Some((value, length)) if value.is_finite() && ends_token(text[at + start + length]) => {
                    (value, at + start + length)
                }
                _ => break,
            },
        };
        indices.push(index);
        values.push(value);
        if text[end] != b' ' {
            return end;
        }
        at = end + 1;
    }
    at
}

/// Any other token after the target: a long index, one of a block's last pairs, a query's number (`None`), or a fault.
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
        // Writing over the last block's text spares clearing the buffer.
        let mut end = carry.len();
        self.text.resize(end + BLOCK_BYTES, 0);
        self.text[..end].copy_from_slice(carry);
        carry.clear();
        loop {
            match stream.read(&mut self.text[end..]) {
                Ok(0) => break self.text.truncate(end),
                Ok(read) => end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
            if end == self.text.len() {
                match memchr::memrchr(b'\n', &self.text[end - BLOCK_BYTES..]) {
                    Some(last) => break carry.extend(self.text.drain(end - BLOCK_BYTES + last + 1..)),
                    None => self.text.resize(end + BLOCK_BYTES, 0),
                }
            }
        }
        Ok(())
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
            at = take_usual_pairs(text, at, indices, values);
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
    if ascend(indices) {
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
