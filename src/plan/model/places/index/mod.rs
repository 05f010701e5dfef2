//! Every place by its names: stops, streets, features, addresses, junctions and a table's places.
//!
//! Namesakes are grouped into sites as it is built, so a look-up's work grows with the number of
//! names that fit, and hardly with the size of what bears them.

pub mod grouping;
pub mod nearby;
mod on_map;
pub mod site;
mod stops;

use super::text::names::{NameId, Names};
use crate::plan::model::street_table::StreetTable;
use crate::plan::model::streets::map::{Rank, StreetMap};
use crate::plan::model::timetable::ids::StopId;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::index::{Id, IdVec};
use crate::plan::tools::memory::{self, OutOfMemory};
use nearby::Nearby;
use on_map::MapIndex;
use site::{Naming, Site, StopsId, Thing};
use std::sync::OnceLock;

/// What has places.
#[derive(Clone, Copy, Default)]
pub struct Sources<'a> {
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
    pub fn get(&self, sources: Sources) -> Result<&PlaceIndex, OutOfMemory> {
        self.0.get_or_init(|| PlaceIndex::new(sources).ok().map(Box::new)).as_deref().ok_or(OutOfMemory)
    }
}

impl PlaceIndex {
    fn new(sources: Sources) -> Result<PlaceIndex, OutOfMemory> {
        let (mut names, mut sites) = (Names::default(), Vec::new());
        let on_map = sources
            .map
            .map(|map| MapIndex::new(map, &mut names, &mut sites))
            .transpose()?
            .unwrap_or_default();
        let stops = sources
            .tables
            .map(|tables| stops::add(tables, &mut names, &mut sites))
            .transpose()?
            .unwrap_or_default();
        for (place, name) in sources.street_table.iter().flat_map(|table| table.places.entries()) {
            memory::push(
                &mut sites,
                Site { name: names.add(name)?, point: None, thing: Thing::TablePlace(place) },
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
