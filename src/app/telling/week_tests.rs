//! A week in the example town with a simulated clock, while the files are swapped and the receiver comes and goes.

use super::due::Kind;
use super::message::Message;
use super::outbox::Outbox;
use super::watch::{Watch, Wishes};
use crate::app::calendars::file::CalendarFile;
use crate::app::question::options::{ARRIVE, Defaults, FROM, TO};
use crate::app::question::regular::{RegularTrip, weekdays};
use crate::app::question::reply::Circumstances;
use crate::app::sources::Sources;
use crate::app::sources::contents::LiveSource;
use crate::app::sources::files::Files;
use crate::plan::LiveFile;
use crate::seeded::seeded;
use jiff::{SignedDuration, Timestamp};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;
use std::ops::Range;
use std::sync::Arc;

#[allow(dead_code)]
#[path = "../../../tests/plan/timetables/message.rs"]
mod realtime;

const DAY: i64 = 86_400;
const WEEK: i64 = 7 * DAY;

/// On Monday 11 January 2027.
fn at(seconds: i64) -> Timestamp {
    Timestamp::from_second(1_799_625_600 + seconds).unwrap()
}

fn town(now: Timestamp) -> Sources {
    let paths = ["examples/town-feed", "examples/town.osm"].map(Into::into);
    Files::new(&paths, &[], None).and_then(|mut files| Sources::new(files.load()?, now)).ok().unwrap()
}

/// The example's Friday, on every day.
fn calendar(now: Timestamp) -> Arc<CalendarFile> {
    let text = include_str!("../../../examples/work.ics").replace("FREQ=WEEKLY", "FREQ=DAILY");
    let text = text.replace("20270114T180000Z", &now.strftime("%Y%m%dT%H%M%SZ").to_string());
    Arc::new(CalendarFile::read("work.ics", text.as_bytes(), 0).ok().unwrap())
}

