//! Certifies answers of any size with a textbook forward search.

use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Debug)]
pub struct Case {
    pub last: u64,
    /// `t0 t1 t2`
    pub times: [u64; 3],
    pub streets: Vec<[u64; 4]>,
}

/// Reads well-formed input.
pub fn parse(input: &str) -> Vec<Case> {
    let mut numbers = input.split_whitespace().map(|word| word.parse::<u64>().unwrap());
    let mut next = || numbers.next().unwrap();
    (0..next())
        .map(|_| {
            let (last, count) = (next(), next());
            let times = [next(), next(), next()];
            let streets = (0..count).map(|_| [next(), next(), next(), next()]).collect();
            Case { last, times, streets }
        })
        .collect()
}

pub fn write(cases: &[Case]) -> String {
    let mut text = format!("{}\n", cases.len());
    for Case { last, times: [t0, t1, t2], streets } in cases {
        text += &format!("{last} {}\n{t0} {t1} {t2}\n", streets.len());
        text.extend(streets.iter().map(|[u, v, l1, l2]| format!("{u} {v} {l1} {l2}\n")));
    }
    text
}

impl Case {
    pub fn is_in_time(&self, departure: u64) -> bool {
        let [deadline, call_start, call_end] = self.times;
        let mut exits: HashMap<u64, Vec<[u64; 3]>> = HashMap::new();
        for &[u, v, ride, walk] in &self.streets {
            exits.entry(u).or_default().push([v, ride, walk]);
            exits.entry(v).or_default().push([u, ride, walk]);
        }
        let mut open = BTreeSet::from([(departure, 1)]);
        while let Some((now, at)) = open.pop_first() {
            if at == self.last {
                return now <= deadline;
            }
            for [to, ride, walk] in exits.remove(&at).unwrap_or_default() {
                let clashes = now.max(call_start) < (now + ride).min(call_end);
                let boarding = if clashes { call_end } else { now };
                open.insert(((boarding + ride).min(now + walk), to));
            }
        }
        false
    }
}

/// Leaving at each answer is in time, and a minute later is not.
pub fn certify(cases: &[Case], answers: &str) {
    assert_eq!(answers.lines().count(), cases.len());
    for (index, (case, answer)) in cases.iter().zip(answers.lines()).enumerate() {
        let answer: i64 = answer.parse().unwrap();
        assert!(answer == -1 || case.is_in_time(answer as u64), "case {index}: {answer} is late");
        assert!(!case.is_in_time((answer + 1) as u64), "case {index}: {answer} is not the latest");
    }
}
