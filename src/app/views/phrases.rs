//! The words that the text and the page share.

use super::live;
use super::plan::{Plan, goes_nowhere};
use super::words::{LineName, TimeStyle, line_name, long_name};
use crate::Mode;
use crate::app::console::counted;
use crate::app::question::agenda::instant;
use crate::app::question::agenda::{Agenda, Call};
use crate::plan::answer::Stage;
use crate::plan::{Colour, Leg, Lift, Transit};
use jiff::{SignedDuration, Timestamp};
use std::fmt;
use std::ops::Range;
use std::time::{Duration, SystemTime};

/// A leg lists at most this many streets or places.
const MOST_NAMES: usize = 4;

/// A ride that ends this long before a call, or less, may be ending for it.
const SOON: SignedDuration = SignedDuration::from_mins(10);

/// One line of the timetable.
pub struct Row {
    pub time: String,
    pub starts: Timestamp,
    pub action: Action,
    pub detail: Detail,
    /// When to be at a ride's stop, if no row before it says so.
    pub be_there: Option<String>,
    /// What live data says of a ride.
    pub running: Option<String>,
    /// The stops of a ride after its first, if it passes any.
    pub stops: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Walk,
    Ride,
    Wait,
    Change,
    Stay,
    Call,
    Arrive,
}

impl Action {
    pub fn word(self) -> &'static str {
        match self {
            Action::Walk => "walk",
            Action::Ride => "ride",
            Action::Wait => "wait",
            Action::Change => "change",
            Action::Stay => "stay",
            Action::Call => "call",
            Action::Arrive => "arrive",
        }
    }
}

/// The rest of a row. The name of any line is kept apart, so that a page can mark it.
#[derive(Default)]
pub struct Detail {
    pub before: String,
    pub line: String,
    pub colour: Option<Colour>,
    pub after: String,
}

impl From<String> for Detail {
    fn from(before: String) -> Detail {
        Detail { before, ..Detail::default() }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.before, self.line, self.after)
    }
}

