//! Which messages are due: a pure function of the trips, of what has been told, and of the time.
//!
//! `docs/telling.md` has the rules. `J` is whatever the caller needs to find a journey again.

use jiff::{SignedDuration, Timestamp};
use std::collections::BTreeMap;

const MINUTE: SignedDuration = SignedDuration::from_mins(1);
const HOUR: SignedDuration = SignedDuration::from_hours(1);
const DAY: SignedDuration = SignedDuration::from_hours(24);

/// `leave` comes this long before the time to leave.
const LAST_CALL: SignedDuration = MINUTE;

/// A time to leave must move this much to be worth a message. A sooner one matters more.
const SOONER: SignedDuration = SignedDuration::from_mins(2);
const LATER: SignedDuration = SignedDuration::from_mins(5);

/// Changes are told from this long before the time to leave.
const WATCHED_FOR: SignedDuration = SignedDuration::from_hours(3);

/// A trip that is put off by this much is told of anew.
const PUT_OFF: SignedDuration = HOUR;

/// However little happens, there is a look this often. A much longer gap means that the machine has slept.
const USUAL_GAP: SignedDuration = SignedDuration::from_mins(5);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Soon,
    Leave,
    Changed,
    Clash,
    Trouble,
    Test,
}

#[derive(Clone, Debug)]
pub struct Journey<J> {
    pub leave: Timestamp,
    pub arrive: Timestamp,
    /// The same for journeys to one place on the same vehicles, whatever their delays.
    pub way: u32,
    pub is_late: bool,
    pub ticket: J,
}

/// A trip as the files now have it.
#[derive(Clone, Debug)]
pub struct Trip<J> {
    /// It stays the same from one look to the next.
    pub key: String,
    /// When one is due there, or else free to leave.
    pub time: Timestamp,
    /// The answer to its question, though that may have left.
    pub best: Option<Journey<J>>,
    /// False for a clash, for no journey, and for a place that is not found.
    pub can_be_made: bool,
    /// Its time to leave has passed, but by the timetable it would not have. It counts only at the first look.
    pub is_overtaken: bool,
    /// What has become of the journey that [`Told::journey`] gives.
    pub fate: Option<Fate<J>>,
}

