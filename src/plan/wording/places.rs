//! Places that are refused, and places that are guessed.

use super::text::{listed, printable, quoted};
use crate::plan::model::places::outcome::{
    Candidate, Clue, CoordinateFlaw, PlaceFault, PlaceGuess, Searched,
};
use crate::plan::model::streets::map::Rank;
use crate::plan::model::streets::snap::REACH;

pub fn fault(fault: &PlaceFault) -> String {
    match fault {
        PlaceFault::Coordinates { text, flaw } => {
            format!("found {}, expected {}", quoted(text), coordinates(*flaw))
        }
        PlaceFault::UnknownName { text, near, searched } => {
            let names = listed(near.iter().map(Candidate::name), " or ");
            let hint =
                if near.is_empty() { what_to_type(searched) } else { format!("did you mean {names}?") };
            format!("no place is called {}\nhint: {hint}", quoted(text))
        }
        PlaceFault::UnknownStopId { id } => {
            format!(
                "no stop has the id {}\nhint: ids are in the feed's stops.txt, and case matters",
                quoted(id)
            )
        }
        PlaceFault::Namesakes { name, count, candidates } => format!(
            "{count} places are called {}\nhint: add a comma and the town, or give the coordinates of one: {}",
            quoted(name),
            Vec::from_iter(candidates.iter().map(Candidate::value)).join(" or ")
        ),
        PlaceFault::NamesakeStops { name, count, candidates } => {
            format!("{count} stops are called {}{}", quoted(name), stops_to_choose(candidates))
        }
        PlaceFault::SharedStopId { id, count, candidates } => {
            format!("{count} stops have the id {}{}", quoted(id), stops_to_choose(candidates))
        }
        PlaceFault::StreetsDoNotMeet { first, second } => {
            format!("{} and {} do not meet on this map", quoted(first), quoted(second))
        }
        PlaceFault::FarFromStreets { name, metres, clue } => format!(
            "{} is {:.1} km from the nearest street, expected at most {} km\nhint: {}",
            quoted(name),
            metres / 1000.0,
            REACH / 1000.0,
            hint(clue, "the map's streets")
        ),
        PlaceFault::NoStopHasAPosition => {
            "no stop has a position, so none can be walked to\nhint: give a stop's name".into()
        }
        PlaceFault::FarFromStops { name, metres, clue } => {
            format!(
                "{} is {:.0} km from the nearest stop\nhint: {}",
                quoted(name),
                metres / 1000.0,
                hint(clue, "the stops")
            )
        }
    }
}

fn coordinates(flaw: CoordinateFlaw) -> String {
    const RANGES: &str = "a latitude from -90 to 90, then a longitude from -180 to 180";
    match flaw {
        CoordinateFlaw::NoneInAddress => "an address that holds coordinates\n\
            hint: links are never opened; open it yourself, and copy the coordinates or the long address"
            .into(),
        CoordinateFlaw::OffTheEarth { swapped: Some(point) } => {
            format!("{RANGES}\nhint: they look swapped; try {point}")
        }
        CoordinateFlaw::OffTheEarth { swapped: None } => RANGES.into(),
        CoordinateFlaw::SameAxis => "one latitude (N or S) and one longitude (E or W)".into(),
        CoordinateFlaw::Sixtieths => "minutes and seconds from 0 to under 60".into(),
        CoordinateFlaw::EarlyDecimals => "decimals only in the last of degrees, minutes and seconds".into(),
        CoordinateFlaw::TwoSigns => "either a minus sign or N or E".into(),
    }
}

fn what_to_type(searched: &Searched) -> String {
    match searched {
        Searched::Map => {
            "give a street, an address or a feature as the map names it, or lat,lon such as 48.8584,2.2945"
                .into()
        }
        Searched::Stops => "give a stop's name, stop:ID, lat,lon; streets and addresses need a map".into(),
        Searched::StopsAndMap => "give a stop's name, stop:ID, lat,lon, a street or an address".into(),
        Searched::Table { examples } => {
            format!("the table's places include {}", listed(examples.iter().map(String::as_str), ", "))
        }
    }
}

fn stops_to_choose(candidates: &[Candidate]) -> String {
    let mut text = "\nhint: give one of them:".to_owned();
    for candidate in candidates {
        text += &format!("\n  {}  {}", printable(candidate.value()), quoted(candidate.name()));
        if let Some(point) = candidate.point() {
            text += &format!(" at {point}");
        }
    }
    text
}

fn hint(clue: &Clue, known: &str) -> String {
    match clue {
        Clue::Swapped(point) => format!("latitude and longitude look swapped; try {point}"),
        Clue::Centre(point) => format!("{known} are around {point}"),
    }
}

pub fn guess(guess: &PlaceGuess) -> String {
    match guess {
        PlaceGuess::TownIsUnknown { town, name } => {
            format!("The map has no place called {}, so {} is taken alone.", quoted(town), quoted(name))
        }
        PlaceGuess::FarFromTown { name, town, metres, point } => {
            format!(
                "The nearest {} to {} is {:.0} km from it, at {point}.",
                quoted(name),
                quoted(town),
                metres / 1000.0
            )
        }
        PlaceGuess::NearestToTown { name, town, count, point } => {
            format!(
                "{count} places are called {}. The nearest to {}, at {point}, is used.",
                quoted(name),
                quoted(town)
            )
        }
        PlaceGuess::LongestStreet { name, count, point } => {
            format!("{count} streets are called {}. The longest, around {point}, is used.", quoted(name))
        }
        PlaceGuess::MiddleOfChain { name, point } => {
            format!("Several places some way apart are called {}. The one at {point} is used.", quoted(name))
        }
        PlaceGuess::FirstInRank { name, rank, rival } => {
            let noun = match rank {
                Rank::Settlement => "town or quarter",
                Rank::Square => "square",
                Rank::Street => "street",
                Rank::Landmark | Rank::Locality => "building, stop or sight",
            };
            format!("{} is taken to be the {noun}. Something at {rival} has that name too.", quoted(name))
        }
        PlaceGuess::MiddleOfStreet { street, number } => {
            format!("The map has no number {} in {}, so its middle is used.", quoted(number), quoted(street))
        }
    }
}
