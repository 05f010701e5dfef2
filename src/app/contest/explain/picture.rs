//! An explanation as a picture: headings, a timeline and, for a small city, its map.

use super::{Explanation, Verdict};
use crate::Mode;
use crate::app::contest::{Random, explain};
use std::collections::BTreeMap;

pub fn render(explanation: &Explanation) -> String {
    let headline = explain::headline(explanation);
    let mut body = format!("<text class=\"title\" x=\"{MARGIN}\" y=\"36\">{headline}</text>\n");
    let mut panels = Vec::new();
    let mut top = 50.0;
    if explanation.verdict != Verdict::NoRoute {
        let cost = explain::call_cost(explanation);
        body += &format!("<text class=\"note\" x=\"{MARGIN}\" y=\"58\">{cost}</text>\n");
        panels.push(draw_timeline(explanation));
        top = 74.0;
    }
    panels.push(draw_map(explanation));
    for Panel { markup, height } in panels {
        body += &format!("<g transform=\"translate(0 {top:.0})\">\n{markup}</g>\n");
        top += height;
    }
    // The picture brings its own background, so it reads on any page.
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top:.0}" viewBox="0 0 {WIDTH} {top:.0}" role="img">
<title>{headline}</title>
<style>
{style}</style>
<pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect class="band" width="8" height="8"/><rect class="stripe" width="2" height="8"/></pattern>
<rect class="card" x="0.5" y="0.5" width="{width}" height="{height:.0}" rx="8"/>
{body}</svg>
"#,
        style = include_str!("picture.css"),
        width = WIDTH - 1.0,
        height = top - 1.0,
    )
}

// The shapes that the picture is made of.

pub const WIDTH: f64 = 720.0;
pub const MARGIN: f64 = 24.0;
/// Generous for the 13px labels, since the viewer chooses the font.
const CHARACTER_WIDTH: f64 = 8.4;

/// A part of the picture, drawn from y = 0 down.
pub struct Panel {
    pub markup: String,
    pub height: f64,
}

fn centred_text(class: &str, x: f64, y: f64, text: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"middle\">{text}</text>\n")
}

pub fn line(class: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    format!("<line class=\"{class}\" x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\"/>\n")
}

fn rectangle(class: &str, [x, y]: [f64; 2], [width, height]: [f64; 2], radius: f64) -> String {
    format!(
        "<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\"/>\n"
    )
}

fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER_WIDTH
}

// The picture's timeline: a lane for each mode, under the call's band.

const LANES: [Mode; 3] = [Mode::Ride, Mode::Walk, Mode::Wait];
const LANE_HEIGHT: f64 = 28.0;
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 44.0;
const TOP: f64 = 22.0;
const BOTTOM: f64 = TOP + 3.0 * LANE_HEIGHT;

/// More streets than this in a run would be too thin to tell apart.
const LONGEST_RUN: usize = 10;

