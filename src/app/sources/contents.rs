//! What the files hold, each recognised by its content.

use super::city::City;
use crate::app::calendars::diary::Calendars;
use crate::app::calendars::file::CalendarFile;
use crate::app::calendars::{archive, text};
use crate::app::console::loading::LoadingBar;
use crate::app::console::{Failure, Input, inert};
use crate::plan::{LiveFile, Map, Timetable};
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

/// Enough to tell live data and calendars from a map.
const HEAD_BYTES: u64 = 4096;

/// A file on this machine.
pub struct Stored {
    pub path: PathBuf,
    /// What a message calls it.
    pub name: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Feed,
    Live,
    /// Or the web page that came in place of one.
    Calendar,
    /// Or anything that is none of those.
    Map,
}

#[derive(Clone)]
pub struct LiveSource {
    /// It has no folder or address in it.
    pub name: String,
    pub file: LiveFile,
    pub feeds_before: usize,
}

#[derive(Default)]
pub struct Contents {
    pub city: Option<City>,
    pub live: Vec<LiveSource>,
    pub calendars: Calendars,
    /// Of each file, in order.
    pub kinds: Vec<Kind>,
}

/// A pipe can be read only once, so what was looked at is kept.
struct Opened {
    path: PathBuf,
    head: Vec<u8>,
    input: Input,
}

impl Kind {
    /// For a file that can be read again.
    pub fn of(path: &Path) -> Kind {
        Kind::of_collection(path).unwrap_or_else(|| Opened::new(path).map_or(Kind::Map, |file| file.kind()))
    }

    /// `None` unless it is an archive or a folder.
    fn of_collection(path: &Path) -> Option<Kind> {
        if path == Path::new("-") || !Timetable::is_feed(path) {
            return None;
        }
        Some(if archive::is_archive_of_calendars(path) { Kind::Calendar } else { Kind::Feed })
    }
}

impl Contents {
    pub fn read(files: &[Stored]) -> Result<Contents, Failure> {
        Contents::read_paths(files.iter().map(|file| &*file.path)).map_err(|failure| renamed(&failure, files))
    }

    /// For a file that must be live data.
    pub fn read_live(file: &Stored) -> Result<Contents, Failure> {
        let live = Opened::new(&file.path).and_then(|opened| opened.read_live(0));
        let live = live.map_err(|failure| renamed(&failure, slice::from_ref(file)))?;
        Ok(Contents { live: vec![live], kinds: vec![Kind::Live], ..Contents::default() })
    }

    /// For a file that must be a calendar.
    pub fn read_calendar(file: &Stored) -> Result<Contents, Failure> {
        let calendar = match Kind::of_collection(&file.path) {
            Some(Kind::Calendar) => read_calendars_in(&file.path),
            _ => Opened::new(&file.path).and_then(|opened| opened.read_calendar()),
        };
        let calendar = calendar.map_err(|failure| renamed(&failure, slice::from_ref(file)))?;
        Ok(Contents { calendars: vec![calendar], kinds: vec![Kind::Calendar], ..Contents::default() })
    }

    fn read_paths<'a>(paths: impl Iterator<Item = &'a Path>) -> Result<Contents, Failure> {
        let (mut contents, mut feeds, mut maps) = (Contents::default(), Vec::new(), Vec::new());
        for path in paths {
            if let Some(kind) = Kind::of_collection(path) {
                contents.kinds.push(kind);
                match kind {
                    Kind::Calendar => contents.calendars.push(read_calendars_in(path)?),
                    _ => feeds.push(path),
                }
                continue;
            }
            let file = Opened::new(path)?;
            let kind = file.kind();
            contents.kinds.push(kind);
            match kind {
                Kind::Live => contents.live.push(file.read_live(feeds.len())?),
                Kind::Calendar => contents.calendars.push(file.read_calendar()?),
                _ => maps.push(file),
            }
        }
        let map = read_the_one_map(&maps).map_err(|failure| {
            // What is wrong with a file that is named as a calendar is that it is none.
            let is_so_named =
                |file: &&Opened| file.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ics"));
            maps.iter().find(is_so_named).and_then(|file| file.read_calendar().err()).unwrap_or(failure)
        })?;
        contents.city =
            if feeds.is_empty() { map.map(City::Streets) } else { Some(read_feeds(&feeds, map)?) };
        Ok(contents)
    }
}

