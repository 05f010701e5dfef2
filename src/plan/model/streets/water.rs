//! Rivers, shores and coasts, which a straight walk must not cross.

use crate::plan::tools::geo::{Offset, Plane, Point};
use crate::plan::tools::grid::Grid;
use crate::plan::tools::index::{IdVec, ids};

ids!(Edge);

#[derive(Default)]
pub struct Water {
    edges: IdVec<Edge, [Point; 2]>,
    grid: Grid<Edge>,
}

impl Water {
    pub fn new(edges: Vec<[Point; 2]>) -> Water {
        let edges = IdVec::from_iter(edges);
        Water { grid: Grid::new(edges.entries().map(|(id, edge)| (id, &edge[..]))), edges }
    }

    /// Every edge within `metres` of a point, and some others.
    pub fn edges_near(&self, point: Point, metres: f64) -> impl Iterator<Item = &[Point]> {
        self.grid.near(point, metres).into_iter().map(|edge| &self.edges[edge][..])
    }

    /// A test of whether water lies between `from` and a point within `metres` of it.
    pub fn test_around(&self, from: Point, metres: f64) -> impl Fn(Point) -> bool {
        let plane = Plane::around(from);
        let near =
            self.grid.near(from, metres).into_iter().map(|edge| self.edges[edge].map(|end| plane.place(end)));
        let near: Vec<[Offset; 2]> = near.collect();
        move |to| {
            let (from, to) = (plane.place(from), plane.place(to));
            near.iter().any(|&[a, b]| {
                is_left(from, to, a) != is_left(from, to, b) && is_left(a, b, from) != is_left(a, b, to)
            })
        }
    }
}

fn is_left(a: Offset, b: Offset, point: Offset) -> bool {
    (b.east - a.east) * (point.north - a.north) > (b.north - a.north) * (point.east - a.east)
}
