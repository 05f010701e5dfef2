//! The words of every refusal: of a question, and of the files.

use super::notes::Remedies;
use super::words::Door;
use crate::app::calendars::fault::CalendarFault;
use crate::app::console::Failure;
use crate::app::question::day::stays::MOST_STAYS;
use crate::app::question::events::MOST_EVENTS;
use crate::app::question::options::{ARRIVE, DATE, FROM, IGNORE, TALK_ON, TO, ZONE};
use crate::app::question::remarks::{Fault, Unplaced};
use crate::app::question::typed::Misread;
use crate::app::sources::address::VARIABLE;
use crate::app::sources::faults::{FileKind, HeaderPlace, Setback, SourceFault};
use crate::plan::wording::text::{Message, quoted};
use std::fmt;
use ureq::http::StatusCode;

impl Fault {
    pub fn message(&self, door: Door) -> Message {
        let (name, is_on_the_page) = (|field| door.name(field), matches!(door, Door::Page));
        match self {
            Fault::Unreadable { field, text, why } => {
                Message::new(why.worded()).about(format!("{} {text:?}", name(field)))
            }
            Fault::Among { fault, .. } => fault.message(door),
            Fault::InTheSettings(fault) => fault.message(door).about("from the settings"),
            Fault::WrongWeekday(field, date) => {
                Message::new(Misread::WrongWeekday(*date).worded()).about(name(field))
            }
            Fault::Missing(field) if is_on_the_page && *field == FROM => Message::new("say where you start"),
            Fault::Missing(field) if is_on_the_page && *field == TO => {
                Message::new("say where you are going")
            }
            Fault::Missing(field) => Message::new(format!("{} is missing", name(field))),
            Fault::Repeated(field) => Message::new(format!("{} is given more than once", name(field))),
            Fault::OnlyWith { field, other } => {
                Message::new(format!("{} needs {} too", name(field), name(other)))
            }
            Fault::MissingEither(..) if is_on_the_page => {
                Message::new(format!("give the time for {}, such as 9:00 or 9am", name(ARRIVE)))
            }
            Fault::MissingEither(one, other) => {
                Message::new(format!("either {} or {} is needed", name(one), name(other)))
            }
            Fault::NotWith { field, other } => {
                Message::new(format!("{} cannot go with {}", name(field), name(other)))
            }
            Fault::TwoDates { field, of_deadline, given } => {
                Message::new(format!("{} is on {of_deadline}, but {} is {given}", name(field), name(DATE)))
            }
            Fault::AmbiguousMidnight(field, date) => {
                Message::new(format!("midnight could be the start of {date} or its end; write 0:00 or 24:00"))
                    .about(name(field))
            }
            Fault::Backwards { field, text } => {
                Message::new("it ends before it starts; past midnight it may last up to 20 hours")
                    .about(format!("{} {text}", name(field)))
            }
            Fault::ClockChange { field, time, zone, before, after } => {
                let what = if after > before {
                    "does not exist, because the clocks go forward"
                } else {
                    "happens twice, because the clocks go back"
                };
                let (time, zone) =
                    (time.strftime("%H:%M on %Y-%m-%d"), zone.iana_name().unwrap_or("this time zone"));
                let setting = name(ZONE);
                let hint = format!(
                    "give another time, or say which is meant with {setting}={before} or {setting}={after}"
                );
                Message::new(format!("{time} in {zone} {what}")).about(name(field)).with_hint(hint)
            }
            Fault::OutOfRange(field) => {
                Message::new("that is past the end of the calendar").about(name(field))
            }
            Fault::UnknownSystemZone(zone) => Message::new(format!(
                "TZ is {zone:?}, which is no known time zone; set it or {} to one such as Europe/Berlin",
                name(ZONE)
            )),
            Fault::VehiclesNeedAFeed => Message::new(format!(
                "{} needs a GTFS feed, since only a timetable tells vehicles apart",
                name(TALK_ON)
            )),
            Fault::GeojsonNeedsCoordinates => {
                Message::new("the format geojson needs coordinates, and a street table has none")
            }
            Fault::NoAppointment { date, is_past, caveats } => {
                let when = match date {
                    Some(date) if *is_past => format!("on {date}, which has passed"),
                    Some(date) => format!("still to come on {date}"),
                    None => "in the next 7 days".to_owned(),
                };
                let (to, arrive) = (name(TO), name(ARRIVE));
                Message::new(format!("there is no appointment {when}"))
                    .with_hint(format!(
                        "only an event with a place and a time of day is one; or give {to} and {arrive}"
                    ))
                    .with_details(
                        caveats.iter().map(|caveat| caveat.worded(door, &Remedies::in_a_trip(door))),
                    )
            }
            Fault::PlaceOfAppointment { title, why } => why
                .message()
                .about(format!("the place of \"{title}\" is not found, so give it as {}", name(TO))),
            Fault::NoHome => Message::new(format!(
                "{} is missing, and no place is saved as Home",
                name(FROM)
            ))
            .with_hint(
                r#"to save it, put a line such as Home = "12 Mill Street" under [places] in the settings"#,
            ),
            Fault::PlaceOfDay { field, error } => error.message().about(name(field)),
            Fault::WindowTooShort { field, place } => Message::new("the stay is longer than its window")
                .about(format!("{} {}", name(field), quoted(place))),
            Fault::TooManyStays { date, count } => {
                Message::new(format!("found {count} stays on {date}, expected at most {MOST_STAYS} in a day"))
                    .with_hint(format!("give fewer calendars, or drop some events with {}", name(IGNORE)))
            }
            Fault::TooManyEvents => Message::new(format!(
                "the calendars repeat too often, or have over {MOST_EVENTS} events in the days of this trip"
            ))
            .with_hint("give fewer calendars"),
            Fault::Planner { error, .. } => error.message(),
        }
    }
}

