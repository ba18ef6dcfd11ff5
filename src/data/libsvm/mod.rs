//! The LIBSVM reader. Blocks of lines are parsed on all cores and joined in order, so that the whole
//! text is never in memory and the result does not depend on the thread count.

mod block;
mod digits;
mod matrix;

use rayon::prelude::*;

use self::block::Block;
use self::matrix::Matrix;
use super::reader::Loaded;
use super::targets::Targets;
use super::text::{Origin, Text};
use super::{Format, Reader, Schema, number};
use crate::{Real, Result};

/// More blocks at once would only wait for the one thread that joins them.
const MOST_BLOCKS: usize = 8;

/// The format that the first lines show, or `None` if none has two values.
pub(super) fn evident_format(head: &[u8]) -> Option<Format> {
    let is_number = |text: &str| number::whole::<f64>(text.as_bytes()).is_some();
    let (mut with_pairs, mut with_cells) = (0, 0);
    for line in String::from_utf8_lossy(head).lines().take(1000) {
        let line = line.split('#').next().unwrap_or_default().trim();
        let tokens: Vec<&str> = line.split_ascii_whitespace().take(2).collect();
        let is_pair = |token: &&str| {
            token
                .split_once(':')
                .is_some_and(|(index, value)| is_number(tokens[0]) || is_number(value) && !index.contains([',', ';']))
        };
        // A time of day looks like a pair too, but follows a date or other cells.
        let has_date = |token: &str| {
            token.contains(';')
                || token.matches(['-', '/', '.']).count() > 1 && !is_number(token) && !token.contains(':')
        };
        if tokens.iter().any(is_pair) && !has_date(tokens[0]) {
            with_pairs += 1;
        } else if line.contains([',', ';', '\t', '|', ' ']) {
            with_cells += 1;
        }
    }
    (with_pairs + with_cells > 0).then_some(if with_pairs >= with_cells { Format::Libsvm } else { Format::Csv })
}

pub(super) fn read<T: Real>(text: Text, options: &Reader, known: Option<&Schema>) -> Result<Loaded<T>> {
    if known.is_none() && (options.target.as_ref().is_some_and(|column| column != "1") || !options.ignored.is_empty()) {
        return Err(text
            .origin
            .refuse("is a LIBSVM file, whose target comes first; --target and --ignore are for CSV"));
    }
    let next_line = text.skipped + 1;
    let (origin, mut stream) = text.into_stream();
    let mut rows = Rows {
        origin: &origin,
        known,
        base: options.zero_based.map(|zero| u32::from(!zero)).or(known.and_then(|schema| schema.index_base)),
        matrix: Matrix::new(),
        targets: Targets::new(options.classes, known, ""),
        next_line,
        has_targets: known.is_none().then_some(true),
        has_index_zero: false,
        largest_index: 0,
    };

    // While one batch is parsed, the other is joined to the rows and filled again.
    let batch = || (0..rayon::current_num_threads().min(MOST_BLOCKS)).map(|_| Block::new()).collect::<Vec<_>>();
    let (mut parsed, mut filled, mut carry) = (batch(), batch(), Vec::new());
    loop {
        let join_and_fill = || {
            parsed.iter_mut().try_for_each(|block| rows.join(block))?;
            parsed
                .iter_mut()
                .try_for_each(|block| block.fill(&mut stream, &mut carry))
                .map_err(|error| origin.failed(error))
        };
        rayon::join(join_and_fill, || filled.par_iter_mut().for_each(Block::parse)).0?;
        std::mem::swap(&mut parsed, &mut filled);
        if parsed[0].text.is_empty() && filled[0].text.is_empty() {
            drop((parsed, filled));
            return rows.finish();
        }
    }
}

/// The rows so far.
struct Rows<'a, T> {
    origin: &'a Origin,
    known: Option<&'a Schema>,
    /// The index of the first column, if it is known beforehand.
    base: Option<u32>,
    matrix: Matrix<T>,
    targets: Targets<T>,
    next_line: usize,
    /// Training data must have targets. New data has them on every row or on none.
    has_targets: Option<bool>,
    has_index_zero: bool,
    largest_index: u32,
}

impl<T: Real> Rows<'_, T> {
    fn join(&mut self, block: &mut Block<T>) -> Result<()> {
        let origin = self.origin;
        let end = self.known.map_or(usize::MAX, |schema| schema.columns + self.base.unwrap_or(1) as usize);
        for row in &block.rows {
            let line = self.next_line + row.line;
            let refuse = |cause: &str| origin.refuse_line(line, cause);
            let (indices, values) = (&block.indices[row.entries.clone()], &block.values[row.entries.clone()]);
            let target = origin.decode(&block.text[row.target.clone()]);
            if target.is_empty() && indices.is_empty() && !row.target.is_empty() {
                continue; // Only a stray byte-order mark, or the like.
            }
            match (*self.has_targets.get_or_insert(!target.is_empty()), target.is_empty()) {
                (true, true) => return Err(refuse("the row has no target before its index:value pairs")),
                (false, false) => return Err(refuse("the row has a target, but the first row has none")),
                (true, false) => {
                    self.targets.push(
                        &target,
                        || number::finite(&target),
                        |cause| refuse(&format!("target: {cause}")),
                    )?;
                }
                (false, true) => {}
            }
            self.has_index_zero |= indices.first() == Some(&0);
            if self.has_index_zero && self.base == Some(1) {
                return Err(refuse("index 0 occurs, but indices count from 1; give --index-base 0 if these do not"));
            }
            self.largest_index = self.largest_index.max(indices.last().copied().unwrap_or(0));
            let kept = indices.len() - indices.iter().rev().take_while(|&&index| index as usize >= end).count();
            self.matrix
                .push(&indices[..kept], &values[..kept])
                .map_err(|_| refuse("the data does not fit in memory"))?;
        }
        self.next_line += block.lines;
        block.fault.take().map_or(Ok(()), |cause| Err(origin.refuse_line(self.next_line, cause)))
    }

    fn finish(self) -> Result<Loaded<T>> {
        let (rows, base) = (self.matrix.rows(), self.base.unwrap_or(u32::from(!self.has_index_zero)));
        let found = self.matrix.end().saturating_sub(base as usize);
        let columns = self.known.map_or(found, |schema| schema.columns);
        if rows == 0 {
            return Err(self.origin.refuse("has no rows"));
        } else if columns == 0 && self.known.is_none() {
            return Err(self.origin.refuse("no row has a feature"));
        } else if found > columns {
            let cause = format!(
                "has the indices 0 and {columns}, but the training data has {columns} columns; give --index-base"
            );
            return Err(self.origin.refuse(cause));
        }
        if self.known.is_some() && self.largest_index as usize >= columns + base as usize {
            self.origin.note(format_args!("entries past the training data's {columns} columns are left out"));
        }
        let targets = self.targets.finish(self.origin)?;
        let has_targets = targets.values.is_some();
        let data = self.matrix.finish(base, columns, targets.values.unwrap_or_else(|| vec![T::one(); rows]))?;
        Ok(Loaded {
            data,
            schema: Schema { index_base: Some(base), ..Schema::plain(columns, targets.classes) },
            has_targets,
        })
    }
}
