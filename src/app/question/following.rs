//! What a journey's id settles of the question that it comes with: the day, the appointment and the fitted call.

use super::agenda::Agenda;
use super::events::Events;
use super::journey_id::{AppointmentMark, JourneyId};
use super::options::{DEPART, FIT_CALL, FOLLOW, TO};
use super::remarks::Fault;
use super::typed::date::Day;
use super::typed::time::When;
use super::{Format, Question, appointment, place_of_appointment};
use crate::app::calendars::time::after;
use crate::app::sources::Sources;
use crate::plan::answer::Breach;
use crate::plan::chosen::{fingerprint, system_time};
use crate::plan::following::Keeping;
use crate::plan::model::places::text::words::key;
use jiff::{SignedDuration, Timestamp};

/// An appointment is sought this far from where it was. Any further, it could be another day's of the same series.
const MOST_MOVED: SignedDuration = SignedDuration::from_hours(20);

/// Where a question leads, and the journey that it keeps to.
#[derive(Default)]
pub struct Goal {
    /// The appointment's, if the question gives none.
    pub place: Option<String>,
    pub keeping: Option<Keeping>,
}

impl Question {
    /// Sets the deadline, or the time of leaving.
    pub(super) fn settle_the_goal(
        &self,
        sources: &Sources,
        mut events: Option<&mut Events>,
        agenda: &mut Agenda,
    ) -> Result<Goal, Fault> {
        agenda.question = self.fingerprint();
        let id = self.typed.follow.as_deref().and_then(JourneyId::read);
        if self.is_bookmarked
            && id.as_ref().is_some_and(|id| id.chosen.is_long_over(system_time(agenda.now.as_millisecond())))
        {
            return Ok(Goal { place: self.settle_afresh(sources, events, agenda)?, keeping: None });
        }
        let id = id.filter(|id| {
            id.question == agenda.question && (id.fitted_call.is_some() || !self.typed.has(FIT_CALL))
        });
        let keeping = |id: Option<&JourneyId>, upset| {
            let fitted_call = id.and_then(|id| id.fitted_call.clone()).filter(|_| self.typed.has(FIT_CALL));
            self.typed.has(FOLLOW).then(|| Keeping {
                chosen: id.map(|id| id.chosen.clone()),
                fitted_call: fitted_call.map(|call| system_time(call.start)..system_time(call.end)),
                upset,
                wants_others: self.is_bookmarked && self.format == Format::Html,
            })
        };
        let given = id.as_ref().and_then(|id| Timestamp::from_millisecond(id.given).ok());
        if let Some((id, given)) = id.as_ref().zip(given)
            && let Some((mark, events)) = id.appointment.as_ref().zip(events.as_deref_mut())
        {
            if self.typed.when().is_some() {
                // A time that is typed says how the calls are to be read.
                self.settle_afresh(sources, None, agenda)?;
            }
            let has_left = id.chosen.has_left(system_time(agenda.now.as_millisecond()));
            let (place, upset) =
                self.return_to_appointment(sources, events, agenda, (mark, given), has_left)?;
            return Ok(Goal { place, keeping: keeping(Some(id), upset) });
        }
        let place = self.settle_afresh(sources, events, agenda)?;
        let is_settled = given.is_some_and(|given| self.return_to_day(agenda, given));
        Ok(Goal { place, keeping: keeping(id.as_ref().filter(|_| is_settled), None) })
    }

    /// Of its ends as they are typed, and of which time it gives.
    fn fingerprint(&self) -> u32 {
        let [from, to] =
            [&self.typed.from, &self.typed.to].map(|text| key(text.as_deref().unwrap_or_default()));
        fingerprint(
            format!("{from}\0{to}\0{}", self.typed.when().map_or("", |(field, _)| field.key)).into_bytes(),
        )
    }

    /// Moves the agenda to the time that the question meant when it was first asked. False if it cannot have meant that.
    fn return_to_day(&self, agenda: &mut Agenda, given: Timestamp) -> bool {
        let Some((field, when)) = self.typed.when() else { return false };
        if let When::At(time) = when {
            let zone = time.offset.map_or(agenda.zone.clone(), jiff::tz::TimeZone::fixed);
            let [meant, then] = [agenda.deadline, given].map(|time| zone.to_datetime(time));
            let has_a_date = [time.day, self.typed.date].iter().any(|day| matches!(day, Some(Day::On(_))));
            if meant.time() != then.time() || (has_a_date && meant != then) {
                return false;
            }
        }
        agenda.return_to(given, field == DEPART, matches!(when, When::FromNow(_)));
        true
    }

    /// With its place, and with what has become of it if it is not as it was.
    fn return_to_appointment(
        &self,
        sources: &Sources,
        events: &mut Events,
        agenda: &mut Agenda,
        (mark, given): (&AppointmentMark, Timestamp),
        has_left: bool,
    ) -> Result<(Option<String>, Option<Breach>), Fault> {
        let mut same = events.during(&(after(given, -MOST_MOVED)..after(given, MOST_MOVED)))?;
        same.retain(|found| {
            fingerprint(found.event.key().bytes()) == mark.event
                && found.can_be_the_appointment()
                && found.span.start.duration_since(given).abs() < MOST_MOVED
        });
        if let Some(found) = same.iter().min_by_key(|found| found.span.start.duration_since(given).abs()) {
            appointment::take(found, events, agenda);
            // A trip of a day names the appointment's own place as its goal, and so moves with it.
            let own_goal = self.typed.to.as_deref().filter(|_| mark.place.is_empty());
            let place = place_of_appointment(found, own_goal, events, &sources.city, agenda)?;
            let is_elsewhere = place.as_deref().unwrap_or_default() != mark.place;
            let has_moved = is_elsewhere || found.span.start != given;
            return Ok((place, has_moved.then_some(Breach::AppointmentMoved { is_elsewhere })));
        }
        if !has_left && let Ok(place) = self.settle_afresh(sources, Some(events), agenda) {
            return Ok((place, Some(Breach::AppointmentGone)));
        }
        // There is nowhere else to go, so the trip stays as it was.
        agenda.return_to(given, false, true);
        (agenda.appointment, agenda.appointment_mark) = (None, Some(mark.clone()));
        Ok(((!self.typed.has(TO)).then(|| mark.place.clone()), Some(Breach::AppointmentGone)))
    }
}
