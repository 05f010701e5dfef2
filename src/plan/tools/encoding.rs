//! Which encoding a text is in, and how its lines end.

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

/// The encoding that a file's first bytes give away.
pub fn marked(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(match bytes {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// The likely code page. `None` for UTF-8, even with a stray byte: that is damage.
pub fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let tally = |(good, bad), chunk: std::str::Utf8Chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    };
    std::str::from_utf8(bytes).err()?;
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), tally);
    (good < 2 * bad).then(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
        detector.guess(None, Utf8Detection::Deny)
    })
}

/// Text in UTF-8, or else in the code page that it seems to be in.
pub fn decoded(bytes: &[u8]) -> String {
    code_page(bytes).unwrap_or(UTF_8).decode(bytes).0.into_owned()
}

/// Counts LF, CRLF and CR.
pub fn line_ends(text: &[u8]) -> u64 {
    let is_crlf = |at: usize| text[at..].starts_with(b"\r\n");
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !is_crlf(at)).count() as u64
}
