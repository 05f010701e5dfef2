//! The latest departure for each start of a call to be fitted.
//!
//! The searches for those differ only in that call. So one forward search without it, from a little before the
//! latest departure of all, guides them: it shows how soon anyone who leaves as late can be anywhere.

use super::journeys::TimetableTrip;
use crate::plan::fit::{self, Sought};
use crate::plan::planner::Departures;
use crate::plan::search::clock::{MINUTE, Moment, Outline, with_call};
use crate::plan::search::interrupt::Interrupted;
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::journey::TransitJourney;
use crate::plan::search::raptor::query::Terms;
use std::ops::Range;

/// How much sooner than the latest departure of all the first corridor starts. Each next one starts half as much
/// sooner again. Narrow ones are quick to search, but hold no journey if the call costs more.
const FIRST_SLACK: Moment = 15 * MINUTE;

/// All journeys that leave from some time on.
struct Corridor {
    from: Moment,
    /// It is made when it is first needed.
    guide: Option<Guide>,
}

impl TimetableTrip<'_> {
    pub fn departures_with_each(
        &mut self,
        fixed: &[Range<Moment>],
        options: &[Range<Moment>],
    ) -> Result<Departures, Interrupted> {
        let terms = self.terms(fixed);
        let (Some(latest), guide) = self.searcher.latest_departure_and_guide(&terms)? else {
            return Ok(vec![None; options.len()]);
        };
        if fixed.is_empty() {
            self.free_departure = Some(latest.time);
        }
        let mut corridors = ever_wider(latest.time, terms.window.start);
        let terms = Terms { guide: &guide, ..terms };
        fit::departures_by_halving(options, self.outline(&latest), |sought| {
            Ok(self.seek(sought, &terms, &mut corridors)?.map(|journey| self.outline(&journey)))
        })
    }

    /// In the narrowest corridor that has it.
    fn seek(
        &mut self,
        Sought { call, after, by }: Sought,
        without_call: &Terms,
        corridors: &mut [Corridor],
    ) -> Result<Option<TransitJourney>, Interrupted> {
        let calls = &with_call(without_call.calls, call);
        for Corridor { from, guide } in corridors.iter_mut().filter(|corridor| corridor.from <= by) {
            let guide = match guide {
                Some(guide) => guide,
                None => {
                    guide.insert(self.searcher.explore(&Terms { window: *from..0, ..without_call.clone() })?)
                }
            };
            let window = (after + 1).max(*from)..0;
            let found =
                self.searcher.latest_departure(&Terms { calls, window, guide, ..without_call.clone() })?;
            if found.is_some() || *from <= after + 1 {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn outline(&self, journey: &TransitJourney) -> Outline {
        Outline { depart: journey.time, aboard: journey.quiet_times(self.searcher.query) }
    }
}

/// The last has every departure from `earliest`.
fn ever_wider(latest: Moment, earliest: Moment) -> Vec<Corridor> {
    let slacks = std::iter::successors(Some(FIRST_SLACK), |slack| Some(slack + slack / 2));
    let starts = slacks.map(|slack| latest - slack).take_while(|&from| from > earliest);
    starts.chain([earliest]).map(|from| Corridor { from, guide: None }).collect()
}
