//! Short numbers, eight digits at a time. Their lengths vary at random, so a loop over digits would
//! spend most of its time on mispredicted branches.

use crate::Real;

/// Enough text for any short pair, so that no read within it needs a bounds check.
type Window = [u8; 48];

/// The powers that are exact in `f64`.
const POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut k) = ([1.0; 23], 1);
    while k < powers.len() {
        powers[k] = 10.0 * powers[k - 1];
        k += 1;
    }
    powers
};
const SHIFTS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// The value and the number of the digits, at most eight, that start at `at`.
#[inline(always)]
fn digits_at(text: &Window, at: usize) -> (u64, usize) {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(text[at..].first_chunk().copied().unwrap_or_default()) ^ (ONES * u64::from(b'0'));
    // Adding 118 sets the top bit of a byte above 9. A carry spoils only the bytes after it.
    let count = ((digits.wrapping_add(ONES * 118) | digits) & (ONES * 128)).trailing_zeros() / 8;
    // Pad with leading zeros, then merge neighbours into numbers of two, four and eight digits.
    let mut x = digits.unbounded_shl(64 - 8 * count);
    x = (x.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    x = (x.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (x.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

/// The index of the `ddd:` that `text` starts with, and where the value starts.
#[inline(always)]
pub(super) fn index(text: &Window) -> Option<(u32, usize)> {
    let (index, count) = digits_at(text, 0);
    (count > 0 && text[count] == b':').then_some((index as u32, count + 1))
}

/// The correctly rounded value and the end of the `-ddd.ddde-dd` at `start`, if it is short. The
/// caller must check that the number does end there.
#[inline(always)]
pub(super) fn short_decimal<T: Real>(text: &Window, start: usize) -> Option<(T, usize)> {
    let sign = usize::from(text[start] == b'-');
    let (mut mantissa, whole) = match text[start + sign..] {
        [digit @ b'0'..=b'9', b'.', ..] => (u64::from(digit - b'0'), 1),
        _ => Some(digits_at(text, start + sign)).filter(|&(_, count)| count > 0)?,
    };
    let (mut end, mut places) = (start + sign + whole, 0);
    if text[end] == b'.' {
        let (high, high_count) = digits_at(text, end + 1);
        let (low, low_count) = digits_at(text, end + 1 + high_count);
        places = high_count + low_count;
        if whole + places > 15 {
            return None;
        }
        mantissa = (mantissa * SHIFTS[high_count] + high) * SHIFTS[low_count] + low;
        end += 1 + places;
    }
    if let [b'e', b'-', tens @ b'0'..=b'9', units @ b'0'..=b'9', ..] = text[end..] {
        (end, places) = (end + 4, places + usize::from(10 * (tens - b'0') + (units - b'0')));
    }
    // The mantissa is below 2⁵³ and so exact, which leaves one rounding: that of the division.
    let size = mantissa as i64 as f64 / POWERS_OF_TEN.get(places)?;
    // A second rounding, to f32, can go wrong only from a midpoint between two of its values.
    if T::NAME == f32::NAME && size.to_bits() % (1 << 29) == 1 << 28 {
        return None;
    }
    Some((T::of(f64::from_bits(size.to_bits() | (sign as u64) << 63)), end))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn read<T: Real>(number: &str) -> Option<T> {
        let window = format!("{number:48}").into_bytes().try_into().unwrap();
        short_decimal(&window, 0).filter(|&(_, end)| end == number.len()).map(|(value, _)| value)
    }

    #[test]
    fn short_decimals_agree_with_the_standard_library() {
        let (mut rng, mut taken) = (crate::random::stream(0, 0), 0);
        for round in 0..100_000 {
            let exponent =
                if rng.random_bool(0.3) { format!("e-{:02}", rng.random_range(0..25)) } else { String::new() };
            let mut digits = |most: usize| -> String {
                (0..rng.random_range(0..=most)).map(|_| char::from(rng.random_range(b'0'..=b'9'))).collect()
            };
            let number = format!("{}{}.{}{exponent}", ["", "-"][round % 2], digits(9), digits(17));
            if let Some(value) = read::<f64>(&number) {
                assert_eq!(Ok(value.to_bits()), number.parse().map(f64::to_bits), "{number}");
                assert!(read::<f32>(&number).is_none_or(|value| Ok(value) == number.parse()), "{number}");
                taken += 1;
            }
        }
        assert!(taken > 40_000, "{taken}");
        // 2²⁴ + 1 is a midpoint.
        assert_eq!(read::<f32>("16777217"), None);
    }
}
