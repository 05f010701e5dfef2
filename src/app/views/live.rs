//! Live data, in words: what has changed, how a ride is running, the alerts, and how old it all is.

use super::words::Door;
use super::words::{TimeStyle, line_name};
use crate::app::console::counted;
use crate::app::question::agenda::instant;
use crate::app::question::options::TRUST_DELAYS;
use crate::app::question::reply::{Comparison, Reply, has_news};
use crate::app::sources::Sources;
use crate::plan::live::Disruption;
use crate::plan::wording::text::age_in_words;
use crate::plan::{Alert, Itinerary, Leg, Transit};
use jiff::Timestamp;
use std::fmt;
use std::ops::Range;
use std::time::SystemTime;
use url::Url;

/// All that a person is told of it, besides the notes and each ride's own times. Without live data it is empty.
#[derive(Default)]
pub struct Bulletin {
    /// What has changed, and what trusting the delays would gain.
    pub news: Vec<String>,
    pub alerts: Vec<Notice>,
    pub age: Option<Age>,
}

/// How old the live data is: that of each file, or of all if they are alike. It displays as a sentence.
pub struct Age(pub Vec<FileAge>);

pub struct FileAge {
    /// In Unix seconds.
    pub stamp: Option<i64>,
    pub words: String,
    /// What follows the words, up to those of the next file or to the end.
    pub rest: String,
}

/// An alert, with each text on one line.
pub struct Notice {
    pub header: String,
    pub description: Option<String>,
    pub url: Option<String>,
    /// Only if that is on the web.
    pub link: Option<String>,
    /// Such a one comes before the steps, since it may make them impossible.
    pub is_about_access: bool,
}

impl Bulletin {
    pub fn new(reply: &Reply, door: Door) -> Bulletin {
        let Some(comparison) = &reply.comparison else { return Bulletin::default() };
        let (found, times) = (reply.answer.itinerary(), TimeStyle::of(&reply.agenda));
        let news = [change(comparison, found, times), hope(comparison, found, times, door)];
        Bulletin {
            news: news.into_iter().flatten().filter(|_| has_news(&reply.answer)).collect(),
            alerts: comparison
                .alerts(&reply.answer)
                .into_iter()
                .map(|alert| Notice::of(alert, reply))
                .collect(),
            age: Some(age(reply.sources, reply.agenda.now)),
        }
    }

    /// The news is of the journey that leaves last, so an alternative has none.
    pub fn of_alternative(reply: &Reply, legs: &[Leg]) -> Bulletin {
        let Some(comparison) = &reply.comparison else { return Bulletin::default() };
        let alerts = comparison.alerts_on(legs).into_iter().map(|alert| Notice::of(alert, reply)).collect();
        Bulletin { news: Vec::new(), alerts, age: Some(age(reply.sources, reply.agenda.now)) }
    }
}

impl Notice {
    pub fn headline(&self) -> String {
        format!("Alert: {}", self.header)
    }

    /// The headlines of those that come before the steps, and of the rest.
    pub fn headlines(all: &[Notice]) -> [Vec<String>; 2] {
        [true, false].map(|is_first| {
            all.iter().filter(|notice| notice.is_about_access == is_first).map(Notice::headline).collect()
        })
    }

    pub fn of(alert: &Alert, reply: &Reply) -> Notice {
        let [header, description, url] = alert.texts_in(reply.languages);
        let on_one_line = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
        let mut texts = [header, description].into_iter().flatten().map(on_one_line);
        let header = texts.next().unwrap_or_else(|| "The agency gives no text for it.".to_owned());
        let address = url.and_then(|text| Url::parse(text).ok());
        Notice {
            description: texts.next().filter(|description| *description != header),
            header,
            url: url.map(on_one_line),
            link: address.filter(|address| matches!(address.scheme(), "http" | "https")).map(String::from),
            is_about_access: alert.is_about_access,
        }
    }
}

