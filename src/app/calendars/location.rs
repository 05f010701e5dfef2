//! Where an event is: what of its `LOCATION` is a place, and what shows a call.

use super::signs::{self, Sign};
use super::syntax::Property;
use crate::plan::Point;
use crate::plan::model::places::coordinates;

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
        if signs::is_phone_number(part) && !is_written_coordinates(part) {
            signs.push(Sign::PhoneNumber);
            return;
        }
        let mut has_a_remote_link = false;
        for link in part.split_whitespace().filter(|word| signs::is_link(word)) {
            let point = coordinates::parse(link.trim_matches(['(', ')', '<', '>', ','])).and_then(Result::ok);
            has_a_remote_link |= point.is_none();
            self.point = self.point.or(point);
        }
        let word = signs::word_of_a_call(&without_links(part, ""));
        signs.extend(
            has_a_remote_link.then_some(Sign::OtherLink).into_iter().chain(word.map(Sign::WordInLocation)),
        );

        let rest = without_secrets(part);
        let is_remote = signs::word_of_a_call(&rest).is_some() && !rest.contains(',');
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
    let has_a_link = |text: &str| text.split_whitespace().any(signs::is_link);
    if !has_a_link(part) && !part.split(PIECE_ENDS).any(signs::has_a_secret) {
        return part.to_owned();
    }
    // A link may hold commas, so these pieces end only where a space follows.
    let pieces = part.lines().flat_map(|line| line.split(", "));
    let kept = pieces.filter(|piece| !signs::has_a_meeting_link(piece) && !signs::has_a_secret(piece));
    let kept = kept.map(|piece| without_links(piece, "").trim_end_matches([' ', '-', '|']).trim().to_owned());
    Vec::from_iter(kept.filter(|piece| !piece.is_empty() && !piece.ends_with(':'))).join(", ")
}

pub fn without_links(text: &str, stand_in: &str) -> String {
    let mut kept = String::new();
    for spaced in text.split_inclusive(char::is_whitespace) {
        let word = spaced.trim_end();
        kept += if signs::is_link(word) { stand_in } else { word };
        kept += &spaced[word.len()..];
    }
    kept
}

/// With a space for each control character.
pub fn shown(text: &str) -> String {
    let visible = |character: char| if character.is_control() { ' ' } else { character };
    String::from_iter(text.trim().chars().take(MOST_CHARACTERS).map(visible)).trim().to_owned()
}
