//! Gathers nodes, ways and relations, in any order.

use super::access::Passage;
use super::tags::{Key, Tags};
use crate::plan::model::streets::{
    Access, AccessId, Address, Feature, NAME_SEPARATOR, NamesId, Rank, StreetMap,
};
use crate::plan::read::fault::{Damage, Measure, ReadError};
use crate::plan::tools::wire::{Wire, write_step};
use crate::plan::tools::{Id, IdVec, Point, ids, memory};
use hashbrown::HashMap;

/// OpenStreetMap's own limits are 2,000 for a way and 32,000 for a relation.
pub const MOST_MEMBERS: usize = 1_000_000;

#[derive(Clone, Copy)]
pub struct Limits {
    nodes: usize,
    segments: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { nodes: 400_000_000, segments: 100_000_000 }
    }
}

ids!(WayIndex);

#[derive(Default)]
pub struct Collector {
    /// Its names and accesses so far, and what the nodes say of places.
    pub map: StreetMap,
    pub nodes: Vec<Node>,
    pub barriers: Vec<(i64, Passage)>,
    pub ways: Ways,
    pub streets: Vec<(WayIndex, Street)>,
    pub outlines: Vec<(Shape, Meaning)>,
    pub ferries: Vec<(WayIndex, NamesId)>,
    /// Each `addr:interpolation`, with how far apart its numbers are.
    pub house_rows: Vec<(WayIndex, u32)>,
    pub accesses: Accesses,
    pub segments: usize,
    pub limits: Limits,
    joined_names: String,
}

/// The nodes of every way, since a relation may yet ask for any. They are kept as differences.
#[derive(Default)]
pub struct Ways {
    /// Each way's id, and where its nodes start.
    pub list: IdVec<WayIndex, (i64, usize)>,
    steps: Vec<u8>,
}

#[derive(Default)]
pub struct Accesses {
    pub list: IdVec<AccessId, Access>,
    ids: HashMap<Access, AccessId>,
}

#[derive(Clone, Copy)]
pub struct Street {
    pub access: AccessId,
    pub names: NamesId,
}

pub enum Shape {
    Way(WayIndex),
    /// By the ids of its outer ways.
    Multipolygon(Box<[i64]>),
}

/// What an element is, besides a street of its own.
#[derive(Default)]
pub struct Meaning {
    feature: Option<(NamesId, Rank)>,
    category: NamesId,
    codes: Option<NamesId>,
    postcode: Option<NamesId>,
    postal_town: Option<NamesId>,
    /// The street and the number.
    address: Option<(NamesId, NamesId)>,
    pub is_water: bool,
    pub is_fence: bool,
    /// For a square that is made of several ways.
    pub edge: Option<Street>,
}

impl Meaning {
    pub fn is_a_place(&self) -> bool {
        self.feature.is_some() || self.address.is_some()
    }

    pub fn put_at(&self, point: Point, map: &mut StreetMap) -> Result<(), ReadError> {
        if let Some((names, rank)) = self.feature {
            memory::push(&mut map.features, Feature { names, point, rank, category: self.category })?;
            if let Some(codes) = self.codes {
                memory::push(&mut map.codes, (codes, map.features.len() as u32 - 1))?;
            }
        }
        if let Some(postcode) = self.postcode {
            memory::push(&mut map.postcodes, (postcode, point))?;
        }
        if let Some(town) = self.postal_town {
            memory::push(&mut map.postal_towns, (town, point))?;
        }
        if let Some((street, number)) = self.address {
            memory::push(&mut map.addresses, Address { street, number, point })?;
        }
        Ok(())
    }
}

impl Ways {
    pub fn nodes(&self, way: WayIndex) -> impl Iterator<Item = i64> {
        let (mut steps, mut id) = (Wire(&self.steps[self.list[way].1..]), 0);
        let count = steps.step(&mut 0).unwrap_or(0);
        (0..count).map_while(move |_| steps.step(&mut id).ok())
    }

    fn add(&mut self, id: i64, nodes: &[i64]) -> Result<WayIndex, ReadError> {
        memory::make_room(&mut self.steps, 10 * (nodes.len() + 1))?;
        memory::make_room(&mut self.list.0, 1)?;
        let way = self.list.push((id, self.steps.len()));
        write_step(&mut self.steps, nodes.len() as i64);
        nodes.iter().fold(0, |before: i64, &node| {
            write_step(&mut self.steps, node.wrapping_sub(before));
            node
        });
        Ok(way)
    }
}

