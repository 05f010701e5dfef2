//! Places that are refused, and places that are guessed.

use super::text::{listed, printable, quoted, start};
use crate::plan::model::places::outcome::{
    Choice, Clue, CoordinateFlaw, Kind, PlaceFault, PlaceGuess, Searched,
};
use crate::plan::model::streets::map::Rank;
use crate::plan::model::streets::snap::REACH;

pub fn fault(fault: &PlaceFault) -> String {
    match fault {
        PlaceFault::Coordinates { text, flaw } => {
            format!("found {}, expected {}", quoted(text), coordinates(*flaw))
        }
        PlaceFault::UnknownName { text, near, searched } => {
            let namesakes = near.chunk_by(|a, b| a.name == b.name);
            let names = listed(namesakes.map(|near| &near[0].name[..]), " or ");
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
        PlaceFault::Several { name: Some(name), count, choices, .. } => {
            format!("{count} places are called {}{}", quoted(name), to_choose_from(choices, *count))
        }
        PlaceFault::Several { text, count, choices, .. } => {
            format!("{count} places fit {}{}", quoted(text), to_choose_from(choices, *count))
        }
        PlaceFault::SharedStopId { id, choices } => {
            format!("{} stops have the id {}{}", choices.len(), quoted(id), to_choose_from(choices, choices.len()))
        }
        PlaceFault::UnknownTown { text, town, choices } => format!(
            "{} is unknown here, so the {} that is here may be another{}",
            quoted(town),
            quoted(text),
            to_choose_from(choices, choices.len())
        ),
        PlaceFault::Elsewhere { text, area, choices } => {
            format!("no {} is in or near {}{}", quoted(text), quoted(area), to_choose_from(choices, choices.len()))
        }
        PlaceFault::OutOfMemory => {
            "there is not enough memory to look for names\nhint: give lat,lon or stop:ID, or use a smaller file".into()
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

/// Each on a line, with the text to type for it first.
fn to_choose_from(choices: &[Choice], count: usize) -> String {
    let mut text = match choices.len() {
        1 => "\nhint: if this is meant, give it as:".to_owned(),
        listed if listed < count => {
            "\nhint: add a word, or a comma and a town or street; or give one of:".to_owned()
        }
        _ => "\nhint: give one of:".to_owned(),
    };
    for choice in choices {
        let name =
            if choice.value.starts_with(&choice.name) { String::new() } else { start(&choice.name, 60) };
        let about =
            Vec::from_iter([name, printable(&detail(choice))].into_iter().filter(|part| !part.is_empty()));
        text += format!("\n  \"{}\"  {}", start(&choice.value, 300), about.join(": ")).trim_end();
    }
    text
}

pub fn detail(choice: &Choice) -> String {
    const MOST_LINES: usize = 6;
    let what = match (choice.kind, &choice.lines[..]) {
        (Kind::Stop, []) => "a stop that no trip serves".to_owned(),
        (Kind::Stop, [line]) => format!("line {line}"),
        (Kind::Stop, lines) if lines.len() <= MOST_LINES => format!("lines {}", lines.join(", ")),
        (Kind::Stop, lines) => {
            format!("lines {} and {} more", lines[..MOST_LINES].join(", "), lines.len() - MOST_LINES)
        }
        (Kind::Street, _) => "street".to_owned(),
        _ => choice.category.replace('_', " "),
    };
    let around =
        Vec::from_iter([&choice.landmark, &choice.town].into_iter().flatten().map(String::as_str)).join(", ");
    match (what.is_empty(), around.is_empty()) {
        (_, true) => what,
        (true, false) => format!("near {around}"),
        (false, false) => format!("{what}; near {around}"),
    }
}

fn hint(clue: &Clue, known: &str) -> String {
    match clue {
        Clue::Swapped(point) => format!("latitude and longitude look swapped; try {point}"),
        Clue::Centre(point) => format!("{known} are around {point}"),
    }
}

pub fn guess(guess: &PlaceGuess) -> String {
    match guess {
        PlaceGuess::TakenFor { text, name } => format!("{} is taken to be {}.", quoted(text), quoted(name)),
        PlaceGuess::TownIsUnknown { town, text } => {
            format!("Where {} lies is unknown, so {} is found without it.", quoted(town), quoted(text))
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
