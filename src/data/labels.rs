//! Class labels, and how those of a file become −1 and +1.

use super::text::{listed, quoted};
use super::{Schema, cell};

/// No more labels than this are kept: they are enough to list.
const MOST_LISTED: usize = 13;

/// A class label. `+1`, `1`, `1.0` and `True` are the same one.
struct Label {
    text: String,
    value: Option<f64>,
}

impl Label {
    fn new(text: &str) -> Self {
        Self { text: text.to_owned(), value: cell::value(text) }
    }

    fn is(&self, other: &Self) -> bool {
        self.text == other.text || self.value.is_some() && self.value == other.value
    }
}

/// Whether two spellings are one label.
pub(super) fn are_the_same(a: &str, b: &str) -> bool {
    Label::new(a).is(&Label::new(b))
}

/// The two classes of a finished file.
pub(super) struct Classes {
    /// The labels of −1 and +1.
    pub(super) labels: [String; 2],
    /// Whether −1 stands for every label but that of +1.
    pub(super) is_one_against_rest: bool,
    /// The position that [`Labels::position`] gave the rows of +1.
    pub(super) positive: Option<usize>,
}

/// The distinct labels so far.
pub(super) struct Labels {
    seen: Vec<Label>,
    /// The class that stands against the rest, if one does.
    positive: Option<Label>,
    /// Whether this is new data for a model, whose labels of −1 and +1 are the first two of `seen`.
    are_fixed: bool,
    /// What to add to the refusal of a wrong number of classes. `None` where no flags apply, as in a case.
    hint: Option<&'static str>,
}

impl Labels {
    pub(super) fn for_training(positive: Option<&str>, hint: Option<&'static str>) -> Self {
        Self { seen: Vec::new(), positive: positive.map(Label::new), are_fixed: false, hint }
    }