impl Plan<'_> {
    pub fn headline(&self) -> String {
        let arrival = || self.times.clock(self.times.arrival(self.journey.arrive()));
        match self.reply.stage().filter(|_| self.has_begun()) {
            Some(Stage::UnderWay) => format!("Arrive at {}", arrival()),
            Some(_) => format!("Arrived at {}", arrival()),
            None => format!("Leave by {}", self.times.clock(instant(self.journey.depart()))),
        }
    }

    pub fn purpose(&self) -> String {
        let (from, to, agenda) =
            (self.reply.answer.from().name(), self.reply.answer.to().name(), &self.reply.agenda);
        let (what, given) =
            agenda.leaves_from.map_or(("due at", agenda.deadline), |depart| ("leaving from", depart));
        let day = given.to_zoned_datetime(agenda.zone.clone()).strftime("%a %-d %b %Y, %Z");
        format!("From {from} to {to}, {what} {} ({day})", self.times.clock(given))
    }

    pub fn rows(&self) -> Vec<Row> {
        // Each comes with its exact time, to be sorted by.
        let mut rows = Vec::new();
        for Call { span, title, is_seated, .. } in self.calls() {
            let title = title.as_ref().map_or(String::new(), |title| format!(": {title}"));
            let detail = format!(
                "until {}{}{title}",
                self.times.clock(span.end),
                if is_seated { ", seated" } else { "" }
            );
            rows.push((span.start, self.row(span.start, Action::Call, detail.into())));
        }
        let (legs, arrival_shown) = (self.journey.legs(), self.times.arrival(self.journey.arrive()));
        for (index, leg) in legs.iter().enumerate().filter(|&(index, _)| self.has_a_row(index)) {
            rows.push((instant(leg.start()), self.row_of_leg(index)));
        }
        let at_the_goal = format!("at {}", self.reply.answer.to().name());
        rows.push((
            instant(self.journey.arrive()),
            Row {
                starts: instant(self.journey.arrive()),
                ..self.row(arrival_shown, Action::Arrive, at_the_goal.into())
            },
        ));
        rows.sort_by_key(|(time, _)| *time);
        rows.into_iter().map(|(_, row)| row).collect()
    }

    fn row(&self, time: Timestamp, action: Action, detail: Detail) -> Row {
        Row {
            time: self.times.clock(time),
            starts: time,
            action,
            detail,
            be_there: None,
            running: None,
            stops: Vec::new(),
        }
    }

    /// The ride says when to be at its stop, so the boarding time needs none.
    fn has_a_row(&self, index: usize) -> bool {
        let (leg, next) = (&self.journey.legs()[index], self.journey.legs().get(index + 1));
        let stays_aboard = next.and_then(Leg::transit).is_some_and(Transit::stays_aboard);
        let is_to_board = leg.is_only_boarding && leg.start() < leg.end() && !stays_aboard;
        !is_to_board && !goes_nowhere(leg)
    }

    fn row_of_leg(&self, index: usize) -> Row {
        let (legs, times) = (self.journey.legs(), self.times);
        let (leg, next) = (&legs[index], legs.get(index + 1));
        let length = match leg.transit().and_then(Transit::expected) {
            // The leg itself is from the sooner departure to the later arrival.
            Some(expected) => times.between(instant(expected.start), instant(expected.end)),
            None => times.between(
                instant(leg.start()),
                next.map_or(times.arrival(leg.end()), |next| instant(next.start())),
            ),
        };
        let (action, mut detail) = step(leg, next, &length);
        if self.ends_for_a_call(index) {
            detail.after += ". Get off there for the call";
        }
        let passes_stops = leg.transit().is_some() && leg.via().next().is_some();
        let left_out =
            index.checked_sub(1).filter(|&before| action == Action::Ride && !self.has_a_row(before));
        Row {
            be_there: left_out.map(|before| {
                format!("Be at {} by {}", leg.from(), times.clock(instant(legs[before].start())))
            }),
            running: leg.transit().and_then(|ride| live::running(ride, times)),
            stops: leg.via().chain([leg.to()]).filter(|_| passes_stops).map(str::to_owned).collect(),
            ..self.row(instant(leg.start()), action, detail)
        }
    }

    /// Each thing that the traveller must do on the way, in order and in a few words, with when.
    pub fn cues(&self) -> Vec<(Timestamp, String)> {
        let (legs, mut cues) = (Vec::from_iter(self.moves()), Vec::<(Timestamp, String)>::new());
        let mut add = |time: SystemTime, words: String| match cues.last_mut() {
            Some((last, before)) if *last >= instant(time) => *before += &format!(", and {words}"),
            _ => cues.push((instant(time), words)),
        };
        let stays_aboard = |leg: &&Leg| leg.transit().is_some_and(Transit::stays_aboard);
        for (index, leg) in legs.iter().enumerate() {
            // The leg's own times are the cautious ones, which are no guide to when the vehicle comes or stops.
            let times = leg.transit().and_then(Transit::expected).unwrap_or(leg.start()..leg.end());
            match leg.transit() {
                _ if stays_aboard(leg) => {}
                Some(ride) => add(times.start, format!("take {} from {}", line_name(ride), leg.from())),
                None => add(times.start, format!("{} to {}", leg.mode(), leg.to())),
            }
            if leg.mode() == Mode::Ride && !legs.get(index + 1).is_some_and(stays_aboard) {
                add(times.end, format!("get off at {}", leg.to()));
            }
        }
        if legs.last().is_some_and(|last| last.mode() == Mode::Walk) {
            add(self.journey.arrive(), format!("arrive at {}", self.reply.answer.to().name()));
        }
        cues
    }

    /// `None` if there are no calls to speak of, or for any journey but the answer's own.
    pub fn call_cost(&self) -> Option<String> {
        let (calls, them) = match self.calls().len().max(self.reply.agenda.typed_calls.len()) {
            _ if self.pick.is_some() => return None,
            // What the calls cost is not worked out for a journey that is followed.
            _ if self.reply.stage().is_some() && self.journey.call_cost().is_zero() => return None,
            0 => return None,
            1 => ("The call costs", "it"),
            _ => ("The calls cost", "them"),
        };
        let cost = self.journey.call_cost();
        if let Some(sooner) = self.reply.answer.arrival_without_calls {
            let [arrival, sooner] = [self.journey.arrive(), sooner].map(|time| self.times.arrival(time));
            if sooner >= arrival {
                return Some(format!("{calls} nothing."));
            }
            let cost = difference(arrival, sooner);
            return Some(format!(
                "{calls} {cost}: without {them} you could arrive at {}.",
                self.times.clock(sooner)
            ));
        }
        let free = instant(self.journey.depart() + cost);
        if cost.is_zero() {
            return Some(format!("{calls} nothing."));
        }
        let cost = difference(free, instant(self.journey.depart()));
        Some(format!("{calls} {cost}: without {them} you could leave at {}.", self.times.clock(free)))
    }

    /// Whether this leg is a ride that ends because a call is about to start.
    fn ends_for_a_call(&self, index: usize) -> bool {
        let (leg, later) = (&self.journey.legs()[index], &self.journey.legs()[index + 1..]);
        let next_ride = later.iter().find(|leg| leg.mode() == Mode::Ride);
        let stays_aboard = next_ride.and_then(Leg::transit).is_some_and(Transit::stays_aboard);
        if leg.mode() != Mode::Ride || stays_aboard {
            return false;
        }
        let bound = |leg: &Leg| leg.transit().map(|ride| ride.headsign().to_owned());
        let goes_on_alike = next_ride.is_some_and(|next| bound(next) == bound(leg));
        // Where the line ends, or one only changes, one would get off anyway.
        let ends_here = leg.transit().is_some_and(|ride| ride.headsign() == leg.to());
        let walks_on = !ends_here && later.first().is_some_and(|next| next.mode() == Mode::Walk);
        let pause = instant(leg.end())..instant(next_ride.map_or(self.journey.arrive(), Leg::start));
        let calls_cost_time = !self.journey.call_cost().is_zero();
        let is_next = |call: &Range<Timestamp>| {
            let is_soon = call.start.duration_since(pause.start) <= SOON && calls_cost_time;
            pause.contains(&call.start) && (goes_on_alike || (is_soon && walks_on))
        };
        self.calls().iter().any(|call| is_next(&call.span))
    }
}

