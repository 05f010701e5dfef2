//! From the ids that an alert names to the routes, runs and stops that it is about.

use super::matching::{BYTE, Matcher, Matchers, WorkLimit};
use super::message::{Alert, EntitySelector, RawId, TripDescriptor};
use crate::plan::model::live::{AlertScope, Closure, Layer, LiveRun, Selector, close};
use crate::plan::model::timetable::{PatternId, RouteId, Tables, UnixTime};
use crate::plan::read::fault::ReadError;
use crate::plan::read::gtfs::cells;
use crate::plan::tools::Id;
use std::collections::BTreeSet;
use std::mem::take;
use std::sync::Arc;

/// False if none of its selectors fits anything. The layer must have its extra runs.
pub fn add(matchers: &Matchers, alert: &Alert, layer: &mut Layer) -> bool {
    let always = UnixTime::MIN..UnixTime::MAX;
    let periods = if alert.periods.is_empty() { vec![always] } else { alert.periods.clone() };
    let names_a_stop = alert.selectors.iter().any(|selector| !selector.stop_id.is_empty());
    let mut selectors = Vec::new();
    for given in &alert.selectors {
        for (matcher, selector) in resolve_in_its_feeds(matchers, given, layer) {
            // An alert about a closed stop often lists its lines too, which still run.
            if alert.means_no_service && selector.stop.is_some() == names_a_stop {
                let closure = Closure { alert: layer.alerts.len(), selector: selectors.len() };
                layer.all_closures.push(closure);
                for pattern in patterns_that_may_fit(matcher, &selector) {
                    let known = &matcher.tables.patterns[pattern];
                    // Each search pays this again.
                    matcher.effort.spend(known.runs.len() * known.visits.len() * periods.len());
                    layer.closures.entry(pattern).or_default().push(closure);
                }
                matcher.effort.spend(matcher.tables.patterns.len());
            }
            selectors.push(selector);
        }
        if !matchers.0[0].effort.spend(0) {
            break;
        }
    }
    let is_used = !selectors.is_empty();
    layer.alerts.push(AlertScope { periods, selectors, is_about_access: alert.is_about_access });
    is_used
}

pub fn close_live_runs(tables: &Tables, layer: &mut Layer, effort: &WorkLimit) -> Result<(), ReadError> {
    let (mut updated, mut extra) = (take(&mut layer.updated), take(&mut layer.extra));
    let closure_steps: usize =
        layer.all_closures.iter().map(|closure| layer.alerts[closure.alert].periods.len()).sum();
    for run in updated.values_mut().flatten().chain(&mut extra) {
        effort.spend(closure_steps * run.visits.len() * (1 + run.twins.len()));
        effort.check()?;
        let way = (&run.visits[..], &run.scheduled[..]);
        let barred =
            layer.barred_visits(tables, &layer.all_closures, (&run.identity, &run.twins), way, run.day_start);
        close(&mut Arc::get_mut(run).expect("no search has it yet").visits, &barred);
    }
    (layer.updated, layer.extra) = (updated, extra);
    Ok(())
}

/// In the feed that it is about, and in that one's versions, since an alert may outlast one of them.
fn resolve_in_its_feeds<'m, 'a>(
    matchers: &'m Matchers<'a>,
    given: &EntitySelector,
    layer: &Layer,
) -> Vec<(&'m Matcher<'a>, Selector)> {
    // A publisher may spell its agency otherwise in its live data.
    let names_more = [&given.route_id, &given.stop_id, &given.trip.trip_id, &given.trip.route_id];
    let is_disregarded = names_more.iter().any(|id| !id.is_empty())
        && !matchers.0.iter().any(|matcher| matcher.knows_agency(&given.agency_id));
    let agency = if is_disregarded { &[][..] } else { &given.agency_id };

    let candidates = matchers.knowing(|named| named.add_selector(given)).into_iter();
    let mut found = Vec::from_iter(
        candidates.filter_map(|matcher| Some((matcher, resolve(matcher, given, agency, layer)?))),
    );
    if let [(first, _), _, ..] = found[..] {
        let running = found.iter().find(|(matcher, _)| matcher.find(&given.trip, None).is_some());
        let feed = running.map_or(first.feed, |(matcher, _)| matcher.feed);
        let versions = &first.tables.feeds[feed].versions;
        found.retain(|(matcher, _)| matcher.feed == feed || versions.contains(&matcher.feed));
    }
    found
}

