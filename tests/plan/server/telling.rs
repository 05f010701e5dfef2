//! Messages from the real server, whose clock runs on from `--now`. `src/app/telling/` tests when each is due.

use super::publisher::serve_in_the_background;
use crate::calendars::day::{Life, at, client, lunch};
use crate::calendars::{MEET, calendar};
use crate::harness;
use crate::running::{Running, start, wait_until};
use crate::timetables::message::{CANCELED, alert_body, alert_entity, entity, message, proto, stops, trip};
use axum::Router;
use axum::http::{HeaderMap, StatusCode, Uri};
use serde_json::Value;
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};

#[derive(Clone)]
struct Post {
    path: String,
    headers: HeaderMap,
    body: String,
}

/// It keeps all that it is sent.
struct Hook {
    address: String,
    posts: Arc<Mutex<Vec<Post>>>,
}

impl Hook {
    /// It answers with these statuses first, and then with 200. It runs until the tests end.
    fn start(statuses: &'static [u16]) -> Hook {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let hook =
            Hook { address: format!("http://{}", listener.local_addr().unwrap()), posts: Arc::default() };
        let posts = hook.posts.clone();
        let routes = Router::new().fallback(async move |address: Uri, headers: HeaderMap, body: String| {
            let mut posts = posts.lock().unwrap();
            posts.push(Post { path: address.to_string(), headers, body });
            (
                StatusCode::from_u16(*statuses.get(posts.len() - 1).unwrap_or(&200)).unwrap(),
                [("location", "/elsewhere")],
            )
        });
        serve_in_the_background(listener, routes);
        hook
    }

    /// Counted from 0. It waits for it.
    #[track_caller]
    fn post(&self, index: usize) -> Post {
        wait_until(|| self.posts.lock().unwrap().len() > index);
        self.posts.lock().unwrap()[index].clone()
    }

    #[track_caller]
    fn gets(&self, index: usize, kind: &str, title: &str, text: &[&str]) -> Value {
        let found: Value = serde_json::from_str(&self.post(index).body).unwrap();
        let has_the_text = text.iter().all(|part| found["message"].as_str().unwrap().contains(part));
        assert!(
            found["kind"] == kind && found["title"] == title && has_the_text,
            "{} {} {}",
            found["kind"],
            found["title"],
            found["message"]
        );
        found
    }
}

fn command(life: &Life, more: &[&str]) -> Command {
    let mut command = harness::command();
    command
        .args(["serve", "--settings", &life.path("settings.toml")])
        .args(more)
        .env("NO_PROXY", "127.0.0.1");
    command
}

/// With a file of live data that says nothing as yet.
fn serve(life: &Life, clock: &str, more: &[&str]) -> Running {
    life.write("live.pb", message(clock, &[]));
    let files = ["feed.zip", "work.ics", "live.pb"].map(|name| life.path(name));
    start(command(life, more).args(files).arg(format!("--now=2027-01-15T{clock}Z")).arg("--refresh=1"))
}

/// The shuttle's 9:00 is t12, and its 9:30 t14.
fn cancel(life: &Life, clock: &str, id: &str) {
    life.write("live.pb", message(clock, &[entity(stops(trip(id).number(4, CANCELED), ""))]));
}

#[test]
fn a_webhook_is_warned_and_then_told_to_go_with_a_link_to_that_journey_and_no_secret() {
    let (hook, secret) = (Hook::start(&[]), "DESCRIPTION:PIN sesame|URL:https://example.org/sesame");
    let life = Life::new(&[at("Client", "1000-1100", &format!("LOCATION:Stop C|{secret}"))]);
    let address = hook.address.replace("//", "//me:pw@") + "/hook?key=1";
    let server = serve(
        &life,
        "09:28:58",
        &["--webhook", &address, "--token=sesame", "--public-url=https://example.org/trips?token=sesame"],
    );
    let soon = hook.gets(
        0,
        "soon",
        "Leave by 09:30 for Client",
        &["09:30 bus 14 from Stop A to Stop C\n09:50 arrive at Stop C"],
    );
    hook.gets(1, "leave", "Go now: leave by 09:30 for Client", &["09:30 bus 14"]);

    let mut of_the_day = server.get("/api/day?token=sesame").json()["next"].take();
    of_the_day.as_object_mut().unwrap().retain(|name, _| name != "for" && name != "clash");
    assert_eq!(soon["trip"], of_the_day);
    let query = soon["url"].as_str().unwrap().strip_prefix("https://example.org/trips/?").unwrap();
    assert_eq!(server.plan(&format!("{query}&token=sesame"))["followed"]["holds"], true);
    let Post { path, headers, body } = hook.post(0);
    assert_eq!((&path[..], &headers["authorization"]), ("/hook?key=1", &"Basic bWU6cHc=".parse().unwrap()));
    assert!(headers["content-type"] == "application/json" && !body.contains("sesame"));
}

