//! Files that are given by their web address.

use super::publisher::{Content, Publisher};
use super::{A_TO_C, zip_leaving_at};
use crate::harness::{LEAVEBY, Reply, run};
use crate::running::{start, wait_until};
use crate::timetables::message::{message, update};
use serde_json::Value;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// A user with a cache folder of their own.
struct User(TempDir);

impl User {
    fn new() -> User {
        User(tempfile::tempdir().unwrap())
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(LEAVEBY);
        command.args(arguments).args(["--now", "2026-01-01T00:00:00Z"]);
        command.env("XDG_CACHE_HOME", self.0.path()).env("NO_PROXY", "*").env("no_proxy", "*");
        command
    }

    fn planning(&self, files: &[&str]) -> Command {
        let mut command = self.command(&[&["plan", "--format=json"], files].concat());
        command.args(A_TO_C.split('&').map(|pair| format!("--{pair}")));
        command
    }

    fn plan(&self, files: &[&str]) -> Reply {
        run(&mut self.planning(files), "")
    }

    /// When to leave, and the notes.
    #[track_caller]
    fn answer(&self, files: &[&str]) -> (String, String) {
        let reply = self.plan(files);
        let plan: Value = serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}"));
        (plan["depart"].as_str().unwrap()[11..16].to_owned(), reply.err)
    }

    fn stored(&self) -> Vec<PathBuf> {
        fn within(folder: &Path) -> Vec<PathBuf> {
            let paths = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
            paths.flat_map(|path| [within(&path), vec![path]].concat()).collect()
        }
        within(self.0.path())
    }

    fn copy(&self) -> PathBuf {
        self.stored().into_iter().find(|path| path.ends_with("127.0.0.1")).unwrap()
    }
}

#[test]
fn a_file_is_downloaded_once_and_again_when_it_changes_or_its_copy_does() {
    let (user, site) = (User::new(), Publisher::start());
    let address = &site.publish("/gtfs", Content::File(zip_leaving_at("8:00")));
    let leaves = |time: &str| assert_eq!(user.answer(&[address]), (time.to_owned(), String::new()));
    leaves("08:00");
    leaves("08:00");
    site.publish("/gtfs", Content::OldFile(zip_leaving_at("8:10")));
    leaves("08:10");
    leaves("08:10");
    assert_eq!(fs::read(user.copy()).unwrap(), zip_leaving_at("8:10"));
    fs::write(user.copy(), "cut").unwrap();
    leaves("08:10");
    fs::remove_file(user.copy()).unwrap();
    leaves("08:10");
    assert_eq!(site.statuses(), [200, 304, 200, 304, 200, 200]);
    #[cfg(unix)]
    for path in user.stored() {
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o077, 0, "{path:?}");
    }
}

#[test]
fn the_last_good_copy_serves_with_a_note_and_without_one_the_cause_is_given() {
    let (user, site) = (User::new(), Publisher::start());
    let address =
        &(site.publish("/private-path", Content::File(zip_leaving_at("8:00"))) + "?key=private-key");
    user.plan(&[address]).success();
    let kept = user.stored().len();
    for (failure, cause) in [
        (Content::Status(503), "503"),
        (Content::Status(403), "a key"),
        (Content::Status(204), "204"),
        (Content::File(b"<!doctype html><title>Sign in</title>".to_vec()), "what it sent"),
        (Content::File(zip_leaving_at("8:10")[..300].to_vec()), "what it sent"),
        (Content::File(Vec::new()), "empty"),
        (Content::Moved("/private-path".into()), "more than 10"),
        (Content::Moved("file:///private-file".into()), "no web address"),
    ] {
        site.publish("/private-path", failure);
        let (depart, note) = user.answer(&[address]);
        assert!(
            depart == "08:00" && note.contains("may be out of date") && user.stored().len() == kept,
            "{note}"
        );
        let newcomer = User::new();
        let refusal = newcomer.plan(&[address]).refusal(&["127.0.0.1", cause]).err;
        assert!(
            ["private", newcomer.0.path().to_str().unwrap()]
                .iter()
                .all(|text| !(note.clone() + &refusal).contains(text))
        );
    }
}

#[test]
fn a_bad_download_does_not_hold_back_a_good_one_beside_it() {
    let (user, site) = (User::new(), Publisher::start());
    let feed = &site.publish("/gtfs", Content::File(zip_leaving_at("8:00")));
    let map = &site.publish("/map", Content::File(fs::read("examples/town.osm").unwrap()));
    user.plan(&[feed, map]).success();
    site.publish("/gtfs", Content::File(zip_leaving_at("8:10")));
    site.publish("/map", Content::File(b"<osm><node".to_vec()));
    let (depart, notes) = user.answer(&[feed, map]);
    assert_eq!((&depart[..], notes.lines().count()), ("08:10", 1));
}

