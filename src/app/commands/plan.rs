//! `leaveby plan`

use crate::app::console::{self, Failure, Outcome};
use crate::app::question::Question;
use crate::app::question::options::{Field, Format};
use crate::app::question::remarks::Fault;
use crate::app::question::reply::Circumstances;
use crate::app::sources::files::Files;
use crate::app::sources::ready::Sources;
use jiff::Timestamp;
use std::path::PathBuf;
use std::slice;

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let refusal = |fault: Fault| Failure::new(fault.worded(flag));
    let question = Question::read(options.typed(), options.format).map_err(refusal)?;
    let mut files = Files::new(&options.files, &options.headers)?;
    let (contents, clock) = (files.load()?, Timestamp::now());
    let circumstances = Circumstances {
        sources: &Sources::new(contents, question.now(clock))?,
        problems: &files.problems(),
        clock,
        naming: flag,
        interrupt: Default::default(),
    };
    let reply = question.answer(&circumstances).map_err(refusal)?;
    for note in reply.remarks() {
        console::remark(&format!("leaveby: {note}"));
    }
    console::conclude(&reply.text(), if reply.has_journey() { Outcome::Success } else { Outcome::Negative })
}

#[derive(clap::Args)]
#[command(
    after_help = "With a feed, the only rides are its vehicles, and a map is for walking. Without one, a ride
can be caught at any intersection at any time, like a taxi. Exits 1 if there is no journey.

Examples:
  leaveby plan gtfs.zip city.osm.pbf --from \"12 Mill Street\" --to Central --arrive 9am --call 8:30-8:45
  leaveby plan gtfs.zip --from Harbour --to Central --arrive 9am --fit-call 20 --between 8-9am
  leaveby plan gtfs.zip --from Harbour --to Central --depart now --max-walk 15
  leaveby plan gtfs.zip https://example.org/trip-updates --from Harbour --to Central --arrive 9am
  leaveby plan gtfs.zip city.osm.pbf work.ics --from \"12 Mill Street\"
  leaveby plan streets.csv --from Home --to Office --arrive 9:00 --format html > trip.html"
)]
pub struct Options {
    /// GTFS feeds (zip or folder), GTFS-Realtime messages, and at most one OpenStreetMap file; or one street table (CSV); and any calendars (iCalendar). Each may be a web address
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Where the trip starts: a name, an address, lat,lon or stop:ID
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    from: String,
    /// Where it ends [default: with a calendar, the next appointment's place]
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    to: Option<String>,
    /// When you are due, such as 9:00, 9am, "tomorrow 9am", "in 2 hours" or 2027-01-15T09:00 [default: with a calendar, the next appointment's start]
    #[arg(long, visible_alias = "by", value_name = "TIME")]
    arrive: Option<String>,
    /// In place of --arrive: leave then or later, such as now or 8:15, and arrive as soon as can be
    #[arg(long, value_name = "TIME")]
    depart: Option<String>,
    /// When you cannot ride, such as 08:15-08:40 or "8:30 for 15 min"; may be repeated
    #[arg(long = "call", value_name = "T1-T2")]
    calls: Vec<String>,
    /// With a calendar: drop the events whose title holds this text; may be repeated
    #[arg(long, value_name = "TITLE", allow_hyphen_values = true)]
    ignore: Vec<String>,
    /// Find the best time for one more call of this length, such as 20 or 1h
    #[arg(long, value_name = "MINUTES", allow_negative_numbers = true)]
    fit_call: Option<String>,
    /// The window in which that call must lie [default: the two hours before you are due]
    #[arg(long, value_name = "T1-T2")]
    between: Option<String>,
    /// The day on which you are due, or leave, such as 2027-01-15 or friday [default: the next time it comes round]
    #[arg(long)]
    date: Option<String>,
    /// Your clock's zone, such as Europe/Berlin or UTC+1 [default: the first feed's, or else the system's]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    tz: Option<String>,
    /// Arrive this much early, and keep rides this far from each call [default: 0]
    #[arg(long, value_name = "MINUTES", allow_negative_numbers = true)]
    margin: Option<String>,
    /// Minutes that catching a ride takes [default: 2, but 0 in a street table]
    #[arg(long, value_name = "MINUTES", allow_negative_numbers = true)]
    boarding: Option<String>,
    /// Walking speed in km/h [default: 5]
    #[arg(long, value_name = "KMH", allow_negative_numbers = true)]
    walk_speed: Option<String>,
    /// With a feed: the longest straight walk where there is no map; 0 for none [default: 500]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    walk_radius: Option<String>,
    /// With a feed: the longest walk [default: 120, or more if nothing else works]
    #[arg(long, value_name = "MINUTES", allow_negative_numbers = true)]
    max_walk: Option<String>,
    /// With a feed: the most rides to take
    #[arg(long, value_name = "N")]
    max_rides: Option<String>,
    /// With a feed: vehicles on which you can talk, of tram, subway (or metro), rail (or train), bus, ferry and other
    #[arg(long, value_name = "VEHICLES")]
    talk_on: Vec<String>,
    /// With live data: count on the predictions alone, though a late vehicle may catch up
    #[arg(long)]
    trust_delays: bool,
    /// The time to take as now, such as 2027-01-15T08:00:00Z [default: the clock's]
    #[arg(long, value_name = "TIME")]
    now: Option<String>,
    /// Send this header, such as a key, to that host alone; may be repeated, or be a line of LEAVEBY_HEADERS
    #[arg(long = "header", value_name = "HOST=NAME:VALUE")]
    pub headers: Vec<String>,
    /// How to show the plan
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

impl Options {
    /// Each value, as it was typed.
    pub fn typed(&self) -> impl Iterator<Item = (Field, &str)> {
        let fields = [
            (Field::From, slice::from_ref(&self.from)),
            (Field::To, self.to.as_slice()),
            (Field::Arrive, self.arrive.as_slice()),
            (Field::Depart, self.depart.as_slice()),
            (Field::Now, self.now.as_slice()),
            (Field::Margin, self.margin.as_slice()),
            (Field::MaxWalk, self.max_walk.as_slice()),
            (Field::Call, &self.calls),
            (Field::Ignore, &self.ignore),
            (Field::FitCall, self.fit_call.as_slice()),
            (Field::Between, self.between.as_slice()),
            (Field::Date, self.date.as_slice()),
            (Field::Zone, self.tz.as_slice()),
            (Field::Boarding, self.boarding.as_slice()),
            (Field::WalkSpeed, self.walk_speed.as_slice()),
            (Field::WalkRadius, self.walk_radius.as_slice()),
            (Field::MaxRides, self.max_rides.as_slice()),
            (Field::TalkOn, &self.talk_on),
        ];
        let values = fields
            .into_iter()
            .flat_map(|(field, values)| values.iter().map(move |value| (field, &value[..])));
        values.chain(self.trust_delays.then_some((Field::TrustDelays, "true")))
    }
}

pub fn flag(field: Field) -> String {
    format!("--{}", field.key())
}
