//! A map's part of the index.

use super::site::{self, Sighting, Site, Thing};
use crate::plan::model::places::text::names::{NameId, Names};
use crate::plan::model::places::text::words;
use crate::plan::model::streets::{JunctionId, NamesId, StreetMap, StretchId};
use crate::plan::tools::strings::Strings;
use crate::plan::tools::{Id, Lists, OutOfMemory, Point, ids, memory};
use hashbrown::{HashMap, HashSet};
use std::ops::Range;

ids!(NumberId);

/// No real junction has more streets.
const MOST_EXITS: usize = 16;

/// Of a postal town, one point is kept in each square of this many units: about 2 km.
const POSTAL_SQUARE: i32 = 200_000;

#[derive(Default)]
pub struct MapIndex {
    /// The names in each of the map's lists of names, and the lists that have each name.
    names_in: Lists<NamesId, NameId>,
    lists_with: Lists<NameId, NamesId>,
    numbers: Strings<NumberId>,
    /// In the order of street and number.
    houses: Vec<House>,
    /// In the order of their names.
    postal_towns: Vec<(NameId, Point)>,
    /// The other streets that each street meets, and at which of the map's points.
    corners: Lists<NamesId, (NamesId, u32)>,
}

pub struct House {
    pub street: NameId,
    number: NumberId,
    pub point: Point,
}

fn plain_number(number: &str) -> String {
    words::key(number).replace(' ', "")
}

/// The words that say what a feature is. One of two words, such as `fast_food`, is never typed.
pub fn categories(map: &StreetMap) -> HashSet<String> {
    let used = HashSet::<NamesId>::from_iter(map.features.iter().map(|feature| feature.category));
    used.into_iter().map(|category| map.names.text(category).to_owned()).collect()
}

impl MapIndex {
    pub fn new(map: &StreetMap, names: &mut Names, sites: &mut Vec<Site>) -> Result<MapIndex, OutOfMemory> {
        memory::expect_to_use(60 * map.stretches.len() + 30 * map.features.len() + 20 * map.names.len())?;
        let mut is_a_name = vec![false; map.names.len()];
        let of_streets = map.stretches.iter().map(|stretch| stretch.names);
        let of_features = map.features.iter().map(|feature| feature.names);
        let of_addresses = map.addresses.iter().map(|house| house.street);
        for list in of_streets
            .chain(of_features)
            .chain(of_addresses)
            .chain(map.postal_towns.iter().map(|town| town.0))
        {
            is_a_name[list.position()] = true;
        }
        let mut pairs = Vec::new();
        for list in (0..map.names.len()).filter(|&list| is_a_name[list]).map(NamesId::new) {
            let mut in_list =
                map.spellings(list).map(|name| names.add(name)).collect::<Result<Vec<_>, _>>()?;
            in_list.sort_unstable();
            in_list.dedup();
            in_list.into_iter().try_for_each(|name| memory::push(&mut pairs, (list, name)))?;
        }
        memory::expect_to_use(8 * pairs.len() + 4 * names.len())?;
        let mut index = MapIndex {
            names_in: Lists::new(map.names.len(), pairs.iter().copied()),
            lists_with: Lists::new(names.len(), pairs.iter().map(|&(list, name)| (name, list))),
            corners: corners(map)?,
            ..MapIndex::default()
        };
        index.add_sites(map, names.len(), sites)?;
        index.add_addresses(map)?;
        Ok(index)
    }

    fn add_sites(
        &self,
        map: &StreetMap,
        name_count: usize,
        sites: &mut Vec<Site>,
    ) -> Result<(), OutOfMemory> {
        let streets = map.stretches.entries().filter(|(_, stretch)| !map.access(stretch).is_area);
        let stretches: Lists<NamesId, StretchId> =
            Lists::new(map.names.len(), streets.map(|(id, stretch)| (stretch.names, id)));
        let features = Lists::new(
            map.names.len(),
            map.features.iter().zip(0u32..).map(|(feature, at)| (feature.names, at)),
        );
        // A name's translations mostly have the same bearers, and so the same sites.
        let mut done = HashMap::<&[NamesId], Range<usize>>::new();
        let mut sightings = Vec::<Sighting>::new();
        for name in (0..name_count).map(NameId::new) {
            let (lists, start) = (self.lists_with.of(name), sites.len());
            if let Some(earlier) = done.get(lists) {
                earlier.clone().try_for_each(|site| {
                    let site = Site { name, ..sites[site] };
                    memory::push(sites, site)
                })?;
                continue;
            }
            sightings.clear();
            for stretch in in_order(lists, &stretches) {
                let along = map.path(&map.stretches[stretch]).windows(2).flat_map(site::along);
                along.into_iter().try_for_each(|sighting| memory::push(&mut sightings, sighting))?;
            }
            if sightings.len() > 1 << 16 {
                memory::expect_to_use(4 * size_of::<Sighting>() * sightings.len())?;
            }
            for group in site::streets(&sightings) {
                let thing = Thing::Street { metres: group.weight as f32, reach: group.reach as f32 };
                memory::push(sites, Site { name, point: Some(group.middle), thing })?;
            }
            add_features(map, name, &in_order(lists, &features), sites)?;
            done.try_reserve(1).map_err(|_| OutOfMemory)?;
            done.insert(lists, start..sites.len());
        }
        Ok(())
    }