#[derive(Clone, Copy)]
enum News {
    None,
    Cancelled,
    /// Such as `ORC -1`, for a minute early from that stop.
    Running(&'static str),
}

/// Of that day's 08:26.
fn live(now: Timestamp, news: News) -> Vec<LiveSource> {
    let trip = realtime::trip(&format!("1-out start=8:26:00 date={}", now.strftime("%Y%m%d")));
    let update = match news {
        News::None => None,
        News::Cancelled => Some(realtime::stops(trip.number(4, realtime::CANCELED), "")),
        News::Running(stops) => Some(realtime::stops(trip, stops)),
    };
    let bytes = realtime::stamped(Some(now.as_second()), &Vec::from_iter(update.map(realtime::entity)));
    vec![LiveSource {
        name: "live.pb".to_owned(),
        file: LiveFile::read("live.pb", &bytes[..]).unwrap(),
        feeds_before: 1,
    }]
}

fn look(watch: &mut Watch, sources: &Sources, clock: Timestamp) -> Vec<Message> {
    watch.look(&Circumstances {
        sources,
        problems: &[],
        clock,
        languages: &[],
        interrupt: Default::default(),
    })
}

fn wishes() -> Wishes {
    let options = vec![(TO, "Quay".to_owned()), (ARRIVE, "20:00".to_owned())];
    Wishes {
        defaults: Defaults(vec![(FROM, "Home".to_owned())]),
        regular_trips: vec![RegularTrip {
            name: "Choir".to_owned(),
            options,
            weekdays: weekdays("sat-mon"),
            date: None,
        }],
        warning: SignedDuration::from_mins(10),
        public_url: None,
    }
}

/// On Tuesday and Thursday the bus is cancelled from 07:50, and on Wednesday the live data stops from 07:00 to 09:00.
/// It gives each message with when it was made, and checks what the watch keeps at each midnight.
fn messages_of_a_week() -> Vec<(i64, Message)> {
    let (mut watch, mut sources, mut made, mut sizes) =
        (Watch::new(wishes()), town(at(0)), Vec::new(), Vec::new());
    for second in 0..WEEK {
        let (now, day, time) = (at(second), second / DAY, second % DAY);
        let is_refreshed = second % 600 == 0 && !(day == 2 && (7 * 3600..9 * 3600).contains(&time));
        if second % (17 * 3600) == 0 {
            sources =
                Sources { live_files: sources.live_files, ..town(now) }.with_calendars(vec![calendar(now)]);
            sources = sources.with_live(sources.live_files.clone(), now).ok().unwrap();
        }
        if is_refreshed {
            let is_cancelled = [1, 3].contains(&day) && time >= 7 * 3600 + 3000;
            let news = if is_cancelled { News::Cancelled } else { News::None };
            sources = sources.with_live(live(now, news), now).ok().unwrap();
        }
        if is_refreshed || watch.wants_a_look(now) {
            // What is kept here would hide what the watch itself keeps.
            let lighter = |message| (second, Message { trip: Value::Null, ..message });
            made.extend(look(&mut watch, &sources, now).into_iter().map(lighter));
        }
        sizes.extend((time == DAY - 1).then(|| watch.size()));
    }
    // Four days of five trips, most with a journey that was seen.
    assert!(sizes.iter().all(|&size| size <= 35), "{sizes:?}");
    made
}

/// When each is first received, if it is, by a receiver that is down at these times.
fn received(made: &[(i64, Message)], outages: &[Range<i64>]) -> Vec<Option<i64>> {
    let (mut outbox, mut received, mut now) = (Outbox::default(), vec![None; made.len()], 0);
    let mut failures = vec![Vec::new(); made.len()];
    while now < WEEK {
        for (index, (_, message)) in made.iter().enumerate().filter(|(_, (time, _))| *time == now) {
            outbox.add(Message { trip: index.into(), ..message.clone() });
        }
        while let Some(waiting) = outbox.take(at(now)) {
            let index = waiting.message.trip.as_u64().unwrap() as usize;
            if outages.iter().any(|outage| outage.contains(&now)) {
                failures[index].push(now);
                outbox.put_back(waiting, at(now));
            } else {
                assert_eq!(received[index].replace(now), None);
            }
        }
        let next_made = made.iter().map(|(time, _)| *time).find(|&time| time > now);
        now = if outbox.is_empty() { next_made.unwrap_or(WEEK) } else { now + 1 };
    }
    for times in failures {
        let pauses = Vec::from_iter(times.windows(2).map(|pair| pair[1] - pair[0]));
        assert!(
            pauses.first() <= Some(&5) && pauses.windows(2).all(|pair| pair[1] <= 2 * pair[0]),
            "{pauses:?}"
        );
    }
    received
}

#[test]
fn over_a_week_each_trip_is_told_of_and_no_message_is_lost_while_it_is_of_use() {
    let made = messages_of_a_week();
    let of_day = |day: i64| {
        let own = made.iter().filter(|(time, _)| time / DAY == day);
        Vec::from_iter(
            own.map(|(time, message)| format!("{} {}", at(*time).strftime("%H:%M:%S"), message.title)),
        )
    };
    assert_eq!(
        of_day(1)[..4],
        [
            "07:50:00 Leave by 08:13 for Design review, 8 minutes sooner",
            "08:03:46 Leave by 08:13 for Design review",
            "08:12:46 Go now: leave by 08:13 for Design review",
            "11:48:48 Leave by 11:58 for Dentist",
        ]
    );
    assert_eq!(of_day(2)[0], "07:21:41 Leave by 08:21 for Design review, but the data is out of date");
    let count = |kind| made.iter().filter(|(_, message)| message.kind == kind).count();
    assert_eq!(
        [Kind::Soon, Kind::Leave, Kind::Changed, Kind::Trouble, Kind::Clash].map(count),
        [31, 31, 2, 1, 0]
    );

    let outage = (0..made.len(), -100..600i64, 1..900i64);
    proptest!(seeded(30), |(outages in vec(outage, 0..40))| {
        let outages = Vec::from_iter(outages.into_iter().map(|(index, lead, length)| made[index].0 - lead..made[index].0 - lead + length));
        for ((time, message), received) in made.iter().zip(received(&made, &outages)) {
            let until = message.until.duration_since(at(0)).as_secs();
            let is_up = |time: i64| outages.iter().all(|outage| !outage.contains(&time));
            // It is tried at once, at its last moment, and every half minute between.
            let sure = (*time..until).find(|&start| (start..until.min(start + 31)).all(is_up)).or(is_up(*time).then_some(*time));
            prop_assert!(received.is_none_or(|received| received <= until));
            prop_assert!(sure.is_none_or(|sure| received.is_some_and(|received| received <= sure + 30)), "{}", message.title);
        }
    });
}

#[test]
fn a_change_takes_the_place_of_what_still_waits_for_its_trip() {
    let message = |kind, key: &str| Message { kind, key: key.to_owned(), ..Message::test(None) };
    let mut outbox = Outbox::default();
    for (kind, key) in
        [(Kind::Clash, "a"), (Kind::Soon, "a"), (Kind::Soon, "b"), (Kind::Changed, "a"), (Kind::Leave, "a")]
    {
        outbox.add(message(kind, key));
    }
    let taken = Vec::from_iter(std::iter::from_fn(|| outbox.take(at(0))).map(|waiting| waiting.message.kind));
    assert_eq!(taken, [Kind::Clash, Kind::Soon, Kind::Changed, Kind::Leave]);
}

#[test]
fn a_message_is_tried_a_last_time_before_it_is_of_no_use() {
    let made = [(0, Message { until: at(60), ..Message::test(None) })];
    assert_eq!([59, 60].map(|back_at| received(&made, &[0..30, 30..back_at])[0]), [Some(59), None]);
}

#[test]
fn nothing_waits_for_a_clock_that_has_gone_back() {
    let mut outbox = Outbox::default();
    outbox.add(Message::test(None));
    let waiting = outbox.take(at(DAY)).unwrap();
    outbox.put_back(waiting, at(DAY));
    assert!(outbox.take(at(DAY)).is_none() && outbox.take(at(0)).is_some());

    let (mut watch, sources) = (Watch::new(wishes()), town(at(0)));
    look(&mut watch, &sources, at(DAY));
    assert!(!watch.wants_a_look(at(DAY + 1)) && watch.wants_a_look(at(0)));
}

#[test]
fn a_bus_that_wobbles_by_a_minute_sends_nothing_before_leaving_or_on_the_way() {
    let wobbles = [News::Running("ORC -1"), News::Running("ORC +1"), News::None];
    for first in 0..wobbles.len() {
        let (mut watch, sources) = (Watch::new(wishes()), town(at(0)).with_calendars(vec![calendar(at(0))]));
        let mut kinds = Vec::new();
        for (second, news) in (8 * 3600..9 * 3600).step_by(20).zip(wobbles.into_iter().cycle().skip(first)) {
            let sources = sources.with_live(live(at(second), news), at(second)).ok().unwrap();
            kinds.extend(look(&mut watch, &sources, at(second)).iter().map(|message| message.kind));
        }
        assert_eq!(kinds, [Kind::Soon, Kind::Leave], "{first}");
    }
}