/// For the terminal, each on a line of its own.
pub fn refusal(of_the_question: &[Fault], of_the_files: Option<SourceFault>) -> Failure {
    let messages = of_the_question.iter().map(|fault| fault.message(Door::Terminal));
    let mut texts = Vec::from_iter(
        messages.chain(of_the_files.map(|fault| fault.message())).map(|message| message.to_string()),
    );
    texts.dedup();
    Failure::new(texts.join("\nleaveby: "))
}

impl Unplaced {
    pub fn message(&self) -> Message {
        match self {
            Unplaced::OnlyCoordinates => Message::new("it has only coordinates, and a street table has none"),
            Unplaced::OnlyALinkToAMap => {
                Message::new("it has only a link to a map, which shows no coordinates and is never opened")
            }
            Unplaced::Refused(error) => error.message(),
        }
    }
}

impl Misread {
    pub fn worded(&self) -> String {
        const TIMES: &str = "expected a time such as 9:00, 09:00:30, 9.30, 0930 or 9am";
        match self {
            Misread::Time => format!("{TIMES}; or \"tomorrow 9am\", or \"in 2 hours\""),
            Misread::Instant => "expected a date, a time and an offset, such as 2027-01-15T08:00:00Z".into(),
            Misread::TimeInSpan(found) => format!("found {found:?}, {TIMES}"),
            Misread::Span => "expected a start and an end, such as 08:15-08:40 or \"8:15 for 25 min\"".into(),
            Misread::Visit => "expected a place, an @ and two times, such as \"Market @ 12:00-12:30\"".into(),
            Misread::Days(most) => format!("expected a whole number from 1 to {most}"),
            Misread::Offset => "expected an offset such as +01:00 or Z".into(),
            Misread::Date => {
                "expected a date such as 2027-01-15, 15.01.2027, 15 Jan 2027, tomorrow or friday".into()
            }
            Misread::NoSuchDay => "there is no such day".into(),
            Misread::TwoReadings(one, other) => {
                let [one_named, other_named] = [one, other].map(|date| date.strftime("%-d %B %Y"));
                format!("it could be {one_named} or {other_named}; write {one} or {other}")
            }
            Misread::TwoDaysOfTheYear(one, other) => {
                let [one, other] = [one, other].map(|date| date.strftime("%-d %B"));
                format!("it could be {one} or {other}; write the month as a word")
            }
            Misread::TwoSenses(word, senses) => {
                let [one, other] =
                    senses.map(|sense| format!("{:?} in {}", sense.in_english, sense.language));
                format!("{word:?} means {one}, and {other}; write it in full")
            }
            Misread::OutsideLimits(limits, unit) => {
                format!("expected {} to {} {unit}", limits.start(), limits.end())
            }
            Misread::AmbiguousComma => {
                "a comma before three digits could mark thousands or decimals; leave it out, or write a point"
                    .into()
            }
            Misread::WrongWeekday(date) => format!("{date} is a {}", date.strftime("%A")),
            Misread::Year => "expected a date from 1980 on, such as 2027-01-15".into(),
            Misread::Zone => "expected a time zone such as Europe/Berlin, UTC, UTC+1 or +01:00".into(),
            Misread::Minutes => "expected minutes from 0 to 1440, such as 20, 45m or 1h30".into(),
            Misread::Number => "expected a number, such as 4.5".into(),
            Misread::Count(None) => "expected a whole number from 0 on".into(),
            Misread::Count(Some(most)) => format!("expected a whole number from 0 to {most}"),
            Misread::Switch => "expected true or false".into(),
            Misread::Title => "expected part of an event's title".into(),
            Misread::Vehicle(known) => {
                format!(
                    "expected any of {}",
                    Vec::from_iter(known.iter().map(ToString::to_string)).join(", ")
                )
            }
        }
    }
}

