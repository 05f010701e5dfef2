//! Checks on real extracts, which are not part of the project. Run them with
//! `LEAVEBY_MAPS=FOLDER cargo test --test plan -- --ignored`.

use crate::{DUE, metres, minute, modes, on_foot, seconds, trip};
use leaveby::Mode;
use leaveby::plan::{Map, Point};
use std::path::PathBuf;

fn folder() -> PathBuf {
    std::env::var_os("LEAVEBY_MAPS").expect("LEAVEBY_MAPS names the folder of maps").into()
}

#[test]
#[ignore = "needs LEAVEBY_MAPS"]
fn every_map_plans_sensible_trips() {
    let paths = folder().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.to_string_lossy().contains(".osm")).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let map = Map::open(&path).unwrap();
        let corners: Vec<Point> =
            map.street_lines().filter(|line| line.has_rides()).map(|line| line.path()[0]).collect();
        let mut detours = Vec::new();
        for pair in 0..20 {
            let [from, to] = [2 * pair, 2 * pair + 21].map(|index| corners[index % 40 * corners.len() / 40]);
            let call = minute(DUE - 8)..minute(DUE - 3);
            let Some(plan) = map.plan(&trip(&from.to_string(), &to.to_string()).call(call.clone())).unwrap()
            else {
                continue;
            };
            let [east, north] = to.offset_from(from);
            detours.push(metres(&plan) / east.hypot(north));
            assert!(plan.legs().len() <= 12 && plan.arrive() <= minute(DUE), "{path:?}: {}", modes(&plan));
            assert!(
                (2.0..130.0).contains(&(3.6 * metres(&plan) / seconds(&plan))),
                "{path:?}: {from} to {to}"
            );
            assert!(
                plan.legs()
                    .windows(2)
                    .all(|legs| legs[0].end() == legs[1].start() && legs[0].to() == legs[1].from())
            );
            let mut rides = plan.legs().iter().filter(|leg| leg.mode() == Mode::Ride);
            assert!(rides.all(|leg| leg.end() <= call.start || leg.start() >= call.end));
        }
        detours.sort_by(f64::total_cmp);
        // An extract's edge cuts some streets off.
        assert!(
            detours.len() >= 17 && detours[0] > 0.95 && detours[detours.len() / 2] < 2.2,
            "{path:?}: {detours:?}"
        );
    }
}

#[test]
#[ignore = "needs LEAVEBY_MAPS"]
fn walks_in_porto_alegre_agree_with_routino() {
    let map = Map::open(folder().join("porto-alegre.osm.pbf")).unwrap();
    let mut errors = Vec::new();
    for row in std::fs::read_to_string(folder().join("porto-alegre-walks.csv")).unwrap().lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let plan = map.plan(&on_foot(&cells[..2].join(","), &cells[2..4].join(","))).unwrap().unwrap();
        let (found, expected) = (metres(&plan), cells[4].parse::<f64>().unwrap());
        assert!(
            modes(&plan) == "walk" && (found - expected).abs() <= 0.1 * expected + 200.0,
            "{row}: {found}"
        );
        errors.push((found / expected - 1.0).abs());
    }
    errors.sort_by(f64::total_cmp);
    let (median, worst) = (errors[errors.len() / 2], errors[errors.len() - 1]);
    println!(
        "{} walks differ by {:.1}% in the median, and {:.1}% at most",
        errors.len(),
        100.0 * median,
        100.0 * worst
    );
    assert!(median <= 0.05);
}
