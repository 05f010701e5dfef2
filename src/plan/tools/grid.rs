//! Finds what lies near a point.
//!
//! Cells have one size everywhere and share buckets by a hash, so a stray point on the
//! other side of the Earth costs nothing.

use super::geo::{Point, UNITS_PER_DEGREE};
use super::index::{Id, Lists, ids};

ids!(Bucket);

/// In a point's units: about 440 m from south to north.
const CELL: i32 = 40_000;
const CELLS_AROUND: i32 = (360.0 * UNITS_PER_DEGREE / CELL as f64) as i32;

/// An item that covers more cells is listed apart, and offered to every question.
const MOST_CELLS: usize = 256;

#[derive(Default)]
pub struct Grid<I> {
    buckets: Lists<Bucket, I>,
    /// A power of two.
    bucket_count: usize,
    wide: Vec<I>,
}

#[derive(Clone, Copy)]
struct CellRange {
    south: i32,
    north: i32,
    west: i32,
    east: i32,
}

impl CellRange {
    fn around(line: &[Point]) -> CellRange {
        let none = CellRange { south: i32::MAX, north: i32::MIN, west: i32::MAX, east: i32::MIN };
        line.iter().fold(none, |cells, point| {
            let (row, column) = (point.north.div_euclid(CELL), point.east.div_euclid(CELL));
            CellRange {
                south: cells.south.min(row),
                north: cells.north.max(row),
                west: cells.west.min(column),
                east: cells.east.max(column),
            }
        })
    }

    fn count(self) -> usize {
        ((self.north - self.south + 1) as usize).saturating_mul((self.east - self.west + 1) as usize)
    }

    fn for_each_bucket(self, bucket_count: usize, mut visit: impl FnMut(Bucket)) {
        for row in self.south..=self.north {
            for column in self.west..=self.east {
                let mixed = (row as u32).wrapping_mul(0x9E37_79B1).rotate_left(16);
                let hash = mixed.wrapping_add(column.rem_euclid(CELLS_AROUND) as u32);
                visit(Bucket::new(hash as usize & (bucket_count - 1)));
            }
        }
    }
}

impl<I: Id + Default + Ord> Grid<I> {
    /// Each item comes with a line of at least one point.
    pub fn new<'a>(items: impl Iterator<Item = (I, &'a [Point])>) -> Self {
        let bucket_count = (items.size_hint().1.unwrap_or(0) / 8).next_power_of_two();
        let (mut pairs, mut wide) = (Vec::new(), Vec::new());
        for (id, line) in items {
            match CellRange::around(line) {
                // The second test keeps memory in step with the number of items.
                cells if cells.count() > MOST_CELLS || pairs.len() > 64 * bucket_count + 4096 => {
                    wide.push(id)
                }
                cells => cells.for_each_bucket(bucket_count, |bucket| pairs.push((bucket, id))),
            }
        }
        Grid { buckets: Lists::new(bucket_count, pairs.iter().copied()), bucket_count, wide }
    }

    /// In order: every item within `metres` of the point, and some others.
    pub fn near(&self, point: Point, metres: f64) -> Vec<I> {
        let (up, across) = point.degrees_around(metres);
        let cell = |degrees: f64| (degrees * UNITS_PER_DEGREE / f64::from(CELL)).floor() as i32;
        let (south, north) = (cell(point.lat() - up), cell(point.lat() + up));
        let cells =
            CellRange { south, north, west: cell(point.lon() - across), east: cell(point.lon() + across) };
        let mut found = self.wide.clone();
        let add = |bucket| found.extend_from_slice(self.buckets.of(bucket));
        if cells.count() > self.bucket_count {
            (0..self.bucket_count).map(Bucket::new).for_each(add);
        } else {
            cells.for_each_bucket(self.bucket_count, add);
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}
