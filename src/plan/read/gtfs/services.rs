//! `calendar.txt` and `calendar_dates.txt`.

use super::cells;
use super::flaws::{Flaw, Refusal, flaw, shown};
use super::rows::Column::Required;
use super::rows::RowReader;
use crate::plan::model::timetable::calendar::{Period, Service};
use crate::plan::model::timetable::ids::FeedIds;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::read::fault::{Expected, FeedFault, ReadError};
use crate::plan::tools::index::Id;
use crate::plan::tools::memory;
use jiff::civil::Date;

pub fn read(reader: &mut RowReader, tables: &mut Tables, ids: &mut FeedIds) -> Result<(), ReadError> {
    let columns = [
        "service_id",
        "start_date",
        "end_date",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    let has_weeks =
        reader.read("calendar.txt", columns.map(Required), |[id, first, last, days @ ..], line| {
            let service = service(tables, ids, id, line)?;
            let (first, last) = (date("start_date", first)?, date("end_date", last)?);
            if let Some(day) = days.iter().find(|day| cells::code(day).is_none_or(|code| code > 1)) {
                return Err(flaw("a weekday", day, Expected::Code(0, 1)));
            }
            let weekdays = days.map(|day| cells::code(day) == Some(1));
            Ok(memory::push(&mut service.periods, Period { first, last, weekdays })?)
        })?;

    let columns = ["service_id", "date", "exception_type"];
    let has_dates = reader.read("calendar_dates.txt", columns.map(Required), |[id, day, kind], line| {
        let service = service(tables, ids, id, line)?;
        // Whatever does not clearly add a day may take it away.
        let is_added = cells::whole(kind) == Some(1);
        if !is_added && cells::date(day).is_none() {
            service.has_unknown_holiday = true;
            return Err(Flaw::UnknownHoliday { service: shown(id), found: shown(day) }.into());
        }
        *service.exceptions.entry(date("date", day)?).or_insert(true) &= is_added;
        match cells::whole(kind) {
            Some(1 | 2) => Ok(()),
            _ => Err(flaw("exception_type", kind, Expected::Code(1, 2))),
        }
    })?;

    if has_weeks || has_dates {
        return Ok(());
    }
    let near_miss = |table| reader.source.near_miss(table);
    Err(FeedFault::NoCalendar(near_miss("calendar.txt").or_else(|| near_miss("calendar_dates.txt"))).into())
}

/// Adds the service if it is new.
fn service<'a>(
    tables: &'a mut Tables,
    ids: &mut FeedIds,
    id: &[u8],
    line: u64,
) -> Result<&'a mut Service, Refusal> {
    if id.is_empty() {
        return Err(flaw("service_id", id, Expected::KnownId));
    }
    let service = ids.services.find_or_add(id)?;
    if service.position() == tables.services.len() {
        memory::push(&mut tables.services.0, Service::default())?;
    }
    // Each service has small allocations of its own.
    if line.is_multiple_of(1 << 14) {
        memory::expect_to_use(0)?;
    }
    Ok(&mut tables.services[service])
}

fn date(column: &'static str, cell: &[u8]) -> Result<Date, Refusal> {
    cells::date(cell).ok_or_else(|| flaw(column, cell, Expected::Date))
}