#[test]
fn a_reply_that_breaks_off_or_is_too_large_is_refused() {
    for (length, cause) in [(1000, "broke off"), (5u64 << 30, "4 GiB")] {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}/", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            let mut client = listener.accept().unwrap().0;
            BufReader::new(&client).lines().find(|line| line.as_ref().unwrap().is_empty());
            // What does come would pass for a whole table.
            write!(client, "HTTP/1.1 200 OK\r\nContent-Length: {length}\r\n\r\nfrom,to,ride,walk\na,b,1,2\n")
        });
        User::new().plan(&[&address]).refusal(&[cause]);
    }
}

#[test]
fn a_header_goes_to_its_host_alone_and_is_never_shown() {
    let (user, site, other) = (User::new(), Publisher::start(), Publisher::start());
    let file = other.publish("/gtfs", Content::File(zip_leaving_at("8:00")));
    site.publish("/again", Content::Moved(file.replace("127.0.0.1", "localhost")));
    let address = &site.publish("/moved", Content::Moved("again".into()));
    let mut command = user.planning(&[address, "--header", "127.0.0.1=X-Key: a:b=c"]);
    let variable = format!("\r\nLocalHost=X-Other:d\r\n127.0.0.1:{}=X-Port:e", other.address.port());
    run(command.env("LEAVEBY_HEADERS", variable), "").success();
    let seen = |site: &Publisher| ["x-key", "x-other", "x-port"].map(|name| site.header(name).join(" "));
    assert_eq!([seen(&site), seen(&other)], [["a:b=c a:b=c", " ", " "], ["", "d", ""]]);

    for header in
        ["X-Key: private", "=X-Key: private", "host=private", "host=X Key: private", "host=X:private\n."]
    {
        assert!(
            !user.plan(&[address, "--header", header]).refusal(&["HOST=NAME:VALUE"]).err.contains("private")
        );
    }
    for address in ["ftp://host/private", "http://[/private"] {
        assert!(!user.plan(&[address]).refusal(&["address"]).err.contains("private"));
    }
}

#[test]
fn a_server_starts_on_an_old_copy_says_so_and_survives_its_deletion() {
    let (user, site) = (User::new(), Publisher::start());
    let address = &site.publish("/gtfs", Content::File(zip_leaving_at("8:00")));
    user.plan(&[address]).success();
    site.publish("/gtfs", Content::Status(500));
    let map = tempfile::NamedTempFile::new().unwrap();
    fs::copy("examples/town.osm", map.path()).unwrap();
    let server = start(&mut user.command(&["serve", address, map.path().to_str().unwrap(), "--refresh=1"]));
    assert!(server.problems()[0].contains("500") && !server.get("/api/status").text.contains("/gtfs"));

    site.publish("/gtfs", Content::File(zip_leaving_at("8:10")));
    fs::remove_dir_all(user.0.path().join("leaveby")).unwrap();
    fs::copy("examples/town.osm", map.path()).unwrap();
    wait_until(|| server.problems().is_empty());
    assert_eq!(server.plan(A_TO_C)["depart"], "2027-01-15T08:10:00+00:00");
    assert_eq!(site.statuses(), [200, 500, 200]);
}

#[test]
fn a_server_follows_live_data_through_a_failure_and_leaves_the_feed_alone() {
    let (user, feeds, site) = (User::new(), Publisher::start(), Publisher::start());
    let feed = &feeds.publish("/gtfs", Content::File(zip_leaving_at("8:10")));
    let early_by = |minutes: u32| Content::File(message("", &[update("t0", &format!("A -{minutes}"))]));
    let live = &site.publish("/live", early_by(1));
    let server = start(&mut user.command(&["serve", feed, live, "--refresh=1"]));
    let leaves_at = |time: &str| server.plan(A_TO_C)["depart"].as_str().unwrap().contains(time);
    site.publish("/live", early_by(2));
    wait_until(|| leaves_at("08:08"));
    site.publish("/live", Content::File(b"from,to,ride,walk\na,b,1,2\n".to_vec()));
    wait_until(|| !server.problems().is_empty());
    assert!(leaves_at("08:08"));
    site.publish("/live", early_by(3));
    wait_until(|| leaves_at("08:07") && server.problems().is_empty());
    assert_eq!(feeds.statuses(), [200]);
}
