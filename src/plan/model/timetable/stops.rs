//! Stops, and the ways within stations.

use super::ids::{FeedId, StopId, TextId, ZoneId};
use crate::engine::union_find::UnionFind;
use crate::plan::model::streets::Fixture;
use crate::plan::tools::{Id, IdVec, Lists, Point};

#[derive(Clone, Copy, PartialEq)]
pub struct Stop {
    pub feed: FeedId,
    pub id: TextId,
    pub name: TextId,
    /// The `stop_code` on its pole.
    pub code: TextId,
    pub platform_code: TextId,
    /// Without one, it cannot be walked to.
    pub point: Option<Point>,
    /// If it has a `stop_timezone`, or its station has.
    pub zone: Option<ZoneId>,
    pub parent: Option<StopId>,
    pub kind: StopKind,
    /// Its `wheelchair_boarding`, or else its station's. `None` if neither says.
    pub is_step_free: Option<bool>,
}

/// A `location_type`.
#[derive(Clone, Copy, PartialEq)]
pub enum StopKind {
    /// Also a stop that belongs to no station.
    Platform,
    Station,
    Entrance,
    /// Where pathways meet.
    GenericNode,
    /// A part of a platform.
    BoardingArea,
}

impl StopKind {
    /// Whether it only shapes the ways within a station.
    pub fn is_inner(self) -> bool {
        matches!(self, StopKind::GenericNode | StopKind::BoardingArea)
    }
}

/// What a translation gives another name to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Translated {
    Stop(StopId),
    /// All of a feed's stops that have this name.
    Name(FeedId, TextId),
}

// The ways within stations, and what they mean for walking to and from each stop.

/// One direction of a pathway.
#[derive(Clone, Copy, Default)]
pub struct Pathway {
    pub from: StopId,
    pub to: StopId,
    pub effort: Traversal,
    pub fixture: Option<Fixture>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Traversal {
    Seconds(f32),
    Metres(f32),
    /// The feed gives neither of those, so this is from the straight line and the stairs.
    Guessed {
        metres: f32,
        stairs: f32,
    },
    /// Its row cannot be read. It cannot be walked, and nothing may stand in for it.
    #[default]
    Unknown,
}

/// How a stop takes part in walks.
#[derive(Clone, Copy)]
pub struct StopAccess {
    /// The same for all stops that pathways join, whatever their direction. `None` if it has no pathway.
    pub network: Option<StopId>,
    /// Whether it can be left for the street or a straight hop, and reached from those.
    pub opens_outwards: bool,
    pub opens_inwards: bool,
    /// Whether a walk may go through it, and not only start or end there.
    pub is_thoroughfare: bool,
}

#[derive(Default)]
pub struct Pathways {
    pub leaving: Lists<StopId, Pathway>,
    pub reaching: Lists<StopId, Pathway>,
    pub access: IdVec<StopId, StopAccess>,
}

impl Pathways {
    pub fn new(
        mut pathways: Vec<Pathway>,
        stops: &IdVec<StopId, Stop>,
        platforms: &Lists<StopId, StopId>,
        is_served: impl Fn(StopId) -> bool,
    ) -> Pathways {
        let has_areas = join_boarding_areas(&mut pathways, stops);
        let leaving = Lists::new(stops.len(), pathways.iter().map(|&pathway| (pathway.from, pathway)));
        let reaching = Lists::new(stops.len(), pathways.iter().map(|&pathway| (pathway.to, pathway)));
        let has_a_way_in = spread_from_entrances(stops, &leaving, |pathway| pathway.to);
        let has_a_way_out = spread_from_entrances(stops, &reaching, |pathway| pathway.from);
        let mut networks = UnionFind::new(stops.len());
        for pathway in &pathways {
            networks.join(pathway.from.position() as u32, pathway.to.position() as u32);
        }

        let mut access = IdVec::default();
        for (id, stop) in stops.entries() {
            let has_pathways = !leaving.of(id).is_empty() || !reaching.of(id).is_empty();
            let is_boarded = stop.kind == StopKind::Platform || is_served(id);
            let is_lone_station = stop.kind == StopKind::Station && platforms.of(id).is_empty();
            // A platform that pathways join to an entrance is only reached by way of one.
            let is_open = |has_a_way: bool| {
                stop.kind == StopKind::Entrance || (is_boarded || is_lone_station) && !has_a_way
            };
            access.push(StopAccess {
                network: has_pathways.then(|| StopId::new(networks.root(id.position() as u32) as usize)),
                opens_outwards: is_open(has_a_way_out[id]),
                opens_inwards: is_open(has_a_way_in[id]),
                is_thoroughfare: (is_boarded || has_pathways) && !has_areas[id],
            });
        }
        Pathways { leaving, reaching, access }
    }
}

/// Being at a boarding area is being at its platform, so a pathway of no length joins the two.
/// Returns the platforms that get one. Walking through those would skip the way between two areas.
fn join_boarding_areas(pathways: &mut Vec<Pathway>, stops: &IdVec<StopId, Stop>) -> IdVec<StopId, bool> {
    let mut areas = Vec::from_iter(pathways.iter().flat_map(|pathway| [pathway.from, pathway.to]));
    areas.retain(|&stop| stops[stop].kind == StopKind::BoardingArea);
    areas.sort_unstable();
    areas.dedup();
    let mut has_areas = IdVec::filled(false, stops.len());
    for area in areas {
        if let Some(platform) = stops[area].parent {
            has_areas[platform] = true;
            for (from, to) in [(area, platform), (platform, area)] {
                pathways.push(Pathway { from, to, effort: Traversal::Seconds(0.0), fixture: None });
            }
        }
    }
    has_areas
}

/// The stops that a chain of these pathways joins to an entrance that has a position.
fn spread_from_entrances(
    stops: &IdVec<StopId, Stop>,
    pathways: &Lists<StopId, Pathway>,
    far_end: fn(&Pathway) -> StopId,
) -> IdVec<StopId, bool> {
    let entrances =
        stops.entries().filter(|(_, stop)| stop.kind == StopKind::Entrance && stop.point.is_some());
    let mut waiting = Vec::from_iter(entrances.map(|(id, _)| id));
    let mut is_reached = IdVec::filled(false, stops.len());
    while let Some(stop) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[stop], true) {
            waiting.extend(pathways.of(stop).iter().map(far_end));
        }
    }
    is_reached
}