impl Opened {
    fn new(path: &Path) -> Result<Opened, Failure> {
        let (input, mut head) = (Input::open(Some(path))?, Vec::new());
        input.prompt("Paste a street table and press Ctrl-D");
        // A terminal's end of input comes only once, and nobody types live data.
        if !input.is_terminal {
            let read = (&input).take(HEAD_BYTES).read_to_end(&mut head);
            read.map_err(|error| Failure::new(format!("{}: cannot read it: {error}", input.name)))?;
        }
        Ok(Opened { path: path.to_owned(), head, input })
    }

    fn kind(&self) -> Kind {
        if LiveFile::is_live(&self.head) {
            Kind::Live
        } else if text::is_calendar(&self.head) || text::is_web_page(&self.head) {
            Kind::Calendar
        } else {
            Kind::Map
        }
    }

    fn whole(&self) -> impl Read + Send {
        Cursor::new(&self.head).chain(&self.input)
    }

    fn read_calendar(&self) -> Result<Arc<CalendarFile>, Failure> {
        let file = CalendarFile::read(&short_name(&self.path), self.whole(), self.input.length());
        file.map(Arc::new).map_err(|fault| Failure::new(format!("{}: {fault}", self.input.name)))
    }

    fn read_live(&self, feeds_before: usize) -> Result<LiveSource, Failure> {
        let name = short_name(&self.path);
        let file = LiveFile::read(&name, self.whole()).map_err(Failure::new)?;
        Ok(LiveSource { name, file, feeds_before })
    }

    fn read_map(&self) -> Result<Map, Failure> {
        let (bar, length) = (LoadingBar::new("map"), self.input.length());
        Map::read_sized(bar.watch(self.whole(), length), length)
            .map_err(|error| Failure::new(format!("{}: {error}", self.input.name)))
    }
}

/// It has no folder in it.
fn short_name(path: &Path) -> String {
    let name = path.file_name().filter(|name| *name != "-");
    name.map_or("standard input".to_owned(), |name| inert(&name.to_string_lossy()))
}

fn read_calendars_in(archive: &Path) -> Result<Arc<CalendarFile>, Failure> {
    let opened = File::open(archive).map_err(|error| format!("cannot open it: {error}"));
    let read = opened.and_then(|file| CalendarFile::read_archive(&short_name(archive), file));
    read.map(Arc::new).map_err(|why| Failure::new(format!("{}: {why}", inert(&archive.to_string_lossy()))))
}

fn read_the_one_map(maps: &[Opened]) -> Result<Option<Map>, Failure> {
    if let [first, second, ..] = maps {
        let hint =
            "a feed is a zip or a folder, and live data is binary GTFS-Realtime; `osmium merge` joins maps";
        return Err(Failure::new(format!(
            "neither {} nor {} is a feed or a calendar, and there may be one map at most\nhint: {hint}",
            first.input.name, second.input.name
        )));
    }
    maps.first().map(Opened::read_map).transpose()
}

fn read_feeds(feeds: &[&Path], map: Option<Map>) -> Result<City, Failure> {
    let bar = LoadingBar::new("timetable");
    let mut timetable =
        Timetable::open_with_progress(feeds, |done, total| bar.show(done, total)).map_err(Failure::new)?;
    if let Some(map) = map {
        timetable = timetable.with_map(map).map_err(Failure::new)?;
    }
    Ok(City::Timetable(Box::new(timetable)))
}

fn renamed(failure: &Failure, files: &[Stored]) -> Failure {
    let rename = |message: String, file: &Stored| {
        message.replace(&inert(&file.path.to_string_lossy()), &inert(&file.name))
    };
    Failure::new(files.iter().fold(failure.to_string(), rename))
}
