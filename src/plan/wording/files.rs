//! What is wrong with a file: where, what was found, and what was expected.

use super::text::{Message, listed, quoted, start};
use crate::inert::inert;
use crate::plan::read::fault::{
    BlockDamage, Damage, Expected, FeedFault, FileFault, Foreign, LiveFault, MapFault, Measure, ReadError,
    TableFault,
};
use crate::plan::read::gtfs::flaws::{Flaw, FlawedRow, TripFlaw};
use crate::plan::tools::archive::{ArchiveFault, MOST_FILES};

const CUT_IT_DOWN: &str = "cut out the area that you need";
const UNPACK_IT: &str = "unpack the feed, and give its folder";
const A_MAP: &str = "a street table (CSV) or OpenStreetMap data";

impl ReadError {
    pub fn message(&self) -> Message {
        let mut message = self.0.fault.message();
        if let Some(line) = self.0.line {
            message = message.about(format!("line {line}"));
        }
        self.0.within.iter().rfold(message, |message, name| message.about(inert(name)))
    }
}

impl FileFault {
    fn message(&self) -> Message {
        match self {
            FileFault::Unreadable(words) => Message::new(format!("cannot read it: {words}")),
            FileFault::OutOfMemory => {
                Message::new("there is not enough memory for it").with_hint(CUT_IT_DOWN)
            }
            FileFault::TooLarge { most, of } => {
                let is_live = matches!(of, Measure::LiveMebibytes | Measure::LiveParts | Measure::LiveSteps);
                let hint =
                    if is_live { "ask its publisher for one agency's data alone" } else { CUT_IT_DOWN };
                Message::new(format!("it is past the limit of {most} {}", measure(*of))).with_hint(hint)
            }
            FileFault::Foreign(found) => foreign(found),
            FileFault::Archive(fault) => fault.message(UNPACK_IT),
            FileFault::Map(fault) => map(fault),
            FileFault::Table(fault) => table(fault),
            FileFault::Feed(fault) => feed(fault),
            FileFault::Live(LiveFault::NoMessage) => {
                Message::new("found something else, expected a binary GTFS-Realtime message")
            }
            FileFault::Live(LiveFault::Damaged) => {
                Message::new("the GTFS-Realtime message is damaged, or cut short")
                    .with_hint("download it again")
            }
        }
    }
}

impl ArchiveFault {
    /// `unpack_it` is the hint for one that only another program can unpack.
    pub fn message(&self, unpack_it: &str) -> Message {
        match self {
            ArchiveFault::Damaged(words) => {
                Message::new(format!("the archive is damaged or cut short: {}", start(words, 200)))
                    .with_hint("download it again")
            }
            ArchiveFault::UnknownPacking(method) => {
                Message::new(format!("found it packed by the method {method}, expected deflate"))
                    .with_hint(unpack_it)
            }
            ArchiveFault::Encrypted => Message::new("found it encrypted").with_hint(unpack_it),
            ArchiveFault::TooManyFiles => {
                Message::new(format!("it is past the limit of {MOST_FILES} files")).with_hint(CUT_IT_DOWN)
            }
        }
    }
}

fn measure(of: Measure) -> &'static str {
    match of {
        Measure::StoredGibibytes => "GiB",
        Measure::UnpackedGibibytes => "GiB unpacked",
        Measure::XmlGibibytes => "GiB of XML",
        Measure::TableMebibytes => "MiB for a street table",
        Measure::LineMebibytes => "MiB for one line",
        Measure::TagMebibytes => "MiB of tags on one element",
        Measure::Nodes => "nodes",
        Measure::Ways => "ways",
        Measure::Members => "members of one way or relation",
        Measure::Segments => "street segments",
        Measure::Rows => "rows",
        Measure::LiveMebibytes => "MiB of live data",
        Measure::LiveParts => "updates, stops and parts of alerts",
        Measure::LiveSteps => "steps to fit live data to the timetable",
        Measure::Departures => "departures from headways",
    }
}

fn foreign(found: &Foreign) -> Message {
    let no_map = |found: &str| Message::new(format!("found {found}, expected {A_MAP}"));
    match found {
        Foreign::Empty => no_map("an empty file").with_hint("check that it was saved or downloaded whole"),
        Foreign::Workbook => Message::new("found a workbook, expected a street table (CSV) or a GTFS feed")
            .with_hint("save the sheet as CSV"),
        Foreign::WorkbookOrZip => no_map("a workbook or a ZIP archive")
            .with_hint("save a sheet as CSV; give a GTFS feed as a file of its own"),
        Foreign::Packed(method) => no_map(&format!("{method} data")).with_hint("unpack it first"),
        Foreign::Binary => no_map("binary data (a NUL byte)"),
    }
}

