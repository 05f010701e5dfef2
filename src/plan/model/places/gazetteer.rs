//! From what was typed to a point: coordinates, a name, a junction or an address.

use super::names::{self, Likeness, Wanted};
use super::namesakes::{Namesakes, Sighting, along};
use super::outcome::{PlaceFault, PlaceGuess, Searched};
use super::place::{Place, is_far_from_all};
use crate::plan::model::streets::map::{NAME_SEPARATOR, NamesId, Rank, StreetMap, Stretch};
use crate::plan::model::streets::snap::{self, Joiner, Snap};
use hashbrown::HashSet;
use std::collections::{BTreeMap, BTreeSet};

/// What may stand between the two streets of a junction.
const JUNCTION_SIGNS: [&str; 7] = ["&", " and ", "/", " at ", " x ", "@", " + "];

/// What may stand before a house number.
const NUMBER_SIGNS: [&str; 8] = ["no", "no.", "nr", "nr.", "nº", "n°", "n.", "#"];

/// Each part costs a pass over the names, and no address has more.
const MOST_PARTS: usize = 12;

pub fn has_exactly(map: &StreetMap, text: &str) -> bool {
    named(map, text).is_some_and(|(likeness, _)| likeness == Likeness::Exact)
}

pub fn find(map: &StreetMap, text: &str) -> Result<Place, PlaceFault> {
    look_up(map, text).unwrap_or_else(|| Err(names::unknown(text, known_names(map), Searched::Map)))
}

/// Where a taxi's passenger may join the streets. There is one at least.
pub fn snaps_for_taxi(map: &StreetMap, place: &Place) -> Result<Vec<Snap>, PlaceFault> {
    let snaps_at = |point| snap::snaps(map, point, Joiner::Passenger);
    let snaps = snaps_at(place.point);
    if snaps.is_empty() {
        return Err(PlaceFault::FarFromStreets {
            name: place.name.clone(),
            metres: snap::distance_to_a_street(map, place.point),
            clue: place.clue(|point| !snaps_at(point).is_empty(), map.points.iter().copied()),
        });
    }
    Ok(snaps)
}

/// `None` if the text means nothing on this map.
pub fn look_up(map: &StreetMap, text: &str) -> Option<Result<Place, PlaceFault>> {
    if let Some(place) = Place::at_coordinates(text) {
        return Some(place);
    }
    if let Some((_, found)) = named(map, text) {
        return Some(found.settle(None));
    }
    // What follows a comma says where to look.
    let parts: Vec<&str> = text.splitn(MOST_PARTS, ',').collect();
    let mut readings = (1..=parts.len()).rev().filter_map(|count| {
        let head = parts[..count].join(",");
        let found = named(map, &head).map(|(_, found)| Ok(found));
        Some((
            found.or_else(|| address(map, &head).map(Ok)).or_else(|| junction(map, &head))?,
            &parts[count..],
        ))
    });
    let (found, qualifiers) = readings.next()?;
    Some(found.and_then(|found| near(map, found, qualifiers)))
}

fn near(map: &StreetMap, mut found: Namesakes, qualifiers: &[&str]) -> Result<Place, PlaceFault> {
    let without_postcode =
        |part: &&str| Vec::from_iter(part.split_whitespace().filter(|word| !has_digit(word))).join(" ");
    let towns: Vec<String> =
        qualifiers.iter().map(without_postcode).filter(|town| !town.is_empty()).collect();
    let town = towns.iter().find_map(|town| named(map, town)).map(|(_, town)| town);
    if town.is_none() && qualifiers.iter().any(|part| !part.trim().is_empty()) {
        let town = qualifiers.join(",").trim().to_owned();
        found.guesses.push(PlaceGuess::TownIsUnknown { town, name: found.name.clone() });
    }
    found.settle(town.as_ref())
}

pub fn known_names(map: &StreetMap) -> impl Iterator<Item = &str> {
    let used = map
        .stretches
        .iter()
        .map(|stretch| stretch.names)
        .chain(map.features.iter().map(|feature| feature.names));
    BTreeSet::from_iter(used).into_iter().flat_map(|names| spellings(map.names.text(names)))
}

/// Each value, and each item of a value that is a list.
fn spellings(names: &str) -> impl Iterator<Item = &str> {
    let values = names
        .split(NAME_SEPARATOR)
        .flat_map(|value| [value].into_iter().chain(value.split(';').filter(move |item| *item != value)));
    values.map(str::trim).filter(|name| !name.is_empty())
}

/// The lists of names that fit, with the spelling that does, for each likeness from the best.
fn fitting<'a>(map: &'a StreetMap, text: &str) -> BTreeMap<Likeness, BTreeMap<NamesId, &'a str>> {
    let (wanted, mut fitting) = (Wanted::new(text), BTreeMap::<_, BTreeMap<_, _>>::new());
    for (id, names) in map.names.texts() {
        if let Some((likeness, name)) =
            spellings(names).filter_map(|name| Some((wanted.likeness(name)?, name))).min()
        {
            fitting.entry(likeness).or_default().insert(id, name);
        }
    }
    fitting
}

fn streets<'a>(map: &'a StreetMap, names: &'a BTreeMap<NamesId, &str>) -> impl Iterator<Item = &'a Stretch> {
    map.stretches.iter().filter(|stretch| names.contains_key(&stretch.names) && !map.access(stretch).is_area)
}