impl SourceFault {
    pub fn message(&self) -> Message {
        match self {
            SourceFault::Scheme { found } => {
                Message::new(format!("found an address that starts with {found}, expected http, https or webcal"))
            }
            SourceFault::Address(why) => Message::new(format!("a web address cannot be read: {why}")),
            SourceFault::Header { place, found } => {
                let place = match place {
                    HeaderPlace::LineOfTheVariable(number) => format!("line {number} of {VARIABLE}"),
                    HeaderPlace::Given(number) => format!("header {number}"),
                };
                let example = "example.org=X-Api-Key: 123";
                Message::new(format!("found {found}, expected HOST=NAME:VALUE, such as \"{example}\"")).about(place)
            }
            SourceFault::NoCacheFolder => Message::new("there is no home folder to keep downloads in; set HOME or XDG_CACHE_HOME"),
            SourceFault::Download(host, setback) => Message::new(setback.to_string()).about(host),
            SourceFault::Unopened(failure) => Message::new(failure.to_string()),
            SourceFault::Unreadable(name, error) => Message::new(format!("cannot read it: {error}")).about(name),
            SourceFault::Map(name, error) => error.message().about(name),
            SourceFault::Timetable(error) => error.message(),
            SourceFault::Calendar(name, fault) => fault.message().about(name),
            SourceFault::TwoMaps(first, second) => Message::new(format!(
                "neither {first} nor {second} is a feed or a calendar, and there may be one map at most"
            ))
            .with_hint("a feed is a zip or a folder, and live data is binary GTFS-Realtime; `osmium merge` joins maps"),
            SourceFault::LiveWithoutAFeed(name) => {
                Message::new("found GTFS-Realtime data, but no GTFS feed that it could go with")
                    .about(name)
                    .with_hint("give the agency's timetable too")
            }
            SourceFault::OnlyACalendar(name) => Message::new("found a calendar, but nothing to plan on")
                .about(name)
                .with_hint("give a GTFS feed, a map or a street table too"),
            SourceFault::UnknownKind(name) => {
                Message::new("found no known kind of file, expected a feed, live data, a calendar or a map").about(name)
            }
            SourceFault::OtherKind { name, found, before } => {
                let found = if *found == FileKind::Map { "another kind of file" } else { found.worded() };
                Message::new(format!("found {found}, expected {} as before", before.worded())).about(name)
            }
            SourceFault::OtherKindOfMap => {
                Message::new("a street table and OpenStreetMap data cannot take each other's place")
            }
            SourceFault::CameTooLate => Message::new("a feed or a map that was left out joins only at a restart"),
            SourceFault::CalendarInPublic => Message::new("--public would show your calendar to anyone; drop one of them"),
            SourceFault::PipeAgain => Message::new("a pipe cannot be read a second time"),
        }
    }
}

