//! The options of a day: its own, and those of a trip that it hands on.

use crate::app::question::options::{
    self, ARRIVE, BETWEEN, DEPART, Declaration, FIT_CALL, FOLLOW, Field, Kind, PLAIN, TO, add, set,
};
use crate::app::question::typed::{Misread, date, visit};

pub const MOST_DAYS: usize = 14;

/// As the value of [`BACK`], it leaves the way back out.
pub const NOWHERE: &str = "none";

/// The first two mean a little else than they do for a trip.
const OWN: [Field; 5] = [FROM, DATE, DAYS, VISIT, BACK];

const FROM: Field = &Declaration {
    help: "Where each day starts: a name, an address, lat,lon or stop:ID",
    usual: Some("the place that is saved as Home"),
    kind: Kind::Text { shape: "PLACE", take: |typed, text| set(&mut typed.from, text.to_owned()) },
    ..*options::FROM
};

const DATE: Field = &Declaration {
    help: "The first day, such as 2027-01-15 or friday",
    usual: Some("today until it is over, and then the next day with a stay"),
    kind: Kind::Text { shape: "DATE", take: |typed, text| set(&mut typed.date, date::day(text)?) },
    ..*options::DATE
};

pub const DAYS: Field = &Declaration {
    key: "days",
    label: "Days",
    help: "How many days to plan, from 1 to 14",
    usual: Some("1"),
    example: Some("2"),
    kind: Kind::Text { shape: "N", take: |typed, text| set(&mut typed.days, days(text)?) },
    ..PLAIN
};

pub const VISIT: Field = &Declaration {
    key: "visit",
    label: "Visit",
    help: "A stay that no calendar has, such as \"Market @ 12:00-12:30\", or \"Market @ 12:00-14:00 for 10 min\"",
    example: Some("Market @ 12:00-12:30"),
    kind: Kind::Text {
        shape: "PLACE @ T1-T2",
        take: |typed, text| add(&mut typed.visits, visit::visit(text)?),
    },
    may_repeat: true,
    ..PLAIN
};

pub const BACK: Field = &Declaration {
    key: "back",
    label: "Back to",
    help: "Where each day ends, or none for no way back",
    usual: Some("where it started"),
    kind: Kind::Text { shape: "PLACE", take: |typed, text| set(&mut typed.back, text.trim().to_owned()) },
    ..PLAIN
};

/// In the order of the help.
pub fn all() -> Vec<Field> {
    // A day works these out for each trip.
    let is_handed_on = |field: &Field| !OWN.contains(field) && ![TO, ARRIVE, DEPART, FOLLOW].contains(field);
    OWN.into_iter().chain(options::ALL.into_iter().filter(is_handed_on)).collect()
}

/// Whether each of a day's trips is asked with it. A call is fitted once for the whole day.
pub fn is_for_every_trip(field: Field) -> bool {
    !OWN.contains(&field) && ![FIT_CALL, BETWEEN].contains(&field)
}

fn days(text: &str) -> Result<usize, Misread> {
    text.trim().parse().ok().filter(|count| (1..=MOST_DAYS).contains(count)).ok_or(Misread::Days(MOST_DAYS))
}
