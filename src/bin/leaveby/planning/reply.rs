//! The one way from a question to what is shown.

use super::field::{Format, Naming};
use super::question::Question;
use super::remarks::{Fault, Remark};
use super::sources::Sources;
use super::views::plan::{Plan, instant};
use super::views::{calendar, html, json, text};
use crate::console::inert;
use jiff::Timestamp;

pub struct Reply {
    /// In the question's format.
    pub text: String,
    pub notes: Vec<String>,
    pub has_journey: bool,
}

impl Question {
    pub fn answer(&self, sources: &Sources, now: Timestamp, naming: Naming) -> Result<Reply, Fault> {
        let (trip, mut agenda) = self.trip(sources, now)?;
        let answer = sources.answer(&trip).map_err(Fault::Planner)?;
        if let Some(fit) = answer.fit() {
            agenda.add_call(instant(fit.call().start)..instant(fit.call().end));
        }
        if !self.has_a_date() && answer.itinerary().is_some_and(|itinerary| instant(itinerary.depart()) < now)
        {
            agenda.remarks.push(Remark::AlreadyPassed);
        }
        let remarks = agenda.remarks.iter().map(|remark| remark.worded(naming));
        let notes: Vec<String> =
            answer.notes().iter().cloned().chain(remarks).map(|note| inert(&note)).collect();

        let Some(itinerary) = answer.itinerary() else {
            let text = match self.format {
                Format::Text => text::render_nothing(&notes),
                Format::Json => json::render_nothing(&notes, &answer, &agenda),
                Format::Geojson => json::render_no_features(&notes),
                Format::Html | Format::Ics => String::new(),
            };
            return Ok(Reply { text, notes, has_journey: false });
        };
        let plan = Plan {
            sources,
            answer: &answer,
            itinerary,
            fit: answer.fit(),
            agenda: &agenda,
            notes: &notes,
            naming,
        };
        let text = match self.format {
            Format::Text => text::render(&plan),
            Format::Json => json::render(&plan),
            Format::Geojson => json::render_geographic(&plan),
            Format::Html => html::render(&plan),
            Format::Ics => calendar::render(&plan, now),
        };
        Ok(Reply { text, notes, has_journey: true })
    }
}
