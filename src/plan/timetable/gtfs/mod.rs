//! Reads GTFS feeds into [`Tables`].

mod cells;
mod chunks;
mod headways;
mod ids;
mod lists;
mod patterns;
mod plain;
mod quoted;
mod rows;
pub mod shapes;
mod source;
mod stop_times;
mod transfers;

pub use source::is_feed;

use super::model::{Feed, FeedId, Tables, TextId};
use super::rules::Rules;
use crate::plan::error::Error;
use crate::plan::index::{Id, Lists};
use crate::plan::{encoding, memory};
use headways::Headways;
use ids::{Ids, Names};
use patterns::Sorter;
use rows::Reader;
use source::{Source, fault};
use std::path::{Path, PathBuf};
use stop_times::StopTimes;

pub fn read(paths: &[PathBuf], progress: &dyn Fn(u64, u64)) -> Result<Tables, Error> {
    let mut tables = Tables::default();
    tables.texts.add("")?;
    for path in paths {
        read_feed(path, &mut tables, progress).map_err(|error| error.within(&path.to_string_lossy()))?;
    }
    if tables.patterns.is_empty() {
        let notes: String =
            tables.feeds.iter().flat_map(|feed| &feed.notes).map(|note| format!("\n{note}")).collect();
        return Err(fault(format!(
            "found no trip with stops and times, so there is nothing to plan on{notes}"
        )));
    }
    memory::expect_to_use(
        tables.patterns.iter().map(|pattern| 8 * pattern.visits.len() + 16).sum::<usize>()
            + 40 * tables.stops.len(),
    )?;
    let children = tables
        .stops
        .entries()
        .filter(|(_, stop)| stop.is_platform)
        .filter_map(|(id, stop)| Some((stop.parent?, id)));
    tables.platforms = Lists::new(tables.stops.len(), children);
    let visits = tables.patterns.entries().flat_map(|(id, pattern)| {
        pattern.visits.iter().zip(0..).map(move |(visit, position)| (visit.stop, (id, position)))
    });
    tables.patterns_at = Lists::new(tables.stops.len(), visits);
    tables.longest_day = tables.patterns.iter().map(|pattern| pattern.hours.end).max().unwrap_or(0);
    (tables.rules.from, tables.rules.to) = (Rules::view(&tables, true), Rules::view(&tables, false));
    Ok(tables)
}

fn read_feed(path: &Path, tables: &mut Tables, progress: &dyn Fn(u64, u64)) -> Result<(), Error> {
    let source = Source::open(path)?;
    let reader = &mut Reader::new(&source, progress);
    let (first_text, first_pattern) = (tables.texts.len(), tables.patterns.len());
    let ids = &mut Ids {
        stops: Names::after(tables.stops.len()),
        routes: Names::after(tables.routes.len()),
        services: Names::after(tables.services.len()),
        trips: Names::after(tables.trips.len()),
    };
    lists::stops(reader, tables, ids, FeedId::new(tables.feeds.len()))?;
    let zone = lists::routes(reader, tables, ids)?;
    lists::services(reader, tables, ids)?;
    lists::trips(reader, tables, ids)?;
    let (headways, transfers) = (Headways::read(reader, ids)?, transfers::read(reader, ids)?);
    let stop_times = StopTimes::read(reader, tables, ids)?;
    let (on_demand, mut sorter) =
        (stop_times.on_demand_rows, Sorter::new(&headways, transfers::named_trips(&transfers)));
    stop_times.into_trips(tables, &mut reader.flaws, |tables, trip, visits, first_times| {
        sorter.add(tables, trip, visits, first_times)
    })?;
    sorter.finish(tables)?;
    transfers::apply(transfers, tables, first_pattern, reader);

    let mut feed = Feed {
        path: path.to_owned(),
        zone,
        notes: Vec::new(),
        patterns: first_pattern..tables.patterns.len(),
    };
    let (name, count) = (feed.name(), reader.flaws.count);
    let things = if count == 1 {
        "row or trip that cannot be used is"
    } else {
        "rows or trips that cannot be used are"
    };
    feed.notes.extend(
        reader
            .flaws
            .first
            .as_ref()
            .map(|first| format!("In {name}, {count} {things} left out. The first is in {first}.")),
    );
    feed.notes.extend((on_demand > 0).then(|| {
        format!(
            "In {name}, on-demand service is left out ({on_demand} rows): it is booked, and has no times."
        )
    }));
    let code_page = decode(tables, first_text)?;
    feed.notes.extend(
        code_page.map(|page| format!("Some names in {name} are not UTF-8, and were read as {page}.")),
    );
    tables.feeds.push(feed);
    Ok(())
}

/// Decodes the texts from `first` on that are not UTF-8. Returns the code page, if there are any.
fn decode(tables: &mut Tables, first: usize) -> Result<Option<&'static str>, Error> {
    let foreign = (first..tables.texts.len()).map(TextId::new).map(|id| (id, tables.texts.bytes(id)));
    let foreign = foreign.filter(|(_, bytes)| std::str::from_utf8(bytes).is_err());
    let sample: Vec<u8> =
        foreign.clone().flat_map(|(_, bytes)| bytes.iter().chain(b"\n")).take(1 << 20).copied().collect();
    if sample.is_empty() {
        return Ok(None);
    }
    memory::expect_to_use(foreign.clone().map(|(_, bytes)| 3 * bytes.len() + 100).sum())?;
    let page = encoding::code_page(&sample).unwrap_or(encoding_rs::UTF_8);
    tables
        .decoded
        .extend(foreign.map(|(id, bytes)| (id, page.decode_without_bom_handling(bytes).0.into_owned())));
    Ok(Some(page.name()))
}
