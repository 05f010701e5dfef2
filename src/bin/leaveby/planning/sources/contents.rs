//! What the files hold, each recognised by its content.

use crate::console::{self, Failure, Input, inert};
use leaveby::plan::unstable::Loaded;
use leaveby::plan::{LiveFile, Map, Timetable};
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

/// Enough to tell live data from a map.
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
    /// Or anything that is neither of those.
    Map,
}

/// All but the live data.
pub enum Ground {
    Streets(Map),
    Timetable(Box<Timetable>),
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
    pub ground: Option<Ground>,
    pub live: Vec<LiveSource>,
    /// Of each file, in order.
    pub kinds: Vec<Kind>,
}

/// A pipe can be read only once, so what was looked at is kept.
struct Opened {
    head: Vec<u8>,
    input: Input,
}

impl Kind {
    /// For a file that can be read again.
    pub fn of(path: &Path) -> Kind {
        if Timetable::is_feed(path) {
            Kind::Feed
        } else {
            Opened::new(path).map_or(Kind::Map, |file| file.kind())
        }
    }
}

impl Ground {
    pub fn loaded(&self) -> Loaded<'_> {
        match self {
            Ground::Streets(map) => Loaded { timetable: None, map: Some(map) },
            Ground::Timetable(timetable) => Loaded { timetable: Some(timetable), map: timetable.map() },
        }
    }
}

impl Contents {
    pub fn read(files: &[Stored]) -> Result<Contents, Failure> {
        Contents::read_paths(files.iter().map(|file| &*file.path)).map_err(|failure| renamed(&failure, files))
    }

    /// For files that must be live data.
    pub fn read_live(files: &[Stored]) -> Result<Contents, Failure> {
        let read = |file: &Stored| Opened::new(&file.path)?.read_live(&file.path, 0);
        let live =
            files.iter().map(read).collect::<Result<_, _>>().map_err(|failure| renamed(&failure, files))?;
        Ok(Contents { ground: None, live, kinds: vec![Kind::Live; files.len()] })
    }

    fn read_paths<'a>(paths: impl Iterator<Item = &'a Path>) -> Result<Contents, Failure> {
        let (mut contents, mut feeds, mut maps) = (Contents::default(), Vec::new(), Vec::new());
        for path in paths {
            if path != Path::new("-") && Timetable::is_feed(path) {
                contents.kinds.push(Kind::Feed);
                feeds.push(path);
                continue;
            }
            let file = Opened::new(path)?;
            contents.kinds.push(file.kind());
            match file.kind() {
                Kind::Live => contents.live.push(file.read_live(path, feeds.len())?),
                _ => maps.push(file),
            }
        }
        if let [first, second, ..] = &maps[..] {
            let hint = "a feed is a zip or a folder, and live data is binary GTFS-Realtime; `osmium merge` joins maps";
            return Err(Failure::new(format!(
                "neither {} nor {} is a feed, and there may be one map at most\nhint: {hint}",
                first.input.name, second.input.name
            )));
        }
        let map = maps.first().map(Opened::read_map).transpose()?;
        contents.ground =
            if feeds.is_empty() { map.map(Ground::Streets) } else { Some(read_feeds(&feeds, map)?) };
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
        Ok(Opened { head, input })
    }

    fn kind(&self) -> Kind {
        if LiveFile::is_live(&self.head) { Kind::Live } else { Kind::Map }
    }

    fn whole(&self) -> impl Read + Send {
        Cursor::new(&self.head).chain(&self.input)
    }

    fn read_live(&self, path: &Path, feeds_before: usize) -> Result<LiveSource, Failure> {
        let name = path.file_name().filter(|name| *name != "-").map(|name| inert(&name.to_string_lossy()));
        let name = name.unwrap_or_else(|| self.input.name.clone());
        let file = LiveFile::read(&name, self.whole()).map_err(Failure::new)?;
        Ok(LiveSource { name, file, feeds_before })
    }

    fn read_map(&self) -> Result<Map, Failure> {
        let (bar, length) = (console::LoadingBar::new("map"), self.input.length());
        Map::read_sized(bar.watch(self.whole(), length), length)
            .map_err(|error| Failure::new(format!("{}: {error}", self.input.name)))
    }
}

fn read_feeds(feeds: &[&Path], map: Option<Map>) -> Result<Ground, Failure> {
    let bar = console::LoadingBar::new("timetable");
    let mut timetable =
        Timetable::open_with_progress(feeds, |done, total| bar.show(done, total)).map_err(Failure::new)?;
    if let Some(map) = map {
        timetable = timetable.with_map(map).map_err(Failure::new)?;
    }
    Ok(Ground::Timetable(Box::new(timetable)))
}

fn renamed(failure: &Failure, files: &[Stored]) -> Failure {
    let rename = |message: String, file: &Stored| {
        message.replace(&inert(&file.path.to_string_lossy()), &inert(&file.name))
    };
    Failure::new(files.iter().fold(failure.to_string(), rename))
}
