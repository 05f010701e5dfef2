//! Gathers nodes, ways and relations in any order, and cuts the ways at their junctions.

use super::islands::Islands;
use super::tags::{NAME_KEYS, Tags};
use super::{Feature, StreetMap, Stretch, Way};
use crate::plan::error::{Error, ErrorKind};
use crate::plan::geo::{Point, length};
use std::ops::Range;

const MOST_NODES: usize = 50_000_000;
const MOST_SEGMENTS: usize = 10_000_000;

/// OpenStreetMap's own precision.
const UNITS_PER_DEGREE: f64 = 1e7;

/// So many points of an outline are enough to find its middle.
const OUTLINE_SAMPLES: usize = 12;

type Names = Box<[Box<str>]>;

#[derive(Default)]
pub struct Collector {
    nodes: Vec<(i64, [i32; 2])>,
    ways: Vec<Way>,
    /// For each of `ways`, its part of `street_nodes`.
    spans: Vec<Range<usize>>,
    street_nodes: Vec<i64>,
    /// One node of every way, in case a named area is made of it.
    node_of_way: Vec<(i64, i64)>,
    outlines: Vec<Outline>,
    features: Vec<Feature>,
}

/// A named way or area, whose position is known only once all nodes are.
struct Outline {
    names: Names,
    is_settlement: bool,
    nodes: Vec<i64>,
    ways: Vec<i64>,
}

impl Collector {
    pub fn node(&mut self, id: i64, lat: f64, lon: f64, tags: Tags) -> Result<(), Error> {
        let point = Point::new(lat, lon)
            .ok_or_else(|| Error::damaged(format!("node {id} is at {lat},{lon}, which is not on Earth")))?;
        self.nodes.push((id, [lat, lon].map(|degrees| (degrees * UNITS_PER_DEGREE).round() as i32)));
        let names = names(tags, None);
        if !names.is_empty() {
            self.features.push(Feature { names, point, is_settlement: tags.get("place").is_some() });
        }
        check(self.nodes.len(), MOST_NODES, "nodes")
    }

    pub fn way(&mut self, id: i64, nodes: &[i64], tags: Tags) -> Result<(), Error> {
        self.node_of_way.extend(nodes.get(nodes.len() / 2).map(|&node| (id, node)));
        if let Some(access) = tags.access() {
            self.ways.push(Way { access, names: names(tags, tags.get("ref")) });
            self.spans.push(self.street_nodes.len()..self.street_nodes.len() + nodes.len());
            self.street_nodes.extend(nodes);
        } else {
            // A closed way ends on its first node again.
            let corners = &nodes[usize::from(nodes.len() > 1 && nodes.first() == nodes.last())..];
            self.outline(tags, sample(corners), Vec::new());
        }
        check(self.node_of_way.len(), MOST_NODES, "ways")?;
        check(self.street_nodes.len().saturating_sub(self.ways.len()), MOST_SEGMENTS, "street segments")
    }

    pub fn relation(&mut self, ways: &[i64], tags: Tags) {
        // Routes and boundaries have no middle that anyone means to go to.
        if tags.get("type") == Some("multipolygon") {
            self.outline(tags, Vec::new(), sample(ways));
        }
    }

    fn outline(&mut self, tags: Tags, nodes: Vec<i64>, ways: Vec<i64>) {
        let names = names(tags, None);
        if !names.is_empty() {
            self.outlines.push(Outline { names, is_settlement: tags.get("place").is_some(), nodes, ways });
        }
    }

    pub fn finish(mut self) -> Result<StreetMap, Error> {
        self.nodes.sort_unstable();
        self.node_of_way.sort_unstable();
        for Outline { names, is_settlement, nodes, ways } in std::mem::take(&mut self.outlines) {
            let of_ways =
                ways.iter().filter_map(|&way| Some(self.node_of_way[position(&self.node_of_way, way)?].1));
            let corners = nodes.into_iter().chain(of_ways).filter_map(|node| position(&self.nodes, node));
            if let Some(point) = Point::centre(corners.map(|node| (self.point(node), 1.0))) {
                self.features.push(Feature { names, point, is_settlement });
            }
        }
        let (junction_count, stretches, points) = self.cut_at_junctions();
        if stretches.is_empty() {
            let message = "found no streets that can be walked or ridden\nhint: the file may be cut short, or filtered down to other things";
            return Err(Error::new(ErrorKind::Map, message));
        }
        let islands = Islands::new(junction_count, &stretches, &self.ways);
        Ok(StreetMap { junction_count, stretches, points, ways: self.ways, features: self.features, islands })
    }

    fn cut_at_junctions(&self) -> (usize, Vec<Stretch>, Vec<Point>) {
        const NONE: u32 = u32::MAX;
        let find = |&id: &i64| position(&self.nodes, id).map_or(NONE, |node| node as u32);
        let found: Vec<u32> = self.street_nodes.iter().map(find).collect();
        // A way is broken where a node is missing: the gap could be anything.
        let runs = self.spans.iter().zip(0..).flat_map(|(span, way)| {
            let runs = found[span.clone()].split(|&node| node == NONE);
            runs.filter(|run| run.len() > 1).map(move |run| (run, way))
        });
        let mut uses = vec![0u8; self.nodes.len()];
        for (run, _) in runs.clone() {
            for &node in run.iter().chain([&run[0], &run[run.len() - 1]]) {
                uses[node as usize] = uses[node as usize].saturating_add(1);
            }
        }

        let (mut junction_of_node, mut junction_count) = (vec![NONE; self.nodes.len()], 0);
        let mut junction = |node: u32| {
            let junction = &mut junction_of_node[node as usize];
            if *junction == NONE {
                (*junction, junction_count) = (junction_count, junction_count + 1);
            }
            *junction
        };
        let (mut stretches, mut points) = (Vec::new(), Vec::new());
        for (run, way) in runs {
            let mut start = 0;
            for end in (1..run.len()).filter(|&end| uses[run[end] as usize] > 1) {
                let first = points.len();
                points.extend(run[start..=end].iter().map(|&node| self.point(node as usize)));
                let metres = length(&points[first..]);
                let ends = [junction(run[start]), junction(run[end])];
                stretches.push(Stretch { ends, points: first as u32..points.len() as u32, metres, way });
                start = end;
            }
        }
        (junction_count as usize, stretches, points)
    }

    fn point(&self, node: usize) -> Point {
        let [lat, lon] = self.nodes[node].1.map(|units| f64::from(units) / UNITS_PER_DEGREE);
        Point { lat, lon }
    }
}

fn check(count: usize, most: usize, things: &str) -> Result<(), Error> {
    if count > most { Err(Error::too_large(most as u64, things)) } else { Ok(()) }
}

fn position<T>(sorted: &[(i64, T)], id: i64) -> Option<usize> {
    sorted.binary_search_by_key(&id, |entry| entry.0).ok()
}

fn sample(ids: &[i64]) -> Vec<i64> {
    ids.iter().copied().step_by(ids.len().div_ceil(OUTLINE_SAMPLES).max(1)).collect()
}

fn names(tags: Tags, road_number: Option<&str>) -> Names {
    NAME_KEYS.iter().filter_map(|key| tags.get(key)).chain(road_number).map(Box::from).collect()
}
