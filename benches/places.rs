//! Times look-ups of places in a map and in a larger copy of it, in alternating runs:
//! `cargo bench --bench places -- MAP.osm.pbf LARGER.osm.pbf`. The texts are drawn from the first map's own names.

mod support;

use leaveby::plan::{Map, Trip};
use std::collections::BTreeSet;
use std::time::{Instant, SystemTime};

const TEXTS: usize = 500;
const ROUNDS: usize = 7;

fn main() {
    let files = support::arguments();
    let [one, larger] = &files[..] else {
        return eprintln!("Skipped. Usage: cargo bench --bench places -- MAP.osm.pbf LARGER.osm.pbf");
    };
    let maps = [one, larger].map(|file| Map::open(file).unwrap());
    let [first, second] = maps.each_ref().map(|map| microseconds(|| drop(map.places("a", None, 1))) / 1e3);
    println!("the first look-up, which builds the index: {first:.0} ms and {second:.0} ms");

    let by_letter = ('a'..='z').flat_map(|letter| maps[0].places(&letter.to_string(), None, 2000).unwrap());
    let names = BTreeSet::from_iter(by_letter.map(|place| place.name().to_owned()));
    let names = Vec::from_iter(names.iter().step_by(names.len() / TEXTS + 1));
    let near = maps[0].places(names[0], None, 1).unwrap()[0].point();

    let starts = Vec::from_iter(
        names.iter().zip((2..12).cycle()).map(|(name, length)| String::from_iter(name.chars().take(length))),
    );
    compare("unfinished text, ten places", &maps, &starts, |map, text| drop(map.places(text, near, 10)));
    let whole = Vec::from_iter(names.iter().map(|name| name.to_string()));
    compare("a whole name, ten places", &maps, &whole, |map, text| drop(map.places(text, near, 10)));
    let with_a_slip = Vec::from_iter(names.iter().map(|name| with_a_slip(name)));
    compare("a name with a slip, one place", &maps, &with_a_slip, |map, text| {
        drop(map.places(text, near, 1))
    });
    compare("a name with a slip, ten places", &maps, &with_a_slip, |map, text| {
        drop(map.places(text, near, 10))
    });
    // With a goal that is refused at once, a trip is its start's look-up and no search.
    compare("a trip's end", &maps, &with_a_slip, |map, text| {
        drop(map.answer(&Trip::new(text, "", SystemTime::now())))
    });
}

/// Two letters in the middle change places.
fn with_a_slip(name: &str) -> String {
    let mut letters = Vec::from_iter(name.chars());
    let middle = letters.len() / 2;
    letters.swap(middle, middle.saturating_sub(1));
    String::from_iter(letters)
}

fn compare(what: &str, maps: &[Map; 2], texts: &[String], look_up: impl Fn(&Map, &str)) {
    let each = |map| microseconds(|| texts.iter().for_each(|text| look_up(map, text))) / texts.len() as f64;
    let mut rounds = Vec::from_iter((0..ROUNDS).map(|_| maps.each_ref().map(each)));
    rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    let [one, larger] = rounds[ROUNDS / 2];
    println!("{what}: {one:.0} µs and {larger:.0} µs; ratio {:.2}", larger / one);
}

fn microseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e6
}
