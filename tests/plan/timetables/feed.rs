//! Tiny GTFS feeds from a short description.

use crate::harness::{Reply, leaveby};
use serde_json::Value;
use std::collections::BTreeMap;
use tempfile::TempDir;

pub const CALENDAR: &str =
    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n";
pub const TRANSFERS: &str = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id,from_trip_id,to_trip_id\n";
pub const PATHWAYS: &str = "from_stop_id,to_stop_id,is_bidirectional,length,traversal_time\n";
pub const HEADWAYS: &str = "trip_id,start_time,end_time,headway_secs,exact_times\n";
pub const DATES: &str = "service_id,date,exception_type\n";
pub const NO_JOURNEY: &str = "no journey";
pub const LINE: [&str; 4] =
    ["A 7:30, B 7:45, C 8:00", "A 8:00, B 8:15, C 8:30", "A 8:25, B 8:40, C 8:55", "A 8:40, B 8:55, C 9:10"];

#[derive(Clone)]
pub struct Feed(pub BTreeMap<String, Vec<u8>>);

pub fn latitude(metres: f64) -> f64 {
    10.0 + metres / 111_195.08
}

impl Feed {
    /// Trip i is `t<i>` on route `r<i>`, written as `A 8:00, B 8:10/8:12 no-on, C -, D 8:30 no-off`.
    /// The stops A to F lie on one meridian, 5 km apart.
    pub fn new(trips: &[&str]) -> Feed {
        let mut stop_times =
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
                .to_owned();
        for (trip, visits) in trips.iter().enumerate() {
            for (sequence, visit) in visits.split(',').enumerate() {
                let words: Vec<&str> = visit.split_whitespace().collect();
                let (arrive, depart) = words[1].split_once('/').unwrap_or((words[1], words[1]));
                let [on, off] = ["on", "off"].map(|what| {
                    if visit.contains(&format!("no-{what}")) {
                        1
                    } else {
                        3 * u8::from(visit.contains(&format!("ask-{what}")))
                    }
                });
                stop_times +=
                    &format!("t{trip},{arrive}:00,{depart}:00,{},{},{on},{off}\n", words[0], 3 * sequence)
                        .replace("-:00", "");
            }
        }
        let rows = |row: fn(usize) -> String| (0..trips.len()).map(row).collect::<String>();
        let stops: String = ('A'..='F')
            .zip(0..)
            .map(|(id, place)| format!("{id},Stop {id},{:.7},20\n", latitude(5000.0 * f64::from(place))))
            .collect();
        Feed(BTreeMap::new())
            .with("agency", "agency_name,agency_timezone\nTown Transit,UTC\n")
            .with("calendar", format!("{CALENDAR}all,1,1,1,1,1,1,1,20270101,20271231\n"))
            .with("stops", format!("stop_id,stop_name,stop_lat,stop_lon\n{stops}"))
            .with(
                "routes",
                format!("route_id,route_short_name,route_type\n{}", rows(|i| format!("r{i},{i},3\n"))),
            )
            .with("trips", format!("route_id,service_id,trip_id\n{}", rows(|i| format!("r{i},all,t{i}\n"))))
            .with("stop_times", stop_times)
    }

    pub fn with(mut self, table: &str, text: impl Into<Vec<u8>>) -> Feed {
        self.0.insert(format!("{table}.txt"), text.into());
        self
    }

    pub fn text(&self, table: &str) -> String {
        String::from_utf8(self.0[&format!("{table}.txt")].clone()).unwrap()
    }

    pub fn replacing(self, table: &str, old: &str, new: &str) -> Feed {
        assert!(self.text(table).contains(old), "{old}");
        let text = self.text(table).replacen(old, new, 1);
        self.with(table, text)
    }

    /// One more column, with these cells from the first row on, and then blank ones.
    pub fn with_column(self, table: &str, name: &str, cells: &[&str]) -> Feed {
        let cells = [name].into_iter().chain(cells.iter().copied()).chain(std::iter::repeat(""));
        let text: String =
            self.text(table).lines().zip(cells).map(|(row, cell)| format!("{row},{cell}\n")).collect();
        self.with(table, text)
    }

