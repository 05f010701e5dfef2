//! Stops by their ids: `stop:1234`, `stop:2:1234` for the second feed's, and `stop:1234+1235` for several as one place.

use super::outcome::{Choice, Place, PlaceFault, Target};
use crate::plan::model::timetable::ids::StopId;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::index::Id;

/// The ids, if the text gives some.
pub fn typed(text: &str) -> Option<&str> {
    let (prefix, ids) = text.trim().split_once(':')?;
    prefix.eq_ignore_ascii_case("stop").then_some(ids.trim())
}

pub fn written(tables: &Tables, stops: &[StopId]) -> String {
    let ids = stops.iter().map(|&stop| {
        let (stop, id) = (&tables.stops[stop], tables.text(tables.stops[stop].id));
        let is_shared = in_each_feed(tables, id).count() > 1;
        if is_shared { format!("{}:{id}", stop.feed.position() + 1) } else { id.to_owned() }
    });
    format!("stop:{}", Vec::from_iter(ids).join("+"))
}

pub fn find(tables: &Tables, ids: &str) -> Result<Place, PlaceFault> {
    // An id may have a plus sign of its own.
    let stops = match find_one(tables, ids) {
        Err(unknown @ PlaceFault::UnknownStopId { .. }) => {
            let several: Result<Vec<StopId>, _> =
                ids.splitn(1000, '+').map(|id| find_one(tables, id.trim())).collect();
            several.map_err(|_| unknown)?
        }
        one => vec![one?],
    };
    Ok(Place {
        name: tables.stop_name(stops[0]).to_owned(),
        target: Target::Stops(stops),
        guesses: Vec::new(),
    })
}

fn find_one(tables: &Tables, id: &str) -> Result<StopId, PlaceFault> {
    let mut stops = Vec::from_iter(in_each_feed(tables, id));
    if stops.is_empty()
        && let Some((feed, id)) = id.split_once(':')
    {
        stops.extend(
            in_each_feed(tables, id)
                .filter(|&stop| feed.parse() == Ok(tables.stops[stop].feed.position() + 1)),
        );
    }
    let choice = |&stop: &StopId| {
        let value = written(tables, &[stop]);
        Choice::of_target(tables.stop_name(stop), value, &Target::Stops(vec![stop]), Some(tables))
    };
    match stops[..] {
        [] => Err(PlaceFault::UnknownStopId { id: id.to_owned() }),
        [stop] => Ok(stop),
        _ => Err(PlaceFault::SharedStopId { id: id.to_owned(), choices: stops.iter().map(choice).collect() }),
    }
}

fn in_each_feed<'a>(tables: &'a Tables, id: &'a str) -> impl Iterator<Item = StopId> {
    // An id that is not UTF-8 is typed as it was decoded.
    let decoded =
        tables.decoded.iter().filter(move |(_, text)| *text == id).map(|(text, _)| tables.texts.bytes(*text));
    let spellings = [id.as_bytes()].into_iter().chain(decoded);
    spellings.flat_map(|id| tables.feeds.iter().filter_map(move |feed| feed.ids.stops.find(id)))
}
