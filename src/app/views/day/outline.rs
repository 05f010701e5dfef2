//! What the text and the page both show of a day: the next time to leave, and then one line of time.

use super::notes::{self, purpose};
use crate::Mode;
use crate::app::question::agenda::{Call, instant};
use crate::app::question::day::chain::DayTrip;
use crate::app::question::day::stays::Stay;
use crate::app::question::day::{Day, Days};
use crate::app::views::choices;
use crate::app::views::live::{self, Age, Bulletin, Notice};
use crate::app::views::notes::soonest;
use crate::app::views::phrases::{self, Detail};
use crate::app::views::plan::Plan;
use crate::app::views::words::{Door, TimeStyle};
use crate::plan::{Itinerary, Leg};
use jiff::Timestamp;
use std::collections::HashSet;
use std::ops::Range;
use std::time::Duration;

/// A shorter one is left to the trip's own steps.
const NOTABLE_WALK: Duration = Duration::from_secs(5 * 60);

pub struct Outline<'a> {
    pub days: &'a Days<'a>,
    pub door: Door,
    pub next: Option<Next<'a>>,
    /// Each trip that one should be on by now.
    pub under_way: Vec<UnderWay<'a>>,
    pub parts: Vec<DayPart<'a>>,
    pub age: Option<Age>,
}

pub struct Next<'a> {
    pub trip: &'a DayTrip<'a>,
    /// Such as `tomorrow`.
    pub day: String,
    pub time: String,
    /// Such as `for Dentist at 10:00`.
    pub purpose: String,
    pub lateness: Option<String>,
}

pub struct UnderWay<'a> {
    pub trip: &'a DayTrip<'a>,
    pub words: String,
}

pub struct DayPart<'a> {
    pub heading: String,
    pub warnings: Vec<String>,
    /// In order of time.
    pub entries: Vec<Entry<'a>>,
    pub has_a_stay: bool,
}

pub struct Entry<'a> {
    pub span: Range<Timestamp>,
    pub time: String,
    /// `leave`, `stay` or `call`.
    pub action: &'static str,
    pub title: String,
    pub detail: String,
    pub warning: Option<String>,
    pub trip: Option<&'a DayTrip<'a>>,
    pub moves: Vec<Move>,
    pub news: Vec<String>,
    /// The alerts that come before its moves.
    pub on_access: Vec<String>,
}

/// A ride, or a walk that is not short.
pub struct Move {
    pub detail: Detail,
    pub running: Option<String>,
}

impl<'a> Outline<'a> {
    pub fn new(days: &'a Days<'a>, door: Door) -> Outline<'a> {
        Outline {
            days,
            door,
            next: days.next().and_then(|(day, trip)| Next::of(day, trip)),
            under_way: days.trips().filter_map(|(day, trip)| UnderWay::of(day, trip)).collect(),
            parts: days.days.iter().map(|day| DayPart::of(day, door)).collect(),
            age: days.sources.live.as_ref().map(|_| live::age(days.sources, days.now())),
        }
    }

    pub fn headline(&self) -> String {
        match &self.next {
            Some(next) => format!("Leave by {}", next.time),
            None if !self.days.can_be_done()
                && self.days.trips().all(|(_, trip)| trip.depart().is_none()) =>
            {
                "No journey".to_owned()
            }
            None if self.days.trips().next().is_some() => "No more trips".to_owned(),
            None => "No trips".to_owned(),
        }
    }

    /// With what it is for, and its day unless that is today.
    pub fn title(&self) -> String {
        let Some(Next { day, purpose, lateness, .. }) = &self.next else { return self.headline() };
        let day = if day == "today" { String::new() } else { format!(" {day}") };
        let lateness = lateness.as_ref().map_or(String::new(), |lateness| format!(", and be {lateness}"));
        format!("{}{day} {purpose}{lateness}", self.headline())
    }
}

impl<'a> Next<'a> {
    fn of(day: &'a Day, trip: &'a DayTrip) -> Option<Next<'a>> {
        let (depart, times) = (trip.depart()?, TimeStyle::of(&day.agenda));
        let due =
            day.stay_of(trip).map_or(String::new(), |stay| format!(" at {}", times.clock(stay.span.start)));
        Some(Next {
            trip,
            day: phrases::day_of(depart, &day.agenda),
            time: times.clock_alone(depart),
            purpose: format!("for {}{due}", purpose(day, trip)),
            lateness: notes::lateness(day, trip),
        })
    }
}

