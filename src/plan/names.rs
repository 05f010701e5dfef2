//! Matching the names that people type.

use super::error::{Error, ErrorKind, quoted};
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The same for names that differ only in case, normal form, spacing or curly apostrophes.
pub fn key(name: &str) -> String {
    let folded = if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        let decomposed: String = name.replace('\u{2019}', "'").nfkd().collect();
        caseless::default_case_fold_str(&decomposed).nfkd().collect()
    };
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Says that `wanted` is none of the `known` names, and which of them come close.
pub fn unknown<'a>(wanted: &str, known: impl Iterator<Item = &'a str>, otherwise: &str) -> Error {
    let plain = |name: &str| without_accents(name).chars().take(100).collect::<String>();
    let target = plain(wanted);
    let likeness = |name: &str| {
        let name = plain(name);
        let is_part = name.contains(&target) && target.len() > 2;
        let by_edits = strsim::normalized_damerau_levenshtein(&name, &target);
        if is_part { 0.7 + 0.3 * by_edits } else { by_edits }
    };
    let mut close: Vec<_> =
        known.map(|name| (likeness(name), name)).filter(|&(score, _)| score >= 0.5).collect();
    close.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    close.dedup();
    let best = close.first().map_or(0.0, |&(score, _)| score);
    let suggestions: Vec<String> =
        close.iter().take(4).filter(|(score, _)| best - score < 0.15).map(|(_, name)| quoted(name)).collect();
    let hint = match suggestions[..] {
        [] => otherwise.to_owned(),
        _ => format!("did you mean {}?", suggestions.join(" or ")),
    };
    Error::new(ErrorKind::Place, format!("no place is called {}\nhint: {hint}", quoted(wanted)))
}

/// Two of these names that differ only in accents or punctuation, as by a slip of the hand.
pub fn look_alikes(names: &[String]) -> Option<[&str; 2]> {
    let mut seen = HashMap::new();
    names.iter().find_map(|name| {
        let bare = without_accents(name).trim_matches(|c: char| ".,;:'\"".contains(c)).replace('-', " ");
        Some([seen.insert(bare, &name[..])?, &name[..]])
    })
}

fn without_accents(name: &str) -> String {
    key(name).replace(is_combining_mark, "")
}