impl Accesses {
    pub fn id(&mut self, access: Access) -> Result<AccessId, ReadError> {
        memory::make_room(&mut self.list.0, 1)?;
        self.ids.try_reserve(1).map_err(|_| memory::OutOfMemory)?;
        Ok(*self.ids.entry(access).or_insert_with(|| self.list.push(access)))
    }
}

impl Collector {
    #[inline]
    pub fn node(&mut self, id: i64, lat: f64, lon: f64, tags: &Tags) -> Result<(), ReadError> {
        let point =
            Point::new(lat, lon).ok_or_else(|| ReadError::from(Damage::OffTheEarth { id, lat, lon }))?;
        memory::push(&mut self.nodes, Node { id, point })?;
        if !tags.is_empty() {
            tags.passage().map_or(Ok(()), |passage| memory::push(&mut self.barriers, (id, passage)))?;
            if let Some(fixture) = tags.fixture_of_node() {
                memory::push(&mut self.map.fixtures, (point, fixture))?;
            }
            self.meaning(tags)?.put_at(point, &mut self.map)?;
        }
        check(self.nodes.len(), self.limits.nodes, Measure::Nodes)
    }

    pub fn way(&mut self, id: i64, nodes: &[i64], tags: &Tags) -> Result<(), ReadError> {
        check(nodes.len(), MOST_MEMBERS, Measure::Members)?;
        let (way, access) = (self.ways.add(id, nodes)?, tags.access());
        if let Some(access) = access {
            let street = self.street(access, tags)?;
            self.add_street(way, street, nodes.len())?;
        }
        if let Some(step) = tags.step_of_numbers() {
            memory::push(&mut self.house_rows, (way, step))?;
        }
        if access.is_none_or(|access| access.is_area) || tags.is_only_a_platform() {
            // What is walked along is no obstacle.
            let meaning = Meaning { is_fence: access.is_none() && tags.is_fence(), ..self.meaning(tags)? };
            if tags.is(Key::Route, &["ferry"]) {
                memory::push(
                    &mut self.ferries,
                    (way, meaning.feature.map(|(names, _)| names).unwrap_or_default()),
                )?;
            } else if meaning.is_a_place() || meaning.is_water || meaning.is_fence {
                memory::push(&mut self.outlines, (Shape::Way(way), meaning))?;
            }
        }
        check(self.ways.list.len(), self.limits.nodes, Measure::Ways)
    }

    pub fn relation(&mut self, ways: &[i64], tags: &Tags) -> Result<(), ReadError> {
        check(ways.len(), MOST_MEMBERS, Measure::Members)?;
        // Routes and boundaries have no middle that anyone means to go to.
        if !tags.is(Key::Type, &["multipolygon"]) {
            return Ok(());
        }
        let edge = tags.access().map(|access| self.street(access, tags)).transpose()?;
        let is_fence = edge.is_none() && tags.is_fence();
        let (meaning, mut members) = (Meaning { edge, is_fence, ..self.meaning(tags)? }, Vec::new());
        if meaning.is_a_place() || meaning.is_water || is_fence || edge.is_some() {
            members.try_reserve_exact(ways.len()).map_err(|_| memory::OutOfMemory)?;
            members.extend(ways);
            memory::push(&mut self.outlines, (Shape::Multipolygon(members.into()), meaning))?;
        }
        Ok(())
    }

    pub fn add_street(&mut self, way: WayIndex, street: Street, nodes: usize) -> Result<(), ReadError> {
        self.segments += nodes.saturating_sub(1);
        memory::push(&mut self.streets, (way, street))?;
        check(self.segments, self.limits.segments, Measure::Segments)
    }

    fn street(&mut self, access: Access, tags: &Tags) -> Result<Street, ReadError> {
        let is_named = !tags.is_only_a_platform();
        let names = self.names(tags.names(true).filter(|_| is_named))?.unwrap_or_default();
        Ok(Street { access: self.accesses.id(access)?, names })
    }

