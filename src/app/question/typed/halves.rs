//! Which half of the day a span such as `2:30-2:55` is in. Times are seconds from midnight.

use super::time::{Clock, DAY, Form, HOUR, Span};

const HALF_DAY: i32 = DAY / 2;

/// A span past midnight or noon that is longer than this has more likely been typed backwards.
const LONGEST_OVERNIGHT: i32 = 20 * HOUR;
const LONGEST_OVER_NOON: i32 = 10 * HOUR;

/// A bare call may start up to this long after the deadline, and still be in its half of the day.
const NEAR: i32 = 3 * HOUR;

/// A call within this long of a time seems to be part of the same outing.
const SAME_OUTING: i32 = 4 * HOUR;

#[derive(Clone, Copy)]
pub struct Reading {
    pub start: i32,
    pub length: i32,
    /// Whether the traveller should be told of it.
    pub is_doubtful: bool,
}

/// `None` if the span seems to be typed backwards.
pub fn read(span: &Span, deadline: Clock) -> Option<Reading> {
    let reading = read_both_ends(span, deadline)?;
    Some(
        span.length
            .map_or(reading, |length| Reading { length: length.as_secs_f64().ceil() as i32, ..reading }),
    )
}

/// Whether a bare time would be near one of these spans twelve hours on, and is near none as it is.
pub fn suits_other_half(time: Clock, spans: &[&Span]) -> bool {
    // A span is in a known half if either of its ends is, whatever the deadline.
    let known = spans
        .iter()
        .filter(|span| !(span.start.is_bare() && span.end.is_bare()))
        .filter_map(|span| read(span, time));
    let is_near = |seconds: i32| {
        known
            .clone()
            .any(|span| (seconds - span.start + SAME_OUTING).rem_euclid(DAY) <= span.length + 2 * SAME_OUTING)
    };
    time.is_bare() && is_near(time.seconds + HALF_DAY) && !is_near(time.seconds)
}

/// A time of the coming night, counted from the midnight before: the small hours are tomorrow's.
pub fn tonight(clock: Clock) -> Clock {
    const DAWN: i32 = 4 * HOUR;
    let small_hours = clock.in_half(0);
    if small_hours.seconds < DAWN {
        Clock { seconds: DAY + small_hours.seconds, ..small_hours }
    } else {
        clock.in_half(12)
    }
}

/// For a trip that leaves at this time, a deadline beside which its calls are read rightly.
pub fn as_deadline(departure: Clock) -> Clock {
    Clock { seconds: (departure.seconds + HALF_DAY - 2 * NEAR) % DAY, ..departure }
}

fn read_both_ends(span: &Span, deadline: Clock) -> Option<Reading> {
    match (span.start.form, span.end.form, deadline.form) {
        // `2:30pm-2:55`
        (Form::Halved, Form::Bare { .. }, _) => {
            Some(Reading { start: span.start.seconds, length: length_on_12_hours(span)?, is_doubtful: false })
        }
        // `2:30-2:55pm`
        (Form::Bare { .. }, Form::Halved, _) => {
            let length = length_on_12_hours(span)?;
            Some(Reading { start: (span.end.seconds - length).rem_euclid(DAY), length, is_doubtful: false })
        }
        // `2:30-2:55`, due at `3pm`. A leading zero hints at the 24-hour clock.
        (Form::Bare { has_leading_zero }, Form::Bare { .. }, Form::Halved) => {
            let start = (deadline.seconds - lead(span.start, deadline)).rem_euclid(DAY);
            let is_doubtful = has_leading_zero && start != span.start.seconds;
            Some(Reading { start, length: length_on_12_hours(span)?, is_doubtful })
        }
        _ => read_on_24_hours(span, deadline),
    }
}

fn read_on_24_hours(span: &Span, deadline: Clock) -> Option<Reading> {
    const PLAIN_HOUR: Form = Form::Bare { has_leading_zero: false };
    let (start, length) = (span.start.seconds, length_on_24_hours(span));
    let passes_midnight = span.end.seconds < start;
    // `12:30-1:00` passes noon instead.
    if passes_midnight && span.end.form == PLAIN_HOUR && HALF_DAY < length && length <= HALF_DAY + 6 * HOUR {
        return Some(Reading { start, length: length - HALF_DAY, is_doubtful: true });
    }
    if passes_midnight && length > LONGEST_OVERNIGHT {
        return None;
    }
    // `2:30-2:55`, due at `15:00`, is at night. But twelve hours later it would just fit.
    let lead = lead(span.start, deadline);
    let other_half_fits = (0..=NEAR).contains(&lead) && (deadline.seconds - lead).rem_euclid(DAY) != start;
    let could_be_either = span.start.form == PLAIN_HOUR && span.end.is_bare() && deadline.form == Form::Clear;
    Some(Reading { start, length, is_doubtful: could_be_either && other_half_fits })
}

fn length_on_24_hours(Span { start, end, .. }: &Span) -> i32 {
    if end.seconds == DAY { DAY - start.seconds } else { (end.seconds - start.seconds).rem_euclid(DAY) }
}

/// Until the next time that a 12-hour clock shows the end.
fn length_on_12_hours(span: &Span) -> Option<i32> {
    let length = length_on_24_hours(span);
    let length = if length == HALF_DAY { length } else { length % HALF_DAY };
    let passes_twelve = span.end.seconds % HALF_DAY < span.start.seconds % HALF_DAY;
    if passes_twelve && length > LONGEST_OVER_NOON { None } else { Some(length) }
}

/// How long before the deadline a 12-hour clock shows this time: from 9 hours before to 3 after.
fn lead(time: Clock, deadline: Clock) -> i32 {
    (deadline.seconds + NEAR - time.seconds).rem_euclid(HALF_DAY) - NEAR
}
