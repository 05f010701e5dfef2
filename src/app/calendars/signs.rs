//! The signs that an event is a call. The words for one are in the tables of the languages.

use super::syntax::Property;
use crate::plan::tools::languages::{self, Vocabulary, folded};
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A property that holds a meeting's link. A `*` stands for anything.
    Property,
    /// Part of a meeting's link.
    Link,
    /// Part of a link to a map, which is no sign of a call.
    Map,
    /// A word that may stand beside a phone number.
    Dialling,
    /// A word before a code that must not be shown.
    Secret,
}

/// In lower case, but for the properties.
#[rustfmt::skip]
const SIGNS: [(Kind, &[&str]); 5] = [
    (Kind::Property, &[
        "CONFERENCE", "X-GOOGLE-CONFERENCE", "X-MICROSOFT-SKYPETEAMSMEETINGURL", "X-MICROSOFT-ONLINEMEETING*LINK",
    ]),
    (Kind::Link, &[
        "zoom.us", "zoom.com", "zoomgov.com", "meet.google.com", "teams.microsoft.", "teams.live.com",
        "teams.cloud.microsoft", "webex.com", "meet.jit.si", "facetime.apple.com", "/call/", "%2fcall%2f",
        "gotomeeting.com", "meet.goto.com", "whereby.com",
    ]),
    (Kind::Map, &[
        "//maps.", "/maps", "maps.app.goo.gl", "maps.apple", "maps.google.", "g.co/kgs", "g.page/", "osm.org/",
        "openstreetmap.org/", "waze.com/", "w3w.co/", "what3words.com/", "mapy.cz/", "mapy.com/", ".here.com/",
    ]),
    (Kind::Dialling, &["tel", "telephone", "mobile", "cell", "dial", "in", "ext", "x", "access", "code", "id"]),
    (Kind::Secret, &["passcode", "password", "pwd", "pin", "meeting id", "conference id", "access code"]),
];

static WORDS_FOR_A_CALL: LazyLock<Vocabulary<&str>> = LazyLock::new(|| {
    let words = languages::ALL.iter().flat_map(|language| language.call);
    Vocabulary::new(words.map(|&word| (word, word.trim_start_matches('*'))))
});

static WORDS_BEFORE_A_SECRET: LazyLock<Vocabulary<()>> =
    LazyLock::new(|| Vocabulary::new(listed(Kind::Secret).map(|word| (word, ()))));

/// No number that can be dialled from anywhere has fewer.
const FEWEST_DIGITS: usize = 7;

/// The surest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    MeetingLink,
    OtherLink,
    PhoneNumber,
    WordInLocation(&'static str),
    WordInTitle(&'static str),
}

fn listed(kind: Kind) -> impl Iterator<Item = &'static str> {
    SIGNS.iter().filter(move |(other, _)| *other == kind).flat_map(|(_, texts)| texts.iter().copied())
}

pub fn holds_a_meeting(property: &Property) -> bool {
    // A line with no name is most likely the rest of a description.
    if ["LOCATION", "URL", "DESCRIPTION", ""].iter().any(|name| property.is(name)) {
        return has_a_meeting_link(property.value);
    }
    let has_the_name = |pattern: &str| match pattern.split_once('*') {
        Some((start, end)) => {
            let name = property.name.to_ascii_uppercase();
            name.starts_with(start) && name.ends_with(end)
        }
        None => property.is(pattern),
    };
    !property.value.is_empty() && listed(Kind::Property).any(has_the_name)
}

pub fn has_a_meeting_link(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    listed(Kind::Link).any(|link| text.contains(link))
}

/// `word` holds no space.
pub fn is_link(word: &str) -> bool {
    let has_a_scheme = word.contains("://");
    let word = word.trim_start_matches(|sign: char| !sign.is_alphanumeric()).to_ascii_lowercase();
    // Such as `video.example.org/budget`, but not `Bldg.4/2` or `Hauptstr./Ringstr.`
    let has_a_host_and_a_path = word.split_once('/').is_some_and(|(host, _)| {
        let ending = host.rsplit_once('.').map_or("", |(_, ending)| ending);
        matches!(ending, "com" | "org" | "net" | "gl" | "ly")
            || (host.matches('.').count() > 1 && ending.len() == 2)
    });
    has_a_scheme
        || ["www.", "geo:", "sip:"].iter().any(|start| word.starts_with(start))
        || has_a_host_and_a_path
        || has_a_meeting_link(&word)
}

pub fn is_link_to_a_map(link: &str) -> bool {
    let link = link.to_ascii_lowercase();
    listed(Kind::Map).any(|part| link.contains(part))
}

/// The first, as its table spells it.
pub fn word_for_a_call(text: &str) -> Option<&'static str> {
    WORDS_FOR_A_CALL.find(&folded(text)).first().map(|(_, words)| words[0])
}

pub fn is_only_a_word_for_a_call(text: &str) -> bool {
    !WORDS_FOR_A_CALL.meanings(text).is_empty()
}

/// Whether it is such as `Passcode: 1234`, but not `Allée du Pin`.
pub fn has_a_secret(text: &str) -> bool {
    let text = folded(text);
    WORDS_BEFORE_A_SECRET.find(&text).iter().any(|(word, _)| {
        let rest = text[word.end..].trim_start();
        rest.starts_with([':', '=', '#']) || starts_with_a_code(rest)
    })
}

fn starts_with_a_code(text: &str) -> bool {
    text.bytes().take_while(u8::is_ascii_digit).count() >= 3
}

pub fn is_phone_number(text: &str) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|sign: char| !sign.is_alphabetic()).filter(|word| !word.is_empty());
    let is_of_a_phone =
        |word| [Kind::Dialling, Kind::Secret].into_iter().flat_map(listed).any(|known| known == word);
    text.split(',').any(can_be_dialled) && words.all(is_of_a_phone)
}

/// Rooms have numbers too, such as `1002 + 1003` and `300-1-200`.
fn can_be_dialled(text: &str) -> bool {
    let groups =
        Vec::from_iter(text.split(|sign: char| !sign.is_ascii_digit()).filter(|group| !group.is_empty()));
    let (before, number) = text.split_at(text.find(|sign: char| sign.is_ascii_digit()).unwrap_or(0));
    let has_a_prefix = before.contains('+') || number.starts_with('0');
    let is_grouped_as_one = has_a_prefix || groups.iter().skip(1).all(|group| group.len() > 1);
    groups.concat().len() >= FEWEST_DIGITS && is_grouped_as_one && (has_a_prefix || !number.contains('+'))
}
