//! A contestant's solution. Its argument names one mistake to make; `right` makes none.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::io::Read;

struct Case<'a> {
    streets: &'a [Vec<(usize, i64, i64)>],
    last: usize,
    times: [i64; 3],
    mistake: &'a str,
}

impl Case<'_> {
    fn latest_start(&self, due: i64, ride: i64, walk: i64) -> i64 {
        let [_, call_start, call_end] = self.times;
        if due <= call_start || due - ride >= call_end {
            return due - ride;
        }
        (due - walk).max(call_start - ride)
    }

    fn backward(&self) -> i64 {
        let [deadline, call_start, call_end] = self.times;
        let mut latest = vec![i64::MIN; self.last + 1];
        latest[self.last] = deadline;
        let mut queue = BinaryHeap::from([(deadline, self.last)]);
        let (mut done, mut scanned) = (vec![false; self.last + 1], 0);
        while let Some((_, at)) = queue.pop() {
            if std::mem::replace(&mut done[at], true) && self.mistake != "no-stale-check" {
                continue;
            }
            let due = latest[at];
            scanned += self.streets[at].len();
            for &(to, ride, walk) in &self.streets[at] {
                let right = self.latest_start(due, ride, walk);
                let start = match self.mistake {
                    "never-waits" if right < due - ride => due - walk,
                    "never-walks" if right < due - ride => call_start - ride,
                    "call-end" if due - ride == call_end => (due - walk).max(call_start - ride),
                    "overflow" => i64::from(right as i32),
                    _ => right,
                };
                if !done[to] && start > latest[to] {
                    latest[to] = start;
                    queue.push((start, to));
                }
            }
        }
        if self.last > 1000 {
            eprintln!("{scanned}");
        }
        latest[1].max(-1)
    }

    fn bellman_ford(&self) -> i64 {
        let (mut latest, mut queued) = (vec![-1; self.last + 1], vec![false; self.last + 1]);
        latest[self.last] = self.times[0];
        let mut queue = VecDeque::from([self.last]);
        while let Some(at) = queue.pop_front() {
            queued[at] = false;
            for &(to, ride, walk) in &self.streets[at] {
                let start = self.latest_start(latest[at], ride, walk);
                if start > latest[to] {
                    latest[to] = start;
                    if !std::mem::replace(&mut queued[to], true) {
                        queue.push_back(to);
                    }
                }
            }
        }
        latest[1]
    }

    /// Waits for the call's end only when it gets to an intersection before the call starts.
    fn is_in_time_forwards(&self, departure: i64) -> bool {
        let [deadline, call_start, call_end] = self.times;
        let mut done = vec![false; self.last + 1];
        let mut queue = BinaryHeap::from([Reverse((departure, 1))]);
        while let Some(Reverse((now, at))) = queue.pop() {
            if at == self.last {
                return now <= deadline;
            }
            if !std::mem::replace(&mut done[at], true) {
                queue.extend(self.streets[at].iter().map(|&(to, ride, walk)| {
                    let arrival = match now {
                        _ if now + ride <= call_start || now >= call_end => now + ride,
                        _ if now < call_start => (now + walk).min(call_end + ride),
                        _ => now + walk,
                    };
                    Reverse((arrival, to))
                }));
            }
        }
        false
    }

    fn binary_search(&self) -> i64 {
        let (mut low, mut high) = (-1, self.times[0]);
        while high - low > 1 {
            let middle = (low + high) / 2;
            *if self.is_in_time_forwards(middle) { &mut low } else { &mut high } = middle;
        }
        low
    }
}

fn main() {
    let mistake = &std::env::args().nth(1).unwrap()[..];
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input).unwrap();
    let mut numbers = input.split_whitespace().map(|word| word.parse::<i64>().unwrap());
    let mut next = || numbers.next().unwrap();
    let mut streets = Vec::new();
    for _ in 0..next() {
        let (last, count, times) = (next() as usize, next(), [next(), next(), next()]);
        assert!(mistake != "small-array" || last < 50, "index {last} is out of bounds");
        streets.resize(last + 1, Vec::new());
        // The forgetful loop stops one short, at n - 1.
        streets[..last + usize::from(mistake != "stale-state")].iter_mut().for_each(Vec::clear);
        streets[last].retain(|&(to, _, _)| to <= last);
        for _ in 0..count {
            let (from, to, ride, walk) = (next() as usize, next() as usize, next(), next());
            streets[to].push((from, ride, walk));
            if mistake != "one-way" {
                streets[from].push((to, ride, walk));
            }
        }
        let needless_steps = match mistake {
            // As by clearing whole arrays for each guess of a binary search.
            "slow-for-each-case" => 300_000 * i64::from(times[0].ilog2()),
            "slow-for-each-street" => 300_000 * count,
            // As where a city outgrows the caches: a step, and no square.
            "slow-past-a-cache" if count > 50_000 => 70_000 * count,
            "slow-past-a-cache" if count > 1000 => 14_000 * count,
            _ => 0,
        };
        for step in 0..needless_steps {
            std::hint::black_box(step);
        }
        let case = Case { streets: &streets, last, times, mistake };
        let answer = match mistake {
            "bellman-ford" => case.bellman_ford(),
            "no-wait-in-call" => case.binary_search(),
            _ => case.backward(),
        };
        println!("{}", if mistake == "zero-is-failure" && answer == 0 { -1 } else { answer });
    }
}
