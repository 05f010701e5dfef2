//! What `transfers.txt` says of changing from one ride to another.

use super::ids::{RouteId, StopId, TripId};
use super::patterns::Seconds;
use crate::plan::tools::{IdVec, Lists};
use hashbrown::HashMap;

/// What a change takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transfer {
    /// No time, at any distance: the second vehicle waits.
    Timed,
    /// The walk, and the boarding time.
    Ordinary,
    /// The same at any distance, or this long if that is longer.
    Recommended(Seconds),
    /// This long or the boarding time, at any distance, in place of the walk.
    Minimum(Seconds),
    Forbidden,
}

impl Transfer {
    /// Of two rules that rank alike, the stricter holds.
    fn strictness(self) -> (Seconds, u8) {
        match self {
            Transfer::Timed => (0, 0),
            Transfer::Ordinary => (0, 1),
            Transfer::Recommended(seconds) => (seconds, 2),
            Transfer::Minimum(seconds) => (seconds, 3),
            Transfer::Forbidden => (Seconds::MAX, 4),
        }
    }

    pub fn joins_at_any_distance(self) -> bool {
        !matches!(self, Transfer::Ordinary | Transfer::Forbidden)
    }
}

/// The rides that one side of a rule is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scope {
    Any,
    Route(RouteId),
    Trip(TripId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Side {
    /// A platform or a station.
    pub stop: StopId,
    pub scope: Scope,
}

/// All that a rule can know of getting off a ride, or on one.
#[derive(Clone, Copy)]
pub struct RideEnd {
    pub stop: StopId,
    pub station: Option<StopId>,
    pub route: RouteId,
    pub named_trip: Option<TripId>,
}

#[derive(Default)]
pub struct TransferRules {
    /// By where one gets off, and where one gets on.
    rules: HashMap<(Side, Side), Transfer>,
    pub getting_off: RuleIndex,
    pub getting_on: RuleIndex,
}

/// Where the rules have one of their two sides.
#[derive(Default)]
pub struct RuleIndex {
    /// A station's rules count for its platforms too.
    pub at: IdVec<StopId, RulesAtStop>,
    /// For a stop or station, those on the other side of a rule that joins at any distance.
    pub partners: Lists<StopId, StopId>,
}

#[derive(Clone, Copy, Default)]
pub struct RulesAtStop {
    pub has_any: bool,
    /// Whether one names this very stop, and not its station.
    is_named: bool,
    /// Whether it matters there which route or trip one is on.
    pub has_scopes: bool,
}

impl TransferRules {
    pub fn add(&mut self, off: Side, on: Side, transfer: Transfer) {
        let known = self.rules.entry((off, on)).or_insert(transfer);
        if transfer.strictness() > known.strictness() {
            *known = transfer;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// To be called once every rule is added.
    pub fn index(&mut self, stop_count: usize, platforms: &Lists<StopId, StopId>) {
        let rules = self.rules.iter();
        self.getting_off =
            RuleIndex::new(rules.clone().map(|(&(off, on), &rule)| (off, on, rule)), stop_count, platforms);
        self.getting_on =
            RuleIndex::new(rules.map(|(&(off, on), &rule)| (on, off, rule)), stop_count, platforms);
    }

    /// The rule that fits most closely; `Ordinary` if none fits.
    pub fn between(&self, off: RideEnd, on: RideEnd) -> Transfer {
        let (mut best, mut best_rank) = (Transfer::Ordinary, None);
        if !self.getting_off.at[off.stop].has_any || !self.getting_on.at[on.stop].has_any {
            return best;
        }
        self.getting_off.for_each_side_that_fits(off, |off_side, off_rank| {
            self.getting_on.for_each_side_that_fits(on, |on_side, on_rank| {
                let Some(&transfer) = self.rules.get(&(off_side, on_side)) else { return };
                let rank = Some((off_rank + on_rank, transfer.strictness()));
                if rank > best_rank {
                    (best, best_rank) = (transfer, rank);
                }
            });
        });
        best
    }
}

/// What a side adds to its rule's rank. As in the GTFS reference, a trip outweighs any routes.
/// After that, a platform's own rule comes before its station's.
const NAMES_THE_TRIP: u8 = 100;
const NAMES_THE_ROUTE: u8 = 10;
const NAMES_THE_PLATFORM: u8 = 1;

impl RuleIndex {
    /// Each rule comes with this side first.
    fn new(
        rules: impl Iterator<Item = (Side, Side, Transfer)>,
        stop_count: usize,
        platforms: &Lists<StopId, StopId>,
    ) -> RuleIndex {
        let mut at = IdVec::filled(RulesAtStop::default(), stop_count);
        let mut partners = Vec::new();
        for (here, there, transfer) in rules {
            at[here.stop].is_named = true;
            for &stop in platforms.of(here.stop).iter().chain([&here.stop]) {
                at[stop].has_any = true;
                at[stop].has_scopes |= here.scope != Scope::Any;
            }
            if transfer.joins_at_any_distance() {
                partners.push((here.stop, there.stop));
            }
        }
        partners.sort_unstable();
        partners.dedup();
        RuleIndex { at, partners: Lists::new(stop_count, partners.iter().copied()) }
    }

    /// Gives `visit` each side that a rule here could have, with its rank.
    #[inline]
    fn for_each_side_that_fits(&self, end: RideEnd, mut visit: impl FnMut(Side, u8)) {
        for (stop, rank) in [(Some(end.stop), NAMES_THE_PLATFORM), (end.station, 0)] {
            let Some(stop) = stop.filter(|&stop| self.at[stop].is_named) else { continue };
            visit(Side { stop, scope: Scope::Any }, rank);
            if self.at[stop].has_scopes {
                visit(Side { stop, scope: Scope::Route(end.route) }, rank + NAMES_THE_ROUTE);
                if let Some(trip) = end.named_trip {
                    visit(Side { stop, scope: Scope::Trip(trip) }, rank + NAMES_THE_TRIP);
                }
            }
        }
    }
}