/// `None` if it can fit nothing.
fn resolve(matcher: &Matcher, given: &EntitySelector, agency: &[u8], layer: &Layer) -> Option<Selector> {
    let (tables, ids, trip) = (matcher.tables, matcher.ids(), &given.trip);
    let stop = if given.stop_id.is_empty() { None } else { Some(ids.stops.find(&given.stop_id)?) };
    let trip_id = if trip.trip_id.is_empty() { None } else { Some(own_trip_id(matcher, trip, layer)?) };
    // As in an update, the start tells apart only the runs of a trip with headways.
    let known_trip = trip_id.as_ref().and_then(|id| ids.trips.find(id));
    let start_matters =
        trip_id.is_none() || known_trip.is_some_and(|trip| tables.are_from_headways(tables.runs_of.of(trip)));
    let selector = Selector {
        feed: matcher.feed,
        routes: routes(matcher, given, agency),
        names_a_line: trip_id.is_some() || !given.route_id.is_empty() || !trip.route_id.is_empty(),
        trip_id,
        direction: given.direction.or(trip.direction),
        date: cells::date(&trip.start_date),
        start: cells::time(&trip.start_time).filter(|_| start_matters),
        stop,
        station: stop.map(|stop| tables.station_of(stop)),
    };
    let can_fit = match &selector.routes {
        Some(routes) => !routes.is_empty(),
        None => selector.trip_id.is_some() || selector.stop.is_some(),
    };
    can_fit.then_some(selector)
}

/// As the feed spells it, or an extra run does.
fn own_trip_id(matcher: &Matcher, trip: &TripDescriptor, layer: &Layer) -> Option<RawId> {
    let trips = &matcher.ids().trips;
    let is_its_run =
        |run: &Arc<LiveRun>| run.identity.feed == matcher.feed && *run.identity.trip_id == *trip.trip_id;
    if trips.find(&trip.trip_id).is_some()
        || matcher.effort.spend(layer.extra.len()) && layer.extra.iter().any(is_its_run)
    {
        return Some(trip.trip_id.clone());
    }
    Some(trips.spelling(matcher.tables.run(matcher.find(trip, None)?.run).trip).into())
}

/// `None` if it says nothing of routes.
fn routes(matcher: &Matcher, given: &EntitySelector, agency_id: &[u8]) -> Option<Vec<RouteId>> {
    let Matcher { tables, feed, effort, .. } = *matcher;
    let feed = &tables.feeds[feed];
    let route_ids =
        Vec::from_iter([&given.route_id, &given.trip.route_id].into_iter().filter(|id| !id.is_empty()));
    if route_ids.is_empty() && agency_id.is_empty() && given.route_type.is_none() {
        return None;
    }
    let named = Vec::from_iter(route_ids.iter().map(|id| feed.ids.routes.find(id)));
    let fits = |&id: &RouteId| {
        let route = &tables.routes[id];
        // A feed with one agency need not give it an id, and then any is taken to mean it.
        let agency = tables.texts.bytes(route.agency);
        named.iter().all(|&named| named == Some(id))
            && (agency_id.is_empty() || agency.is_empty() || agency_id == agency)
            && given.route_type.is_none_or(|kind| Some(kind) == route.route_type)
    };
    let candidates = match named.first() {
        Some(&route) => Vec::from_iter(route),
        None => feed.routes.clone().map(RouteId::new).collect(),
    };
    effort.spend(BYTE * size_of_val(&candidates[..]));
    Some(candidates.into_iter().filter(fits).collect())
}

/// Each once, with those that may have the same vehicles in other feeds. Loose headways have no times to close.
fn patterns_that_may_fit(matcher: &Matcher, selector: &Selector) -> Vec<PatternId> {
    let (tables, feed) = (matcher.tables, &matcher.tables.feeds[selector.feed]);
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
    let own = BTreeSet::from_iter(patterns);
    let alongside = BTreeSet::from_iter(own.iter().flat_map(|&pattern| matcher.patterns_alongside(pattern)));
    own.into_iter().chain(alongside).collect()
}
