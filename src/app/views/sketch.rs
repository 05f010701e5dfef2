//! The page's map: the route over the streets around it, as SVG path data.

use super::colours;
use super::phrases::distance;
use super::plan::Plan;
use super::words::line_caption;
use crate::app::sources::Sources;
use crate::plan::{Map, Point};
use askama::Template;
use std::fmt::Write;

const WIDTH: f64 = 1000.0;

/// A marker is moved aside by this many pixels.
const LEADER: f64 = 38.0;

/// Even the shortest trip shows this many metres across.
const NARROWEST: f64 = 400.0;

/// Above this many metres across, footpaths would only blur the streets.
const WIDEST_WITH_PATHS: f64 = 15_000.0;

/// Keeps the page small enough to open and to send.
const MOST_PATH_BYTES: usize = 2 << 20;

#[derive(Template)]
#[template(path = "sketch.html")]
pub struct Sketch {
    frame: Frame,
    /// The address of a picture of the streets, in place of the two below.
    picture: Option<String>,
    pub roads: String,
    pub footpaths: String,
    /// Each with its classes.
    pub legs: Vec<(String, String)>,
    pub markers: Vec<Marker>,
    /// The names of lines and stops.
    pub captions: Vec<Marker>,
    /// A round distance, and its percentage of the width.
    pub scale: (String, f64),
}

/// A label at a position in percent.
pub struct Marker {
    pub label: String,
    pub class: String,
    pub left: f64,
    pub top: f64,
    /// If it is moved aside: in which direction, in degrees clockwise from the east.
    pub aside: Option<u32>,
}

struct Frame {
    origin: Point,
    /// Metres east and north of `origin`.
    centre: [f64; 2],
    metres_across: f64,
    height: f64,
}

impl Sketch {
    /// It has no streets yet. `None` for a street table, or a trip that goes nowhere.
    pub fn new(plan: &Plan) -> Option<Sketch> {
        let legs = plan.journey.legs();
        let frame = Frame::around(&legs.iter().flat_map(|leg| leg.path()).copied().collect::<Vec<_>>())?;
        let traced = plan.moves().map(|leg| {
            let mut data = String::new();
            frame.trace(leg.path(), &mut data);
            let colour = colours::class(leg.transit().and_then(|ride| ride.colour));
            (format!("by-{} {colour}", leg.mode()), data)
        });
        let marker = |label: String, class: String, point: Point| {
            let [x, y] = frame.place(point);
            Marker { label, class, left: 100.0 * x / WIDTH, top: 100.0 * y / frame.height, aside: None }
        };
        // A leg between stops with no position is not drawn, but keeps its number.
        let goal = legs.last()?.path().last().map(|&point| marker("★".to_owned(), "goal".to_owned(), point));
        let starts = plan.moves().zip(1..).filter_map(|(leg, number)| {
            Some(marker(number.to_string(), leg.mode().to_string(), *leg.path().first()?))
        });
        let mut markers: Vec<Marker> = goal.into_iter().chain(starts).collect();
        // A short leg's marker would be hidden under the next one.
        for index in 1..markers.len() {
            let (this, next) = (&markers[index], &markers[(index + 1) % markers.len()]);
            if (this.left - next.left).abs() < 4.0 && (this.top - next.top).abs() < 5.0 {
                markers[index].aside = Some(towards_the_middle(this));
            }
        }
        let mut captions: Vec<Marker> = Vec::new();
        let rides = || {
            legs.iter()
                .filter(|leg| leg.metres().is_some())
                .filter_map(|leg| Some((leg.path(), leg, leg.transit()?)))
        };
        let lines =
            rides().map(|(path, _, transit)| (line_caption(transit), "line", middle(path, frame.origin)));
        let stops =
            rides().flat_map(|(path, leg, _)| [(leg.from(), path[0]), (leg.to(), path[path.len() - 1])]);
        for (name, class, point) in lines.chain(stops.map(|(name, point)| (name.to_owned(), "stop", point))) {
            let mut caption = marker(name, class.to_owned(), point);
            caption.class += match caption.left {
                ..25.0 => " rightwards",
                75.0.. => " leftwards",
                _ => "",
            };
            // At a phone's width, a caption is about this large.
            let rise = |caption: &Marker| {
                caption.top * frame.height / WIDTH - if caption.class.starts_with("stop") { 7.0 } else { 0.0 }
            };
            let touches = |other: &Marker| {
                (other.left - caption.left).abs() < 28.0 && (rise(other) - rise(&caption)).abs() < 6.0
            };
            if !captions.iter().any(touches) {
                captions.push(caption);
            }
        }
        let round = (1..8).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
        let scale = round.take_while(|&metres| metres < frame.metres_across / 3.0).last()?;
        let scale = (distance(scale).replace(".0", ""), 100.0 * scale / frame.metres_across);
        let (legs, roads, footpaths) = (traced.collect(), String::new(), String::new());
        Some(Sketch { frame, picture: None, roads, footpaths, legs, markers, captions, scale })
    }

