//! The files to plan on: where they are, fetching those on the web, reading them, and noticing when they change.

pub mod address;
pub mod city;
pub mod contents;
pub mod download;
pub mod faults;
pub mod files;
mod remote;

use super::calendars::diary::Calendars;
use crate::plan::Live;
use city::City;
use contents::{Contents, LiveSource};
use faults::SourceFault;
use jiff::Timestamp;
use std::sync::Arc;
use std::time::SystemTime;

/// It is cheap to clone.
#[derive(Clone)]
pub struct Sources {
    pub city: Arc<City>,
    pub live_files: Vec<LiveSource>,
    /// `None` with no live files.
    pub live: Option<Live>,
    pub calendars: Calendars,
}

impl Sources {
    pub fn new(contents: Contents, now: Timestamp) -> Result<Sources, SourceFault> {
        let Contents { city, live, calendars, .. } = contents;
        let Some(city) = city else {
            return Err(match live.first() {
                Some(first) => SourceFault::LiveWithoutAFeed(first.name.clone()),
                None => SourceFault::OnlyACalendar(calendars[0].name.clone()),
            });
        };
        Sources { city: Arc::new(city), live_files: Vec::new(), live: None, calendars }.with_live(live, now)
    }

    /// The same timetable, under other live data.
    pub fn with_live(&self, live_files: Vec<LiveSource>, now: Timestamp) -> Result<Sources, SourceFault> {
        let live = match (live_files.first(), self.city.timetable()) {
            (None, _) => None,
            (Some(first), None) => return Err(SourceFault::LiveWithoutAFeed(first.name.clone())),
            (Some(_), Some(timetable)) => {
                let files = Vec::from_iter(
                    live_files.iter().map(|live| live.file.clone().after_feeds(live.feeds_before)),
                );
                let now = SystemTime::try_from(now).expect("a date is checked to be within range");
                Some(timetable.live(&files, now).map_err(SourceFault::Timetable)?)
            }
        };
        Ok(Sources { live_files, live, ..self.clone() })
    }

    pub fn with_calendars(&self, calendars: Calendars) -> Sources {
        Sources { calendars, ..self.clone() }
    }
}
