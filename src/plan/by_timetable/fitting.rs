//! The latest departure for each start of a call to be fitted.
//!
//! The searches for those differ only in that call. So one forward search without it, from a little before the
//! latest departure of all, guides them: it shows how soon anyone who leaves as late can be anywhere.

use super::journeys::TimetableTrip;
use crate::plan::router::Departures;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, MINUTE, Moment, NEVER, Outline, Spans};
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::query::{Constraints, TransitJourney};
use std::ops::Range;

/// The first forward search leaves this long before the latest departure of all, and each next one half as long again.
/// A late one leaves a narrow corridor, which is quick to search, but holds no journey if the call costs more.
const FIRST_SLACK: Moment = 15 * MINUTE;

/// A forward search, which guides those for journeys that leave from some time on.
struct Scout {
    from: Moment,
    /// `None` until it is first needed.
    guide: Option<Guide>,
}

impl TimetableTrip<'_> {
    pub fn departures_with_each(
        &mut self,
        fixed: &CallTimes,
        options: &Spans,
    ) -> Result<Departures, Interrupted> {
        let (constraints, query) = (self.constraints(fixed), self.searcher.query);
        let without_call = self.searcher.latest_departures(&constraints)?;
        let Some(latest) = without_call.journeys.last() else { return Ok(vec![None; options.len()]) };
        let mut scouts = ever_earlier(latest.time, constraints.window.start);
        let constraints = Constraints { guide: &without_call.guide, ..constraints };
        let departures = departures_by_halving(options, latest.outline(query), |sought| {
            Ok(self.seek(sought, &constraints, &mut scouts)?.map(|journey| journey.outline(query)))
        });
        if fixed.is_empty() {
            self.without_calls = Some(without_call);
        }
        departures
    }

    /// In the narrowest corridor that has it.
    fn seek(
        &mut self,
        Sought { call, after, by }: Sought,
        without_call: &Constraints,
        scouts: &mut [Scout],
    ) -> Result<Option<TransitJourney>, Interrupted> {
        let calls = &without_call.calls.with(call, false);
        for Scout { from, guide } in scouts.iter_mut().filter(|scout| scout.from <= by) {
            let guide = match guide {
                Some(guide) => guide,
                None => guide.insert(
                    self.searcher.explore(&Constraints { window: *from..0, ..without_call.clone() })?,
                ),
            };
            let window = (after + 1).max(*from)..0;
            let found = self.searcher.latest_departure(&Constraints {
                calls,
                window,
                guide,
                ..without_call.clone()
            })?;
            if found.is_some() || *from <= after + 1 {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

/// The last leaves at `earliest`.
fn ever_earlier(latest: Moment, earliest: Moment) -> Vec<Scout> {
    let slacks = std::iter::successors(Some(FIRST_SLACK), |slack| Some(slack + slack / 2));
    let starts = slacks.map(|slack| latest - slack).take_while(|&from| from > earliest);
    starts.chain([earliest]).map(|from| Scout { from, guide: None }).collect()
}

/// The journey that leaves latest with a call, if that is `after` one time. It is known to be `by` another.
struct Sought {
    call: Range<Moment>,
    after: Moment,
    by: Moment,
}

/// Neighbouring starts mostly share an answer.
///
/// The calls from 8:00 to 8:20 and from 8:05 to 8:25, and all between them, cover 8:05 to 8:20. None
/// of them can allow a later departure than that shorter call does. So one search gives a bound for
/// them all, and each that a journey at the bound can bear is settled. The rest are halved.
fn departures_by_halving(
    options: &Spans,
    without_call: Outline,
    mut search: impl FnMut(Sought) -> Result<Option<Outline>, Interrupted>,
) -> Result<Departures, Interrupted> {
    let mut departures = vec![None; options.len()];
    let mut groups = vec![Group { options: (0..options.len()).collect(), bound: without_call.depart }];
    let mut journeys = vec![without_call];

    while let Some(mut group) = groups.pop() {
        group.settle(options, &journeys, &mut departures);
        let (Some(&first), Some(&last)) = (group.options.first(), group.options.last()) else { continue };
        let common = options[last].start..options[first].end;
        if first == last || !common.is_empty() {
            let bearing = journeys.iter().filter(|journey| journey.bears(&common));
            let mut latest = bearing.map(|journey| journey.depart).max();
            if latest != Some(group.bound) {
                let later =
                    search(Sought { call: common, after: latest.unwrap_or(-NEVER), by: group.bound })?;
                latest = later.as_ref().map(|journey| journey.depart).or(latest);
                journeys.extend(later);
            }
            // If the common part leaves no journey, no option does.
            let Some(latest) = latest else { continue };
            group.bound = latest;
        }
        if first == last {
            departures[first] = Some(group.bound);
            continue;
        }
        group.settle(options, &journeys, &mut departures);
        let later = group.options.split_off(group.options.len() / 2);
        groups.push(Group { options: later, bound: group.bound });
        groups.push(group);
    }
    Ok(departures)
}

/// Some options, in order, none of which allows a departure after `bound`.
struct Group {
    options: Vec<usize>,
    bound: Moment,
}

impl Group {
    /// Takes out each option that a known journey at the bound can bear.
    fn settle(&mut self, calls: &Spans, journeys: &[Outline], departures: &mut Departures) {
        for &option in &self.options {
            if journeys.iter().any(|journey| journey.depart == self.bound && journey.bears(&calls[option])) {
                departures[option] = Some(self.bound);
            }
        }
        self.options.retain(|&option| departures[option].is_none());
    }
}
