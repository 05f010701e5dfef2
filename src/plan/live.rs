//! Delays, cancellations and alerts, from GTFS-Realtime.

use super::error::Error;
use super::itinerary::{Leg, RideFacts, Transit};
use super::model::live::{AlertScope, Halt, Layer, Selector};
use super::model::timetable::{Halting, Tables, UnixTime};
use super::notes::{LiveCaveat, Note};
use super::read::realtime::message::Message;
use super::read::realtime::{self, decode};
use super::search::clock::unix_time;
use super::tools::Ends;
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
        let rides = Vec::from_iter(journeys.iter().flat_map(|legs| rides(legs)));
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
        let rides = rides(legs).into_iter();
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

// What live data means for the rides of a journey: which alerts touch them, and what has become of them.

/// What has become of a ride that was planned by the timetable. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Disruption {
    Cancelled,
    /// Its first stop is skipped or closed.
    NoWayOn,
    NoWayOff,
    OtherPlatform,
    LeavesEarly(u32),
    ArrivesLate(u32),
}

pub struct PlannedRide<'a> {
    pub leg: &'a Leg,
    facts: &'a RideFacts,
    /// Where one gets on and off. One who stays aboard does neither.
    halts: Ends<Option<Halt>>,
}

pub fn rides(legs: &[Leg]) -> Vec<PlannedRide<'_>> {
    let rides = Vec::from_iter(legs.iter().filter_map(|leg| Some((leg, leg.transit()?))));
    let stays_aboard = |index: usize| rides.get(index).is_some_and(|(_, transit)| transit.stays_aboard());
    let mut found = Vec::new();
    for (index, &(leg, Transit { facts, .. })) in rides.iter().enumerate() {
        let start = (!stays_aboard(index)).then_some(facts.halts.start);
        let goal = (!stays_aboard(index + 1)).then_some(facts.halts.goal);
        found.push(PlannedRide { leg, facts, halts: Ends { start, goal } });
    }
    found
}

impl PlannedRide<'_> {
    fn times(&self) -> Ends<UnixTime> {
        Ends { start: unix_time(self.leg.start), goal: unix_time(self.leg.end) }
    }

    pub fn is_touched_by(&self, alert: &AlertScope) -> bool {
        let fits = |selector: &Selector| {
            let mut halts = self.halts.both().into_iter().flatten();
            selector.fits_run(&self.facts.identity)
                && (selector.stop.is_none() || halts.any(|&halt| selector.fits_halt(halt)))
        };
        alert.is_active(self.times().start, self.times().goal) && alert.selectors.iter().any(fits)
    }

    /// The gravest. The ride must have been planned without live data.
    pub fn disruption(&self, layer: &Layer, now: UnixTime) -> Option<Disruption> {
        let RideFacts { identity, run, positions, .. } = self.facts;
        let Some(update) = layer.updated.get(run.as_ref()?) else {
            let is_barred = |halt: Option<Halt>, time: UnixTime| {
                let mut closures =
                    layer.all_closures.iter().filter(|&&closure| layer.selector(closure).fits_run(identity));
                halt.is_some_and(|halt| closures.any(|&closure| layer.bars(closure, halt, time)))
            };
            return no_way(
                is_barred(self.halts.start, self.times().start),
                is_barred(self.halts.goal, self.times().goal),
            );
        };
        let Some(live) = update else { return Some(Disruption::Cancelled) };
        let (on, off) = (live.visits.get(positions.start)?, live.visits.get(positions.goal)?);
        let is_barred = |halt: Option<Halt>, halting: Halting| halt.is_some() && halting == Halting::Never;
        if let Some(barred) =
            no_way(is_barred(self.halts.start, on.pickup), is_barred(self.halts.goal, off.drop_off))
        {
            return Some(barred);
        }
        if (on.stop, off.stop) != (self.facts.halts.start.stop, self.facts.halts.goal.stop) {
            return Some(Disruption::OtherPlatform);
        }
        let expected = live.expected.as_ref().filter(|_| layer.files[live.file].is_fresh(now))?;
        let early = live.scheduled[positions.start].depart - expected[positions.start].depart;
        let late = expected[positions.goal].arrive - live.scheduled[positions.goal].arrive;
        match early.max(late) {
            ..=0 => None,
            _ if late >= early => Some(Disruption::ArrivesLate(late as u32)),
            _ => Some(Disruption::LeavesEarly(early as u32)),
        }
    }
}

fn no_way(on: bool, off: bool) -> Option<Disruption> {
    on.then_some(Disruption::NoWayOn).or(off.then_some(Disruption::NoWayOff))
}