impl From<SourceFault> for Failure {
    fn from(fault: SourceFault) -> Failure {
        Failure::new(fault.message())
    }
}

impl FileKind {
    fn worded(self) -> &'static str {
        match self {
            FileKind::Feed => "a feed",
            FileKind::Live => "live data",
            FileKind::Calendar => "a calendar or a web page",
            FileKind::Map => "a map",
        }
    }
}

impl fmt::Display for Setback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Setback::Status {
                status: status @ (StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN), ..
            } => {
                write!(f, "it answered {status}, so it may need a key")
            }
            Setback::Status { status, .. } => write!(f, "it answered {status}"),
            Setback::TookTooLong => write!(f, "it took too long to answer"),
            Setback::NoSuchHost => write!(f, "there is no such host"),
            Setback::Connection(Some(words)) => write!(f, "the connection failed: {words}"),
            Setback::Connection(None) => write!(f, "the connection failed"),
            Setback::Proxy => write!(f, "the proxy cannot be used"),
            Setback::ProxySetting(variable) => {
                write!(f, "{variable} is no address of an HTTP or HTTPS proxy, so nothing was sent")
            }
            Setback::Empty => write!(f, "its reply is empty"),
            Setback::UnsendableAddress => write!(f, "its address cannot be sent as it is written"),
            Setback::BrokeOff => write!(f, "its reply broke off"),
            Setback::UnreadableReply => write!(f, "its reply cannot be read"),
            Setback::RedirectOffTheWeb => write!(f, "it redirects to something that is no web address"),
            Setback::TooManyRedirects(most) => write!(f, "it redirects more than {most} times"),
            Setback::TooLarge { most_gibibytes } => {
                write!(f, "its file is past the limit of {most_gibibytes} GiB")
            }
            Setback::Storing(kind) => {
                write!(f, "the cache folder, which XDG_CACHE_HOME sets, cannot be written to ({kind})")
            }
            Setback::NoLonger(FileKind::Feed) => {
                write!(f, "it sent something that is no ZIP archive, as its feed was")
            }
            Setback::NoLonger(FileKind::Calendar) => write!(f, "it sent something that is no calendar"),
            Setback::NoLonger(_) => {
                write!(f, "it sent something that is no GTFS-Realtime message, as it was before")
            }
            Setback::Unusable(fault) => f.write_str(&fault.message().statement),
        }
    }
}

impl CalendarFault {
    pub fn message(&self) -> Message {
        match self {
            CalendarFault::Unreadable(why) => Message::new(format!("cannot read it: {why}")),
            CalendarFault::Archive(fault) => fault.message("unpack it, and give the calendars in it"),
            CalendarFault::InMember(name, fault) => fault.message().about(name),
            CalendarFault::Empty => Message::new("it is empty, expected a calendar"),
            CalendarFault::WebPage => Message::new("found a web page, expected a calendar or other data")
                .with_hint(
                    "it may ask you to sign in; a calendar's secret address, in iCal or ICS format, does not",
                ),
            CalendarFault::NoCalendar(start) => {
                Message::new(format!("found {start:?}, expected BEGIN:VCALENDAR"))
            }
            CalendarFault::CutShort => Message::new("the calendar is cut short, with no END:VCALENDAR")
                .with_hint("export or download it again"),
            CalendarFault::Misplaced { line, found, open } => {
                let expected =
                    open.as_ref().map_or("BEGIN:VCALENDAR".to_owned(), |open| format!("END:{open}"));
                Message::new(format!("line {line}: found {found:?}, expected {expected} first"))
            }
            CalendarFault::TooLarge { limit, unit } => {
                Message::new(format!("the calendar is past the limit of {limit} {unit}"))
                    .with_hint("export fewer years")
            }
        }
    }
}
