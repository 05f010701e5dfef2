//! The inputs that a solution meets, cheapest first.

use super::judge::TestFile;
use crate::app::console::Failure;
use crate::app::contest::generate::Shape;
use crate::app::contest::{Problem, input_text};
use crate::contest::Cases;
use crate::contest::statement::MAX_STREETS;
use clap::ValueEnum;

const SAMPLE: &str = include_str!("../../../../examples/sample.in");

#[derive(Clone, Copy)]
pub enum Round<'a> {
    /// The user's own input, and its name.
    Own(&'a [Problem], &'a str),
    Sample,
    Generated {
        shape: Shape,
        seed: u64,
        streets: u32,
    },
}

pub fn all(own: Option<Round<'_>>, seed: u64) -> Vec<Round<'_>> {
    let small = [100, 3000, 20_000].into_iter().flat_map(|streets| {
        [Shape::Tiny, Shape::Boundary, Shape::Extreme, Shape::Medium].map(|shape| (shape, streets))
    });
    let full_size = Shape::value_variants().iter().map(|&shape| (shape, MAX_STREETS));
    let generated = small.chain(full_size).zip(0..).map(|((shape, streets), index)| Round::Generated {
        shape,
        seed: seed.wrapping_add(index),
        streets,
    });
    own.into_iter().chain([Round::Sample]).chain(generated).collect()
}

impl Round<'_> {
    pub fn problems(self) -> Vec<Problem> {
        match self {
            Round::Own(problems, _) => problems.to_vec(),
            Round::Sample => {
                Cases::new(SAMPLE.as_bytes()).into_iter().flatten().flatten().map(Problem::from).collect()
            }
            Round::Generated { shape, seed, streets } => shape.generate(seed, streets),
        }
    }

    pub fn name(self) -> String {
        match self {
            Round::Own(_, name) => name.to_owned(),
            Round::Sample => "the sample".to_owned(),
            Round::Generated { shape, streets: MAX_STREETS, .. } => {
                format!("shape {} at full size", shape.name())
            }
            Round::Generated { shape, streets, .. } => {
                format!("shape {} with {streets} streets", shape.name())
            }
        }
    }

    /// The arguments with which `leaveby` writes this input.
    pub fn recipe(self) -> Option<Vec<String>> {
        let Round::Generated { shape, seed, streets } = self else { return None };
        let words = format!("gen --shape {} --seed {seed} --streets {streets}", shape.name());
        Some(words.split(' ').map(str::to_owned).collect())
    }

    pub fn test_file(self) -> Result<TestFile, Failure> {
        self.recipe().map_or_else(
            || TestFile::of_text(&input_text(&self.problems())),
            |recipe| TestFile::generated(&recipe),
        )
    }
}
