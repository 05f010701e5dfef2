//! Which streets hang together.

use super::{Stretch, Way};

pub struct Islands {
    /// Counting only the streets that can be walked.
    pub on_foot: Partition,
    /// Counting every street, whatever its direction.
    pub by_any_means: Partition,
}

pub struct Partition {
    /// For each junction, the junction that stands for its island.
    island_of: Vec<u32>,
    /// The length of each island's streets, at the junction that stands for it.
    metres: Vec<f32>,
}

impl Islands {
    pub fn new(junction_count: usize, stretches: &[Stretch], ways: &[Way]) -> Islands {
        let walkable = stretches.iter().filter(|stretch| ways[stretch.way as usize].access.walk);
        Islands {
            on_foot: Partition::new(junction_count, walkable),
            by_any_means: Partition::new(junction_count, stretches.iter()),
        }
    }
}

impl Partition {
    fn new<'a>(junction_count: usize, stretches: impl Iterator<Item = &'a Stretch> + Clone) -> Partition {
        let mut parent: Vec<u32> = (0..junction_count as u32).collect();
        for stretch in stretches.clone() {
            let [a, b] = stretch.ends.map(|mut at| {
                while parent[at as usize] != at {
                    parent[at as usize] = parent[parent[at as usize] as usize];
                    at = parent[at as usize];
                }
                at
            });
            parent[a.max(b) as usize] = a.min(b);
        }
        // A parent comes before its children, so one pass leaves each pointing at its root.
        for at in 0..junction_count {
            parent[at] = parent[parent[at] as usize];
        }
        let mut metres = vec![0.0; junction_count];
        stretches
            .for_each(|stretch| metres[parent[stretch.ends[0] as usize] as usize] += stretch.metres as f32);
        Partition { island_of: parent, metres }
    }

    pub fn island(&self, stretch: &Stretch) -> u32 {
        self.island_of[stretch.ends[0] as usize]
    }

    pub fn metres(&self, island: u32) -> f32 {
        self.metres[island as usize]
    }
}
