//! Squares of the Web Mercator map, numbered as is usual, as lines and labels for the page to draw.

use super::labels::{Position, StreetLabels, UNITS};
use crate::app::sources::city::City;
use crate::plan::Point;
use crate::plan::model::scenery::FeatureKind;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

/// `web/tiles.js` has these too, and `UNITS`.
const ZOOMS: RangeInclusive<u32> = 5..=17;
const PIXELS: f64 = 512.0;

const EQUATOR_METRES: f64 = 40_075_000.0;

/// A tile with more is too slow for a phone. The kinds that are listed last are then cut short.
const MOST_POINTS: usize = 100_000;

/// Each kind, its name for the page, and up to how many metres to a pixel it is drawn, and named.
#[rustfmt::skip]
const KINDS: [(FeatureKind, &str, f64, f64); 9] = [
    (FeatureKind::Town,      "town",       120.0,         120.0),
    (FeatureKind::Station,   "station",    300.0,         300.0),
    (FeatureKind::Stop,      "stop",       5.0,           2.5),
    (FeatureKind::OtherLine, "other-line", f64::INFINITY, 0.0),
    (FeatureKind::MainRoad,  "main-road",  f64::INFINITY, 80.0),
    (FeatureKind::BusLine,   "bus-line",   f64::INFINITY, 0.0),
    (FeatureKind::Shore,     "shore",      300.0,         0.0),
    (FeatureKind::Road,      "road",       40.0,          10.0),
    (FeatureKind::Footpath,  "footpath",   5.0,           2.5),
];

#[derive(Clone, Copy)]
pub struct Tile {
    /// How many go round the Earth.
    count: f64,
    x: f64,
    y: f64,
}

impl Tile {
    pub fn new(zoom: u32, x: u32, y: u32) -> Option<Tile> {
        let count = ZOOMS.contains(&zoom).then(|| 1 << zoom).filter(|&count| x < count && y < count)?;
        Some(Tile { count: count.into(), x: x.into(), y: y.into() })
    }

    /// `lines` holds each kind's paths, as x and y in turn. `labels` come most important first.
    pub fn draw(self, city: &City) -> Value {
        let centre = self.centre();
        let metres_across = EQUATOR_METRES * centre.lat().to_radians().cos() / self.count;
        let features = city.features_near(centre, 0.8 * metres_across);
        // By the zoom alone, as if halfway to a pole, so that neighbours agree.
        let coarseness = 0.7 * EQUATOR_METRES / self.count / PIXELS;

        let (mut lines, mut labels, mut point_count) = (json!({}), Vec::new(), 0);
        for (kind, key, drawn_up_to, named_up_to) in KINDS {
            if coarseness > drawn_up_to {
                continue;
            }
            let (mut paths, mut street_labels) = (Vec::new(), StreetLabels::default());
            for feature in features.iter().filter(|feature| feature.kind == kind) {
                let path = self.trace(&feature.path);
                if point_count > MOST_POINTS || !touches_the_tile(&path) {
                    continue;
                }
                point_count += path.len();
                if let [[x, y]] = path[..] {
                    labels.push(json!({"kind": key, "name": feature.name, "x": x as i64, "y": y as i64}));
                    continue;
                }
                if coarseness <= named_up_to && !feature.name.is_empty() {
                    street_labels.add(feature.name, &path);
                }
                paths.push(Value::from_iter(path.as_flattened().iter().map(|&units| units as i64)));
            }
            lines[key] = paths.into();
            labels.extend(street_labels.placed(key));
        }
        json!({"lines": lines, "labels": labels})
    }

    fn centre(self) -> Point {
        let lat = (PI - TAU * (self.y + 0.5) / self.count).sinh().atan().to_degrees();
        Point::new(lat, 360.0 * (self.x + 0.5) / self.count - 180.0).expect("a tile is on the Earth")
    }

    /// In whole units from its top left corner, the short way round the Earth.
    fn place(self, point: Point) -> Position {
        let x = (point.lon() / 360.0 + 0.5) * self.count - self.x;
        let y = (0.5 - point.lat().clamp(-85.0, 85.0).to_radians().tan().asinh() / TAU) * self.count - self.y;
        [x - (x / self.count).round() * self.count, y].map(|tiles| (tiles * UNITS).round())
    }

    /// It keeps both ends, and between them no points that are within a pixel of the one before.
    fn trace(self, path: &[Point]) -> Vec<Position> {
        let mut traced: Vec<Position> = Vec::new();
        for (index, &point) in path.iter().enumerate() {
            let [x, y] = self.place(point);
            let is_apart = traced.last().is_none_or(|last| (x - last[0]).hypot(y - last[1]) > UNITS / PIXELS);
            if is_apart || index + 1 == path.len() {
                traced.push([x, y]);
            }
        }
        traced
    }
}

fn touches_the_tile(path: &[Position]) -> bool {
    let spans = |axis: usize| path.iter().any(|at| at[axis] >= 0.0) && path.iter().any(|at| at[axis] < UNITS);
    let is_a_speck = matches!(path, [start, end] if start == end);
    spans(0) && spans(1) && !is_a_speck
}
