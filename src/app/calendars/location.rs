//! Where an event is: what of its `LOCATION` is a place, and what shows a call.

use super::syntax::Property;
use crate::plan::model::places::coordinates;
use crate::plan::tools::Point;

/// Text that is shown is cut off here.
const MOST_CHARACTERS: usize = 300;

/// Enough for a whole invitation that is pasted in as the location.
const MOST_CHARACTERS_READ: usize = 10_000;

/// A location's parts end at semicolons, and their pieces at these.
const PIECE_ENDS: [char; 2] = [',', '\n'];

pub struct Location {
    /// The parts that are not remote, less their links and codes. They may hold line breaks.
    parts: Vec<String>,
    pub point: Option<Point>,
}

impl Location {
    /// With the surest sign of a call that it shows.
    pub fn read(properties: &[Property]) -> (Location, Option<Sign>) {
        let all = |name| properties.iter().filter(move |property| property.is(name));
        let of_apple = all("X-APPLE-STRUCTURED-LOCATION").filter_map(|given| given.value.rsplit(':').next());
        let point = of_apple.chain(all("GEO").map(|given| given.value)).find_map(read_point);
        let (mut location, mut signs) = (Location { parts: Vec::new(), point }, Vec::new());
        let text = all("LOCATION").next().map(Property::text).unwrap_or_default();
        for part in String::from_iter(text.chars().take(MOST_CHARACTERS_READ)).split(';') {
            location.take(part.trim(), &mut signs);
        }
        (location, signs.into_iter().min())
    }

    fn take(&mut self, part: &str, signs: &mut Vec<Sign>) {
        if is_phone_number(part) && !is_written_coordinates(part) {
            signs.push(Sign::PhoneNumber);
            return;
        }
        let mut has_a_remote_link = false;
        for link in part.split_whitespace().filter(|word| is_link(word)) {
            let point = coordinates::parse(link.trim_matches(['(', ')', '<', '>', ','])).and_then(Result::ok);
            has_a_remote_link |= point.is_none();
            self.point = self.point.or(point);
        }
        let word = word_of_a_call(&without_links(part, ""));
        signs.extend(
            has_a_remote_link.then_some(Sign::OtherLink).into_iter().chain(word.map(Sign::WordInLocation)),
        );

        let rest = without_secrets(part);
        let is_remote = word_of_a_call(&rest).is_some() && !rest.contains(',');
        if !is_remote && rest.contains(char::is_alphanumeric) {
            self.parts.push(rest.chars().take(MOST_CHARACTERS).collect());
        }
    }

    pub fn is_a_place(&self) -> bool {
        self.point.is_some() || !self.parts.is_empty()
    }

    /// On one line.
    pub fn text(&self) -> Option<String> {
        (!self.parts.is_empty()).then(|| shown(&self.parts.join("; ")))
    }

    pub fn pieces(&self) -> Vec<String> {
        let pieces = self.parts.iter().flat_map(|part| part.split(PIECE_ENDS)).map(shown);
        pieces.filter(|piece| !piece.is_empty()).collect()
    }

    /// As one would type it, with a comma for each line break.
    pub fn as_typed(&self) -> String {
        shown(&self.parts.join(", ").replace('\n', ", "))
    }
}

/// Such as `48.85;2.29` or `48.85,2.29;u=30`. Some programs write 0,0 for no position.
fn read_point(text: &str) -> Option<Point> {
    let mut numbers =
        text.split([';', ',']).map(|number| number.trim_matches(['\\', ' ']).parse::<f64>().ok());
    let (lat, lon) = (numbers.next()??, numbers.next()??);
    Point::new(lat, lon).filter(|_| (lat, lon) != (0.0, 0.0))
}

fn is_written_coordinates(text: &str) -> bool {
    text.matches('.').count() == 2 && matches!(coordinates::parse(text), Some(Ok(_)))
}

