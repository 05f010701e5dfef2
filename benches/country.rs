//! Times whole answers from `serve` on a made-up country, beside a tenth of it, and beside another build if one is given:
//! `cargo bench --bench country -- [OTHER_BINARY]`. Each run has another country, and other trips.

#[path = "support/asking.rs"]
mod asking;
#[allow(dead_code)]
#[path = "../tests/plan/timetables/message.rs"]
mod message;
mod support;

use asking::Server;
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{BufWriter, Result, Write};
use std::time::Instant;
use support::{LEAVEBY, median};
use tempfile::TempDir;

const TOWNS: usize = 400;
const TRIPS: usize = 30;
const ROUNDS: usize = 5;

/// In degrees.
const BETWEEN_TOWNS: f64 = 0.14;
const BETWEEN_STOPS: f64 = 0.0036;

/// The local trips are in this town.
const CAPITAL: usize = 0;

fn main() -> Result<()> {
    let (tenth, country) = (Country::write(TOWNS / 10)?, Country::write(TOWNS)?);
    println!("{} stops and {} stop times", country.stops, country.stop_times);

    let trips =
        |trip: &dyn Fn() -> String| Vec::from_iter((0..TRIPS).map(|_| format!("api/plan?{}", trip())));
    let due = "arrive=18:00&call=17:20-17:40";
    let local = trips(&|| format!("from={}&to={}&{due}", any_stop(CAPITAL), any_stop(CAPITAL)));
    let far = trips(&|| {
        let [from, to] = [(); 2].map(|()| any_stop(random(TOWNS)));
        format!("from={from}&to={to}&arrive=tomorrow+18:00&call=16:20-16:40")
    });
    // It starts midway between four stops, which takes over a minute to leave.
    let no_journey = trips(&|| {
        let [lat, lon] = [(); 2].map(|()| 1.0 + (random(side(CAPITAL) - 1) as f64 + 0.5) * BETWEEN_STOPS);
        format!("from={lat:.5},{lon:.5}&to={}&{due}&max-walk=1", any_stop(CAPITAL))
    });

    let (ours, loading) = country.serve(LEAVEBY, false);
    compare("A local trip, ÷ in a tenth of the country", &local, &ours, &tenth.serve(LEAVEBY, false).0);
    compare("With live data, ÷ without", &local, &country.serve(LEAVEBY, true).0, &ours);
    let other = support::arguments().first().map(|binary| country.serve(binary, false));
    for (name, trips) in [("A local trip", local), ("Across the country", far), ("No journey", no_journey)] {
        match &other {
            Some((theirs, _)) => compare(&format!("{name}, ÷ the other build's"), &trips, &ours, theirs),
            None => println!("{name}: {:.1} ms", median((0..ROUNDS).map(|_| mean(&ours, &trips)))),
        }
    }
    println!("Loading: {loading:.1} s, and a peak of {} MiB", peak_memory(&ours)?);
    if let Some((theirs, loading)) = other {
        println!("The other build's: {loading:.1} s and {} MiB", peak_memory(&theirs)?);
    }
    Ok(())
}

fn random(count: usize) -> usize {
    RandomState::new().hash_one(()) as usize % count
}

fn mean(server: &Server, trips: &[String]) -> f64 {
    trips.iter().map(|trip| server.time(trip)).sum::<f64>() / trips.len() as f64
}

fn compare(name: &str, trips: &[String], one: &Server, other: &Server) {
    let first = one.time(&trips[0]);
    let rounds = Vec::from_iter((0..ROUNDS).map(|_| [one, other].map(|server| mean(server, trips))));
    println!(
        "{name}: {:.1} ms, {:.2}. The first takes {first:.0} ms.",
        median(rounds.iter().map(|[one, _]| *one)),
        median(rounds.iter().map(|[one, other]| one / other)),
    );
}

/// In MiB, as Linux tells it.
fn peak_memory(server: &Server) -> Result<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.process.id()))?;
    let kib = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    Ok(kib.and_then(|kib| kib.parse::<u64>().ok()).expect("the status has a peak") / 1024)
}

/// A town's stops form a square of this side.
fn side(town: usize) -> usize {
    if town.is_multiple_of(40) { 30 } else { 5 + town % 8 }
}

fn any_stop(town: usize) -> String {
    format!("stop:{town}.{}.{}", random(side(town)), random(side(town)))
}

/// Towns on a square grid. Buses run along each row and column of a town, and trains along those of the grid.
struct Country {
    folder: TempDir,
    stops: usize,
    stop_times: usize,
}

struct Line {
    route_type: u8,
    stops: Vec<String>,
    /// Both in minutes.
    hop: usize,
    headway: usize,
}

