//! `leaveby gen`

use crate::app::console::{self, Failure, Outcome};
use crate::app::contest::generate::Shape;
use crate::app::contest::{fresh_seed, input_text};
use crate::contest::statement::MAX_STREETS;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  leaveby gen --shape grid --seed 7 > grid.in
  leaveby gen --shape tiny --streets 10
  oj generate-input 'leaveby gen --shape boundary --streets 50'")]
pub struct Options {
    /// What kind of input to write
    #[arg(long, value_enum, value_name = "NAME", default_value_t = Shape::Tiny)]
    shape: Shape,
    /// The same seed gives the same bytes; by default a new one, noted on standard error
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// At most this many streets in all; more than the default breaks the statement's limits
    #[arg(long, value_name = "M", default_value_t = MAX_STREETS,
          value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    streets: u32,
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let seed = options.seed.unwrap_or_else(|| {
        let seed = fresh_seed();
        console::remark(&format!("leaveby: using --seed {seed}"));
        seed
    });
    if options.streets > MAX_STREETS {
        console::remark(&format!(
            "leaveby: the statement allows {MAX_STREETS} streets, so `validate` may reject this"
        ));
    }
    console::print(&input_text(&options.shape.generate(seed, options.streets)))?;
    Ok(Outcome::Success)
}
