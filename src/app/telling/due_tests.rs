//! What is due, on made-up mornings with a simulated clock. Times are seconds from 05:00, and one is due at 09:00.

use super::due::{Due, Fate, Journey, Kind, Moment, Told, Trip};
use crate::seeded::seeded;
use jiff::{SignedDuration, Timestamp};
use proptest::collection::vec;
use proptest::prelude::*;

const DUE: i64 = 4 * 3600;
const RIDE: i64 = 20 * 60;
const WARNING: i64 = 600;
const TICK: i64 = 10;

/// Ten minutes apart from 07:40 on. Bus 6, at 08:40, is the last that is in time.
const BUSES: usize = 10;

fn at(seconds: i64) -> Timestamp {
    Timestamp::from_second(1_799_989_200 + seconds).unwrap()
}

fn seconds(time: Timestamp) -> i64 {
    time.duration_since(at(0)).as_secs()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Event {
    Cancel(usize),
    /// By so many minutes, at the far end.
    Delay(usize, i64),
    /// It leaves so many minutes early.
    Early(usize, i64),
    Mend(usize),
    /// The appointment, and the buses with it, by so many minutes.
    Move(i64),
    Drop,
    Return,
    OutOfDate,
    Restart,
    /// For so many minutes.
    Sleep(i64),
}

#[derive(Clone, Copy, Default)]
struct Bus {
    is_cancelled: bool,
    early: i64,
    delay: i64,
}

#[derive(Default)]
struct World {
    buses: [Bus; BUSES],
    moved: i64,
    is_dropped: bool,
    is_out_of_date: bool,
}

impl World {
    fn journey(&self, index: usize) -> Option<Journey<()>> {
        let (bus, leave) = (self.buses[index], 9600 + 600 * index as i64 + self.moved);
        let arrive = leave + RIDE + bus.delay;
        let way = index as u32 + self.moved.unsigned_abs() as u32;
        (!bus.is_cancelled).then(|| Journey {
            leave: at(leave - bus.early),
            arrive: at(arrive),
            way,
            is_late: arrive > DUE + self.moved,
            ticket: (),
        })
    }

    fn journeys(&self) -> impl DoubleEndedIterator<Item = Journey<()>> {
        (0..BUSES).filter_map(|index| self.journey(index))
    }

    fn best(&self) -> Option<Journey<()>> {
        self.journeys().rfind(|journey| !journey.is_late)
    }

    /// As it now stands, if it holds.
    fn kept(&self, chosen: &Journey<()>) -> Option<Journey<()>> {
        self.journeys().find(|journey| {
            journey.way == chosen.way && (!journey.is_late || journey.arrive <= chosen.arrive)
        })
    }

    fn trips(&self, told: &Told<()>, now: Timestamp) -> Vec<Trip<()>> {
        let best = self.best();
        let fate = told.journey("work", best.as_ref(), now).map(|chosen| {
            let same = self.journeys().find(|journey| journey.way == chosen.way);
            let soonest =
                self.journeys().filter(|journey| journey.leave >= now).min_by_key(|journey| journey.arrive);
            let instead = same.clone().filter(|_| chosen.leave < now).or(soonest);
            let is_in_reach =
                |kept: &Journey<()>| chosen.leave < now || kept.leave >= now || kept.is_much_like(chosen);
            self.kept(chosen)
                .filter(is_in_reach)
                .map_or(Fate::Broken { instead, is_by_delay: same.is_some() }, Fate::Holds)
        });
        let trip = Trip {
            key: "work".to_owned(),
            time: at(DUE + self.moved),
            can_be_made: best.is_some(),
            is_overtaken: false,
            best,
            fate,
        };
        Vec::from_iter((!self.is_dropped).then_some(trip))
    }
}

/// Looks only when something has happened, or when it has asked to. `check` sees each moment at which it is awake,
/// with all that has been sent since it started.
fn live_through(
    events: &[(i64, Event)],
    mut check: impl FnMut(i64, &World, &[(i64, Due<()>)]),
) -> Vec<(i64, Due<()>)> {
    let (mut world, mut told, mut sent) = (World::default(), Told::default(), Vec::new());
    let (mut next_look, mut wakes_at, mut started) = (0, 0, 0);
    for now in (0..8 * 3600).step_by(TICK as usize) {
        for &(_, event) in events.iter().filter(|(time, _)| *time == now) {
            next_look = 0;
            match event {
                Event::Cancel(bus) => world.buses[bus].is_cancelled = true,
                Event::Delay(bus, minutes) => world.buses[bus].delay = 60 * minutes,
                Event::Early(bus, minutes) => world.buses[bus].early = 60 * minutes,
                Event::Mend(bus) => world.buses[bus] = Bus::default(),
                Event::Move(minutes) => world.moved = 60 * minutes,
                Event::Drop | Event::Return => world.is_dropped = event == Event::Drop,
                Event::OutOfDate => world.is_out_of_date = true,
                Event::Restart => (told, started) = (Told::default(), sent.len()),
                Event::Sleep(minutes) => wakes_at = now + 60 * minutes,
            }
        }
        if now < wakes_at {
            continue;
        }
        if now >= next_look {
            let moment = Moment {
                now: at(now),
                warning: SignedDuration::from_secs(WARNING),
                is_out_of_date: world.is_out_of_date,
            };
            let trips = world.trips(&told, moment.now);
            let (after, due) = told.after(&trips, moment);
            (next_look, told) = (seconds(after.next_look(moment)), after);
            sent.extend(due.into_iter().map(|due| (now, due)));
        }
        check(now, &world, &sent[started..]);
    }
    sent
}

fn clock(seconds: i64) -> String {
    at(seconds).strftime("%H:%M").to_string()
}

/// Each event is at a time such as `08:30`. Each message is as `08:30 soon 08:40`, with the time to leave last.
fn messages(events: &[(&str, Event)]) -> String {
    let time = |text: &str| (0..8 * 3600).step_by(60).find(|&seconds| clock(seconds) == text).unwrap();
    let sent =
        live_through(&Vec::from_iter(events.iter().map(|&(text, event)| (time(text), event))), |_, _, _| ());
    let worded = |(now, due): &(i64, Due<()>)| {
        let leave = due.journey.as_ref().map_or("-".to_owned(), |journey| clock(seconds(journey.leave)));
        format!("{} {} {leave}", clock(*now), due.kind.word())
    };
    Vec::from_iter(sent.iter().map(worded)).join(", ")
}

#[test]
fn each_rule_gives_its_messages() {
    use Event::*;
    const USUAL: &str = "08:30 soon 08:40, 08:39 leave 08:40";
    let all_cancelled = |time| Vec::from_iter((0..BUSES).map(|bus| (time, Cancel(bus))));
    for (events, expected) in [
        (vec![], USUAL.to_owned()),
        // Sooner, within three hours and before them.
        (vec![("07:50", Cancel(6))], "07:50 changed 08:30, 08:20 soon 08:30, 08:29 leave 08:30".into()),
        (vec![("05:29", Cancel(6))], "08:20 soon 08:30, 08:29 leave 08:30".into()),
        (vec![("05:31", Cancel(6))], "05:31 changed 08:30, 08:20 soon 08:30, 08:29 leave 08:30".into()),
        (
            vec![("07:00", Early(6, 1)), ("07:10", Early(6, 2))],
            "07:10 changed 08:38, 08:28 soon 08:38, 08:37 leave 08:38".into(),
        ),
        (
            vec![("08:31", Early(6, 1)), ("08:32", Early(6, 2))],
            "08:30 soon 08:40, 08:32 changed 08:38, 08:37 leave 08:38".into(),
        ),
        // A change that gives the time within the warning stands for it.
        (vec![("08:25", Cancel(6))], "08:25 changed 08:30, 08:29 leave 08:30".into()),
        // Later is told only after the warning.
        (
            vec![("07:50", Cancel(6)), ("08:00", Mend(6)), ("08:05", Cancel(6)), ("08:10", Mend(6))],
            format!("07:50 changed 08:30, {USUAL}"),
        ),
        (
            vec![("05:00", Cancel(6)), ("08:22", Mend(6))],
            "08:20 soon 08:30, 08:22 changed 08:40, 08:39 leave 08:40".into(),
        ),
        (vec![("05:00", Cancel(6)), ("08:31", Mend(6))], "08:20 soon 08:30, 08:29 leave 08:30".into()),
        (
            vec![("08:35", Move(120))],
            "08:30 soon 08:40, 08:35 changed 10:40, 10:30 soon 10:40, 10:39 leave 10:40".into(),
        ),
        // A journey that a delay has broken is not offered again.
        (
            vec![
                ("05:00", Move(10)),
                ("08:39", Early(6, 1)),
                ("08:40", Delay(6, 1)),
                ("08:40", Early(5, -3)),
                ("08:41", Mend(6)),
            ],
            "08:39 soon 08:49, 08:40 changed 08:43, 08:42 leave 08:43".into(),
        ),
        (
            vec![("07:50", Delay(6, 1)), ("08:00", Mend(6))],
            "07:50 changed 08:30, 08:20 soon 08:30, 08:29 leave 08:30".into(),
        ),
        // The only journeys in time have left.
        (vec![("08:33", Cancel(6))], "08:30 soon 08:40, 08:33 changed 08:50, 08:49 leave 08:50".into()),
        (
            vec![("08:25", Cancel(5)), ("08:25", Cancel(6))],
            "08:25 changed 08:50, 08:40 soon 08:50, 08:49 leave 08:50".into(),
        ),
        (
            vec![("08:33", Cancel(6)), ("08:35", Mend(6))],
            "08:30 soon 08:40, 08:33 changed 08:50, 08:35 changed 08:40, 08:39 leave 08:40".into(),
        ),
        (vec![("08:40", Cancel(6))], format!("{USUAL}, 08:40 changed 08:50, 08:49 leave 08:50")),
        ([all_cancelled("05:00"), vec![("05:00", Move(21 * 60 + 2))]].concat(), "06:02 clash -".into()),
        (
            vec![("05:00", Cancel(5)), ("08:22", Cancel(6)), ("08:23", Mend(6)), ("08:24", Cancel(6))],
            "08:22 changed 08:50, 08:23 changed 08:40, 08:24 changed 08:50, 08:40 soon 08:50, 08:49 leave 08:50".into(),
        ),
        // Under way.
        (
            vec![("08:45", Delay(6, 2)), ("08:47", Delay(6, 3)), ("08:49", Delay(6, 7))],
            format!("{USUAL}, 08:45 changed 08:40, 08:49 changed 08:40"),
        ),
        (vec![("09:01", Delay(6, 20))], USUAL.into()),
        // Off, and on again.
        (vec![("08:00", Drop)], String::new()),
        (
            vec![("08:32", Drop), ("08:34", Return)],
            "08:30 soon 08:40, 08:32 changed -, 08:34 changed 08:40, 08:39 leave 08:40".into(),
        ),
        (vec![("08:45", Drop)], format!("{USUAL}, 08:45 changed -")),
        (all_cancelled("06:00"), "06:00 clash -".into()),
        (all_cancelled("08:32"), "08:30 soon 08:40, 08:32 changed -".into()),
        (vec![("05:00", Drop), ("08:45", Return)], "08:45 clash -".into()),
        (vec![("06:00", OutOfDate)], format!("07:40 trouble 08:40, {USUAL}")),
        (vec![("08:41", OutOfDate)], USUAL.into()),
        // Only what is still of use.
        (vec![("08:35", Restart)], "08:30 soon 08:40, 08:35 soon 08:40, 08:39 leave 08:40".into()),
        (vec![("08:00", Sleep(35))], "08:35 soon 08:40, 08:39 leave 08:40".into()),
        (vec![("08:00", Sleep(40))], "08:40 leave 08:40".into()),
        (vec![("08:00", Sleep(41))], String::new()),
        (vec![("05:00", Sleep(225))], String::new()),
    ] {
        assert_eq!(messages(&events), expected, "{events:?}");
    }
}

fn time() -> impl Strategy<Value = i64> {
    prop_oneof![1 => 0..DUE / TICK, 4 => (DUE - 3600) / TICK..DUE / TICK].prop_map(|ticks| ticks * TICK)
}

/// The last bus always runs.
fn upset() -> impl Strategy<Value = Event> {
    let bus = || prop_oneof![4..7usize, 0..BUSES - 1];
    prop_oneof![
        3 => bus().prop_map(Event::Cancel),
        3 => (bus(), 0..15i64).prop_map(|(bus, minutes)| Event::Delay(bus, minutes)),
        2 => (bus(), 0..4i64).prop_map(|(bus, minutes)| Event::Early(bus, minutes)),
        4 => bus().prop_map(Event::Mend),
        1 => Just(Event::OutOfDate),
        1 => Just(Event::Restart),
        1 => (1..30i64).prop_map(Event::Sleep),
    ]
}

fn gives_the_time(due: &Due<()>) -> bool {
    [Kind::Soon, Kind::Leave, Kind::Changed].contains(&due.kind)
}

/// Someone who does as the last message says, and looks at nothing else, is never let down.
fn check_nothing_is_missed(now: i64, world: &World, sent: &[(i64, Due<()>)]) {
    let has = |kind| sent.iter().any(|(_, due)| due.kind == kind);
    let last =
        sent.iter().rfind(|(_, due)| gives_the_time(due)).map(|(time, due)| (*time, due.journey.as_ref()));
    let Some((told_at, Some(believed))) = last else {
        assert!(
            world.best().is_none_or(|best| !(now..=now + WARNING).contains(&seconds(best.leave))),
            "no warning"
        );
        return;
    };
    // A bus that is early may have taken them a little sooner than they were told.
    if now > seconds(believed.leave) - 120 {
        let was_awake_in_time = world
            .kept(believed)
            .is_some_and(|kept| now == seconds(kept.leave) && kept.leave == believed.leave);
        let is_the_plan = world.best().is_some_and(|best| best.way == believed.way) || has(Kind::Soon);
        assert!(
            !(was_awake_in_time && is_the_plan)
                || has(Kind::Leave)
                || sent.iter().any(|(_, due)| due.is_under_way),
            "no last call"
        );
        return;
    }
    let is_warned = has(Kind::Soon) || told_at >= seconds(believed.leave) - WARNING;
    // Lateness that has been told once may come again, and grow by a few minutes.
    let told_late = sent
        .iter()
        .filter_map(|(_, due)| due.journey.as_ref())
        .rfind(|other| other.way == believed.way && other.is_late);
    let arrive = told_late.map_or(believed.arrive, |late| late.arrive + SignedDuration::from_mins(4));
    let counted_on = match is_warned {
        true => world.kept(&Journey { arrive, ..believed.clone() }),
        false => world.journeys().rfind(|journey| !journey.is_late || told_late.is_some()),
    };
    let is_only_a_clash = !is_warned && world.best().is_none();
    assert!(
        is_only_a_clash
            || counted_on.is_some_and(|journey| seconds(journey.leave) > seconds(believed.leave) - 120),
        "a stale time"
    );
}

fn check_nothing_is_repeated(now: i64, sent: &[(i64, Due<()>)]) {
    let Some(((time, last), before)) = sent.split_last().filter(|((time, _), _)| *time == now) else {
        return;
    };
    let outline =
        |due: &Due<()>| due.journey.as_ref().map(|journey| (journey.way, journey.leave, journey.arrive));
    match last.kind {
        Kind::Changed => {
            let previous = before.iter().rfind(|(_, due)| gives_the_time(due));
            assert!(previous.is_none_or(|(_, due)| outline(due) != outline(last)), "a change to the same");
        }
        Kind::Leave => {
            let since_a_change = before.iter().rev().take_while(|(_, due)| due.kind != Kind::Changed);
            assert!(since_a_change.into_iter().all(|(_, due)| due.kind != Kind::Leave), "two last calls");
        }
        kind => assert!(before.iter().all(|(_, due)| due.kind != kind), "a second {kind:?}"),
    }
    assert!(seconds(last.until) > time - 120, "it is of no use");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_time_to_leave_is_missed_and_nothing_is_sent_twice(events in vec((time(), upset()), 0..14)) {
        live_through(&events, |now, world, sent| {
            check_nothing_is_missed(now, world, sent);
            check_nothing_is_repeated(now, sent);
        });
    }

    #[test]
    fn a_wobble_that_makes_a_journey_late_and_in_time_by_turns_is_told_once_each_way(wobbles in vec((time(), 0..2i64), 0..60)) {
        let events = Vec::from_iter(wobbles.into_iter().map(|(time, minutes)| (time, Event::Delay(6, minutes))));
        let sent = live_through(&events, |_, _, _| ());
        let count = |kind| sent.iter().filter(|(_, due)| due.kind == kind).count();
        prop_assert!(count(Kind::Changed) <= 2 && (1..=1 + count(Kind::Changed)).contains(&count(Kind::Leave)), "{:?}", sent);
    }

    #[test]
    fn a_wobble_of_a_minute_sends_nothing(wobbles in vec((time(), 4..7usize, 0..2i64), 0..40)) {
        let events = Vec::from_iter(wobbles.into_iter().map(|(time, bus, minutes)| (time, Event::Early(bus, minutes))));
        let sent = live_through(&events, |_, _, _| ());
        prop_assert_eq!(Vec::from_iter(sent.iter().map(|(_, due)| due.kind)), [Kind::Soon, Kind::Leave]);
        // The bus is at most a minute early, so it has not gone.
        prop_assert!((DUE - RIDE - 120..=DUE - RIDE - 60).contains(&sent[1].0));
    }
}
