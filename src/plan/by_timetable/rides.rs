//! What the timetable says of one ride.

use super::feeds::Feeds;
use crate::plan::itinerary::{Prediction, RideFacts, RideName, Transit};
use crate::plan::model::live::{Halt, LiveRun, RunIdentity, RunKey};
use crate::plan::model::timetable::{
    DatedRun, FeedTrip, Halting, Pattern, Run, Seconds, StopId, Tables, Times, Visit, doubts, patterns,
};
use crate::plan::notes::{Barrier, FeedCaveat, Note, RideCaveat, Unknown};
use crate::plan::search::raptor::query::{Connection, Ride, TransitQuery};
use crate::plan::step_free::Steps;
use crate::plan::tools::{Ends, Point};
use std::time::{Duration, SystemTime};

pub struct RideDetails<'a> {
    tables: &'a Tables,
    ride: &'a Ride,
    pattern: &'a Pattern,
    run: &'a Run,
    /// An extra run may have none.
    trip: Option<&'a FeedTrip>,
    live: Option<&'a LiveRun>,
    timetabled: &'a [Times],
    expected: Option<&'a [Times]>,
    pub on: &'a Visit,
    pub off: &'a Visit,
    /// Whether one gets on, and off. One who stays aboard does neither.
    doors: Ends<bool>,
}

impl<'a> RideDetails<'a> {
    pub fn new(query: &'a TransitQuery, ride: &'a Ride, next: Option<&Ride>) -> Self {
        let TransitQuery { tables, schedule, .. } = query;
        let (pattern, run, live) =
            (schedule.pattern(ride.run.pattern), schedule.run(ride.run), schedule.live_run(ride.run));
        RideDetails {
            tables,
            ride,
            pattern,
            run,
            trip: live.map_or(Some(run.trip), |live| live.trip).map(|trip| &tables.trips[trip]),
            live,
            timetabled: schedule.timetabled(ride.run),
            expected: schedule.expected(ride.run),
            on: &pattern.visits[ride.on],
            off: &pattern.visits[ride.off],
            doors: Ends {
                start: ride.connection != Connection::StayAboard,
                goal: next.is_none_or(|next| next.connection != Connection::StayAboard),
            },
        }
    }

    pub fn transit(&self, steps: Steps) -> Transit {
        let RideDetails { tables, pattern, trip, on, off, .. } = *self;
        let given = |text| Some(tables.text(text).to_owned()).filter(|text| !text.is_empty());
        Transit {
            route: self.line().to_owned(),
            long_name: given(tables.routes[pattern.route].long_name).filter(|_| self.shares_its_name()),
            name_on_signs: self.long_name_on_signs().map(str::to_owned),
            colour: tables.routes[pattern.route].colour,
            headsign: self.headsign().to_owned(),
            vehicle: tables.routes[pattern.route].vehicle,
            trip_id: self.trip_id(),
            from_stop_id: tables.text(tables.stops[on.stop].id).to_owned(),
            to_stop_id: tables.text(tables.stops[off.stop].id).to_owned(),
            trip_name: trip.and_then(|trip| given(trip.name)),
            from_platform: given(tables.stops[on.stop].platform_code),
            to_platform: given(tables.stops[off.stop].platform_code),
            is_estimated: self.is_estimated(),
            stays_aboard: self.ride.connection == Connection::StayAboard,
            prediction: self.prediction(),
            is_step_free: self.is_step_free(),
            facts: self.facts(steps),
        }
    }

    fn trip_id(&self) -> String {
        let Some(live) = self.live else {
            return self.tables.text(self.tables.trips[self.run.trip].id).to_owned();
        };
        // The feed's own id may be in a code page.
        let id = &live.identity.trip_id;
        self.tables
            .texts
            .find(id)
            .map_or(String::from_utf8_lossy(id).into_owned(), |id| self.tables.text(id).to_owned())
    }

    fn prediction(&self) -> Option<Prediction> {
        let (live, expected) = self.live.zip(self.expected)?;
        let time = |seconds: Seconds| {
            SystemTime::UNIX_EPOCH + Duration::from_secs((live.day_start + i64::from(seconds)).max(0) as u64)
        };
        let aboard = |times: &[Times]| time(times[self.ride.on].depart)..time(times[self.ride.off].arrive);
        Some(Prediction { scheduled: aboard(&live.scheduled), expected: aboard(expected) })
    }

