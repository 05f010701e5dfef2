//! From a journey's rides to what they are remembered by, and back.

use crate::plan::chosen::{RideMark, Spot, Step, UnixMillis, VisitMark, fingerprint};
use crate::plan::model::timetable::{Pattern, RunId, Seconds, StopId, Times};
use crate::plan::search::clock::{MINUTE, Moment, SECOND};
use crate::plan::search::raptor::footpaths::Node;
use crate::plan::search::raptor::query::{Connection, Ride, TransitJourney, TransitQuery};
use crate::plan::tools::Id;

/// A trip that a new feed has moved by more than this is another one under the same id.
const MOST_RETIMED: Moment = 30 * MINUTE;

#[derive(Clone, Copy)]
pub struct Marker<'a> {
    pub query: &'a TransitQuery<'a>,
    /// What moments count from.
    pub deadline: UnixMillis,
}

/// A ride that has been found again.
pub struct Found {
    pub timetabled: Ride,
    /// With the times that are counted on. `None` if it is cancelled.
    pub running: Option<Ride>,
}

impl Marker<'_> {
    pub fn steps(self, journey: &TransitJourney) -> Vec<Step> {
        let mut steps = Vec::new();
        for index in 0..=journey.rides.len() {
            for pause in journey.pauses.iter().filter(|pause| pause.rides_before == index) {
                steps.push(Step::Pause { spot: self.spot(pause.node), until: self.deadline + pause.until });
            }
            steps.extend(journey.rides.get(index).map(|ride| Step::Ride(self.mark(ride))));
        }
        steps
    }

    fn mark(self, ride: &Ride) -> RideMark {
        let TransitQuery { tables, schedule, .. } = self.query;
        let origin = schedule.origin(ride.run.pattern);
        // Live data may move a visit to another stop for a while.
        let pattern = schedule.pattern(origin.unwrap_or(ride.run.pattern));
        let (feed, trip_id) = match schedule.live_run(ride.run).filter(|_| origin.is_none()) {
            Some(extra) => (extra.identity.feed, &extra.identity.trip_id[..]),
            None => {
                (tables.feed_of(pattern), tables.texts.bytes(tables.trips[schedule.run(ride.run).trip].id))
            }
        };
        let visit =
            |position: usize| VisitMark { position, stop: self.station(pattern.visits[position].stop) };
        RideMark {
            feed: feed.position(),
            trip_id: trip_id.to_vec(),
            date: ride.service_day,
            leaves: self.deadline + self.by_the_timetable(ride).aboard.start,
            is_loose: pattern.is_loose,
            stays_aboard: ride.connection == Connection::StayAboard,
            on: visit(ride.on),
            off: visit(ride.off),
        }
    }

    /// The same ride with no delays.
    fn by_the_timetable(self, ride: &Ride) -> Ride {
        let schedule = &self.query.schedule;
        retimed(ride, schedule.times(ride.run), schedule.timetabled(ride.run))
    }

    /// `None` if the files have no such ride.
    pub fn find(self, mark: &RideMark) -> Option<Found> {
        let TransitQuery { tables, schedule, days, .. } = self.query;
        let day = days.iter().position(|day| day.date == mark.date)?;
        let mut candidates = Vec::new();
        for (feed, trip) in
            tables.feeds.entries().filter_map(|(id, feed)| Some((id, feed.ids.trips.find(&mark.trip_id)?)))
        {
            let runs =
                tables.runs_of.of(trip).iter().filter(|&&run| days[day].is_running[tables.run(run).service]);
            candidates.extend(runs.map(|&run| (feed, run)));
        }
        for (run, extra) in schedule.extra_runs() {
            if extra.identity.date == mark.date && *extra.identity.trip_id == *mark.trip_id {
                candidates.push((extra.identity.feed, run));
            }
        }
        let rides = candidates.into_iter().filter_map(|(feed, run)| {
            let ride = self.ride_on(run, day, mark)?;
            let moved = (self.deadline + self.by_the_timetable(&ride).aboard.start - mark.leaves).abs();
            // The first vehicle of a loose headway is a run of its own, which is quicker than the rest of the span.
            Some(((moved, feed.position() != mark.feed, ride.aboard.end), ride))
        });
        let (_, ride) =
            rides.filter(|((moved, ..), _)| *moved <= MOST_RETIMED).min_by_key(|(order, _)| *order)?;
        let running = schedule.in_place_of(ride.run, mark.date).map(|run| {
            let moved = retimed(&ride, schedule.times(ride.run), schedule.times(run));
            // A live run has its shift in its times.
            let shift = SECOND * Moment::from(schedule.run(run).shift - schedule.run(ride.run).shift);
            Ride { run, aboard: moved.aboard.start + shift..moved.aboard.end + shift, ..moved }
        });
        Some(Found { timetabled: self.by_the_timetable(&ride), running })
    }

    /// With a loose headway, it leaves as near to the mark's time as it can.
    fn ride_on(self, id: RunId, day: usize, mark: &RideMark) -> Option<Ride> {
        let TransitQuery { tables, schedule, days, .. } = self.query;
        let (pattern, run, times) = (schedule.pattern(id.pattern), schedule.run(id), schedule.times(id));
        let on = self.position(pattern, mark.on, 0)?;
        let off = self.position(pattern, mark.off, on + 1).filter(|_| pattern.is_loose == mark.is_loose)?;
        let moment = |seconds: Seconds| {
            days[day].starts[tables.routes[pattern.route].zone] + SECOND * Moment::from(seconds)
        };
        let [first, last] = [run.shift, run.last_shift].map(|shift| moment(times[on].depart + shift));
        let start = (mark.leaves - self.deadline).clamp(first, last.max(first));
        let lasts = SECOND * Moment::from(times[off].arrive + run.headway - times[on].depart);
        let connection = if mark.stays_aboard { Connection::StayAboard } else { Connection::ORDINARY };
        Some(Ride { run: id, service_day: mark.date, on, off, aboard: start..start + lasts, connection })
    }

    fn position(self, pattern: &Pattern, mark: VisitMark, first: usize) -> Option<usize> {
        let at_the_stop = (first..pattern.visits.len())
            .filter(|&position| self.station(pattern.visits[position].stop) == mark.stop);
        at_the_stop.min_by_key(|position| position.abs_diff(mark.position))
    }

    fn station(self, stop: StopId) -> u32 {
        let tables = self.query.tables;
        fingerprint(
            tables.texts.bytes(tables.stops[tables.stops[stop].parent.unwrap_or(stop)].id).iter().copied(),
        )
    }

    fn spot(self, node: Node) -> Spot {
        let (tables, footpaths) = (self.query.tables, &self.query.footpaths);
        match footpaths.stop(node).map(|stop| &tables.stops[stop]) {
            Some(stop) => Spot::Stop(fingerprint(
                tables.texts.bytes(stop.id).iter().copied().chain([stop.feed.position() as u8]),
            )),
            None => Spot::Other {
                number: node.position() - tables.stops.len(),
                count: footpaths.node_count() - tables.stops.len(),
            },
        }
    }

    /// `None` if the files have no such spot.
    pub fn node(self, spot: Spot) -> Option<Node> {
        let stop_count = self.query.tables.stops.len();
        match spot {
            Spot::Stop(_) => (0..stop_count).map(Node::new).find(|&node| self.spot(node) == spot),
            Spot::Other { number, count } => {
                let is_there = number < count && stop_count + count == self.query.footpaths.node_count();
                is_there.then(|| Node::new(stop_count + number))
            }
        }
    }
}

/// A ride whose run has the `old` times, if that had the `new`.
fn retimed(ride: &Ride, old: &[Times], new: &[Times]) -> Ride {
    let start = ride.aboard.start + SECOND * Moment::from(new[ride.on].depart - old[ride.on].depart);
    let end = ride.aboard.end + SECOND * Moment::from(new[ride.off].arrive - old[ride.off].arrive);
    Ride { aboard: start..end, ..ride.clone() }
}
