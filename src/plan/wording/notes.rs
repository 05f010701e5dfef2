//! Notes, as sentences.

use super::text::{age_in_words, in_a_row, quoted};
use super::{files, places, step_free};
use crate::plan::model::live::Unused;
use crate::plan::model::timetable::{Coverage, Halting};
use crate::plan::notes::{
    ApproachCaveat, BadNews, EmptyDay, FeedCaveat, Limit, LiveCaveat, Note, Notes, Obstacle, RideCaveat,
    Uncovered,
};
use crate::plan::read::gtfs::flaws::Flaws;
use crate::plan::search::clock::MINUTE;
use crate::plan::search::raptor::footpaths::DETOUR;
use jiff::civil::Date;
use std::fmt;

impl Notes {
    /// Any bad news comes first.
    pub fn sentences(&self) -> &[String] {
        self.sentences.get_or_init(|| {
            let bad_news = self.bad_news.iter().map(ToString::to_string);
            bad_news.chain(by_kind(self.on_journey.iter().chain(&self.general))).collect()
        })
    }
}

impl fmt::Display for BadNews {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BadNews::NoJourney(ends, obstacle) => {
                f.write_str(&no_journey(&quoted(&ends.start), &quoted(&ends.goal), obstacle))
            }
            BadNews::TooLate { is_overdue: false } => {
                f.write_str("It is too late: the time to leave has already passed.")
            }
            BadNews::TooLate { is_overdue: true } => {
                f.write_str("It is too late: the time to leave has passed, and so has the deadline.")
            }
        }
    }
}

/// One sentence, or a few, for each kind of note, in the order in which the kinds first come.
pub fn by_kind<'a>(notes: impl IntoIterator<Item = &'a Note>) -> Vec<String> {
    let mut kinds: Vec<Vec<&Note>> = Vec::new();
    for note in notes {
        match kinds.iter_mut().find(|kind| kind[0].is_of_one_kind_with(note)) {
            Some(kind) if kind.iter().any(|other| other.to_string() == note.to_string()) => {}
            Some(kind) => kind.push(note),
            None => kinds.push(vec![note]),
        }
    }
    let one_by_one = |kind: &[&Note]| Vec::from_iter(kind.iter().map(ToString::to_string)).join(" ");
    kinds.iter().map(|kind| together(kind).unwrap_or_else(|| one_by_one(kind))).collect()
}

