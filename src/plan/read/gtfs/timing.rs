//! From one trip's rows to stops in order, each with its times.
//!
//! A row that cannot be used never changes what the others mean. Whatever would have to be worked
//! out from it is left out too.

use super::batches::StopTime;
use super::flaws::TripFlaw;
use super::stop_times::{BLANK, NO_STOP, UNREADABLE};
use crate::plan::model::timetable::patterns::{Seconds, Times};
use crate::plan::model::timetable::tables::Tables;

pub const MOST_STOPS: usize = 10_000;

const DAY: Seconds = 24 * 3600;

/// No time that a cell can hold is later.
const LATEST: Seconds = 1000 * 3600;

pub struct Timing {
    /// From the trip's real first stop, which headways count from. `None` if that is not known.
    pub first_departure: Option<Seconds>,
    /// Whether the rows that are left start and end where the trip does.
    pub has_its_ends: bool,
    /// Whether a stop is left out for having no time before or after it.
    pub has_untimed_ends: bool,
}

/// Leaves the rows that can be used. `has_lost_row` says that one is missing, at an unknown place.
pub fn settle(rows: &mut Vec<StopTime>, has_lost_row: bool, tables: &Tables) -> Result<Timing, TripFlaw> {
    if !rows.is_sorted_by(|a, b| a.sequence < b.sequence) {
        rows.sort_by_key(|row| row.sequence);
        rows.dedup_by(|a, b| (a.sequence, a.visit, a.times) == (b.sequence, b.visit, b.times));
        if !rows.is_sorted_by(|a, b| a.sequence < b.sequence) {
            return Err(TripFlaw::RepeatedSequence);
        }
    }
    let [first, .., last] = &mut rows[..] else {
        // One stop is no way to get anywhere, so nothing is lost.
        rows.clear();
        return Ok(Timing { first_departure: None, has_its_ends: !has_lost_row, has_untimed_ends: false });
    };
    first.times.arrive = first.times.depart;
    last.times.depart = last.times.arrive;
    run_past_midnight(rows)?;

    let is_untimed =
        |row: &StopTime| !is_timed(row) && row.visit.stop != NO_STOP && row.times.arrive == BLANK;
    let has_untimed_ends = rows.iter().take_while(|row| !is_timed(row)).any(is_untimed)
        || rows.iter().rev().take_while(|row| !is_timed(row)).any(is_untimed);
    let is_usable = |row: &StopTime| is_timed(row) && row.visit.stop != NO_STOP;
    let timing = Timing {
        first_departure: (is_timed(&rows[0]) && !has_lost_row).then_some(rows[0].times.depart),
        has_its_ends: is_usable(&rows[0]) && is_usable(&rows[rows.len() - 1]) && !has_lost_row,
        has_untimed_ends,
    };
    if !rows.iter().all(is_usable) {
        if !has_lost_row {
            fill_blanks(rows, tables);
        }
        rows.retain(is_usable);
    }
    Ok(timing)
}

#[inline]
fn is_timed(row: &StopTime) -> bool {
    row.times.arrive >= 0 && row.times.depart >= 0
}

/// A clock that goes back by over 12 hours has started again at midnight.
fn run_past_midnight(rows: &mut [StopTime]) -> Result<(), TripFlaw> {
    let mut now = 0;
    for row in rows.iter_mut().filter(|row| is_timed(row)) {
        for time in [&mut row.times.arrive, &mut row.times.depart] {
            while *time < now - DAY / 2 {
                *time += DAY;
            }
            if *time < now {
                return Err(TripFlaw::GoesBackInTime);
            }
            now = *time;
        }
        if now > LATEST {
            return Err(TripFlaw::TooLong);
        }
    }
    Ok(())
}

/// Spreads the time between each two timed rows over those between them.
fn fill_blanks(rows: &mut [StopTime], tables: &Tables) {
    let timed = Vec::from_iter((0..rows.len()).filter(|&index| is_timed(&rows[index])));
    for ends in timed.windows(2) {
        let span = &mut rows[ends[0]..=ends[1]];
        let is_unreadable = |row: &StopTime| row.times.arrive == UNREADABLE || row.times.depart == UNREADABLE;
        if span.len() == 2 || span.iter().any(is_unreadable) {
            continue;
        }
        let (start, end, blanks) = (span[0].times.depart, span[span.len() - 1].times.arrive, span.len() - 2);
        let steps = step_lengths(span, tables);
        let (total, mut passed) = (steps.iter().sum::<f64>(), 0.0);
        for (row, step) in span[1..=blanks].iter_mut().zip(steps) {
            passed += step;
            let time = start + (f64::from(end - start) * passed / total).round() as Seconds;
            row.times = Times { arrive: time, depart: time };
        }
    }
}

/// From each stop to the next: along the shape, or else in a straight line. Their sum is above 0.
fn step_lengths(span: &[StopTime], tables: &Tables) -> Vec<f64> {
    if span.is_sorted_by(|a, b| a.distance <= b.distance) && span[0].distance < span[span.len() - 1].distance
    {
        return span
            .windows(2)
            .map(|pair| f64::from(pair[1].distance) - f64::from(pair[0].distance))
            .collect();
    }
    let point =
        |row: &StopTime| if row.visit.stop == NO_STOP { None } else { tables.stops[row.visit.stop].point };
    let placed =
        Vec::from_iter(span.iter().enumerate().filter_map(|(index, row)| Some((index, point(row)?))));
    // Stops with no position share the way between their neighbours. Past those, a step is an average one.
    let mut known = Vec::new();
    for pair in placed.windows(2) {
        let count = pair[1].0 - pair[0].0;
        // The millimetre spreads the time evenly among stops that are all in one place.
        known.resize(known.len() + count, pair[0].1.metres_to(pair[1].1) / count as f64 + 1e-3);
    }
    let average = if known.is_empty() { 1.0 } else { known.iter().sum::<f64>() / known.len() as f64 };
    let mut steps = vec![average; placed.first().map_or(0, |&(index, _)| index)];
    steps.extend(known);
    steps.resize(span.len() - 1, average);
    steps
}