fn draw_timeline(explanation: &Explanation) -> Panel {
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

// The picture's map: a small city's streets, their times, and the route.

const MOST_PLACES: usize = 10;
const MOST_STREETS: usize = 15;
const RADIUS: f64 = 15.0;
const LINE_HEIGHT: f64 = 15.0;
const INSET: f64 = 56.0;

struct Times {
    ride: u32,
    walk: u32,
}

fn draw_map(explanation: &Explanation) -> Panel {
    let places = explanation.problem.places();
    let position = |at: u32| places.partition_point(|&other| other < at);
    // Of parallel streets only the quickest ride and walk matter, and loops never do.
    let mut times: BTreeMap<[usize; 2], Times> = BTreeMap::new();
    for road in explanation.problem.roads.iter().filter(|road| road.from != road.to) {
        let ends = [road.from.min(road.to), road.from.max(road.to)].map(position);
        let best = times.entry(ends).or_insert(Times { ride: road.ride, walk: road.walk });
        *best = Times { ride: best.ride.min(road.ride), walk: best.walk.min(road.walk) };
        if places.len() > MOST_PLACES || times.len() > MOST_STREETS {
            break;
        }
    }
    if places.len() > MOST_PLACES || times.len() > MOST_STREETS {
        let note =
            format!("A map is drawn for up to {MOST_PLACES} intersections and {MOST_STREETS} streets.");
        return Panel { markup: centred_text("note", WIDTH / 2.0, 16.0, &note), height: 36.0 };
    }
    let streets: Vec<[usize; 2]> = times.keys().copied().collect();
    let labels: Vec<Vec<String>> = times.values().map(label_lines).collect();
    let largest = labels
        .iter()
        .map(|lines| label_size(lines))
        .fold([0.0; 2], |most: Point, size| [most[0].max(size[0]), most[1].max(size[1])]);
    let mut points = arrange(places.len(), &streets, WIDTH - 2.0 * INSET, largest);
    let top = points.iter().map(|point| point[1]).fold(f64::INFINITY, f64::min);
    points.iter_mut().for_each(|point| *point = [point[0] + INSET, point[1] - top + 40.0]);
    let bottom = points.iter().map(|point| point[1]).fold(0.0, f64::max) + 44.0;

    let mut markup = line("rule", [MARGIN, 0.0], [WIDTH - MARGIN, 0.0]);
    for &[from, to] in &streets {
        let mut steps = explanation.steps.iter();
        markup += &match steps
            .find(|step| [step.from.min(step.to), step.from.max(step.to)].map(position) == [from, to])
        {
            Some(step) => arrow(step.mode, points[position(step.from)], points[position(step.to)]),
            None => line("street", points[from], points[to]),
        };
    }
    for (&[from, to], lines) in streets.iter().zip(&labels) {
        let ([x, y], size) = (between(points[from], points[to], 0.5), label_size(lines));
        let top = y - size[1] / 2.0;
        markup += &rectangle("plate", [x - size[0] / 2.0, top], size, 4.0);
        for (text, row) in lines.iter().zip(1..) {
            markup += &centred_text("", x, top + LINE_HEIGHT * f64::from(row) - 2.0, text);
        }
    }
    for (&at, &point) in places.iter().zip(&points) {
        let mut steps = explanation.steps.iter().filter(|step| step.from == at || step.to == at);
        let class = if steps.clone().count() > 0 { "stop visited" } else { "stop" };
        let name = at.to_string();
        if steps.any(|step| step.mode == Mode::Wait) {
            markup += &capsule("ring", point, &name, RADIUS + 5.0);
        }
        markup += &capsule(class, point, &name, RADIUS);
        markup += &centred_text("strong", point[0], point[1] + 4.5, &name);
    }
    Panel { markup: markup + &legend(bottom), height: bottom + 24.0 }
}

fn label_lines(Times { ride, walk }: &Times) -> Vec<String> {
    match format!("{ride} / {walk}") {
        short if short.len() <= 11 => vec![short],
        _ => vec![format!("{ride} /"), walk.to_string()],
    }
}

fn label_size(lines: &[String]) -> Point {
    let widest = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
    [widest * 0.9 + 6.0, LINE_HEIGHT * lines.len() as f64 + 3.0]
}

/// A circle, widened if `name` needs it.
fn capsule(class: &str, [x, y]: Point, name: &str, radius: f64) -> String {
    let half_width = radius + (text_width(name) / 2.0 - 9.0).max(0.0);
    rectangle(class, [x - half_width, y - radius], [2.0 * half_width, 2.0 * radius], radius)
}

fn arrow(mode: Mode, from: Point, to: Point) -> String {
    let short_of_end = |gap: f64| between(to, from, gap / distance(from, to));
    let ([tip_x, tip_y], base @ [x, y]) = (short_of_end(RADIUS + 4.0), short_of_end(RADIUS + 18.0));
    let (across_x, across_y) = ((tip_y - y) * 0.55, (x - tip_x) * 0.55);
    let corners = [[tip_x, tip_y], [x + across_x, y + across_y], [x - across_x, y - across_y]];
    let corners = corners.map(|[x, y]| format!("{x:.1},{y:.1}")).join(" ");
    line(&format!("by-{mode}"), from, base) + &format!("<polygon class=\"{mode}\" points=\"{corners}\"/>\n")
}

fn legend(y: f64) -> String {
    let caption =
        |x: f64, text: &str| format!("<text class=\"note\" x=\"{x}\" y=\"{:.1}\">{text}</text>\n", y + 4.5);
    [
        line("by-ride", [MARGIN, y], [MARGIN + 30.0, y]),
        caption(MARGIN + 38.0, "ride"),
        line("by-walk", [116.0, y], [146.0, y]),
        caption(154.0, "walk"),
        capsule("ring", [216.0, y], "", 9.0),
        capsule("stop", [216.0, y], "", 5.0),
        caption(232.0, "wait"),
        caption(310.0, "On each street: minutes by bus / on foot"),
    ]
    .concat()
}

// Places a small city on a grid so that its streets and their labels stay apart.
//
// Home and the goal are pinned to the two sides, and every street needs room for a
// label. At this size, trying moves one by one is quick.

pub type Point = [f64; 2];

const COLUMNS: u32 = 9;
const ROW_HEIGHT: f64 = 64.0;
const RESTARTS: usize = 24;

/// Positions for `0..count`, from x = 0 for the first to x = `width` for the last.
/// A street's label, of up to `label_size`, goes at its middle.
pub fn arrange(count: usize, streets: &[[usize; 2]], width: f64, label_size: Point) -> Vec<Point> {
    let rows = if count > 6 || streets.len() > 8 { 7 } else { 5 };
    let spot = |column: u32, row: u32| {
        [width * f64::from(column) / f64::from(COLUMNS - 1), ROW_HEIGHT * f64::from(row)]
    };
    let spots: Vec<Point> =
        (0..rows).flat_map(|row| (0..COLUMNS).map(move |column| spot(column, row))).collect();
    let cost = |points: &[Point]| clutter(points, streets, label_size);
    let mut random = Random::new(0);
    let attempt = |_| {
        let mut points: Vec<Point> = (0..count).map(|_| random.pick(&spots)).collect();
        (points[count - 1], points[0]) = (spot(COLUMNS - 1, rows / 2), spot(0, rows / 2));
        let (mut best, mut before) = (cost(&points), f64::INFINITY);
        while best < before {
            before = best;
            for (moved, &spot) in (1..count - 1).flat_map(|moved| spots.iter().map(move |spot| (moved, spot)))
            {
                let old = std::mem::replace(&mut points[moved], spot);
                match cost(&points) {
                    lower if lower < best => best = lower,
                    _ => points[moved] = old,
                }
            }
        }
        (best, points)
    };
    let attempts = (0..RESTARTS).map(attempt);
    attempts.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, points)| points).unwrap_or_default()
}

