//! Fitting a call where it forces a journey that a search without the call would pass over.

use super::feed::Feed;

/// The latest departure with a call of five minutes in a window of as many.
#[track_caller]
fn assert_leaves(feed: &Feed, options: &str, depart: &str) {
    let found = feed.json(&format!("--boarding 2 --fit-call 5 {options}"));
    let option = found["fit"]["options"][0]["depart"].as_str();
    assert!(option.is_some_and(|time| time.contains(depart)), "{found}");
}

#[test]
fn a_line_is_boarded_at_a_stop_before_the_best_one() {
    let trips = ["A 7:50, B 8:10, C 8:20", "A 8:10, B 8:30, C 8:40", "D 7:45, A 7:50", "D 7:50, B 8:05"];
    let feed = Feed::new(&trips).replacing("trips", "r1,", "r0,");
    assert_leaves(&feed, "--from stop:D --between 7:55-8:00", "07:43");
}

#[test]
fn a_line_is_ridden_only_to_stay_aboard() {
    let trips = ["A 8:00, B 8:20", "B 8:20 no-on, C 8:30", "A 8:10, C 8:50"];
    let feed = Feed::new(&trips).with_column("trips", "block_id", &["x", "x"]);
    assert_leaves(&feed, "--between 8:35-8:40", "07:58");
}
