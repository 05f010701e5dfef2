//! Someone else's text, made safe to show.

/// Its start, in quotes.
pub fn quoted(text: &str) -> String {
    let more = if text.chars().nth(60).is_some() { "..." } else { "" };
    format!("\"{}{more}\"", start(text, 60))
}

/// At most so many characters of it.
pub fn start(text: &str, most: usize) -> String {
    printable(&String::from_iter(text.chars().take(most)))
}

/// On one line, with nothing that a terminal would act on or that would reorder the text around it.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Each in quotes.
pub fn listed<'a>(names: impl Iterator<Item = &'a str>, separator: &str) -> String {
    Vec::from_iter(names.map(quoted)).join(separator)
}
