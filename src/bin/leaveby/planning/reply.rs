//! The one way from a question to what is shown.

use super::field::{Format, Naming};
use super::question::{Question, USUAL_WALK_LIMIT};
use super::remarks::{Fault, Remark};
use super::sources::Sources;
use super::views::plan::Plan;
use super::views::times::{Times, instant};
use super::views::{calendar, choices, html, json, text};
use crate::console::inert;
use jiff::Timestamp;
use leaveby::plan::{Answer, Trip};
use std::time::Duration;

pub struct Reply {
    /// In the question's format.
    pub text: String,
    /// The notes, but for any that a person reads in the text.
    pub remarks: Vec<String>,
    pub has_journey: bool,
}

impl Question {
    pub fn answer(&self, sources: &Sources, clock: Timestamp, naming: Naming) -> Result<Reply, Fault> {
        let (trip, mut agenda) = self.trip(sources, clock)?;
        let answer = self.answer_trip(sources, trip, &mut agenda.remarks)?;
        agenda.deadline = instant(answer.deadline());
        if let Some(fit) = answer.fit() {
            agenda.add_call(instant(fit.call().start)..instant(fit.call().end));
        }
        let remarks = agenda.remarks.iter().map(|remark| remark.worded(naming));
        let mut notes =
            Vec::from_iter(answer.notes().iter().cloned().chain(remarks).map(|note| inert(&note)));

        // The first note is then why there is no journey, or that it is too late.
        let times = Times::of(&agenda);
        let is_too_late = answer.itinerary().is_some_and(|found| agenda.is_too_late_for(found.depart()));
        let has_bad_news = is_too_late || answer.itinerary().is_none();
        if has_bad_news && let Some(soonest) = choices::soonest(&answer, times) {
            notes[0] = format!("{} {soonest}", notes[0]);
        }
        let (bad_news, other_notes) = notes.split_at(usize::from(has_bad_news));

        let text = match answer.itinerary() {
            None => match self.format {
                Format::Text => text::render_nothing(&notes[0], &answer, times),
                Format::Json => json::render_nothing(&notes, &answer, sources, &agenda),
                Format::Geojson => json::render_no_features(&notes),
                Format::Html | Format::Ics => String::new(),
            },
            Some(itinerary) => {
                let too_late = bad_news.first().map(String::as_str);
                let plan = Plan {
                    sources,
                    answer: &answer,
                    itinerary,
                    fit: answer.fit(),
                    agenda: &agenda,
                    times,
                    notes: &notes,
                    too_late,
                };
                match self.format {
                    Format::Text => text::render(&plan),
                    Format::Json => json::render(&plan),
                    Format::Geojson => json::render_geographic(&plan),
                    Format::Html => html::render(&plan),
                    Format::Ics => calendar::render(&plan),
                }
            }
        };
        let remarks = if self.format == Format::Text { other_notes } else { &notes }.to_vec();
        Ok(Reply { text, remarks, has_journey: answer.itinerary().is_some() })
    }

    /// Lifts the usual limit on walking if no journey keeps to it.
    fn answer_trip(&self, sources: &Sources, trip: Trip, remarks: &mut Vec<Remark>) -> Result<Answer, Fault> {
        let answer = sources.answer(&trip).map_err(Fault::Planner)?;
        if answer.itinerary().is_some() || self.limits_walking() || sources.timetable().is_none() {
            return Ok(answer);
        }
        let lifted = sources.answer(&trip.max_walk(Duration::MAX)).map_err(Fault::Planner)?;
        if lifted.itinerary().is_none() {
            return Ok(answer);
        }
        remarks.push(Remark::WalkLimitLifted(USUAL_WALK_LIMIT.as_secs() / 60));
        Ok(lifted)
    }
}
