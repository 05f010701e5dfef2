//! From the bytes of a table to its text.

use crate::plan::error::Error;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::*;

/// What spreadsheets save in, the most common first.
pub static CODE_PAGES: [&Encoding; 15] = [
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_1257,
    WINDOWS_1258,
    WINDOWS_874,
    MACINTOSH,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
];

/// The text, and the code page if one had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<&'static Encoding>), Error> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(match bytes {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    });
    // A file that is UTF-8 but for a stray byte is damaged, not in a code page.
    let is_mostly_utf8 = || {
        let tally = |(good, bad), chunk: std::str::Utf8Chunk| {
            (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
        };
        let (good, bad) = bytes.utf8_chunks().fold((0, 0), tally);
        good >= 2 * bad
    };
    let guess = (marked.is_none() && !is_mostly_utf8()).then(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
        detector.guess(None, Utf8Detection::Deny)
    });
    let (text, encoding, is_damaged) = marked.or(guess).unwrap_or(UTF_8).decode(bytes);
    let line_of = |offset: usize| 1 + super::rows::line_ends(&text[..offset]);
    if let Some(offset) = text.find('\0') {
        let message = "found binary data (a NUL byte), expected a street table (CSV) or OpenStreetMap data";
        return Err(Error::on_line(line_of(offset), message));
    }
    if let Some(offset) = text.find('\u{FFFD}').filter(|_| is_damaged) {
        let message = format!("found bytes that are not {}\nhint: save the table as UTF-8", encoding.name());
        return Err(Error::on_line(line_of(offset), message));
    }
    Ok((text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').to_owned(), guess))
}
