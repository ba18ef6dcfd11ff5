//! The targets of a file as they are read: numbers, or two class labels that become −1 and +1.

use super::text::{Origin, listed, quoted};
use super::{Schema, number};
use crate::{Error, Real, Result};

/// Reading stops once there are this many classes: they are enough to list.
const MOST_LISTED: usize = 13;

/// A class label. `+1`, `1` and `1.0` are the same one.
struct Label {
    text: String,
    value: Option<f64>,
}

impl Label {
    fn new(text: &str) -> Self {
        Self { text: text.to_owned(), value: number::lenient(text) }
    }

    fn is(&self, other: &Self) -> bool {
        if self.value.is_some() { self.value == other.value } else { self.text == other.text }
    }
}

/// The labels of −1 and +1, from the distinct ones of a training set.
fn ordered(labels: &[Label]) -> std::result::Result<[&str; 2], String> {
    match labels {
        [only] if only.value == Some(1.0) => Ok(["-1", &only.text]),
        [only] if only.value == Some(-1.0) || only.value == Some(0.0) => Ok([&only.text, "1"]),
        [only] => Err(format!("a classifier needs two classes, but every target is {}", quoted(&only.text))),
        [a, b] => {
            let ascend = a.value.zip(b.value).map_or(a.text < b.text, |(a, b)| a < b);
            Ok(if ascend { [&a.text, &b.text] } else { [&b.text, &a.text] })
        }
        _ => Err(format!(
            "a classifier needs two classes, but the targets are {}",
            listed(labels.iter().map(|label| &label.text))
        )),
    }
}

/// Class labels in memory as −1 and +1, by the rule for files.
#[cfg(feature = "cli")]
pub(crate) fn signs(labels: &[String]) -> std::result::Result<Vec<f64>, String> {
    let mut targets = Targets::<f64>::new(true, None, "");
    labels.iter().try_for_each(|label| targets.push_label(label))?;
    targets.sign_classes()?;
    Ok(targets.values)
}

/// The finished targets.
pub(super) struct Column<T> {
    /// `None` if new data has only a placeholder for them.
    pub(super) values: Option<Vec<T>>,
    /// The labels of −1 and +1, if the targets are classes.
    pub(super) classes: Option<[String; 2]>,
}

pub(super) struct Targets<T> {
    /// For classes, the position of each row's label in `labels`.
    values: Vec<T>,
    /// `None` for numeric targets.
    labels: Option<Vec<Label>>,
    /// Whether this is new data for a model, whose classes are fixed.
    is_new_data: bool,
    /// New data may fill the column with one value that is no target. This is it, with its refusal.
    placeholder: Option<(String, Error)>,
    /// What to add to the refusal of a wrong number of classes.
    hint: &'static str,
}

impl<T: Real> Targets<T> {
    pub(super) fn new(classes: bool, known: Option<&Schema>, hint: &'static str) -> Self {
        let labels = match known {
            Some(schema) => {
                schema.classes.as_ref().map(|classes| classes.iter().map(|text| Label::new(text)).collect())
            }
            None => classes.then(Vec::new),
        };
        Self { values: Vec::new(), labels, is_new_data: known.is_some(), placeholder: None, hint }
    }

    /// Takes the next row's target. `parse` reads a numeric one, and `refuse` gives a cause its place.
    pub(super) fn push(
        &mut self,
        text: &str,
        parse: impl FnOnce() -> std::result::Result<T, String>,
        refuse: impl FnOnce(String) -> Error,
    ) -> Result<()> {
        if let Some((_, refusal)) = self.placeholder.take_if(|(placeholder, _)| placeholder != text) {
            return Err(refusal);
        } else if self.placeholder.is_some() {
            return Ok(());
        }
        let pushed = if self.labels.is_some() { self.push_label(text) } else { parse().map(|y| self.values.push(y)) };
        match pushed.map_err(refuse) {
            Err(refusal) if self.is_new_data && self.values.is_empty() => {
                self.placeholder = Some((text.to_owned(), refusal));
                Ok(())
            }
            outcome => outcome,
        }
    }

    fn push_label(&mut self, text: &str) -> std::result::Result<(), String> {
        let labels = self.labels.get_or_insert_default();
        let mut position = labels.iter().position(|label| label.text == text);
        if position.is_none() {
            let new = Label::new(text);
            if text.is_empty() || text.contains('\n') || new.value.is_some_and(|value| !value.is_finite()) {
                return Err(if text.is_empty() {
                    "the label is missing".into()
                } else {
                    quoted(text) + " is no label"
                });
            }
            position = labels.iter().position(|label| label.is(&new));
            if position.is_none() && self.is_new_data {
                let classes = listed(labels.iter().map(|label| &label.text));
                return Err(format!("{} is not among the training data's classes, {classes}", quoted(text)));
            }
            labels.extend(position.is_none().then_some(new));
        }
        if labels.len() >= MOST_LISTED {
            ordered(labels).map_err(|cause| cause + self.hint)?;
        }
        self.values.push(T::count(position.unwrap_or(labels.len() - 1)));
        Ok(())
    }

    /// Turns the positions of labels into −1 and +1, and returns the labels of those.
    fn sign_classes(&mut self) -> std::result::Result<Option<[String; 2]>, String> {
        let Some(labels) = &self.labels else { return Ok(None) };
        let classes = match &labels[..] {
            [negative, positive] if self.is_new_data => [&negative.text[..], &positive.text],
            _ => ordered(labels).map_err(|cause| cause + self.hint)?,
        };
        let positive = labels.iter().position(|label| label.text == classes[1]).map(T::count);
        self.values.iter_mut().for_each(|y| *y = if Some(*y) == positive { T::one() } else { -T::one() });
        Ok(Some(classes.map(str::to_owned)))
    }

    pub(super) fn finish(mut self, origin: &Origin) -> Result<Column<T>> {
        let classes = self.sign_classes().map_err(|cause| origin.refuse(cause))?;
        if let Some([only]) = self.labels.as_deref() {
            origin.note(format_args!("every row has the class {}", quoted(&only.text)));
        }
        if let Some((text, _)) = &self.placeholder {
            origin.note(format_args!("every target is {}, which is taken to mean unknown", quoted(text)));
        }
        Ok(Column { values: Some(self.values).filter(|values| !values.is_empty()), classes })
    }
}
