//! Delays, cancellations and alerts, from GTFS-Realtime.

use super::disruption::{self, Disruption};
use super::error::Error;
use super::itinerary::Leg;
use super::model::live::layer::Layer;
use super::model::timetable::tables::Tables;
use super::notes::{LiveCaveat, Note};
use super::read::realtime::message::Message;
use super::read::realtime::{self, decode};
use super::search::clock::unix_time;
use hashbrown::HashSet;
use std::fmt;
use std::io::Read;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

/// One GTFS-Realtime message, with trip updates, alerts or both. It is cheap to clone.
#[derive(Clone)]
pub struct LiveFile {
    name: String,
    message: Arc<Message>,
    feeds_before: usize,
}

/// Live data that is fitted to one [`Timetable`](super::Timetable), for [`Trip::live`](super::Trip::live).
/// It is a layer over the timetable, which stays as it is. It is cheap to clone.
#[derive(Clone)]
pub struct Live {
    pub(super) layer: Arc<Layer>,
    /// In the order of the layer's.
    alerts: Arc<[Alert]>,
    pub(super) timetable: u64,
    pub(super) now: SystemTime,
}

/// What an agency has to say about some rides. Its texts are the publisher's: in English if there is a
/// choice, and not made safe for any page or terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alert {
    header: Option<String>,
    description: Option<String>,
    url: Option<String>,
}

impl LiveFile {
    /// Whether a file that starts with these bytes is such a message, gzipped or not. Four kilobytes are enough.
    pub fn is_live(head: &[u8]) -> bool {
        decode::is_message(head)
    }

    /// Reads a binary message, gzipped or not. Notes and errors call it `name`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is no such message or a damaged one, or is over 256 MiB unpacked.
    pub fn read(name: &str, input: impl Read) -> Result<LiveFile, Error> {
        let message = decode::decode(input).map_err(|error| error.within(name))?;
        Ok(LiveFile { name: name.to_owned(), message: Arc::new(message), feeds_before: 0 })
    }

    /// A file goes with the feed that knows most of its ids. Among equals that is the last of the
    /// timetable's first `count` feeds, or else the first. The default is 0.
    #[must_use]
    pub fn after_feeds(self, count: usize) -> LiveFile {
        LiveFile { feeds_before: count, ..self }
    }

    /// When its publisher made it, if it says.
    pub fn stamp(&self) -> Option<SystemTime> {
        SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(self.message.stamp?.unsigned_abs()))
    }
}

impl Live {
    pub(super) fn new(
        tables: &Tables,
        timetable: u64,
        files: &[LiveFile],
        now: SystemTime,
    ) -> Result<Live, Error> {
        let named = Vec::from_iter(files.iter().map(|file| realtime::File {
            name: &file.name,
            message: &file.message,
            feeds_before: file.feeds_before,
        }));
        let layer = Arc::new(realtime::read(tables, &named, unix_time(now))?);
        let alerts = files.iter().flat_map(|file| &file.message.alerts).map(|alert| Alert {
            header: alert.header.clone(),
            description: alert.description.clone(),
            url: alert.url.clone(),
        });
        Ok(Live { layer, alerts: alerts.collect(), timetable, now })
    }

    /// The alerts that touch a ride of any of these journeys, each once, in the files' order. The journeys
    /// must be planned on the same timetable, with or without live data.
    pub fn alerts(&self, journeys: &[&[Leg]]) -> Vec<&Alert> {
        let rides = Vec::from_iter(journeys.iter().flat_map(|legs| disruption::rides(legs)));
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for (scope, alert) in self.layer.alerts.iter().zip(&*self.alerts) {
            if rides.iter().any(|ride| ride.is_touched_by(scope)) && seen.insert(alert) {
                found.push(alert);
            }
        }
        found
    }

    /// The rides of a journey by the timetable that it has changed, in order.
    pub(crate) fn disruptions<'a>(&self, legs: &'a [Leg], now: SystemTime) -> Vec<(&'a Leg, Disruption)> {
        let rides = disruption::rides(legs).into_iter();
        rides.filter_map(|ride| Some((ride.leg, ride.disruption(&self.layer, unix_time(now))?))).collect()
    }

    pub(super) fn notes(&self, now: SystemTime) -> Vec<Note> {
        let mut notes = Vec::new();
        for file in &self.layer.files {
            let stale = file.stamp.filter(|_| !file.is_fresh(unix_time(now)));
            let caveats = [
                stale.map(|stamp| LiveCaveat::Stale { age: unix_time(now) - stamp }),
                file.stamp.is_none().then_some(LiveCaveat::NoStamp),
                file.is_differential.then_some(LiveCaveat::Differential),
                file.is_empty.then_some(LiveCaveat::Empty),
                file.left_out.clone().map(|(count, first_trip)| LiveCaveat::LeftOut { count, first_trip }),
            ];
            notes.extend(
                caveats.into_iter().flatten().map(|caveat| Note::Live { file: file.name.clone(), caveat }),
            );
        }
        notes
    }
}

impl Alert {
    /// Its summary.
    pub fn header(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// The whole story, which may have several lines.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// Where to read more. It is not checked to be a web address.
    pub fn url(&self) -> Option<&str> {
        self.url.as_deref()
    }
}

impl fmt::Debug for LiveFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LiveFile").field("name", &self.name).finish_non_exhaustive()
    }
}

impl fmt::Debug for Live {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Live").field("files", &self.layer.files.len()).finish_non_exhaustive()
    }
}
