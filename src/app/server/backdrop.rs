//! What the page's map asks for: tiles to draw, and a name for a point that is tapped.

use super::api;
use super::page::assets::KEEP;
use super::parameters::Parameters;
use super::refusal::Refusal;
use super::state::Server;
use crate::app::sources::city::City;
use crate::plan::Point;
use crate::plan::model::scenery::FeatureKind;
use axum::extract::{Path, State};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A point is named after a street or a stop within this many metres.
const NEAR: f64 = 250.0;

pub async fn tile(
    State(server): State<Arc<Server>>,
    Path((_edition, zoom, x, y)): Path<(String, u32, u32, u32)>,
) -> Result<Response, Refusal> {
    let tile = Tile::new(zoom, x, y).ok_or(Refusal::new(StatusCode::NOT_FOUND, "there is no such tile"))?;
    let drawn = server.look_up(move |snapshot| api::json(&tile.draw(&snapshot.sources.city))).await?;
    Ok((KEEP, drawn).into_response())
}

/// The point `at` as a place: its `name` to show, and its `value` to ask with.
pub async fn spot(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Refusal> {
    let point = api::point("at", &Parameters::of(&address).take("at")?.unwrap_or_default())?;
    let nearest = server.look_up(move |snapshot| nearest_name(&snapshot.sources.city, point)).await?;
    let name = nearest.map_or("A point on the map".to_owned(), |name| format!("Near {name}"));
    Ok(api::json(&json!({"name": name, "value": format!("{name} ({point})")})))
}

fn nearest_name(city: &City, point: Point) -> Option<String> {
    let features = city.features_near(point, NEAR);
    let named = features.iter().filter(|feature| {
        !feature.name.is_empty()
            && !feature.name.contains(char::is_control)
            && feature.kind != FeatureKind::Town
    });
    let distances = named.map(|feature| (feature.metres_to(point), feature.name));
    distances
        .filter(|(metres, _)| *metres <= NEAR)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name.to_owned())
}

// Squares of the Web Mercator map, numbered as is usual, as lines and labels for the page to draw.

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

// Where in a tile each street's name goes.

/// The length of a tile's side.
pub const UNITS: f64 = 2048.0;

/// In units from a tile's top left corner.
pub type Position = [f64; 2];

/// For each name, the straight pieces of its streets that lie in the tile.
#[derive(Default)]
struct StreetLabels<'a>(BTreeMap<&'a str, Vec<Piece>>);

#[derive(Clone, Copy)]
struct Piece {
    middle: Position,
    length: f64,
    radians: f64,
}

impl<'a> StreetLabels<'a> {
    pub fn add(&mut self, name: &'a str, path: &[Position]) {
        self.0
            .entry(name)
            .or_default()
            .extend(path.windows(2).filter_map(|ends| Piece::within_the_tile(ends[0], ends[1])));
    }

    /// The longest streets first. `room` is how long a name may be, and `angle` is in degrees.
    pub fn placed(self, kind: &str) -> Vec<Value> {
        let mut placed =
            Vec::from_iter(self.0.iter().filter_map(|(name, pieces)| Some((name, best(pieces)?))));
        placed.sort_by(|(_, (_, a)), (_, (_, b))| b.total_cmp(a));
        let label = |(name, (piece, room)): (&&str, (Piece, f64))| {
            let [x, y, angle, room] = [piece.middle[0], piece.middle[1], piece.radians.to_degrees(), room]
                .map(|value| value.round() as i64);
            json!({"kind": kind, "name": name, "x": x, "y": y, "angle": angle, "room": room})
        };
        placed.into_iter().map(label).collect()
    }
}

/// A long piece near the street's middle, and how far the street keeps to that piece's line.
fn best(pieces: &[Piece]) -> Option<(Piece, f64)> {
    let total: f64 = pieces.iter().map(|piece| piece.length).sum();
    let mean =
        |axis: usize| pieces.iter().map(|piece| piece.middle[axis] * piece.length).sum::<f64>() / total;
    let (x, y) = (mean(0), mean(1));
    let merit =
        |piece: &Piece| piece.length / (UNITS / 10.0 + (piece.middle[0] - x).hypot(piece.middle[1] - y));
    let best = *pieces.iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))?;

    let (sine, cosine) = best.radians.sin_cos();
    let mut reach = [0f64; 2];
    for piece in pieces {
        let (right, down) = (piece.middle[0] - best.middle[0], piece.middle[1] - best.middle[1]);
        let (along, aside) = (right * cosine + down * sine, down * cosine - right * sine);
        if aside.abs() < UNITS / 60.0 {
            reach = [reach[0].min(along - piece.length / 2.0), reach[1].max(along + piece.length / 2.0)];
        }
    }
    Some((best, total.min(reach[1] - reach[0])))
}

impl Piece {
    /// Clips the line between two positions, after Liang and Barsky.
    fn within_the_tile(start: Position, end: Position) -> Option<Piece> {
        let step = [end[0] - start[0], end[1] - start[1]];
        let (mut first, mut last) = (0f64, 1f64);
        for axis in 0..2 {
            let [one, other] = [0.0, UNITS].map(|edge| (edge - start[axis]) / step[axis]);
            (first, last) = (first.max(one.min(other)), last.min(one.max(other)));
        }
        let length = (last - first) * step[0].hypot(step[1]);
        let middle = [0, 1].map(|axis| start[axis] + step[axis] * (first + last) / 2.0);
        // A name is never upside down.
        (length > 0.0).then(|| Piece { middle, length, radians: (step[1] / step[0]).atan() })
    }
}