    fn facts(&self, steps: Steps) -> RideFacts {
        let RideDetails { tables, ride, pattern, run, live, .. } = *self;
        let name = |identity: RunIdentity, pattern: &Pattern| RideName {
            identity: identity.into_owned(),
            halts: pattern.visits[ride.on..=ride.off]
                .iter()
                .map(|visit| Halt::at(tables, visit.stop))
                .collect(),
        };
        let timetabled = || RunIdentity::of(tables, pattern, run, ride.service_day);
        let own = name(live.map_or_else(timetabled, |live| live.identity.clone()), pattern);
        let of_twin =
            |twin: DatedRun| name(RunIdentity::of_dated(tables, twin), &tables.patterns[twin.run.pattern]);
        RideFacts {
            names: [own].into_iter().chain(self.twins().into_iter().map(of_twin)).collect(),
            run: (live.is_none() && !pattern.is_loose).then(|| RunKey::of(run, ride.service_day)),
            positions: Ends { start: ride.on, goal: ride.off },
            must_be_step_free: steps == Steps::Barred,
        }
    }

    pub fn has_a_step_free_vehicle(&self) -> Option<bool> {
        self.live.map_or_else(|| self.trip?.is_step_free, |live| live.is_step_free)
    }

    /// The positions along its pattern at which one gets on or off.
    fn positions_used(&self) -> impl Iterator<Item = usize> {
        let ends = [(self.doors.start, self.ride.on), (self.doors.goal, self.ride.off)];
        ends.into_iter().filter(|(is_used, _)| *is_used).map(|(_, position)| position)
    }

    fn stops_used(&self) -> impl Iterator<Item = StopId> {
        self.positions_used().map(|position| self.pattern.visits[position].stop)
    }

    /// Those at which one gets on or off, in each feed that has its vehicle.
    pub fn stations(&self) -> Vec<StopId> {
        let mut stops = Vec::from_iter(self.stops_used());
        for twin in self.twins() {
            let visits = &self.tables.patterns[twin.run.pattern].visits;
            stops.extend(self.positions_used().map(|position| visits[position].stop));
        }
        stops.into_iter().map(|stop| self.tables.station_of(stop)).collect()
    }

    fn is_step_free(&self) -> Option<bool> {
        let of_stops = self.stops_used().map(|stop| self.tables.stops[stop].is_step_free);
        let all = Vec::from_iter(of_stops.chain([self.has_a_step_free_vehicle()]));
        if all.contains(&Some(false)) { Some(false) } else { (!all.contains(&None)).then_some(true) }
    }

    /// On its vehicle and its stops.
    pub fn notes_on_steps(&self, steps: Steps) -> Vec<Note> {
        let line = || self.line().to_owned();
        let on_the_vehicle = match self.has_a_step_free_vehicle() {
            None if steps == Steps::Barred => Some(Note::StepsUnknown(Unknown::Line(line()))),
            Some(false) => steps.note_on(Barrier::Line(line())),
            _ => None,
        };
        let on_stops = self.stops_used().filter_map(|stop| steps.note_on_stop(self.tables, stop));
        on_the_vehicle.into_iter().chain(on_stops).collect()
    }

    /// The same vehicle in other feeds.
    fn twins(&self) -> Vec<DatedRun> {
        let tables = self.tables;
        if let Some(live) = self.live {
            return live.twins.clone();
        }
        if tables.feeds.len() == 1 || self.pattern.is_loose {
            return Vec::new();
        }
        // Where a closure has dealt its pattern anew, the ride's run is not the timetable's own.
        let runs =
            tables.runs_of.of(self.run.trip).iter().filter(|&&run| tables.run(run).shift == self.run.shift);
        let fixed = runs.filter(|run| !tables.patterns[run.pattern].is_loose);
        fixed
            .filter_map(|&run| tables.dated(run, self.ride.service_day))
            .take(1)
            .flat_map(|dated| tables.twins(dated))
            .collect()
    }

    /// The names of the stops between its two ends.
    pub fn via(&self) -> Vec<String> {
        let passed = &self.pattern.visits[self.ride.on + 1..self.ride.off];
        passed.iter().map(|visit| self.tables.stop_name(visit.stop).to_owned()).collect()
    }

    pub fn path_through_stops(&self) -> Vec<Point> {
        self.points(&self.pattern.visits[self.ride.on..=self.ride.off])
    }

    /// `None` if its trip has no shape that fits.
    pub fn path_along_shape(&self, feeds: &Feeds) -> Result<Option<Vec<Point>>, Note> {
        let Some(trip) = self.trip else { return Ok(None) };
        // A twin's stop may have been moved to one of another feed.
        let feed = self.live.map_or(self.tables.feed_of(self.pattern), |live| live.identity.feed);
        let shape = feeds.reports[feed].shapes.shape(self.tables.texts.bytes(trip.shape));
        let shape = shape.map_err(|error| feeds.note(feed, FeedCaveat::NoShapes(error.clone())))?;
        let (visits, is_placed) =
            (&self.pattern.visits, |visit: &Visit| self.tables.stops[visit.stop].point.is_some());
        if !is_placed(self.on) || !is_placed(self.off) {
            return Ok(None);
        }
        let among_placed =
            |position: usize| visits[..position].iter().filter(|visit| is_placed(visit)).count();
        Ok(patterns::cut(
            &shape,
            &self.points(visits),
            among_placed(self.ride.on),
            among_placed(self.ride.off),
        ))
    }

