//! What there is to plan on, once the live data is fitted to the timetable.

use super::contents::{Contents, Ground, LiveSource};
use crate::console::Failure;
use crate::planning::calendars::Calendars;
use jiff::Timestamp;
use leaveby::plan::unstable::Loaded;
use leaveby::plan::{Answer, Candidate, Error, Live, Map, Point, Timetable, Trip};
use std::sync::Arc;
use std::time::SystemTime;

/// It is cheap to clone.
#[derive(Clone)]
pub struct Sources {
    ground: Arc<Ground>,
    pub live_files: Vec<LiveSource>,
    /// `None` with no live files.
    pub live: Option<Live>,
    pub calendars: Calendars,
}

impl Sources {
    pub fn new(contents: Contents, now: Timestamp) -> Result<Sources, Failure> {
        let Contents { ground, live, calendars, .. } = contents;
        let Some(ground) = ground else {
            return Err(live
                .first()
                .map_or_else(|| with_nothing_to_plan_on(&calendars[0].name), without_a_feed));
        };
        Sources { ground: Arc::new(ground), live_files: Vec::new(), live: None, calendars }
            .with_live(live, now)
    }

    /// The same timetable, under other live data.
    pub fn with_live(&self, live_files: Vec<LiveSource>, now: Timestamp) -> Result<Sources, Failure> {
        let live = match (live_files.first(), self.timetable()) {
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

    pub fn timetable(&self) -> Option<&Timetable> {
        self.contents().timetable
    }

    /// The OpenStreetMap data, if there is any.
    pub fn geography(&self) -> Option<&Map> {
        self.contents().map.filter(|map| map.is_geographic())
    }

    /// What a map's licence asks for.
    pub fn credit(&self) -> Option<&'static str> {
        self.geography().map(|_| "Map data © OpenStreetMap contributors, ODbL")
    }

    pub fn is_table(&self) -> bool {
        self.timetable().is_none() && self.geography().is_none()
    }

    pub fn answer(&self, trip: &Trip) -> Result<Answer, Error> {
        match &*self.ground {
            Ground::Streets(map) => map.answer(trip),
            Ground::Timetable(timetable) => timetable.answer(trip),
        }
    }

    pub fn places(&self, text: &str, near: Option<Point>, limit: usize) -> Result<Vec<Candidate>, Error> {
        match &*self.ground {
            Ground::Streets(map) => map.places(text, near, limit),
            Ground::Timetable(timetable) => timetable.places(text, near, limit),
        }
    }

    pub fn contents(&self) -> Loaded<'_> {
        self.ground.loaded()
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