fn named(map: &StreetMap, text: &str) -> Option<(Likeness, Namesakes)> {
    fitting(map, text).into_iter().find_map(|(likeness, names)| {
        let mut ranks = BTreeMap::<Rank, (NamesId, Vec<Sighting>)>::new();
        for feature in map.features.iter().filter(|feature| names.contains_key(&feature.names)) {
            ranks.entry(feature.rank).or_insert((feature.names, Vec::new())).1.push((feature.point, 1.0));
        }
        for stretch in streets(map, &names) {
            let sightings = map.path(stretch).windows(2).flat_map(along);
            ranks.entry(Rank::Street).or_insert((stretch.names, Vec::new())).1.extend(sightings);
        }
        let (rank, (spelling, sightings)) = ranks.pop_first()?;
        let mut found = Namesakes::new(names[&spelling].to_owned(), rank, &sightings);
        // Stops and shops are named after their town, so passing them over is no guess.
        let rivals = ranks.iter().filter(|&(&rival, _)| rank != Rank::Settlement || rival <= Rank::Street);
        let is_elsewhere =
            |(point, _): &&Sighting| is_far_from_all(*point, sightings.iter().map(|sighting| sighting.0));
        if let Some((point, _)) = rivals.flat_map(|(_, (_, rival))| rival.iter().take(50)).find(is_elsewhere)
        {
            found.guesses.push(PlaceGuess::FirstInRank { name: found.name.clone(), rank, rival: *point });
        }
        Some((likeness, found))
    })
}

fn junction(map: &StreetMap, text: &str) -> Option<Result<Namesakes, PlaceFault>> {
    let text = text.to_lowercase();
    let splits = JUNCTION_SIGNS.iter().flat_map(|sign| text.match_indices(sign));
    let street =
        |text: &str| fitting(map, text).into_values().find(|names| streets(map, names).next().is_some());
    let mut pairs = splits
        .take(MOST_PARTS)
        .filter_map(|(at, sign)| Some((street(&text[..at])?, street(&text[at + sign.len()..])?)));
    let (first, second) = pairs.next()?;
    let corners = |stretch: &Stretch| [(stretch.from, stretch.first_point), (stretch.to, stretch.last_point)];
    let on_first: HashSet<_> = streets(map, &first).flat_map(corners).map(|(junction, _)| junction).collect();
    let others = streets(map, &second).filter(|stretch| !first.contains_key(&stretch.names));
    let shared = others.flat_map(corners).filter(|(junction, _)| on_first.contains(junction));
    let shared: Vec<Sighting> = shared.map(|(_, point)| (map.points[point as usize], 1.0)).collect();
    let (first, second) = (first.values().next()?, second.values().next()?);
    Some(match shared[..] {
        [] => Err(PlaceFault::StreetsDoNotMeet { first: first.to_string(), second: second.to_string() }),
        _ => Ok(Namesakes::new(format!("{first} & {second}"), Rank::Landmark, &shared)),
    })
}

fn has_digit(word: &str) -> bool {
    word.contains(|sign: char| sign.is_ascii_digit())
}

fn address(map: &StreetMap, text: &str) -> Option<Namesakes> {
    let words = text
        .split([' ', ','])
        .filter(|word| !word.is_empty() && !NUMBER_SIGNS.contains(&&word.to_lowercase()[..]));
    let words: Vec<&str> = words.map(|word| word.trim_start_matches('#')).collect();
    // A number may have a second word, as in `7 a` or `12 bis`.
    let splits = [1, 2].into_iter().filter(|&length| length < words.len()).flat_map(|length| {
        let ((first, after), (before, last)) = (words.split_at(length), words.split_at(words.len() - length));
        [(first, after), (last, before)]
    });
    let is_number = |words: &[&str]| {
        words[0].starts_with(|sign: char| sign.is_ascii_digit())
            && words[1..].iter().all(|word| word.len() <= 3)
    };
    let readings: Vec<_> = splits
        .filter(|(number, _)| is_number(number))
        .map(|(number, street)| (number.join(" "), street.join(" ")))
        .collect();
    readings.iter().find_map(|(number, street)| house(map, number, street)).or_else(|| {
        let (number, mut found) =
            readings.iter().find_map(|(number, street)| Some((number, named(map, street)?.1)))?;
        found.guesses.push(PlaceGuess::MiddleOfStreet { street: found.name.clone(), number: number.clone() });
        Some(found).filter(|found| matches!(found.rank, Rank::Street | Rank::Square))
    })
}

fn house(map: &StreetMap, number: &str, street: &str) -> Option<Namesakes> {
    let plain = |number: &str| names::key(number).replace(' ', "");
    let is_number = |known: &str| known.split([';', ',']).any(|item| plain(item) == plain(number));
    fitting(map, street).into_values().find_map(|mut names| {
        // An address gives one of its street's names, which need not be the typed one.
        let others: HashSet<&str> = names.keys().flat_map(|&id| spellings(map.names.text(id))).collect();
        names.extend(others.into_iter().filter_map(|name| Some((map.names.find(name.as_bytes())?, name))));
        let houses = map
            .addresses
            .iter()
            .filter(|house| names.contains_key(&house.street) && is_number(map.names.text(house.number)));
        let (first, sightings) =
            (houses.clone().next()?, Vec::from_iter(houses.map(|house| (house.point, 1.0))));
        Some(Namesakes::new(format!("{} {number}", map.names.text(first.street)), Rank::Landmark, &sightings))
    })
}
