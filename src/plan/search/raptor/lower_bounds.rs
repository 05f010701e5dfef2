//! A time in which no journey gets from the start to a node, at any hour: that with no waiting, and no rules.
//!
//! A backward search drops whoever could not get back to the start in time even so.

use super::direction::Direction;
use super::footpaths::Node;
use super::query::TransitQuery;
use crate::plan::model::timetable::{Pattern, Seconds, StopId, Tables, Times};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{DAY, Moment, SECOND, Soonest};
use crate::plan::search::time_queue::TimeQueue;
use crate::plan::tools::{Lists, Sparse};

/// No journey is longer.
const LONGEST: Moment = 3 * DAY;

/// From one stop to another, and the least time that takes by any means but walking.
type Link = (StopId, (StopId, Seconds));

#[derive(Default)]
pub struct LowerBounds {
    times: Sparse<Node, Soonest>,
    /// That to the goal, where working them out stops. Any node that is further counts as this far.
    pub to_the_goal: Moment,
    is_known: bool,
    queue: TimeQueue<Node>,
}

impl LowerBounds {
    /// Until they are worked out, all are 0.
    pub fn forget(&mut self, query: &TransitQuery) {
        self.times.reset(query.footpaths.node_count());
        (self.to_the_goal, self.is_known) = (0, false);
    }

    #[inline]
    pub fn to(&self, node: Node) -> Moment {
        self.times[node].0.min(self.to_the_goal)
    }

    /// One Dijkstra search, the first time that it is asked for.
    pub fn work_out(&mut self, query: &TransitQuery) -> Result<(), Interrupted> {
        if std::mem::replace(&mut self.is_known, true) {
            return Ok(());
        }
        let TransitQuery { tables, footpaths, ends, .. } = query;
        let links = [tables.quickest_links.get_or_init(|| by_the_timetable(tables)), &by_live_data(query)];
        self.queue.reset(0);
        for &start in &ends.start {
            self.reach(start, 0);
        }
        while let Some((time, node)) = self.queue.pop() {
            query.interrupt.check()?;
            if time > self.times[node].0 {
                continue;
            }
            self.to_the_goal = time;
            if footpaths.is_a_place(node) && ends.goal.contains(&node) {
                break;
            }
            for footpath in footpaths.cached(node, Direction::Forward).iter() {
                self.reach(footpath.to, time + footpath.time());
            }
            let Some(stop) = footpaths.stop(node) else { continue };
            for &(to, seconds) in links.iter().flat_map(|links| links.of(stop)) {
                self.reach(Node::of(to), time + SECOND * Moment::from(seconds));
            }
        }
        Ok(())
    }

    #[inline]
    fn reach(&mut self, node: Node, time: Moment) {
        let time = time.min(LONGEST);
        if time < self.times[node].0 {
            *self.times.write(node) = Soonest(time);
            self.queue.push(time, node);
        }
    }
}

/// From each stop of a pattern to the next, on the quickest of these runs.
fn rides<'a>(pattern: &Pattern, runs: impl Iterator<Item = &'a [Times]>) -> impl Iterator<Item = Link> {
    let mut least = vec![Seconds::MAX; pattern.visits.len() - 1];
    for times in runs {
        for (least, pair) in least.iter_mut().zip(times.windows(2)) {
            // With live data, a vehicle may count as leaving a stop before it has reached it.
            *least = (pair[1].arrive.min(pair[1].depart) - pair[0].depart).min(*least);
        }
    }
    pattern.visits.windows(2).zip(least).map(|(pair, least)| (pair[0].stop, (pair[1].stop, least)))
}

fn by_the_timetable(tables: &Tables) -> Lists<StopId, (StopId, Seconds)> {
    let mut links = Vec::new();
    for pattern in tables.patterns.iter() {
        links.extend(rides(pattern, pattern.runs.iter().map(|run| tables.all_times(pattern, run))));
    }
    // A rule may join two stops at any distance, and so may staying aboard.
    for (stop, _) in tables.stops.entries() {
        links
            .extend(tables.partners(&tables.transfers.getting_off, stop).map(|partner| (stop, (partner, 0))));
    }
    for stay in tables.trips.entries().flat_map(|(trip, _)| tables.stays.onward.listed.of(trip)) {
        let [from, to] = [stay.here, stay.there].map(|point| {
            let run = tables.runs_of.of(point.trip).first()?;
            Some(tables.patterns[run.pattern].visits[point.position].stop)
        });
        links.extend(from.zip(to).map(|(from, to)| (from, (to, 0))));
    }
    links.sort_unstable();
    links.dedup_by_key(|&mut (from, (to, _))| (from, to));
    Lists::new(tables.stops.len(), links.iter().copied())
}

fn by_live_data(query: &TransitQuery) -> Lists<StopId, (StopId, Seconds)> {
    let mut links = Vec::new();
    for own in query.schedule.live_runs() {
        links.extend(rides(&own.pattern, [&own.times[..]].into_iter()));
        // One may stay aboard through a stop that has moved.
        let timetabled = own.origin.into_iter().flat_map(|origin| &query.tables.patterns[origin].visits);
        for (usual, moved) in
            timetabled.zip(&own.pattern.visits).filter(|(usual, own)| usual.stop != own.stop)
        {
            links.extend([(usual.stop, (moved.stop, 0)), (moved.stop, (usual.stop, 0))]);
        }
    }
    if links.is_empty() {
        Lists::default()
    } else {
        Lists::new(query.tables.stops.len(), links.iter().copied())
    }
}
