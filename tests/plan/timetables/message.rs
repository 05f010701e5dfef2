//! Tiny GTFS-Realtime messages from a short description.

/// 15 January 2027 starts at this Unix time.
const MIDNIGHT: i64 = 1_799_971_200;

pub const ADDED: i64 = 1;
pub const UNSCHEDULED: i64 = 2;
pub const CANCELED: i64 = 3;
pub const REPLACEMENT: i64 = 5;
pub const DUPLICATED: i64 = 6;
pub const DELETED: i64 = 7;
pub const NEW: i64 = 8;

/// The fields of one protobuf message, as they are sent.
#[derive(Clone, Default)]
pub struct Proto(pub Vec<u8>);

impl Proto {
    fn varint(mut self, number: u64) -> Proto {
        let groups = (64 - number.leading_zeros()).div_ceil(7).max(1);
        self.0.extend(
            (0..groups).map(|group| (number >> (7 * group)) as u8 & 127 | u8::from(group + 1 < groups) << 7),
        );
        self
    }

    pub fn number(self, field: u64, number: impl Into<Option<i64>>) -> Proto {
        match number.into() {
            Some(number) => self.varint(field << 3).varint(number as u64),
            None => self,
        }
    }

    pub fn part(self, field: u64, part: Proto) -> Proto {
        let mut proto = self.varint(field << 3 | 2).varint(part.0.len() as u64);
        proto.0.extend(part.0);
        proto
    }

    /// An empty one is left out.
    pub fn text(self, field: u64, text: &str) -> Proto {
        if text.is_empty() { self } else { self.part(field, Proto(text.into())) }
    }
}

pub fn proto() -> Proto {
    Proto::default()
}

/// Such as `8:25` or `-1:00`, from that midnight.
fn instant(clock: &str) -> Option<i64> {
    let parts = clock.split(':').map(|part| part.parse::<i64>().ok()).collect::<Option<Vec<_>>>()?;
    Some(MIDNIGHT + parts.iter().zip([3600, 60, 1]).map(|(part, unit)| part * unit).sum::<i64>())
}

/// With no stamp if `at` is empty.
pub fn message(at: &str, entities: &[Proto]) -> Vec<u8> {
    stamped(instant(at), entities)
}

pub fn stamped(stamp: Option<i64>, entities: &[Proto]) -> Vec<u8> {
    let header = proto().part(1, proto().text(1, "2.0").number(3, stamp));
    entities.iter().fold(header, |file, entity| file.part(2, entity.clone())).0
}

/// Words such as `t2`, `modified=t2`, `route=r1`, `dir=0`, `start=8:25:00` and `date=20270116`. The date is that day's by default.
pub fn trip(text: &str) -> Proto {
    let dated = if text.contains("date=") { proto() } else { proto().text(3, "20270115") };
    text.split_whitespace().fold(dated, |trip, word| match word.split_once('=') {
        None => trip.text(1, word),
        Some(("start", time)) => trip.text(2, time),
        Some(("date", date)) => trip.text(3, date),
        Some(("route", id)) => trip.text(5, id),
        Some(("modified", id)) => trip.part(7, proto().text(2, id)),
        Some((_, direction)) => trip.number(6, direction.parse().ok()),
    })
}

/// Each stop is a place (`B`, `#3` or `B#3`), and then any of: an event or `arrival/departure`, `skipped`,
/// `no-data`, `no-on`, `on`, and `>Q` for another platform. An event is `8:45`, `+5` minutes, both, or `-`.
/// `@8:40` adds a scheduled time.
pub fn stops(trip: Proto, text: &str) -> Proto {
    let event = |text: &str| {
        let (text, scheduled) = text.split_once('@').unwrap_or((text, ""));
        let (time, delay) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let delay = delay.parse::<i64>().ok().map(|minutes| 60 * minutes);
        let time = if time == "0" { Some(0) } else { instant(time) };
        proto().number(1, delay).number(2, time).number(4, instant(scheduled))
    };
    let stop = |text: &str| {
        let mut words = text.split_whitespace();
        let place = words.next().unwrap();
        let (id, sequence) = place.split_once('#').unwrap_or((place, ""));
        words.fold(proto().text(4, id).number(1, sequence.parse().ok()), |stop, word| match word {
            "skipped" => stop.number(5, 1),
            "no-data" => stop.number(5, 2),
            "no-on" | "on" => stop.part(6, proto().number(3, i64::from(word == "no-on"))),
            _ if word.starts_with('>') => stop.part(6, proto().text(1, &word[1..])),
            _ => {
                let (arrival, departure) = word.split_once('/').unwrap_or((word, word));
                stop.part(2, event(arrival)).part(3, event(departure))
            }
        })
    };
    text.split(',')
        .filter(|text| !text.is_empty())
        .fold(proto().part(1, trip), |update, text| update.part(2, stop(text)))
}

