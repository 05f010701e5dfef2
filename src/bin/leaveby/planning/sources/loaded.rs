//! The files to plan on, each recognised by its content.

use crate::console::{self, Failure, Input};
use leaveby::plan::{Answer, Error, Map, Timetable, Trip};
use std::path::{Path, PathBuf};

pub enum Sources {
    Streets(Map),
    Timetable(Box<Timetable>),
}

impl Sources {
    pub fn load(files: &[PathBuf]) -> Result<Sources, Failure> {
        let (feeds, maps): (Vec<_>, Vec<_>) =
            files.iter().partition(|path| path.as_os_str() != "-" && Timetable::is_feed(path));
        let inputs =
            maps.iter().map(|path| Input::open(Some(Path::new(path)))).collect::<Result<Vec<_>, _>>()?;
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
}

fn load_map(input: &Input) -> Result<Map, Failure> {
    input.prompt("Paste a street table and press Ctrl-D");
    let (bar, length) = (console::LoadingBar::new("map"), input.length());
    Map::read_sized(bar.watch(input, length), length)
        .map_err(|error| Failure::new(format!("{}: {error}", input.name)))
}