#[derive(Clone, Debug)]
pub enum Fate<J> {
    Holds(Journey<J>),
    Broken {
        /// The way on, or else the soonest from now.
        instead: Option<Journey<J>>,
        /// By a delay, which may well come and go.
        is_by_delay: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Due<J> {
    pub kind: Kind,
    pub key: String,
    /// The one to take.
    pub journey: Option<Journey<J>>,
    /// For a change: the journey that the traveller had in mind.
    pub before: Option<Journey<J>>,
    pub is_under_way: bool,
    /// It is of no use after this.
    pub until: Timestamp,
}

/// What a look takes besides the trips.
#[derive(Clone, Copy)]
pub struct Moment {
    pub now: Timestamp,
    /// How long before the time to leave `soon` comes.
    pub warning: SignedDuration,
    pub is_out_of_date: bool,
}

/// All that is remembered from one look to the next. After a start it is empty.
pub struct Told<J> {
    records: BTreeMap<String, Record<J>>,
    looked_at: Option<Timestamp>,
}

struct Record<J> {
    time: Timestamp,
    /// The one that the traveller is taken to go by, as it was last seen.
    journey: Option<Journey<J>>,
    /// The last whose time was told.
    told: Option<Journey<J>>,
    /// Until one is told: journeys that were the best, each with when it last was. Each leaves sooner than the one before.
    seen: Vec<(Journey<J>, Timestamp)>,
    /// The kinds that have had their turn.
    sent: Vec<Kind>,
    /// Whether `soon` has ever had its turn.
    is_warned: bool,
    /// The last word was that there is no trip, or no journey.
    is_off: bool,
    /// The last that was told of as late, or as the way on.
    setback: Option<Journey<J>>,
    /// The ways and times that are not offered as a later start, since they have been before or have proved unsteady.
    withdrawn: Vec<(u32, Timestamp)>,
}

impl<J> Journey<J> {
    /// Whether it is the other one still, give or take a wobble.
    pub fn is_much_like(&self, other: &Journey<J>) -> bool {
        self.way == other.way && self.leave.duration_since(other.leave).abs() < SOONER
    }
}

impl<J> Default for Told<J> {
    fn default() -> Self {
        Told { records: BTreeMap::new(), looked_at: None }
    }
}

impl<J: Clone> Told<J> {
    pub fn knows(&self, key: &str) -> bool {
        self.records.contains_key(key)
    }

    /// The journey whose [`Fate`] the next look needs, for a trip whose answer is now `best`.
    pub fn journey(&self, key: &str, best: Option<&Journey<J>>, now: Timestamp) -> Option<&Journey<J>> {
        let record = self.records.get(key)?;
        let journey = record.journey.as_ref()?;
        if journey.leave < now {
            return (record.is_on_the_way(now)).then_some(journey);
        }
        let is_the_best = best.is_some_and(|best| (best.way, best.leave) == (journey.way, journey.leave));
        (!is_the_best).then_some(journey)
    }

    /// The messages that are due, and what has been told once they are sent.
    pub fn after(mut self, trips: &[Trip<J>], moment: Moment) -> (Told<J>, Vec<Due<J>>) {
        let (now, mut due) = (moment.now, Vec::new());
        let was_awake = self.looked_at.is_some_and(|last| now.duration_since(last).abs() <= USUAL_GAP * 2);
        for trip in trips {
            let is_news = (was_awake || trip.is_overtaken) && !self.knows(&trip.key);
            let record = self.records.entry(trip.key.clone()).or_insert_with(|| Record::new(trip.time));
            due.extend(record.look(trip, moment, is_news));
        }
        let is_gone = |key: &str| trips.iter().all(|trip| trip.key != key);
        for (key, record) in self.records.iter_mut().filter(|(key, _)| is_gone(key)) {
            due.extend(record.call_off(key, now));
        }
        // One that comes back within a day is not told of again.
        self.records.retain(|key, record| !is_gone(key) || now.duration_since(record.time).abs() < DAY * 2);
        self.looked_at = Some(now);
        (self, without_repeats(due))
    }

    /// The first time at which more can fall due, if the files stay as they are.
    pub fn next_look(&self, Moment { now, warning, .. }: Moment) -> Timestamp {
        let times = self.records.values().flat_map(|record| {
            let leads = [warning, LAST_CALL, HOUR];
            let before_leaving =
                record.journey.iter().flat_map(move |journey| leads.map(|lead| journey.leave - lead));
            before_leaving.chain([record.time - DAY])
        });
        times.filter(|&time| time > now).fold(now + USUAL_GAP, Timestamp::min)
    }

    #[cfg(test)]
    pub fn size(&self) -> usize {
        self.records.values().map(|record| 1 + record.seen.len() + record.withdrawn.len()).sum()
    }
}

/// A regular trip may be in the calendar too, and one source that is out of date bears on every trip.
fn without_repeats<J>(all: Vec<Due<J>>) -> Vec<Due<J>> {
    let mut kept: Vec<Due<J>> = Vec::new();
    for due in all {
        let is_said_by = |other: &Due<J>| {
            let journeys = due.journey.as_ref().zip(other.journey.as_ref());
            let is_one_journey =
                journeys.is_some_and(|(one, other)| (one.way, one.leave) == (other.way, other.leave));
            due.kind == other.kind && (due.kind == Kind::Trouble || is_one_journey)
        };
        if !kept.iter().any(is_said_by) {
            kept.push(due);
        }
    }
    kept
}

impl<J: Clone> Record<J> {
    fn new(time: Timestamp) -> Record<J> {
        Record {
            time,
            journey: None,
            told: None,
            seen: Vec::new(),
            sent: Vec::new(),
            is_warned: false,
            is_off: false,
            setback: None,
            withdrawn: Vec::new(),
        }
    }

    /// Whoever was warned is taken to have left on time.
    fn has_left(&self, now: Timestamp) -> bool {
        self.is_warned && self.journey.as_ref().is_some_and(|journey| journey.leave < now)
    }

    fn is_on_the_way(&self, now: Timestamp) -> bool {
        self.has_left(now) && self.journey.as_ref().is_some_and(|journey| now < journey.arrive)
    }

    /// Whether it arrives hardly later than the traveller has been told to expect.
    fn is_old_news(&self, journey: &Journey<J>) -> bool {
        let is_the_way = |known: &Journey<J>| known.way == journey.way;
        self.told.as_ref().is_some_and(is_the_way)
            && self
                .setback
                .as_ref()
                .is_some_and(|known| is_the_way(known) && journey.arrive < known.arrive + LATER)
    }

    /// True the first time.
    fn takes_its_turn(&mut self, kind: Kind) -> bool {
        let is_first = !self.sent.contains(&kind);
        self.sent.extend(is_first.then_some(kind));
        is_first
    }

    /// `is_news` if it is new, and the traveller cannot have known when to leave.
    fn look(&mut self, trip: &Trip<J>, moment: Moment, is_news: bool) -> Vec<Due<J>> {
        let now = moment.now;
        self.time = trip.time;
        if self.is_on_the_way(now) {
            return Vec::from_iter(self.look_under_way(trip));
        }
        if self.has_left(now) {
            let again_from = self.journey.as_ref().map(|made| now.max(made.leave + PUT_OFF));
            if trip.best.as_ref().map(|best| best.leave) < again_from {
                return Vec::new();
            }
            *self = Record::new(trip.time);
        }
        let last = self.journey.take().filter(|last| last.leave >= now);
        self.journey = self.choose(trip, last.as_ref(), now);
        let before = self.change(trip, last.as_ref(), now);
        let mut kinds = Vec::new();
        if let Some(before) = &before {
            kinds.push(Kind::Changed);
            self.note_the_change(trip, before, moment);
        }
        let has_just_been_missed = is_news && self.journey.is_none();
        if (!trip.can_be_made || has_just_been_missed)
            && (trip.time - DAY..=self.clash_matters_until()).contains(&now)
        {
            // A change says as much.
            kinds.extend((self.takes_its_turn(Kind::Clash) && before.is_none()).then_some(Kind::Clash));
        }
        kinds.extend(self.by_the_clock(moment, before.is_some()));
        if kinds.iter().any(|kind| [Kind::Soon, Kind::Leave, Kind::Changed].contains(kind)) {
            self.told = self.journey.clone().or(self.told.take());
            self.setback = self.journey.clone().filter(|journey| journey.is_late).or(self.setback.take());
        }
        kinds
            .into_iter()
            .map(|kind| self.due(kind, trip, before.clone().filter(|_| kind == Kind::Changed)))
            .collect()
    }

    /// For whoever has not left.
    fn due(&self, kind: Kind, trip: &Trip<J>, before: Option<Journey<J>>) -> Due<J> {
        let until = match (kind, &self.journey) {
            (Kind::Soon, Some(journey)) => journey.leave - LAST_CALL,
            (Kind::Clash, _) => self.clash_matters_until(),
            (_, Some(journey)) => journey.leave,
            (_, None) => before.as_ref().map_or(trip.time, |before| before.arrive.max(trip.time)),
        };
        Due { kind, key: trip.key.clone(), journey: self.journey.clone(), before, is_under_way: false, until }
    }

    fn clash_matters_until(&self) -> Timestamp {
        self.journey.as_ref().map_or(self.time, |journey| journey.leave.max(self.time))
    }

    /// The journey to go by, for whoever has not left. `last` is the one from the look before, if it was still to come.
    fn choose(&self, trip: &Trip<J>, last: Option<&Journey<J>>, now: Timestamp) -> Option<Journey<J>> {
        // A wobble may put the time just into the past, and it is then better to run than to give up.
        let can_be_taken = |journey: &&Journey<J>| {
            journey.leave >= now || last.is_some_and(|last| journey.is_much_like(last))
        };
        let best = trip.best.as_ref().filter(can_be_taken);
        let chosen = match trip.fate.as_ref().filter(|_| last.is_some()) {
            Some(Fate::Holds(kept)) => best.filter(|best| self.is_worth_a_switch(best, kept)).or(Some(kept)),
            Some(Fate::Broken { instead, .. }) => best.or(instead.as_ref()),
            None => best,
        };
        chosen.filter(can_be_taken).cloned()
    }

    /// Before the warning, nearly any better journey is.
    fn is_worth_a_switch(&self, best: &Journey<J>, kept: &Journey<J>) -> bool {
        let is_withdrawn = |&(way, leave): &(u32, Timestamp)| {
            way == best.way && best.leave.duration_since(leave).abs() < SOONER
        };
        let is_later = self.told.as_ref().is_some_and(|told| best.leave >= told.leave + LATER);
        let is_better = (is_later && (kept.is_late || !best.is_late)) || (kept.is_late && !best.is_late);
        // Whoever has been told to go now is not called back.
        let is_going = self.sent.contains(&Kind::Leave);
        ((is_better && !is_going) || !self.is_warned) && !self.withdrawn.iter().any(is_withdrawn)
    }

    /// If a change is to be told: the journey that the traveller had in mind.
    fn change(&mut self, trip: &Trip<J>, last: Option<&Journey<J>>, now: Timestamp) -> Option<Journey<J>> {
        let Some(journey) = self.journey.clone() else {
            // Where the trip cannot be made at all, a clash says so to whoever has not been warned.
            return last
                .filter(|_| self.is_warned || trip.can_be_made)
                .map(|last| self.told.as_ref().unwrap_or(last).clone());
        };
        let latest = self.latest_seen(last, &journey, now);
        let had_in_mind = self.told.clone().or(latest)?;
        let is_sooner = journey.leave <= had_in_mind.leave - SOONER && now >= journey.leave - WATCHED_FOR;
        let is_missed = journey.is_late
            && last.is_some()
            && (trip.can_be_made || self.is_warned)
            && !self.is_old_news(&journey);
        let is_another = journey.way != had_in_mind.way || journey.leave >= had_in_mind.leave + LATER;
        (is_sooner || is_missed || self.is_off || (self.is_warned && is_another)).then_some(had_in_mind)
    }

    /// Of the journeys that have been the best in the hours before `journey` leaves, the one that leaves last.
    fn latest_seen(
        &mut self,
        last: Option<&Journey<J>>,
        journey: &Journey<J>,
        now: Timestamp,
    ) -> Option<Journey<J>> {
        if let Some(last) = last {
            self.seen.retain(|(other, until)| other.leave > last.leave && *until > now - WATCHED_FOR);
            self.seen.push((last.clone(), now));
        }
        let in_those_hours = self.seen.iter().find(|(_, until)| *until >= journey.leave - WATCHED_FOR);
        in_those_hours.map(|(seen, _)| seen).or(last).cloned()
    }

    fn note_the_change(&mut self, trip: &Trip<J>, before: &Journey<J>, Moment { now, .. }: Moment) {
        self.is_off = self.journey.is_none();
        let Some(journey) = &self.journey else { return };
        match &trip.fate {
            Some(Fate::Broken { is_by_delay: true, .. }) => self.withdrawn.push((before.way, before.leave)),
            Some(Fate::Holds(_)) if self.is_warned => self.withdrawn.push((journey.way, journey.leave)),
            _ => {}
        }
        // Whoever is told to wait after all must be told again when to go.
        if journey.leave >= before.leave + PUT_OFF {
            self.sent.retain(|&kind| kind == Kind::Clash);
        } else if journey.leave - LAST_CALL > now {
            self.sent.retain(|&kind| kind != Kind::Leave);
        }
    }

    /// Those whose time has come. `soon` is left out where another message has just given the time.
    fn by_the_clock(
        &mut self,
        Moment { now, warning, is_out_of_date }: Moment,
        has_changed: bool,
    ) -> Vec<Kind> {
        let Some(leave) = self.journey.as_ref().map(|journey| journey.leave) else { return Vec::new() };
        let is_time_to_go = now >= leave - LAST_CALL;
        let is_soon = (is_time_to_go || now >= leave - warning) && self.takes_its_turn(Kind::Soon);
        self.is_warned |= is_soon;
        let kinds = [
            (is_soon && !is_time_to_go && !has_changed).then_some(Kind::Soon),
            (is_time_to_go && self.takes_its_turn(Kind::Leave)).then_some(Kind::Leave),
            (is_out_of_date && now >= leave - HOUR && self.takes_its_turn(Kind::Trouble))
                .then_some(Kind::Trouble),
        ];
        kinds.into_iter().flatten().collect()
    }

    fn look_under_way(&mut self, trip: &Trip<J>) -> Option<Due<J>> {
        let before = self.told.clone()?;
        let instead = match trip.fate.as_ref()? {
            Fate::Holds(journey) => {
                self.journey = Some(journey.clone());
                self.is_off.then(|| Some(journey.clone()))?
            }
            Fate::Broken { instead, .. } => instead.clone(),
        };
        // With no way on, it is still the old journey that is followed, since that may mend.
        self.journey = instead.clone().or(self.journey.take());
        let is_known = instead.as_ref().map_or(self.is_off, |next| !self.is_off && self.is_old_news(next));
        if is_known {
            return None;
        }
        (self.is_off, self.told, self.setback) =
            (instead.is_none(), self.journey.clone(), self.journey.clone());
        let until = instead.as_ref().unwrap_or(&before).arrive;
        Some(Due {
            kind: Kind::Changed,
            key: trip.key.clone(),
            journey: instead,
            before: Some(before),
            is_under_way: true,
            until,
        })
    }

    /// For a trip that is no longer in the files.
    fn call_off(&mut self, key: &str, now: Timestamp) -> Option<Due<J>> {
        let is_under_way = self.has_left(now);
        // One that has left is kept, so that it is not told of anew if the trip comes back.
        let journey = if is_under_way { self.journey.clone() } else { self.journey.take() }?;
        if !self.is_warned || self.is_off || now >= journey.arrive {
            return None;
        }
        self.is_off = true;
        let until = journey.arrive;
        Some(Due {
            kind: Kind::Changed,
            key: key.to_owned(),
            journey: None,
            before: Some(journey),
            is_under_way,
            until,
        })
    }
}
