//! Makes someone else's text safe to show.

/// Whether a terminal would act on it, or it would reorder the text around it.
pub fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line of someone's text, with nothing left that a terminal would act on.
pub fn inert(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if is_active(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
