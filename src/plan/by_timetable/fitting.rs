//! The latest departure for each start of a call to be fitted.
//!
//! The searches for those differ only in that call. So one forward search without it, from a little before the
//! latest departure of all, guides them: it shows how soon anyone who leaves as late can be anywhere.

use super::journeys::TimetableTrip;
use crate::plan::fit::{self, Sought};
use crate::plan::planner::Departures;
use crate::plan::search::clock::{MINUTE, Moment, with_call};
use crate::plan::search::interrupt::Interrupted;
use crate::plan::search::raptor::guide::Guide;
use crate::plan::search::raptor::journey::TransitJourney;
use crate::plan::search::raptor::query::Terms;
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
        fixed: &[Range<Moment>],
        options: &[Range<Moment>],
    ) -> Result<Departures, Interrupted> {
        let (terms, query) = (self.terms(fixed), self.searcher.query);
        let (journeys, guide) = self.searcher.latest_departures(&terms)?;
        let Some(latest) = journeys.last() else { return Ok(vec![None; options.len()]) };
        let mut scouts = ever_earlier(latest.time, terms.window.start);
        let terms = Terms { guide: &guide, ..terms };
        let departures = fit::departures_by_halving(options, latest.outline(query), |sought| {
            Ok(self.seek(sought, &terms, &mut scouts)?.map(|journey| journey.outline(query)))
        });
        if fixed.is_empty() {
            self.without_calls = Some((journeys, guide));
        }
        departures
    }

    /// In the narrowest corridor that has it.
    fn seek(
        &mut self,
        Sought { call, after, by }: Sought,
        without_call: &Terms,
        scouts: &mut [Scout],
    ) -> Result<Option<TransitJourney>, Interrupted> {
        let calls = &with_call(without_call.calls, call);
        for Scout { from, guide } in scouts.iter_mut().filter(|scout| scout.from <= by) {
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
}

/// The last leaves at `earliest`.
fn ever_earlier(latest: Moment, earliest: Moment) -> Vec<Scout> {
    let slacks = std::iter::successors(Some(FIRST_SLACK), |slack| Some(slack + slack / 2));
    let starts = slacks.map(|slack| latest - slack).take_while(|&from| from > earliest);
    starts.chain([earliest]).map(|from| Scout { from, guide: None }).collect()
}
