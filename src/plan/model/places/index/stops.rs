//! The feeds' part of the index.

use super::grouping::{ONE_PLACE, are_one_place};
use super::site::{Naming, Site, StopsId, Thing};
use crate::plan::model::places::text::names::Names;
use crate::plan::model::timetable::ids::StopId;
use crate::plan::model::timetable::stops::{StopKind, Translated};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::IdVec;
use crate::plan::tools::memory::{self, OutOfMemory};
use hashbrown::HashMap;

/// A stop is held against this many groups to its south, which keeps grouping linear.
const GROUPS_TO_TRY: usize = 64;

/// Returns the stops of each site.
pub fn add(
    tables: &Tables,
    names: &mut Names,
    sites: &mut Vec<Site>,
) -> Result<IdVec<StopsId, Box<[StopId]>>, OutOfMemory> {
    memory::expect_to_use(100 * (tables.stops.len() + tables.translations.len()))?;
    let mut translations = HashMap::<Translated, Vec<_>>::new();
    for &(of, text) in &tables.translations {
        translations.entry(of).or_default().push(names.add(tables.text(text))?);
    }
    let mut named = Vec::new();
    for (id, stop) in tables.stops.entries() {
        // Nodes and boarding areas are parts of ways within a station, and no places.
        let is_a_place = !matches!(stop.kind, StopKind::GenericNode | StopKind::BoardingArea);
        for (text, naming, counts) in [(stop.name, Naming::Own, is_a_place), (stop.code, Naming::Code, true)]
        {
            if counts && !tables.text(text).is_empty() {
                memory::push(&mut named, (names.add(tables.text(text))?, naming, id))?;
            }
        }
        for of in [Translated::Stop(id), Translated::Name(stop.feed, stop.name)] {
            for &name in translations.get(&of).into_iter().flatten() {
                memory::push(&mut named, (name, Naming::Translation, id))?;
            }
        }
    }
    named.sort_unstable();
    named.dedup();

    let mut lists = IdVec::default();
    for namesakes in named.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (name, naming, _) = namesakes[0];
        for stops in grouped(tables, &Vec::from_iter(namesakes.iter().map(|namesake| namesake.2))) {
            let point = tables.centre_of(&stops);
            memory::make_room(&mut lists.0, 1)?;
            memory::push(sites, Site { name, point, thing: Thing::Stops(lists.push(stops.into()), naming) })?;
        }
    }
    Ok(lists)
}

/// The places that some stops make, which are in order. A station stands for its platforms.
fn grouped(tables: &Tables, stops: &[StopId]) -> Vec<Vec<StopId>> {
    let is_whole = |stop: &StopId| {
        tables.stops[*stop].parent.is_none_or(|station| stops.binary_search(&station).is_err())
    };
    let mut wholes = Vec::from_iter(stops.iter().copied().filter(is_whole));
    if wholes.is_empty() {
        // They are one another's stations.
        wholes.extend(stops);
    }
    let centre = |stop: StopId| tables.stops[stop].parent.unwrap_or(stop);
    let point = |stop: StopId| tables.stops[centre(stop)].point;
    // Without a position, a namesake may be anywhere.
    let points: Option<Vec<Point>> = wholes.iter().map(|&stop| point(stop)).collect();
    if points.is_some_and(|points| are_one_place(&points)) {
        return vec![wholes];
    }

    wholes.sort_by_key(|&stop| (point(stop).map(|point| point.north), centre(stop)));
    let mut groups: Vec<Vec<StopId>> = Vec::new();
    for stop in wholes {
        let is_beside = |first: StopId| {
            let metres = point(first).zip(point(stop)).map(|(a, b)| a.metres_to(b));
            centre(first) == centre(stop) || metres.is_some_and(|metres| metres <= ONE_PLACE / 2.0)
        };
        match groups.iter_mut().rev().take(GROUPS_TO_TRY).find(|group| is_beside(group[0])) {
            Some(group) => group.push(stop),
            None => groups.push(vec![stop]),
        }
    }
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    groups
}
