//! What is known of the words of each language, and how they are found in a text.
//!
//! A language is one table, in a file of its own. The tables are model-written, and no native speaker has checked
//! them. Write words in lower case, with their accents: both they and the text are [`folded`].

mod dutch;
mod english;
mod french;
mod german;
mod italian;
mod japanese;
mod polish;
mod portuguese;
mod russian;
mod spanish;
mod table;

pub use english::ENGLISH;
use std::collections::HashMap;
use std::ops::Range;
pub use table::{Language, Phrases};
use unicode_normalization::UnicodeNormalization;

pub const ALL: [&Language; 10] = [
    &ENGLISH,
    &spanish::SPANISH,
    &portuguese::PORTUGUESE,
    &french::FRENCH,
    &german::GERMAN,
    &italian::ITALIAN,
    &dutch::DUTCH,
    &polish::POLISH,
    &russian::RUSSIAN,
    &japanese::JAPANESE,
];

/// In lower case and at the usual width, without the accents that people leave out.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let is_an_accent = |sign: &char| ('\u{300}'..='\u{36F}').contains(sign);
    let plain = text.nfkd().filter(|sign| !is_an_accent(sign)).nfc().flat_map(char::to_lowercase);
    // Unicode does not count this stroke as an accent.
    plain.map(|letter| if letter == 'ł' { 'l' } else { letter }).collect()
}

/// Where the words of a text are. A number is one, and so is each sign of a script that has no spaces.
fn word_spans(text: &str) -> Vec<Range<usize>> {
    let stands_alone = |sign| matches!(sign, '\u{0E00}'..='\u{0EFF}' | '\u{3000}'..);
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut previous = ' ';
    for (offset, sign) in text.char_indices() {
        let goes_on = previous.is_alphanumeric()
            && previous.is_numeric() == sign.is_numeric()
            && !stands_alone(previous)
            && !stands_alone(sign);
        match spans.last_mut() {
            _ if !sign.is_alphanumeric() => {}
            Some(last) if goes_on => last.end = offset + sign.len_utf8(),
            _ => spans.push(offset..offset + sign.len_utf8()),
        }
        previous = sign;
    }
    spans
}

/// The folded words of a text, with one space between each two.
pub fn plain_words(text: &str) -> String {
    let text = folded(text);
    Vec::from_iter(word_spans(&text).into_iter().map(|span| &text[span])).join(" ")
}

/// Phrases, each with all that it may mean. Case, accents and punctuation make no difference.
pub struct Vocabulary<T> {
    meanings: HashMap<String, Vec<T>>,
    /// Those that may end a longer word.
    endings: Vec<String>,
    most_words: usize,
}

impl<T> Vocabulary<T> {
    pub fn new(entries: impl IntoIterator<Item = (&'static str, T)>) -> Vocabulary<T> {
        let mut vocabulary = Vocabulary { meanings: HashMap::new(), endings: Vec::new(), most_words: 0 };
        for (phrase, meaning) in entries {
            let words = plain_words(phrase);
            if phrase.starts_with('*') {
                vocabulary.endings.push(words.clone());
            }
            vocabulary.most_words = vocabulary.most_words.max(words.split(' ').count());
            vocabulary.meanings.entry(words).or_default().push(meaning);
        }
        vocabulary
    }

    /// Of a text as a whole.
    pub fn meanings(&self, text: &str) -> &[T] {
        self.meanings.get(&plain_words(text)).map_or(&[], Vec::as_slice)
    }

    /// Where its phrases are in a [`folded`] text, from the left. Of two that start together, the longer counts.
    pub fn find(&self, text: &str) -> Vec<(Range<usize>, &[T])> {
        let (spans, mut found) = (word_spans(text), Vec::new());
        let mut rest = &spans[..];
        while let Some(first) = rest.first() {
            let longest = self.longest_at_start(text, rest);
            let count = longest.map_or(1, |(count, _)| count);
            found.extend(longest.map(|(_, meanings)| (first.start..rest[count - 1].end, meanings)));
            rest = &rest[count..];
        }
        found
    }

    /// With how many of the words it takes.
    fn longest_at_start(&self, text: &str, words: &[Range<usize>]) -> Option<(usize, &[T])> {
        let ending = self.endings.iter().find(|ending| text[words[0].clone()].ends_with(*ending));
        let mut longest = ending.map(|ending| (1, &self.meanings[ending][..]));
        let mut phrase = String::new();
        for (word, count) in words.iter().zip(1..=self.most_words) {
            phrase += &text[word.clone()];
            if let Some(meanings) = self.meanings.get(&phrase) {
                longest = Some((count, meanings));
            }
            phrase.push(' ');
        }
        longest
    }
}

#[cfg(test)]
#[test]
fn phrases_are_found_whole_and_the_longest_first() {
    let vocabulary =
        Vocabulary::new(["mañana", "pasado mañana", "*anruf", "電話", "1月"].map(|word| (word, word)));
    for (text, expected) in [
        ("Pasado MANANA, o mañana", &["pasado mañana", "mañana"][..]),
        ("mañanas y anrufe", &[]),
        ("Kundenanruf", &["*anruf"]),
        ("11月の電話会議は１月", &["電話", "1月"]),
    ] {
        let found = Vec::from_iter(vocabulary.find(&folded(text)).iter().map(|(_, meanings)| meanings[0]));
        assert_eq!(found, expected, "{text}");
    }
}