fn map(fault: &MapFault) -> Message {
    match fault {
        MapFault::Damaged(found) => {
            Message::new(format!("the map is truncated or corrupt: {}", start(&damage(found), 200)))
        }
        MapFault::UnknownPacking(method) => {
            Message::new(format!("found a block packed with {method}, expected zlib"))
                .with_hint("`osmium cat IN -o OUT.osm.pbf` packs it again")
        }
        MapFault::UnknownFeature(feature) => Message::new(format!(
            "the file needs the feature {}, expected a plain extract of today's map",
            quoted(feature)
        )),
        MapFault::UnknownRoot(name) => {
            Message::new(format!("found the XML element {}, expected \"osm\"", quoted(name)))
        }
        MapFault::History { id, old, new } => Message::new(format!(
            "found versions {old} and {new} of element {id}, as in a history file, expected today's map"
        ))
        .with_hint("`osmium time-filter` keeps only the latest"),
        MapFault::NoStreets => Message::new("found no streets that can be walked or ridden")
            .with_hint("the file may be cut short, or filtered down to other things"),
    }
}

fn damage(found: &Damage) -> String {
    match found {
        Damage::Reported(words) => words.clone(),
        Damage::ServerGaveUp(words) => format!("the server that sent it says: {words}"),
        Damage::OffTheEarth { id, lat, lon } => format!("node {id} is at {lat},{lon}, which is not on Earth"),
        Damage::ImpossibleValue => "a block holds an impossible value".into(),
        Damage::Block(number, found) => format!("block {number}: {}", block_damage(found)),
        Damage::OverlongXml => "a tag, or the text between two, is over 1 MiB long".into(),
        Damage::UnclosedXml => "the file ends before </osm>".into(),
        Damage::DeepXml => "its elements are nested too deeply".into(),
        Damage::NoNumber { element, attribute, found } => {
            let found = found.as_deref().map_or("none".into(), quoted);
            format!("the {attribute} of a <{element}>: found {found}, expected a number")
        }
    }
}

fn block_damage(found: &BlockDamage) -> String {
    match found {
        BlockDamage::NoHeader => "it is not the header of an OpenStreetMap file".into(),
        BlockDamage::MisspeltType => "its type is misspelled".into(),
        BlockDamage::CutShort => "the file ends inside it".into(),
        BlockDamage::Overlong { claimed, most } => {
            format!("it claims {claimed} bytes, and the format allows {most}")
        }
        BlockDamage::WrongSize => "it does not unpack to the size that it claims".into(),
    }
}

fn table(fault: &TableFault) -> Message {
    match fault {
        TableFault::BadBytes { encoding } => {
            Message::new(format!("found bytes that are not {encoding}")).with_hint("save the table as UTF-8")
        }
        TableFault::NoHeader { first_line } => Message::new(format!(
            "found no header row, expected one with the columns from, to, ride and walk; the file starts with {}",
            quoted(first_line)
        )),
        TableFault::MissingColumn { found, wanted } => missing_column(found, wanted),
        TableFault::RepeatedColumn { first, second, column } => Message::new(format!(
            "found both {} and {}, expected one column for {column}",
            quoted(first),
            quoted(second)
        )),
        TableFault::NoRows => Message::new("found no rows below the header, expected streets"),
        TableFault::OpenQuote => Message::new("found a quote that is not closed before the next row"),
        TableFault::LongRow { found, expected, delimiter } => {
            Message::new(format!("found {found} cells, expected {expected} as in the header"))
                .with_hint(format!("put quotes around a cell that holds {:?}", char::from(*delimiter)))
        }
        TableFault::ShortRow { found, expected, first } => Message::new(format!(
            "found only {found} of the header's {expected} cells, starting with {}",
            quoted(first)
        ))
        .with_hint("keep the delimiters of empty cells"),
        TableFault::Cell { column, found, expected } => {
            let message = Message::new(format!("column {}", cell(column, found, *expected)));
            match expected {
                Expected::UnambiguousNumber => message
                    .with_hint("leave out a thousands separator, or write decimals with one more digit"),
                _ => message,
            }
        }
    }
}

