//! The words of a reply's bad news, and of its guesses and caveats.

use super::following;
use super::words::{Door, TimeStyle, happens_twice};
use crate::app::calendars::diary::{LeftOut, USUAL_CALL};
use crate::app::calendars::fault::EventFlaw;
use crate::app::calendars::signs::Sign;
use crate::app::console::{counted, inert};
use crate::app::question::options::{self, Needs};
use crate::app::question::remarks::{CalendarRemark, Doubts, Mention, NoAppointment, NoCall, Remark};
use crate::app::question::reply::Reply;
use crate::app::sources::faults::{FileKind, Problem};
use crate::plan::notes::Note;
use crate::plan::wording::notes::by_kind;
use crate::plan::{Answer, Why};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::fmt;

/// Why there is no journey, or that it is too late; and how soon one can be there all the same.
pub fn bad_news(reply: &Reply) -> Option<String> {
    let news = reply.answer.typed_notes().bad_news.as_ref()?;
    Some(inert(&match soonest(&reply.answer, TimeStyle::of(&reply.agenda)) {
        Some(soonest) => format!("{news} {soonest}"),
        None => news.to_string(),
    }))
}

/// Those of the journey that leaves last, if there is one, and those that hold for any.
pub fn caveats(reply: &Reply, door: Door) -> Vec<String> {
    caveats_with(&reply.answer.typed_notes().on_journey, reply, door)
}

/// The same, with the notes on another journey.
pub fn caveats_with(on_journey: &[Note], reply: &Reply, door: Door) -> Vec<String> {
    worded(on_journey, reply, door, |_| true)
}

/// The same, parted for a page that has no room for all of them on its first screen.
#[derive(Default)]
pub struct Caveats {
    /// A place or a time is guessed at, or the data is out of date. The whole answer may then be wrong.
    pub pressing: Vec<String>,
    pub others: Vec<String>,
}

impl Caveats {
    pub fn new(on_journey: &[Note], reply: &Reply, door: Door) -> Caveats {
        Caveats {
            pressing: worded(on_journey, reply, door, |is_pressing| is_pressing),
            others: worded(on_journey, reply, door, |is_pressing| !is_pressing),
        }
    }

    /// The pressing ones first.
    pub fn in_order(self) -> Vec<String> {
        [self.pressing, self.others].concat()
    }
}

/// `is_wanted` is told whether each is pressing.
fn worded(on_journey: &[Note], reply: &Reply, door: Door, is_wanted: fn(bool) -> bool) -> Vec<String> {
    let notes = on_journey.iter().chain(&reply.answer.typed_notes().general);
    let remarks = reply.agenda.remarks.iter().filter(|remark| is_wanted(remark.is_pressing()));
    let (first, later): (Vec<_>, Vec<_>) = remarks.partition(|remark| remark.comes_first());
    let mut sentences = Vec::from_iter(first.iter().map(|remark| remark.worded(door)));
    sentences.extend(by_kind(notes.filter(|note| is_wanted(note.is_pressing()))));
    sentences.extend(later.iter().map(|remark| remark.worded(door)));
    if is_wanted(true) {
        sentences.extend(reply.problems.iter().map(|problem| problem.worded(&reply.agenda.zone)));
    }
    sentences.iter().map(|sentence| inert(sentence)).collect()
}

/// What has broken of a journey that is followed, any other bad news, and then the caveats.
pub fn all(reply: &Reply, door: Door) -> Vec<String> {
    let first = [following::breach(reply), bad_news(reply), following::lateness(reply)];
    first.into_iter().flatten().chain(caveats(reply, door)).collect()
}

pub fn soonest(answer: &Answer, times: TimeStyle) -> Option<String> {
    let soonest = answer.alternatives().iter().find(|other| other.why() == Why::Soonest)?;
    let arrival = times.arrival(soonest.arrive());
    let lateness = times.lateness(soonest.arrive()).map_or(String::new(), |time| format!(", {time} late"));
    Some(format!("The soonest you can arrive is {}{lateness}.", times.clock(arrival)))
}

impl Problem {
    pub fn worded(&self, zone: &TimeZone) -> String {
        let clock = |time: &Timestamp| {
            time.to_zoned_datetime(zone.clone()).strftime("%H:%M %Z on %Y-%m-%d").to_string()
        };
        inert(&match self {
            Problem::NotRenewed { host, setback, kind, downloaded_at } => {
                let what = match kind {
                    FileKind::Feed => "The timetable",
                    FileKind::Live => "The live data",
                    FileKind::Calendar => "Your calendar",
                    FileKind::Map => "The map",
                };
                format!(
                    "{what} from {host} could not be renewed: {setback}. The copy of {} is used, and may be out of date.",
                    clock(downloaded_at)
                )
            }
            Problem::LeftOut { host, setback } => {
                format!("The file from {host} is left out, since there is no copy of it and {setback}.")
            }
            Problem::Unusable { fault, before: None } => {
                format!("A file that was left out still cannot be used ({}).", fault.message().statement)
            }
            Problem::Unusable { fault, before: Some((kind, read_at)) } => {
                let what = match kind {
                    FileKind::Feed | FileKind::Map => "The timetable or the map",
                    FileKind::Live => "The live data",
                    FileKind::Calendar => "Your calendar",
                };
                format!(
                    "{what} has changed, but cannot be read ({}). What was read before, at {}, is used, and may be out of date.",
                    fault.message().statement,
                    clock(read_at)
                )
            }
            Problem::NoLongerWatched => {
                "Changes to a file are no longer read. Restart the server.".to_owned()
            }
        })
    }
}

