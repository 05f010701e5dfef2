//! `leaveby explain`

use crate::app::console::{self, Failure, Input, Outcome, counted};
use crate::app::contest::explain::{self, Explanation, picture};
use crate::app::contest::{Problem, blame};
use crate::contest::Cases;
use std::num::NonZeroUsize;
use std::path::PathBuf;

// A failed allocation aborts, so the most that each stage can take is asked for first.
const BYTES_FOR_A_STREET: usize = 200;
const BYTES_FOR_A_PLACE: usize = 200;
const BYTES_FOR_A_STEP: usize = 500;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  leaveby explain input.txt
  leaveby explain input.txt --case 3 --format svg > journey.svg")]
pub struct Options {
    /// Input in the contest format; standard input if absent or `-`
    file: Option<PathBuf>,
    /// Explain only this case, counted from 1
    #[arg(long, value_name = "N")]
    case: Option<NonZeroUsize>,
    /// How to show it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A timetable
    Text,
    /// One object a line
    Json,
    /// A picture of one case
    Svg,
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let input = Input::open(options.file.as_deref())?;
    input.prompt("Type or paste it");
    let cases = Cases::new(&input).map_err(|error| blame(&input, &error))?;
    let (total, wanted) = (cases.total(), options.case.map(NonZeroUsize::get));
    let has = format!("{} has {}", input.name, counted(total as u64, "case"));
    match wanted {
        Some(case) if case > total => return Err(Failure::new(format!("--case {case}: {has}"))),
        None if options.format == Format::Svg && total != 1 => {
            return Err(Failure::new(format!("a picture shows one case, and {has}; choose with --case N")));
        }
        _ => {}
    }
    // One item more would be the check for trailing data, which waits for Ctrl-D.
    let items = if input.is_terminal { total } else { usize::MAX };
    for (number, case) in (1..).zip(cases.take(items)) {
        let case = case.map_err(|error| blame(&input, &error))?;
        if wanted.is_some_and(|wanted| wanted != number) {
            continue;
        }
        let streets = case.streets().len();
        let check_memory = |bytes: usize| {
            Vec::<u8>::new().try_reserve_exact(bytes).map_err(|_| {
                let streets = counted(streets as u64, "street");
                Failure::new(format!(
                    "{}: case {number}: there is not enough memory to explain {streets}",
                    input.name
                ))
            })
        };
        check_memory(
            BYTES_FOR_A_STREET * streets + BYTES_FOR_A_PLACE * case.intersections().min(2 * streets),
        )?;
        let problem = Problem::from(case);
        let explanation = Explanation::new(number, &problem);
        check_memory(BYTES_FOR_A_STEP * explanation.steps.len())?;
        console::print(&match options.format {
            Format::Text if wanted.is_none() && number > 1 => {
                format!("\n{}", explain::as_text(&explanation))
            }
            Format::Text => explain::as_text(&explanation),
            Format::Json => explain::as_json(&explanation),
            Format::Svg => picture::render(&explanation),
        })?;
    }
    Ok(Outcome::Success)
}
