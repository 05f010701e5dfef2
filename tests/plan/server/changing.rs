//! Files that change under a running server.

use super::{A_TO_C, zip_leaving_at};
use crate::harness::LEAVEBY;
use crate::running::{Running, serve, start, wait_until};
use crate::timetables::feed::Feed;
use crate::timetables::message::{message, update};
use serde_json::json;
use std::fs;
use std::process::Command;

fn leaves_at(server: &Running, time: &str) -> bool {
    server.plan(A_TO_C)["depart"].as_str().unwrap().contains(time)
}

#[test]
fn a_new_feed_is_taken_and_a_damaged_or_missing_one_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("feed.zip");
    fs::write(&path, zip_leaving_at("8:00")).unwrap();
    let server = serve(&[path.to_str().unwrap(), "--refresh", "1"]);
    fs::write(&path, zip_leaving_at("8:10")).unwrap();
    wait_until(|| leaves_at(&server, "08:10"));

    fs::write(&path, &zip_leaving_at("8:20")[..200]).unwrap();
    wait_until(|| !server.problems().is_empty());
    let problem = &server.problems()[0];
    assert!(problem.contains("feed.zip") && !problem.contains(folder.path().to_str().unwrap()), "{problem}");
    assert!(leaves_at(&server, "08:10") && server.plan(A_TO_C)["notes"][0] == **problem);

    fs::remove_file(&path).unwrap();
    wait_until(|| server.problems()[0].contains("cannot open"));
    assert!(leaves_at(&server, "08:10"));
    fs::write(&path, zip_leaving_at("8:30")).unwrap();
    wait_until(|| leaves_at(&server, "08:30"));
    assert!(server.problems().is_empty());
}

#[test]
fn a_table_that_changes_in_a_folder_is_noticed_though_its_size_and_time_stay() {
    let feed = Feed::new(&["A 8:00, C 8:50"]);
    let folder = feed.folder();
    let server = serve(&[folder.path().to_str().unwrap(), "--refresh", "1"]);
    let path = folder.path().join("stop_times.txt");
    let modified = path.metadata().unwrap().modified().unwrap();
    fs::write(&path, feed.text("stop_times").replace("8:00", "8:05")).unwrap();
    if cfg!(unix) {
        fs::File::open(&path).unwrap().set_modified(modified).unwrap();
    }
    wait_until(|| leaves_at(&server, "08:05"));
}

#[test]
fn live_data_is_swapped_in_and_stays_over_a_new_feed() {
    let folder = tempfile::tempdir().unwrap();
    let [feed, live, broken] = ["feed.zip", "live", "broken"].map(|name| folder.path().join(name));
    fs::write(&feed, zip_leaving_at("8:00")).unwrap();
    fs::write(&live, message("7:18", &[update("t0", "A -1")])).unwrap();
    fs::write(&broken, message("", &[])).unwrap();
    let mut command = Command::new(LEAVEBY);
    let server = start(
        command
            .arg("serve")
            .args([&live, &feed, &broken])
            .args(["--refresh=1", "--now=2027-01-15T07:20:00Z"]),
    );
    assert!(leaves_at(&server, "07:59"));
    assert_eq!(
        server.get("/api/status").json()["live"],
        json!([{"name": "live", "age": 120}, {"name": "broken", "age": null}])
    );
    // The same data is stale for a question that is asked at another time.
    assert_eq!(
        server.plan(&format!("{A_TO_C}&now=2027-01-15T07:40:00Z"))["depart"],
        "2027-01-15T08:00:00+00:00"
    );

    fs::write(&broken, "<html>").unwrap();
    wait_until(|| server.problems().len() == 1);
    fs::write(&live, message("7:19", &[update("t0", "A +2")])).unwrap();
    wait_until(|| leaves_at(&server, "08:00"));
    fs::write(&feed, zip_leaving_at("8:10")).unwrap();
    wait_until(|| leaves_at(&server, "08:10"));
    assert_eq!(server.plan(&format!("{A_TO_C}&trust-delays"))["depart"], "2027-01-15T08:12:00+00:00");
    assert!(
        server.problems()[0].contains("broken") && !server.get(&format!("/?{A_TO_C}")).text.contains("--")
    );
}