    fn add_addresses(&mut self, map: &StreetMap) -> Result<(), OutOfMemory> {
        for address in &map.addresses {
            for number in map.names.text(address.number).split([';', ',']) {
                let number = self.numbers.add(plain_number(number))?;
                for &street in self.names_in.of(address.street) {
                    memory::push(&mut self.houses, House { street, number, point: address.point })?;
                }
            }
        }
        memory::expect_to_use(size_of::<House>() * self.houses.len() + 40 * map.postal_towns.len())?;
        self.houses.sort_by_key(|house| (house.street, house.number));

        let mut seen = HashSet::new();
        for &(town, point) in &map.postal_towns {
            if seen.insert((town, point.north / POSTAL_SQUARE, point.east / POSTAL_SQUARE)) {
                self.postal_towns.extend(self.names_in.of(town).first().map(|&name| (name, point)));
            }
        }
        self.postal_towns.sort_by_key(|town| town.0);
        Ok(())
    }

    /// The names that addresses use.
    pub fn streets_and_towns(&self) -> impl Iterator<Item = NameId> {
        self.houses.iter().map(|house| house.street).chain(self.postal_towns.iter().map(|town| town.0))
    }

    pub fn has_houses(&self, street: NameId) -> bool {
        !equal_range(&self.houses, street, |house| house.street).is_empty()
    }

    /// An address gives one of its street's names, which need not be this one.
    pub fn houses(&self, street: NameId, number: &str) -> Vec<&House> {
        let Some(number) = self.numbers.find(plain_number(number).as_bytes()) else { return Vec::new() };
        let mut names =
            Vec::from_iter(self.lists_with.of(street).iter().flat_map(|&list| self.names_in.of(list)));
        names.sort_unstable();
        names.dedup();
        let with_number =
            |name: &NameId| equal_range(&self.houses, (*name, number), |house| (house.street, house.number));
        names.into_iter().flat_map(with_number).collect()
    }

    pub fn has_postal_towns(&self) -> bool {
        !self.postal_towns.is_empty()
    }

    /// Some points whose addresses are in this town.
    pub fn postal_town(&self, name: NameId) -> impl Iterator<Item = Point> {
        equal_range(&self.postal_towns, name, |town| town.0).iter().map(|town| town.1)
    }

    /// Where a street meets any of the `others`, each with its name.
    pub fn corners(&self, map: &StreetMap, street: NameId, others: &HashSet<NameId>) -> Vec<(NameId, Point)> {
        let own = self.lists_with.of(street);
        let corners = own.iter().flat_map(|&list| self.corners.of(list));
        let wanted = corners.filter_map(|&(other, point)| {
            let name = self.names_in.of(other).iter().find(|name| others.contains(*name))?;
            (!own.contains(&other)).then(|| (*name, map.points[point as usize]))
        });
        wanted.collect()
    }
}

fn equal_range<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    &sorted[sorted.partition_point(|item| key(item) < wanted)
        ..sorted.partition_point(|item| key(item) <= wanted)]
}

/// What bears any of these lists of names, in the map's order.
fn in_order<T: Copy + Default + Ord>(lists: &[NamesId], bearers: &Lists<NamesId, T>) -> Vec<T> {
    let mut all = Vec::from_iter(lists.iter().flat_map(|&list| bearers.of(list)).copied());
    all.sort_unstable();
    all
}

fn add_features(
    map: &StreetMap,
    name: NameId,
    positions: &[u32],
    sites: &mut Vec<Site>,
) -> Result<(), OutOfMemory> {
    if positions.len() > 1 << 16 {
        memory::expect_to_use(200 * positions.len())?;
    }
    let mut features = Vec::from_iter(positions.iter().map(|&position| &map.features[position as usize]));
    features.sort_by_key(|feature| feature.rank);
    for alike in features.chunk_by(|a, b| a.rank == b.rank) {
        let groups = site::points(&Vec::from_iter(alike.iter().map(|feature| feature.point)));
        let category_at =
            HashMap::<_, _>::from_iter(alike.iter().map(|at| ((at.point.north, at.point.east), at.category)));
        // A building and the museum in it are one place, and only the museum says what it is.
        let of_any =
            alike.iter().map(|feature| feature.category).find(|&category| category != NamesId::default());
        for group in &groups {
            let own = category_at[&(group.middle.north, group.middle.east)];
            let category =
                if own == NamesId::default() && groups.len() == 1 { of_any.unwrap_or(own) } else { own };
            let thing = Thing::Feature { rank: alike[0].rank, category, is_scattered: group.is_scattered };
            memory::push(sites, Site { name, point: Some(group.middle), thing })?;
        }
    }
    Ok(())
}

fn corners(map: &StreetMap) -> Result<Lists<NamesId, (NamesId, u32)>, OutOfMemory> {
    let (mut pairs, mut streets) = (Vec::new(), Vec::new());
    for junction in (0..map.junction_count()).map(JunctionId::new) {
        streets.clear();
        for course in map.exits.of(junction).iter().take(MOST_EXITS) {
            let stretch = &map.stretches[course.stretch()];
            if stretch.names != NamesId::default() && !map.access(stretch).is_area {
                streets.push((
                    stretch.names,
                    if course.is_reversed() { stretch.last_point } else { stretch.first_point },
                ));
            }
        }
        streets.sort_unstable();
        for own in streets.chunk_by(|a, b| a.0 == b.0) {
            for &other in streets.iter().filter(|other| other.0 != own[0].0) {
                memory::push(&mut pairs, (own[0].0, other))?;
            }
        }
    }
    memory::expect_to_use(8 * pairs.len())?;
    Ok(Lists::new(map.names.len(), pairs.iter().copied()))
}