impl<'a> UnderWay<'a> {
    /// Nothing says whether the traveller has left, and the time to leave may have moved into the past unseen.
    fn of(day: &Day, trip: &'a DayTrip) -> Option<UnderWay<'a>> {
        let (found, times, now) =
            (trip.reply.answer.itinerary()?, TimeStyle::of(&day.agenda), day.agenda.now);
        let (depart, arrival) = (instant(found.depart()), times.arrival(found.arrive()));
        let until = day.stay_of(trip).map_or(arrival, |stay| stay.span.start.max(arrival));
        let otherwise =
            soonest(&trip.reply.answer, TimeStyle::of(&trip.reply.agenda)).filter(|_| trip.stay.is_some());
        let words = format!(
            "The time to leave for {} was {}, to arrive at {}.{}",
            purpose(day, trip),
            times.clock(depart),
            times.clock(arrival),
            otherwise.map_or(String::new(), |soonest| format!(" Not left yet? {soonest}"))
        );
        (depart.as_second() < now.as_second() && now < until).then_some(UnderWay { trip, words })
    }
}

impl<'a> DayPart<'a> {
    fn of(day: &'a Day, door: Door) -> DayPart<'a> {
        let trips = day.trips.iter().map(|trip| Entry::of_trip(day, trip, door));
        let stays = day.stays.iter().map(|stay| Entry::of_stay(day, stay));
        let calls = day.agenda.calls.iter().map(|call| Entry::of_call(day, call));
        let mut entries = Vec::from_iter(trips.chain(stays).chain(calls));
        // A stay of no length comes before the trip that leaves it at once.
        entries.sort_by_key(|entry| (entry.span.start, !entry.span.is_empty()));
        // One alert may touch every trip.
        let mut said = HashSet::new();
        entries.iter_mut().for_each(|entry| entry.news.retain(|news| said.insert(news.clone())));
        let noon = day.agenda.deadline.to_zoned_datetime(day.agenda.zone.clone());
        DayPart {
            heading: noon.strftime("%A %-d %B %Y (%Z)").to_string(),
            warnings: notes::on_the_whole(day, door),
            entries,
            has_a_stay: !day.stays.is_empty(),
        }
    }
}

impl<'a> Entry<'a> {
    fn new(
        day: &Day,
        span: Range<Timestamp>,
        action: &'static str,
        title: &str,
        detail: String,
    ) -> Entry<'a> {
        Entry {
            time: TimeStyle::of(&day.agenda).clock(span.start),
            span,
            action,
            title: title.to_owned(),
            detail,
            warning: None,
            trip: None,
            moves: Vec::new(),
            news: Vec::new(),
            on_access: Vec::new(),
        }
    }

    fn of_stay(day: &Day, stay: &Stay) -> Entry<'a> {
        let place = stay.site.as_ref().ok().filter(|site| site.name != stay.title);
        let place = place.map_or(String::new(), |site| format!("at {}, ", site.name));
        let detail = format!("{place}until {}", TimeStyle::of(&day.agenda).clock(stay.span.end));
        Entry {
            warning: notes::on_stay(stay),
            ..Entry::new(day, stay.span.clone(), "stay", &stay.title, detail)
        }
    }

    fn of_call(day: &Day, Call { span, title, is_seated, .. }: &Call) -> Entry<'a> {
        let seated = if *is_seated { ", seated" } else { "" };
        let detail = format!("until {}{seated}", TimeStyle::of(&day.agenda).clock(span.end));
        Entry::new(day, span.clone(), "call", title.as_deref().unwrap_or_default(), detail)
    }

    fn of_trip(day: &Day, trip: &'a DayTrip, door: Door) -> Entry<'a> {
        let (answer, times) = (&trip.reply.answer, TimeStyle::of(&day.agenda));
        let title = format!("{} to {}", answer.from().name(), answer.to().name());
        let mut entry = match answer.itinerary() {
            Some(found) => {
                let (arrival, moves) = (times.arrival(found.arrive()), moves(found, times));
                let way = if moves.is_empty() { "on foot, " } else { "" };
                let detail = format!("{way}arrive {}", times.clock(arrival));
                Entry { moves, ..Entry::new(day, instant(found.depart())..arrival, "leave", &title, detail) }
            }
            None => Entry::new(
                day,
                day.time_of(trip)..day.time_of(trip),
                "leave",
                &title,
                "no journey".to_owned(),
            ),
        };
        if entry.span.end >= day.agenda.now {
            [entry.on_access, entry.news] = news(trip, door);
        }
        Entry { trip: Some(trip), warning: notes::on_trip(day, trip, door), ..entry }
    }
}

/// None if it is all on foot.
fn moves(journey: &Itinerary, times: TimeStyle) -> Vec<Move> {
    if choices::is_on_foot(journey.legs()) {
        return Vec::new();
    }
    let is_notable = |leg: &&Leg| match leg.mode() {
        Mode::Ride => true,
        Mode::Walk => leg.start() + NOTABLE_WALK <= leg.end() || !leg.lifts.is_empty(),
        Mode::Wait => false,
    };
    let worded = |leg: &Leg| Move {
        detail: phrases::move_in_short(leg, times),
        running: leg.transit().and_then(|ride| live::running(ride, times)),
    };
    journey.legs().iter().filter(is_notable).map(worded).collect()
}

/// Its alerts on access; and then what live data has done to a trip, its other alerts, and any departures that are asked for.
fn news(trip: &DayTrip, door: Door) -> [Vec<String>; 2] {
    let Bulletin { mut news, alerts, .. } = Bulletin::new(&trip.reply, door);
    let [on_access, alerts] = Notice::headlines(&alerts);
    news.extend(alerts);
    let departures = Plan::of_answer(&trip.reply, door).map_or(Vec::new(), |plan| choices::departures(&plan));
    let others = departures.into_iter().filter(|choice| choice.pick.is_some());
    news.extend(others.map(|choice| format!("{}: {}.", choice.title, choice.outline)));
    [on_access, news]
}