    fn meaning(&mut self, tags: &Tags) -> Result<Meaning, ReadError> {
        let feature = self.names(tags.names(false))?.map(|names| (names, tags.rank()));
        let address =
            match tags.get(Key::Street).or(tags.get(Key::AddressPlace)).zip(tags.get(Key::HouseNumber)) {
                Some((street, number)) => {
                    self.names([street].into_iter())?.zip(self.names([number].into_iter())?)
                }
                None => None,
            };
        let category = self.names(feature.and(tags.category()).into_iter())?.unwrap_or_default();
        let postal_town = self.names(tags.get(Key::City).into_iter())?;
        let codes = [Key::Iata, Key::Ref].into_iter().filter_map(|key| feature.and(tags.get(key)));
        Ok(Meaning {
            codes: self.names(codes)?,
            postcode: self.names(tags.get(Key::Postcode).into_iter())?,
            feature,
            category,
            postal_town,
            address,
            is_water: tags.is_water(),
            ..Meaning::default()
        })
    }

    fn names<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> Result<Option<NamesId>, ReadError> {
        if self.map.names.len() == 0 {
            // The default id is for what has no name.
            self.map.names.add("")?;
        }
        self.joined_names.clear();
        for name in names {
            self.joined_names.push(NAME_SEPARATOR);
            self.joined_names.push_str(name);
        }
        Ok(self.joined_names.get(1..).map(|joined| self.map.names.add(joined)).transpose()?)
    }
}

#[inline]
fn check(count: usize, most: usize, of: Measure) -> Result<(), ReadError> {
    if count > most { Err(ReadError::too_large(most as u64, of)) } else { Ok(()) }
}

// Finds nodes by their ids.

ids!(NodeIndex);

pub struct Node {
    pub id: i64,
    pub point: Point,
}

pub struct Nodes {
    /// In order, each once.
    pub list: IdVec<NodeIndex, Node>,
    /// Where each band of `2^shift` ids starts, counted from the least.
    bands: Vec<u32>,
    least: i64,
    shift: u32,
}

impl Nodes {
    pub fn new(mut list: Vec<Node>) -> Nodes {
        list.sort_unstable_by_key(|node| node.id);
        list.dedup_by_key(|node| node.id);
        let (least, most) = list.first().zip(list.last()).map_or((0, 0), |(first, last)| (first.id, last.id));
        let shift =
            (most.abs_diff(least) / (list.len() as u64 / 2 + 2)).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut bands = vec![0; (most.abs_diff(least) >> shift) as usize + 2];
        list.iter().for_each(|node| bands[(node.id.abs_diff(least) >> shift) as usize + 1] += 1);
        (1..bands.len()).for_each(|band| bands[band] += bands[band - 1]);
        Nodes { list: IdVec::from_iter(list), bands, least, shift }
    }

    #[inline]
    pub fn find(&self, id: i64) -> Option<NodeIndex> {
        let band = usize::try_from(id.abs_diff(self.least) >> self.shift).ok()?;
        let &[start, end] = self.bands.get(band..)?.first_chunk()?;
        let within =
            self.list.0[start as usize..end as usize].binary_search_by_key(&id, |node| node.id).ok()?;
        Some(NodeIndex::new(start as usize + within))
    }

    pub fn point(&self, id: i64) -> Option<Point> {
        Some(self.list[self.find(id)?].point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_count_may_reach_its_limit_and_not_pass_it() {
        let small = || Collector { limits: Limits { nodes: 2, segments: 3 }, ..Collector::default() };
        let (none, mut path) = (Tags::new(), Tags::new());
        path.add(Key::Highway, "path");
        let refusals = |add: &dyn Fn(&mut Collector) -> Result<(), ReadError>| {
            let mut collector = small();
            [(); 3].map(|()| add(&mut collector).err().map_or(String::new(), |error| format!("{error:?}")))
        };
        let ends_with = |found: [String; 3], words| {
            found[0].is_empty() && found[1].is_empty() && found[2].contains(words)
        };
        assert!(ends_with(refusals(&|map| map.node(1, 0.0, 0.0, &none)), "most: 2, of: Nodes"));
        assert!(ends_with(refusals(&|map| map.way(1, &[1, 2], &none)), "most: 2, of: Ways"));
        assert!(small().way(1, &[1, 2, 3, 4], &path).is_ok());
        assert!(format!("{:?}", small().way(1, &[1, 2, 3, 4, 5], &path)).contains("most: 3, of: Segments"));
    }
}