/// That of the two times that are shown.
pub fn difference(later: Timestamp, sooner: Timestamp) -> String {
    match later.as_second() / 60 - sooner.as_second() / 60 {
        0 => "less than a minute".to_owned(),
        minutes => counted(minutes as u64, "minute"),
    }
}

/// Such as `Dentist, tomorrow at 10:00`. It may be days off, so the day is said before any time to leave.
pub fn appointment(agenda: &Agenda) -> Option<String> {
    let title = &agenda.appointment.as_ref()?.title;
    Some(format!(
        "{title}, {} at {}",
        day_of(agenda.deadline, agenda),
        TimeStyle::of(agenda).clock(agenda.deadline)
    ))
}

/// Such as `today`, or `on Friday 15 January`.
pub fn day_of(time: Timestamp, agenda: &Agenda) -> String {
    let [today, date] = [agenda.now, time].map(|time| agenda.zone.to_datetime(time).date());
    match date.duration_since(today).as_hours() / 24 {
        0 => "today".to_owned(),
        1 => "tomorrow".to_owned(),
        _ => date.strftime("on %A %-d %B").to_string(),
    }
}

/// Such as `08:26 bus 1 from Orchard Gate to Station`.
pub fn move_in_short(leg: &Leg, times: TimeStyle) -> Detail {
    let (start, end) = (instant(leg.start()), instant(leg.end()));
    let time = times.clock(start);
    let Some(transit) = leg.transit() else {
        return format!("{time} {} {} to {}{}", leg.mode(), times.between(start, end), leg.to(), lifts(leg))
            .into();
    };
    let is_no_help = [leg.from(), leg.to()].contains(&transit.headsign());
    let bound = if is_no_help { String::new() } else { format!(" towards {},", transit.headsign()) };
    let LineName { before, name, after } = LineName::of(transit);
    let about = if transit.is_estimated() { "about " } else { "" };
    let how = if transit.stays_aboard() { "stay aboard as " } else { "" };
    let platform = transit.from_platform().map_or(String::new(), |code| format!(", platform {code},"));
    Detail {
        before: format!("{about}{time} {how}{before}"),
        line: name,
        colour: transit.colour,
        after: format!("{after}{}{bound} from {}{platform} to {}", long_name(transit), leg.from(), leg.to()),
    }
}

/// `length` is how long the leg takes, as it is shown.
fn step(leg: &Leg, next: Option<&Leg>, length: &str) -> (Action, Detail) {
    let place = leg.from();
    match (leg.mode(), next.and_then(Leg::transit)) {
        (Mode::Wait, Some(ride)) if ride.stays_aboard() => {
            (Action::Stay, format!("aboard at {place}").into())
        }
        (Mode::Wait, Some(_)) if leg.start() == leg.end() => (Action::Change, format!("at {place}").into()),
        (Mode::Wait, Some(_)) => (Action::Wait, format!("{length} at {place}").into()),
        (Mode::Wait, None) => (Action::Wait, format!("{length} for a ride at {place}").into()),
        (Mode::Walk, _) => (Action::Walk, format!("{length}{}", way(leg)).into()),
        (Mode::Ride, _) => match leg.transit() {
            Some(transit) => (Action::Ride, ride(leg, transit, length)),
            None => (Action::Ride, format!("{length}{}", way(leg)).into()),
        },
    }
}

