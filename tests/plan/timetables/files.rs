//! Feeds as they really come, flawed, damaged and past the limits.

use super::feed::{Feed, HEADWAYS, LINE, TRANSFERS, plan};
use crate::harness::Reply;
use crate::seeded::seeded;
use leaveby::plan::{Timetable, Trip};
use proptest::prelude::*;
use proptest::sample::Index;
use std::time::{Duration, SystemTime};

const DEPART: &str = "\"depart\":\"2027-01-15T08:25:00";

fn from_bytes(archive: &[u8]) -> Reply {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, archive).unwrap();
    plan(&[file.path().to_str().unwrap()], "")
}

fn each_table(change: impl Fn(String) -> Vec<u8>) -> Feed {
    Feed(
        Feed::new(&LINE)
            .0
            .into_iter()
            .map(|(name, bytes)| (name, change(String::from_utf8(bytes).unwrap())))
            .collect(),
    )
}

#[test]
fn every_way_of_saving_gives_the_same_plan() {
    let changes: [fn(String) -> Vec<u8>; 12] = [
        |text| format!("\u{FEFF}{}\u{1A}", text.replace('\n', "\r\n\r\n")).into(),
        |text| text.trim_end().replace('\n', "\r").into(),
        |text| text.replace(',', " , ").into(),
        |text| format!("sep=;\n{}", text.replace(',', ";").replace('.', ",")).into(),
        |text| text.replace(',', "\t").into(),
        |text| {
            text.lines()
                .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"")))
                .collect::<String>()
                .into()
        },
        |text| {
            text.lines()
                .map(|line| format!("\"{}\",\n", line.replace(',', "\", \"")))
                .collect::<String>()
                .into()
        },
        |text| text.replace(":00,", ",").into(),
        |text| {
            text.lines()
                .take(1)
                .chain(text.lines().rev().take(text.lines().count() - 1))
                .collect::<Vec<_>>()
                .join("\n")
                .into()
        },
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| {
            text.replace("Stop A", "\"Stop A")
                .replace("Stop B", "Stop \"B")
                .replace("Stop C", "Stop C\"")
                .into()
        },
        |text| text.replace("Stop A", "\"Stop, \"\"A\"\"\nnorth\"").into(),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        assert!(each_table(change).plan("").success().contains(DEPART), "{index}");
    }
    assert!(
        from_bytes(&Feed::new(&LINE).zipped("export/gtfs/", |size| size as u32)).success().contains(DEPART)
    );
}

#[test]
fn a_long_table_is_read_across_its_chunks_with_the_right_line_numbers() {
    for end in ["\n", "\r\n", "\r"] {
        let filler: String =
            (0..30_000).map(|id| format!("x{id},\"Far, away\",50,{}\n", f64::from(id) / 200.0)).collect();
        let stops =
            Feed::new(&LINE).text("stops").replacen('\n', &format!("\n{filler}"), 1) + "Z,Nowhere,95,0\n";
        let found = Feed::new(&LINE).with("stops", stops.replace('\n', end)).plan("");
        assert!(
            found.out.contains(DEPART)
                && found.err.contains("1 row")
                && found.err.contains("stops.txt, line 30008"),
            "{found:?}"
        );
    }
}

#[test]
fn quoted_commas_and_line_ends_are_read_wherever_they_stand() {
    let rest = "B,Inn,,10.1,20\nC,South,,10.2,20\n";
    for stops in [
        format!("stop_id,stop_name,\"remarks, if any\",stop_lat,stop_lon\nA,\"North, Mill\",,10,20\n{rest}"),
        format!("stop_id,stop_name,stop_desc,stop_lat,stop_lon,zone_id\nA,\"North, Mill\",,10,20\n{rest}"),
        format!(
            "stop_id,stop_name,stop_desc,stop_lat,stop_lon\nA,\"North, Mill\",\"bank, inn, mill\nC,1,2\",10,20\n{rest}"
        ),
    ] {
        Feed::new(&LINE).with("stops", stops).gives("--from North,_Mill --to South", "08:25", &[]);
    }
    // Most cuts between chunks fall inside a cell, whose lines look like rows for the stop A.
    let filler = (0..3000).map(|id| format!("x{id},\"{}\",50,8\n", "\nA,Decoy,11,20".repeat(20)));
    let stops = Feed::new(&LINE).text("stops").replacen('\n', &format!("\n{}", String::from_iter(filler)), 1);
    Feed::new(&LINE).with("stops", stops + "Z,Nowhere,95,0\n").gives(
        "--from Stop_A",
        "08:25",
        &["1 row has a flaw, and what cannot be read is left out. See stops.txt, line 63008"],
    );
}

#[test]
fn an_archive_may_hold_copies_marks_and_other_archives() {
    let (line, withdrawn) = (Feed::new(&LINE), Feed::new(&["A 8:35, C 8:55"]).text("stop_times"));
    let zipped = |feed: &Feed| feed.zipped("", |size| size as u32);
    // This name comes before the table's own, and becomes the same in the archive.
    let copies = line.clone().with("stop_timeZ", withdrawn.clone());
    let mut archive = zipped(&copies);
    while let Some(place) = archive.windows(10).position(|bytes| bytes == b"stop_timeZ") {
        archive[place + 9] = b's';
    }
    assert!(from_bytes(&archive).success().contains(DEPART));
    for name in ["STOP_TIMES.csv", "stop_times.txt.csv"] {
        assert!(
            from_bytes(&zipped(&copies.clone().renaming("stop_timeZ.txt", name))).success().contains(DEPART)
        );
    }
    assert!(from_bytes(&[&b"PK00"[..], &zipped(&line)].concat()).success().contains(DEPART));
    from_bytes(&zipped(&Feed([("GTFS.ZIP".to_owned(), zipped(&line))].into())))
        .refusal(&["\"GTFS.ZIP\" inside it"]);
}

