//! A small town on one line, and its files. Times are seconds in UTC.

use super::feed::{CALENDAR, Feed, HEADWAYS, PATHWAYS, TRANSFERS, latitude};
use super::live_town::LiveData;
use std::ops::Range;

/// Today is this many seconds into 1970.
pub const MIDNIGHT: i64 = 4058 * 86_400;

/// Places stand at multiples of this many metres. No few walks add up to a whole minute.
pub const SPACING: f64 = 130.0;

/// The agency of this route keeps its times in a zone that is an hour ahead.
pub const EASTERN_ROUTE: usize = 2;

#[derive(Clone, Debug)]
pub struct Town {
    /// The stops that trips call at come first.
    pub places: Vec<Place>,
    pub start: usize,
    pub goal: usize,
    pub pathways: Vec<Pathway>,
    pub trips: Vec<Run>,
    pub rules: Vec<Rule>,
    pub seats: Vec<Seat>,
    pub calls: Vec<Range<f64>>,
    pub boarding: f64,
    /// Routes with an odd number are trains.
    pub talks_on_trains: bool,
    /// Whether a street runs along the line.
    pub has_map: bool,
    pub live: Option<LiveData>,
    /// With whether it is named before the town's own.
    pub second_feed: Option<(SecondFeed, bool)>,
    pub steps: Steps,
}

/// What the files say of wheelchairs, in their own codes. Each list repeats, and an empty one says nothing.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    /// Whether the trip is step-free.
    pub are_barred: bool,
    pub of_the_station: u8,
    pub of_places: Vec<u8>,
    pub of_trips: Vec<u8>,
    pub of_updates: Vec<u8>,
    /// Indexes into `PATHWAY_KINDS`.
    pub of_pathways: Vec<u8>,
    /// The street has stairs, or else a kerb, between so many spacings and the next. A ramp leads round them.
    pub on_the_street: Option<(u32, bool)>,
}

/// `pathway_mode`, `stair_count` and `max_slope`; and whether a wheelchair can use that.
pub const PATHWAY_KINDS: [(&str, bool); 7] = [
    ("1,,", true),
    ("5,,", true),
    ("1,0,0.08", true),
    ("2,,", false),
    ("4,,", false),
    ("1,-3,", false),
    ("3,,-0.09", false),
];

/// How many metres longer the way by the ramp is. No walk by it takes whole seconds.
pub const ROUND_BY_THE_RAMP: f64 = 211.25;

pub fn code_of(list: &[u8], index: usize) -> u8 {
    list.iter().cycle().nth(index).copied().unwrap_or(0)
}

/// None of these changes the answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SecondFeed {
    /// The same vehicles, with `MIRRORED` before each id. Live data may name either.
    Mirror,
    /// The same ids with later times, in a version that is not vouched for today.
    OldVersion,
    /// The same, in one that starts next month.
    NextVersion,
}

pub const MIRRORED: &str = "m";

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub spacings: u32,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Stop,
    StopWithNoPosition,
    /// This and the next three are parts of the one station.
    Platform,
    Entrance,
    Node,
    AreaOf(usize),
    /// It is given by its coordinates.
    Door,
}

#[derive(Clone, Debug)]
pub struct Pathway {
    pub from: usize,
    pub to: usize,
    pub is_two_way: bool,
    /// Minutes, or else spacings.
    pub amount: u32,
    pub is_timed: bool,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub route: usize,
    pub visits: Vec<Visit>,
    /// For how long it repeats, how often, and whether at exact times.
    pub repeats: Option<(u32, u32, bool)>,
    /// It is listed under each.
    pub services: &'static [&'static str],
    pub block: Option<usize>,
    /// Whether only the live data has it.
    pub is_extra: bool,
}

#[derive(Clone, Debug)]
pub struct Visit {
    pub stop: usize,
    pub arrive: u32,
    pub depart: u32,
    pub on: bool,
    pub off: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub sides: [Side; 2],
    pub kind: u8,
    pub seconds: u32,
}

#[derive(Clone, Debug)]
pub struct Side {
    /// `None` is the station.
    pub stop: Option<usize>,
    pub route: Option<usize>,
    pub trip: Option<usize>,
}

