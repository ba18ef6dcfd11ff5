//! The flags that say how to read a data file.

use clap::ValueEnum;

use super::output;
use crate::data::{self, Reader};

/// How a table of numbers is written.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct TableArgs {
    /// The character between CSV cells, or `tab` or `space`
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter, help_heading = HEADING)]
    delimiter: Option<char>,
    /// The decimal mark in a CSV file
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal: Option<Decimal>,
    /// Whether the first row of a CSV table names its columns
    #[arg(long, value_name = "ANSWER", help_heading = HEADING)]
    header: Option<Answer>,
    /// The text encoding, such as windows-1251 or utf-16le
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,
    /// Drop this many lines from the start of the file
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = HEADING)]
    skip_lines: Option<usize>,
}

/// How a data set is written.
#[derive(clap::Args, Clone, Debug, Default)]
#[group(id = "input")]
pub(super) struct Args {
    /// The CSV column of the targets: a name, or a number from 1 [default: the last, or a model's own]
    #[arg(long, value_name = "COLUMN", allow_negative_numbers = true, help_heading = HEADING)]
    target: Option<String>,
    /// CSV columns to leave out, by name or number, such as id or 2,4,6; it may be repeated. For
    /// `predict`, 1 leaves out the targets of a LIBSVM file
    #[arg(long, value_name = "COLUMNS", allow_negative_numbers = true, help_heading = HEADING)]
    ignore: Vec<String>,
    /// The class to set against all the others. For `predict` it must be the model's positive class
    #[arg(long, value_name = "LABEL", allow_negative_numbers = true, help_heading = HEADING)]
    positive: Option<String>,
    /// Leave out the CSV rows that have a missing cell, and count them
    #[arg(long, help_heading = HEADING)]
    drop_incomplete: bool,
    /// The layout of the file
    #[arg(long, help_heading = HEADING)]
    format: Option<Format>,
    /// The index of the first LIBSVM column
    #[arg(long, value_name = "INDEX", allow_negative_numbers = true, help_heading = HEADING)]
    index_base: Option<IndexBase>,
    #[command(flatten)]
    table: TableArgs,
}

const HEADING: &str = "Reading (detected unless given)";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Libsvm,
    Csv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Decimal {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Answer {
    Yes,
    No,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum IndexBase {
    #[value(name = "0")]
    Zero,
    #[value(name = "1")]
    One,
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        _ => text.parse().map_err(|_| "give one character, `tab` or `space`"),
    }
}

/// Applies `option` if its flag was given.
fn with<V>(reader: Reader, value: Option<V>, option: impl FnOnce(Reader, V) -> Reader) -> Reader {
    match value {
        Some(value) => option(reader, value),
        None => reader,
    }
}

impl TableArgs {
    pub(super) fn reader(&self) -> Reader {
        let reader = Reader::new().on_note(|remark| output::note(format_args!("note: {remark}")));
        let reader = with(reader, self.skip_lines, Reader::skip_lines);
        let reader = with(reader, self.delimiter, Reader::delimiter);
        let reader = with(reader, self.decimal.map(|mark| mark == Decimal::Comma), Reader::decimal_comma);
        let reader = with(reader, self.header.map(|answer| answer == Answer::Yes), Reader::header);
        with(reader, self.encoding.clone(), Reader::encoding)
    }
}

impl Args {
    pub(super) fn reader(&self) -> Reader {
        let format = self.format.map(|format| match format {
            Format::Libsvm => data::Format::Libsvm,
            Format::Csv => data::Format::Csv,
        });
        let reader = self.ignore.iter().fold(self.table.reader(), Reader::ignore);
        let reader = with(reader, self.target.clone(), Reader::target);
        let reader = with(reader, self.positive.clone(), Reader::positive).drop_incomplete(self.drop_incomplete);
        let reader = with(reader, format, Reader::format);
        with(reader, self.index_base.map(|base| base == IndexBase::Zero), Reader::zero_based)
    }
}
