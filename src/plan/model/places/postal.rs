//! Takes a text apart as a postal address: which part is the place, and do the others agree?

use super::index::grouping::ONE_PLACE;
use super::outcome::{Place, PlaceFault, PlaceGuess};
use super::readings::{Form, Lookup, Reading, Spot};
use super::text::fit::Fit;
use super::text::lexicon::UNITS;
use super::text::words;
use super::towns::{Area, AreaKind};
use std::cmp::Reverse;
use std::ops::Range;

/// No address has more parts, and no town's name with its postcode and country more words.
const MOST_PARTS: usize = 12;
const MOST_TOWN_WORDS: usize = 7;

/// Some parts in a row, and what they mean.
struct Head<'a> {
    parts: Range<usize>,
    reading: Reading<'a>,
}

/// A text, and where its parts are.
struct Parts<'t> {
    text: &'t str,
    ranges: Vec<Range<usize>>,
}

impl<'t> Parts<'t> {
    /// They end at commas. Where there are commas, they end at dashes too.
    fn of(text: &'t str) -> Self {
        let separators = if text.contains([',', '\n']) { &[",", "\n", " - ", " \u{2013} "][..] } else { &[] };
        let mut cuts = Vec::from_iter(
            separators.iter().flat_map(|sign| text.match_indices(sign)).map(|(at, sign)| at..at + sign.len()),
        );
        cuts.extend(before_units(text).map(|at| at..at + 1));
        cuts.sort_by_key(|cut| cut.start);
        let (mut ranges, mut start) = (Vec::new(), 0);
        for cut in cuts {
            if cut.start >= start && ranges.len() + 1 < MOST_PARTS {
                ranges.push(start..cut.start);
                start = cut.end;
            }
        }
        ranges.push(start..text.len());
        ranges.retain(|range| !text[range.clone()].trim().is_empty());
        Parts { text, ranges }
    }

    fn text(&self, parts: Range<usize>) -> &'t str {
        self.text[self.ranges[parts.start].start..self.ranges[parts.end - 1].end].trim()
    }

    fn each(&self, parts: Range<usize>) -> impl Iterator<Item = &'t str> {
        parts.map(|part| self.text(part..part + 1))
    }
}

/// The spaces before such as `Apt 4`.
fn before_units(text: &str) -> impl Iterator<Item = usize> {
    text.match_indices(' ').take(100).map(|(at, _)| at).filter(|&at| {
        let mut words = text[at..].split_whitespace();
        words.next().is_some_and(is_unit) && words.next().is_some_and(has_digit)
    })
}

fn is_unit(word: &str) -> bool {
    UNITS.contains(&&word.trim_end_matches('.').to_lowercase()[..])
}

fn has_digit(word: &str) -> bool {
    word.contains(|sign: char| sign.is_ascii_digit())
}

/// A part less its postcode and state code. `None` if it is only those, or a room's number.
fn without_codes(part: &str) -> Option<String> {
    let is_a_street = words::of(part).get(1..).is_some_and(words::has_a_street_kind);
    let is_code = |word: &&str| {
        has_digit(word)
            || (!is_a_street && word.len() == 2 && word.bytes().all(|letter| letter.is_ascii_uppercase()))
    };
    let rest = Vec::from_iter(part.split_whitespace().filter(|word| !is_code(word)));
    let is_a_room = has_digit(part) && rest.iter().any(|word| is_unit(word));
    let has_a_word = rest.iter().any(|word| word.chars().count() > 1 || !word.is_ascii());
    (has_a_word && !is_a_room).then(|| rest.join(" "))
}

impl<'a> Lookup<'a> {
    /// `None` if the text means nothing.
    pub fn locate(&self, text: &str) -> Option<Result<Place, PlaceFault>> {
        let parts = Parts::of(text);
        self.locate_parts(&parts).or_else(|| self.locate_before_town(&parts))
    }

    pub fn names_a_town(&self, text: &str) -> bool {
        let area = without_codes(text).and_then(|name| self.area(&name));
        area.is_some_and(|area| area.kind == AreaKind::Town)
    }

    /// For `Church Lane Easton`, with no comma.
    fn locate_before_town(&self, parts: &Parts) -> Option<Result<Place, PlaceFault>> {
        let (text, range) = (parts.text, parts.ranges.first()?.clone());
        let spaces = Vec::from_iter(
            text[range.clone()].rmatch_indices(' ').take(MOST_TOWN_WORDS).map(|(at, _)| range.start + at),
        );
        spaces.into_iter().find_map(|at| {
            if !self.names_a_town(&text[at..range.end]) {
                return None;
            }
            let ranges =
                [range.start..at, at..range.end].into_iter().chain(parts.ranges[1..].iter().cloned());
            let found = self.locate_parts(&Parts { text, ranges: ranges.collect() })?;
            Some(found.map(|place| place.taken_for(text)))
        })
    }

