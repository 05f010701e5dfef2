//! Reads GTFS feeds into [`Tables`].

mod cells;
mod chunks;
pub mod flaws;
mod headways;
mod ids;
mod lists;
mod patterns;
mod rows;
pub mod shapes;
mod source;
mod stop_times;
mod transfers;

pub use source::is_feed;

use super::fault::ReadError;
use crate::plan::model::timetable::ids::{FeedId, FeedIds, IdIndex, RunId, TextId};
use crate::plan::model::timetable::stays::Stays;
use crate::plan::model::timetable::tables::{Feed, Tables};
use crate::plan::tools::index::{Id, IdVec, Lists};
use crate::plan::tools::{encoding, memory};
use flaws::Flaws;
use headways::Headways;
use patterns::Sorter;
use rows::RowReader;
use shapes::ShapeFile;
use source::Source;
use std::path::{Path, PathBuf};
use stop_times::StopTimes;
use transfers::PatternStay;

/// What reading a feed leaves, besides its part of the tables.
pub struct FeedReport {
    pub flaws: Flaws,
    pub on_demand_rows: u64,
    /// The code page that was guessed for texts that are not UTF-8.
    pub code_page: Option<&'static str>,
    pub shapes: ShapeFile,
}

pub fn read(
    paths: &[PathBuf],
    progress: &dyn Fn(u64, u64),
) -> Result<(Tables, IdVec<FeedId, FeedReport>), ReadError> {
    let (mut tables, mut reports, mut stays) = (Tables::default(), IdVec::default(), Vec::new());
    tables.texts.add("")?;
    for path in paths {
        let report = read_feed(path, &mut tables, &mut stays, progress);
        reports.push(report.map_err(|error| error.within(&path.to_string_lossy()))?);
    }
    index(&mut tables)?;
    tables.stays = Stays::new(tables.patterns.len(), &stays);
    Ok((tables, reports))
}

fn read_feed(
    path: &Path,
    tables: &mut Tables,
    stays: &mut Vec<PatternStay>,
    progress: &dyn Fn(u64, u64),
) -> Result<FeedReport, ReadError> {
    let source = Source::open(path)?;
    let mut reader = RowReader::new(&source, progress);
    let (first_text, first_pattern) = (tables.texts.len(), tables.patterns.len());
    let mut ids = FeedIds {
        stops: IdIndex::after(tables.stops.len()),
        routes: IdIndex::after(tables.routes.len()),
        services: IdIndex::after(tables.services.len()),
        trips: IdIndex::after(tables.trips.len()),
    };
    lists::stops(&mut reader, tables, &mut ids, FeedId::new(tables.feeds.len()))?;
    let zone = lists::routes(&mut reader, tables, &mut ids)?;
    lists::services(&mut reader, tables, &mut ids)?;
    lists::trips(&mut reader, tables, &mut ids)?;
    let headways = Headways::read(&mut reader, &ids)?;
    let transfers = transfers::read(&mut reader, &ids)?;
    let stop_times = StopTimes::read(&mut reader, tables, &ids)?;
    let (on_demand_rows, mut flaws) = (stop_times.on_demand_rows, reader.flaws);

    let mut sorter = Sorter::new(&headways, transfers::named_trips(&transfers));
    stop_times.into_trips(tables, &mut flaws, |tables, trip, visits, first_times| {
        sorter.add(tables, trip, visits, first_times)
    })?;
    sorter.finish(tables)?;
    stays.extend(transfers::apply(transfers, tables, first_pattern, &mut flaws));

    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
    tables.feeds.push(Feed { name, ids, zone, patterns: first_pattern..tables.patterns.len() });
    let code_page = decode(tables, first_text)?;
    Ok(FeedReport { flaws, on_demand_rows, code_page, shapes: ShapeFile::new(source) })
}