/// Several notes of one kind as one sentence, for the kinds that often come several at a time.
fn together<'a>(kind: &[&'a Note]) -> Option<String> {
    let subject = |note: &&Note| match note {
        Note::Ride { line, caveat: RideCaveat::Headway(seconds) } => {
            format!("{} (every {} min)", quoted(line), (seconds + 59) / 60)
        }
        Note::Approach { place, caveat: ApproachCaveat::Long { metres } } => {
            format!("{} ({metres:.0} m)", quoted(place))
        }
        Note::Ride { line: name, .. } | Note::Approach { place: name, .. } => quoted(name),
        _ => String::new(),
    };
    let [_, .., last] = kind else { return None };
    if let Note::StepsUnknown(_) = last {
        let unknown = |note: &&'a Note| if let Note::StepsUnknown(what) = note { Some(what) } else { None };
        return Some(step_free::unknown(kind.iter().filter_map(unknown)));
    }
    let all = in_a_row(&Vec::from_iter(kind.iter().map(subject)));
    Some(match last {
        Note::Ride { caveat: RideCaveat::Headway(_), .. } => {
            format!("Lines {all} have no fixed times. Each ride includes waiting that long.")
        }
        Note::Ride { caveat: RideCaveat::Estimated, .. } => {
            format!(
                "The feed gives no exact times for lines {all} at stops that are used, so those are estimates."
            )
        }
        Note::Ride { caveat: RideCaveat::OnDemand, .. } => {
            format!("Lines {all} run on demand, so they may have to be booked.")
        }
        Note::Approach { caveat: ApproachCaveat::Long { .. }, .. } => {
            format!("{all} are that far from the streets that are used. Those count as straight walks.")
        }
        Note::Approach { caveat: ApproachCaveat::CrossesWater, .. } => {
            format!(
                "The straight walks between the streets and {all} cross water, so they may not be possible."
            )
        }
        Note::Approach { caveat: ApproachCaveat::CrossesFence, .. } => format!(
            "The straight walks between the streets and {all} cross fences or walls, so the real ways may be longer."
        ),
        _ => return None,
    })
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Note::InThePast => "The time to leave has passed, and so has the deadline.".into(),
            Note::Live { file, caveat } => about_live_file(&quoted(file), caveat),
            Note::WalkForFerry { places, ferry } => format!(
                "The straight walk from {} to {} goes where the ferry {} sails, so it may not be possible.",
                quoted(&places.start), quoted(&places.goal), quoted(ferry)
            ),
            Note::Place(guess) => places::guess(guess),
            Note::Approach { place, caveat } => approach(&quoted(place), caveat),
            Note::Ride { line, caveat } => ride(&quoted(line), caveat),
            Note::Feed { feed, caveat } => about_feed(feed, caveat),
            Note::LookAlikes([one, other]) => {
                format!("{} and {} look alike, but count as two places.", quoted(one), quoted(other))
            }
            Note::TableCodePage(page) => {
                format!(
                    "The table is not UTF-8 and was read as {page}. If names look wrong, save it as UTF-8."
                )
            }
            Note::EstimatedWalks { has_map } => {
                let which = if *has_map { "off the map or between platforms" } else { "without a map" };
                format!("Walks {which} are estimates: {DETOUR} times the straight line.")
            }
            Note::EstimatedPathways => "The feed gives no time or length for a way within a station, so that is an estimate.".into(),
            Note::StepsUnknown(what) => step_free::unknown([what].into_iter()),
            Note::StepsUnknownOffTheMap => "Nothing is known of steps, kerbs or slopes on the parts of a walk that are taken as straight lines.".into(),
            Note::StepsUnknownInTable => "A street table says nothing of steps, so asking for a step-free way has no effect.".into(),
            Note::InTheWay(barrier) => step_free::in_the_way(std::slice::from_ref(barrier)),
            Note::VehicleWaits(stops) => format!(
                "The timetable leaves too little time to walk from {} to {}, but the feed says that the vehicle waits.",
                quoted(&stops.start), quoted(&stops.goal)
            ),
            Note::NoPosition { stop } => format!("The feed gives no position for {}, so no walk to or from it is considered.", quoted(stop)),
            Note::OtherZone { place, zone, deadline } => format!(
                "{} is in the time zone {zone}. Its own clocks read {} at the deadline.",
                quoted(place), deadline.strftime("%H:%M on %Y-%m-%d")
            ),
            Note::TheDayBefore(limits) => format!("This leaves on the day before, because {}.", why_not_on_the_day(limits)),
            Note::DayWithNothing(day) => day_with_nothing(day),
            Note::LongWait { length, stop } => {
                let place = stop.as_deref().map_or("the goal, since nothing later is in time".into(), quoted);
                format!(
                    "There is a wait of {} h {} min at {place}.",
                    length / MINUTE / 60,
                    length / MINUTE % 60
                )
            }
        })
    }
}