impl Country {
    fn write(towns: usize) -> Result<Country> {
        let mut country = Country { folder: tempfile::tempdir()?, stops: 0, stop_times: 0 };
        std::fs::create_dir(country.folder.path().join("feed"))?;
        writeln!(country.table("agency", "agency_timezone")?, "UTC")?;
        let mut dates = country.table("calendar_dates", "service_id,date,exception_type")?;
        (14..=17).try_for_each(|day| writeln!(dates, "all,202701{day},1"))?;

        let width = towns.isqrt();
        let mut stops = country.table("stops", "stop_id,stop_lat,stop_lon")?;
        for town in 0..towns {
            for (row, column) in (0..side(town).pow(2)).map(|cell| (cell / side(town), cell % side(town))) {
                let [lat, lon] = [(town / width, row), (town % width, column)]
                    .map(|(towns, stops)| 1.0 + towns as f64 * BETWEEN_TOWNS + stops as f64 * BETWEEN_STOPS);
                writeln!(stops, "{town}.{row}.{column},{lat:.5},{lon:.5}")?;
                country.stops += 1;
            }
        }
        country.write_trips(&lines(towns, width))?;
        Ok(country)
    }

    /// And a message with delays for half of those that start within an hour of 16:00.
    fn write_trips(&mut self, lines: &[Line]) -> Result<()> {
        let mut routes = self.table("routes", "route_id,route_short_name,route_type")?;
        let mut trips = self.table("trips", "route_id,service_id,trip_id")?;
        let mut times = self.table("stop_times", "trip_id,stop_id,stop_sequence,arrival_time")?;
        let mut updates = Vec::new();
        for (route, line) in lines.iter().enumerate() {
            writeln!(routes, "{route},{route},{}", line.route_type)?;
            for start in (5 * 60 + random(line.headway)..24 * 60).step_by(line.headway) {
                let trip = format!("{route}.{start}");
                writeln!(trips, "{route},all,{trip}")?;
                // They are slower in the rush hours.
                let pace = line.hop * if matches!(start / 60, 7 | 8 | 16 | 17) { 75 } else { 60 };
                for (sequence, stop) in line.stops.iter().enumerate() {
                    let minute = start + sequence * pace / 60;
                    writeln!(times, "{trip},{stop},{sequence},{}:{:02}", minute / 60, minute % 60)?;
                }
                self.stop_times += line.stops.len();
                if (15..17).contains(&(start / 60)) && random(2) == 0 {
                    updates.push(message::update(&trip, &format!("#1 +{}", random(5))));
                }
            }
        }
        std::fs::write(self.folder.path().join("live.pb"), message::message("16:00", &updates))
    }

    fn table(&self, name: &str, header: &str) -> Result<BufWriter<File>> {
        let mut table = BufWriter::new(File::create(self.folder.path().join(format!("feed/{name}.txt")))?);
        writeln!(table, "{header}")?;
        Ok(table)
    }

    /// With the seconds that it takes to start.
    fn serve(&self, binary: &str, is_live: bool) -> (Server, f64) {
        let path = |name| self.folder.path().join(name).display().to_string();
        let mut arguments = vec![path("feed"), "--now=2027-01-15T16:00:00Z".to_owned()];
        arguments.extend(is_live.then(|| path("live.pb")));
        let start = Instant::now();
        (Server::start(binary, &arguments), start.elapsed().as_secs_f64())
    }
}

fn lines(towns: usize, width: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut both_ways = |route_type, stops: Vec<String>, hop, headway| {
        lines.push(Line { route_type, stops: stops.iter().rev().cloned().collect(), hop, headway });
        lines.push(Line { route_type, stops, hop, headway });
    };
    for town in 0..towns {
        for across in 0..side(town) {
            let row = (0..side(town)).map(|along| format!("{town}.{across}.{along}"));
            let column = (0..side(town)).map(|along| format!("{town}.{along}.{across}"));
            both_ways(3, row.collect(), 1 + random(2), [6, 10, 12, 15][random(4)]);
            both_ways(3, column.collect(), 1 + random(2), [6, 10, 12, 15][random(4)]);
        }
    }
    let station = |town: usize| format!("{town}.{0}.{0}", side(town) / 2);
    for across in 0..width {
        let row = Vec::from_iter((across * width..(across + 1) * width).map(station));
        let column = Vec::from_iter((across..towns).step_by(width).map(station));
        for stations in [row, column] {
            if across.is_multiple_of(3) {
                both_ways(2, stations.iter().step_by(3).cloned().collect(), 20, 60);
            }
            both_ways(2, stations, 13, 30);
        }
    }
    lines
}
