//! `pathways.txt`.

use super::cells;
use super::flaws::{Refusal, flaw};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::FeedIds;
use crate::plan::model::timetable::pathways::{Effort, Pathway};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::memory;

/// Adds each direction in which one can be walked to `pathways`.
pub fn read(
    reader: &mut RowReader,
    tables: &Tables,
    ids: &FeedIds,
    pathways: &mut Vec<Pathway>,
) -> Result<(), ReadError> {
    let columns = [
        Required("from_stop_id"),
        Required("to_stop_id"),
        Optional("is_bidirectional"),
        Optional("traversal_time"),
        Optional("length"),
        Optional("stair_count"),
    ];
    reader.read_if_possible(
        "pathways.txt",
        columns,
        |[from, to, is_bidirectional, time, length, stairs], _| {
            let (from, to) = (ids.stops.known("from_stop_id", from)?, ids.stops.known("to_stop_id", to)?);
            let straight = tables.stops[from]
                .point
                .zip(tables.stops[to].point)
                .map_or(0.0, |(from, to)| from.metres_to(to));
            let given = effort(time, length, stairs, straight);
            let effort = *given.as_ref().unwrap_or(&Effort::Unknown);
            memory::push(pathways, Pathway { from, to, effort })?;
            match cells::whole(is_bidirectional) {
                Some(0) => {}
                // Only a mark makes it one way.
                code if code == Some(1) || is_bidirectional.is_empty() => {
                    memory::push(pathways, Pathway { from: to, to: from, effort })?
                }
                _ => {
                    memory::push(pathways, Pathway { from: to, to: from, effort: Effort::Unknown })?;
                    return Err(flaw("is_bidirectional", is_bidirectional, Expected::Code(0, 1)));
                }
            }
            given.map(drop)
        },
    )
}

fn effort(time: &[u8], length: &[u8], stairs: &[u8], straight_metres: f64) -> Result<Effort, Refusal> {
    // The cap keeps sums of times far from overflowing.
    let amount = |column, cell, expected| match cells::amount(cell) {
        Some(amount) => Ok(amount.min(1e6) as f32),
        None => Err(flaw(column, cell, expected)),
    };
    // The reference has no time of 0, so beside a length that stands for none.
    let has_a_time = !time.is_empty() && (cells::amount(time) != Some(0.0) || length.is_empty());
    if has_a_time {
        Ok(Effort::Seconds(amount("traversal_time", time, Expected::Seconds)?))
    } else if !length.is_empty() {
        Ok(Effort::Metres(amount("length", length, Expected::Metres)?))
    } else {
        // Stairs that go down count below 0.
        let stairs = cells::whole(stairs.strip_prefix(b"-").unwrap_or(stairs)).unwrap_or(0);
        Ok(Effort::Guessed { metres: straight_metres as f32, stairs: stairs as f32 })
    }
}