pub fn entity(update: Proto) -> Proto {
    proto().text(1, "id").part(3, update)
}

pub fn update(run: &str, text: &str) -> Proto {
    entity(stops(trip(run), text))
}

pub fn of_kind(kind: i64, run: &str, text: &str) -> Proto {
    entity(stops(trip(run).number(4, kind), text))
}

/// `trips` are ids, and then any of `start=8:25:00` and `date=20270116`. Each of the `changes` is such as `B-C +5`, or
/// `B +5` for one that replaces no stop.
pub fn detour(trips: &str, changes: &str) -> Proto {
    let dated = if trips.contains("date=") { proto() } else { proto().text(3, "20270115") };
    let named = trips.split_whitespace().fold(dated, |detour, word| match word.split_once('=') {
        None => detour.part(1, proto().text(1, word)),
        Some(("start", time)) => detour.text(2, time),
        Some((_, date)) => detour.text(3, date),
    });
    let change = |text: &str| {
        let (stops, minutes) = text.trim().split_once(' ').unwrap();
        let stops = (1..).zip(stops.split('-'));
        let change = stops.fold(proto(), |change, (field, id)| change.part(field, proto().text(2, id)));
        change.number(3, 60 * minutes.parse::<i64>().unwrap())
    };
    proto().text(1, "id").part(8, changes.split(',').fold(named, |detour, text| detour.part(4, change(text))))
}

/// Each is a text and its language.
pub fn translated(texts: &[(&str, &str)]) -> Proto {
    texts.iter().fold(proto(), |all, (text, language)| all.part(1, proto().text(1, text).text(2, language)))
}

/// Selectors are parted by commas, and have words such as `agency=a`, `route=r1`, `type=3`, `trip=t2`, `dir=0`
/// and `stop=A`. Periods are such as `8:00-8:30` and `8:00-`.
pub fn alert_body(header: &str, selectors: &str, periods: &str) -> Proto {
    let selector = |text: &str| {
        text.split_whitespace().fold(proto(), |selector, word| match word.split_once('=').unwrap() {
            ("agency", id) => selector.text(1, id),
            ("route", id) => selector.text(2, id),
            ("type", kind) => selector.number(3, kind.parse().ok()),
            ("trip", words) => selector.part(4, trip(&words.replace(';', " "))),
            ("stop", id) => selector.text(5, id),
            (_, direction) => selector.number(6, direction.parse().ok()),
        })
    };
    let alert = proto().part(10, translated(&[(header, "")]));
    let alert = selectors.split(',').fold(alert, |alert, text| alert.part(5, selector(text)));
    periods.split_whitespace().filter_map(|text| text.split_once('-')).fold(alert, |alert, (start, end)| {
        alert.part(1, proto().number(1, instant(start)).number(2, instant(end)))
    })
}

pub fn alert_entity(body: Proto) -> Proto {
    proto().text(1, "id").part(5, body)
}

pub fn alert(header: &str, selectors: &str, periods: &str) -> Proto {
    alert_entity(alert_body(header, selectors, periods))
}

/// With the effect `NO_SERVICE`.
pub fn closure(selectors: &str, periods: &str) -> Proto {
    alert_entity(alert_body("Closed", selectors, periods).number(7, 1))
}
