//! What there is to plan on, once the live data is fitted to the timetable.

use super::city::City;
use super::contents::{Contents, LiveSource};
use crate::app::calendars::diary::Calendars;
use crate::app::console::Failure;
use crate::plan::Live;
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
    pub fn new(contents: Contents, now: Timestamp) -> Result<Sources, Failure> {
        let Contents { city, live, calendars, .. } = contents;
        let Some(city) = city else {
            return Err(live
                .first()
                .map_or_else(|| with_nothing_to_plan_on(&calendars[0].name), without_a_feed));
        };
        Sources { city: Arc::new(city), live_files: Vec::new(), live: None, calendars }.with_live(live, now)
    }

    /// The same timetable, under other live data.
    pub fn with_live(&self, live_files: Vec<LiveSource>, now: Timestamp) -> Result<Sources, Failure> {
        let live = match (live_files.first(), self.city.timetable()) {
            (None, _) => None,
            (Some(first), None) => return Err(without_a_feed(first)),
            (Some(_), Some(timetable)) => {
                let files = Vec::from_iter(
                    live_files.iter().map(|live| live.file.clone().after_feeds(live.feeds_before)),
                );
                let now = SystemTime::try_from(now).map_err(Failure::new)?;
                Some(timetable.live(&files, now).map_err(Failure::new)?)
            }
        };
        Ok(Sources { live_files, live, ..self.clone() })
    }

    pub fn with_calendars(&self, calendars: Calendars) -> Sources {
        Sources { calendars, ..self.clone() }
    }
}

fn without_a_feed(live: &LiveSource) -> Failure {
    Failure::new(format!(
        "{}: found GTFS-Realtime data, but no GTFS feed that it could go with\nhint: give the agency's timetable too",
        live.name
    ))
}

fn with_nothing_to_plan_on(calendar: &str) -> Failure {
    Failure::new(format!(
        "{calendar}: found a calendar, but nothing to plan on\nhint: give a GTFS feed, a map or a street table too"
    ))
}
