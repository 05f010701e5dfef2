//! The streets as one traveller finds them: all of them, or only those that are step-free.

use super::graph::{Island, Join, Mainland, Partition, StretchId};
use super::map::{Access, AccessId, PlacedFixture, Right, StepFreeStreets, StreetMap};
use crate::plan::tools::geo::length;
use crate::plan::tools::{Id, IdVec};

#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    pub map: &'a StreetMap,
    pub is_step_free: bool,
    accesses: &'a IdVec<AccessId, Access>,
    barriers: &'a [PlacedFixture],
    foot_islands: &'a Partition,
    pub foot_mainland: &'a Mainland,
}

impl StreetMap {
    pub fn terrain(&self, is_step_free: bool) -> Terrain<'_> {
        let (accesses, barriers, foot_islands, foot_mainland) = if is_step_free {
            let own = self.step_free_streets();
            (&own.accesses, &own.barriers[..], &own.foot_islands, &own.foot_mainland)
        } else {
            (&self.accesses, &[][..], &self.foot_islands, &self.foot_mainland)
        };
        Terrain { map: self, is_step_free, accesses, barriers, foot_islands, foot_mainland }
    }

    /// Those of the nodes between two distances along a stretch, in either order and both included.
    pub fn fixtures_between(&self, stretch: StretchId, from: f64, to: f64) -> &[PlacedFixture] {
        between(&self.step_free_streets().fixtures, stretch, from, to)
    }

    fn step_free_streets(&self) -> &StepFreeStreets {
        self.step_free.get_or_init(|| StepFreeStreets::new(self))
    }
}

impl<'a> Terrain<'a> {
    #[inline]
    pub fn access_on(&self, stretch: StretchId) -> &'a Access {
        &self.accesses[self.map.stretches[stretch].access]
    }

    /// Whether a node bars the walk between two distances along a stretch.
    #[inline]
    pub fn has_a_barrier(&self, stretch: StretchId, from: f64, to: f64) -> bool {
        !self.barriers.is_empty() && !between(self.barriers, stretch, from, to).is_empty()
    }

    /// The island on foot at some distance `along` a stretch, and its metres of street. `None` if it cannot be walked.
    #[inline]
    pub fn foot_island(&self, id: StretchId, along: impl FnOnce() -> f64) -> Option<(Island, f32)> {
        let stretch = &self.map.stretches[id];
        let of = |junction| (self.foot_islands.island(junction), self.foot_islands.metres(junction));
        if !self.access_on(id).can_walk() {
            return None;
        }
        if !self.has_a_barrier(id, 0.0, f64::INFINITY) {
            return Some(of(stretch.from));
        }
        let along = along();
        let (behind, ahead) =
            (between(self.barriers, id, 0.0, along), between(self.barriers, id, along, f64::INFINITY));
        Some(match (behind.last(), ahead.first()) {
            (None, _) => of(stretch.from),
            (_, None) => of(stretch.to),
            // What lies between two barriers has no junction. Such islands are numbered down from the top.
            (Some(last), Some(next)) => {
                let number =
                    self.barriers.partition_point(|other| (other.stretch, other.along) < (id, along));
                (Island::new(u32::MAX as usize - number), (next.along - last.along) as f32)
            }
        })
    }
}

impl StepFreeStreets {
    fn new(map: &StreetMap) -> StepFreeStreets {
        let without_steps = |access: &Access| match access.fixture {
            Some(fixture) if fixture.is_a_barrier() => Access { walk: Right::Closed, ..*access },
            _ => *access,
        };
        let accesses: IdVec<AccessId, Access> = map.accesses.iter().map(without_steps).collect();
        let fixtures = place_fixtures(map);
        let barriers =
            Vec::from_iter(fixtures.iter().copied().filter(|placed| placed.fixture.is_a_barrier()));
        let partition = |least: Right| {
            let mut joins = Vec::<Join>::new();
            for (id, stretch) in map.stretches.entries().filter(|(_, own)| accesses[own.access].walk >= least)
            {
                match between(&barriers, id, 0.0, f64::INFINITY) {
                    [] => joins.push((stretch.from, stretch.to, stretch.metres)),
                    on_it => joins.extend([
                        (stretch.from, stretch.from, on_it[0].along as f32),
                        (stretch.to, stretch.to, stretch.metres - on_it[on_it.len() - 1].along as f32),
                    ]),
                }
            }
            Partition::new(map.junction_count(), joins.iter().copied())
        };
        let foot_islands = partition(Right::Private);
        let foot_mainland = match accesses.iter().any(|access| access.walk == Right::Private) {
            true => Mainland::new(&partition(Right::Open), &foot_islands),
            false => Mainland::default(),
        };
        StepFreeStreets { accesses, fixtures, barriers, foot_islands, foot_mainland }
    }
}

/// Each on every stretch that goes through its node, in order.
fn place_fixtures(map: &StreetMap) -> Vec<PlacedFixture> {
    let mut placed = Vec::new();
    for &(point, fixture) in &map.fixtures {
        for id in map.grid.near(point, 1.0) {
            let stretch = &map.stretches[id];
            let path = map.path(stretch);
            for index in (0..path.len()).filter(|&index| path[index] == point) {
                // Rounded as the stretch's own length is, so that its end is at that length.
                let along = f64::from(length(&path[..=index]) as f32);
                placed.push(PlacedFixture { stretch: id, along, point, fixture });
            }
        }
    }
    placed.sort_by(|a, b| a.stretch.cmp(&b.stretch).then(a.along.total_cmp(&b.along)));
    placed
}

fn between(all: &[PlacedFixture], stretch: StretchId, from: f64, to: f64) -> &[PlacedFixture] {
    let rest = &all[all.partition_point(|placed| (placed.stretch, placed.along) < (stretch, from.min(to)))..];
    &rest
        [..rest.iter().take_while(|placed| placed.stretch == stretch && placed.along <= from.max(to)).count()]
}
