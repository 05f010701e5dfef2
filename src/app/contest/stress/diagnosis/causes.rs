//! The mistakes that can be named.

pub struct Cause {
    /// For programs. It names a behaviour, however the solution is written.
    pub id: &'static str,
    /// What it does, and what to look for in the code.
    pub advice: &'static str,
}

macro_rules! causes {
    ($($name:ident $id:literal $advice:literal)+) => {
        $(pub const $name: &Cause = &Cause { id: $id, advice: $advice };)+
    };
}

causes! {
    NEVER_WAITS "never-waits"
        "it never waits: where a ride would overlap the call, weigh walking against standing still and riding clear of it"
    NO_WAIT_MID_CALL "no-wait-mid-call"
        "it only walks once the call has begun: in that branch too, weigh walking against waiting for the call to end"
    NEVER_WALKS "never-walks"
        "it never walks: where a ride would overlap the call, walking the street can beat waiting"
    NO_WALK_MID_CALL "no-walk-mid-call"
        "it only waits once the call has begun: look for a jump to the call's other end that skips the walks during it"
    NO_RIDE_AFTER_CALL "no-ride-after-call"
        "it takes no bus after the call: look for the missing case of a ride that starts at t2 or later"
    IGNORES_CALL "ignores-call"
        "it rides at any time: look at whether the test against t1 and t2 can ever fail"
    CHECKS_START_ONLY "checks-ride-start-only"
        "it checks only when a ride starts: one that starts before the call must also be over by t1"
    CHECKS_END_ONLY "checks-ride-end-only"
        "it checks only when a ride ends: one that ends after the call must also start at t2 or later"
    SPANS_CALL "ride-spans-call"
        "it allows a ride that spans the whole call: test `end <= t1 || start >= t2`, and not each end by itself"
    CALL_START "call-start-off-by-one"
        "it is one minute out at the call's start: a ride may end exactly at t1 and no later, so look at `<` and `<=` there"
    CALL_END "call-end-off-by-one"
        "it is one minute out at the call's end: a ride may start exactly at t2 and no sooner, so look at `>`, `>=` and `+ 1` there"
    DEADLINE "deadline-off-by-one"
        "it counts arriving exactly at t0 as late: look for `<` where `<=` is meant"
    FIXED_DURATION "fixed-duration"
        "it times the journey once, from time 0, and takes that from t0: how long it takes depends on when it starts"
    SEARCH_OFF_BY_ONE "search-off-by-one"
        "its journeys are right, but the answer is one minute out: look at when the binary search stops, and which bound it prints"
    RANGE_TOO_SMALL "search-range-too-small"
        "it never tries a late departure: let the search go up to t0, since one may leave during the call or after it"
    ZERO_IS_LATE "zero-is-late"
        "it prints -1 when the answer is 0: leaving at time 0 is allowed, so look at the lower bound and the last test"
    MISSING_MINUS_ONE "missing-minus-one"
        "it prints 0 or another negative number when even time 0 is too late: that must be exactly -1"
    SETTLES_TOO_EARLY "settles-too-early"
        "it keeps the first time found for an intersection: mark one as done when it leaves the heap, and check the heap's order"
    ONE_WAY "one-way"
        "it crosses each street in one direction only: add every street to the lists of both its ends"
    STALE_STATE "stale-state"
        "it is right on a case alone, but not after another: look for lists, marks or counters that are not cleared, or input that is left unread"
    OVERFLOW "overflow"
        "it is right on the same city with small times: look for overflow (sums reach 10^14), or too small an infinity"
    ARRAY_TOO_SMALL "array-too-small"
        "it fails on a large city, whatever the times: look at array sizes (n and m reach 10^5, arcs twice that) and recursion limits"
    QUADRATIC "quadratic"
        "it is too slow on one large city: look for a scan in place of a heap, a missing check for stale entries, or Bellman-Ford"
    WORK_PER_CASE "full-size-work-per-case"
        "it is too slow on many small cases: look for whole arrays that are made or cleared for each case, where n entries would do"
    NEVER_ENDS "never-ends"
        "it does not finish even on a tiny input: look for a loop whose condition can stay true for ever, or a read that misses the end of the input"
    NO_OUTPUT "no-output"
        "it prints nothing on any input: look for freopen on a file, or output that is never flushed"
    EXTRA_OUTPUT "extra-output"
        "it prints the right answers among other things: send debug lines and prompts to standard error"
    BYTE_ORDER_MARK "byte-order-mark"
        "its output starts with a byte-order mark (U+FEFF): write plain ASCII, or UTF-8 without the mark"
    RUN_TOGETHER "answers-run-together"
        "it prints its answers with nothing between them: end each one with a line break, -1 too"
    MISREADS_INPUT "misreads-input"
        "it reads the input in another order than the statement gives it: look at each read"
    PRINTS_DURATION "prints-duration"
        "it prints the minutes from leaving to the deadline: print the time to leave, which is t0 less that"
}
