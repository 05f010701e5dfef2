//! One file that the traveller gave, with all the events of the calendars in it.

use super::effort::Effort;
use super::event::{Event, Heading};
use super::fault::FileFault;
use super::location::shown;
use super::syntax::{Component, excerpt};
use super::time::{Clock, Time};
use super::zones::Zones;
use super::{archive, text};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::fs::File;
use std::io::Read;

/// For a file, or for all that an archive unpacks to.
const MOST_BYTES: usize = 256 << 20;
const MOST_EVENTS: usize = 500_000;
const MOST_PROPERTIES: usize = 100_000;

pub struct CalendarFile {
    /// It has no folder or address in it.
    pub name: String,
    /// The newest `DTSTAMP`.
    pub stamp: Option<Timestamp>,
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
    effort: Effort,
}

impl CalendarFile {
    /// `length` is the number of bytes to come, or 0 if that is not known.
    pub fn read(name: &str, input: impl Read, length: u64) -> Result<CalendarFile, FileFault> {
        let mut reading = Reading::new(name);
        reading.add(name.to_owned(), input, length)?;
        Ok(reading.file)
    }

    /// A refusal says which of its files is at fault.
    pub fn read_archive(name: &str, archive: File) -> Result<CalendarFile, String> {
        let mut reading = Reading::new(name);
        archive::for_each_calendar(archive, |member, input, length| {
            let member = shown(member);
            reading
                .add(format!("{member} in {name}"), input, length)
                .map_err(|fault| format!("{member}: {fault}"))
        })?;
        Ok(reading.file)
    }

    pub fn is_empty(&self) -> bool {
        self.members.iter().all(|member| member.events.is_empty())
    }
}

impl Reading {
    fn new(name: &str) -> Reading {
        let file = CalendarFile { name: name.to_owned(), stamp: None, members: Vec::new() };
        Reading { file, bytes: 0, events: 0, effort: Effort::default() }
    }

    fn add(&mut self, name: String, input: impl Read, length: u64) -> Result<(), FileFault> {
        let bytes = self.take_bytes(input, length)?;
        let head = &bytes[..bytes.len().min(4096)];
        if text::is_web_page(head) {
            return Err(FileFault::WebPage);
        }
        if !text::is_calendar(head) {
            let start = excerpt(&text::unfolded(head.to_vec()));
            return Err(if bytes.trim_ascii().is_empty() {
                FileFault::Empty
            } else {
                FileFault::NoCalendar(start)
            });
        }
        let (text, mut events) = (text::unfolded(bytes), Vec::new());
        for calendar in Component::root(&text)?.components() {
            self.read_events(calendar, &mut events)?;
        }
        self.file.members.push(Member { name, events });
        Ok(())
    }

    fn take_bytes(&mut self, input: impl Read, length: u64) -> Result<Vec<u8>, FileFault> {
        let room = (MOST_BYTES - self.bytes) as u64;
        let too_large = FileFault::TooLarge { limit: MOST_BYTES >> 20, unit: "MiB" };
        if length > room {
            return Err(too_large);
        }
        let (mut bytes, unreadable) =
            (Vec::new(), |why: &dyn ToString| FileFault::Unreadable(why.to_string()));
        bytes.try_reserve_exact(length as usize).map_err(|why| unreadable(&why))?;
        if input.take(room + 1).read_to_end(&mut bytes).map_err(|why| unreadable(&why))? as u64 > room {
            return Err(too_large);
        }
        self.bytes += bytes.len();
        Ok(bytes)
    }

    fn read_events(&mut self, calendar: Component, events: &mut Vec<Event>) -> Result<(), FileFault> {
        let heading = Heading::of(calendar);
        let mut zones = Zones::of(calendar, &mut self.effort);
        for component in calendar.components().filter(|component| component.is("VEVENT")) {
            let properties = Vec::from_iter(component.properties().take(MOST_PROPERTIES + 1));
            self.events += 1;
            if self.events > MOST_EVENTS {
                return Err(FileFault::TooLarge { limit: MOST_EVENTS, unit: "events" });
            }
            if properties.len() > MOST_PROPERTIES {
                return Err(FileFault::TooLarge { limit: MOST_PROPERTIES, unit: "properties in an event" });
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
