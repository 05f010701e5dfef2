//! Matching the names that people type.

use super::outcome::{Candidate, PlaceFault, Searched};
use std::collections::{BTreeSet, HashMap};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Each abbreviation, and the words that it may stand for, without accents.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, &[&str])] = &[
    ("al", &["alameda", "allee", "aleja"]), ("av", &["avenue", "avenida", "avinguda", "ave"]),
    ("avda", &["avenida"]), ("ave", &["avenue", "avenida"]), ("bd", &["boulevard"]),
    ("bf", &["bahnhof"]), ("bhf", &["bahnhof"]), ("blvd", &["boulevard"]), ("c", &["calle", "carrer"]),
    ("cir", &["circle"]), ("cl", &["close"]), ("cres", &["crescent"]), ("ct", &["court"]),
    ("ctr", &["center", "centre"]), ("dr", &["drive", "doctor", "doutor", "doktor"]), ("e", &["east"]),
    ("estr", &["estrada"]), ("ft", &["fort"]), ("gdns", &["gardens"]), ("hbf", &["hauptbahnhof"]),
    ("hwy", &["highway"]), ("imp", &["impasse"]), ("ln", &["lane"]), ("mt", &["mount"]), ("n", &["north"]),
    ("ne", &["northeast"]), ("nw", &["northwest"]), ("pca", &["praca"]), ("pkwy", &["parkway"]),
    ("pl", &["place", "platz", "plaza", "placa", "plac"]), ("pr", &["praca"]), ("prof", &["professor"]),
    ("pza", &["plaza", "piazza"]), ("r", &["rua", "rue"]), ("rd", &["road"]), ("rte", &["route"]),
    ("s", &["south", "sao", "san"]), ("se", &["southeast"]), ("sq", &["square"]),
    ("st", &["street", "saint", "sankt"]), ("sta", &["santa", "station"]), ("ste", &["sainte"]),
    ("stn", &["station"]), ("str", &["strasse", "street", "strada", "straat"]), ("sw", &["southwest"]),
    ("ter", &["terrace"]), ("trav", &["travessa"]), ("tv", &["travessa"]), ("ul", &["ulica", "ulice"]),
    ("w", &["west"]), ("ул", &["улица"]), ("&", &["and"]),
];

/// Endings that count as words, so that `Hafenstraße` is also `Hafen Str.`
const ENDINGS: [&str; 5] = ["strasse", "straat", "str", "platz", "pl"];

/// Letters that Unicode does not split into a plain one and an accent.
const PLAIN_LETTERS: [(char, &str); 8] =
    [('ø', "o"), ('ł', "l"), ('đ', "d"), ('ð', "d"), ('ı', "i"), ('æ', "ae"), ('œ', "oe"), ('þ', "th")];

/// How well a name fits what was typed, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Exact,
    /// But for accents and punctuation.
    Loose,
    Abbreviated,
}

/// A typed name, ready to be held against many.
pub struct Wanted {
    key: String,
    words: String,
}

impl Wanted {
    pub fn new(text: &str) -> Wanted {
        let key = key(text);
        Wanted { words: words(&key), key }
    }

    pub fn likeness(&self, name: &str) -> Option<Likeness> {
        let key = key(name);
        if key == self.key {
            return Some(Likeness::Exact);
        }
        // Without an umlaut key, people type an e for it.
        let spelled_out = key.contains('\u{308}').then(|| words(&key.replace('\u{308}', "e")));
        [words(&key)].into_iter().chain(spelled_out).filter_map(|words| self.likeness_of_words(&words)).min()
    }

    fn likeness_of_words(&self, words: &str) -> Option<Likeness> {
        if words.is_empty() {
            return None;
        }
        if words == self.words {
            return Some(Likeness::Loose);
        }
        let (typed, known) = (self.words.split(' '), words.split(' '));
        let is_same = |(a, b)| a == b || abbreviates(a, b) || abbreviates(b, a);
        (typed.clone().count() == known.clone().count() && typed.zip(known).all(is_same))
            .then_some(Likeness::Abbreviated)
    }

    /// Those of `named` that fit best, and how well.
    pub fn best<'a, T>(
        &self,
        named: impl Iterator<Item = (T, &'a str)>,
    ) -> Option<(Likeness, Vec<(T, &'a str)>)> {
        let mut fitting: Vec<_> =
            named.filter_map(|(item, name)| Some((self.likeness(name)?, (item, name)))).collect();
        let best = fitting.iter().map(|(likeness, _)| *likeness).min()?;
        fitting.retain(|(likeness, _)| *likeness == best);
        Some((best, fitting.into_iter().map(|(_, found)| found).collect()))
    }
}

fn abbreviates(short: &str, long: &str) -> bool {
    short.len() < long.len()
        && ABBREVIATIONS.iter().any(|(known, words)| *known == short && words.contains(&long))
}

/// A key's words, in plain letters, with one space between them.
fn words(key: &str) -> String {
    let mut plain = String::with_capacity(key.len());
    for letter in
        key.chars().filter(|&letter| letter != '\'' && (letter.is_ascii() || !is_combining_mark(letter)))
    {
        match PLAIN_LETTERS.iter().find(|(accented, _)| *accented == letter) {
            Some((_, letters)) => plain += letters,
            None if letter == '&' => plain += " & ",
            None => plain.push(if letter.is_alphanumeric() { letter } else { ' ' }),
        }
    }
    let stems_and_endings = plain.split_whitespace().flat_map(|word| {
        let stem = ENDINGS.iter().find_map(|ending| word.strip_suffix(ending)).filter(|stem| stem.len() > 2);
        <[&str; 2]>::from(word.split_at(stem.map_or(0, str::len)))
    });
    stems_and_endings.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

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
pub fn unknown<'a>(wanted: &str, known: impl Iterator<Item = &'a str>, searched: Searched) -> PlaceFault {
    let plain = |name: &str| without_accents(name).chars().take(100).collect::<String>();
    let target = plain(wanted);
    let likeness = |name: &str| {
        let name = plain(name);
        let is_part = name.contains(&target) && target.len() > 2;
        let by_edits = strsim::normalized_damerau_levenshtein(&name, &target);
        if is_part { 0.7 + 0.3 * by_edits } else { by_edits }
    };
    let known = BTreeSet::from_iter(known).into_iter();
    let mut close: Vec<_> =
        known.map(|name| (likeness(name), name)).filter(|&(score, _)| score >= 0.5).collect();
    close.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    let best = close.first().map_or(0.0, |&(score, _)| score);
    let closest = close.iter().take(4).filter(|(score, _)| best - score < 0.15);
    let near =
        closest.map(|&(_, name)| Candidate { name: name.to_owned(), value: name.to_owned(), point: None });
    PlaceFault::UnknownName { text: wanted.to_owned(), near: near.collect(), searched }
}

/// Two of these names that differ only in accents or punctuation, as by a slip of the hand.
pub fn look_alikes<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<[&'a str; 2]> {
    let mut seen = HashMap::new();
    names.find_map(|name| {
        let bare = without_accents(name).trim_matches(|c: char| ".,;:'\"".contains(c)).replace('-', " ");
        Some([seen.insert(bare, name)?, name])
    })
}

fn without_accents(name: &str) -> String {
    key(name).replace(is_combining_mark, "")
}
