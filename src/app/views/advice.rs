//! When to hold a call that can move, in words.

use super::phrases::difference;
use super::plan::Plan;
use crate::app::question::agenda::instant;
use crate::plan::Fit;
use crate::plan::answer::Start;
use std::ops::RangeInclusive;
use std::time::SystemTime;

/// More ranges of starts than this are only counted.
const MOST_RANGES: usize = 6;

impl Plan<'_> {
    /// Sentences, of which the first is the advice itself. None if no call is fitted.
    pub fn advice(&self) -> Vec<String> {
        let Some((fit, call)) = self.reply.answer.fit().zip(self.fitted_call.clone()) else {
            return Vec::new();
        };
        let at_one_time =
            format!("Hold the call from {} to {}", self.clock(call.start), self.clock(call.end));
        let Some(best) = self.best_of_all_starts() else { return vec![at_one_time] };

        let mut as_good = self.starts(|start| start.depart == Some(best));
        let mut advice = match as_good.first().and_then(|starts| self.any_time(fit, starts)) {
            Some(range) => {
                let starts = as_good.remove(0);
                let [first, last] = [starts.start(), starts.end()].map(|&time| self.clock(time));
                vec![
                    format!("Hold the call {range}"),
                    format!("Start it by {last}. The steps show it at {first}."),
                ]
            }
            None => {
                as_good = self.starts(|start| start.depart == Some(best) && start.time != call.start);
                let alone = as_good.is_empty().then(|| "No other start is as good.".to_owned());
                [at_one_time].into_iter().chain(alone).collect()
            }
        };
        advice.extend(self.listed(&as_good).map(|starts| format!("Just as good: a start {starts}.")));
        let worst = fit.starts.iter().filter_map(|start| Some((start.depart?, start.time))).min();
        if let Some((depart, start)) = worst.filter(|&(depart, _)| depart < best) {
            advice.push(format!(
                "The worst start, {}, costs {} more: you would leave by {}.",
                self.clock(start),
                difference(instant(best), instant(depart)),
                self.clock(depart)
            ));
        }
        let impossible = self.listed(&self.starts(|start| start.depart.is_none() && !start.is_taken));
        advice.extend(impossible.map(|starts| format!("There is no journey with a start {starts}.")));
        let taken = self.listed(&self.starts(|start| start.is_taken));
        advice.extend(
            taken.map(|starts| format!("Another call or an event is in the way of a start {starts}.")),
        );
        advice
    }

    /// Its departure, if that is what the starts were tried for: the answer's, and the latest of all.
    pub fn best_of_all_starts(&self) -> Option<SystemTime> {
        let best = self.reply.answer.fit()?.starts.iter().filter_map(|start| start.depart).max();
        best.filter(|&best| self.pick.is_none() && best == self.journey.depart())
    }

    /// Such as `any time before 08:22`, if these best starts are several and reach an end of those that are free.
    fn any_time(&self, fit: &Fit, best: &RangeInclusive<SystemTime>) -> Option<String> {
        let free = Vec::from_iter(fit.starts.iter().filter(|start| !start.is_taken));
        let is_best = |start: Option<&&Start>| start.is_some_and(|start| best.contains(&start.time));
        if best.start() == best.end() || !(is_best(free.first()) || is_best(free.last())) {
            return None;
        }
        let length = fit.call().end.duration_since(fit.call().start).ok()?;
        let (from, until) = (self.clock(*best.start()), self.clock(*best.end() + length));
        Some(match is_best(fit.starts.first().as_ref()) && !is_best(fit.starts.last().as_ref()) {
            true => format!("any time before {until}"),
            false => format!("any time between {from} and {until}"),
        })
    }

    /// The runs of starts that pass a test.
    pub fn starts(&self, test: impl Fn(&Start) -> bool) -> Vec<RangeInclusive<SystemTime>> {
        let starts = self.reply.answer.fit().map_or(&[][..], |fit| &fit.starts);
        let runs = starts.chunk_by(|one, next| test(one) == test(next)).filter(|run| test(&run[0]));
        runs.map(|run| run[0].time..=run[run.len() - 1].time).collect()
    }

    fn listed(&self, ranges: &[RangeInclusive<SystemTime>]) -> Option<String> {
        let words = ranges.iter().take(MOST_RANGES).map(|range| {
            match [range.start(), range.end()].map(|&time| self.clock(time)) {
                [first, last] if first == last => format!("at {first}"),
                [first, last] => format!("from {first} to {last}"),
            }
        });
        let more =
            (ranges.len() > MOST_RANGES).then(|| format!("in {} more spans", ranges.len() - MOST_RANGES));
        Some(Vec::from_iter(words.chain(more)).join(", or ")).filter(|text| !text.is_empty())
    }

    fn clock(&self, time: SystemTime) -> String {
        self.times.clock(instant(time))
    }
}
