//! `translations.txt` and `feed_info.txt`, which change no journey.

use super::cells;
use super::flaws::flaw;
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{FeedId, FeedIds};
use crate::plan::model::timetable::stops::Translated;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::read::fault::{Expected, ReadError};
use crate::plan::tools::index::Id;
use crate::plan::tools::memory;
use jiff::civil::Date;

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

/// The dates for which the publisher vouches, as far as it says.
#[derive(Clone, Copy, Default)]
pub struct Validity {
    pub first: Option<Date>,
    pub last: Option<Date>,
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