/// `None` unless the ride has a prediction.
pub fn running(ride: &Transit, times: TimeStyle) -> Option<String> {
    let clocks = |span: Range<SystemTime>| {
        format!("{} to {}", times.clock(instant(span.start)), times.clock(instant(span.end)))
    };
    let (scheduled, expected) = ride.scheduled().zip(ride.expected())?;
    // By the times as they are shown.
    let off = |what: &str, sooner: SystemTime, later: SystemTime| {
        let [sooner, later] = [sooner, later].map(instant);
        (sooner < later && times.clock(sooner) != times.clock(later))
            .then(|| format!("{} {what}", times.between(sooner, later)))
    };
    let at_the_start =
        off("late", scheduled.start, expected.start).or(off("early", expected.start, scheduled.start));
    let at_the_end = off("late", scheduled.end, expected.end).or(off("early", expected.end, scheduled.end));
    let how = match (at_the_start, at_the_end) {
        (None, None) => return Some(format!("Live: on time, {}", clocks(expected))),
        (Some(start), Some(end)) if start == end => start,
        (Some(start), Some(end)) => format!("leaves {start} and arrives {end}"),
        (Some(start), None) => format!("leaves {start}"),
        (None, Some(end)) => format!("arrives {end}"),
    };
    Some(format!("Live: {how}. Expected {}, timetabled {}", clocks(expected), clocks(scheduled)))
}

/// How the answer differs from the timetable's, and why.
fn change(comparison: &Comparison, found: Option<&Itinerary>, times: TimeStyle) -> Option<String> {
    let Some(usual) = &comparison.by_timetable else {
        return found.map(|_| "By the timetable alone there would be no journey.".to_owned());
    };
    let now = SystemTime::try_from(times.agenda().now).ok()?;
    let mut disruptions = comparison.live.disruptions(usual.legs(), now);
    let rules_it_out = |(_, what): &(&Leg, Disruption)| {
        matches!(
            what,
            Disruption::Cancelled | Disruption::NoWayOn | Disruption::NoWayOff | Disruption::HasSteps
        )
    };
    let is_ruled_out = disruptions.iter().any(rules_it_out);
    if is_ruled_out {
        disruptions.retain(rules_it_out);
    }
    let causes = Vec::from_iter(disruptions.iter().filter_map(|&(leg, what)| cause(leg, what, times)))
        .join(", and the ");
    let Some(found) = found else {
        let usual = format!("By the timetable you could leave at {}.", times.clock(instant(usual.depart())));
        return Some(if causes.is_empty() { usual } else { format!("The {causes}. {usual}") });
    };
    Some(match loss(usual, found, times) {
        0 if is_ruled_out => format!("The {causes}, but that costs no time."),
        0 => return None,
        lost @ 1.. if !causes.is_empty() => format!("The {causes}, so {}.", outcome(lost, times)),
        lost => format!("By the live data, {} than by the timetable.", outcome(lost, times)),
    })
}

pub fn cause(leg: &Leg, what: Disruption, times: TimeStyle) -> Option<String> {
    let by = |seconds: u32| {
        if seconds < 60 { "a little".to_owned() } else { counted(u64::from(seconds + 30) / 60, "minute") }
    };
    let what = match what {
        Disruption::Cancelled => "is cancelled".to_owned(),
        Disruption::NoWayOn => "takes nobody on there".to_owned(),
        Disruption::NoWayOff => format!("lets nobody off at {}", leg.to()),
        Disruption::HasSteps => "is not step-free".to_owned(),
        Disruption::StepsToGetOn => "leaves from a stop that is not step-free".to_owned(),
        Disruption::StepsToGetOff => format!("has no step-free way off at {}", leg.to()),
        Disruption::OtherPlatform => "uses another platform".to_owned(),
        Disruption::LeavesEarly(seconds) => format!("is running {} early", by(seconds)),
        Disruption::ArrivesLate(seconds) => format!("is running {} late", by(seconds)),
    };
    Some(format!("{} {what}", ride_name(leg, times)?))
}

