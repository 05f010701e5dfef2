//! A day in HTML: the part that is served, and one whole page that loads nothing.

use super::notes;
use super::outline::{Entry, Outline};
use crate::app::question::day::chain::{DayTrip, TripQuestion};
use crate::app::question::options::FOLLOW;
use crate::app::views::colours;
use crate::app::views::html::{self, finished};
use crate::app::views::notes::Caveats;
use askama::Template;
use url::form_urlencoded;

/// It goes on from that of an answer.
pub const STYLE: &str = include_str!("../../../../templates/day.css");

#[derive(Template)]
#[template(path = "day_alone.html")]
struct Page<'a> {
    part: DayHtml<'a>,
    style: String,
}

#[derive(Template)]
#[template(path = "day.html")]
pub struct DayHtml<'a> {
    outline: &'a Outline<'a>,
    caveats: Caveats,
    /// If so, each trip leads to its own page.
    is_served: bool,
}

pub fn render(outline: &Outline) -> String {
    let moves = outline.parts.iter().flat_map(|day| &day.entries).flat_map(|entry| &entry.moves);
    let style =
        [html::STYLE, STYLE, &colours::style_sheet(moves.filter_map(|step| step.detail.colour))].concat();
    finished(&Page { part: DayHtml::new(outline, false), style })
}

/// The query of a trip's own page, which keeps to the journey with this id.
pub fn query(question: &TripQuestion, id: Option<&str>) -> String {
    let options = question.options.iter().map(|(field, text)| (field.key, &text[..]));
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(options.chain(id.map(|id| (FOLLOW.key, id))))
        .finish()
}

impl<'a> DayHtml<'a> {
    pub fn new(outline: &'a Outline<'a>, is_served: bool) -> Self {
        DayHtml { outline, caveats: notes::caveats(outline.days, outline.door), is_served }
    }

    fn address(&self, trip: &DayTrip) -> String {
        let id = trip.reply.answer.itinerary().map(|found| trip.reply.id_of(found, None));
        format!("./?{}", query(&trip.question, id.as_deref()))
    }

    /// For whoever has not left in time.
    fn address_afresh(&self, trip: &DayTrip) -> String {
        format!("./?{}", query(&trip.question, None))
    }

    fn is_over(&self, entry: &Entry) -> bool {
        entry.span.end < self.outline.days.now()
    }

    /// The entries that are still to come and have a warning, each with the place of its day and its own.
    fn troubles(&self) -> Vec<(usize, usize, &'a Entry<'a>)> {
        let mut troubles = Vec::new();
        for (day, part) in self.outline.parts.iter().enumerate() {
            let entries = part
                .entries
                .iter()
                .enumerate()
                .filter(|(_, entry)| entry.warning.is_some() && !self.is_over(entry));
            troubles.extend(entries.map(|(index, entry)| (day, index, entry)));
        }
        troubles
    }
}
