//! The words of every refusal of a question, and of every remark on one.

mod calendars;

use crate::app::question::events::MOST_EVENTS;
use crate::app::question::options::{Field, Naming};
use crate::app::question::remarks::{Fault, Misread, Remark};

impl Fault {
    pub fn worded(&self, name: Naming) -> String {
        match self {
            Fault::Unreadable { field, text, why } => format!("{} {text:?}: {}", name(*field), why.worded()),
            Fault::Missing(field) => format!("{} is missing", name(*field)),
            Fault::Repeated(field) => format!("{} is given more than once", name(*field)),
            Fault::OnlyWith { field, other } => format!("{} needs {} too", name(*field), name(*other)),
            Fault::MissingEither(one, other) => {
                format!("either {} or {} is needed", name(*one), name(*other))
            }
            Fault::NotWith { field, other } => format!("{} cannot go with {}", name(*field), name(*other)),
            Fault::TwoDates { field, of_deadline, given } => {
                format!("{} is on {of_deadline}, but {} is {given}", name(*field), name(Field::Date))
            }
            Fault::AmbiguousMidnight(field, date) => {
                format!(
                    "{}: midnight could be the start of {date} or its end; write 0:00 or 24:00",
                    name(*field)
                )
            }
            Fault::Backwards { field, text } => {
                format!(
                    "{} {text}: it ends before it starts; past midnight it may last up to 20 hours",
                    name(*field)
                )
            }
            Fault::ClockChange { field, time, zone, before, after } => {
                let what = if after > before {
                    "does not exist, because the clocks go forward"
                } else {
                    "happens twice, because the clocks go back"
                };
                let (time, zone) =
                    (time.strftime("%H:%M on %Y-%m-%d"), zone.iana_name().unwrap_or("this time zone"));
                let (field, setting) = (name(*field), name(Field::Zone));
                format!(
                    "{field}: {time} in {zone} {what}\n\
                    hint: give another time, or say which is meant with {setting}={before} or {setting}={after}"
                )
            }
            Fault::OutOfRange(field) => format!("{}: that is past the end of the calendar", name(*field)),
            Fault::UnknownSystemZone(zone) => format!(
                "TZ is {zone:?}, which is no known time zone; set it or {} to one such as Europe/Berlin",
                name(Field::Zone)
            ),
            Fault::VehiclesNeedAFeed => {
                format!(
                    "{} needs a GTFS feed, since only a timetable tells vehicles apart",
                    name(Field::TalkOn)
                )
            }
            Fault::GeojsonNeedsCoordinates => {
                "the format geojson needs coordinates, and a street table has none".into()
            }
            Fault::NoAppointment { date, is_past, caveats } => {
                let when = match date {
                    Some(date) if *is_past => format!("on {date}, which has passed"),
                    Some(date) => format!("still to come on {date}"),
                    None => "in the next 7 days".to_owned(),
                };
                let (to, arrive) = (name(Field::To), name(Field::Arrive));
                let caveats =
                    String::from_iter(caveats.iter().map(|caveat| format!("\n{}", caveat.worded(name))));
                format!(
                    "there is no appointment {when}\n\
                    hint: only an event with a place and a time of day is one; or give {to} and {arrive}{caveats}"
                )
            }
            Fault::PlaceOfAppointment { title, error } => {
                let why = error.as_ref().map_or(
                    "it has only coordinates, and a street table has none".into(),
                    ToString::to_string,
                );
                format!("the place of \"{title}\" is not found, so give it as {}: {why}", name(Field::To))
            }
            Fault::TooManyEvents => format!(
                "the calendars repeat too often, or have over {MOST_EVENTS} events in the days of this trip\n\
                hint: give fewer calendars"
            ),
            Fault::Planner { error, .. } => error.to_string(),
        }
    }
}

impl Misread {
    fn worded(&self) -> String {
        const TIMES: &str = "expected a time such as 9:00, 09:00:30, 9.30, 0930 or 9am";
        match self {
            Misread::Time => format!("{TIMES}; or \"tomorrow 9am\", or \"in 2 hours\""),
            Misread::Instant => "expected a date, a time and an offset, such as 2027-01-15T08:00:00Z".into(),
            Misread::TimeInSpan(found) => format!("found {found:?}, {TIMES}"),
            Misread::Span => "expected a start and an end, such as 08:15-08:40 or \"8:15 for 25 min\"".into(),
            Misread::Offset => "expected an offset such as +01:00 or Z".into(),
            Misread::Date => {
                "expected a date such as 2027-01-15, 15.01.2027, 15 Jan 2027, tomorrow or friday".into()
            }
            Misread::NoSuchDay => "there is no such day".into(),
            Misread::TwoReadings(one, other) => {
                let [one_named, other_named] = [one, other].map(|date| date.strftime("%-d %B %Y"));
                format!("it could be {one_named} or {other_named}; write {one} or {other}")
            }
            Misread::WrongWeekday(date) => format!("{date} is a {}", date.strftime("%A")),
            Misread::Year => "expected a date from 1980 on, such as 2027-01-15".into(),
            Misread::Zone => "expected a time zone such as Europe/Berlin, UTC, UTC+1 or +01:00".into(),
            Misread::Minutes => "expected minutes from 0 to 1440, such as 20, 45m or 1h30".into(),
            Misread::Number => "expected a number, such as 4.5".into(),
            Misread::Count => "expected a whole number from 0 on".into(),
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

impl Remark {
    pub fn worded(&self, name: Naming) -> String {
        match self {
            Remark::SameWeekday(date) => {
                format!("Today is a {} too. The plan is for {date}.", date.strftime("%A"))
            }
            Remark::HalfOfTheDay { text, start, end } => {
                let [start, end] = [start, end].map(|time| time.strftime("%H:%M"));
                format!(
                    "{text} is read as {start}-{end} on the 24-hour clock. Add am or pm if that is not meant."
                )
            }
            Remark::PosixZone(offset) => {
                format!(
                    "{} is read as a POSIX rule, whose sign is reversed: it is UTC{offset}.",
                    name(Field::Zone)
                )
            }
            Remark::NoEffectInATable(field) => {
                format!("{} has no effect, since a street table gives its own times.", name(*field))
            }
            Remark::NoEffectWithoutAFeed(field) => {
                format!("{} has no effect without a GTFS feed.", name(*field))
            }
            Remark::NoEffectWithoutLiveData(field) => {
                format!("{} has no effect without live data.", name(*field))
            }
            Remark::NoEffectWithoutACalendar(field) => {
                format!("{} has no effect without a calendar.", name(*field))
            }
            Remark::Calendar(remark) => remark.worded(name),
            Remark::HalfByTheCalls { field, time } => format!(
                "{} is read as {}, to go with the call. Add am or pm if that is not meant.",
                name(*field),
                time.strftime("%H:%M")
            ),
            Remark::FarFromTheCalls { field, time } => format!(
                "{} is read as {} on the 24-hour clock, which is far from the call. Add am or pm if that is not meant.",
                name(*field),
                time.strftime("%H:%M")
            ),
            Remark::NextWeekday(date) => {
                format!("Next {} is taken to be {date}, the first to come.", date.strftime("%A"))
            }
            Remark::WalkLimitLifted(minutes) => format!(
                "No journey keeps each walk to {minutes} minutes, so this one has a longer walk. {} sets a limit that holds.",
                name(Field::MaxWalk)
            ),
        }
    }
}
