//! What a server that watches a day costs while nobody asks it anything, beside one that watches nothing. The live data
//! is written anew at each refresh. It needs Linux. `cargo bench --bench idle -- SECONDS REFRESH NOW LIVE.pb FILE...`.

#[allow(dead_code)]
#[path = "support/asking.rs"]
mod asking;
#[path = "support/days.rs"]
mod days;
mod support;
#[path = "support/trips.rs"]
mod trips;

use asking::Server;
use jiff::Timestamp;
use std::fs;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::time::Duration;
use support::LEAVEBY;

fn main() {
    let arguments = support::arguments();
    let [seconds, refresh, now, recording, files @ ..] = &arguments[..] else {
        return eprintln!("Skipped. Usage: cargo bench --bench idle -- SECONDS REFRESH NOW LIVE.pb FILE...");
    };
    let [seconds, pause] = [seconds, refresh].map(|text| text.parse::<u64>().unwrap());
    let timetable = trips::load(files);
    let date = now.parse::<Timestamp>().unwrap().in_tz(timetable.time_zone()).unwrap().date();
    let places = Vec::from_iter(
        trips::random_trips(&timetable, &date.to_string()).into_iter().flat_map(|(ends, _)| ends),
    );

    let folder = tempfile::tempdir().unwrap();
    let [live, calendar, settings] = ["live.pb", "work.ics", "settings.toml"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let write_live = || {
        fs::copy(recording, folder.path().join("next"))
            .and_then(|_| fs::rename(folder.path().join("next"), &live))
            .unwrap()
    };
    write_live();
    fs::write(&calendar, days::events(date, &places[1..])).unwrap();
    fs::write(&settings, format!("[places]\nHome = '{}'", places[0])).unwrap();
    let flags = [format!("--settings={settings}"), format!("--now={now}"), format!("--refresh={refresh}")];
    let plain = [files, &[live.clone(), calendar], &flags].concat();
    let watching = [&plain[..], &[format!("--webhook={}", start_a_receiver())]].concat();
    let servers = [plain, watching].map(|arguments| Server::start(LEAVEBY, &arguments));

    let live_for = |seconds: u64| {
        for _ in 0..seconds / pause {
            write_live();
            std::thread::sleep(Duration::from_secs(pause));
        }
        servers.each_ref().map(usage)
    };
    let (before, after) = (live_for(2 * pause), live_for(seconds));
    for (index, name) in ["Watching nothing", "Watching the day"].into_iter().enumerate() {
        let ((busy_before, first), (busy_after, last)) = (before[index], after[index]);
        let share = 100.0 * (busy_after - busy_before) / seconds as f64;
        println!("{name}: {share:.2}% of a core, and from {first:.1} to {last:.1} MiB.");
    }
}

/// Its address.
fn start_a_receiver() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let _ = stream.write_all(b"HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n");
            let _ = stream.read_to_end(&mut Vec::new());
        }
    });
    address
}

/// The seconds for which its threads have run, and its resident MiB.
fn usage(server: &Server) -> (f64, f64) {
    let folder = std::path::PathBuf::from(format!("/proc/{}", server.process.id()));
    let first_number = |text: &str| text.split_whitespace().next().unwrap().parse::<f64>().unwrap();
    let threads = fs::read_dir(folder.join("task")).unwrap().flatten();
    let nanoseconds =
        threads.map(|thread| first_number(&fs::read_to_string(thread.path().join("schedstat")).unwrap()));
    let status = fs::read_to_string(folder.join("status")).unwrap();
    (nanoseconds.sum::<f64>() / 1e9, first_number(status.split_once("VmRSS:").unwrap().1) / 1024.0)
}