fn no_journey(start: &str, goal: &str, obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::Calls => format!(
            "The calls leave no time to ride from {start} to {goal}. Without them there is a journey."
        ),
        Obstacle::TooFewRides { needed, allowed } => {
            format!(
                "Getting from {start} to {goal} takes at least {needed} rides, and the limit is {allowed}."
            )
        }
        Obstacle::FarFromStops { place, metres, radius } => format!(
            "{} is not connected: its nearest stop is {metres:.0} m away, past the walking radius of {radius} m.",
            quoted(place)
        ),
        Obstacle::WalkLimit(limit) => format!(
            "Every way from {start} to {goal} in time has a walk of over {} minutes, which is the limit.",
            *limit as f64 / MINUTE as f64
        ),
        Obstacle::Limits(limits) if limits.len() == 1 => {
            format!("Every way from {start} to {goal} is ruled out by {}.", named(limits))
        }
        Obstacle::Limits(limits) => {
            format!("Together, {} rule out every way from {start} to {goal}.", named(limits))
        }
        Obstacle::NoFreeStart { have_all_passed: true } => {
            "The call to fit has no free start: all those in its window have passed.".to_owned()
        }
        Obstacle::NoFreeStart { have_all_passed: false } => {
            "The call to fit has no free start: all those in its window are taken by another call or an event.".to_owned()
        }
        Obstacle::NotServed { stop } => {
            format!("No trip calls at {}, and no stop that one serves can be walked to.", quoted(stop))
        }
        Obstacle::NoService { runs_later: true } => {
            format!("No service gets from {start} to {goal} in time: the day's first comes too late.")
        }
        Obstacle::NoService { runs_later: false } => format!(
            "No service gets from {start} to {goal} in the 24 hours that were searched, though lines run between them."
        ),
        Obstacle::DayWithNothing(day) => day_with_nothing(day),
        Obstacle::OverADay => format!("Getting from {start} to {goal} would take over 24 hours."),
        Obstacle::NoWayOnwards => format!("From where you are, nothing gets you to {goal} within a day."),
        Obstacle::NoLines => format!("No lines or walks connect {start} to {goal}, on any day."),
        Obstacle::NoStreets { ferry: None } => format!("No streets of the map connect {start} and {goal}."),
        Obstacle::NoStreets { ferry: Some(name) } => {
            let name = in_brackets(name);
            format!(
                "No streets of the map connect {start} and {goal}. \
                There is a ferry{name}, but a map does not say when it sails: give its timetable too."
            )
        }
        Obstacle::AccessRules => {
            format!("One-way streets, barriers or access rules bar every way from {start} to {goal}.")
        }
        Obstacle::NoStreetsInTable => format!("No streets of the table connect {start} and {goal}."),
        Obstacle::OneWayStreets => {
            format!("One-way streets that cannot be walked bar every way from {start} to {goal}.")
        }
        Obstacle::OverAYear => format!("Getting from {start} to {goal} would take over a year."),
        Obstacle::Steps { in_the_way, limit } => {
            let without_a_limit = limit.as_ref().map_or(String::new(), |limit| {
                format!(" Of the step-free ways: {}", no_journey(start, goal, limit))
            });
            format!(
                "No step-free journey gets from {start} to {goal}, but there is one with steps. {}{without_a_limit}",
                step_free::in_the_way(in_the_way)
            )
        }
        Obstacle::EvenWithSteps(why) => {
            format!("There is no journey with steps either. {}", no_journey(start, goal, why))
        }
    }
}

fn day_with_nothing(day: &EmptyDay) -> String {
    let in_words = |date: Date| date.strftime("%a %-d %b %Y").to_string();
    let nearest = match Vec::from_iter(day.before.into_iter().chain(day.after).map(in_words))[..] {
        [ref before, ref after] => format!(" The nearest days with service are {before} and {after}."),
        [ref only] => format!(" The nearest day with service is {only}."),
        _ => String::new(),
    };
    format!("No service at all runs on {}.{nearest}", in_words(day.date))
}

fn why_not_on_the_day(limits: &[Limit]) -> String {
    match limits {
        [] => "the first service of the day itself comes too late".to_owned(),
        [Limit::Calls] => "a call is in the way of every journey on the day itself".to_owned(),
        _ => format!("the first service of the day itself that allows for {} comes too late", named(limits)),
    }
}