    /// The labels of `known`, if it has any. With `admits_any`, a third label is negative rather than a fault.
    pub(super) fn for_new_data(known: &Schema, admits_any: bool) -> Option<Self> {
        let [negative, positive] = known.classes.as_ref()?;
        Some(Self {
            seen: vec![Label::new(negative), Label::new(positive)],
            positive: (admits_any || known.one_against_rest).then(|| Label::new(positive)),
            are_fixed: true,
            hint: None,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.seen.len()
    }

    /// Why `text` is no label, if it marks a missing one. A word such as `NA` may name one of two classes, so it is
    /// missing only where the user `expects` gaps, or where it would vanish into the rest.
    pub(super) fn missing(&self, text: &str, expects: bool) -> Option<String> {
        let is_positive = self.positive.as_ref().is_some_and(|positive| positive.text == text);
        let is_class = is_positive || self.are_fixed && self.seen.iter().any(|label| label.text == text);
        let is_mark = (expects || self.positive.is_some()) && !is_class && cell::is_missing_label(text);
        if text.is_empty() {
            Some("the label is missing".into())
        } else {
            (is_mark || text.eq_ignore_ascii_case("nan")).then(|| quoted(text) + " is no label")
        }
    }

    /// A number that stands for the label `text` until [`Labels::classes`] can be told.
    pub(super) fn position(&mut self, text: &str) -> Result<usize, String> {
        if let Some(position) = self.seen.iter().position(|label| label.text == text) {
            return Ok(position);
        }
        let new = Label::new(text);
        if let Some(cause) = self.missing(text, false) {
            return Err(cause);
        } else if text.contains('\n') || new.value.is_some_and(|value| !value.is_finite()) {
            return Err(quoted(text) + " is no label");
        } else if let Some(position) = self.seen.iter().position(|label| label.is(&new)) {
            return Ok(position);
        }
        match &self.positive {
            None if self.are_fixed => {
                Err(format!("{} is not among the training data's classes, {}", quoted(text), self.listed()))
            }
            Some(_) if self.are_fixed => Ok(0),
            Some(positive) if self.seen.len() >= MOST_LISTED && !positive.is(&new) => {
                Ok(usize::from(self.seen[0].is(positive)))
            }
            _ => {
                self.seen.push(new);
                let has_too_many = self.positive.is_none() && self.seen.len() >= MOST_LISTED;
                if has_too_many { Err(self.too_many()) } else { Ok(self.seen.len() - 1) }
            }
        }
    }

    fn listed(&self) -> String {
        listed(self.seen.iter().map(|label| &label.text))
    }

    fn hint(&self) -> &str {
        self.hint.unwrap_or_default()
    }

    fn too_many(&self) -> String {
        let has_gaps = self.seen.iter().any(|label| cell::is_missing_label(&label.text));
        let advice = match (self.hint, has_gaps) {
            (None, _) => "",
            (_, true) => "; give --drop-incomplete to leave out the rows with no label",
            (_, false) => "; give --positive LABEL to set one against the rest",
        };
        format!("a classifier needs two classes, but the targets are {}{advice}{}", self.listed(), self.hint())
    }

    pub(super) fn classes(&self) -> Result<Classes, String> {
        let pair = |labels: [&str; 2], is_one_against_rest| Classes {
            positive: self.seen.iter().position(|label| label.text == labels[1]),
            labels: labels.map(str::to_owned),
            is_one_against_rest,
        };
        let two = |negative: &str, positive: &str| Ok(pair([negative, positive], false));
        let chosen = self.positive.as_ref().map(|wanted| self.seen.iter().find(|label| label.is(wanted)).ok_or(wanted));
        match (&self.seen[..], chosen) {
            ([negative, positive], _) if self.are_fixed => two(&negative.text, &positive.text),
            (_, Some(Err(wanted))) => Err(format!(
                "no row has the class {} that --positive names; the targets are {}{}",
                quoted(&wanted.text),
                self.listed(),
                self.hint()
            )),
            ([only], None) if only.value == Some(1.0) => two(opposite(only, "-1", "false"), &only.text),
            ([only], None) if matches!(only.value, Some(-1.0 | 0.0)) => two(&only.text, opposite(only, "1", "true")),
            ([only], _) => Err(format!(
                "a classifier needs two classes, but every target is {}{}",
                quoted(&only.text),
                self.hint()
            )),
            ([a, b], chosen) => {
                let ascend = a.value.zip(b.value).map_or(a.text < b.text, |(a, b)| a < b);
                let is_second_positive = chosen.and_then(Result::ok).map_or(ascend, |positive| positive.is(b));
                if is_second_positive { two(&a.text, &b.text) } else { two(&b.text, &a.text) }
            }
            (_, Some(Ok(positive))) => Ok(pair([&format!("not {}", positive.text), &positive.text], true)),
            (_, None) => Err(self.too_many()),
        }
    }

    /// What the user should know about the classes, given whether any row was positive.
    pub(super) fn remark(&self, has_positive_row: bool) -> Option<String> {
        match (&self.seen[..], &self.positive) {
            ([only], _) => Some(format!("every row has the class {}", quoted(&only.text))),
            (_, Some(positive)) if !has_positive_row => {
                Some(format!("no row has the class {}, so every target counts as the rest", quoted(&positive.text)))
            }
            (seen, Some(positive)) => {
                let is_twin = |label: &&Label| !label.is(positive) && label.text.eq_ignore_ascii_case(&positive.text);
                let twin = seen.iter().find(is_twin)?;
                Some(format!("{} is not {}, so it counts as the rest", quoted(&twin.text), quoted(&positive.text)))
            }
            _ if self.are_fixed => None,
            (seen, None) => {
                let mark = quoted(&seen.iter().find(|label| cell::is_missing_label(&label.text))?.text);
                Some(format!("{mark} is taken as a class; if it marks a missing label, give --drop-incomplete"))
            }
        }
    }
}

/// The label of the class that a file of `only` one lacks, spelled in kind.
fn opposite(only: &Label, number: &'static str, word: &'static str) -> &'static str {
    if cell::boolean(&only.text).is_some() { word } else { number }
}
