//! What the files hold, each recognised by its content.

use crate::console::{self, Failure, Input, inert};
use leaveby::plan::unstable::Loaded;
use leaveby::plan::{Answer, Candidate, Error, Map, Point, Timetable, Trip};
use std::path::PathBuf;

pub enum Sources {
    Streets(Map),
    Timetable(Box<Timetable>),
}

/// A file on this machine.
pub struct Stored {
    pub path: PathBuf,
    /// What a message calls it.
    pub name: String,
}

impl Sources {
    pub(super) fn read(files: &[Stored]) -> Result<Sources, Failure> {
        Sources::read_paths(files.iter().map(|file| &file.path)).map_err(|failure| {
            let rename = |message: String, file: &Stored| {
                message.replace(&inert(&file.path.to_string_lossy()), &inert(&file.name))
            };
            Failure::new(files.iter().fold(failure.to_string(), rename))
        })
    }

    fn read_paths<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Result<Sources, Failure> {
        let (feeds, maps): (Vec<_>, Vec<_>) =
            paths.partition(|path| path.as_os_str() != "-" && Timetable::is_feed(path));
        let inputs = maps.iter().map(|path| Input::open(Some(path))).collect::<Result<Vec<_>, _>>()?;
        if let [first, second, ..] = &inputs[..] {
            let hint = "a feed is a zip or a folder; `osmium merge` joins maps";
            return Err(Failure::new(format!(
                "neither {} nor {} is a feed, and there may be one map at most\nhint: {hint}",
                first.name, second.name
            )));
        }
        let map = inputs.first().map(load_map).transpose()?;
        if feeds.is_empty() {
            return Ok(Sources::Streets(map.expect("there is a file")));
        }
        let bar = console::LoadingBar::new("timetable");
        let mut timetable = Timetable::open_with_progress(feeds, |done, total| bar.show(done, total))
            .map_err(Failure::new)?;
        if let Some(map) = map {
            timetable = timetable.with_map(map).map_err(Failure::new)?;
        }
        Ok(Sources::Timetable(Box::new(timetable)))
    }

    pub fn timetable(&self) -> Option<&Timetable> {
        match self {
            Sources::Streets(_) => None,
            Sources::Timetable(timetable) => Some(timetable),
        }
    }

    /// The OpenStreetMap data, if there is any.
    pub fn geography(&self) -> Option<&Map> {
        match self {
            Sources::Streets(map) => Some(map).filter(|map| map.is_geographic()),
            Sources::Timetable(timetable) => timetable.map(),
        }
    }

    pub fn is_table(&self) -> bool {
        self.timetable().is_none() && self.geography().is_none()
    }

    pub fn answer(&self, trip: &Trip) -> Result<Answer, Error> {
        match self {
            Sources::Streets(map) => map.answer(trip),
            Sources::Timetable(timetable) => timetable.answer(trip),
        }
    }

    pub fn places(&self, text: &str, near: Option<Point>, limit: usize) -> Result<Vec<Candidate>, Error> {
        match self {
            Sources::Streets(map) => map.places(text, near, limit),
            Sources::Timetable(timetable) => timetable.places(text, near, limit),
        }
    }

    pub fn contents(&self) -> Loaded<'_> {
        match self {
            Sources::Streets(map) => Loaded { timetable: None, map: Some(map) },
            Sources::Timetable(timetable) => Loaded { timetable: Some(timetable), map: timetable.map() },
        }
    }

    /// For many trips: nothing is then left to the first, and no file is read again.
    pub fn prepare(&self) {
        self.contents().prepare();
    }
}

fn load_map(input: &Input) -> Result<Map, Failure> {
    input.prompt("Paste a street table and press Ctrl-D");
    let (bar, length) = (console::LoadingBar::new("map"), input.length());
    Map::read_sized(bar.watch(input, length), length)
        .map_err(|error| Failure::new(format!("{}: {error}", input.name)))
}
