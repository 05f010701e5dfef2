//! A city that is almost a tree, reduced to its forks.
//!
//! Dead ends are peeled off, and corridors (runs of intersections with two streets)
//! are followed without the queue. Neither needs adjacency lists: each intersection
//! keeps only the sum of its arcs, so taking away all but one leaves that one.

use super::crossing::RideBan;
use super::graph::{Adjacency, Edge, Graph, both_ways, group_by_tail};
use super::words::Words;

/// `[degree, heads, rides, walks]`, each a wrapping sum over the arcs that remain.
type Junction = [u32; 4];

/// A link with this bit holds a fork's number. With neither, it is a corridor's sum of heads.
const FORK: u32 = 1 << 31;
const PEELED: u32 = 1 << 30;

pub struct Skeleton<'a> {
    junctions: &'a [Junction],
    /// Kept apart from `junctions` so that following a corridor stays in cache.
    links: &'a [u32],
    /// The intersection that each fork is.
    forks: &'a [u32],
    /// Tails are fork numbers; heads are intersections.
    exits: Adjacency<'a>,
    size: usize,
}

impl<'a> Skeleton<'a> {
    /// Both `ends` become forks. Overwrites `streets`.
    pub fn new(intersections: usize, streets: &mut [Edge], ends: [u32; 2], words: &mut Words<'a>) -> Self {
        let junctions = words.take_rows(intersections);
        junctions.fill([0; 4]);
        for &[from, to, ride, walk] in streets.iter() {
            add(&mut junctions[from as usize], [1, to, ride, walk]);
            add(&mut junctions[to as usize], [1, from, ride, walk]);
        }
        for &end in &ends {
            junctions[end as usize][0] += 3;
        }
        let links = words.take(intersections + 1);
        let peeled = peel_dead_ends(junctions, links);

        let (mut fork_count, mut exit_count) = (0, 0);
        for (at, &[degree, heads, _, _]) in junctions.iter().enumerate() {
            let corridor = if degree == 2 { heads } else { PEELED };
            links[at] = if degree > 2 { FORK | fork_count } else { corridor };
            words.0[fork_count as usize] = at as u32;
            fork_count += u32::from(degree > 2);
            exit_count += if degree > 2 { degree as usize } else { 0 };
        }
        let forks = words.take(fork_count as usize);

        let mut kept = 0;
        for index in 0..streets.len() {
            let street = streets[index];
            let (from, to) = (links[street[0] as usize], links[street[1] as usize]);
            if (from | to) & (FORK | PEELED) == FORK {
                streets[kept] = street;
                kept += 1;
            }
        }
        let exits = both_ways(&streets[..kept])
            .filter_map(|(tail, arc)| Some((links[tail as usize].checked_sub(FORK)?, arc)));
        let first_out = words.take(forks.len() + 1);
        let arcs = words.take_rows(exit_count - 3 * ends.len());
        group_by_tail(exits, first_out, arcs);
        Skeleton {
            junctions,
            links,
            forks,
            exits: Adjacency { first_out, arcs },
            size: 2 * (streets.len() - peeled),
        }
    }

    pub fn fork_count(&self) -> usize {
        self.forks.len()
    }

    /// The number by which the search knows an intersection that is a fork.
    pub fn fork_number(&self, at: u32) -> u32 {
        self.links[at as usize] - FORK
    }
}

impl Graph for Skeleton<'_> {
    fn size(&self) -> usize {
        self.size
    }

    #[inline]
    fn leave<B: RideBan>(
        &self,
        fork: u32,
        ready: B::Time,
        ban: &B,
        mut reach: impl FnMut(u32, B::Time),
    ) -> usize {
        let mut work = 0;
        for &[mut at, mut ride, mut walk] in self.exits.out_of(fork) {
            let (mut behind, mut time) = (self.forks[fork as usize], ready);
            loop {
                work += 1;
                time = ban.cross(time, ride, walk);
                let link = self.links[at as usize];
                if link >= FORK {
                    reach(link - FORK, time);
                    break;
                }
                let [_, _, rides, walks] = self.junctions[at as usize];
                (ride, walk) = (rides.wrapping_sub(ride), walks.wrapping_sub(walk));
                (behind, at) = (at, link - behind);
            }
        }
        work
    }
}

#[inline]
fn add(junction: &mut Junction, arc: Junction) {
    for (sum, &part) in junction.iter_mut().zip(&arc) {
        *sum = sum.wrapping_add(part);
    }
}

/// Removes intersections with one street until none is left. Returns how many.
fn peel_dead_ends(junctions: &mut [Junction], leaves: &mut [u32]) -> usize {
    let mut found = 0;
    for (at, junction) in junctions.iter().enumerate() {
        leaves[found] = at as u32;
        found += usize::from(junction[0] == 1);
    }
    let (mut next, mut peeled) = (0, 0);
    while next < found {
        let leaf = leaves[next];
        next += 1;
        let [degree, parent, ride, walk] = junctions[leaf as usize];
        // The last two intersections of an island are both leaves, of one street.
        if degree == 1 {
            let junction = &mut junctions[parent as usize];
            add(junction, [1, leaf, ride, walk].map(u32::wrapping_neg));
            leaves[found] = parent;
            found += usize::from(junction[0] == 1);
            peeled += 1;
        }
    }
    peeled
}
