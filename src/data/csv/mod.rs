//! The reader of CSV, TSV and other delimited tables.

mod columns;
mod decimal;
mod layout;
mod records;
mod table;
#[cfg(feature = "cli")]
mod vectors;

use self::columns::Columns;
use self::table::Table;
#[cfg(feature = "cli")]
pub(crate) use self::vectors::read_vectors;
use super::reader::Loaded;
use super::schema::CsvSchema;
use super::targets::Targets;
use super::text::Text;
use super::{Dataset, Reader, Schema};
use crate::{Real, Result};

pub(super) fn read<T: Real>(text: Text, options: &Reader, known: Option<&Schema>) -> Result<Loaded<T>> {
    let may_be_one_column = known.is_some_and(|schema| schema.columns == 1);
    let table = Table::open(text, options, known.and_then(|schema| schema.csv.as_ref()), may_be_one_column)?;
    let columns = match known {
        Some(schema) => Columns::for_new_data(&table.layout, options, schema, table.origin())?,
        None => Columns::for_training(&table.layout, options, table.origin())?,
    };
    let csv = describe(&table, &columns);
    let hint = match csv.names {
        Some(_) => "; if another column is the target, give --target",
        None => "; if another column is the target, give --target, and if the first row is a header, --header yes",
    };
    let holds_no_number = |column: usize| !table.sample.iter().any(|row| records::is_number(row.cell(column)));
    // A column with no number at all was probably never meant to be read.
    let is_text = |&column: &usize| known.is_none() && holds_no_number(column);
    let text_columns: Vec<usize> = columns.features.iter().copied().chain(columns.target).filter(is_text).collect();
    let advise = |column: usize, cause: String| match text_columns.contains(&column) {
        true => {
            format!("{cause}; give --ignore {} to leave the column out, or choose the target with --target", column + 1)
        }
        false => cause,
    };

    let (mut values, mut targets, mut rows) = (Vec::new(), Targets::new(options.classes, known, hint), 0);
    let (origin, decimal_comma) = table.for_each_row(|cells, decimals| {
        values
            .try_reserve(columns.features.len())
            .map_err(|_| cells.refuse(0, "the data does not fit in memory".into()))?;
        for &column in &columns.features {
            values.push(cells.number(column, decimals).map_err(|cause| cells.refuse(column, advise(column, cause)))?);
        }
        rows += 1;
        let Some(column) = columns.target else { return Ok(()) };
        let parse = || cells.number(column, decimals).map_err(|cause| advise(column, cause));
        targets.push(&cells.text(column), parse, |cause| cells.refuse(column, cause))
    })?;

    values.shrink_to_fit();
    let (width, targets) = (columns.features.len(), targets.finish(&origin)?);
    Ok(Loaded {
        has_targets: targets.values.is_some(),
        data: Dataset::dense(width, values, targets.values.unwrap_or_else(|| vec![T::one(); rows]))?,
        schema: Schema { csv: Some(CsvSchema { decimal_comma, ..csv }), ..Schema::plain(width, targets.classes) },
    })
}

/// All that a model keeps of the table but its decimal mark, which is known only at the end.
fn describe(table: &Table, columns: &Columns) -> CsvSchema {
    let (names, kept) = (table.layout.names.as_ref(), table.layout.data_columns(columns.target));
    CsvSchema {
        names: names.map(|names| columns.features.iter().map(|&j| names[j].clone()).collect()),
        target_name: names.zip(columns.target).map(|(names, j)| names[j].clone()),
        target_position: kept.iter().position(|&j| Some(j) == columns.target).unwrap_or_default(),
        ignored: (0..kept.len()).filter(|&position| columns.ignored.contains(&kept[position])).collect(),
        delimiter: char::from(table.delimiter),
        decimal_comma: None,
    }
}
