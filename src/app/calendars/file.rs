//! One file that the traveller gave, with all the events of the calendars in it.

use super::event::{Event, Heading};
use super::fault::{CalendarFault, StepLimit};
use super::location::shown;
use super::syntax::{self, Component, excerpt};
use super::time::{Clock, Time};
use super::zones::Zones;
use crate::plan::tools::archive::{Archive, Entry};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// For a file, or for all that an archive unpacks to.
const MOST_BYTES: usize = 256 << 20;
const MOST_EVENTS: usize = 500_000;
const MOST_PROPERTIES: usize = 100_000;

pub struct CalendarFile {
    /// It has no folder or address in it.
    pub name: String,
    /// The newest `DTSTAMP`.
    pub stamp: Option<Timestamp>,
    /// It is a download, whose age is that of its copy and not of its stamps.
    pub is_fetched: bool,
    /// There are several only in an archive.
    pub(super) members: Vec<Member>,
}

pub(super) struct Member {
    pub name: String,
    pub events: Vec<Event>,
}

/// A file that is being read, and what it has used of its limits.
struct Reading {
    file: CalendarFile,
    bytes: usize,
    events: usize,
    effort: StepLimit,
}

impl CalendarFile {
    /// `length` is the number of bytes to come, or 0 if that is not known.
    pub fn read(name: &str, input: impl Read, length: u64) -> Result<CalendarFile, CalendarFault> {
        let mut reading = Reading::new(name);
        reading.add(name.to_owned(), input, length)?;
        Ok(reading.file)
    }

    pub fn read_archive(name: &str, archive: File) -> Result<CalendarFile, CalendarFault> {
        let (archive, entries) = Archive::open(archive).map_err(CalendarFault::Archive)?;
        let mut reading = Reading::new(name);
        for entry in entries.iter().filter(|entry| is_ics(entry)) {
            let (member, input) =
                (shown(&entry.name), archive.unpack(entry).map_err(CalendarFault::Archive)?);
            let added = reading.add(format!("{member} in {name}"), input, entry.bytes);
            added.map_err(|fault| CalendarFault::InMember(member, Box::new(fault)))?;
        }
        Ok(reading.file)
    }

    pub fn is_empty(&self) -> bool {
        self.members.iter().all(|member| member.events.is_empty())
    }
}

impl Reading {
    fn new(name: &str) -> Reading {
        let file =
            CalendarFile { name: name.to_owned(), stamp: None, is_fetched: false, members: Vec::new() };
        Reading { file, bytes: 0, events: 0, effort: StepLimit::default() }
    }

    fn add(&mut self, name: String, input: impl Read, length: u64) -> Result<(), CalendarFault> {
        let bytes = self.take_bytes(input, length)?;
        let head = &bytes[..bytes.len().min(4096)];
        if syntax::is_web_page(head) {
            return Err(CalendarFault::WebPage);
        }
        if !syntax::is_calendar(head) {
            let start = excerpt(&syntax::unfolded(head.to_vec()));
            return Err(if bytes.trim_ascii().is_empty() {
                CalendarFault::Empty
            } else {
                CalendarFault::NoCalendar(start)
            });
        }
        let (text, mut events) = (syntax::unfolded(bytes), Vec::new());
        for calendar in Component::root(&text)?.components() {
            self.read_events(calendar, &mut events)?;
        }
        self.file.members.push(Member { name, events });
        Ok(())
    }

    fn take_bytes(&mut self, input: impl Read, length: u64) -> Result<Vec<u8>, CalendarFault> {
        let room = (MOST_BYTES - self.bytes) as u64;
        let too_large = CalendarFault::TooLarge { limit: MOST_BYTES >> 20, unit: "MiB" };
        if length > room {
            return Err(too_large);
        }
        let (mut bytes, unreadable) =
            (Vec::new(), |why: &dyn ToString| CalendarFault::Unreadable(why.to_string()));
        bytes.try_reserve_exact(length as usize).map_err(|why| unreadable(&why))?;
        if input.take(room + 1).read_to_end(&mut bytes).map_err(|why| unreadable(&why))? as u64 > room {
            return Err(too_large);
        }
        self.bytes += bytes.len();
        Ok(bytes)
    }

    fn read_events(&mut self, calendar: Component, events: &mut Vec<Event>) -> Result<(), CalendarFault> {
        let heading = Heading::of(calendar);
        let mut zones = Zones::of(calendar, &mut self.effort);
        for component in calendar.components().filter(|component| component.is("VEVENT")) {
            let properties = Vec::from_iter(component.properties().take(MOST_PROPERTIES + 1));
            self.events += 1;
            if self.events > MOST_EVENTS {
                return Err(CalendarFault::TooLarge { limit: MOST_EVENTS, unit: "events" });
            }
            if properties.len() > MOST_PROPERTIES {
                return Err(CalendarFault::TooLarge {
                    limit: MOST_PROPERTIES,
                    unit: "properties in an event",
                });
            }
            let stamps = properties.iter().filter(|property| property.is("DTSTAMP"));
            for stamp in stamps.filter_map(|stamp| Time::read(stamp.value, &Clock::Floating)) {
                self.file.stamp = self.file.stamp.max(Some(stamp.instant(&TimeZone::UTC)));
            }
            events.push(Event::read(&properties, component.line, &heading, &mut zones));
        }
        Ok(())
    }
}

/// As Google exports one. A feed may come with a calendar too, but it has stops.
pub fn is_archive_of_calendars(path: &Path) -> bool {
    let Some((_, entries)) = File::open(path).ok().and_then(|file| Archive::open(file).ok()) else {
        return false;
    };
    let has_stops = |entry: &Entry| entry.name.to_ascii_lowercase().starts_with("stop") && !is_ics(entry);
    entries.iter().any(is_ics) && !entries.iter().any(has_stops)
}

fn is_ics(entry: &Entry) -> bool {
    entry.name.to_ascii_lowercase().ends_with(".ics")
}