fn feed(fault: &FeedFault) -> Message {
    let rename = |near_miss: &Option<String>| {
        near_miss.as_ref().map(|file| format!("if {} is meant, rename it", quoted(file)))
    };
    match fault {
        FeedFault::TwoFeeds(first, second) => Message::new(format!(
            "found feeds in both {} and {}, expected one",
            quoted(first),
            quoted(second)
        ))
        .with_hint("give each as a folder of its own"),
        FeedFault::InnerArchives(names) => Message::new(format!(
            "found {} inside it, expected stops.txt and the other tables",
            listed(names.iter().take(12).map(String::as_str), " and ")
        ))
        .with_hint("give the inner archives themselves"),
        FeedFault::MissingTable(table, near) => Message {
            hint: rename(near),
            ..Message::new(format!("{table} is missing or empty, expected it in a GTFS feed"))
        },
        FeedFault::Prefixed(table, files) => Message::new(format!(
            "found {}, expected {table} and the other tables with no prefix",
            listed(files.iter().take(12).map(String::as_str), " and ")
        ))
        .with_hint("put the tables with one prefix in a folder of their own, and take it off their names"),
        FeedFault::NoCalendar(near) => Message {
            hint: rename(near),
            ..Message::new(
                "calendar.txt and calendar_dates.txt are both missing or empty, expected one at least",
            )
        },
        FeedFault::NoAgency => Message::new("agency.txt: found no agency, expected one with its time zone"),
        FeedFault::MissingColumn { found, wanted } => missing_column(found, wanted),
        FeedFault::RepeatedColumn(name) => {
            Message::new(format!("found the column {name} twice, expected it once"))
        }
        FeedFault::UnknownZone(name) => Message::new(cell("agency_timezone", name, Expected::Zone)),
    }
}

pub fn flawed_row(FlawedRow { table, line, flaw }: &FlawedRow) -> String {
    let what = match flaw {
        Flaw::Cell { column, found, expected } => cell(column, found, *expected),
        Flaw::Trip { id, flaw } => format!("the trip {} {}", quoted(id), trip_flaw(*flaw)),
        Flaw::UnknownHoliday { service, found } => {
            format!(
                "{}, so the service {} is not counted on for any day",
                cell("date", found, Expected::Date),
                quoted(service)
            )
        }
        Flaw::UnreadableRule { column, found, expected } => {
            format!("{}, so that change is not counted on", cell(column, found, *expected))
        }
        Flaw::ImpossibleStay => {
            "found staying aboard between trips that repeat, overlap, or do not call there".into()
        }
        Flaw::RepeatedColumn(name) => format!("found the column {name} twice, and read the first"),
        Flaw::Misspelt(file) => format!("it is missing, and {} is not read under that name", quoted(file)),
        Flaw::SecondTable(file) => format!("found {} beside it, which is not read", quoted(file)),
        Flaw::NoHeader => "found no header with a known column".into(),
        Flaw::UnreadableTable(error) => return error.message().statement,
    };
    if *line == 0 { format!("{table}: {what}") } else { format!("{table}, line {line}: {what}") }
}

fn trip_flaw(flaw: TripFlaw) -> &'static str {
    match flaw {
        TripFlaw::TooManyStops => "has over 10,000 stops",
        TripFlaw::RepeatedSequence => "has two stops with one stop_sequence",
        TripFlaw::GoesBackInTime => "goes back in time",
        TripFlaw::TooLong => "runs past hour 1,000",
        TripFlaw::UntimedEnds => "has no times at its first or last stops",
    }
}

fn missing_column(found: &[String], wanted: &str) -> Message {
    let found = listed(found.iter().take(12).map(String::as_str), ", ");
    Message::new(format!("found the columns {found}, expected one called {wanted}"))
}

fn cell(column: &str, found: &str, expected: Expected) -> String {
    let expected = match expected {
        Expected::PlaceName => "the name of a place",
        Expected::Minutes => "minutes such as 12 or 2.5, or an empty cell if this mode is not possible",
        Expected::PositiveMinutes => "more than 0 minutes, or an empty cell if this mode is not possible",
        Expected::FewerMinutes => "at most 60000 minutes",
        Expected::UnambiguousNumber => "a number that cannot be read two ways",
        Expected::YesOrNo => "yes, no, -1 or an empty cell",
        Expected::KnownId => "an id that the feed defines",
        Expected::NewId => "an id that no earlier row has",
        Expected::Time => "a time such as 8:05:00",
        Expected::Date => "a date such as 20270115",
        Expected::Zone => "a zone such as Europe/Berlin",
        Expected::Position => "a position on Earth",
        Expected::WholeNumber => "a whole number",
        Expected::Seconds => "a number of seconds",
        Expected::PositiveSeconds => "a number of seconds above 0",
        Expected::Metres => "a number of metres",
        Expected::Code(first, last) => {
            &format!("{first} {} {last}", if last == first + 1 { "or" } else { "to" })
        }
    };
    let found = if found.is_empty() { "an empty cell".into() } else { quoted(found) };
    format!("{column}: found {found}, expected {expected}")
}
