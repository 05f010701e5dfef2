//! The tables that a plan can do without.

use super::cells;
use super::flaws::flaw;
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use super::source::Source;
use crate::plan::model::timetable::{FeedId, FeedIds, Tables, Translated, Validity};
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::strings::{Strings, is_same};
use crate::plan::tools::{Id, IdVec, Point, ids, memory};
use std::sync::{Arc, OnceLock};

// `translations.txt` and `feed_info.txt`.

/// Those of stops' names. The form with `trans_id` is older than the reference's, and still in use.
pub fn translations(reader: &mut RowReader, tables: &mut Tables, ids: &FeedIds) -> Result<(), ReadError> {
    let feed = FeedId::new(tables.feeds.len());
    let columns = [
        Required("translation"),
        Optional("field_name"),
        Optional("record_id"),
        Optional("field_value"),
        Optional("trans_id"),
    ];
    reader.read_if_possible(
        "translations.txt",
        columns,
        |[translation, field, record, value, old_value], _| {
            let name = |text| Some(Translated::Name(feed, tables.texts.find(text)?));
            let translated = match (field, record) {
                (b"stop_name", []) => name(value),
                (b"stop_name", _) => ids.stops.find(record).map(Translated::Stop),
                ([], _) => name(old_value),
                _ => None,
            };
            if let Some(translated) = translated.filter(|_| !translation.is_empty()) {
                let translation = tables.texts.add(translation)?;
                memory::push(&mut tables.translations, (translated, translation))?;
            }
            Ok(())
        },
    )
}

pub fn validity(reader: &mut RowReader) -> Result<Validity, ReadError> {
    let mut validity = Validity::default();
    let date = |column, cell: &[u8]| match cells::date(cell) {
        None if !cell.is_empty() => Err(flaw(column, cell, Expected::Date)),
        date => Ok(date),
    };
    let columns = ["feed_start_date", "feed_end_date", "feed_publisher_name", "feed_lang"].map(Optional);
    reader.read_if_possible("feed_info.txt", columns, |[first, last, ..], _| {
        let (first, last) = (date("feed_start_date", first), date("feed_end_date", last));
        // Joined feeds may have several rows.
        validity.first = validity.first.into_iter().chain(*first.as_ref().unwrap_or(&None)).min();
        validity.last = validity.last.max(*last.as_ref().unwrap_or(&None));
        first.and(last).map(drop)
    })?;
    Ok(validity)
}

// `shapes.txt`, which only drawing needs. It is read once, when a shape is first asked for.

ids!(ShapeId);

const MOST_POINTS: usize = 200_000;

pub struct ShapeFile {
    /// An archive stays open, so it may be replaced or removed meanwhile.
    source: Source,
    loaded: OnceLock<Result<Shapes, Arc<ReadError>>>,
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
        self.loaded.get_or_init(|| load(&self.source).map_err(Arc::new));
    }

    /// Empty if the feed lacks it.
    pub fn shape(&self, id: &[u8]) -> Result<Vec<Point>, &Arc<ReadError>> {
        if id.is_empty() {
            return Ok(Vec::new());
        }
        let shapes = self.loaded.get_or_init(|| load(&self.source).map_err(Arc::new)).as_ref()?;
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
