//! A CSV file whose dialect and layout are settled, read row by row.

use csv::ByteRecord;

use super::decimal::Decimals;
use super::layout::{HeaderHints, Layout, is_comment};
use super::records::{self, Records, Sampled};
use crate::data::Reader;
use crate::data::schema::CsvSchema;
use crate::data::text::{Origin, Text, quoted};
use crate::{Error, Real, Result};

pub(super) struct Table {
    text: Text,
    pub(super) delimiter: u8,
    pub(super) layout: Layout,
    /// The first rows.
    pub(super) sample: Vec<Sampled>,
    pub(super) decimals: Decimals,
    /// The decimal mark to assume where the cells leave doubt.
    comma_is_usual: bool,
}

/// A row of a table, with as many cells as the layout says.
pub(super) struct Cells<'a> {
    cells: &'a ByteRecord,
    line: usize,
    row: usize,
    names: Option<&'a [String]>,
    origin: &'a Origin,
}

impl Cells<'_> {
    pub(super) fn text(&self, column: usize) -> String {
        self.origin.decode(&self.cells[column])
    }

    #[inline]
    pub(super) fn number<T: Real>(&self, column: usize, decimals: &mut Decimals) -> std::result::Result<T, String> {
        decimals.parse(&self.cells[column], self.line, self.origin)
    }

    pub(super) fn refuse(&self, column: usize, cause: String) -> Error {
        let name = self.names.map(|names| format!(" ({})", quoted(&names[column]))).unwrap_or_default();
        self.origin.refuse_line(format_args!("{} (row {}), column {}{name}", self.line, self.row, column + 1), cause)
    }
}

impl Table {
    /// Settles the dialect by the options, then the content, then the habits of a `known` file.
    pub(super) fn open(
        mut text: Text,
        options: &Reader,
        known: Option<&CsvSchema>,
        may_be_one_column: bool,
    ) -> Result<Self> {
        let known_comma = known.and_then(|known| known.decimal_comma);
        let stated = records::stated_delimiter(&mut text, options.delimiter)?;
        let mut delimiter = stated.or_else(|| records::likeliest_delimiter(&text)).unwrap_or(b',');
        // 1,5 is one cell or two. It is one only where a single column and a decimal comma are expected.
        let comma_is_mark =
            options.decimal_comma.or(known_comma) == Some(true) && known.is_none_or(|known| known.delimiter != ',');
        if stated.is_none() && delimiter == b',' && may_be_one_column && comma_is_mark {
            let is_one_cell = |row: &Sampled| !row.cell(0).contains(',') || records::is_number(row.cell(0));
            if records::sample(&text, b';').iter().all(is_one_cell) {
                delimiter = b';';
            }
        }
        let mentioned = options.target.iter().chain(&options.ignored).filter(|column| !records::is_number(column));
        let hints = HeaderHints {
            given: options.header,
            mentioned: mentioned.cloned().collect(),
            names: known.and_then(|known| known.names.as_deref()).unwrap_or_default(),
            usual: known.map(|known| known.names.is_some()).filter(|&named| !named),
        };
        let sample = records::sample(&text, delimiter);
        if sample.is_empty() {
            // Name the open quote, if that is the cause.
            Records::new(text.head(), delimiter, text.skipped).next(&mut ByteRecord::new(), &text.origin)?;
        }
        let (layout, sample) = Layout::of(sample, &hints, &text.origin)?;
        // Rows that disagree from the start would be misreported as a wrong choice of columns.
        if let Some(row) = sample.iter().take(2).find(|row| row.extent() > layout.width) {
            let hint = "if the table starts lower or is split wrongly, give --skip-lines or --delimiter";
            return Err(text.origin.refuse_line(row.line, format_args!("{}; {hint}", layout.ragged(row.cells.len()))));
        }
        // Spreadsheets turn to semicolons where the comma is the decimal mark.
        let comma_is_usual = known
            .filter(|known| known.delimiter == char::from(delimiter))
            .and(known_comma)
            .unwrap_or(delimiter == b';');
        Ok(Self { text, delimiter, layout, sample, decimals: Decimals::new(options.decimal_comma), comma_is_usual })
    }

    pub(super) fn origin(&self) -> &Origin {
        &self.text.origin
    }

    /// Visits every row. Returns the file's origin, and whether its decimal mark was a comma.
    pub(super) fn for_each_row(
        self,
        mut visit: impl FnMut(&Cells, &mut Decimals) -> Result<()>,
    ) -> Result<(Origin, Option<bool>)> {
        let Self { text, delimiter, layout, mut decimals, comma_is_usual, .. } = self;
        let (skipped, width) = (text.skipped, layout.width);
        let (origin, stream) = text.into_stream();
        let (mut records, mut cells, mut row) = (Records::new(stream, delimiter, skipped), ByteRecord::new(), 0);
        while let Some(line) = records.next(&mut cells, &origin)? {
            if line < layout.first_line || is_comment(&cells[0], cells.len(), width) {
                continue;
            }
            row += 1;
            let is_filled = |j: usize| !origin.decode(&cells[j]).is_empty();
            if cells.len() < width || (width..cells.len()).any(is_filled) {
                return Err(origin.refuse_line(line, layout.ragged(cells.len())));
            }
            let current = Cells { cells: &cells, line, row, names: layout.names.as_deref(), origin: &origin };
            if let Some(&column) = layout.blank.iter().find(|&&j| is_filled(j)) {
                return Err(current.refuse(column, "a value in a column that has no name and is empty above".into()));
            }
            visit(&current, &mut decimals)?;
        }
        if row == 0 {
            return Err(origin.refuse(if layout.names.is_some() { "has a header but no rows" } else { "has no rows" }));
        }
        let comma = decimals.finish(comma_is_usual, &origin)?;
        Ok((origin, comma))
    }
}
