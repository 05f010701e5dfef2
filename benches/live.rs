//! Times applying live data beside loading its feed, in alternating runs:
//! `cargo bench --bench live -- FEED.zip MESSAGE.pb`.

mod support;

use leaveby::plan::{LiveFile, Timetable};
use std::time::{Instant, SystemTime};
use support::median;

fn main() {
    let arguments = support::arguments();
    let [feed, message] = &arguments[..] else {
        return eprintln!("Skipped. Usage: cargo bench --bench live -- FEED.zip MESSAGE.pb");
    };
    let round = |_| {
        let start = Instant::now();
        let timetable = Timetable::open([feed]).unwrap();
        let loading = start.elapsed();
        let file = LiveFile::read(message, std::fs::File::open(message).unwrap()).unwrap();
        let now = file.stamp().unwrap_or_else(SystemTime::now);
        std::hint::black_box(timetable.live(&[file], now).unwrap());
        [loading, start.elapsed() - loading].map(|time| time.as_secs_f64() * 1e3)
    };
    let rounds = Vec::from_iter((0..21).map(round));
    let [loading, applying] = [0, 1].map(|part| median(rounds.iter().map(|round| round[part])));
    let ratio = median(rounds.iter().map(|[loading, applying]| loading / applying));
    println!(
        "loading takes {loading:.1} ms, and reading and applying the message {applying:.2} ms: 1/{ratio:.0} of it"
    );
}
