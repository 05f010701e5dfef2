//! What it takes at the least to get from each node to a search's target: in time, with no waiting and no rules; and in
//! rides, at any hour. They cost a small part of a search across a country, and spare most of it.

use super::direction::Direction;
use super::footpaths::Node;
use super::live_patterns::LivePatterns;
use super::query::TransitQuery;
use crate::plan::model::timetable::{Links, Pattern, PatternId, Seconds, StopId, Tables, Times};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{DAY, Moment, SECOND};
use crate::plan::search::time_queue::TimeQueue;
use crate::plan::tools::{Lists, Sparse};

/// No journey takes longer.
const WIDEST_RADIUS: Moment = 4 * DAY;

/// For the searches of one trip in one direction. Both are found outwards from the target, and only as far as is asked.
#[derive(Default)]
pub struct LowerBounds {
    /// `None` until any is asked for. Every node whose time is at most this has it, and the others' is more.
    radius: Option<Moment>,
    times: Sparse<Node, Least>,
    queue: TimeQueue<Node>,
    /// Every node that needs fewer rides than this has its count, and the others need this many or more.
    ride_levels: usize,
    rides: Sparse<Node, Least>,
    /// The nodes that were last given a count.
    frontier: Vec<Node>,
    /// The first step from which each pattern has been ridden outwards.
    ridden_from: Sparse<PatternId, Least>,
}

/// Milliseconds, rides or a step. The default is none yet, and more than any.
#[derive(Clone, Copy, PartialEq)]
struct Least(u32);

impl Default for Least {
    fn default() -> Self {
        Least(u32::MAX)
    }
}

impl LowerBounds {
    /// For another trip.
    pub fn forget(&mut self) {
        (self.radius, self.ride_levels) = (None, 0);
    }

    pub fn are_known(&self) -> bool {
        self.ride_levels > 0
    }

    #[inline]
    pub fn time_from(&self, node: Node) -> Moment {
        self.radius.map_or(0, |radius| Moment::from(self.times[node].0).min(radius + 1))
    }

    #[inline]
    pub fn rides_from(&self, node: Node) -> usize {
        if self.ride_levels == 0 { 0 } else { self.ride_levels.min(self.rides[node].0 as usize) }
    }

    /// Dijkstra's search, taken on to a `radius`.
    pub fn find_times(
        &mut self,
        query: &TransitQuery,
        direction: Direction,
        radius: Moment,
    ) -> Result<(), Interrupted> {
        let (footpaths, outwards, radius) =
            (&query.footpaths, direction.opposite(), radius.min(WIDEST_RADIUS));
        if self.radius >= Some(radius) {
            return Ok(());
        }
        if self.radius.is_none() {
            self.times.reset(footpaths.node_count());
            self.queue.reset(0);
            for &target in query.targets(direction) {
                self.reach(target, 0);
            }
        }
        let links = links(query, outwards);
        while let Some((time, node)) = self.queue.pop() {
            query.interrupt.check()?;
            if time > radius {
                self.queue.push(time, node);
                break;
            }
            if time > self.times[node].0.into() {
                continue;
            }
            for footpath in footpaths.cached(node, outwards).iter() {
                self.reach(footpath.to, time + footpath.time());
            }
            let Some(stop) = footpaths.stop(node) else { continue };
            for links in links {
                for &(to, seconds) in links.of(stop) {
                    self.reach(Node::of(to), time + SECOND * Moment::from(seconds));
                }
            }
        }
        self.radius = Some(radius);
        Ok(())
    }

    #[inline(always)]
    fn reach(&mut self, node: Node, time: Moment) {
        if time < self.times[node].0.into() && time <= WIDEST_RADIUS {
            *self.times.write(node) = Least(time as u32);
            self.queue.push(time, node);
        }
    }

    /// From a search's source. `None` if nothing leads from there to its target.
    pub fn fewest_rides(
        &mut self,
        query: &TransitQuery,
        direction: Direction,
    ) -> Result<Option<usize>, Interrupted> {
        loop {
            let sources = query.targets(direction.opposite()).iter();
            let fewest = sources
                .map(|&source| self.rides_from(source))
                .min()
                .filter(|&rides| rides < self.ride_levels);
            if fewest.is_some() || self.are_known() && self.frontier.is_empty() {
                return Ok(fewest);
            }
            self.count_on(query, direction)?;
        }
    }

    /// Finds the nodes that need one more ride than those that are known.
    fn count_on(&mut self, query: &TransitQuery, direction: Direction) -> Result<(), Interrupted> {
        let outwards = direction.opposite();
        let boarded = std::mem::take(&mut self.frontier);
        if self.ride_levels == 0 {
            self.rides.reset(query.footpaths.node_count());
            self.ridden_from.reset(query.schedule.pattern_count());
            query.targets(direction).iter().for_each(|&target| self.count(target));
        } else {
            for stop in boarded.into_iter().filter_map(|node| query.footpaths.stop(node)) {
                for &(pattern, position) in query.schedule.patterns_at(stop) {
                    self.ride(query, outwards, pattern, position as usize);
                }
            }
        }
        self.spread_with_no_ride(query, outwards)?;
        self.ride_levels += 1;
        Ok(())
    }

