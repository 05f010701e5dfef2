//! What there is to draw behind a journey: streets and shores, stops and lines, and the names of towns.

use super::streets::{Rank, StreetMap, Stretch};
use super::timetable::{PatternId, Tables, Vehicle};
use crate::plan::tools::{Plane, Point};
use hashbrown::HashSet;
use std::borrow::Cow;

/// So many points are enough to tell where a city is.
const SAMPLE: usize = 2000;

pub struct Feature<'a> {
    pub kind: FeatureKind,
    /// It may be empty.
    pub name: &'a str,
    /// One point for a stop or a town.
    pub path: Cow<'a, [Point]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FeatureKind {
    Shore,
    Footpath,
    Road,
    MainRoad,
    /// From one stop to the next, in a straight line.
    BusLine,
    OtherLine,
    /// Where only buses call.
    Stop,
    Station,
    Town,
}

impl Feature<'_> {
    pub fn metres_to(&self, point: Point) -> f64 {
        metres_to(&self.path, Plane::around(point))
    }
}

fn metres_to(path: &[Point], plane: Plane) -> f64 {
    match path {
        [point] => plane.remoteness(*point).sqrt(),
        line => plane.foot_on(line).metres_away,
    }
}

/// Lines are drawn only where there are no streets, which they would cut across.
pub fn near<'a>(
    tables: Option<&'a Tables>,
    map: Option<&'a StreetMap>,
    centre: Point,
    metres: f64,
) -> Vec<Feature<'a>> {
    let plane = Plane::around(centre);
    let is_near = |path: &[Point]| metres_to(path, plane) <= metres;
    let mut features = Vec::new();
    if let Some(tables) = tables {
        features.extend(stops(tables, is_near));
    }
    match (map, tables) {
        (Some(map), _) => {
            features.extend(streets(map, centre, metres));
            features.extend(map.water.edges_near(centre, metres).map(|edge| Feature {
                kind: FeatureKind::Shore,
                name: "",
                path: Cow::Borrowed(edge),
            }));
            features.extend(towns(map).filter(|town| is_near(&town.path)));
        }
        (None, Some(tables)) => features.extend(lines(tables, is_near)),
        (None, None) => {}
    }
    features
}

/// Medians, so that a few stray points move nothing.
pub fn heart(tables: Option<&Tables>, map: Option<&StreetMap>) -> Option<(Point, f64)> {
    let points = match map {
        Some(map) => Cow::Borrowed(&map.points[..]),
        None => tables?.stops.iter().filter_map(|stop| stop.point).collect(),
    };
    let sample = || points.iter().step_by(points.len() / SAMPLE + 1);
    let centre =
        Point::new(quantile(sample().map(Point::lat), 0.5)?, quantile(sample().map(Point::lon), 0.5)?)?;
    Some((centre, quantile(sample().map(|point| point.metres_to(centre)), 0.9)?))
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get((values.len() as f64 * share) as usize).copied()
}

/// The stretches of one way are joined again, so that its name has room.
fn streets(map: &StreetMap, centre: Point, metres: f64) -> Vec<Feature<'_>> {
    let stretches = Vec::from_iter(map.grid.near(centre, metres).into_iter().map(|id| &map.stretches[id]));
    let kind = |stretch: &Stretch| match map.access(stretch) {
        access if access.is_main_road => FeatureKind::MainRoad,
        access if access.has_rides() => FeatureKind::Road,
        _ => FeatureKind::Footpath,
    };
    let goes_on = |this: &&Stretch, next: &&Stretch| {
        this.last_point == next.first_point && this.names == next.names && kind(this) == kind(next)
    };
    let street = |way: &[&Stretch]| Feature {
        kind: kind(way[0]),
        name: map.name(way[0].names).unwrap_or_default(),
        path: Cow::Borrowed(
            &map.points[way[0].first_point as usize..=way[way.len() - 1].last_point as usize],
        ),
    };
    stretches.chunk_by(goes_on).map(street).collect()
}

fn towns(map: &StreetMap) -> impl Iterator<Item = Feature<'_>> {
    map.features.iter().filter(|feature| feature.rank == Rank::Settlement).map(|town| Feature {
        kind: FeatureKind::Town,
        name: map.name(town.names).unwrap_or_default(),
        path: Cow::Borrowed(std::slice::from_ref(&town.point)),
    })
}

/// A station stands for its platforms.
fn stops(tables: &Tables, is_near: impl Fn(&[Point]) -> bool) -> Vec<Feature<'_>> {
    let mut features = Vec::new();
    for (id, stop) in tables.stops.entries().filter(|(_, stop)| stop.parent.is_none()) {
        let path = stop.point.as_slice();
        if path.is_empty() || !is_near(path) {
            continue;
        }
        let patterns = tables.with_platforms(&[id]).into_iter().flat_map(|stop| tables.patterns_at.of(stop));
        let kind =
            |&(pattern, _): &(PatternId, u32)| match tables.routes[tables.patterns[pattern].route].vehicle {
                Vehicle::Bus => FeatureKind::Stop,
                _ => FeatureKind::Station,
            };
        if let Some(kind) = patterns.map(kind).max() {
            features.push(Feature { kind, name: tables.stop_name(id), path: Cow::Borrowed(path) });
        }
    }
    features
}

fn lines(tables: &Tables, is_near: impl Fn(&[Point]) -> bool) -> Vec<Feature<'_>> {
    let (mut lines, mut drawn) = (Vec::new(), HashSet::new());
    for pattern in tables.patterns.iter() {
        let is_bus = tables.routes[pattern.route].vehicle == Vehicle::Bus;
        let kind = if is_bus { FeatureKind::BusLine } else { FeatureKind::OtherLine };
        for pair in pattern.visits.windows(2) {
            let (one, other) = (pair[0].stop.min(pair[1].stop), pair[0].stop.max(pair[1].stop));
            let (Some(start), Some(end)) = (tables.stops[one].point, tables.stops[other].point) else {
                continue;
            };
            if is_near(&[start, end]) && drawn.insert((one, other)) {
                lines.push(Feature { kind, name: "", path: Cow::Owned(vec![start, end]) });
            }
        }
    }
    lines
}
