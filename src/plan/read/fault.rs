//! Why a file is refused.

use crate::plan::tools::OutOfMemory;
use crate::plan::tools::archive::ArchiveFault;
use crate::plan::tools::wire::Malformed;
use std::io;

/// A fault and its place. It is boxed, since the hottest loops return it.
#[derive(Debug)]
pub struct ReadError(pub Box<Located>);

#[derive(Debug)]
pub struct Located {
    /// The feed and then its table, as far as they are known.
    pub within: Vec<String>,
    pub line: Option<u64>,
    pub fault: FileFault,
}

#[derive(Debug)]
pub enum FileFault {
    /// With the system's words.
    Unreadable(String),
    OutOfMemory,
    TooLarge {
        most: u64,
        of: Measure,
    },
    Foreign(Foreign),
    Archive(ArchiveFault),
    Map(MapFault),
    Table(TableFault),
    Feed(FeedFault),
    Live(LiveFault),
}

#[derive(Debug)]
pub enum LiveFault {
    NoMessage,
    Damaged,
}

#[derive(Clone, Copy, Debug)]
pub enum Measure {
    StoredGibibytes,
    UnpackedGibibytes,
    XmlGibibytes,
    TableMebibytes,
    LineMebibytes,
    TagMebibytes,
    Nodes,
    Ways,
    Members,
    Segments,
    Rows,
    Departures,
    LiveMebibytes,
    LiveParts,
    LiveSteps,
}

/// A kind of file that is recognised, and not read.
#[derive(Debug)]
pub enum Foreign {
    Empty,
    Workbook,
    WorkbookOrZip,
    Packed(&'static str),
    Binary,
}

#[derive(Debug)]
pub enum MapFault {
    Damaged(Damage),
    UnknownPacking(&'static str),
    UnknownFeature(String),
    UnknownRoot(String),
    History { id: i64, old: u32, new: u32 },
    NoStreets,
}

#[derive(Debug)]
pub enum Damage {
    /// With the words of the decoder that found it.
    Reported(String),
    ServerGaveUp(String),
    OffTheEarth {
        id: i64,
        lat: f64,
        lon: f64,
    },
    ImpossibleValue,
    Block(u64, BlockDamage),
    OverlongXml,
    UnclosedXml,
    DeepXml,
    NoNumber {
        element: String,
        attribute: &'static str,
        found: Option<String>,
    },
}

#[derive(Debug)]
pub enum BlockDamage {
    NoHeader,
    MisspeltType,
    CutShort,
    Overlong { claimed: u64, most: u64 },
    WrongSize,
}

#[derive(Debug)]
pub enum TableFault {
    BadBytes { encoding: &'static str },
    NoHeader { first_line: String },
    MissingColumn { found: Vec<String>, wanted: &'static str },
    RepeatedColumn { first: String, second: String, column: &'static str },
    NoRows,
    OpenQuote,
    LongRow { found: usize, expected: usize, delimiter: u8 },
    ShortRow { found: usize, expected: usize, first: String },
    Cell { column: &'static str, found: String, expected: Expected },
}

#[derive(Debug)]
pub enum FeedFault {
    TwoFeeds(String, String),
    InnerArchives(Vec<String>),
    /// With a file whose name comes close.
    MissingTable(&'static str, Option<String>),
    NoCalendar(Option<String>),
    /// The table is missing, and these files have the names of tables after a prefix.
    Prefixed(&'static str, Vec<String>),
    NoAgency,
    MissingColumn {
        found: Vec<String>,
        wanted: &'static str,
    },
    RepeatedColumn(&'static str),
    UnknownZone(String),
}

/// What a cell should have held.
#[derive(Clone, Copy, Debug)]
pub enum Expected {
    PlaceName,
    Minutes,
    PositiveMinutes,
    FewerMinutes,
    UnambiguousNumber,
    YesOrNo,
    KnownId,
    NewId,
    Time,
    Date,
    Zone,
    Position,
    WholeNumber,
    Seconds,
    PositiveSeconds,
    Metres,
    /// From the first to the second.
    Code(u32, u32),
}

impl ReadError {
    pub fn too_large(most: u64, of: Measure) -> ReadError {
        FileFault::TooLarge { most, of }.into()
    }

    pub fn at_line(mut self, line: u64) -> ReadError {
        self.0.line = Some(line);
        self
    }

    /// Says which feed or table is at fault.
    pub fn within(mut self, name: &str) -> ReadError {
        self.0.within.insert(0, name.to_owned());
        self
    }
}

macro_rules! read_errors {
    ($($source:ty => $fault:expr),+ $(,)?) => {$(
        impl From<$source> for ReadError {
            #[cold]
            fn from(source: $source) -> ReadError {
                ReadError(Box::new(Located { within: Vec::new(), line: None, fault: $fault(source) }))
            }
        }
    )+};
}

read_errors! {
    FileFault => std::convert::identity,
    Foreign => FileFault::Foreign,
    ArchiveFault => FileFault::Archive,
    MapFault => FileFault::Map,
    TableFault => FileFault::Table,
    FeedFault => FileFault::Feed,
    LiveFault => FileFault::Live,
    Damage => damaged,
    Malformed => |_| damaged(Damage::ImpossibleValue),
    OutOfMemory => |_| FileFault::OutOfMemory,
    io::Error => of_io,
}

fn damaged(damage: Damage) -> FileFault {
    FileFault::Map(MapFault::Damaged(damage))
}

/// A decoder that is wrapped around a file reports damage as an I/O error.
fn of_io(error: io::Error) -> FileFault {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    match error.kind() {
        InvalidData | InvalidInput | UnexpectedEof => damaged(Damage::Reported(error.to_string())),
        _ => FileFault::Unreadable(error.to_string()),
    }
}
