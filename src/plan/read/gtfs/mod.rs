//! Reads GTFS feeds into [`Tables`].

pub mod cells;
mod extras;
pub mod flaws;
mod patterns;
mod rows;
mod source;
mod stop_times;
mod stops;
mod transfers;
mod trips;

pub use source::is_feed;

use super::fault::ReadError;
use crate::plan::model::timetable::{
    Feed, FeedId, FeedIds, IdIndex, Pathway, Pathways, RunId, ServiceId, StopKind, Tables, TextId,
};
use crate::plan::tools::{Id, IdVec, Lists, encoding, memory};
use extras::ShapeFile;
use flaws::{Flaw, Flaws};
use patterns::Sorter;
use rows::RowReader;
use source::Source;
use std::ops::Range;
use std::path::{Path, PathBuf};
use stop_times::StopTimes;
use transfers::{SortedTrips, StayCollector};
use trips::Headways;

/// What reading a feed leaves, besides its part of the tables.
pub struct FeedReport {
    pub flaws: Flaws,
    pub on_demand_rows: u64,
    /// The code page that was guessed for texts that are not UTF-8.
    pub code_page: Option<&'static str>,
    pub shapes: ShapeFile,
}

/// The tables, and what can only be indexed once every feed is read.
#[derive(Default)]
struct Loader {
    tables: Tables,
    pathways: Vec<Pathway>,
    stays: StayCollector,
}

/// Each file comes with what an error is to call it.
pub fn read(
    files: &[(PathBuf, String)],
    progress: &dyn Fn(u64, u64),
) -> Result<(Tables, IdVec<FeedId, FeedReport>), ReadError> {
    let (mut loader, mut reports) = (Loader::default(), IdVec::default());
    loader.tables.texts.add("")?;
    for (path, name) in files {
        reports.push(loader.read_feed(path, progress).map_err(|error| error.within(name))?);
    }
    Ok((loader.finish()?, reports))
}

impl Loader {
    fn read_feed(&mut self, path: &Path, progress: &dyn Fn(u64, u64)) -> Result<FeedReport, ReadError> {
        let (tables, source) = (&mut self.tables, Source::open(path)?);
        let mut reader = RowReader::new(&source, progress);
        let (first_text, first_pattern) = (tables.texts.len(), tables.patterns.len());
        let mut ids = FeedIds {
            stops: IdIndex::after(tables.stops.len()),
            routes: IdIndex::after(tables.routes.len()),
            services: IdIndex::after(tables.services.len()),
            trips: IdIndex::after(tables.trips.len()),
        };
        stops::read_stops(&mut reader, tables, &mut ids)?;
        extras::translations(&mut reader, tables, &ids)?;
        stops::read_pathways(&mut reader, tables, &ids, &mut self.pathways)?;
        let first_route = tables.routes.len();
        let nameless_route = trips::read_routes(&mut reader, tables, &mut ids)?;
        let validity = extras::validity(&mut reader)?;
        trips::read_services(&mut reader, tables, &mut ids)?;
        let listings = trips::read_trips(&mut reader, tables, &mut ids, self.stays.block_count)?;
        let headways = &Headways::read(&mut reader, &ids, &listings)?;
        let rules = transfers::read(&mut reader, &ids)?;
        let StopTimes { batches, on_demand_rows } = StopTimes::read(&mut reader, tables, &ids)?;
        let mut flaws = reader.flaws;
        for file in source.with_a_prefix(stop_times::TABLE) {
            flaws.add(stop_times::TABLE, 0, Flaw::SecondTable(file));
        }

        let sorter = Sorter::new(headways, &listings, transfers::named_trips(&rules));
        let damaged = &sorter.sort(batches, tables, &mut flaws)?;
        index_runs(tables)?;
        transfers::apply(&rules, damaged, tables);
        let trips = SortedTrips { tables, headways, damaged };
        self.stays.add_rules(&rules, &trips, &mut flaws);
        self.stays.add_blocks(listings, &trips)?;

        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        let (patterns, routes) = (first_pattern..tables.patterns.len(), first_route..tables.routes.len());
        let zone = tables.routes[nameless_route].zone;
        let (services, versions) = (services_with_runs(tables, &patterns), Vec::new());
        tables.feeds.push(Feed {
            name,
            ids,
            zone,
            patterns,
            routes,
            nameless_route,
            services,
            validity,
            versions,
        });
        let code_page = decode(tables, first_text)?;
        Ok(FeedReport { flaws, on_demand_rows, code_page, shapes: ShapeFile::new(source) })
    }