/// How to overrule what is made of an event. A day has other means for that than a trip.
pub struct Remedies {
    pub other_place: String,
    pub to_go: String,
}

impl Remedies {
    pub fn in_a_trip(door: Door) -> Remedies {
        let (to, arrive) = (door.name(options::TO), door.name(options::ARRIVE));
        Remedies {
            other_place: format!("{to} gives another."),
            to_go: format!("To go there, give {to} and {arrive}."),
        }
    }
}

impl Remark {
    fn worded(&self, door: Door) -> String {
        self.worded_with(door, &Remedies::in_a_trip(door))
    }

    pub fn worded_with(&self, door: Door, remedies: &Remedies) -> String {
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
            Remark::CallOfNoLength(text) => format!("The call {text} has no length, so it is left out."),
            Remark::CallOnAnotherDay(text, date) => format!(
                "The call {text} could be on two days, so no ride overlaps it on either. It is in the way on {}.",
                date.strftime("%a %-d %b")
            ),
            Remark::PosixZone(offset) => {
                format!(
                    "{} is read as a POSIX rule, whose sign is reversed: it is UTC{offset}.",
                    door.name(options::ZONE)
                )
            }
            Remark::NoEffect(field) => {
                let why = match field.needs {
                    Needs::Coordinates => ", since a street table gives its own times",
                    Needs::Feed => " without a GTFS feed",
                    Needs::LiveData => " without live data",
                    Needs::Calendar => " without a calendar",
                    Needs::Nothing => "",
                };
                format!("{} has no effect{why}.", door.name(field))
            }
            Remark::Calendar(remark) => remark.worded(door, remedies),
            Remark::HalfByTheCalls { field, time } => format!(
                "{} is read as {}, to go with the call. Add am or pm if that is not meant.",
                door.name(field),
                time.strftime("%H:%M")
            ),
            Remark::FarFromTheCalls { field, time } => format!(
                "{} is read as {} on the 24-hour clock, which is far from the call. Add am or pm if that is not meant.",
                door.name(field),
                time.strftime("%H:%M")
            ),
            Remark::NextWeekday(date) => {
                format!("Next {} is taken to be {date}, the first to come.", date.strftime("%A"))
            }
            Remark::WalkLimitLifted(minutes) => format!(
                "No journey keeps each walk to {minutes} minutes, so this one has a longer walk. {} sets a limit that holds.",
                door.name(options::MAX_WALK)
            ),
        }
    }
}