    /// Puts a prefix before the id of each stop, route and trip.
    pub fn with_ids_after(mut self, prefix: &str) -> Feed {
        let ids = ["stop_id", "parent_station", "route_id", "trip_id"];
        for bytes in self.0.values_mut() {
            let text = String::from_utf8(std::mem::take(bytes)).unwrap();
            let (header, rows) = text.split_once('\n').unwrap();
            let cell = |(cell, column): (&str, &str)| match ids.iter().any(|id| column.ends_with(id)) {
                true if !cell.is_empty() => format!("{prefix}{cell}"),
                _ => cell.to_owned(),
            };
            let row =
                |row: &str| Vec::from_iter(row.split(',').zip(header.split(',')).map(cell)).join(",") + "\n";
            *bytes = format!("{header}\n{}", String::from_iter(rows.lines().map(row))).into();
        }
        self
    }

    pub fn renaming(mut self, old: &str, new: &str) -> Feed {
        let bytes = self.0.remove(old).unwrap();
        self.0.insert(new.to_owned(), bytes);
        self
    }

    pub fn folder(&self) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        self.0.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
        folder
    }

    /// A ZIP archive, not compressed, whose files are in `folder`. `claim` gives the size that it states for each.
    pub fn zipped(&self, folder: &str, claim: fn(usize) -> u32) -> Vec<u8> {
        let (mut archive, mut directory) = (Vec::new(), Vec::new());
        for (name, bytes) in &self.0 {
            let (name, mut crc) = (format!("{folder}{name}"), flate2::Crc::new());
            crc.update(bytes);
            let sizes = [crc.sum(), bytes.len() as u32, claim(bytes.len()), name.len() as u32]
                .map(u32::to_le_bytes)
                .concat();
            let offset = (archive.len() as u32).to_le_bytes();
            directory.extend(
                [&b"PK\x01\x02\x14\0\x14\0"[..], &[0; 8], &sizes, &[0; 10], &offset, name.as_bytes()]
                    .concat(),
            );
            archive.extend([&b"PK\x03\x04\x14\0"[..], &[0; 8], &sizes, name.as_bytes(), bytes].concat());
        }
        let end = [0, 0x1_0001 * self.0.len() as u32, directory.len() as u32, archive.len() as u32]
            .map(u32::to_le_bytes)
            .concat();
        [&archive, &directory, &b"PK\x05\x06"[..], &end, &[0; 2]].concat()
    }

    pub fn plan(&self, options: &str) -> Reply {
        plan(&[self.folder().path().to_str().unwrap()], options)
    }

    #[track_caller]
    pub fn json(&self, options: &str) -> Value {
        let reply = self.plan(options);
        serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"))
    }

    /// `depart` is a part of the departure, or `NO_JOURNEY`. There is one note for each of `notes`, which holds it.
    #[track_caller]
    pub fn gives(&self, options: &str, depart: &str, notes: &[&str]) {
        let found = self.json(options);
        assert!(found["depart"].as_str().unwrap_or(NO_JOURNEY).contains(depart), "{options}: {found}");
        let given =
            Vec::from_iter(found["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap()));
        assert!(
            given.len() == notes.len()
                && notes.iter().all(|words| given.iter().any(|note| note.contains(words))),
            "{options}: {given:?}"
        );
    }
}

/// From A to C by 9:00 on Friday 15 January 2027, as JSON, unless the options differ. In them, `_` is a space.
/// With `--now` on 14 January, no `--date` is added, so that the day is worked out from the time.
pub fn plan(files: &[&str], options: &str) -> Reply {
    let usual = [
        "--now 2026-01-01T00:00:00Z",
        "--from stop:A",
        "--to stop:C",
        "--arrive 9:00",
        "--date 2027-01-15",
        "--boarding 0",
        "--format json",
    ];
    let is_given = |flag: &str| match flag {
        "--arrive" => ["--arrive", "--by", "--depart"].iter().any(|flag| options.contains(flag)),
        "--date" => options.contains("--date") || options.contains("--now 2027-01-14"),
        _ => options.contains(flag),
    };
    let usual = usual.into_iter().filter(|pair| !is_given(pair.split(' ').next().unwrap()));
    let words: Vec<String> =
        usual.chain([options]).flat_map(str::split_whitespace).map(|word| word.replace('_', " ")).collect();
    leaveby(
        &Vec::from_iter(
            ["plan"].into_iter().chain(files.iter().copied()).chain(words.iter().map(String::as_str)),
        ),
        "",
    )
}
