//! What the traveller should know of a trip's two ends.

use crate::plan::model::places::ends::{TripEnd, nearest_stop};
use crate::plan::model::timetable::ids::FeedId;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::notes::Note;
use jiff::Timestamp;

/// `deadline` is a Unix time.
pub fn notes(tables: &Tables, end: &TripEnd, deadline: i64) -> Vec<Note> {
    let mut notes = Vec::from_iter(end.guesses.iter().cloned().map(Note::Place));
    let is_unplaced =
        |&stop| tables.stops[stop].point.is_none() && tables.pathways.access[stop].network.is_none();
    if end.door.is_none() && end.stops.iter().all(is_unplaced) {
        notes.push(Note::NoPosition { stop: end.name.clone() });
    }
    notes.extend(other_zone(tables, end, deadline));
    notes
}

/// If its clocks differ from those of the first feed, which is the traveller's unless they say otherwise.
fn other_zone(tables: &Tables, end: &TripEnd, deadline: i64) -> Option<Note> {
    if tables.zones.len() == 1 {
        return None;
    }
    let stop = match &end.door {
        Some(door) => nearest_stop(tables, door.point)?.0,
        None => *end.stops.first()?,
    };
    let stop = &tables.stops[stop];
    let own = &tables.zones[stop.zone.unwrap_or(tables.feeds[stop.feed].zone)];
    let usual = &tables.zones[tables.feeds[FeedId::default()].zone];
    let deadline = Timestamp::from_second(deadline).ok()?;
    let zone = own.iana_name().filter(|_| own.to_offset(deadline) != usual.to_offset(deadline))?;
    Some(Note::OtherZone {
        place: end.name.clone(),
        zone: zone.to_owned(),
        deadline: own.to_datetime(deadline),
    })
}
