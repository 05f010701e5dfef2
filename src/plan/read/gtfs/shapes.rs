//! `shapes.txt`, which only drawing needs. It is read once, when a shape is first asked for.

use super::cells;
use super::rows::Column::Required;
use super::rows::RowReader;
use super::source::Source;
use crate::plan::read::fault::ReadError;
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::{Id, IdVec, ids};
use crate::plan::tools::memory;
use crate::plan::tools::strings::{Strings, is_same};
use std::sync::OnceLock;

ids!(ShapeId);

const MOST_POINTS: usize = 200_000;

pub struct ShapeFile {
    /// An archive stays open, so it may be replaced or removed meanwhile.
    source: Source,
    loaded: OnceLock<Result<Shapes, ReadError>>,
}

#[derive(Default)]
struct Shapes {
    ids: Strings<ShapeId>,
    /// Each with its `shape_pt_sequence`, in the file's order.
    points: IdVec<ShapeId, Vec<(u32, Point)>>,
}

impl ShapeFile {
    pub(super) fn new(source: Source) -> ShapeFile {
        ShapeFile { source, loaded: OnceLock::new() }
    }

    pub fn read_now(&self) {
        self.loaded.get_or_init(|| load(&self.source));
    }

    /// Empty if the feed lacks it.
    pub fn shape(&self, id: &[u8]) -> Result<Vec<Point>, &ReadError> {
        if id.is_empty() {
            return Ok(Vec::new());
        }
        let shapes = self.loaded.get_or_init(|| load(&self.source)).as_ref()?;
        let mut points = shapes.ids.find(id).map_or(Vec::new(), |shape| shapes.points[shape].clone());
        points.sort_by_key(|&(sequence, _)| sequence);
        Ok(points.into_iter().map(|(_, point)| point).collect())
    }
}

fn load(source: &Source) -> Result<Shapes, ReadError> {
    let (mut shapes, mut shape) = (Shapes::default(), ShapeId::default());
    let columns = ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"].map(Required);
    RowReader::new(source, &|_, _| {}).read("shapes.txt", columns, |[id, lat, lon, sequence], _| {
        if shapes.points.is_empty() || !is_same(shapes.ids.bytes(shape), id) {
            shape = shapes.ids.add(id)?;
            if shape.position() == shapes.points.len() {
                memory::push(&mut shapes.points.0, Vec::new())?;
            }
        }
        if let Some(point) = cells::whole(sequence).zip(cells::point(lat, lon))
            && shapes.points[shape].len() < MOST_POINTS
        {
            memory::push(&mut shapes.points[shape], point)?;
        }
        Ok(())
    })?;
    Ok(shapes)
}
