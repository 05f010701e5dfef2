//! The part of a trip's shape that one ride follows.

use crate::plan::tools::geo::{Plane, Point};

/// A shape that passes a stop further off than this many metres is not that trip's.
const OFF_THE_SHAPE: f64 = 500.0;

const MOST_PAIRINGS: usize = 20_000_000;

/// The line from `stops[on]` to `stops[off]`. `None` if the shape does not fit them.
pub fn cut(shape: &[Point], stops: &[Point], on: usize, off: usize) -> Option<Vec<Point>> {
    if shape.len() < 2 || shape.len() * stops.len() > MOST_PAIRINGS {
        return None;
    }
    let segments = pair_with_segments(shape, stops)?;
    let foot = |stop: usize| {
        let ends = &shape[segments[stop]..segments[stop] + 2];
        let foot = Plane::around(stops[stop]).foot_on(ends);
        (foot.metres_away <= OFF_THE_SHAPE).then(|| foot.point(ends))
    };
    let between = &shape[segments[on] + 1..=segments[off]];
    let mut line = [&[stops[on], foot(on)?], between, &[foot(off)?, stops[off]]].concat();
    line.dedup();
    (line.len() > 1).then_some(line)
}

/// Pairs all the stops with the shape's segments, in order and as closely as can be, so that a
/// line which passes a place twice is cut at the right pass.
fn pair_with_segments(shape: &[Point], stops: &[Point]) -> Option<Vec<usize>> {
    // The least sum of distances up to a stop, if that stop is at a segment.
    let mut costs: Vec<Vec<f32>> = Vec::new();
    for &stop in stops {
        let plane = Plane::around(stop);
        let (mut row, mut best_before) = (Vec::with_capacity(shape.len()), f32::INFINITY);
        for (segment, ends) in shape.windows(2).enumerate() {
            best_before = best_before.min(costs.last().map_or(0.0, |before| before[segment]));
            row.push(best_before + plane.foot_on(ends).metres_away as f32);
        }
        costs.push(row);
    }
    let mut segments = vec![shape.len() - 2; stops.len() + 1];
    for (stop, row) in costs.iter().enumerate().rev() {
        segments[stop] = (0..=segments[stop + 1]).min_by(|&a, &b| row[a].total_cmp(&row[b]))?;
    }
    Some(segments)
}