fn named(limits: &[Limit]) -> String {
    let name = |limit: &Limit| match *limit {
        Limit::Calls => "the calls".to_owned(),
        Limit::Rides(1) => "the limit of 1 ride".to_owned(),
        Limit::Rides(rides) => format!("the limit of {rides} rides"),
        Limit::Walk(time) => format!("the limit of {} minutes on a walk", time as f64 / MINUTE as f64),
        Limit::ChangeTime(time) => format!("the {} more minutes at each change", time as f64 / MINUTE as f64),
        Limit::Avoided => "the lines to avoid".to_owned(),
        Limit::Steps => "a step-free way".to_owned(),
    };
    Vec::from_iter(limits.iter().map(name)).join(" and ")
}

/// To follow a noun. Nothing, if there is no name.
fn in_brackets(name: &str) -> String {
    if name.is_empty() { String::new() } else { format!(" ({})", quoted(name)) }
}

fn approach(place: &str, caveat: &ApproachCaveat) -> String {
    match caveat {
        ApproachCaveat::Long { metres } => {
            format!("{place} is {metres:.0} m from the street that is used. That counts as a straight walk.")
        }
        ApproachCaveat::CrossesWater => {
            format!(
                "The straight walk between {place} and the street crosses water, so it may not be possible."
            )
        }
        ApproachCaveat::CrossesFence => format!(
            "The straight walk between {place} and the street crosses a fence or a wall, so the real way may be longer."
        ),
        ApproachCaveat::InPlaceOfFerry(name) => {
            let name = in_brackets(name);
            format!(
                "The straight walk between {place} and the street stands in for a ferry{name}, whose times a map does not give."
            )
        }
        ApproachCaveat::SkirtsSteps => format!(
            "The nearest way to {place} is not step-free, or leads only to one that is not. \
            A straight walk to another stands in for it, and may not be possible."
        ),
        ApproachCaveat::Motorway => {
            format!("The only road near {place} is a motorway, where no ride can really stop.")
        }
        ApproachCaveat::Tunnel => {
            format!("The only street near {place} is in a tunnel, which may not be reachable from there.")
        }
    }
}

fn ride(line: &str, caveat: &RideCaveat) -> String {
    match caveat {
        RideCaveat::Headway(seconds) => format!(
            "Line {line} has no fixed times, and comes every {} min. The ride includes waiting that long for it.",
            (seconds + 59) / 60
        ),
        RideCaveat::Estimated => {
            format!(
                "The feed gives no exact time for line {line} at a stop that is used, so that is an estimate."
            )
        }
        RideCaveat::OnDemand => format!("Line {line} runs on demand, so it may have to be booked."),
        RideCaveat::TooFast { kilometres_per_hour, stops } => format!(
            "The feed's times would take line {line} from {} to {} at over {kilometres_per_hour:.0} km/h, so they may be wrong.",
            quoted(&stops.start),
            quoted(&stops.goal)
        ),
        RideCaveat::Detour { skipped, delay } => {
            let stops = match &skipped[..] {
                [] => String::new(),
                [only] => format!(" It does not stop at {}.", quoted(only)),
                [first, .., last] => {
                    format!(
                        " It leaves out {} stops, from {} to {}.",
                        skipped.len(),
                        quoted(first),
                        quoted(last)
                    )
                }
            };
            let cost = if *delay > 0 {
                format!(", which makes it {} min later", (delay + 59) / 60)
            } else {
                String::new()
            };
            format!("Line {line} is on a detour{cost}.{stops}")
        }
        RideCaveat::OnRequest { how, is_getting_on, stop } => {
            let what = if *is_getting_on { "get on" } else { "get off" };
            let action =
                if *how == Halting::ByPhone { "phone the agency" } else { "arrange it with the driver" };
            format!("To {what} line {line} at {}, {action}.", quoted(stop))
        }
    }
}

