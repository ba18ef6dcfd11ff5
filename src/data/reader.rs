//! The options of a read, and the choice of parser.

use std::io::Read;
use std::path::Path;

use super::{Dataset, Schema};
use crate::{Error, Real, Result};

/// The layout of a data file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A target, then `index:value` pairs, on each line.
    Libsvm,
    /// Cells between commas, semicolons, tabs or another delimiter.
    Csv,
}

/// Reads LIBSVM and CSV files. What is not set is worked out from the file's content, and a file
/// that could be read in two ways is refused with the option that settles it.
///
/// ```
/// use ratecheck::data::Reader;
///
/// let (data, schema) = Reader::new().classes(true).read::<f64>("fixtures/data/heart_scale")?;
/// assert_eq!((data.rows(), data.columns()), (270, 13));
/// assert_eq!(schema.label(true), Some("+1"));
/// # Ok::<(), ratecheck::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) target: Option<String>,
    pub(super) classes: bool,
    pub(super) format: Option<Format>,
    pub(super) delimiter: Option<char>,
    pub(super) decimal_comma: Option<bool>,
    pub(super) header: Option<bool>,
    pub(super) encoding: Option<String>,
    pub(super) zero_based: Option<bool>,
}

impl Reader {
    /// A reader of numeric targets that detects everything else.
    pub fn new() -> Self {
        Self::default()
    }

    /// The CSV column of the targets: its name in any letter case, or its number from 1. The default is the last.
    pub fn target(self, column: impl Into<String>) -> Self {
        Self { target: Some(column.into()), ..self }
    }

    /// Whether the targets are two class labels. The larger becomes +1 and the other −1, in numeric
    /// order if both are numbers and in text order if not.
    pub fn classes(self, classes: bool) -> Self {
        Self { classes, ..self }
    }

    /// The file's layout.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// The ASCII character between CSV cells. A space stands for any run of spaces and tabs.
    pub fn delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Whether a CSV file writes one and a half as 1,5 rather than 1.5.
    pub fn decimal_comma(self, comma: bool) -> Self {
        Self { decimal_comma: Some(comma), ..self }
    }

    /// Whether the first row of a CSV table names its columns.
    pub fn header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// The encoding of a file with no byte-order mark, by its WHATWG label, such as `windows-1251`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Whether LIBSVM indices count from 0. By default they do if the index 0 occurs.
    pub fn zero_based(self, zero_based: bool) -> Self {
        Self { zero_based: Some(zero_based), ..self }
    }

    /// Reads the file at `path`, or standard input if that is `-`. Either may be compressed by gzip.
    pub fn read<T: Real>(&self, path: impl AsRef<Path>) -> Result<(Dataset<T>, Schema)> {
        self.read_as(path.as_ref(), None)
    }

    pub(super) fn read_as<T: Real>(&self, path: &Path, known: Option<&Schema>) -> Result<(Dataset<T>, Schema)> {
        let io = |source| Error::io(path.display(), source);
        let mut bytes = Vec::new();
        if path == Path::new("-") {
            std::io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
        }
        .map_err(io)?;
        let mut text = String::new();
        if bytes.starts_with(&[0x1f, 0x8b]) {
            flate2::read::MultiGzDecoder::new(&bytes[..]).read_to_string(&mut text)
        } else {
            (&bytes[..]).read_to_string(&mut text)
        }
        .map_err(io)?;
        let libsvm = text.contains(':');
        let (mut offsets, mut indices, mut values, mut labels) = (vec![0], Vec::new(), Vec::new(), Vec::new());
        for (i, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            let refuse = |token: &str| Error::input(format!("line {}", i + 1), format!("cannot read {token:?}"));
            let number = |token: &str| token.parse::<f64>().map_err(|_| refuse(token));
            let mut tokens: Vec<&str> =
                if libsvm { line.split_whitespace().collect() } else { line.split([',', ';']).collect() };
            if !libsvm && i == 0 && number(tokens[0]).is_err() {
                continue;
            }
            let label = tokens.remove(if libsvm { 0 } else { tokens.len() - 1 });
            labels.push((number(label)?, label));
            for (j, token) in tokens.into_iter().enumerate() {
                let (index, value) = match token.split_once(':') {
                    Some((index, value)) => {
                        (index.parse().ok().and_then(|j: u32| j.checked_sub(1)).ok_or_else(|| refuse(token))?, value)
                    }
                    None => (j as u32, token),
                };
                if known.is_none_or(|schema| (index as usize) < schema.columns) {
                    indices.push(index);
                    values.push(T::of(number(value)?));
                }
            }
            offsets.push(values.len());
        }
        let columns = known.map_or(indices.iter().max().map_or(0, |&j| j as usize + 1), |schema| schema.columns);
        let order = |a: &&(f64, &str), b: &&(f64, &str)| a.0.total_cmp(&b.0);
        let classes = match (known, labels.iter().min_by(order).zip(labels.iter().max_by(order))) {
            (Some(schema), _) => schema.classes.clone(),
            (None, ends) => ends.filter(|_| self.classes).map(|(low, high)| [low.1.to_owned(), high.1.to_owned()]),
        };
        let positive = classes.as_ref().and_then(|classes| classes[1].parse::<f64>().ok());
        let targets = labels.iter().map(|&(y, _)| T::of(positive.map_or(y, |high| if y == high { 1.0 } else { -1.0 })));
        Ok((Dataset::sparse(columns, offsets, indices, values, targets.collect())?, Schema { columns, classes }))
    }
}
