//! JSON as other languages write it, with errors that name the key.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Error, Result};

/// The version of the case format.
pub(crate) const FORMAT: u64 = 1;

/// `text` with `null` for each NaN and infinity, which Python and C print but JSON lacks, and with 3
/// for 3.0, so that a language with only floats can write a count.
fn normalised(text: &str) -> String {
    const NON_FINITE: [&str; 3] = ["nan", "inf", "infinity"];
    let (mut out, mut word) = (String::with_capacity(text.len()), String::new());
    let (mut in_string, mut escaped) = (false, false);
    for c in text.chars().chain([' ']) {
        if !in_string && (c.is_ascii_alphanumeric() || "+-.".contains(c)) {
            word.push(c);
            continue;
        }
        let is_non_finite =
            NON_FINITE.iter().any(|name| word.trim_start_matches(['+', '-']).eq_ignore_ascii_case(name));
        match word.strip_suffix(".0").filter(|whole| whole.parse::<u32>().is_ok()) {
            // The blanks keep the columns of later errors right.
            Some(whole) => out.extend([whole, "  "]),
            None => out.push_str(if is_non_finite { "null" } else { &word }),
        }
        out.push(c);
        word.clear();
        in_string ^= c == '"' && !escaped;
        escaped = in_string && c == '\\' && !escaped;
    }
    out
}

/// The one value in `text`, from the file `name`.
pub(crate) fn parse<V: DeserializeOwned>(name: &str, text: &str) -> Result<V> {
    let text = normalised(text);
    let mut parser = serde_json::Deserializer::from_str(&text);
    let value = serde_path_to_error::deserialize(&mut parser).map_err(|error| {
        let cause = error.inner().to_string().replace("invalid type: null", "null, NaN or infinity");
        match error.path().to_string() {
            _ if !error.inner().is_data() => Error::input(name, format!("is not valid JSON: {cause}")),
            path if path == "." => Error::input(name, cause),
            path => Error::input(format!("{name}, {path}"), cause),
        }
    })?;
    parser.end().map(|()| value).map_err(|error| Error::input(name, format!("is not valid JSON: {error}")))
}

/// Refuses a version of the format that this release does not know.
pub(super) fn check_version(name: &str, format: &Value) -> Result<()> {
    let cause = match format.as_f64() {
        Some(version) if version == FORMAT as f64 => return Ok(()),
        Some(version) if version > FORMAT as f64 => "is newer than this release of ratecheck",
        _ => "is unknown",
    };
    Err(Error::input(name, format!("format {format} {cause}; it reads format {FORMAT}")))
}

/// The object in `text`. Its version is checked first, since a newer one may have other keys.
pub(super) fn parse_versioned<V: DeserializeOwned>(name: &str, text: &str) -> Result<V> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Value,
    }
    if !text.trim_start().starts_with('{') {
        return Err(Error::input(name, "is not a case, which is a JSON object; `ratecheck case rda` prints one"));
    }
    check_version(name, &parse::<Versioned>(name, text)?.format)?;
    parse(name, text)
}
