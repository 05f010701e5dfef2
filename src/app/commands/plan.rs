//! `leaveby plan`

use super::planning::{FileFlags, Loaded, OptionFlags, Takes, conclude};
use crate::app::console::{Failure, Outcome};
use crate::app::question::options::{self, Field};
use crate::app::question::{Format, Question};
use crate::app::views::faults::refusal;
use crate::app::views::words::Door;
use crate::app::views::{self, notes};

#[derive(clap::Args)]
#[command(
    after_help = "With a feed, the only rides are its vehicles, and a map is for walking. Without one, a ride
can be caught at any intersection at any time, like a taxi. Exits 1 if there is no journey.

Examples:
  leaveby plan gtfs.zip city.osm.pbf --from \"12 Mill Street\" --to Central --arrive 9am --call 8:30-8:45
  leaveby plan --to Work --arrive 9am       (with your files and places in the settings)
  leaveby plan gtfs.zip --from Harbour --to Central --arrive 9am --fit-call 20 --between 8-9am
  leaveby plan gtfs.zip --from Harbour --to Central --depart now --max-walk 15
  leaveby plan gtfs.zip --from Harbour --to Central --arrive 9am --busy 8-8:20 --change-cost 5 --list 3
  leaveby plan gtfs.zip https://example.org/trip-updates --from Harbour --to Central --arrive 9am
  leaveby plan gtfs.zip city.osm.pbf work.ics --from \"12 Mill Street\"
  leaveby plan streets.csv --from Home --to Office --arrive 9:00 --format html > trip.html"
)]
pub struct Options {
    #[command(flatten)]
    trip: OptionFlags<Options>,
    #[command(flatten)]
    files: FileFlags,
    /// How to show the plan [default: text]
    #[arg(long, value_enum)]
    format: Option<Format>,
}

impl Takes for Options {
    fn fields() -> Vec<Field> {
        options::ALL.into()
    }
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let settings = options.files.settings()?;
    let format = options.format.or(settings.format).unwrap_or(Format::Text);
    let question = Question::read(&options.trip.values(), &settings.defaults(), format);
    let loaded = match Loaded::new(settings, question.given_now()) {
        Ok(loaded) => loaded,
        Err(fault) => return Err(refusal(&question.into_faults(), Some(fault))),
    };
    let reply = &question.answer(&loaded.circumstances()).map_err(|faults| refusal(&faults, None))?;
    // The text opens with any bad news.
    let remarks = match format {
        Format::Text => notes::caveats(reply, Door::Terminal),
        _ => notes::all(reply, Door::Terminal),
    };
    conclude(&remarks, &views::render(reply, format, Door::Terminal), reply.answer.itinerary().is_some())
}
