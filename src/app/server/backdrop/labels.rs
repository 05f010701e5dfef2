//! Where in a tile each street's name goes.

use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The length of a tile's side.
pub const UNITS: f64 = 2048.0;

/// In units from a tile's top left corner.
pub type Position = [f64; 2];

/// For each name, the straight pieces of its streets that lie in the tile.
#[derive(Default)]
pub struct StreetLabels<'a>(BTreeMap<&'a str, Vec<Piece>>);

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
