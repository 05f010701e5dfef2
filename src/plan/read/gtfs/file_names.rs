//! Which table a file's name means.

const TABLES: [&str; 13] = [
    "agency.txt",
    "stops.txt",
    "routes.txt",
    "calendar.txt",
    "calendar_dates.txt",
    "trips.txt",
    "frequencies.txt",
    "transfers.txt",
    "stop_times.txt",
    "shapes.txt",
    "pathways.txt",
    "translations.txt",
    "feed_info.txt",
];

/// How surely a file is its table. Of several, the surest is read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    /// Such as `Stop Times.txt.txt`, or with no ending.
    Mangled,
    Csv,
    Txt,
}

/// The table that a file holds, in any case.
pub fn table(file: &str) -> Option<(&'static str, Spelling)> {
    let file = file.to_ascii_lowercase();
    let wanted = stem(&file).replace([' ', '-', '_'], "");
    let table = TABLES.into_iter().find(|table| stem(table).replace('_', "") == wanted)?;
    let spelling = match file.strip_prefix(stem(table)) {
        Some(".txt") => Spelling::Txt,
        Some(".csv") => Spelling::Csv,
        _ => Spelling::Mangled,
    };
    Some((table, spelling))
}

/// Whether a file that holds no table may have been meant as this one, such as `transfer (1).txt`.
pub fn is_near(file: &str, table: &str) -> bool {
    let letters = |name: &str| {
        let name = name.to_ascii_lowercase();
        String::from_iter(
            name.split('.').next().unwrap_or_default().chars().filter(char::is_ascii_lowercase).take(40),
        )
    };
    let (found, wanted) = (letters(file), letters(table));
    strsim::damerau_levenshtein(&found, &wanted) <= wanted.len() / 4 + 1
}

/// Less the endings that saving it again adds.
fn stem(mut file: &str) -> &str {
    while let Some(rest) = file.strip_suffix(".txt").or(file.strip_suffix(".csv")) {
        file = rest;
    }
    file
}
