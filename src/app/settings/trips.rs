//! One `[[trips]]` of the settings: a regular trip.

use super::entry::Entry;
use super::flaws::{Expected, Flaw, unknown_key};
use crate::app::question::options::{self, ARRIVE, DATE, DEPART, FOLLOW, Field, NOW, TO};
use crate::app::question::regular::{self, RegularTrip};
use crate::app::question::typed::date::{self, Day};
use crate::app::question::typed::time::{self, ClockTime, When};

/// Each flaw comes with its offset in the file. `offset` is the table's own.
pub fn read(entries: &[Entry], offset: usize) -> Result<RegularTrip, Vec<(usize, Flaw)>> {
    let mut trip = RegularTrip { name: String::new(), options: Vec::new(), weekdays: None, date: None };
    let mut flaws = Vec::from_iter(
        entries.iter().filter_map(|&entry| Some((entry.offset, take(&mut trip, entry).err()?))),
    );
    let has = |field: &Field| entries.iter().any(|entry| options::with_key(entry.key) == Some(field));
    if flaws.is_empty() {
        let needs: [&'static [Field]; 2] = [&[TO], &[ARRIVE, DEPART]];
        flaws.extend(
            needs.into_iter().filter(|any| !any.iter().any(has)).map(|any| (offset, Flaw::TripLacks(any))),
        );
        flaws.extend(
            [ARRIVE, DEPART].iter().all(has).then_some((offset, Flaw::TripHasBoth([ARRIVE, DEPART]))),
        );
    }
    if trip.name.is_empty() {
        trip.name.extend(trip.options.iter().filter(|(field, _)| *field == TO).map(|(_, text)| &text[..]));
    }
    if flaws.is_empty() { Ok(trip) } else { Err(flaws) }
}

fn take(trip: &mut RegularTrip, entry: Entry) -> Result<(), Flaw> {
    match (entry.key, options::with_key(entry.key)) {
        ("name", _) => trip.name = entry.text(Expected::Name)?.trim().to_owned(),
        ("days", _) => {
            let days = regular::weekdays(&entry.texts(Expected::Weekdays)?.join(","));
            trip.weekdays = Some(days.ok_or(entry.wrong_value(Expected::Weekdays))?);
        }
        (_, Some(field)) if field == DATE => match date::day(&entry.values_of(field)?[0].1) {
            Ok(Day::On(date)) => trip.date = Some(date),
            _ => return Err(entry.wrong_value(Expected::Date)),
        },
        (_, Some(field)) if ![FOLLOW, NOW].contains(&field) => {
            let values = entry.values_of(field)?;
            if [ARRIVE, DEPART].contains(&field) && !is_a_time_of_day(&values[0].1) {
                return Err(entry.wrong_value(Expected::TimeOfDay));
            }
            trip.options.extend(values);
        }
        (key, _) => return Err(unknown_key(key, Some("trips"))),
    }
    Ok(())
}

/// Midnight could be the start of a day or its end.
fn is_a_time_of_day(text: &str) -> bool {
    matches!(time::when(text), Ok(When::At(ClockTime { day: None, is_midnight: false, .. })))
}
