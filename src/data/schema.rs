//! How training data was read, so that new data can be read alike.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Dataset, Reader};
use crate::{Real, Result};

/// The columns and class labels of a training file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schema {
    pub(super) columns: usize,
    /// The labels of −1 and +1, as the file spelled them.
    pub(super) classes: Option<[String; 2]>,
}

impl Schema {
    /// The schema of data built in memory. With `classes`, its labels are `-1` and `1`.
    pub fn of<T: Real>(data: &Dataset<T>, classes: bool) -> Self {
        Self { columns: data.columns(), classes: classes.then(|| ["-1".into(), "1".into()]) }
    }

    /// The number of feature columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The label of the class +1 or −1, or `None` if the targets are numbers.
    pub fn label(&self, is_positive: bool) -> Option<&str> {
        self.classes.as_ref().map(|labels| labels[usize::from(is_positive)].as_str())
    }

    /// Reads new data into the training data's columns and classes, and tells whether it had targets.
    /// If not, those of the data set are all 1.
    pub fn read<T: Real>(&self, path: impl AsRef<Path>, reader: &Reader) -> Result<(Dataset<T>, bool)> {
        reader.read_as(path.as_ref(), Some(self)).map(|(data, _)| (data, true))
    }
}