/// A part less its links, and less the pieces that only lead to a meeting, such as `Join at https://…`.
fn without_secrets(part: &str) -> String {
    let has_a_link = |text: &str| text.split_whitespace().any(is_link);
    if !has_a_link(part) && !part.split(PIECE_ENDS).any(has_a_secret) {
        return part.to_owned();
    }
    // A link may hold commas, so these pieces end only where a space follows.
    let pieces = part.lines().flat_map(|line| line.split(", "));
    let kept = pieces.filter(|piece| !has_a_meeting_link(piece) && !has_a_secret(piece));
    let kept = kept.map(|piece| without_links(piece, "").trim_end_matches([' ', '-', '|']).trim().to_owned());
    Vec::from_iter(kept.filter(|piece| !piece.is_empty() && !piece.ends_with(':'))).join(", ")
}

pub fn without_links(text: &str, stand_in: &str) -> String {
    let mut kept = String::new();
    for spaced in text.split_inclusive(char::is_whitespace) {
        let word = spaced.trim_end();
        kept += if is_link(word) { stand_in } else { word };
        kept += &spaced[word.len()..];
    }
    kept
}

/// With a space for each control character.
pub fn shown(text: &str) -> String {
    let visible = |character: char| if character.is_control() { ' ' } else { character };
    String::from_iter(text.trim().chars().take(MOST_CHARACTERS).map(visible)).trim().to_owned()
}

// The signs that an event is a call.

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A property that holds a meeting's link. A `*` stands for anything.
    Property,
    /// Part of a meeting's link.
    Link,
    /// Whole words, in a title or a location.
    Word,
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
    (Kind::Word, &["call", "phone", "online", "zoom", "teams", "google meet", "skype", "webex", "facetime"]),
    (Kind::Dialling, &["tel", "telephone", "mobile", "cell", "dial", "in", "ext", "x", "access", "code", "id"]),
    (Kind::Secret, &["passcode", "password", "pwd", "pin", "meeting id", "conference id", "access code"]),
];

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

fn has_a_meeting_link(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    listed(Kind::Link).any(|link| text.contains(link))
}

/// `word` holds no space.
fn is_link(word: &str) -> bool {
    let word = word.trim_start_matches(|sign: char| !sign.is_alphanumeric()).to_ascii_lowercase();
    // Such as `video.example.org/budget`, but not `Bldg.4/2` or `Hauptstr./Ringstr.`
    let has_a_host_and_a_path = word.split_once('/').is_some_and(|(host, _)| {
        let ending = host.rsplit_once('.').map_or("", |(_, ending)| ending);
        matches!(ending, "com" | "org" | "net" | "gl" | "ly")
            || (host.matches('.').count() > 1 && ending.len() == 2)
    });
    word.contains("://")
        || ["www.", "geo:", "sip:"].iter().any(|start| word.starts_with(start))
        || has_a_host_and_a_path
        || has_a_meeting_link(&word)
}

pub fn word_of_a_call(text: &str) -> Option<&'static str> {
    words_in(Kind::Word, text).next()
}

/// Whether it is such as `Passcode: 1234`, but not `Allée du Pin`.
fn has_a_secret(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_before_a_code = |word: &str| {
        let mut rests = text.match_indices(word).map(|(at, _)| &text[at + word.len()..]);
        rests.any(|rest| {
            rest.trim_start().starts_with([':', '=', '#']) || starts_with_a_code(rest.trim_start())
        })
    };
    words_in(Kind::Secret, &text).any(is_before_a_code)
}

fn starts_with_a_code(text: &str) -> bool {
    text.bytes().take_while(u8::is_ascii_digit).count() >= 3
}

fn is_phone_number(text: &str) -> bool {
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

fn words_in(kind: Kind, text: &str) -> impl Iterator<Item = &'static str> + use<> {
    let text = text.to_lowercase();
    let words = Vec::from_iter(text.split(|sign: char| !is_in_a_word(sign)).filter(|word| !word.is_empty()));
    let spaced = format!(" {} ", words.join(" "));
    let is_whole = move |word: &str| {
        spaced
            .match_indices(word)
            .any(|(at, _)| spaced[..at].ends_with(' ') && spaced[at + word.len()..].starts_with(' '))
    };
    listed(kind).filter(move |word| is_whole(word))
}

/// Scripts from Thai on, such as Chinese, put no space between their own words and ours.
fn is_in_a_word(character: char) -> bool {
    character.is_alphanumeric() && !matches!(character, '\u{0E00}'..='\u{0EFF}' | '\u{3000}'..)
}