    pub fn notes(&self) -> Vec<Note> {
        let mut caveats = Vec::new();
        let headway = self.run.headway;
        if headway > 0 {
            caveats.push(RideCaveat::Headway(headway));
        } else if self.is_estimated() {
            caveats.push(RideCaveat::Estimated);
        }
        if self.tables.routes[self.pattern.route].is_on_demand {
            caveats.push(RideCaveat::OnDemand);
        }
        caveats.extend(self.impossible_speed());
        if let Some(detour) = self.live.and_then(|live| live.detour.as_ref()) {
            let skipped = detour.skipped.iter().map(|&stop| self.tables.stop_name(stop).to_owned()).collect();
            caveats.push(RideCaveat::Detour { skipped, delay: detour.delays[self.ride.off] });
        }
        for (how, is_getting_on, stop) in
            [(self.on.pickup, true, self.on.stop), (self.off.drop_off, false, self.off.stop)]
        {
            if matches!(how, Halting::ByPhone | Halting::ByAskingTheDriver) {
                caveats.push(RideCaveat::OnRequest {
                    how,
                    is_getting_on,
                    stop: self.tables.stop_name(stop).to_owned(),
                });
            }
        }
        caveats.into_iter().map(|caveat| Note::Ride { line: self.line().to_owned(), caveat }).collect()
    }

    fn impossible_speed(&self) -> Option<RideCaveat> {
        let ride = Ends { start: self.ride.on, goal: self.ride.off };
        let (kilometres_per_hour, stops) =
            doubts::impossible_speed(self.tables, self.pattern, self.timetabled, ride)?;
        Some(RideCaveat::TooFast {
            kilometres_per_hour,
            stops: stops.map(|&stop| self.tables.stop_name(stop).to_owned()),
        })
    }

    /// If it is one word that starts with the short one, as `Red` does with `R`.
    fn long_name_on_signs(&self) -> Option<&str> {
        let (short, long) = (self.line(), self.tables.text(self.tables.routes[self.pattern.route].long_name));
        let is_on_signs = long.len() > short.len()
            && !long.contains(char::is_whitespace)
            && long.to_lowercase().starts_with(&short.to_lowercase());
        is_on_signs.then_some(long)
    }

    /// With no sign, its last stop. If that is where one gets on, as on a loop, the stop ahead that is furthest away.
    fn headsign(&self) -> &str {
        let RideDetails { tables, pattern, trip, on, .. } = *self;
        let signs =
            [on.headsign, trip.map(|trip| trip.headsign).unwrap_or_default()].map(|sign| tables.text(sign));
        if let Some(sign) = signs.into_iter().find(|sign| !sign.is_empty()) {
            return sign;
        }
        let last_stop = tables.stop_name(pattern.visits[pattern.visits.len() - 1].stop);
        if last_stop != tables.stop_name(on.stop) {
            return last_stop;
        }
        let metres_away = |visit: &&Visit| {
            let points = tables.stops[on.stop].point.zip(tables.stops[visit.stop].point);
            points.map_or(0.0, |(here, there)| here.metres_to(there))
        };
        let ahead = pattern.visits[self.ride.on + 1..]
            .iter()
            .filter(|visit| tables.stop_name(visit.stop) != last_stop);
        let furthest = ahead.max_by(|a, b| metres_away(a).total_cmp(&metres_away(b)));
        furthest.map_or(last_stop, |visit| tables.stop_name(visit.stop))
    }

    fn shares_its_name(&self) -> bool {
        let own = &self.tables.routes[self.pattern.route];
        own.long_name != own.name
            && self
                .tables
                .routes
                .iter()
                .any(|other| other.name == own.name && other.long_name != own.long_name)
    }

    fn line(&self) -> &str {
        self.tables.text(self.tables.routes[self.pattern.route].name)
    }

    fn is_estimated(&self) -> bool {
        self.pattern.is_loose || self.on.is_estimated || self.off.is_estimated
    }

    fn points(&self, visits: &[Visit]) -> Vec<Point> {
        visits.iter().filter_map(|visit| self.tables.stops[visit.stop].point).collect()
    }
}