/// A rule of type 4.
#[derive(Clone, Debug)]
pub struct Seat {
    pub trips: [usize; 2],
    pub visits: [usize; 2],
    pub names_its_stops: bool,
}

fn blank_or(id: Option<usize>) -> String {
    id.map_or(String::new(), |id| id.to_string())
}

impl Town {
    /// What to type for a place.
    pub fn text(&self, place: usize) -> String {
        match self.places[place] {
            Place { kind: Kind::Door, spacings } => {
                format!("{:.7},20.0", latitude(SPACING * f64::from(spacings)))
            }
            _ => format!("stop:{place}"),
        }
    }

    pub fn feeds(&self) -> Vec<Feed> {
        let Some((kind, is_first)) = self.second_feed else { return vec![self.feed()] };
        let mut later = self.clone();
        for visit in later.trips.iter_mut().flat_map(|run| &mut run.visits) {
            (visit.arrive, visit.depart) = (visit.arrive + 180, visit.depart + 180);
        }
        let vouched =
            |feed: Feed, dates| feed.with("feed_info", format!("feed_start_date,feed_end_date\n{dates}"));
        let mut feeds = match kind {
            SecondFeed::Mirror => vec![self.feed(), self.feed().with_ids_after(MIRRORED)],
            SecondFeed::OldVersion => {
                vec![vouched(self.feed(), "19810201,"), vouched(later.feed(), ",19810131")]
            }
            SecondFeed::NextVersion => {
                let calendar = later.feed().text("calendar").replace("19810101", "19810301");
                vec![
                    self.feed(),
                    later.feed().with("calendar", calendar).replacing("calendar_dates", "0210", "0310"),
                ]
            }
        };
        if is_first {
            feeds.reverse();
        }
        feeds
    }

    /// Today is 10 February 1981.
    fn feed(&self) -> Feed {
        let weekly = ["daily", "not-today"].map(|id| format!("{id},1,1,1,1,1,1,1,19810101,19811231\n"));
        let routes = "route_id,route_short_name,route_type,agency_id\n0,0,3,west\n1,1,2,west\n2,2,3,east\n";
        self.with_trips(Feed::new(&[]))
            .with("agency", "agency_id,agency_timezone\nwest,UTC\neast,Etc/GMT-1\n")
            .with("routes", routes)
            .with("calendar", CALENDAR.to_owned() + &weekly.concat())
            .with(
                "calendar_dates",
                "service_id,date,exception_type\ntoday,19810210,1\nnot-today,19810210,2\n",
            )
            .with("stops", self.stops_table())
            .with("pathways", self.pathways_table())
            .with("transfers", self.transfers_table())
    }

    fn stops_table(&self) -> String {
        let mut table = format!(
            "stop_id,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding\nS,10,20,1,,{}\n",
            self.steps.of_the_station
        );
        for (id, place) in self.places.iter().enumerate() {
            let position = format!("{:.7},20", latitude(SPACING * f64::from(place.spacings)));
            table += &match place.kind {
                Kind::Stop => format!("{id},{position},0,"),
                Kind::StopWithNoPosition => format!("{id},0,0,0,"),
                Kind::Platform => format!("{id},{position},0,S"),
                Kind::Entrance => format!("{id},{position},2,S"),
                Kind::Node => format!("{id},,,3,S"),
                Kind::AreaOf(platform) => format!("{id},,,4,{platform}"),
                Kind::Door => continue,
            };
            table += &format!(",{}\n", code_of(&self.steps.of_places, id));
        }
        table
    }

    fn pathways_table(&self) -> String {
        let mut table = PATHWAYS.replace('\n', ",pathway_mode,stair_count,max_slope\n");
        for (index, &Pathway { from, to, is_two_way, amount, is_timed }) in self.pathways.iter().enumerate() {
            let (kind, _) = PATHWAY_KINDS[usize::from(code_of(&self.steps.of_pathways, index))];
            let effort = if is_timed {
                format!("1,{}", 60 * amount)
            } else {
                format!("{},", SPACING * f64::from(amount))
            };
            table += &format!("{from},{to},{},{effort},{kind}\n", u8::from(is_two_way));
        }
        table
    }

