//! The sites that are nearest to a point.

use super::site::{Site, Thing};
use crate::plan::tools::geo::Point;
use hashbrown::HashSet;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// Some sites, by where they are in space.
pub struct Nearby(RTree<GeomWithData<[f64; 3], Site>>);

impl Nearby {
    /// Those of the sites for which `counts` holds, each under the first of its names.
    pub fn new(sites: &[Site], counts: impl Fn(Thing) -> bool) -> Nearby {
        let mut seen = HashSet::new();
        let items = sites.iter().filter(|site| counts(site.thing)).filter_map(|site| {
            let point = site.point.filter(|point| seen.insert((point.north, point.east)))?;
            Some(GeomWithData::new(point.in_space(), *site))
        });
        Nearby(RTree::bulk_load(items.collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.size() == 0
    }

    /// The nearest first, each with about the metres to it.
    pub fn around(&self, point: Point) -> impl Iterator<Item = (&Site, f64)> {
        let found = self.0.nearest_neighbor_iter_with_distance_2(point.in_space());
        found.map(|(item, square)| (&item.data, square.sqrt()))
    }
}
