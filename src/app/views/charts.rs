//! The page's two charts. Positions are in percent.

use super::plan::Plan;
use crate::Mode;
use crate::app::question::agenda::{instant, instants};
use jiff::Timestamp;
use std::fmt::Write;
use std::ops::{Range, RangeInclusive};
use std::time::SystemTime;

// The page's timeline: rides, walks and waits beside the calls.

/// Narrower than this, a leg would not be seen.
const NARROWEST: f64 = 0.6;

pub struct Timeline {
    pub lanes: [(Mode, Vec<Band>); 3],
    pub calls: Vec<Band>,
    pub deadline: f64,
    pub first_label: String,
    pub last_label: String,
}

impl Timeline {
    pub fn new(plan: &Plan) -> Timeline {
        let (first, deadline) = (instant(plan.journey.depart()), plan.reply.agenda.deadline);
        let is_late = instant(plan.journey.arrive()) > deadline;
        let last = if is_late { plan.times.arrival(plan.journey.arrive()) } else { deadline };
        let percent = |time: Timestamp| {
            100.0 * time.clamp(first, last).duration_since(first).as_secs_f64()
                / last.duration_since(first).as_secs_f64().max(1.0)
        };
        let band = |span: &Range<Timestamp>| Band {
            left: percent(span.start),
            width: percent(span.end) - percent(span.start),
        };
        let lanes = [Mode::Ride, Mode::Walk, Mode::Wait].map(|mode| {
            let legs = plan.journey.legs().iter().filter(|leg| leg.mode() == mode);
            let bands = legs.map(|leg| band(&instants(leg.start()..leg.end())));
            (mode, bands.map(|band| Band { width: band.width.max(NARROWEST), ..band }).collect())
        });
        Timeline {
            lanes,
            calls: plan.calls().iter().map(|call| band(&call.span)).filter(|band| band.width > 0.0).collect(),
            deadline: percent(deadline),
            first_label: plan.times.clock(first),
            last_label: format!("{} {}", if is_late { "arrive" } else { "due" }, plan.times.clock(last)),
        }
    }
}

// The page's chart of when to leave against when the call starts.

/// Round numbers of minutes between an axis's labels.
const STEPS: [i64; 12] = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];
const MOST_LABELS: i64 = 5;

pub struct Chart {
    /// SVG path data: a level for each start.
    pub line: String,
    pub best: Vec<Band>,
    pub impossible: Vec<Band>,
    /// From the left, and from the top.
    pub starts: Vec<Tick>,
    pub departures: Vec<Tick>,
}

pub struct Band {
    pub left: f64,
    pub width: f64,
}

pub struct Tick {
    pub at: f64,
    pub label: String,
}

/// In Unix seconds.
struct Axis {
    low: i64,
    high: i64,
}

impl Axis {
    fn percent(&self, second: i64) -> f64 {
        100.0 * (second - self.low) as f64 / (self.high - self.low) as f64
    }

    fn ticks(&self, plan: &Plan) -> impl Iterator<Item = Tick> {
        let least = (self.high - self.low) / 60 / MOST_LABELS + 1;
        let step = 60 * STEPS.into_iter().find(|&step| step >= least).unwrap_or(least / 1440 * 1440 + 1440);
        let offset = i64::from(plan.reply.agenda.zone.to_offset(plan.reply.agenda.deadline).seconds());
        let first = self.low + (-self.low - offset).rem_euclid(step);
        (first..=self.high).step_by(step as usize).filter_map(|second| {
            Some(Tick {
                at: self.percent(second),
                label: plan.times.clock(Timestamp::from_second(second).ok()?),
            })
        })
    }
}

impl Chart {
    /// `None` for an alternative, if no call is fitted, or if every start gives the same minute.
    pub fn new(plan: &Plan) -> Option<Chart> {
        let second = |time: SystemTime| instant(time).as_second();
        let options: Vec<_> = plan
            .reply
            .answer
            .fit()?
            .options()
            .map(|(start, depart)| (second(start), depart.map(second)))
            .collect();
        let (worst, best) =
            (options.iter().filter_map(|option| option.1).min()?, second(plan.best_of_all_starts()?));
        if worst / 60 == best / 60 && options.iter().all(|option| option.1.is_some()) {
            return None;
        }
        let margin = ((best - worst) / 8).max(60);
        let across = Axis { low: options.first()?.0 - 30, high: options.last()?.0 + 30 };
        let up = Axis { low: worst - margin, high: best + margin };
        let (mut line, mut pen) = (String::new(), 'M');
        for (start, depart) in options {
            if let Some(depart) = depart {
                let (left, right, top) =
                    (across.percent(start - 30), across.percent(start + 30), 100.0 - up.percent(depart));
                let _ = write!(line, "{pen}{left:.2} {top:.2}H{right:.2}");
            }
            pen = if depart.is_some() { 'L' } else { 'M' };
        }
        let band = |starts: &RangeInclusive<SystemTime>| {
            let left = across.percent(second(*starts.start()) - 30);
            Band { left, width: across.percent(second(*starts.end()) + 30) - left }
        };
        Some(Chart {
            line,
            best: plan.starts(|start| start.depart == Some(plan.journey.depart())).iter().map(band).collect(),
            impossible: plan.starts(|start| start.depart.is_none()).iter().map(band).collect(),
            starts: across.ticks(plan).collect(),
            departures: up.ticks(plan).map(|tick| Tick { at: 100.0 - tick.at, ..tick }).collect(),
        })
    }
}
