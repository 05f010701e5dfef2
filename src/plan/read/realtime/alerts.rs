//! From the ids that an alert names to the routes, runs and stops that it is about.

use super::matching::{BYTE, WorkLimit};
use super::message::{Alert, EntitySelector};
use crate::plan::model::live::{AlertScope, Closure, Layer, Selector, close};
use crate::plan::model::timetable::{FeedId, PatternId, RouteId, Tables, UnixTime};
use crate::plan::read::fault::ReadError;
use crate::plan::read::gtfs::cells;
use crate::plan::tools::Id;
use std::mem::take;

pub fn add(
    tables: &Tables,
    feed: FeedId,
    alert: &Alert,
    layer: &mut Layer,
    effort: &WorkLimit,
) -> Result<(), ReadError> {
    let always = UnixTime::MIN..UnixTime::MAX;
    let periods = if alert.periods.is_empty() { vec![always] } else { alert.periods.clone() };
    let names_a_stop = alert.selectors.iter().any(|selector| !selector.stop_id.is_empty());
    let mut selectors = Vec::new();
    for given in &alert.selectors {
        effort.check()?;
        let Some(selector) = resolve(tables, feed, given, effort) else { continue };
        // An alert about a closed stop often lists its lines too, which still run.
        if alert.means_no_service && selector.stop.is_some() == names_a_stop {
            let closure = Closure { alert: layer.alerts.len(), selector: selectors.len() };
            layer.all_closures.push(closure);
            for pattern in patterns_that_may_fit(tables, &selector) {
                let known = &tables.patterns[pattern];
                // Each search pays this again.
                effort.spend(known.runs.len() * known.visits.len() * periods.len());
                layer.closures.entry(pattern).or_default().push(closure);
            }
            effort.spend(tables.patterns.len());
        }
        selectors.push(selector);
    }
    layer.alerts.push(AlertScope { periods, selectors });
    effort.check()
}

pub fn close_live_runs(tables: &Tables, layer: &mut Layer, effort: &WorkLimit) -> Result<(), ReadError> {
    let (mut updated, mut extra) = (take(&mut layer.updated), take(&mut layer.extra));
    let closure_steps: usize =
        layer.all_closures.iter().map(|closure| layer.alerts[closure.alert].periods.len()).sum();
    for run in updated.values_mut().flatten().chain(&mut extra) {
        effort.spend(closure_steps * run.visits.len());
        effort.check()?;
        let way = (&run.visits[..], &run.scheduled[..]);
        let barred = layer.barred_visits(tables, &layer.all_closures, &run.identity, way, run.day_start);
        close(&mut run.visits, &barred);
    }
    (layer.updated, layer.extra) = (updated, extra);
    Ok(())
}

/// `None` if it can fit nothing.
fn resolve(tables: &Tables, feed: FeedId, given: &EntitySelector, effort: &WorkLimit) -> Option<Selector> {
    let (ids, trip) = (&tables.feeds[feed].ids, &given.trip);
    let stop = if given.stop_id.is_empty() { None } else { Some(ids.stops.find(&given.stop_id)?) };
    let trip_id = Some(trip.trip_id.clone()).filter(|id| !id.is_empty());
    // As in an update, the start tells apart only the runs of a trip with headways.
    let runs = ids.trips.find(&trip.trip_id).map_or(&[][..], |trip| tables.runs_of.of(trip));
    let start_matters = trip_id.is_none() || tables.are_from_headways(runs);
    let selector = Selector {
        feed,
        routes: routes(tables, feed, given, effort),
        trip_id,
        direction: given.direction.or(trip.direction),
        date: cells::date(&trip.start_date),
        start: cells::time(&trip.start_time).filter(|_| start_matters),
        stop,
    };
    (selector.routes.is_some() || selector.trip_id.is_some() || selector.stop.is_some()).then_some(selector)
}

/// `None` if it says nothing of routes.
fn routes(tables: &Tables, feed: FeedId, given: &EntitySelector, effort: &WorkLimit) -> Option<Vec<RouteId>> {
    let feed = &tables.feeds[feed];
    let route_ids =
        Vec::from_iter([&given.route_id, &given.trip.route_id].into_iter().filter(|id| !id.is_empty()));
    if route_ids.is_empty() && given.agency_id.is_empty() && given.route_type.is_none() {
        return None;
    }
    let named = Vec::from_iter(route_ids.iter().map(|id| feed.ids.routes.find(id)));
    let fits = |&id: &RouteId| {
        let route = &tables.routes[id];
        // A feed with one agency need not give it an id, and then any is taken to mean it.
        let agency = tables.texts.bytes(route.agency);
        named.iter().all(|&named| named == Some(id))
            && (given.agency_id.is_empty() || agency.is_empty() || *given.agency_id == *agency)
            && given.route_type.is_none_or(|kind| Some(kind) == route.route_type)
    };
    let candidates = match named.first() {
        Some(&route) => Vec::from_iter(route),
        None => feed.routes.clone().map(RouteId::new).collect(),
    };
    effort.spend(BYTE * size_of_val(&candidates[..]));
    Some(candidates.into_iter().filter(fits).collect())
}

/// Each once. Loose headways have no times to close.
fn patterns_that_may_fit(tables: &Tables, selector: &Selector) -> Vec<PatternId> {
    let feed = &tables.feeds[selector.feed];
    let mut patterns: Vec<PatternId> = match (&selector.trip_id, selector.stop) {
        (Some(id), _) => feed
            .ids
            .trips
            .find(id)
            .iter()
            .flat_map(|&trip| tables.runs_of.of(trip))
            .map(|run| run.pattern)
            .collect(),
        (None, Some(stop)) => {
            let visits =
                tables.with_platforms(&[stop]).into_iter().flat_map(|stop| tables.patterns_at.of(stop));
            visits.map(|&(pattern, _)| pattern).collect()
        }
        (None, None) => feed.patterns.clone().map(PatternId::new).collect(),
    };
    patterns.retain(|&id| {
        !tables.patterns[id].is_loose && selector.fits_route(selector.feed, tables.patterns[id].route)
    });
    patterns.sort_unstable();
    patterns.dedup();
    patterns
}