    fn finish(self) -> Result<Tables, ReadError> {
        let Loader { mut tables, pathways, stays } = self;
        let visit_count: usize = tables.patterns.iter().map(|pattern| pattern.visits.len() + 2).sum();
        memory::expect_to_use(8 * visit_count + 80 * tables.stops.len() + 100 * pathways.len())?;
        let visits = tables.patterns.entries().flat_map(|(id, pattern)| {
            pattern.visits.iter().zip(0..).map(move |(visit, position)| (visit.stop, (id, position)))
        });
        tables.patterns_at = Lists::new(tables.stops.len(), visits);
        let children = tables.stops.entries().filter_map(|(id, stop)| Some((stop.parent?, id)));
        let is_platform = |stop| tables.stops[stop].kind == StopKind::Platform || tables.is_served(stop);
        let is_entrance = |stop| tables.stops[stop].kind == StopKind::Entrance;
        let platforms =
            Lists::new(tables.stops.len(), children.clone().filter(|&(_, stop)| is_platform(stop)));
        tables.entrances = Lists::new(tables.stops.len(), children.filter(|&(_, stop)| is_entrance(stop)));
        tables.platforms = platforms;
        tables.longest_day = tables.patterns.iter().map(|pattern| pattern.hours.end).max().unwrap_or(0);
        tables.transfers.index(tables.stops.len(), &tables.platforms);
        tables.pathways =
            Pathways::new(pathways, &tables.stops, &tables.platforms, |stop| tables.is_served(stop));
        tables.stays = stays.finish(&tables)?;
        tables.index_overlaps();
        Ok(tables)
    }
}

fn services_with_runs(tables: &Tables, patterns: &Range<usize>) -> Vec<ServiceId> {
    let mut has_runs = IdVec::filled(false, tables.services.len());
    for run in tables.patterns.0[patterns.clone()].iter().flat_map(|pattern| &pattern.runs) {
        has_runs[run.service] = true;
    }
    has_runs.entries().filter(|(_, has_runs)| **has_runs).map(|(service, _)| service).collect()
}

fn index_runs(tables: &mut Tables) -> Result<(), ReadError> {
    let run_count: usize = tables.patterns.iter().map(|pattern| pattern.runs.len()).sum();
    memory::expect_to_use(8 * run_count + 4 * tables.trips.len())?;
    let runs = tables.patterns.entries().flat_map(|(pattern, known)| {
        known.runs.iter().zip(0..).map(move |(run, index)| (run.trip, RunId { pattern, index }))
    });
    tables.runs_of = Lists::new(tables.trips.len(), runs);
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
    let feed = (folder.path().to_owned(), String::new());
    let (tables, _) = read(&[feed.clone(), feed], &|_, _| {}).unwrap();
    for feed in tables.feeds.iter() {
        for (id, direction, sequences, starts) in
            [("t", Some(1), [5, 7], &[480, 510][..]), ("u", None, [1, 2], &[490])]
        {
            let trip = feed.ids.trips.find(id.as_bytes()).unwrap();
            let runs = tables.runs_of.of(trip).iter().map(|&run| tables.run(run));
            let mut found = Vec::from_iter(runs.map(|run| tables.first_departure(run) / 60));
            found.sort();
            assert_eq!(found, starts);
            let trip = &tables.trips[trip];
            assert_eq!((Some(trip.route), trip.direction), (feed.ids.routes.find(b"r"), direction));
            assert_eq!(*tables.sequences[trip.sequences], sequences);
        }
    }
}