fn about_feed(name: &str, caveat: &FeedCaveat) -> String {
    let feed = quoted(name);
    match caveat {
        FeedCaveat::Flaws(Flaws { count, firsts }) => {
            let rows = if *count == 1 { "row has a flaw" } else { "rows have flaws" };
            let which = if *count == firsts.len() as u64 { "See" } else { "The first of each table:" };
            let firsts = Vec::from_iter(firsts.iter().map(files::flawed_row)).join("; and ");
            format!("In {feed}, {count} {rows}, and what cannot be read is left out. {which} {firsts}.")
        }
        FeedCaveat::NotYetValid(first) => {
            format!("The publisher of {feed} vouches for it only from {first}, so its times may be wrong.")
        }
        FeedCaveat::NoLongerValid(last) => format!(
            "The publisher of {feed} vouches for it only until {last}, so its times may be out of date."
        ),
        FeedCaveat::Superseded(other, date) => format!(
            "{feed} is not used for {date}: it is a version of {}, and the publisher vouches only for that one.",
            quoted(other)
        ),
        FeedCaveat::RunsBeside(other, date) => format!(
            "{feed} and {} are versions of one feed, and both run on {date}. Both are used, so a ride may be one \
            that no longer runs: give only the right one.",
            quoted(other)
        ),
        FeedCaveat::OnDemandRows(count) => {
            format!(
                "In {feed}, on-demand service is left out ({count} rows): it is booked, and has no times."
            )
        }
        FeedCaveat::CodePage(page) => format!("Some names in {feed} are not UTF-8, and were read as {page}."),
        FeedCaveat::Uncovered(gap) => format!("The feed {}.", uncovered(name, gap)),
        FeedCaveat::NoShapes(error) => {
            format!("Rides of {feed} are drawn from stop to stop, because of {}.", error.message().statement)
        }
    }
}

fn about_live_file(file: &str, caveat: &LiveCaveat) -> String {
    match caveat {
        LiveCaveat::Stale { age } => {
            format!(
                "The live data in {file} is {}, so its delays and extra runs are left out. \
                Its cancellations, changed stops and alerts are kept.",
                age_in_words(*age)
            )
        }
        LiveCaveat::NoStamp => {
            format!("The live data in {file} does not say when it was made, and is taken to be new.")
        }
        LiveCaveat::Differential => {
            format!(
                "The live data in {file} holds only changes since an earlier message, but is read as if it were whole."
            )
        }
        LiveCaveat::Empty => {
            format!("The live data in {file} holds neither trip updates, detours nor alerts.")
        }
        LiveCaveat::UnusedUpdates(unused) => unused_of_trips(file, "update", unused),
        LiveCaveat::UnusedDetours(unused) => unused_of_trips(file, "detour", unused),
        LiveCaveat::UnusedAlerts(Unused { count, first }) => {
            let (names, are, which) =
                if *count == 1 { ("alert names", "is", "It") } else { ("alerts name", "are", "The first") };
            let header =
                if first.is_empty() { String::new() } else { format!(" {which} says {}.", quoted(first)) };
            format!("In {file}, {count} {names} nothing that the timetable has, and {are} left out.{header}")
        }
    }
}

fn unused_of_trips(file: &str, kind: &str, Unused { count, first }: &Unused) -> String {
    let (parts, are, which) = if *count == 1 {
        (format!("{kind} fits"), "is", "It")
    } else {
        (format!("{kind}s fit"), "are", "The first")
    };
    let trip =
        if first.is_empty() { "names no trip".into() } else { format!("is for the trip {}", quoted(first)) };
    format!(
        "In {file}, {count} {parts} no run with fixed times, or not its stops, and {are} left out. {which} {trip}."
    )
}

pub fn uncovered(feed: &str, gap: &Uncovered) -> String {
    let feed = quoted(feed);
    match (gap.coverage, gap.date) {
        (None, _) => format!("{feed} has no trip that ever runs"),
        (Some(Coverage { first, last, .. }), None) => format!("{feed} covers {first} to {last}"),
        (Some(Coverage { first, last, .. }), Some(date)) => {
            format!("{feed} covers {first} to {last}, and not {date}")
        }
    }
}
