//! From a file's bytes to text with one whole property on each line.

use crate::plan::tools::encoding;

pub const FIRST_LINE: &str = "BEGIN:VCALENDAR";

/// By the first bytes of a file.
pub fn is_calendar(head: &[u8]) -> bool {
    opening(head).starts_with(FIRST_LINE)
}

pub fn is_web_page(head: &[u8]) -> bool {
    let opening = opening(head);
    let has_a_tag = ["<!DOCTYPE HTML", "<HTML", "<HEAD>"].iter().any(|tag| opening.contains(tag));
    opening.starts_with('<') && has_a_tag && !opening.contains("<OSM")
}

fn opening(head: &[u8]) -> String {
    unfolded(head.to_vec()).trim_start().to_ascii_uppercase()
}

/// Lines end in LF. Blank lines follow one that was folded, so that each keeps its number.
pub fn unfolded(bytes: Vec<u8>) -> String {
    let mut bytes = from_wide(&bytes).map_or(bytes, String::into_bytes);
    // A fold may lie inside a character, so this comes before decoding.
    unfold(&mut bytes);
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| encoding::decoded(error.as_bytes()));
    // Files that were joined have a byte-order mark each.
    if text.contains('\u{FEFF}') {
        text.retain(|character| character != '\u{FEFF}');
    }
    text
}

/// In place, since the result is never longer.
fn unfold(bytes: &mut Vec<u8>) {
    let (mut length, mut pending_ends) = (0, 0);
    let mut previous = 0;
    for index in 0..bytes.len() {
        let byte = bytes[index];
        let starts_a_line = matches!(previous, b'\r' | b'\n');
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\r' | b'\n' => pending_ends += 1,
            b' ' | b'\t' if starts_a_line => {}
            _ => {
                if starts_a_line {
                    bytes[length..length + pending_ends].fill(b'\n');
                    length += std::mem::take(&mut pending_ends);
                }
                bytes[length] = byte;
                length += 1;
            }
        }
        previous = byte;
    }
    bytes.truncate(length);
}

/// `None` unless it is in UTF-16 or UTF-32.
fn from_wide(bytes: &[u8]) -> Option<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        char::decode_utf16(units).map(|read| read.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter().copied().map(unit);
        units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => Some(utf32(u32::from_le_bytes)),
        [0, 0, ..] => Some(utf32(u32::from_be_bytes)),
        [0xFF, 0xFE, ..] | [_, 0, ..] => Some(utf16(u16::from_le_bytes)),
        [0xFE, 0xFF, ..] | [0, ..] => Some(utf16(u16::from_be_bytes)),
        _ => None,
    }
}