#[test]
fn a_step_free_traveller_is_told_of_a_worse_bus_a_lift_that_is_out_and_what_is_unknown() {
    let (hook, life) = (Hook::start(&[]), Life::new(&[client()]));
    life.save("step-free = true\n");
    let _server = serve(&life, "08:45:00", &["--webhook", &hook.address, "--warn=60"]);
    hook.gets(0, "soon", "Leave by 09:30 for Client", &[r#"whether a wheelchair can use line "14""#]);
    let worse_bus = entity(stops(trip("t14"), "").part(3, proto().number(4, 3)));
    let lift_out = alert_entity(alert_body("Lift out", "stop=C", "").number(7, 11));
    life.write("live.pb", message("08:45:00", &[worse_bus, lift_out]));
    let why = "The 09:30 (bus 14 from Stop A) is not step-free.\nAlert: Lift out\n09:00 bus 12";
    hook.gets(1, "changed", "Leave by 09:00 for Client, 30 minutes sooner", &[why]);
}

#[test]
fn a_change_says_why_and_what_to_do_now() {
    let (hook, life) = (Hook::start(&[]), Life::new(&[client()]));
    let _server = serve(&life, "08:45:00", &["--webhook", &hook.address, "--warn=60"]);
    hook.gets(0, "soon", "Leave by 09:30 for Client", &[]);
    cancel(&life, "08:45:00", "t14");
    let why = "The 09:30 (bus 14 from Stop A) is cancelled.\n09:00 bus 12";
    hook.gets(1, "changed", "Leave by 09:00 for Client, 30 minutes sooner", &[why]);

    let write = |events: &[String]| life.write("work.ics", calendar(&events.concat()));
    write(&[client(), at("Sync", "0905-0910", MEET)]);
    let late = hook.gets(
        2,
        "changed",
        "Leave by 10:00 for Client, and be 20 min late",
        &["now runs into a call", "10:00 bus 16"],
    );
    assert_eq!(late["trip"]["depart"], "2027-01-15T10:00:00+00:00");
    write(&[at("Client", "1100-1200", "LOCATION:Stop C")]);
    hook.gets(3, "changed", "Leave by 10:30 for Client, 30 minutes later", &["has moved to 11:00"]);
    write(&[]);
    assert!(hook.gets(4, "changed", "The trip for Client is off", &["need not leave"])["trip"].is_null());
}

#[test]
fn under_way_it_keeps_to_the_journey_that_it_told_of() {
    let feed = crate::timetables::feed::Feed::new(&[
        "A 9:00, B 9:10",
        "B 9:20, C 9:30",
        "B 9:55, C 10:05",
        "A 9:10, B 9:21",
        "C 11:00, A 11:20",
    ]);
    let (hook, life) = (Hook::start(&[]), Life::on(&feed, &[client()]));
    let _server = serve(&life, "08:59:59", &["--webhook", &hook.address]);
    hook.gets(0, "leave", "Go now: leave by 09:00 for Client", &["09:20 bus 1"]);
    std::thread::sleep(std::time::Duration::from_millis(1200));
    cancel(&life, "09:00:00", "t1");
    let title = "Change of plan for Client: take the 09:55 (bus 2 from Stop B); arrive at 10:05, 5 min late";
    let found = hook.gets(1, "changed", title, &["(bus 1 from Stop B) is cancelled"]);
    assert_eq!(
        (&found["trip"]["legs"][0]["trip_id"], &found["trip"]["followed"]["stage"]),
        (&"t0".into(), &"under-way".into())
    );
}

#[test]
fn what_cannot_be_done_is_told_a_day_ahead() {
    let tomorrow = |event: String| event.replace("0115", "0116");
    for (events, title, text) in [
        (
            vec![client(), at("Lunch", "1110-1200", "LOCATION:Stop B")],
            "A clash: leave by 11:15 for Lunch, and be 15 min late",
            "leave by 10:45",
        ),
        (
            vec![tomorrow(at("Teeth", "0700-0800", "LOCATION:Xylophone"))],
            "The place of Teeth, at 07:00 tomorrow, is not found",
            "[places]",
        ),
        (vec![at("Far", "0900-1000", "LOCATION:Stop F")], "No journey to Far for 09:00", "Stop F"),
        (
            Vec::from_iter((0..51).map(|index| at(&index.to_string(), "1000-1100", "LOCATION:Stop C"))),
            "No plan for your day today",
            "at most 50",
        ),
    ] {
        let (hook, life) = (Hook::start(&[]), Life::new(&events));
        let _server = serve(&life, "07:20:00", &["--webhook", &hook.address]);
        hook.gets(0, "clash", title, &[text]);
    }
}

#[test]
fn a_start_after_a_cancellation_has_moved_the_time_into_the_past_says_so() {
    let (hook, life) = (Hook::start(&[]), Life::new(&[client()]));
    cancel(&life, "09:10", "t14");
    let files = ["feed.zip", "work.ics", "live.pb"].map(|name| life.path(name));
    let _server =
        start(command(&life, &["--webhook", &hook.address, "--now=2027-01-15T09:10:00Z"]).args(files));
    hook.gets(
        0,
        "clash",
        "It is too late to reach Client by 10:00",
        &["is cancelled", "soonest you can arrive is 10:20"],
    );
}

#[test]
fn a_guess_at_the_place_is_said() {
    let (hook, life) = (
        Hook::start(&[]),
        Life::new(&[at("Client", "1000-1100", "LOCATION:Xylophone Ltd\\, Stop C\\, Third floor")]),
    );
    let _server = serve(&life, "09:25:00", &["--webhook", &hook.address]);
    hook.gets(0, "soon", "Leave by 09:30 for Client", &["taken to be \"Stop C\""]);
    assert!(life.run("day", "--format=ics").out.replace("\r\n ", "").contains("taken to be \"Stop C\""));
}

#[test]
fn data_that_is_out_of_date_is_trouble() {
    let (hook, life) = (Hook::start(&[]), Life::new(&[client()]));
    let server = serve(&life, "09:00:00", &["--webhook", &hook.address]);
    life.write("live.pb", message("", &[]));
    wait_until(|| server.get("/api/status").json()["live"][0]["age"].is_null());
    life.write("live.pb", message("8:45", &[]));
    hook.gets(
        0,
        "trouble",
        "Leave by 09:30 for Client, but the data is out of date",
        &["live.pb is 15 minutes old"],
    );
}

#[test]
fn a_failure_is_tried_again_and_holds_up_no_other_receiver() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let (flaky, good, life) = (Hook::start(&[307]), Hook::start(&[]), Life::new(&[client()]));
    let addresses = [
        format!("http://{}", silent.local_addr().unwrap()),
        flaky.address.clone() + "/private-key",
        good.address.clone(),
    ];
    let server = serve(
        &life,
        "09:25:00",
        &Vec::from_iter(addresses.iter().flat_map(|address| ["--webhook", address])),
    );
    good.gets(0, "soon", "Leave by 09:30 for Client", &[]);
    wait_until(|| server.log().contains("A message to 127.0.0.1 could not be sent: it answered 307"));
    let (problems, page) = (server.problems(), server.get("/day").text);
    assert!(flaky.posts.lock().unwrap().len() > 1 || (problems[0].contains("307") && page.contains("307")));
    assert_eq!((flaky.post(1).path, flaky.post(1).body), ("/private-key".to_owned(), flaky.post(0).body));
    wait_until(|| server.problems().iter().all(|problem| !problem.contains("307")));
    assert!(
        !(server.log() + &problems.concat() + &page).contains("private-key")
            && good.posts.lock().unwrap().len() == 1
    );
}

#[test]
fn regular_trips_are_watched_on_their_days_with_their_own_options() {
    let (hook, life) = (Hook::start(&[]), Life::new(&[at("Sync", "0940-0945", MEET), lunch()]));
    let trip = |name: &str, more: &str| format!("[[trips]]\nname = '{name}'\nto = 'Stop C'\n{more}\n");
    let trips = [
        trip("Choir", "arrive = '10:00'\ndays = 'SAT-thu'\nfrom = 'Stop B'"),
        trip("Once", "arrive = '10:00'\ndate = 2027-01-22\nfrom = 'Stop B'"),
        trip("Work", "arrive = 10:00:00\ndays = ['mon', 'Wed-Friday']"),
        trip("The same", "by = '10am'"),
        trip("Stroll", "depart = '8:56'\nfrom = 'Stop B'\ncall = ['9:05-9:08']"),
    ];
    life.save(&format!("[serve]\nwebhook = '{}'\nwarn = 20\n{}", hook.address, trips.concat()));
    let _server = serve(&life, "08:55:00", &[]);
    hook.gets(0, "soon", "Leave by 09:00 for Work", &[]);
    hook.gets(1, "soon", "Leave by 09:10 for Stroll", &[]);
    life.write("work.ics", calendar(&at("Sync", "0915-0945", MEET)));
    hook.gets(2, "changed", "Leave by 10:00 for Work, and be 20 min late", &[]);
}

#[test]
fn it_is_refused_with_nothing_to_watch_and_no_address_is_quoted() {
    let life = Life::new(&[client()]);
    let refusal = |more: &[&str], words: &[&str]| {
        let reply = harness::run(command(&life, more).arg("--listen=127.0.0.1:0"), "").refusal(words);
        assert!(!reply.err.contains("secret"));
    };
    let hook = "--webhook=http://127.0.0.1:1/secret";
    refusal(&[hook, &life.path("feed.zip")], &["no trip to watch", "[[trips]]"]);
    refusal(&[hook, &life.path("feed.zip"), "--public"], &["--public"]);
    refusal(&["--notify=ntfy.example.org/secret"], &["--notify", "https://"]);
    refusal(&[hook, "--public-url=ftp://secret"], &["--public-url"]);
    refusal(&[hook, "--warn=-1"], &["--warn", "0 to 1440"]);
    refusal(&["--test-notify"], &["nowhere to send"]);
    life.write("settings.toml", "files = ['feed.zip', 'work.ics']");
    refusal(&[hook], &["no trip to watch", "Home"]);
    life.write("settings.toml", "files = ['feed.zip']\n[[trips]]\nto = 'Stop C'\narrive = 9");
    refusal(&[hook], &["the regular trip \"Stop C\"", "from is missing"]);
    for (lines, words) in [
        ("[[trips]]\nname = 'Work'", "line 1: this trip needs to"),
        ("[[trips]]\nto = 'A'", "needs arrive or depart"),
        ("[[trips]]\nto = 'A'\narrive = 9\ndepart = 8", "both arrive and depart"),
        ("[[trips]]\nto = 'A'\narrive = 'tomorrow 9am'", "line 3: \"arrive\": expected a time of day"),
        ("[[trips]]\nto = 'A'\narrive = 9\ndays = 'mon-'", "line 4: \"days\": expected days of the week"),
        ("[[trips]]\nto = 'A'\narrive = 9\ndate = 'friday'", "a date with its year"),
        ("[[trips]]\nto = 'A'\narive = 9", "did you mean arrive?"),
        ("[trips]\nto = 'A'", "[[trips]] in double brackets"),
        ("trips = [1]", "found an integer"),
        (&"[[trips]]\nto = 'A'\narrive = 9\n".repeat(101), "limit of 100 trips"),
        ("[serve]\nnotify = ['secret']", "start with http"),
        ("[serve]\nwarn = 'secret'", "minutes"),
    ] {
        life.write("settings.toml", lines);
        refusal(&[], &[words]);
    }
}

#[test]
fn a_test_needs_no_files_and_says_how_it_went() {
    let (good, bad, life) = (Hook::start(&[]), Hook::start(&[403]), Life::new(&[]));
    life.write(
        "settings.toml",
        format!("[serve]\nnotify = ['{}/topic']\nheader = '127.0.0.1=Priority: 5'", good.address),
    );
    assert_eq!(
        harness::run(&mut command(&life, &["--test-notify"]), "").success(),
        "A message to 127.0.0.1 was sent.\n"
    );
    assert_eq!(Vec::from_iter(good.post(0).headers.get_all("priority")), ["5"]);
    let reply =
        harness::run(&mut command(&life, &["--test-notify", "--notify=", "--webhook", &bad.address]), "");
    assert_eq!(
        (reply.code, reply.out.lines().count(), reply.out.contains("may need a key")),
        (Some(1), 1, true)
    );
    bad.gets(0, "test", "leaveby can reach you", &[]);
}

const NTFY_TOKEN: &str = "tk_0123456789abcdefghijklmnopqrs";

/// The real program, on which only the topic `open` needs no token.
struct Ntfy {
    process: Child,
    address: String,
    _folder: tempfile::TempDir,
}

impl Ntfy {
    fn start() -> Ntfy {
        let (folder, program) =
            (tempfile::tempdir().unwrap(), std::env::var("NTFY").unwrap_or("ntfy".to_owned()));
        let host = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
        let configuration = folder.path().join("server.yml");
        std::fs::write(&configuration, "").unwrap();
        let hash = harness::run(Command::new(&program).args(["user", "hash"]), "word\nword\n").out;
        let mut command = Command::new(program);
        command.args([
            "serve",
            "--listen-http",
            &host,
            "--auth-default-access=deny-all",
            "--auth-access=*:open:rw",
        ]);
        command.arg("--config").arg(configuration).arg("--auth-file").arg(folder.path().join("users.db"));
        command.args([
            format!("--auth-users=me:{}:admin", hash.trim()),
            format!("--auth-tokens=me:{NTFY_TOKEN}"),
        ]);
        let process = command.stderr(Stdio::null()).spawn().unwrap();
        wait_until(|| std::net::TcpStream::connect(&host).is_ok());
        Ntfy { process, address: format!("http://{host}"), _folder: folder }
    }

    /// The first, once there is one.
    fn message(&self, topic: &str) -> Value {
        let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
        let read = || {
            let request = agent.get(format!("{}/{topic}/json?poll=1", self.address));
            request
                .header("authorization", format!("Bearer {NTFY_TOKEN}"))
                .call()
                .unwrap()
                .into_body()
                .read_to_string()
                .unwrap()
        };
        wait_until(|| !read().is_empty());
        serde_json::from_str(read().lines().next().unwrap()).unwrap()
    }
}

impl Drop for Ntfy {
    fn drop(&mut self) {
        let _ = (self.process.kill(), self.process.wait());
    }
}

#[test]
#[ignore = "needs ntfy, on the path or named by NTFY"]
fn the_real_ntfy_gets_any_title_whole_and_takes_a_token() {
    let ntfy = Ntfy::start();
    let (long, key) = ("予算".repeat(150), format!("--header=127.0.0.1=Authorization: Bearer {NTFY_TOKEN}"));
    for (topic, written, read) in [
        ("open", "Größe 予算 🚌", "Größe 予算 🚌"),
        ("break", "One\\nPriority: 1", "One Priority: 1"),
        ("encoded", "=?UTF-8?B?SGk=?=", "=?UTF-8?B?SGk=?="),
        ("long", &long, &long),
    ] {
        let life = Life::new(&[crate::calendars::event(&format!(
            "SUMMARY:{written}|DTSTART:20270115T100000Z|LOCATION:Stop C"
        ))]);
        let options =
            [&format!("--notify={}/{topic}", ntfy.address), "--public-url=https://trips.example.org", &key];
        let _server = serve(&life, "09:29:10", &options[..if topic == "open" { 2 } else { 3 }]);
        let found = ntfy.message(topic);
        assert_eq!(
            (&found["title"], &found["priority"]),
            (&format!("Go now: leave by 09:30 for {read}").into(), &4.into())
        );
        assert!(
            found["message"].as_str().unwrap().starts_with("09:30 bus 14") && found["attachment"].is_null()
        );
        assert!(
            found["click"].as_str().unwrap().starts_with("https://trips.example.org/?from=Home&to=Stop+C")
        );
    }
    let life = Life::new(&[]);
    let attempt =
        |address: String| harness::run(&mut command(&life, &["--test-notify", "--notify", &address]), "");
    assert!(attempt(format!("{}/closed", ntfy.address)).out.contains("403 Forbidden, so it may need a key"));
    attempt(ntfy.address.replace("//", &format!("//:{NTFY_TOKEN}@")) + "/closed").success();
    assert_eq!(ntfy.message("closed")["title"], "leaveby can reach you");
}
