//! A reply with one of its journeys picked, as the views for people show it.

use super::live::Bulletin;
use super::notes;
use super::words::{Door, TimeStyle};
use crate::app::calendars::time::overlap;
use crate::app::question::agenda::{Call, TypedCall, instant, instants};
use crate::app::question::reply::Reply;
use crate::plan::{Alternative, Itinerary, Leg, Why};
use jiff::SignedDuration;
use std::time::SystemTime;

/// A calendar's call that ends longer than this before one leaves is not listed among the steps.
const LONG_BEFORE: SignedDuration = SignedDuration::from_hours(2);

pub struct Plan<'a> {
    pub reply: &'a Reply<'a>,
    pub journey: Picked<'a>,
    pub times: TimeStyle<'a>,
    pub door: Door,
}

/// The one of an answer's journeys that is shown.
#[derive(Clone, Copy)]
pub enum Picked<'a> {
    Latest(&'a Itinerary),
    Other(&'a Alternative),
}

impl<'a> Picked<'a> {
    pub fn legs(self) -> &'a [Leg] {
        match self {
            Picked::Latest(itinerary) => itinerary.legs(),
            Picked::Other(other) => other.legs(),
        }
    }

    pub fn depart(self) -> SystemTime {
        match self {
            Picked::Latest(itinerary) => itinerary.depart(),
            Picked::Other(other) => other.depart(),
        }
    }

    pub fn arrive(self) -> SystemTime {
        self.legs().last().map_or(self.depart(), Leg::end)
    }

    pub fn latest(self) -> Option<&'a Itinerary> {
        if let Picked::Latest(itinerary) = self { Some(itinerary) } else { None }
    }

    pub fn other(self) -> Option<&'a Alternative> {
        if let Picked::Other(other) = self { Some(other) } else { None }
    }
}

impl<'a> Plan<'a> {
    /// Of the journey that leaves last, if there is one.
    pub fn latest(reply: &'a Reply, door: Door) -> Option<Plan<'a>> {
        Some(Plan::new(reply, Picked::Latest(reply.answer.itinerary()?), door))
    }

    pub fn other(reply: &'a Reply, why: Why, door: Door) -> Option<Plan<'a>> {
        let other = reply.answer.alternatives().iter().find(|other| other.why() == why)?;
        Some(Plan::new(reply, Picked::Other(other), door))
    }

    fn new(reply: &'a Reply, journey: Picked<'a>, door: Door) -> Plan<'a> {
        Plan { reply, journey, times: TimeStyle::of(&reply.agenda), door }
    }

    /// Those that are typed or fitted, and those of a calendar that are near the journey.
    pub fn calls(&self) -> Vec<Call> {
        let (agenda, depart, arrive) =
            (&self.reply.agenda, instant(self.journey.depart()), instant(self.journey.arrive()));
        let is_near = |call: &Call| {
            depart.duration_since(call.span.end) < LONG_BEFORE
                && call.span.start < arrive.max(agenda.deadline)
        };
        let all = agenda.calls.iter().chain(&agenda.later_calls);
        let mut calls = Vec::from_iter(all.filter(|call| call.title.is_none() || is_near(call)).cloned());
        let Picked::Other(other) = self.journey else { return calls };
        // Another journey may meet a typed call on another day, and have its own time for the fitted one.
        let mut own = Vec::from_iter(agenda.typed_calls.iter().flat_map(TypedCall::spans).cloned());
        own.retain(|span| overlap(span, &(depart..arrive)) && calls.iter().all(|call| call.span != *span));
        if let Some((fitted, fit)) = other.fitted_call().zip(self.reply.answer.fit()) {
            calls.retain(|call| call.title.is_some() || call.span != instants(fit.call()));
            own.push(instants(fitted));
        }
        calls.extend(own.into_iter().map(|span| Call { span, title: None }));
        calls
    }

    /// It is told ahead of the plan.
    pub fn bad_news(&self) -> Option<String> {
        notes::bad_news(self.reply)
    }

    pub fn caveats(&self) -> Vec<String> {
        match self.journey {
            Picked::Latest(_) => notes::caveats(self.reply, self.door),
            Picked::Other(other) => {
                notes::caveats_with(&other.itinerary.notes.on_journey, self.reply, self.door)
            }
        }
    }

    pub fn bulletin(&self) -> Bulletin {
        match self.journey {
            Picked::Latest(_) => Bulletin::new(self.reply, self.door),
            Picked::Other(other) => Bulletin::of_alternative(self.reply, other.legs()),
        }
    }
}
