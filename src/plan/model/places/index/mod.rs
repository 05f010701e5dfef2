//! Every place by its names: stops, streets, features, addresses, junctions and a table's places.
//!
//! Namesakes are grouped into sites as it is built, so a look-up's work grows with the number of
//! names that fit, and hardly with the size of what bears them.

pub mod on_map;
pub mod site;

use super::text::names::{NameId, Names};
use crate::plan::model::streets::{Rank, StreetMap, StreetTable};
use crate::plan::model::timetable::{StopId, StopKind, Tables, Translated};
use crate::plan::tools::{Id, IdVec, OutOfMemory, Point, memory};
use hashbrown::HashMap;
use on_map::MapIndex;
use site::{Naming, Nearby, ONE_PLACE, Site, StopsId, Thing, are_one_place};
use std::sync::OnceLock;

/// What has places.
#[derive(Clone, Copy, Default)]
pub struct PlaceData<'a> {
    pub tables: Option<&'a Tables>,
    pub map: Option<&'a StreetMap>,
    pub street_table: Option<&'a StreetTable>,
}

/// Built when a name is first asked for, so that a trip by coordinates or ids pays nothing.
#[derive(Default)]
pub struct LazyIndex(OnceLock<Option<Box<PlaceIndex>>>);

pub struct PlaceIndex {
    pub names: Names,
    pub on_map: MapIndex,
    pub stops: IdVec<StopsId, Box<[StopId]>>,
    /// Whether any trip calls at them.
    pub is_served: IdVec<StopsId, bool>,
    /// In the order of their names, and the heaviest first among namesakes of one rank.
    sites: Vec<Site>,
    /// Where each name's sites start, and then their end.
    first_site: Vec<u32>,
    /// A name that is taken as it stands needs neither of these.
    landmarks: OnceLock<Nearby>,
    settlements: OnceLock<Nearby>,
}

impl LazyIndex {
    /// It must always be given the same sources.
    pub fn get(&self, sources: PlaceData) -> Result<&PlaceIndex, OutOfMemory> {
        self.0.get_or_init(|| PlaceIndex::new(sources).ok().map(Box::new)).as_deref().ok_or(OutOfMemory)
    }
}

impl PlaceIndex {
    fn new(sources: PlaceData) -> Result<PlaceIndex, OutOfMemory> {
        let (mut names, mut sites) = (Names::default(), Vec::new());
        let on_map = sources
            .map
            .map(|map| MapIndex::new(map, &mut names, &mut sites))
            .transpose()?
            .unwrap_or_default();
        let stops =
            sources.tables.map(|tables| add(tables, &mut names, &mut sites)).transpose()?.unwrap_or_default();
        for (place, name) in sources.street_table.iter().flat_map(|table| table.places.entries()) {
            let name = names.add(name)?;
            memory::push(
                &mut sites,
                Site { name, main_name: name, point: None, thing: Thing::TablePlace(place) },
            )?;
        }

        memory::expect_to_use(size_of::<Site>() * sites.len() + 5 * names.len())?;
        sites.sort_by_key(|site| site.name);
        let first_site =
            (0..=names.len()).map(|name| sites.partition_point(|site| site.name.position() < name) as u32);
        let first_site = first_site.collect();
        let mut has_words = IdVec::filled(false, names.len());
        let in_addresses = on_map.streets_and_towns();
        for name in
            sites.iter().filter(|site| !site.thing.is_by_code()).map(|site| site.name).chain(in_addresses)
        {
            has_words[name] = true;
        }
        names.index_words(|name| has_words[name], sources.map.map(on_map::categories).unwrap_or_default())?;
        Ok(PlaceIndex {
            names,
            on_map,
            is_served: stops
                .iter()
                .map(|stops| sources.tables.is_some_and(|tables| are_served(tables, stops)))
                .collect(),
            stops,
            sites,
            first_site,
            landmarks: OnceLock::new(),
            settlements: OnceLock::new(),
        })
    }

    /// Stops, buildings and squares.
    pub fn landmarks(&self) -> &Nearby {
        let counts = |thing| {
            matches!(
                thing,
                Thing::Stops(_, Naming::Own) | Thing::Feature { rank: Rank::Landmark | Rank::Square, .. }
            )
        };
        self.landmarks.get_or_init(|| Nearby::new(&self.sites, counts))
    }

    /// Towns, villages and quarters.
    pub fn settlements(&self) -> &Nearby {
        self.settlements
            .get_or_init(|| Nearby::new(&self.sites, |thing| thing.rank() == Some(Rank::Settlement)))
    }

    pub fn sites(&self, name: NameId) -> &[Site] {
        &self.sites[self.first_site[name.position()] as usize..self.first_site[name.position() + 1] as usize]
    }
}

#[cfg(test)]
impl LazyIndex {
    pub fn is_built(&self) -> bool {
        self.0.get().is_some()
    }
}

// The feeds' part of the index.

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
        let is_a_place = !stop.kind.is_inner();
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
            let thing = Thing::Stops(lists.push(stops.into()), naming);
            memory::push(sites, Site { name, main_name: name, point, thing })?;
        }
    }
    Ok(lists)
}

/// An entrance is served if its station is.
pub fn are_served(tables: &Tables, stops: &[StopId]) -> bool {
    stops.iter().any(|&stop| {
        let whole = match tables.stops[stop].kind {
            StopKind::Entrance | StopKind::GenericNode | StopKind::BoardingArea => {
                tables.stops[stop].parent.unwrap_or(stop)
            }
            _ => stop,
        };
        tables.is_served(whole)
            || tables.platforms.of(whole).iter().any(|&platform| tables.is_served(platform))
    })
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