impl CalendarRemark {
    pub fn worded(&self, door: Door, Remedies { other_place, to_go }: &Remedies) -> String {
        let overrule = || format!("To drop it, give its title to {}.", door.name(options::IGNORE));
        match self {
            CalendarRemark::GuessedCall(event, doubts) => {
                format!("{event} {} {}", doubts.worded(), overrule())
            }
            CalendarRemark::NoCall(event, why) => {
                format!(
                    "{event} is not taken for a call: {}. If it is one, add it as {}.",
                    why.worded(),
                    door.name(options::CALL)
                )
            }
            CalendarRemark::HybridAppointment(event) => {
                format!(
                    "{event} may be a call too, but it has a place, so you are taken to go there. {}",
                    overrule()
                )
            }
            CalendarRemark::Clash { event, ends } => format!(
                "This trip clashes with {event}: you would have to leave before that ends, at {}.",
                ends.strftime("%H:%M")
            ),
            CalendarRemark::StartsAt { event, place } => format!(
                "The trip starts at {place}, where you have {event} before it. {} gives another start.",
                door.name(options::FROM)
            ),
            CalendarRemark::StartsElsewhere { event, place } => format!(
                "Before this trip you have {event} at {place}, but it starts elsewhere, as {} says.",
                door.name(options::FROM)
            ),
            CalendarRemark::EndsElsewhere { event, place } => {
                let leave_now = match door {
                    Door::Terminal => "add --depart now".to_owned(),
                    Door::Api => "add depart=now".to_owned(),
                    Door::Page => format!("choose {}", door.name(options::DEPART)),
                };
                format!(
                    "You are taken to be due at the start of {event}, though that is elsewhere, at {place}. \
                    To leave now instead, {leave_now}."
                )
            }
            CalendarRemark::PassedOver(event, why) => {
                let why = match why {
                    NoAppointment::DoesNotCount(why) => {
                        format!("{}. Nor is it taken for a call.", why.worded())
                    }
                    NoAppointment::Remote(doubts) => format!("it {} {}", doubts.worded(), overrule()),
                    NoAppointment::MeetingRoom(room, doubts) => {
                        let room = room.as_ref().map_or(String::new(), |room| format!(", \"{room}\","));
                        format!(
                            "its place{room} is not found. It {}",
                            Doubts { has_a_place: false, ..*doubts }.worded()
                        )
                    }
                    NoAppointment::NoPlace => "its location names no place.".to_owned(),
                };
                format!("{event} is not taken for the appointment: {why} {to_go}")
            }
            CalendarRemark::EditedPlace { title, former_name, is_the_text_taken } => {
                let taken = match is_the_text_taken {
                    true => "Its text is taken",
                    false => "Its text is not found, so those are taken",
                };
                format!(
                    "The place of \"{title}\" has been edited, but its coordinates are still those of \"{former_name}\". \
                    {taken}. {other_place}"
                )
            }
            CalendarRemark::RedefinedZone(zone) => format!(
                "A calendar defines the time zone \"{zone}\" otherwise than Windows does. The calendar's definition is taken."
            ),
            CalendarRemark::Rival { rival, taken } => format!(
                "{rival} starts at the same time, but later in the files. To go there, give \"{taken}\" to {}.",
                door.name(options::IGNORE)
            ),
            CalendarRemark::PieceOfThePlace { piece, why_not } => format!(
                "The place is taken to be \"{piece}\", since its whole text is not found: {}. {other_place}",
                why_not.message().statement
            ),
            CalendarRemark::OnlyATown { title, town } => {
                format!("The place of \"{title}\" is only a town, \"{town}\". {other_place}")
            }
            CalendarRemark::UnknownZone(zone) => {
                format!(
                    "A calendar's time zone \"{zone}\" is unknown, so its times are read on your own clock."
                )
            }
            CalendarRemark::TwoZones { first, count } => {
                let which = match count {
                    1 => format!("{first} is"),
                    _ => format!("{count} events, from {first} on, are"),
                };
                format!(
                    "{which} given both in UTC and in another zone. UTC is taken, but your calendar may show another time."
                )
            }
            CalendarRemark::LeftOut { first: LeftOut { title, file, line, flaw }, count } => {
                let which = match count {
                    1 => "1 event is left out, and may be a call. It is".to_owned(),
                    _ => format!("{count} events are left out, and may be calls. The first is"),
                };
                format!("{which} \"{title}\", at line {line} of {file}: {flaw}.")
            }
            CalendarRemark::Empty(file) => format!("The calendar {file} has no events."),
            CalendarRemark::Stale(file, date) => {
                format!(
                    "The calendar {file} has nothing that was written after {date}, so it may be out of date."
                )
            }
        }
    }
}

impl Doubts {
    fn worded(&self) -> String {
        let why = match self.sign {
            Sign::MeetingLink => "it has a meeting's link".to_owned(),
            Sign::OtherLink => "its location has a link".to_owned(),
            Sign::PhoneNumber => "its location has a phone number".to_owned(),
            Sign::WordInLocation(word) => format!("its location says \"{word}\""),
            Sign::WordInTitle(word) => format!("its title says \"{word}\""),
        };
        let though = if self.has_a_place { ", though it has a place too" } else { "" };
        let length = match self.has_no_end {
            true => format!(
                " It has no length, so it is given {}.",
                counted(USUAL_CALL.as_mins() as u64, "minute")
            ),
            false => String::new(),
        };
        format!("is taken for a call, since {why}{though}.{length}")
    }
}

impl NoCall {
    fn worded(self) -> &'static str {
        match self {
            NoCall::NoSign => "it shows no sign of one",
            NoCall::Cancelled => "its title says that it is cancelled",
            NoCall::DeclinedInTitle => "its title says that it is declined",
            NoCall::Declined => "you have declined it",
            NoCall::AllDay => "it lasts a whole day or more",
            NoCall::TooEarly => "it is over a day before you are due",
        }
    }
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.start {
            Some(start) if happens_twice(start) => {
                write!(f, "\"{}\" ({})", self.title, start.strftime("%a %H:%M %Z"))
            }
            Some(start) => write!(f, "\"{}\" ({})", self.title, start.strftime("%a %H:%M")),
            None => write!(f, "\"{}\"", self.title),
        }
    }
}

impl fmt::Display for EventFlaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EventFlaw::BadTime(property) => write!(f, "its {property} is missing or cannot be read"),
            EventFlaw::EndsBeforeItStarts => write!(f, "it ends before it starts"),
            EventFlaw::UnknownRule => write!(f, "it repeats by a rule that is not supported"),
            EventFlaw::Range => write!(f, "it changes the rest of a series (RANGE), which is not supported"),
        }
    }
}