/// Such as `08:26 (bus 1 from Orchard Gate)`.
pub fn ride_name(leg: &Leg, times: TimeStyle) -> Option<String> {
    Some(format!("{} ({} from {})", times.clock(instant(leg.start())), line_name(leg.transit()?), leg.from()))
}

/// What trusting the delays would gain, if anything.
fn hope(comparison: &Comparison, found: Option<&Itinerary>, times: TimeStyle, door: Door) -> Option<String> {
    let hoped = comparison.if_delays_hold.as_ref()?;
    let is_for_leaving = times.agenda().leaves_from.is_some();
    let depart = instant(hoped.depart());
    let mut gain = times.clock(depart);
    if let Some(found) = found {
        let arrival_decides = is_for_leaving && hoped.arrive() != found.arrive();
        let is_better =
            if arrival_decides { hoped.arrive() < found.arrive() } else { hoped.depart() > found.depart() };
        if !is_better {
            return None;
        }
        let looks_the_same = loss(found, hoped, times) == 0 && times.clock(instant(found.depart())) == gain;
        if looks_the_same {
            gain = depart.to_zoned_datetime(times.agenda().zone.clone()).strftime("%H:%M:%S").to_string();
        }
    }
    if is_for_leaving {
        gain += &format!(" and arrive at {}", times.clock(times.arrival(hoped.arrive())));
    }
    Some(format!(
        "If the predictions hold, you could leave at {gain}. {} counts on that.",
        door.name(TRUST_DELAYS)
    ))
}

/// In minutes as they are shown: how much sooner one must leave, or for a trip that leaves at a time, how much later one arrives.
fn loss(usual: &Itinerary, found: &Itinerary, times: TimeStyle) -> i64 {
    let minute = |time: Timestamp| time.as_second().div_euclid(60);
    match times.agenda().leaves_from {
        None => minute(instant(usual.depart())) - minute(instant(found.depart())),
        Some(_) => minute(times.arrival(found.arrive())) - minute(times.arrival(usual.arrive())),
    }
}

fn outcome(lost: i64, times: TimeStyle) -> String {
    let length = match lost.unsigned_abs() {
        minutes @ ..120 => counted(minutes, "minute"),
        minutes => format!("{} h {} min", minutes / 60, minutes % 60),
    };
    match (times.agenda().leaves_from, lost > 0) {
        (None, true) => format!("leave {length} sooner"),
        (None, false) => format!("you can leave {length} later"),
        (Some(_), true) => format!("you arrive {length} later"),
        (Some(_), false) => format!("you arrive {length} sooner"),
    }
}

/// In seconds. `None` if the file has no stamp.
pub fn age_of(stamp: Option<SystemTime>, now: Timestamp) -> Option<i64> {
    Some(now.as_second() - stamp?.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs() as i64)
}

pub fn age(sources: &Sources, now: Timestamp) -> Age {
    let mut files = Vec::from_iter(sources.live_files.iter().map(|live| {
        let age = age_of(live.file.stamp(), now);
        let words = age.map_or("of unknown age".to_owned(), age_in_words);
        FileAge { stamp: age.map(|age| now.as_second() - age), words, rest: format!(" in {}", live.name) }
    }));
    if files.iter().all(|file| file.words == files[0].words) {
        files.sort_by_key(|file| file.stamp);
        files.truncate(1);
        files.iter_mut().for_each(|file| file.rest.clear());
    }
    if let Some((last, others)) = files.split_last_mut() {
        others.iter_mut().for_each(|file| file.rest += ", and ");
        last.rest += ". A ride that is not marked live is by the timetable.";
    }
    Age(files)
}

impl Age {
    pub const OPENING: &str = "The live data is ";
}

impl fmt::Display for Age {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Age::OPENING)?;
        self.0.iter().try_for_each(|file| write!(f, "{}{}", file.words, file.rest))
    }
}
