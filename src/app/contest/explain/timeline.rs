//! The picture's timeline: a lane for each mode, under the call's band.

use super::drawing::{MARGIN, Panel, WIDTH, centred_text, line, rectangle, text_width};
use super::explanation::Explanation;
use crate::Mode;

const LANES: [Mode; 3] = [Mode::Ride, Mode::Walk, Mode::Wait];
const LANE_HEIGHT: f64 = 28.0;
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 44.0;
const TOP: f64 = 22.0;
const BOTTOM: f64 = TOP + 3.0 * LANE_HEIGHT;

/// More streets than this in a run would be too thin to tell apart.
const LONGEST_RUN: usize = 10;

pub fn draw(explanation: &Explanation) -> Panel {
    let problem = explanation.problem;
    let [deadline, call_start, call_end] =
        [problem.deadline, problem.call_start, problem.call_end].map(u64::from);
    let (mut first, last) = (explanation.depart, explanation.arrive.max(deadline));
    // An earlier call is shown too, unless that would squeeze the journey out of sight.
    if call_start < call_end && last.saturating_sub(call_start) <= 8 * (last - first) {
        first = first.min(call_start);
    }
    let x = |time: u64| {
        let share = (time.clamp(first, last) - first) as f64 / (last - first).max(1) as f64;
        LEFT + share * (RIGHT - LEFT)
    };

    let mut markup = String::new();
    let mut headings = Labels::default();
    let (band_left, band_right) = (x(call_start), x(call_end));
    if band_left < band_right {
        let size = [(band_right - band_left).max(2.0), BOTTOM - TOP];
        markup += &rectangle("call", [band_left, TOP], size, 0.0);
    }
    markup += &line("deadline", [x(deadline), TOP - 2.0], [x(deadline), BOTTOM]);
    markup += &headings.nudged(x(deadline), TOP - 7.0, "deadline");
    if call_start < call_end {
        let side = if call_end <= first {
            " (earlier)"
        } else if call_start >= last {
            " (later)"
        } else {
            ""
        };
        let text = format!("call {call_start}–{call_end}{side}");
        markup += &headings.nudged((band_left + band_right) / 2.0, TOP - 7.0, &text);
    }

    let steps = explanation.folded(LONGEST_RUN);
    for (mode, lane) in LANES.into_iter().zip(0..) {
        let y = TOP + f64::from(lane) * LANE_HEIGHT;
        markup += &centred_text("note", MARGIN + 16.0, y + 19.0, &mode.to_string());
        markup += &line("rule", [LEFT, y + LANE_HEIGHT], [RIGHT, y + LANE_HEIGHT]);
        for (step, streets) in steps.iter().filter(|(step, _)| step.mode == mode) {
            let (left, width) = (x(step.start), (x(step.end) - x(step.start)).max(3.0));
            markup += &rectangle(&format!("bar {mode}"), [left, y + 4.0], [width, 20.0], 3.0);
            let label = match (mode, streets) {
                (Mode::Wait, _) => format!("at {}", step.from),
                (_, 1) => format!("{}→{}", step.from, step.to),
                _ => format!("{streets} streets"),
            };
            if text_width(&label) + 6.0 <= width {
                markup += &centred_text("inverse", left + width / 2.0, y + 18.5, &label);
            }
        }
    }

    let mut ticks = Labels::default();
    let key_times = [explanation.depart, deadline, explanation.arrive, call_start, call_end];
    let times = key_times.into_iter().chain(steps.iter().map(|(step, _)| step.start));
    for time in times.filter(|time| (first..=last).contains(time)) {
        if let Some(label) = ticks.if_free(x(time), BOTTOM + 20.0, &time.to_string()) {
            markup += &(line("tick", [x(time), BOTTOM], [x(time), BOTTOM + 6.0]) + &label);
        }
    }
    Panel { markup, height: BOTTOM + 36.0 }
}

/// One row of labels that do not overlap.
#[derive(Default)]
struct Labels {
    taken: Vec<[f64; 2]>,
}

impl Labels {
    fn if_free(&mut self, x: f64, y: f64, text: &str) -> Option<String> {
        let half = text_width(text) / 2.0 + 4.0;
        let x = x.clamp(half + 4.0, WIDTH - half - 4.0);
        self.taken.iter().all(|&[left, right]| x + half <= left || right <= x - half).then(|| {
            self.taken.push([x - half, x + half]);
            centred_text("", x, y, text)
        })
    }

    /// At the free place nearest to `x`.
    fn nudged(&mut self, x: f64, y: f64, text: &str) -> String {
        let mut shifts = (0..90).flat_map(|step| [-4.0, 4.0].map(|unit| unit * f64::from(step)));
        shifts.find_map(|shift| self.if_free(x + shift, y, text)).unwrap_or_default()
    }
}
