//! Delays, cancellations and alerts, from GTFS-Realtime.

use super::error::Error;
use super::itinerary::{Leg, RideFacts, RideName, Transit};
use super::model::live::{AlertScope, Halt, Layer, Selector, Unused};
use super::model::timetable::{Halting, Tables, UnixTime};
use super::notes::{LiveCaveat, Note};
use super::read::realtime::message::{Message, TranslatedString};
use super::read::realtime::{self, decode};
use super::search::clock::unix_time;
use super::search::raptor::live_patterns::KeptPatterns;
use super::tools::Ends;
use hashbrown::HashSet;
use std::fmt;
use std::io::Read;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

/// One GTFS-Realtime message, with any of trip updates, detours and alerts. It is cheap to clone.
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
    pub(super) patterns: Arc<KeptPatterns>,
    /// In the order of the layer's.
    alerts: Arc<[Alert]>,
    pub(super) timetable: u64,
    pub(super) now: SystemTime,
}

/// What an agency has to say about some rides. Its texts are the publisher's: in English if there is a
/// choice, and not made safe for any page or terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alert {
    header: TranslatedString,
    description: TranslatedString,
    url: TranslatedString,
    /// Whether it says that something is not step-free as usual.
    pub(crate) is_about_access: bool,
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

    /// Each part of a file goes with the feed that knows its ids, and that runs its trip on that day. Among several,
    /// that is the one that knows most of the file's ids; then the last of the timetable's first `count` feeds, or
    /// else the first. The default is 0.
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
            is_about_access: alert.is_about_access,
        });
        Ok(Live { layer, patterns: Arc::default(), alerts: alerts.collect(), timetable, now })
    }

    /// The alerts that touch a ride of any of these journeys, each once, in the files' order. A
    /// [step-free](super::Trip::step_free) one also gets those on access to any part of a station that it uses. The
    /// journeys must be planned on the same timetable, with or without live data.
    pub fn alerts(&self, journeys: &[&[Leg]]) -> Vec<&Alert> {
        let rides = Vec::from_iter(journeys.iter().flat_map(|legs| rides(legs)));
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for (scope, alert) in self.layer.alerts.iter().zip(&*self.alerts) {
            let is_touched = rides.iter().any(|ride| ride.is_touched_by(scope))
                || journeys.iter().copied().flatten().any(|leg| is_about_a_station_of(leg, scope));
            if is_touched && seen.insert(alert) {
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
        let any = |unused: &Unused| (unused.count > 0).then(|| unused.clone());
        for file in &self.layer.files {
            let stale = file.stamp.filter(|_| !file.is_fresh(unix_time(now)));
            let caveats = [
                stale.map(|stamp| LiveCaveat::Stale { age: unix_time(now) - stamp }),
                file.stamp.is_none().then_some(LiveCaveat::NoStamp),
                file.is_differential.then_some(LiveCaveat::Differential),
                file.is_empty.then_some(LiveCaveat::Empty),
                any(&file.unused_updates).map(LiveCaveat::UnusedUpdates),
                any(&file.unused_detours).map(LiveCaveat::UnusedDetours),
                any(&file.unused_alerts).map(LiveCaveat::UnusedAlerts),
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
        self.header.best(&[])
    }

    /// The whole story, which may have several lines.
    pub fn description(&self) -> Option<&str> {
        self.description.best(&[])
    }

    /// Where to read more. It is not checked to be a web address.
    pub fn url(&self) -> Option<&str> {
        self.url.best(&[])
    }

    /// Its header, description and address, each in the first of these languages that it is given in.
    pub(crate) fn texts_in(&self, languages: &[String]) -> [Option<&str>; 3] {
        [&self.header, &self.description, &self.url].map(|translated| translated.best(languages))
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
    /// These three are for a step-free trip.
    HasSteps,
    StepsToGetOn,
    StepsToGetOff,
    OtherPlatform,
    LeavesEarly(u32),
    ArrivesLate(u32),
}

pub struct PlannedRide<'a> {
    pub leg: &'a Leg,
    facts: &'a RideFacts,
    /// Whether one gets on, and off. One who stays aboard does neither.
    steps: Ends<bool>,
}

pub fn rides(legs: &[Leg]) -> Vec<PlannedRide<'_>> {
    let rides = Vec::from_iter(legs.iter().filter_map(|leg| Some((leg, leg.transit()?))));
    let stays_aboard = |index: usize| rides.get(index).is_some_and(|(_, transit)| transit.stays_aboard());
    let mut found = Vec::new();
    for (index, &(leg, Transit { facts, .. })) in rides.iter().enumerate() {
        let steps = Ends { start: !stays_aboard(index), goal: !stays_aboard(index + 1) };
        found.push(PlannedRide { leg, facts, steps });
    }
    found
}

impl PlannedRide<'_> {
    fn times(&self) -> Ends<UnixTime> {
        Ends { start: unix_time(self.leg.start), goal: unix_time(self.leg.end) }
    }

    /// Where one gets on and off, if one does.
    fn doors(&self, name: &RideName) -> Ends<Option<Halt>> {
        Ends {
            start: name.halts.first().copied().filter(|_| self.steps.start),
            goal: name.halts.last().copied().filter(|_| self.steps.goal),
        }
    }

    pub fn is_touched_by(&self, alert: &AlertScope) -> bool {
        let fits = |selector: &Selector, name: &RideName| {
            let fits_halt = |halt: &Halt| selector.fits_halt(*halt);
            // A stop that is only passed concerns those whose line is named with it.
            selector.fits_run(&name.identity)
                && (selector.stop.is_none()
                    || self.doors(name).both().into_iter().flatten().any(fits_halt)
                    || selector.names_a_line && name.halts.iter().any(fits_halt))
        };
        alert.is_active(self.times().start, self.times().goal)
            && alert.selectors.iter().any(|selector| self.facts.names.iter().any(|name| fits(selector, name)))
    }

    fn closed_door(&self, layer: &Layer, name: &RideName) -> Option<Disruption> {
        let is_barred = |halt: Option<Halt>, time: UnixTime| {
            let mut closures = layer
                .all_closures
                .iter()
                .filter(|&&closure| layer.selector(closure).fits_run(&name.identity));
            halt.is_some_and(|halt| closures.any(|&closure| layer.bars(closure, halt, time)))
        };
        let (doors, times) = (self.doors(name), self.times());
        no_way(is_barred(doors.start, times.start), is_barred(doors.goal, times.goal))
    }

    /// The gravest. The ride must have been planned without live data.
    pub fn disruption(&self, layer: &Layer, now: UnixTime) -> Option<Disruption> {
        let RideFacts { names, run, positions, must_be_step_free } = self.facts;
        let Some(update) = layer.updated.get(run.as_ref()?) else {
            return names.iter().find_map(|name| self.closed_door(layer, name));
        };
        let Some(live) = update else { return Some(Disruption::Cancelled) };
        if *must_be_step_free && live.is_step_free == Some(false) {
            return Some(Disruption::HasSteps);
        }
        let (on, off) = (live.visits.get(positions.start)?, live.visits.get(positions.goal)?);
        let is_barred = |steps: bool, halting: Halting| steps && halting == Halting::Never;
        if let Some(barred) =
            no_way(is_barred(self.steps.start, on.pickup), is_barred(self.steps.goal, off.drop_off))
        {
            return Some(barred);
        }
        if (on.stop, off.stop) != (names[0].halts.first()?.stop, names[0].halts.last()?.stop) {
            return Some(Disruption::OtherPlatform);
        }
        let counted = live.cautious_times(layer.files[live.file].is_fresh(now));
        let early = live.scheduled[positions.start].depart - counted[positions.start].depart;
        let late = counted[positions.goal].arrive - live.scheduled[positions.goal].arrive;
        match early.max(late) {
            ..=0 => None,
            _ if late >= early => Some(Disruption::ArrivesLate(late as u32)),
            _ => Some(Disruption::LeavesEarly(early as u32)),
        }
    }
}

fn is_about_a_station_of(leg: &Leg, alert: &AlertScope) -> bool {
    let is_used =
        |selector: &Selector| selector.station.is_some_and(|station| leg.stations.contains(&station));
    alert.is_about_access
        && alert.is_active(unix_time(leg.start), unix_time(leg.end))
        && alert.selectors.iter().any(is_used)
}

fn no_way(on: bool, off: bool) -> Option<Disruption> {
    on.then_some(Disruption::NoWayOn).or(off.then_some(Disruption::NoWayOff))
}
