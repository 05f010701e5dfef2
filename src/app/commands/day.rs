//! `leaveby day`

use super::planning::{FileFlags, Loaded, OptionFlags, Takes, conclude};
use crate::app::console::{Failure, Outcome};
use crate::app::question::Format;
use crate::app::question::day::{DayQuestion, options};
use crate::app::question::options::Field;
use crate::app::views::day::{self, notes};
use crate::app::views::faults::refusal;
use crate::app::views::words::Door;

#[derive(clap::Args)]
#[command(
    after_help = "Each trip is the latest that is in time for the next appointment or visit, and the last is the
soonest way back. Exits 1 if there is a clash, a trip with no journey, or a place that is not found.

Examples:
  leaveby day       (with your files, your calendar and your Home in the settings)
  leaveby day gtfs.zip city.osm.pbf work.ics --from \"12 Mill Street\" --date tomorrow
  leaveby day --visit \"Nursery @ 8:00-8:30 for 5 min\" --visit \"Work @ 9:00-17:00\"
  leaveby day --days 7 --format ics > trips.ics"
)]
pub struct Options {
    #[command(flatten)]
    day: OptionFlags<Options>,
    #[command(flatten)]
    files: FileFlags,
    /// How to show the day [default: text]
    #[arg(long, value_enum)]
    format: Option<Format>,
}

impl Takes for Options {
    fn fields() -> Vec<Field> {
        options::all()
    }
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let settings = options.files.settings()?;
    let format = options.format.or(settings.format).unwrap_or(Format::Text);
    let question = DayQuestion::read(&options.day.values(), &settings.defaults(), format);
    let loaded = match Loaded::new(settings, question.given_now()) {
        Ok(loaded) => loaded,
        Err(fault) => return Err(refusal(&question.into_faults(), Some(fault))),
    };
    let days = &question.answer(&loaded.circumstances()).map_err(|faults| refusal(&faults, None))?;
    let remarks = match format {
        // The text has the warnings in their places.
        Format::Text => notes::caveats(days, Door::Terminal).in_order(),
        _ => notes::all(days, Door::Terminal),
    };
    conclude(&remarks, &day::render(days, format, Door::Terminal), days.can_be_done())
}
