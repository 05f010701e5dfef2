//! Where an event is: what of its `LOCATION` is a place, and what shows a call.

use super::signs::{
    Sign, has_a_meeting_link, has_a_secret, is_link, is_link_to_a_map, is_only_a_word_for_a_call,
    is_phone_number, word_for_a_call,
};
use super::syntax::{Property, unescaped};
use crate::plan::model::places::coordinates;
use crate::plan::tools::Point;
use crate::plan::tools::languages::plain_words;

/// Text that is shown is cut off here.
const MOST_CHARACTERS: usize = 300;

/// Enough for a whole invitation that is pasted in as the location.
const MOST_CHARACTERS_READ: usize = 10_000;

/// A location's parts end at semicolons, and their pieces at these.
const PIECE_ENDS: [char; 2] = [',', '\n'];

const APPLES: &str = "X-APPLE-STRUCTURED-LOCATION";

/// Whether a text is the whole name, or the address, of a place that can be planned to.
pub type IsAName<'a> = dyn Fn(&str) -> bool + 'a;

#[derive(Clone, Default)]
pub struct Location {
    /// Whether the event has one at all, be it only a link.
    pub is_given: bool,
    /// Less their links and codes. They may hold line breaks.
    parts: Vec<String>,
    pub point: Option<Point>,
    /// Apple's name for the point, if the text does not hold it. The text was then edited by another program.
    pub former_name: Option<String>,
    /// It has a link to a map that shows no coordinates.
    has_a_blind_link: bool,
    /// The surest sign of a call.
    pub sign: Option<Sign>,
}

impl Location {
    /// It is to be [`settled`](Location::settled) before it is used.
    pub fn read(properties: &[Property]) -> Location {
        let first = |name| properties.iter().find(|property| property.is(name));
        let text = first("LOCATION").map(Property::text).unwrap_or_default();
        let text = String::from_iter(text.chars().take(MOST_CHARACTERS_READ));
        let mut location = Location::default();
        for part in text.split(';') {
            location.take(part.trim());
        }
        let (given, in_a_link) = (given_point(properties), location.point);
        let name = first(APPLES).and_then(|apples| apples.parameter("X-TITLE")).map(apples_text);
        let is_in_the_text =
            |name: &String| format!(" {} ", plain_words(&text)).contains(&format!(" {} ", plain_words(name)));
        location.former_name = name
            .filter(|name| given.is_some() && name.contains(char::is_alphanumeric) && !is_in_the_text(name))
            .map(|name| shown(&without_links(&name, "(link)")));
        location.point =
            if location.former_name.is_some() { in_a_link.or(given) } else { given.or(in_a_link) };
        location.is_given = location.point.is_some() || text.contains(char::is_alphanumeric);
        location
    }

    fn take(&mut self, part: &str) {
        if is_phone_number(part) && !is_written_coordinates(part) {
            return self.note(Some(Sign::PhoneNumber));
        }
        for link in part.split_whitespace().filter(|word| is_link(word)) {
            match coordinates::parse(link.trim_matches(['(', ')', '<', '>', ','])) {
                Some(Ok(point)) => self.point = self.point.or(Some(point)),
                _ if is_link_to_a_map(link) => self.has_a_blind_link = true,
                _ => self.note(Some(Sign::OtherLink)),
            }
        }
        let rest = String::from_iter(without_secrets(part).chars().take(MOST_CHARACTERS));
        // A word in the rest may yet turn out to be part of a name.
        if rest != part && word_for_a_call(&rest).is_none() {
            self.note(word_for_a_call(&without_links(part, "")).map(Sign::WordInLocation));
        }
        if rest.contains(char::is_alphanumeric) {
            self.parts.push(rest);
        }
    }

    fn note(&mut self, sign: Option<Sign>) {
        self.sign = self.sign.into_iter().chain(sign).min();
    }

    /// Less its remote parts. A word for a call makes a part remote, unless that has a comma or is a name: `Call Lane`.
    pub fn settled(&self, is_a_name: &IsAName) -> Location {
        let mut settled = Location { parts: Vec::new(), former_name: self.former_name.clone(), ..*self };
        for part in &self.parts {
            let is_named = || !is_only_a_word_for_a_call(part) && is_a_name(&part.replace('\n', ", "));
            let word = word_for_a_call(part).filter(|_| !is_named());
            settled.note(word.map(Sign::WordInLocation));
            if word.is_none() || part.contains(',') {
                settled.parts.push(part.clone());
            }
        }
        settled
    }

    pub fn is_a_place(&self) -> bool {
        self.point.is_some() || !self.parts.is_empty() || self.has_a_blind_link
    }

    /// On one line.
    pub fn text(&self) -> Option<String> {
        (!self.parts.is_empty()).then(|| shown(&self.parts.join("; ")))
    }

    pub fn pieces(&self) -> Vec<String> {
        let parts = Vec::from_iter(self.parts.iter().map(|part| with_its_address_apart(part)));
        let pieces = parts.iter().flat_map(|part| part.split(PIECE_ENDS)).map(shown);
        pieces.filter(|piece| !piece.is_empty()).collect()
    }

    /// As one would type it, with a comma for each line break. If it may be a name and an address, that follows.
    pub fn readings(&self) -> Vec<String> {
        let typed = |parts: &[String]| shown(&parts.join(", ").replace('\n', ", "));
        let apart = Vec::from_iter(self.parts.iter().map(|part| with_its_address_apart(part)));
        let mut readings = vec![typed(&self.parts), typed(&apart)];
        readings.dedup();
        readings
    }
}

/// Outlook writes `Name (address)`. A number alone in the brackets is how many a room holds.
fn with_its_address_apart(part: &str) -> String {
    match part.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")) {
        Some((name, address)) if address.contains(char::is_alphabetic) && address.contains([' ', ',']) => {
            format!("{name}, {address}")
        }
        _ => part.to_owned(),
    }
}

/// Apple's, the standard's or Outlook's.
fn given_point(properties: &[Property]) -> Option<Point> {
    let values = |name| properties.iter().filter(move |given| given.is(name)).map(|given| given.value);
    let apples = values(APPLES).filter_map(|value| value.rsplit(':').next());
    let mut outlooks = values("X-MICROSOFT-LATITUDE").zip(values("X-MICROSOFT-LONGITUDE"));
    let degrees = |text: &str| text.replace(',', ".").replace('\\', "");
    let outlooks =
        || outlooks.find_map(|(lat, lon)| read_point(&format!("{};{}", degrees(lat), degrees(lon))));
    apples.chain(values("GEO")).find_map(read_point).or_else(outlooks)
}

/// It escapes a parameter as text, sometimes twice, or as RFC 6868 says.
fn apples_text(parameter: &str) -> String {
    unescaped(&unescaped(parameter)).replace("^n", "\n")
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