    pub fn over_streets(mut self, sources: &Sources) -> Sketch {
        let shows_paths = self.frame.metres_across < WIDEST_WITH_PATHS;
        for line in sources.city.geography().into_iter().flat_map(Map::street_lines) {
            let data = if line.has_rides() { &mut self.roads } else { &mut self.footpaths };
            if data.len() < MOST_PATH_BYTES && (line.has_rides() || shows_paths) {
                self.frame.trace(line.path(), data);
            }
        }
        self
    }

    pub fn over_picture(self, address: String) -> Sketch {
        Sketch { picture: Some(address), ..self }
    }

    /// Its streets alone, as a whole SVG file that suits a light page and a dark one.
    pub fn picture_of_streets(&self) -> String {
        let Sketch { frame: Frame { height, .. }, roads, footpaths, .. } = self;
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' fill='none' stroke='#888'>\
            <path opacity='.3' d='{footpaths}'/><path opacity='.6' stroke-width='2' d='{roads}'/></svg>"
        )
    }
}

impl Marker {
    /// Pixels right and down from its position to its label.
    fn shift(&self) -> [i32; 2] {
        let Some(degrees) = self.aside else { return [0, 0] };
        let (down, right) = f64::from(degrees).to_radians().sin_cos();
        [right, down].map(|share| (share * LEADER).round() as i32)
    }
}

/// Down and to the left, where there is no caption, unless an edge of the map is near.
fn towards_the_middle(marker: &Marker) -> u32 {
    match (marker.left < 15.0, marker.top > 80.0) {
        (false, false) => 135,
        (true, false) => 45,
        (false, true) => 180,
        (true, true) => 0,
    }
}

/// The point of a path that is furthest from both its ends.
fn middle(path: &[Point], origin: Point) -> Point {
    let apart = |a: &Point, b: &Point| {
        let ([ax, ay], [bx, by]) = (a.offset_from(origin), b.offset_from(origin));
        (ax - bx).hypot(ay - by)
    };
    let clearance = |point: &&Point| apart(point, &path[0]).min(apart(point, &path[path.len() - 1]));
    *path.iter().max_by(|a, b| clearance(a).total_cmp(&clearance(b))).unwrap_or(&origin)
}

impl Frame {
    fn around(points: &[Point]) -> Option<Frame> {
        let origin = *points.get(points.len() / 2)?;
        let [(west, east), (south, north)] = [0, 1].map(|axis| {
            let offsets = points.iter().map(|point| point.offset_from(origin)[axis]);
            offsets.fold((0f64, 0f64), |(low, high), offset| (low.min(offset), high.max(offset)))
        });
        let metres_across = ((east - west).max(north - south) * 1.25).max(NARROWEST);
        let height = (WIDTH * (north - south) * 1.25 / metres_across).max(WIDTH * 0.6).round();
        Some(Frame { origin, centre: [(west + east) / 2.0, (south + north) / 2.0], metres_across, height })
    }

    fn place(&self, point: Point) -> [f64; 2] {
        let ([east, north], scale) = (point.offset_from(self.origin), WIDTH / self.metres_across);
        [WIDTH / 2.0 + (east - self.centre[0]) * scale, self.height / 2.0 - (north - self.centre[1]) * scale]
    }

    /// Appends a line in whole units, unless it is out of sight.
    fn trace(&self, path: &[Point], data: &mut String) {
        let mut points: Vec<[i64; 2]> =
            path.iter().map(|&point| self.place(point).map(|at| at.round() as i64)).collect();
        points.dedup();
        let is_beyond = |axis: usize, size: f64| {
            points.iter().all(|at| at[axis] < 0) || points.iter().all(|at| at[axis] > size as i64)
        };
        if points.len() < 2 || is_beyond(0, WIDTH) || is_beyond(1, self.height) {
            return;
        }
        let _ = write!(data, "M{} {}l", points[0][0], points[0][1]);
        for pair in points.windows(2) {
            let _ = write!(data, "{} {} ", pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]);
        }
    }
}
