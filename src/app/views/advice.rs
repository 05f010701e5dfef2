//! When to hold a call that can move, in words.

use super::plan::Plan;
use super::times::instant;
use std::ops::RangeInclusive;
use std::time::SystemTime;

/// More ranges of starts than this are only counted.
const MOST_RANGES: usize = 6;

impl Plan<'_> {
    /// Sentences, of which the first is the advice itself. None if no call is fitted.
    pub fn advice(&self) -> Vec<String> {
        let (Some(fit), Some(latest)) = (self.answer.fit(), self.answer.itinerary()) else {
            return Vec::new();
        };
        let (clock, best) = (|time| self.times.clock(instant(time)), latest.depart());
        let mut advice =
            vec![format!("Hold the call from {} to {}", clock(fit.call().start), clock(fit.call().end))];
        // The other starts were tried only for the journey that leaves last.
        if self.journey.latest().is_none() {
            return advice;
        }
        let as_good = self.starts(|start, depart| depart == Some(best) && start != fit.call().start);
        advice.push(match self.listed(&as_good) {
            Some(starts) => format!("Just as good: a start {starts}."),
            None => "No other start is as good.".to_owned(),
        });
        let worst = fit
            .options()
            .filter_map(|(start, depart)| Some((depart?, start)))
            .min()
            .filter(|&(depart, _)| depart < best);
        advice.extend(worst.map(|(depart, start)| {
            format!(
                "The worst start, {}, costs {} more: you would leave by {}.",
                clock(start),
                self.loss(best, depart),
                clock(depart)
            )
        }));
        advice.extend(
            self.listed(&self.starts(|_, depart| depart.is_none()))
                .map(|starts| format!("There is no journey with a start {starts}.")),
        );
        advice
    }

    /// The runs of starts that pass a test on the start and its departure.
    pub fn starts(
        &self,
        test: impl Fn(SystemTime, Option<SystemTime>) -> bool,
    ) -> Vec<RangeInclusive<SystemTime>> {
        let options: Vec<_> = self
            .answer
            .fit()
            .iter()
            .flat_map(|fit| fit.options())
            .map(|(start, depart)| (start, test(start, depart)))
            .collect();
        options
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|run| run[0].1)
            .map(|run| run[0].0..=run[run.len() - 1].0)
            .collect()
    }

    fn listed(&self, ranges: &[RangeInclusive<SystemTime>]) -> Option<String> {
        let words = ranges.iter().take(MOST_RANGES).map(|range| {
            match [range.start(), range.end()].map(|&time| self.times.clock(instant(time))) {
                [first, last] if first == last => format!("at {first}"),
                [first, last] => format!("from {first} to {last}"),
            }
        });
        let more =
            (ranges.len() > MOST_RANGES).then(|| format!("in {} more spans", ranges.len() - MOST_RANGES));
        Some(Vec::from_iter(words.chain(more)).join(", or ")).filter(|text| !text.is_empty())
    }
}