    fn locate_parts(&self, parts: &Parts) -> Option<Result<Place, PlaceFault>> {
        let count = parts.ranges.len();
        let first = self.first_head(parts);
        if let Some(first) =
            first.as_ref().filter(|head| head.parts.end == count || head.reading.form != Form::Name)
        {
            return Some(self.within(parts, first.parts.clone(), first.reading.clone()));
        }

        let Some(address) = self.later_address(parts) else {
            return first.map(|first| self.within(parts, first.parts, first.reading));
        };

        if let Some(mut first) = first {
            let is_at_the_address = |spot: &Spot| {
                let is_near = |house: &Spot| house.metres_to(spot) <= ONE_PLACE / 2.0 + house.thing.reach();
                spot.thing.street_metres().is_none() && address.reading.spots.iter().any(is_near)
            };
            first.reading.spots.retain(is_at_the_address);
            if !first.reading.spots.is_empty()
                && (first.reading.fit.is_whole() || address.reading.form != Form::House)
            {
                let text = parts.text(first.parts);
                return Some(self.qualified(first.reading, text, parts.each(address.parts.end..count)));
            }
        }
        Some(self.within(parts, address.parts, address.reading).map(|place| place.taken_for(parts.text)))
    }

    /// The best reading of the parts at the start.
    fn first_head(&self, parts: &Parts) -> Option<Head<'a>> {
        let count = parts.ranges.len();
        let head =
            |range: Range<usize>| Some(Head { reading: self.read(parts.text(range.clone()))?, parts: range });
        let mut from_the_start = Vec::new();
        for found in (1..=count).rev().filter_map(|end| head(0..end)) {
            let is_sure = !found.reading.fit.is_a_guess();
            from_the_start.push(found);
            if is_sure {
                break;
            }
        }
        // A house number beats its street's middle, even if that street is spelled better without it.
        from_the_start.into_iter().min_by_key(|head| (head.reading.order(), Reverse(head.parts.end)))
    }

    /// The best address or junction after the first part, since a name or a room may stand before it.
    fn later_address(&self, parts: &Parts) -> Option<Head<'a>> {
        let count = parts.ranges.len();
        let later =
            (1..count).flat_map(|start| (start + 1..=count.min(start + 2)).map(move |end| start..end));
        let addresses = later.filter_map(|range| {
            let text = parts.text(range.clone());
            let reading = self.address(text, false).or_else(|| self.junction(text, false))?;
            // `98000 Monaco` is no house in the `Avenue de Monaco`.
            (reading.form != Form::StreetWithoutTheHouse || reading.fit.is_whole())
                .then_some(Head { parts: range, reading })
        });
        addresses.min_by_key(|head| {
            (head.reading.form, head.reading.fit.max(Fit::Abbreviated), Reverse(head.parts.len()))
        })
    }

    fn within(&self, parts: &Parts, head: Range<usize>, reading: Reading<'a>) -> Result<Place, PlaceFault> {
        self.qualified(reading, parts.text(head.clone()), parts.each(head.end..parts.ranges.len()))
    }

    /// The place that `text` means, given the parts that follow it.
    fn qualified<'t>(
        &self,
        mut reading: Reading<'a>,
        text: &str,
        rest: impl Iterator<Item = &'t str>,
    ) -> Result<Place, PlaceFault> {
        let (mut areas, mut unknown) = (Vec::<Area>::new(), Vec::new());
        for part in rest {
            let Some(name) = without_codes(part) else { continue };
            // Its digits may be a postcode, or belong to a street's name.
            let texts = [Some(&name[..]), (name != part).then_some(part)].into_iter().flatten();
            let Some(area) = texts.filter_map(|text| self.area(text)).min_by_key(|area| area.kind) else {
                unknown.push(name);
                continue;
            };
            let inside = |spot: &&Spot| spot.point.is_none_or(|point| self.is_in(&area, point));
            let inside = Vec::from_iter(reading.spots.iter().filter(inside).cloned());
            if !inside.is_empty() {
                reading.spots = inside;
                areas.push(area);
            } else if area.kind == AreaKind::Landmark {
                unknown.push(name);
            } else {
                return Err(PlaceFault::Elsewhere {
                    text: text.to_owned(),
                    area: area.name,
                    choices: self.choices(&reading.spots),
                });
            }
            // What follows a town is its state or country, which a map seldom has.
            if areas.last().is_some_and(|area| area.kind == AreaKind::Town) {
                break;
            }
        }

        if let Some(town) = unknown.first().cloned() {
            let is_vouched_for = |spot: &Spot| {
                spot.point.is_some_and(|point| unknown.iter().any(|town| self.feed_speaks_of(town, point)))
            };
            let is_in_a_known_town = areas.iter().any(|area| area.kind == AreaKind::Town);
            if !(is_in_a_known_town || self.is_nowhere() || reading.spots.iter().take(8).any(is_vouched_for))
            {
                return Err(PlaceFault::UnknownTown {
                    text: text.to_owned(),
                    town,
                    choices: self.choices(&reading.spots),
                });
            }
            reading.guesses.push(PlaceGuess::TownIsUnknown { town, text: text.to_owned() });
        }
        self.choose(reading, text, areas.first())
    }
}