/// Builds the look-ups, once every feed is read.
fn index(tables: &mut Tables) -> Result<(), ReadError> {
    let entries: usize =
        tables.patterns.iter().map(|pattern| pattern.visits.len() + pattern.runs.len() + 2).sum();
    memory::expect_to_use(8 * entries + 4 * tables.trips.len() + 40 * tables.stops.len())?;
    let platforms = tables.stops.entries().filter(|(_, stop)| stop.is_platform);
    tables.platforms =
        Lists::new(tables.stops.len(), platforms.filter_map(|(id, stop)| Some((stop.parent?, id))));
    let visits = tables.patterns.entries().flat_map(|(id, pattern)| {
        pattern.visits.iter().zip(0..).map(move |(visit, position)| (visit.stop, (id, position)))
    });
    tables.patterns_at = Lists::new(tables.stops.len(), visits);
    let runs = tables.patterns.entries().flat_map(|(pattern, known)| {
        known.runs.iter().zip(0..).map(move |(run, index)| (run.trip, RunId { pattern, index }))
    });
    tables.runs_of = Lists::new(tables.trips.len(), runs);
    tables.longest_day = tables.patterns.iter().map(|pattern| pattern.hours.end).max().unwrap_or(0);
    tables.transfers.index(tables.stops.len(), &tables.platforms);
    Ok(())
}

/// Decodes the texts from `first` on that are not UTF-8. Returns the code page, if there are any.
fn decode(tables: &mut Tables, first: usize) -> Result<Option<&'static str>, ReadError> {
    let texts = (first..tables.texts.len()).map(TextId::new).map(|id| (id, tables.texts.bytes(id)));
    let foreign = texts.filter(|(_, bytes)| std::str::from_utf8(bytes).is_err());
    let sample: Vec<u8> =
        foreign.clone().flat_map(|(_, bytes)| bytes.iter().chain(b"\n")).take(1 << 20).copied().collect();
    if sample.is_empty() {
        return Ok(None);
    }
    memory::expect_to_use(foreign.clone().map(|(_, bytes)| 3 * bytes.len() + 100).sum())?;
    let page = encoding::code_page(&sample).unwrap_or(encoding_rs::UTF_8);
    for (id, bytes) in foreign {
        tables.decoded.insert(id, page.decode_without_bom_handling(bytes).0.into_owned());
    }
    Ok(Some(page.name()))
}

#[cfg(test)]
#[test]
fn a_trips_id_leads_to_its_runs_route_direction_and_stop_sequences() {
    let folder = tempfile::tempdir().unwrap();
    for (table, text) in [
        ("agency", "agency_timezone\nUTC"),
        ("stops", "stop_id,stop_lat,stop_lon\nA,1,1\nB,1,2"),
        ("routes", "route_id\nq\nr"),
        ("calendar_dates", "service_id,date,exception_type\ns,20270115,1"),
        ("trips", "trip_id,route_id,service_id,direction_id\nt,r,s,1\nu,r,s,"),
        ("frequencies", "trip_id,start_time,end_time,headway_secs,exact_times\nt,8:00,9:00,1800,1"),
        (
            "stop_times",
            "trip_id,stop_id,stop_sequence,arrival_time,departure_time\nt,B,7,0:10,\nt,A,5,0:00,\nu,A,1,8:10,\nu,B,2,8:20,",
        ),
    ] {
        std::fs::write(folder.path().join(format!("{table}.txt")), text).unwrap();
    }
    let (tables, _) = read(&[folder.path().to_owned(), folder.path().to_owned()], &|_, _| {}).unwrap();
    for feed in tables.feeds.iter() {
        for (id, direction, sequences, starts) in
            [("t", Some(1), [5, 7], &[480, 510][..]), ("u", None, [1, 2], &[490])]
        {
            let trip = feed.ids.trips.find(id.as_bytes()).unwrap();
            let runs = tables.runs_of.of(trip).iter().map(|&run| tables.run(run));
            let mut found = Vec::from_iter(runs.map(|run| (tables.times(run, 0).depart + run.shift) / 60));
            found.sort();
            assert_eq!(found, starts);
            let trip = &tables.trips[trip];
            assert_eq!((Some(trip.route), trip.direction), (feed.ids.routes.find(b"r"), direction));
            assert_eq!(*tables.sequences[trip.sequences], sequences);
        }
    }
}
