//! The words of every note and every refusal. Nothing else in the library writes a sentence.

mod files;
pub mod notes;
pub mod places;
mod step_free;
pub mod text;

use super::error::{Cause, MOST_LISTED, TripFault, WALK_RADII, WALK_SPEEDS};
use text::{Message, listed, quoted};

impl Cause {
    pub fn message(&self) -> Message {
        match self {
            Cause::File(error) => error.message(),
            Cause::NothingToPlanOn(notes) => {
                Message::new("found no trip with stops and times, so there is nothing to plan on")
                    .with_details(notes)
            }
            Cause::TableBesideFeed => Message::new(
                "found a street table beside a timetable, expected OpenStreetMap data: a table has no coordinates",
            ),
            Cause::Places(faults) => {
                let mut messages = faults.both().into_iter().flatten().map(places::fault);
                let first = messages.next().expect("an end is at fault");
                let other = messages.find(|other| *other != first);
                first.with_details(other.map(|other| format!("and {other}")))
            }
            Cause::Lookup(fault) => places::fault(fault),
            Cause::Trip(fault) => trip_fault(fault),
            Cause::Interrupted => Message::new("the search was told to stop"),
        }
    }
}

fn trip_fault(fault: &TripFault) -> Message {
    Message::new(match fault {
        TripFault::WalkSpeed(found) => {
            let (least, most) = WALK_SPEEDS.into_inner();
            format!("the walking speed: found {found}, expected {least} to {most} km/h")
        }
        TripFault::WalkRadius(found) => {
            let (least, most) = WALK_RADII.into_inner();
            format!("the walking radius: found {found}, expected {least} to {most} metres")
        }
        TripFault::Boarding(time) => {
            format!("the boarding time: found {} minutes, expected at most a day", time.as_secs() / 60)
        }
        TripFault::Margin(time) => {
            format!("the margin: found {} minutes, expected at most a day", time.as_secs() / 60)
        }
        TripFault::ChangeTime(time) => {
            format!("the time for a change: found {} minutes, expected at most a day", time.as_secs() / 60)
        }
        TripFault::NothingToAvoid { text, lines, vehicles } => {
            let lines = listed(lines.iter().map(String::as_str), " or ");
            let vehicles = Vec::from_iter(vehicles.iter().map(ToString::to_string)).join(" or ");
            return Message::new(format!(
                "the timetable has no line or kind of vehicle called {} to avoid",
                quoted(text)
            ))
            .with_hint(format!("give a line such as {lines}, or else {vehicles}"));
        }
        TripFault::ListTooLong(count) => {
            format!("the departures to list on each side: found {count}, expected at most {MOST_LISTED}")
        }
        TripFault::CallToFitWithoutADeadline => {
            "a call can only be fitted into a trip with a deadline".into()
        }
        TripFault::CallEndsFirst => "a call ends before it starts".into(),
        TripFault::CallToFitOutOfRange => {
            "a call to fit must take some time, in a window of at most 48 hours".into()
        }
        TripFault::CallDoesNotFit { length, window } => {
            let [length, window] = [length, window].map(|time| (time.as_secs_f64() / 0.6).round() / 100.0);
            format!(
                "a call of {length} minutes that starts on a whole minute does not fit a window of {window} minutes"
            )
        }
        TripFault::Uncovered(feeds, notes) => {
            let gaps = Vec::from_iter(feeds.iter().map(|(feed, gap)| notes::uncovered(feed, gap)));
            return Message::new(format!("the feed {}", gaps.join("; ")))
                .with_hint("choose another date, or get a feed for this one")
                .with_details(notes);
        }
        TripFault::LiveOfAnotherTimetable => "the live data was fitted to another timetable".into(),
        TripFault::Untraceable => "a departure was found, but its journey could not be traced".into(),
    })
}
