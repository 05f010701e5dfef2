//! What is in the way of a step-free trip, and what is not known of its journey, as sentences.

use super::text::{in_a_row, quoted};
use crate::plan::model::streets::Fixture;
use crate::plan::notes::{Barrier, Unknown};
use crate::plan::tools::Ends;

const MOST_BARRIERS: usize = 5;

pub fn unknown<'a>(all: impl Iterator<Item = &'a Unknown>) -> String {
    let (mut lines, mut stops, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    for one in all {
        match one {
            Unknown::Line(name) => lines.push(quoted(name)),
            Unknown::Stop(name) => stops.push(quoted(name)),
            Unknown::Taxi => parts.push("the taxi".to_owned()),
        }
    }
    for (names, one, many) in [(lines, "line", "lines"), (stops, "the stop", "the stops")] {
        if !names.is_empty() {
            parts.push(format!("{} {}", if names.len() == 1 { one } else { many }, in_a_row(&names)));
        }
    }
    format!("The data does not say whether a wheelchair can use {}.", parts.join(", or "))
}

/// To follow the news that there is a journey with steps.
pub fn in_the_way(all: &[Barrier]) -> String {
    let mut parts = Vec::from_iter(all.iter().take(MOST_BARRIERS).map(barrier));
    parts.extend((all.len() > MOST_BARRIERS).then(|| format!("{} more", all.len() - MOST_BARRIERS)));
    match parts[..] {
        [] => "It starts or ends on streets that no step-free way leads to.".to_owned(),
        _ => format!("In the way: {}.", parts.join("; ")),
    }
}

fn barrier(barrier: &Barrier) -> String {
    let between = |ends: &Ends<String>| format!("from {} to {}", quoted(&ends.start), quoted(&ends.goal));
    match barrier {
        Barrier::Line(name) => format!("line {}, whose vehicle takes no wheelchair", quoted(name)),
        Barrier::Stop(name) => format!("the stop {}, which a wheelchair cannot use", quoted(name)),
        Barrier::Pathway(what, ends) => format!("{} {}", fixture(*what), between(ends)),
        Barrier::OnTheMap(what, Some(street)) => format!("{} on {}", fixture(*what), quoted(street)),
        Barrier::OnTheMap(what, None) => format!("{} on a way with no name", fixture(*what)),
        Barrier::Change(ends) => format!("the change {}, which has no step-free way in time", between(ends)),
    }
}

fn fixture(fixture: Fixture) -> &'static str {
    match fixture {
        Fixture::Lift => "a lift",
        Fixture::Stairs => "stairs",
        Fixture::Escalator => "an escalator",
        Fixture::Slope => "a slope of over 1 in 12",
        Fixture::RoughGround => "rough ground",
        Fixture::Kerb => "a raised kerb",
        Fixture::Stile => "a stile or a narrow gate",
        Fixture::NoWheelchairs => "a part that is marked as unfit for wheelchairs",
    }
}
