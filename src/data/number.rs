//! Decimal text to floats, correctly rounded.

use super::text::quoted;
use crate::Real;

/// The number that `text` starts with, and its length in bytes. It may be NaN or infinite.
#[inline(always)]
pub(super) fn prefix<T: Real>(text: &[u8]) -> Option<(T, usize)> {
    if T::NAME == f32::NAME {
        // Going through f64 would round twice.
        fast_float2::parse_partial::<f32, _>(text).ok().map(|(x, length)| (T::of(x.into()), length))
    } else {
        fast_float2::parse_partial::<f64, _>(text).ok().map(|(x, length)| (T::of(x), length))
    }
}

/// The number that is all of `text`.
#[inline]
pub(super) fn whole<T: Real>(text: &[u8]) -> Option<T> {
    prefix(text).filter(|&(_, length)| length == text.len()).map(|(x, _)| x)
}

/// The number in `text`, with a decimal point or comma and either minus sign.
pub(super) fn lenient<T: Real>(text: &str) -> Option<T> {
    whole(text.as_bytes()).or_else(|| {
        let dangles = text.ends_with(',');
        whole(text.replace(',', ".").replace('\u{2212}', "-").as_bytes()).filter(|_| !dangles)
    })
}

/// Why `text` is no finite number of the type.
pub(super) fn fault<T: Real>(text: &str) -> String {
    let is_grouping = |c: char| matches!(c, ',' | '.' | '\'' | '’' | '_') || c.is_whitespace();
    let is_grouped = || {
        let groups: Vec<&str> = text.trim_start_matches(['+', '-']).split(is_grouping).collect();
        groups.get(1).is_some_and(|group| group.len() == 3) && groups.concat().bytes().all(|b| b.is_ascii_digit())
    };
    let cause = match whole::<f64>(text.as_bytes()) {
        _ if text.is_empty() => return "the value is missing".into(),
        Some(x) if x.is_finite() => format!("is too large for {}; use --precision f64", T::NAME),
        Some(_) => "is not a finite number".into(),
        None if is_grouped() => "seems to have a thousands separator; save the numbers without one".into(),
        None => "is not a number".into(),
    };
    format!("{} {cause}", quoted(text))
}

/// The finite number in `text`, with a decimal point.
pub(super) fn finite<T: Real>(text: &str) -> Result<T, String> {
    whole(text.as_bytes()).filter(|x: &T| x.is_finite()).ok_or_else(|| fault::<T>(text))
}
