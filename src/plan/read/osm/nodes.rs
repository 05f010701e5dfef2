//! Finds nodes by their ids.

use crate::plan::tools::geo::Point;
use crate::plan::tools::index::{Id, IdVec, ids};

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