    fn transfers_table(&self) -> String {
        let mut table = TRANSFERS.to_owned();
        for Rule { sides: [a, b], kind, seconds } in &self.rules {
            let [from, to] = [a, b].map(|side| side.stop.map_or("S".to_owned(), |stop| stop.to_string()));
            let scopes = [a.route, b.route, a.trip, b.trip].map(blank_or).join(",");
            table += &format!("{from},{to},{kind},{seconds},{scopes}\n");
        }
        for Seat { trips, visits, names_its_stops } in &self.seats {
            let stop = |side: usize| {
                blank_or(names_its_stops.then_some(self.trips[trips[side]].visits[visits[side]].stop))
            };
            table += &format!("{},{},4,,,,{},{}\n", stop(0), stop(1), trips[0], trips[1]);
        }
        table
    }

    fn with_trips(&self, feed: Feed) -> Feed {
        let (mut trips, mut headways) =
            ("trip_id,route_id,service_id,block_id,wheelchair_accessible\n".to_owned(), HEADWAYS.to_owned());
        let mut times =
            "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type\n"
                .to_owned();
        for (id, run) in self.trips.iter().enumerate().filter(|(_, run)| !run.is_extra) {
            let clock = |seconds: u32| {
                let hours = seconds / 3600 + u32::from(run.route == EASTERN_ROUTE);
                format!("{hours}:{:02}:{:02}", seconds / 60 % 60, seconds % 60)
            };
            for service in run.services {
                trips += &format!(
                    "{id},{},{service},{},{}\n",
                    run.route,
                    blank_or(run.block),
                    code_of(&self.steps.of_trips, id)
                );
            }
            for (sequence, &Visit { stop, arrive, depart, on, off }) in run.visits.iter().enumerate() {
                let (arrive, depart) = (clock(arrive), clock(depart));
                times += &format!(
                    "{id},{sequence},{stop},{arrive},{depart},{},{}\n",
                    u8::from(!on),
                    u8::from(!off)
                );
            }
            if let Some((span, every, is_exact)) = run.repeats {
                let first = run.visits[0].depart;
                headways += &format!(
                    "{id},{},{},{every},{}\n",
                    clock(first),
                    clock(first + span),
                    u8::from(is_exact)
                );
            }
        }
        feed.with("trips", trips).with("stop_times", times).with("frequencies", headways)
    }

    pub fn map(&self) -> String {
        let tag = |key: &str, value: &str| format!(r#"<tag k="{key}" v="{value}"/>"#);
        // A node's id is its metres north, and below 0 for one on the ramp.
        let node = |id: i32, tags: &str| {
            let north = latitude(id.abs().into());
            let east = if id < 0 {
                (latitude(ROUND_BY_THE_RAMP / 2.0) - 10.0) / north.to_radians().cos()
            } else {
                0.0
            };
            format!(r#"<node id="{id}" lat="{north:.7}" lon="{:.7}">{tags}</node>"#, 20.0 + east)
        };
        let way = |ids: &[i32], class: &str| {
            let nodes = String::from_iter(ids.iter().map(|id| format!(r#"<nd ref="{id}"/>"#)));
            format!(r#"<way id="{}">{nodes}{}</way>"#, ids[1], tag("highway", class))
        };
        let (mut corners, mut parts) = (Vec::from_iter((0..16).map(|step| 700 * step)), Vec::new());
        let mut foot_of_the_stairs = None;
        if let Some((spacings, has_stairs)) = self.steps.on_the_street {
            // No corner is in between, since those are at multiples of ten metres.
            let [foot, middle, top] = [62, 65, 68].map(|metres| SPACING as i32 * spacings as i32 + metres);
            corners.extend([foot, top]);
            parts.extend([node(-foot, ""), node(-top, ""), way(&[foot, -foot, -top, top], "footway")]);
            parts.push(node(middle, &if has_stairs { String::new() } else { tag("kerb", "raised") }));
            parts.push(way(&[foot, middle, top], if has_stairs { "steps" } else { "path" }));
            foot_of_the_stairs = Some(foot);
        }
        corners.sort_unstable();
        parts.extend(corners.iter().map(|&id| node(id, "")));
        let streets = corners.windows(2).filter(|ends| Some(ends[0]) != foot_of_the_stairs);
        parts.extend(streets.map(|ends| way(ends, "path")));
        format!("<osm>{}</osm>", parts.concat())
    }
}
