//! The words of every note and every refusal. Nothing else in the library writes a sentence.

mod files;
pub mod notes;
pub mod places;
mod text;

use super::faults::{Fault, TripFault};
use std::fmt;

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::File(error) => error.fmt(f),
            Fault::NothingToPlanOn(notes) => {
                f.write_str("found no trip with stops and times, so there is nothing to plan on")?;
                notes.iter().try_for_each(|note| write!(f, "\n{note}"))
            }
            Fault::TableBesideFeed => f.write_str(
                "found a street table beside a timetable, expected OpenStreetMap data: a table has no coordinates",
            ),
            Fault::Places(faults) => {
                let mut messages = Vec::from_iter(faults.both().into_iter().flatten().map(places::fault));
                messages.dedup();
                f.write_str(&messages.join("\nand "))
            }
            Fault::Lookup(fault) => f.write_str(&places::fault(fault)),
            Fault::Trip(fault) => f.write_str(&trip_fault(fault)),
            Fault::Interrupted => f.write_str("the search was told to stop"),
        }
    }
}

fn trip_fault(fault: &TripFault) -> String {
    match fault {
        TripFault::WalkSpeed(found) => format!("the walking speed: found {found}, expected 0.5 to 30 km/h"),
        TripFault::WalkRadius(found) => {
            format!("the walking radius: found {found}, expected 0 to 10000 metres")
        }
        TripFault::Boarding(time) => {
            format!("the boarding time: found {} minutes, expected at most a day", time.as_secs() / 60)
        }
        TripFault::Margin(time) => {
            format!("the margin: found {} minutes, expected at most a day", time.as_secs() / 60)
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
            let gaps: Vec<String> = feeds.iter().map(|(feed, gap)| notes::uncovered(feed, gap)).collect();
            let notes: String = notes.iter().map(|note| format!("\n{note}")).collect();
            format!(
                "the feed {}\nhint: choose another date, or get a feed for this one{notes}",
                gaps.join("; ")
            )
        }
        TripFault::LiveOfAnotherTimetable => "the live data was fitted to another timetable".into(),
        TripFault::Untraceable => "a departure was found, but its journey could not be traced".into(),
    }
}