fn ride(leg: &Leg, transit: &Transit, length: &str) -> Detail {
    let (long_name, stops) = (long_name(transit), counted(leg.via().count() as u64 + 1, "stop"));
    let estimate = if transit.is_estimated() { " (estimated)" } else { "" };
    let number = transit
        .trip_name()
        .filter(|&name| name != transit.route())
        .map_or(String::new(), |name| format!(" ({name})"));
    // Whoever stays aboard has no platform to look for.
    let on = transit
        .from_platform()
        .filter(|_| !transit.stays_aboard())
        .map_or(String::new(), |code| format!(", from platform {code}"));
    let off = transit.to_platform().map_or(String::new(), |code| format!(", platform {code}"));
    // A loop's sign may name the very stop where one gets on.
    let bound = match transit.headsign() {
        sign if sign.to_lowercase() == leg.from().to_lowercase() => format!("signed \"{sign}\""),
        sign => format!("towards {sign}"),
    };
    let passed = Vec::from_iter(leg.via());
    let namesakes = match passed.iter().rev().take_while(|&&name| name == leg.to()).count() {
        0 => String::new(),
        1 => ". The stop before it has the same name".to_owned(),
        count => format!(". The {count} stops before it have the same name"),
    };
    let LineName { before, name, after } = LineName::of(transit);
    Detail {
        before: format!("{length}{estimate} on {before}"),
        line: name,
        colour: transit.colour,
        after: format!("{after}{long_name}{number} {bound}{on}: {stops} to {}{off}{namesakes}", leg.to()),
    }
}

/// What follows the time of a walk, or of a ride on streets.
fn way(leg: &Leg) -> String {
    let length = leg.metres().map_or(String::new(), |metres| format!(", {}", distance(metres)));
    let mut streets: Vec<(usize, (&str, Duration))> = Vec::new();
    for (order, (name, time)) in leg.streets().enumerate() {
        match streets.iter_mut().rev().take(50).find(|(_, street)| street.0 == name) {
            Some((_, street)) => street.1 += time,
            None => streets.push((order, (name, time))),
        }
    }
    let (count, passed) = (streets.len(), leg.via().count());
    streets.sort_by_key(|&(_, (_, time))| std::cmp::Reverse(time));
    streets.truncate(MOST_NAMES);
    streets.sort();
    let way = match (count, passed) {
        (0, 0) => String::new(),
        (0, _) => format!(", via {}", listed(leg.via().take(MOST_NAMES), passed)),
        _ => format!(", along {}", listed(streets.iter().map(|(_, street)| street.0), count)),
    };
    let by = |words: &str, entrance: &Option<String>| {
        entrance.as_ref().map_or(String::new(), |name| format!(". {words} {name}"))
    };
    let (exit, entrance) = (by("Come out by", &leg.entrances.start), by("Go in by", &leg.entrances.goal));
    format!("{length} to {}{way}{exit}{entrance}{}", leg.to(), lifts(leg))
}

/// A sentence to follow another, without its full stop. Empty if a walk takes none.
fn lifts(leg: &Leg) -> String {
    let name = |lift: &Lift| match lift {
        Lift::InAStation(ends) if ends.start == ends.goal => format!("the lift at {}", ends.start),
        Lift::InAStation(ends) => format!("the lift from {} to {}", ends.start, ends.goal),
        Lift::OnTheMap { street: Some(street), .. } => format!("the lift on {street}"),
        Lift::OnTheMap { street: None, at } => format!("the lift at {at}"),
    };
    match leg.lifts[..] {
        [] => String::new(),
        _ => format!(". Take {}", Vec::from_iter(leg.lifts.iter().map(name)).join(", then ")),
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>, total: usize) -> String {
    let names = names.collect::<Vec<_>>().join(", ");
    if total > MOST_NAMES { format!("{names} and {} more", total - MOST_NAMES) } else { names }
}

pub fn distance(metres: f64) -> String {
    if metres < 999.5 { format!("{metres:.0} m") } else { format!("{:.1} km", metres / 1000.0) }
}
