//! A plan, or the trips of some days, as events for a calendar, after RFC 5545.

use super::day::notes as day_notes;
use super::plan::Plan;
use super::text;
use super::words::Door;
use crate::app::calendars::event::OUR_OWN;
use crate::app::console::inert;
use crate::app::question::agenda::instant;
use crate::app::question::day::chain::DayTrip;
use crate::app::question::day::{Day, Days};
use jiff::Timestamp;
use std::ops::Range;

const ALARM_MINUTES: u32 = 10;

/// A folded line's leading space counts too.
const MOST_OCTETS: usize = 75;

/// What a calendar that subscribes is told: its name, and to fetch it each quarter of an hour. Each is said in the
/// standard's way, and in the way that more programs know.
const FOR_SUBSCRIBERS: [&str; 4] =
    ["NAME:Trips", "X-WR-CALNAME:Trips", "REFRESH-INTERVAL;VALUE=DURATION:PT15M", "X-PUBLISHED-TTL:PT15M"];

/// A calendar must have some component, even with no events.
const UTC: [&str; 8] = [
    "BEGIN:VTIMEZONE",
    "TZID:UTC",
    "BEGIN:STANDARD",
    "DTSTART:19700101T000000",
    "TZOFFSETFROM:+0000",
    "TZOFFSETTO:+0000",
    "END:STANDARD",
    "END:VTIMEZONE",
];

struct Event {
    /// An event with the same replaces it.
    key: String,
    span: Range<Timestamp>,
    summary: String,
    location: String,
    description: String,
}

pub fn render(plan: &Plan) -> String {
    let (from, to) = (plan.reply.answer.from().name(), plan.reply.answer.to().name());
    let event = Event {
        key: format!("{from}\0{to}\0{}", plan.reply.agenda.deadline.as_second()),
        span: instant(plan.journey.depart())..instant(plan.journey.arrive()),
        summary: format!("Leave for {to}"),
        location: from.to_owned(),
        description: plan.caveats().iter().fold(text::render(plan), |text, note| text + note + "\n"),
    };
    written(&[], &[event], plan.reply.agenda.now)
}

pub fn render_days(days: &Days, door: Door) -> String {
    let events = Vec::from_iter(days.trips().map(|(day, trip)| event_of(day, trip, door)));
    let filler = if events.is_empty() { &UTC[..] } else { &[] };
    written(&[&FOR_SUBSCRIBERS, filler].concat(), &events, days.now())
}

/// A trip with no journey has one too, or else it would look as if there were nowhere to go.
fn event_of(day: &Day, trip: &DayTrip, door: Door) -> Event {
    let (purpose, plan) = (day_notes::purpose(day, trip), Plan::of_answer(&trip.reply, door));
    let (span, summary) = match &plan {
        Some(plan) => {
            let lateness = day_notes::lateness(day, trip).map_or(String::new(), |late| format!(" ({late})"));
            (
                instant(plan.journey.depart())..instant(plan.journey.arrive()),
                format!("Leave for {purpose}{lateness}"),
            )
        }
        None => (day.time_of(trip)..day.time_of(trip), format!("No journey to {purpose}")),
    };
    let paragraphs = [
        Vec::from_iter(day_notes::on_trip(day, trip, door)),
        plan.iter().flat_map(text::steps).collect(),
        day.stays
            .iter()
            .filter_map(day_notes::on_stay)
            .chain(day_notes::on_events(day, door).pressing)
            .collect(),
        plan.iter()
            .flat_map(Plan::caveats)
            .chain(trip.reply.sources.city.credit().map(str::to_owned))
            .collect(),
    ];
    let location = trip.reply.answer.from().name().to_owned();
    Event { key: day.key_of(trip), span, summary, location, description: text::written(&paragraphs) }
}

fn written(more_lines: &[&str], events: &[Event], now: Timestamp) -> String {
    let head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//leaveby//leaveby//EN"].iter().chain(more_lines);
    let events = events.iter().map(|event| event.written(now));
    head.map(|line| folded(line)).chain(events).chain([folded("END:VCALENDAR")]).collect()
}

impl Event {
    fn written(&self, now: Timestamp) -> String {
        let utc = |time: Timestamp| time.strftime("%Y%m%dT%H%M%SZ");
        let summary = escaped(&inert(&self.summary));
        let lines = [
            "BEGIN:VEVENT",
            &format!("UID:{:032x}{OUR_OWN}", hash(&self.key)),
            &format!("DTSTAMP:{}", utc(now)),
            &format!("SEQUENCE:{}", sequence(now)),
            &format!("DTSTART:{}", utc(self.span.start)),
            // An end must be after the start. Without one, the event takes no time.
            &if self.span.is_empty() { String::new() } else { format!("DTEND:{}", utc(self.span.end)) },
            &format!("SUMMARY:{summary}"),
            &format!("LOCATION:{}", escaped(&inert(&self.location))),
            &format!("DESCRIPTION:{}", escaped(self.description.trim_end())),
            "BEGIN:VALARM",
            "ACTION:DISPLAY",
            &format!("DESCRIPTION:{summary}"),
            &format!("TRIGGER:-PT{ALARM_MINUTES}M"),
            "END:VALARM",
            "END:VEVENT",
        ];
        lines.into_iter().filter(|line| !line.is_empty()).map(folded).collect()
    }
}

/// A calendar takes a new version of an event only if this has risen. Seconds from 2000 on fit its 31 bits until 2068.
fn sequence(now: Timestamp) -> i64 {
    const START_OF_2000: i64 = 946_684_800;
    (now.as_second() - START_OF_2000).clamp(0, i32::MAX.into())
}

/// It is FNV-1a, which no upgrade can change.
fn hash(key: &str) -> u128 {
    let step = |hash: u128, byte| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13B);
    key.bytes().fold(0x6C62_272E_07BB_0142_62B8_2175_6295_C58D, step)
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,").replace('\n', "\\n")
}

fn folded(line: &str) -> String {
    let (mut text, mut octets) = (String::new(), 0);
    for character in line.chars() {
        if octets + character.len_utf8() > MOST_OCTETS {
            text += "\r\n ";
            octets = 1;
        }
        text.push(character);
        octets += character.len_utf8();
    }
    text + "\r\n"
}
