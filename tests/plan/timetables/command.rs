//! Puts a random town to the real command.

use super::town::{MIDNIGHT, Town};
use jiff::Timestamp;
use serde_json::Value;
use std::fs;
use std::path::Path;

/// JSON's times are rounded down to the second.
pub const SLACK: f64 = 1.2;

pub fn instant(seconds: f64) -> String {
    Timestamp::from_second(MIDNIGHT + seconds as i64).unwrap().to_string()
}

pub fn seconds(time: &Value) -> f64 {
    (time.as_str().unwrap().parse::<Timestamp>().unwrap().as_second() - MIDNIGHT) as f64
}

/// Writes its files. The options have its start, but neither its goal nor its calls.
pub fn files_and_options(town: &Town, folder: &Path) -> Vec<String> {
    let mut words = Vec::new();
    let mut place = |name: &str| {
        words.push(folder.join(name).to_str().unwrap().to_owned());
        folder.join(name)
    };
    for (feed, name) in town.feeds().iter().zip(["first", "second"]) {
        fs::rename(feed.folder().keep(), place(name)).unwrap();
    }
    if town.has_map {
        fs::write(place("map.osm"), town.map()).unwrap();
    }
    if let Some(live) = &town.live {
        fs::write(place("live.pb"), town.live_message(live)).unwrap();
        words.push(format!("--trust-delays={}", live.trusts_delays));
    }
    words.push(format!("--step-free={}", town.steps.are_barred));
    words.extend(town.talks_on_trains.then(|| "--talk-on=rail".to_owned()));
    words.extend([
        format!("--from={}", town.text(town.start)),
        format!("--boarding={}", town.boarding / 60.0),
    ]);
    words.extend(["--max-walk=1440", "--format=json"].map(str::to_owned));
    words
}
