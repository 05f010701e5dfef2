//! A reply as text, JSON, HTML, GeoJSON or iCalendar, and the words of the command's notes and faults.

mod advice;
pub mod calendar;
mod charts;
pub mod choices;
pub mod colours;
pub mod day;
pub mod faults;
pub mod following;
pub mod html;
pub mod json;
pub mod live;
pub mod notes;
pub mod phrases;
pub mod plan;
pub mod settings;
pub mod sketch;
mod text;
pub mod words;

use super::question::Format;
use super::question::reply::Reply;
use plan::Plan;
use words::Door;

pub fn render(reply: &Reply, format: Format, door: Door) -> String {
    match (format, Plan::of_answer(reply, door)) {
        (Format::Json, _) => json::render(reply, door),
        (Format::Geojson, _) => json::render_geographic(reply, door),
        (Format::Text, Some(plan)) => text::render(&plan),
        (Format::Text, None) => text::render_nothing(reply, door),
        (Format::Html, Some(plan)) => html::render(&plan),
        (Format::Ics, Some(plan)) => calendar::render(&plan),
        (Format::Html | Format::Ics, None) => String::new(),
    }
}
