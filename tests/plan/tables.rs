//! Street tables.

use crate::oracle::{Road, Town};
use crate::seeded::seeded;
use crate::towns::town;
use crate::{minute, modes, seconds, trip};
use encoding_rs::{MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use leaveby::Mode;
use leaveby::plan::{Map, Trip};
use proptest::prelude::*;
use std::time::Duration;

/// So long after time 0 that no journey has to start before it.
const LEAD: u64 = 110;

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn tables_with_several_calls_match_the_oracle(town in town(), deadline in LEAD..LEAD + 55) {
        let cell = |time: Option<u32>| time.map_or(String::new(), |time| time.to_string());
        let row = |road: &Road| format!("p{},p{},{},{},{}\n", road.from, road.to, cell(road.ride), cell(road.walk), road.one_way);
        let last = format!("p{}", town.size - 1);
        let table = format!("from,to,ride,walk,oneway\np0,{last},,,\n{}", town.roads.iter().map(row).collect::<String>());
        // In a table, `oneway` binds rides only.
        let roads = town.roads.iter().flat_map(|&road| [road, Road { ride: None, one_way: false, ..road }]).collect();
        let calls = town.calls.iter().map(|call| call.start + LEAD..call.end + LEAD).collect();
        let town = Town { roads, calls, ..town };

        let trip = Trip::new("p0", last, minute(deadline));
        let trip = town.calls.iter().fold(trip, |trip, call| trip.call(minute(call.start)..minute(call.end)));
        let plan = Map::read(table.as_bytes()).unwrap().plan(&trip).unwrap();
        let departure = town.latest_departure(deadline);
        prop_assert_eq!(plan.as_ref().map(|plan| plan.depart()), departure.map(minute));
        if let Some((plan, departure)) = plan.zip(departure) {
            prop_assert_eq!(Some(plan.arrive()), town.earliest_arrival(departure, deadline).map(minute));
            let (mut at, mut now) = (plan.from(), plan.depart());
            for leg in plan.legs() {
                prop_assert_eq!((leg.from(), leg.start()), (at, now));
                let clashes = town.calls.iter().any(|call| minute(call.start).max(now) < minute(call.end).min(leg.end()));
                prop_assert!(!(clashes && leg.mode() == Mode::Ride));
                (at, now) = (leg.to(), leg.end());
            }
            prop_assert_eq!(at, plan.to());
            let without_calls = Town { calls: Vec::new(), ..town }.latest_departure(deadline);
            prop_assert_eq!(Some(plan.depart() + plan.call_cost()), without_calls.map(minute));
        }
    }
}

fn minutes(table: impl AsRef<[u8]>, to: &str) -> f64 {
    seconds(&Map::read(table.as_ref()).unwrap().plan(&trip("home", to)).unwrap().unwrap()) / 60.0
}

const PLAIN: &str = "from,to,ride,walk\nHome,Mid,2.5,9\nMid,Work,,4\n";

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    for table in [
        PLAIN,
        "\u{FEFF}From,TO,Bus,Walk\r\nHome,Mid,2.5,9\r\nmid,Work,,4",
        "from,to,ride,walk\rHome,Mid,2.5,9\rMid,Work,,4\r\u{1A}",
        "sep=;\nwalk;notes;to;ride;from\n9;a, b, c, 4;Mid;2,5;Home\n4;;Work;;Mid\n",
        "from;to;ride;walk\nHome;Mid;2,500;9\nMid;Work;;4\n",
        "from\tto\tride (min)\twalk_minutes\t\nHome\tMid\t2,5\t9\t\nMid\tWork\t\t4 min\t\n",
        "My streets, from home to work,,\n\n,,,\nfrom,to,ride,walk\n,,,\n Home , \"Mid\" ,\"2,5\",9\n\nMid,Work,,4\n,,,\n",
        "from,to,ride,walk,one-way,name\nMid,Home,2.500,9,-1,\"two\nlines\"\nfrom,to,ride,walk,one-way,name\nMid,Work,,4,,\n",
    ] {
        assert_eq!(minutes(table, "work"), 6.5, "{table}");
    }
}

#[test]
fn every_encoding_finds_its_names() {
    for (encoding, name) in [
        (WINDOWS_1252, "São"),
        (WINDOWS_1252, "Æ"),
        (WINDOWS_1250, "Łódź"),
        (WINDOWS_1251, "Дом"),
        (MACINTOSH, "Café"),
        (SHIFT_JIS, "東京"),
    ] {
        let text = PLAIN.replace("Work", name);
        let plan = Map::read(&encoding.encode(&text).0[..])
            .unwrap()
            .plan(&trip("home", &name.to_uppercase()))
            .unwrap()
            .unwrap();
        assert!(plan.to() == name && plan.notes()[0].contains("not UTF-8"), "{plan:?}");
        for mark in ["", "\u{FEFF}"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
                assert_eq!(minutes(bytes, name), 6.5);
            }
        }
    }
}

#[test]
fn what_is_ambiguous_is_refused_on_its_line() {
    for (row, words) in [
        ("A,B,1,5,10,no,x", "found 7 cells"),
        ("A,B,1", "only 3"),
        ("A,B,1,2,yes", "only 5"),
        ("A,,1,2,,", "column to"),
        ("A,B,fast,2,,", "column ride: found \"fast\""),
        ("A,B,1,NaN,,", "column walk"),
        ("A,B,0:05,2,,", "column ride"),
        ("A,B,0,2,,", "more than 0"),
        ("A,B,-1,2,,", "more than 0"),
        ("A,B,1e9,2,,", "at most"),
        ("A,B,\"1,250\",2,,", "two ways"),
        ("A,B,1,2,maybe,", "column oneway"),
        ("A,B,1,2,,\"Open", "quote"),
        ("A,B,1,2,,\"Open\nB,C,1,2,,\"", "quote"),
        ("A,B\0,1,2", "NUL"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let table = format!("Title\n\nfrom,to,ride,walk,oneway,name\n\n\nX,Y,1.5,2,,\"a\nb\"\n\n{row}\n")
                .replace('\n', end);
            let error = Map::read(table.as_bytes()).unwrap_err();
            assert!(error.line() == Some(9) && error.to_string().contains(words), "{row} {end:?}: {error}");
        }
    }
}

#[test]
fn a_bad_header_is_refused() {
    for (table, words) in [
        ("from,to,ride\nA,B,1\n", "expected one called walk"),
        ("from,to,ride (hours),walk\nA,B,1,2\n", "expected one called ride"),
        ("from,to,ride,bus,walk\nA,B,1,2,3\n", "both \"ride\" and \"bus\""),
        ("A,B,1,2\n", "no header"),
        ("from,to,ride,walk\n", "no rows"),
    ] {
        assert!(Map::read(table.as_bytes()).unwrap_err().to_string().contains(words), "{table}");
    }
}

#[test]
fn near_misses_in_names_are_pointed_out() {
    let map = Map::read(format!("{PLAIN}Mid.,Work,1,1\n").as_bytes()).unwrap();
    assert!(map.plan(&trip("home", "wrok")).unwrap_err().to_string().contains("did you mean \"Work\""));
    assert!(map.plan(&trip("home", "work")).unwrap().unwrap().notes()[0].contains("\"Mid\" and \"Mid.\""));
}

#[test]
fn boarding_shows_as_a_wait() {
    let plan = Map::read(PLAIN.as_bytes())
        .unwrap()
        .plan(&trip("home", "work").boarding(Duration::from_secs(90)))
        .unwrap()
        .unwrap();
    assert_eq!((&modes(&plan)[..], seconds(&plan)), ("wait ride walk", 480.0));
}
