//! The fast path: whole lines of plain numbers, eight digits at a time.
//!
//! It reports no errors. It stops before any line that it is unsure of, and leaves
//! that to the careful reader. The text must end in zero bytes of padding.

use crate::contest::solver::limits::MAX_TRAVEL_TIME;
use crate::engine::kernel::graph::Edge;

const POWERS_OF_TEN: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];

/// Parses the line at `at` if it is `COUNT` numbers, and says where the next begins.
#[inline]
pub fn line<const COUNT: usize>(text: &[u8], mut at: usize) -> Option<([u64; COUNT], usize)> {
    let mut numbers = [0; COUNT];
    for value in &mut numbers {
        (*value, at) = number(text, skip_blanks(text, at)?)?;
    }
    at = skip_blanks(text, at)?;
    match *text.get(at..)?.first_chunk()? {
        [b'\n', _] => Some((numbers, at + 1)),
        [b'\r', b'\n'] => Some((numbers, at + 2)),
        [b'\r', b'0'..=b'9'] => Some((numbers, at + 1)),
        _ => None,
    }
}

/// Parses valid street lines into `streets`. Returns how many, and where they end.
pub fn streets(text: &[u8], mut at: usize, last: u32, streets: &mut [Edge]) -> (usize, usize) {
    let most = [last, last, MAX_TRAVEL_TIME, MAX_TRAVEL_TIME];
    let in_range = |(&value, &most): (&u64, &u32)| (1..=u64::from(most)).contains(&value);
    for (count, street) in streets.iter_mut().enumerate() {
        match line::<4>(text, at) {
            Some((numbers, next)) if numbers.iter().zip(&most).all(in_range) => {
                let [from, to, ride, walk] = numbers.map(|value| value as u32);
                *street = Edge { from, to, ride, walk };
                at = next;
            }
            _ => return (count, at),
        }
    }
    (streets.len(), at)
}

/// How many blank lines begin at `at`, and where they end.
#[inline]
pub fn blank_lines(text: &[u8], mut at: usize) -> (usize, usize) {
    let mut count = 0;
    while let Some(end) = skip_blanks(text, at) {
        match text[end..] {
            [b'\n', ..] => at = end + 1,
            [b'\r', b'\n', ..] => at = end + 2,
            _ => break,
        }
        count += 1;
    }
    (count, at)
}

#[inline]
fn skip_blanks(text: &[u8], mut at: usize) -> Option<usize> {
    while let b' ' | b'\t' = *text.get(at)? {
        at += 1;
    }
    Some(at)
}

/// A number of 1 to 15 digits, and where it ends.
#[inline]
fn number(text: &[u8], at: usize) -> Option<(u64, usize)> {
    match leading_digits(text, at)? {
        (_, 0) => None,
        (high, 8) => {
            let (low, length) = leading_digits(text, at + 8)?;
            Some((high * POWERS_OF_TEN.get(length)? + low, at + 8 + length))
        }
        (value, length) => Some((value, at + length)),
    }
}

/// The value and the count of the digits that lead the next eight bytes.
#[inline]
fn leading_digits(text: &[u8], at: usize) -> Option<(u64, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let bytes = u64::from_le_bytes(*text.get(at..)?.first_chunk()?) ^ (0x30 * EACH_BYTE);
    // A byte above 9 has its top bit set, or gains it. Carries only reach later bytes.
    let others = (bytes | bytes.wrapping_add(0x76 * EACH_BYTE)) & (0x80 * EACH_BYTE);
    let length = others.trailing_zeros() / 8;
    let digits = bytes.checked_shl(64 - 8 * length).unwrap_or(0);
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some((fours.wrapping_mul((10_000 << 32) + 1) >> 32, length as usize))
}
