//! Files that change under a running server.

use super::running::{Running, serve, wait_until};
use super::{A_TO_C, zip_leaving_at};
use crate::timetables::feed::Feed;
use std::fs;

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
