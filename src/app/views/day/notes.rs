//! What cannot be done in a day, and its guesses and caveats, in words.

use crate::app::console::inert;
use crate::app::question::day::chain::DayTrip;
use crate::app::question::day::options::VISIT;
use crate::app::question::day::stays::Stay;
use crate::app::question::day::{Day, Days};
use crate::app::question::options::MARGIN;
use crate::app::question::remarks::Fault;
use crate::app::views::notes::{Caveats, Remedies};
use crate::app::views::words::{Door, TimeStyle};
use crate::plan::Candidate;
use crate::plan::wording::text::listed;
use jiff::Timestamp;

const MOST_CANDIDATES: usize = 3;

/// Where a trip goes, as the traveller thinks of it: its stay's title, or for the way back its goal.
pub fn purpose<'a>(day: &'a Day, trip: &'a DayTrip) -> &'a str {
    day.stay_of(trip).map_or(trip.reply.answer.to().name(), |stay| &stay.title)
}

/// Such as `15 min late`. `None` unless it arrives after its stay starts.
pub fn lateness(day: &Day, trip: &DayTrip) -> Option<String> {
    let (times, start) = (TimeStyle::of(&day.agenda), day.stay_of(trip)?.span.start);
    let arrival = times.arrival(trip.reply.answer.itinerary()?.arrive());
    (trip.arrive()? > start).then(|| format!("{} late", times.between(start, arrival)))
}

/// `None` if it has a journey that is in time.
pub fn on_trip(day: &Day, trip: &DayTrip, door: Door) -> Option<String> {
    let (times, purpose) = (TimeStyle::of(&day.agenda), purpose(day, trip));
    let outcome = match (trip.reply.answer.itinerary(), trip.clash) {
        (None, _) => {
            let why = trip.reply.answer.typed_notes().bad_news.as_ref()?;
            let way =
                if trip.stay.is_some() { format!("to \"{purpose}\"") } else { format!("back to {purpose}") };
            format!("There is no journey {way}. {why}")
        }
        (Some(_), None) => return None,
        (Some(found), Some(_)) => {
            let how = lateness(day, trip)
                .unwrap_or_else(|| format!("with less time in hand than {} asks for", door.name(MARGIN)));
            format!(
                "A clash: you would reach \"{purpose}\" at {}, {how}.",
                times.clock(times.arrival(found.arrive()))
            )
        }
    };
    let remedy = match trip.clash.map(|clash| clash.leave_by) {
        Some(Some(leave_by)) => {
            format!(" To be in time, leave by {}{}.", times.clock(leave_by), how_early(day, trip, leave_by))
        }
        Some(None) if trip.depart().is_some() => {
            " No journey is in time, however early you leave.".to_owned()
        }
        _ => String::new(),
    };
    Some(inert(&(outcome + &remedy)))
}

/// What follows a time to leave that is sooner than one is free.
fn how_early(day: &Day, trip: &DayTrip, leave_by: Timestamp) -> String {
    let Some(free_from) = trip.free_from else { return String::new() };
    let length = TimeStyle::of(&day.agenda).between(leave_by, free_from);
    match day.stays.iter().take(trip.stay.unwrap_or_default()).find(|stay| stay.span.end == free_from) {
        Some(stay) => format!(", {length} before \"{}\" ends", stay.title),
        None => format!(", {length} before you can be at {}", trip.reply.answer.from().name()),
    }
}

/// `None` if its place is found.
pub fn on_stay(stay: &Stay) -> Option<String> {
    let why = stay.site.as_ref().err()?;
    let remedy = match &stay.location {
        Some(name) => format!(
            "To save its name, put a line such as \"{}\" = \"12 Mill Street\" under [places] in the settings.",
            name.replace('\\', "\\\\").replace('"', "\\\"")
        ),
        None => "Give it an address in the calendar.".to_owned(),
    };
    let alike = listed(why.candidates().iter().take(MOST_CANDIDATES).map(Candidate::value), ", ");
    let alike = if alike.is_empty() { alike } else { format!(" Like it: {alike}.") };
    let why = why.message().statement;
    Some(inert(&format!(
        "The place of \"{}\" is not found, so no trip goes there: {why}.{alike} {remedy}",
        stay.title
    )))
}

