//! Which column of a table is the target, and which are the features in what order.

use std::collections::{HashMap, VecDeque};

use super::layout::Layout;
use crate::Result;
use crate::data::schema::CsvSchema;
use crate::data::text::{Origin, listed, quoted};
use crate::data::{Reader, Schema};

/// Columns by their place in the file, from 0.
pub(super) struct Columns {
    pub(super) features: Vec<usize>,
    pub(super) target: Option<usize>,
    /// Those that the user left out.
    pub(super) ignored: Vec<usize>,
}

/// Names that differ only in letter case or in the kind of blank are the same.
fn folded(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

impl Layout {
    /// The column that the user means by a name or a number.
    fn find(&self, column: &str, origin: &Origin) -> Result<usize> {
        let names = self.names.as_deref().unwrap_or_default();
        let matching = |same: &dyn Fn(&str) -> bool| (0..names.len()).filter(|&j| same(&names[j])).collect::<Vec<_>>();
        let mut named = matching(&|name| name == column);
        if named.is_empty() {
            named = matching(&|name| folded(name) == folded(column));
        }
        let numbered = column.trim().parse().ok().filter(|j| (1..=self.width).contains(j)).map(|j: usize| j - 1);
        match (&named[..], numbered) {
            (&[j], Some(other)) if j != other => {
                origin.note(format_args!(
                    "{} is taken as the name of column {}, not as a number",
                    quoted(column),
                    j + 1
                ));
                Ok(j)
            }
            (&[j], _) | (_, Some(j)) => Ok(j),
            ([], None) => {
                let choice = if names.is_empty() {
                    "there is no header (see --header)".into()
                } else {
                    format!("the names are {}", listed(names))
                };
                Err(origin.refuse(format_args!(
                    "has no column {}: the numbers run from 1 to {}, and {choice}",
                    quoted(column),
                    self.width
                )))
            }
            _ => {
                Err(origin.refuse(format_args!("{} columns are named {}; give a number", named.len(), quoted(column))))
            }
        }
    }

    /// The columns that hold data: not the blank ones, nor row names unless they are the `target`.
    pub(super) fn data_columns(&self, target: Option<usize>) -> Vec<usize> {
        let holds_data = |j: &usize| self.blank.binary_search(j).is_err() && !(*j == 0 && self.has_row_names);
        (0..self.width).filter(|j| holds_data(j) || Some(*j) == target).collect()
    }
}

impl Columns {
    /// The user's target and exclusions, with every other column as a feature.
    fn as_given(layout: &Layout, options: &Reader, origin: &Origin) -> Result<Self> {
        let target = options.target.as_ref().map(|column| layout.find(column, origin)).transpose()?;
        let ignored: Vec<usize> =
            options.ignored.iter().map(|column| layout.find(column, origin)).collect::<Result<_>>()?;
        if target.is_some_and(|target| ignored.contains(&target)) {
            return Err(origin.refuse("--target and --ignore name the same column"));
        }
        let mut features = layout.data_columns(None);
        features.retain(|j| Some(*j) != target && !ignored.contains(j));
        Ok(Self { features, target, ignored })
    }

    pub(super) fn for_training(layout: &Layout, options: &Reader, origin: &Origin) -> Result<Self> {
        let mut columns = Self::as_given(layout, options, origin)?;
        columns.target = columns.target.or_else(|| columns.features.pop());
        let Some(&first) = columns.features.first() else {
            return Err(origin.refuse("has only one column, so no features; if it should have more, give --delimiter"));
        };
        if let (None, Some(names), Some(last)) = (&options.target, &layout.names, columns.target) {
            origin.note(format_args!(
                "the target is the last column, {}; --target chooses another",
                quoted(&names[last])
            ));
        }
        if layout.has_row_names && columns.target != Some(0) && !columns.ignored.contains(&0) {
            origin.note("the first column has no name, so it is left out as row names");
        }
        if let Some(name) =
            layout.names.as_ref().map(|names| &names[first]).filter(|name| ["id", "index"].contains(&&folded(name)[..]))
        {
            origin.note(format_args!(
                "the column {} is used as a feature; give --ignore {name} to leave it out",
                quoted(name)
            ));
        }
        Ok(columns)
    }

    pub(super) fn for_new_data(layout: &Layout, options: &Reader, known: &Schema, origin: &Origin) -> Result<Self> {
        let given = Self::as_given(layout, options, origin)?;
        match (&layout.names, &known.csv, known.names()) {
            (Some(names), Some(csv), Some(wanted)) => given.by_name(names, wanted, csv, origin),
            _ => given.by_position(known, origin),
        }
    }

    fn by_name(self, names: &[String], wanted: &[String], known: &CsvSchema, origin: &Origin) -> Result<Self> {
        let mut free: HashMap<String, VecDeque<usize>> = HashMap::new();
        self.features.iter().for_each(|&j| free.entry(folded(&names[j])).or_default().push_back(j));
        // Columns that share a name are told apart by its exact spelling, then by their order.
        let take = |free: &mut HashMap<String, VecDeque<usize>>, name: &str, skip: usize| {
            let same = free.get_mut(&folded(name))?;
            let exact = same.iter().enumerate().filter(|&(_, &j)| names[j] == name).nth(skip);
            same.remove(exact.map_or(skip, |(position, _)| position))
        };
        let namesakes =
            |among: &[String], name: &str| among.iter().filter(|other| folded(other) == folded(name)).count();
        let target = self.target.or_else(|| {
            let name = known.target_name.as_deref()?;
            let earlier = wanted[..known.features_before_target()].iter().filter(|other| *other == name).count();
            (free.get(&folded(name))?.len() > namesakes(wanted, name)).then(|| take(&mut free, name, earlier))?
        });
        let found: Vec<Option<usize>> = wanted.iter().map(|name| take(&mut free, name, 0)).collect();
        let Some(features) = found.iter().copied().collect::<Option<Vec<usize>>>() else {
            let missing = listed(wanted.iter().zip(&found).filter(|(_, j)| j.is_none()).map(|(name, _)| name));
            let hint = "to match columns by position instead, drop the header with --skip-lines";
            return Err(origin.refuse(format_args!("lacks columns of the training data: {missing}; {hint}")));
        };
        if let Some(name) = wanted.iter().find(|name| free.get(&folded(name)).is_some_and(|same| !same.is_empty())) {
            let cause =
                format!("has more columns named {} than the training data; leave one out with --ignore", quoted(name));
            return Err(origin.refuse(cause));
        }
        let mut unused: Vec<usize> = free.into_values().flatten().collect();
        unused.sort_unstable();
        if !unused.is_empty() {
            origin.note(format_args!(
                "columns that the model does not use are left out: {}",
                listed(unused.iter().map(|&j| &names[j]))
            ));
        }
        Ok(Self { features, target, ..self })
    }

    fn by_position(mut self, known: &Schema, origin: &Origin) -> Result<Self> {
        let (d, count) = (known.columns, self.features.len());
        if let Some(csv) = known.csv.as_ref().filter(|csv| self.ignored.is_empty() && count >= d + csv.ignored.len()) {
            // The training file's layout, with its target column or without.
            let lacks_target = count == d + csv.ignored.len();
            for &position in csv.ignored.iter().rev() {
                self.features.remove(position - usize::from(lacks_target && position > csv.target_position));
            }
        } else if known.csv.is_some() && self.ignored.is_empty() && self.target.is_none() && count > d {
            return Err(origin
                .refuse("is narrower than the training file; say which columns are extra with --target and --ignore"));
        }
        if self.target.is_none() && self.features.len() == d + 1 {
            if known.csv.is_none() {
                origin.note("the last column is taken as the target; give --target if another is");
            }
            self.target = Some(self.features.remove(known.csv.as_ref().map_or(d, CsvSchema::features_before_target)));
        }
        if self.features.len() != d {
            let cause = format!("the number of columns is {count}, but the training data has {d} and a target");
            return Err(
                origin.refuse(format_args!("{cause}; without names in both files, use --ignore to drop extra ones"))
            );
        }
        Ok(self)
    }
}