fn clutter(points: &[Point], streets: &[[usize; 2]], label_size: Point) -> f64 {
    let crowding = |distance: f64, room: f64| if distance < room { 2.0 - distance / room } else { 0.0 };
    // Below 1 where two labels would touch.
    let label_gap = |a: Point, b: Point| {
        ((a[0] - b[0]).abs() / (label_size[0] + 14.0)).max((a[1] - b[1]).abs() / (label_size[1] + 8.0))
    };
    let mut cost = 0.0;
    for (index, &point) in points.iter().enumerate() {
        cost +=
            points[..index].iter().map(|&other| 60.0 * crowding(distance(point, other), 100.0)).sum::<f64>();
    }
    for (index, &[from, to]) in streets.iter().enumerate() {
        let (a, b) = (points[from], points[to]);
        let label = between(a, b, 0.5);
        cost += (distance(a, b) / 200.0).powi(2);
        for (at, &point) in points.iter().enumerate() {
            cost += 40.0 * crowding(label_gap(label, point), 1.25);
            if at != from && at != to {
                cost += 60.0 * crowding(distance_to_street(point, a, b), 44.0);
            }
        }
        for &[from, to] in &streets[..index] {
            let (c, d) = (points[from], points[to]);
            let other_label = between(c, d, 0.5);
            cost += if side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0 {
                12.0
            } else {
                0.0
            };
            cost += 40.0 * crowding(label_gap(label, other_label), 1.0);
            cost += 15.0 * crowding(distance_to_street(label, c, d), 24.0);
            cost += 15.0 * crowding(distance_to_street(other_label, a, b), 24.0);
        }
    }
    cost
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

pub fn between(a: Point, b: Point, share: f64) -> Point {
    [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
}

fn distance_to_street(point: Point, a: Point, b: Point) -> f64 {
    let along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
    let share = along / distance(a, b).powi(2).max(1.0);
    distance(point, between(a, b, share.clamp(0.0, 1.0)))
}

/// Its sign says on which side of the line through `a` and `b` the point is.
fn side(a: Point, b: Point, point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}
