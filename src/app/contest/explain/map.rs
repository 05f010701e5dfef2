//! The picture's map: a small city's streets, their times, and the route.

use super::arrangement::{Point, arrange, between, distance};
use super::drawing::{MARGIN, Panel, WIDTH, centred_text, line, rectangle, text_width};
use super::explanation::Explanation;
use crate::Mode;
use std::collections::BTreeMap;

const MOST_PLACES: usize = 10;
const MOST_STREETS: usize = 15;
const RADIUS: f64 = 15.0;
const LINE_HEIGHT: f64 = 15.0;
const INSET: f64 = 56.0;

struct Times {
    ride: u32,
    walk: u32,
}

pub fn draw(explanation: &Explanation) -> Panel {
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