#[test]
fn a_legacy_code_page_is_read_and_noted() {
    let stops = Feed::new(&LINE).text("stops").replace("Stop A", "Gare de l'Été à Orléans");
    let found = Feed::new(&LINE)
        .with("stops", encoding_rs::WINDOWS_1252.encode(&stops).0)
        .plan("--from gare_de_l'ete_a_orleans");
    assert!(found.out.contains("l'Été à Orléans") && found.err.contains("windows-1252"), "{found:?}");
}

#[test]
fn what_cannot_be_used_is_left_out_and_noted_with_its_line() {
    let line = Feed::new(&[LINE[2], "A 8:30, B 8:40, C 8:50"]);
    let times = |old, new| line.clone().replacing("stop_times", old, new);
    for (feed, words) in [
        (
            times("t1,8:30:00,8:30:00,A", "lost,8:30:00,8:30:00,A"),
            "stop_times.txt, line 5: trip_id: found \"lost\"",
        ),
        (times("8:30:00,8:30:00,A", "8:30:00,8:30:00,Z"), "line 5: stop_id"),
        (times("8:30:00,8:30:00,A", "8:30:00,8:70:00,A"), "line 5: departure_time"),
        (times("8:30:00,8:30:00,A", "8:30:00,8:45:00,A"), "goes back in time"),
        (times("8:30:00,8:30:00,A", ",,A"), "no times at its first"),
        (times("8:30:00,A,0,0", "8:30:00,A,3,0"), "one stop_sequence"),
        (times("8:30:00,A,0,0", "8:30:00,A,0,7"), "pickup_type"),
        (line.clone().replacing("trips", "r1,all", "r1,never"), "trips.txt, line 3: service_id"),
        (line.clone().with("frequencies", format!("{HEADWAYS}t1,8:00:00,9:00:00,0,1\n")), "headway_secs"),
    ] {
        let found = feed.plan("");
        assert!(found.out.contains(DEPART) && found.err.contains(words), "{found:?}");
    }
}

#[test]
fn what_is_missing_or_damaged_is_refused_by_name() {
    let line = Feed::new(&LINE);
    for table in ["agency", "stops", "routes", "trips", "stop_times", "calendar"] {
        line.clone().with(table, "").plan("").refusal(&[&format!("{table}.txt")]);
    }
    line.clone().replacing("stop_times", "stop_id", "halt").plan("").refusal(&["stop_times.txt", "stop_id"]);
    line.clone().replacing("agency", "UTC", "Mars/Base").plan("").refusal(&["agency.txt", "Mars/Base"]);
    let on_demand = "trip_id,location_id,stop_sequence,start_pickup_drop_off_window\nt0,zone,1,8:00:00\n";
    line.clone().with("stop_times", on_demand).plan("").refusal(&["on-demand"]);
    let archive = line.zipped("", |size| size as u32);
    from_bytes(&archive[..archive.len() / 2]).refusal(&["damaged"]);
    let place = archive.windows(7).position(|bytes| bytes == b"8:25:00").unwrap();
    from_bytes(&[&archive[..place], b"7", &archive[place + 1..]].concat())
        .refusal(&["stop_times.txt", "damaged"]);
    from_bytes(&line.zipped("", |size| size as u32 - 9)).refusal(&["damaged"]);
    from_bytes(&Feed([("[Content_Types].xml".to_owned(), Vec::new())].into()).zipped("", |_| 0))
        .refusal(&["workbook"]);
}

#[test]
fn each_limit_is_refused() {
    let line = Feed::new(&LINE);
    from_bytes(&line.zipped("", |_| 3 << 30)).refusal(&["16 GiB"]);
    line.clone().replacing("stops", "Stop A", &"A".repeat(1 << 20)).plan("").refusal(&["stops.txt", "1 MiB"]);
    line.with("frequencies", HEADWAYS.to_owned() + &"t0,0:00:00,999:00:00,1,1\n".repeat(3))
        .plan("")
        .refusal(&["10000000 departures"]);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn damage_gives_a_message_or_a_journey_that_is_in_time(edits in prop::collection::vec((any::<Index>(), any::<Index>(), 0..4usize, "[0-9,\":\n\r .tr\\x00é-]{0,3}"), 1..5)) {
        let mut feed = Feed::new(&["A 8:00, B -, C 8:30", "C 8:31, D 8:50", "A 0:00, D 0:50"])
            .with("transfers", format!("{TRANSFERS}C,C,2,60,,,,\n,,4,,,,t0,t1\n"))
            .with("frequencies", format!("{HEADWAYS}t2,6:00:00,8:00:00,600,0\nt2,8:00:00,9:00:00,600,1\n"));
        for (table, place, removed, text) in edits {
            let bytes = feed.0.values_mut().nth(table.index(8)).unwrap();
            let at = place.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), text.bytes());
        }
        let deadline = SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_003_600);
        match Timetable::open([feed.folder().path()]).and_then(|timetable| timetable.answer(&Trip::new("stop:A", "stop:D", deadline))) {
            Ok(answer) => prop_assert!(answer.itinerary().map_or(!answer.notes().is_empty(), |found| found.arrive() <= deadline)),
            Err(error) => prop_assert!(["expected", "hint", "nothing to plan on"].iter().any(|word| error.to_string().contains(word)), "{}", error),
        }
    }
}
