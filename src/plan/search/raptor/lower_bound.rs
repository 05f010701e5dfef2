//! Whether a journey could be quick enough at any hour, with no waiting and no rules. That is far cheaper than a search.

use super::direction::Direction;
use super::footpaths::Node;
use super::labels::{OnFoot, RaptorMemory};
use super::query::TransitQuery;
use crate::plan::model::timetable::{Pattern, Seconds, StopId, Tables, Times};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::Lists;

/// From one stop to another, and the least time that takes by any means but walking.
type Link = (StopId, (StopId, Seconds));

/// False only if every journey takes longer than `limit`, which is some days at most. It is one Dijkstra search.
pub fn may_take_at_most(
    query: &TransitQuery,
    memory: &mut RaptorMemory,
    limit: Moment,
) -> Result<bool, Interrupted> {
    let TransitQuery { tables, footpaths, ends, .. } = query;
    let links = [tables.quickest_links.get_or_init(|| by_the_timetable(tables)), &by_live_data(query)];
    memory.on_foot.reset(footpaths.node_count());
    memory.walk_queue.reset(0);
    let reach = |memory: &mut RaptorMemory, node: Node, time: Moment| {
        if time <= limit && time < memory.on_foot[node].time {
            *memory.on_foot.write(node) = OnFoot { time, ..OnFoot::default() };
            memory.walk_queue.push(time, node);
        }
    };
    for &start in &ends.start {
        reach(memory, start, 0);
    }
    while let Some((time, node)) = memory.walk_queue.pop() {
        query.interrupt.check()?;
        if time > memory.on_foot[node].time {
            continue;
        }
        if footpaths.is_a_place(node) && ends.goal.contains(&node) {
            return Ok(true);
        }
        for footpath in footpaths.cached(node, Direction::Forward).iter() {
            reach(memory, footpath.to, time + footpath.time());
        }
        let Some(stop) = footpaths.stop(node) else { continue };
        for &(to, seconds) in links.iter().flat_map(|links| links.of(stop)) {
            reach(memory, Node::of(to), time + SECOND * Moment::from(seconds));
        }
    }
    Ok(false)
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