    /// From the frontier: by walking, by a rule, or by staying aboard. It is taken that anyone at a stop may be aboard.
    fn spread_with_no_ride(&mut self, query: &TransitQuery, outwards: Direction) -> Result<(), Interrupted> {
        let TransitQuery { tables, schedule, footpaths, .. } = query;
        let (links, stays) =
            (links(query, outwards), outwards.order(&tables.stays.backward, &tables.stays.onward).0);
        let mut next = 0;
        while let Some(&node) = self.frontier.get(next) {
            query.interrupt.check()?;
            next += 1;
            for footpath in footpaths.cached(node, outwards).iter() {
                self.count(footpath.to);
            }
            let Some(stop) = footpaths.stop(node) else { continue };
            for links in links {
                links
                    .of(stop)
                    .iter()
                    .filter(|(_, seconds)| *seconds == 0)
                    .for_each(|&(to, _)| self.count(Node::of(to)));
            }
            if stays.positions.are_all_empty() {
                continue;
            }
            for &(pattern, position) in schedule.patterns_at(stop) {
                let position = position as usize;
                if schedule
                    .origin(pattern)
                    .is_some_and(|origin| stays.positions.of(origin).contains(&position))
                {
                    self.ride(query, outwards, pattern, position);
                }
            }
        }
        Ok(())
    }

    fn ride(&mut self, query: &TransitQuery, outwards: Direction, id: PatternId, position: usize) {
        let pattern = query.schedule.pattern(id);
        let (first, end) =
            (outwards.step(pattern, position), pattern.visits.len().min(self.ridden_from[id].0 as usize));
        if first < end {
            *self.ridden_from.write(id) = Least(first as u32);
            for step in first + 1..end {
                self.count(Node::of(pattern.visits[outwards.step(pattern, step)].stop));
            }
        }
    }

    #[inline(always)]
    fn count(&mut self, node: Node) {
        if self.rides[node] == Least::default() {
            *self.rides.write(node) = Least(self.ride_levels as u32);
            self.frontier.push(node);
        }
    }
}

// The least time between two stops by any means but walking.

type Link = (StopId, StopId, Seconds);

/// The timetable's, and those of the live data.
fn links<'a>(query: &'a TransitQuery, direction: Direction) -> [&'a Lists<StopId, (StopId, Seconds)>; 2] {
    let (tables, live) = (query.tables, &query.schedule.live);
    let both = [
        tables.quickest_links.get_or_init(|| indexed(tables, by_the_timetable(tables))),
        live.quickest_links.get_or_init(|| indexed(tables, by_live_data(tables, live))),
    ];
    both.map(|links| direction.order(&links.leaving, &links.reaching).0)
}

fn indexed(tables: &Tables, mut links: Vec<Link>) -> Links {
    if links.is_empty() {
        return Links::default();
    }
    links.sort_unstable();
    links.dedup_by_key(|&mut (from, to, _)| (from, to));
    Links {
        leaving: Lists::new(tables.stops.len(), links.iter().map(|&(from, to, time)| (from, (to, time)))),
        reaching: Lists::new(tables.stops.len(), links.iter().map(|&(from, to, time)| (to, (from, time)))),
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
    pattern.visits.windows(2).zip(least).map(|(pair, least)| (pair[0].stop, pair[1].stop, least))
}

fn by_the_timetable(tables: &Tables) -> Vec<Link> {
    let mut links = Vec::new();
    for pattern in tables.patterns.iter() {
        let paces = pattern.runs.chunk_by(|a, b| a.first_times == b.first_times);
        links.extend(rides(pattern, paces.map(|runs| tables.all_times(pattern, &runs[0]))));
    }
    // A rule may join two stops at any distance, and so may staying aboard.
    for (stop, _) in tables.stops.entries() {
        links.extend(tables.partners(&tables.transfers.getting_off, stop).map(|partner| (stop, partner, 0)));
    }
    for stay in tables.trips.entries().flat_map(|(trip, _)| tables.stays.onward.listed.of(trip)) {
        let [from, to] = [stay.here, stay.there].map(|point| {
            let run = tables.runs_of.of(point.trip).first()?;
            Some(tables.patterns[run.pattern].visits[point.position].stop)
        });
        links.extend(from.zip(to).map(|(from, to)| (from, to, 0)));
    }
    links
}

fn by_live_data(tables: &Tables, live: &LivePatterns) -> Vec<Link> {
    let mut links = Vec::new();
    for own in live.patterns.iter().filter(|own| own.is_live()) {
        links.extend(rides(&own.pattern, own.times.chunks(own.pattern.visits.len())));
        // One may stay aboard through a stop that has moved.
        let timetabled = own.origin.into_iter().flat_map(|origin| &tables.patterns[origin].visits);
        for (usual, moved) in
            timetabled.zip(&own.pattern.visits).filter(|(usual, own)| usual.stop != own.stop)
        {
            links.extend([(usual.stop, moved.stop, 0), (moved.stop, usual.stop, 0)]);
        }
    }
    links
}
