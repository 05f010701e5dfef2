//! A binary search over a forward search. Its argument lists the mistakes to make.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

struct Case<'a> {
    streets: Vec<Vec<(usize, i64, i64)>>,
    times: [i64; 3],
    mistakes: &'a [&'a str],
}

impl Case<'_> {
    fn has(&self, mistake: &str) -> bool {
        self.mistakes.contains(&mistake)
    }

    fn cross(&self, now: i64, ride: i64, walk: i64) -> i64 {
        let [_, t1, t2] = self.times;
        let now = if self.has("jumps") && (t1..t2).contains(&now) { t2 } else { now };
        let is_before = now + ride + i64::from(self.has("strict-t1")) <= t1;
        let is_after = now >= t2 + i64::from(self.has("strict-t2"));
        let (starts_outside, ends_outside) = (now < t1 || is_after, is_before || now + ride > t2);
        let may_ride = match (self.has("start-only"), self.has("end-only")) {
            _ if self.has("no-call") => true,
            _ if self.has("before-only") => is_before,
            (false, false) => is_before || is_after,
            (start, end) => (starts_outside || !start) && (ends_outside || !end),
        };
        if may_ride {
            now + ride
        } else if self.has("walks") || self.has("before-only") {
            now + walk
        } else if self.has("waits") {
            t2 + ride
        } else {
            (t2 + ride).min(now + walk + i64::from(self.has("slow-walks")))
        }
    }

    fn arrival(&self, departure: i64) -> i64 {
        let infinity = if self.has("small-infinity") { 100_000_000 } else { i64::MAX / 2 };
        let (mut best, mut queue) =
            (vec![infinity; self.streets.len()], BinaryHeap::from([Reverse((departure, 1))]));
        best[1] = departure;
        while let Some(Reverse((now, at))) = queue.pop() {
            for &(to, ride, walk) in &self.streets[at] {
                let arrival = self.cross(now, ride, walk);
                if arrival < best[to] && (best[to] == infinity || !self.has("marks-on-push")) {
                    best[to] = arrival;
                    queue.push(Reverse((arrival, to)));
                }
            }
        }
        best[self.streets.len() - 1]
    }

    fn answer(&self) -> i64 {
        let [t0, _, t2] = self.times;
        if self.has("once") {
            return (t0 - self.arrival(0)).max(-1);
        }
        let (mut low, mut high) =
            (i64::from(self.has("from-one")), if self.has("up-to-t2") { t2 } else { t0 });
        if self.has("capped") {
            high = high.min(100_000_000);
        }
        let mut answer = if self.has("at-least-zero") { 0 } else { -1 };
        while low + i64::from(self.has("stops-short")) <= high {
            let middle = (low + high) / 2;
            if self.arrival(middle) + i64::from(self.has("strict-t0")) <= t0 {
                (answer, low) = (middle, middle + 1);
            } else {
                high = middle - 1;
            }
        }
        answer
    }
}

fn main() {
    let argument = std::env::args().nth(1).unwrap_or_default();
    let mistakes: Vec<&str> = argument.split(' ').collect();
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut numbers = input.split_whitespace().map(|word| word.parse::<i64>().unwrap());
    let mut next = || numbers.next().unwrap();
    let has = |mistake| mistakes.contains(&mistake);
    for _ in 0..if has("no-count") { 1 } else { next() } {
        let (last, count, mut times) = (next() as usize, next(), [next(), next(), next()]);
        times[2] += if has("t2-as-length") { times[1] } else { 0 };
        times.rotate_right(usize::from(has("t0-last")));
        if has("t2-before-t1") {
            times.swap(1, 2);
        }
        let mut streets = vec![Vec::new(); last + 1];
        for _ in 0..count {
            let (from, to, first, second) = (next() as usize, next() as usize, next(), next());
            let (ride, walk) = if has("walk-first") { (second, first) } else { (first, second) };
            streets[from].push((to, ride, walk));
            streets[to].push((from, ride, walk));
        }
        let answer = Case { streets, times, mistakes: &mistakes }.answer();
        match answer {
            -1 if has("stops-at-minus-one") => return println!("-1"),
            -1 if has("no-break-after-minus-one") => print!("-1"),
            0.. if has("duration") => println!("{}", times[0] - answer),
            _ if has("stray") && times[0] % 97 == 23 => println!("{}", answer + 5),
            _ => println!("{answer}"),
        }
    }
}
