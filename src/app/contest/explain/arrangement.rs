//! Places a small city on a grid so that its streets and their labels stay apart.
//!
//! Home and the goal are pinned to the two sides, and every street needs room for a
//! label. At this size, trying moves one by one is quick.

use crate::app::contest::random::Random;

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