/// Why the day as a whole falls short, and when to hold a call that is fitted.
pub fn on_the_whole(day: &Day, door: Door) -> Vec<String> {
    let times = TimeStyle::of(&day.agenda);
    let cut_short = |fault: &Fault| {
        let part = if day.trips.is_empty() { "This day" } else { "The rest of this day" };
        format!("{part} is not planned: {}.", fault.message(door).statement)
    };
    let fitted = day.fitted_call.as_ref().map(|call| match call {
        Some(call) => format!("Hold the call from {} to {}.", times.clock(call.start), times.clock(call.end)),
        None => "No time for the call leaves a journey that is in time.".to_owned(),
    });
    day.faults.iter().map(cut_short).chain(fitted).map(|sentence| inert(&sentence)).collect()
}

fn warnings(day: &Day, door: Door) -> Vec<String> {
    let on_trips = day.trips.iter().filter_map(|trip| on_trip(day, trip, door));
    on_trips.chain(day.stays.iter().filter_map(on_stay)).chain(on_the_whole(day, door)).collect()
}

/// What is guessed of a day's events, and why its calendars may be wrong.
pub fn on_events(day: &Day, door: Door) -> Caveats {
    let remedies = Remedies {
        other_place: "A place that is saved under that name comes first.".to_owned(),
        to_go: format!("To go there, add it as {}.", door.name(VISIT)),
    };
    let mut caveats = Caveats::default();
    for remark in &day.agenda.remarks {
        let list = if remark.is_pressing() { &mut caveats.pressing } else { &mut caveats.others };
        list.push(inert(&remark.worded_with(door, &remedies)));
    }
    caveats
}

/// With why any file may be out of date. Each trip has its own besides.
fn own_caveats(days: &Days, day: &Day, door: Door) -> Caveats {
    let mut caveats = on_events(day, door);
    caveats.pressing.extend(days.problems.iter().map(|problem| problem.worded(&day.agenda.zone)));
    caveats
}

/// Its warnings, and then its own caveats.
pub fn of_day(days: &Days, day: &Day, door: Door) -> Vec<String> {
    [warnings(day, door), own_caveats(days, day, door).in_order()].concat()
}

/// Those of the days and of all their trips, once each. One that a single trip has says which.
pub fn caveats(days: &Days, door: Door) -> Caveats {
    let mut parts = Vec::from_iter(days.days.iter().map(|day| (String::new(), own_caveats(days, day, door))));
    let has_several_trips = days.trips().count() > 1;
    for (day, trip) in days.trips() {
        let label = match has_several_trips {
            true => inert(&format!("On the way to {}: ", purpose(day, trip))),
            false => String::new(),
        };
        parts.push((label, Caveats::new(&trip.reply.answer.typed_notes().on_journey, &trip.reply, door)));
    }
    Caveats {
        pressing: once_each(parts.iter().map(|(label, caveats)| (label, &caveats.pressing))),
        others: once_each(parts.iter().map(|(label, caveats)| (label, &caveats.others))),
    }
}

/// Each sentence follows the label of its list, unless it comes more than once.
fn once_each<'a>(lists: impl Iterator<Item = (&'a String, &'a Vec<String>)>) -> Vec<String> {
    let mut said: Vec<(&str, &String)> = Vec::new();
    for (label, sentences) in lists {
        for sentence in sentences {
            match said.iter_mut().find(|(_, known)| *known == sentence) {
                Some((first_label, _)) => *first_label = "",
                None => said.push((label, sentence)),
            }
        }
    }
    said.into_iter().map(|(label, sentence)| format!("{label}{sentence}")).collect()
}

/// Every warning, and then every caveat.
pub fn all(days: &Days, door: Door) -> Vec<String> {
    days.days.iter().flat_map(|day| warnings(day, door)).chain(caveats(days, door).in_order()).collect()
}
