//! The ways in which an input's numbers could be laid out.

use crate::app::contest::problem::Problem;

/// The lines of a case as the statement has them. The last is repeated for each street.
const LINES: [&[&str]; 3] = [&["n", "m"], &["t0", "t1", "t2"], &["u", "v", "l1", "l2"]];

#[derive(Clone)]
pub struct Layout {
    /// Without the count of cases, an input has one case.
    pub has_count: bool,
    has_times_first: bool,
    /// For each of the [`LINES`], where the statement has each of its numbers.
    orders: [Vec<usize>; 3],
}

impl Layout {
    pub fn of_the_statement() -> Layout {
        Layout {
            has_count: true,
            has_times_first: false,
            orders: LINES.map(|line| (0..line.len()).collect()),
        }
    }

    /// Every other one, those with the fewest differences first.
    pub fn others() -> Vec<Layout> {
        // A street is the same from either end, so `u` stays before `v`.
        let mut of_streets = permutations(4);
        of_streets.retain(|order| order.iter().find(|&&place| place < 2) == Some(&0));
        let mut all = Vec::new();
        for street in of_streets {
            for times in permutations(3) {
                for sizes in permutations(2) {
                    all.push(Layout {
                        orders: [sizes, times.clone(), street.clone()],
                        ..Layout::of_the_statement()
                    });
                }
            }
        }
        all.extend(all.clone().into_iter().map(|layout| Layout { has_times_first: true, ..layout }));
        all.extend(all.clone().into_iter().map(|layout| Layout { has_count: false, ..layout }));
        // A missing count is the commonest slip.
        all.sort_by_cached_key(|layout| (layout.differences().len(), layout.has_count));
        all.retain(|layout| !layout.differences().is_empty());
        all
    }

    /// From the statement's, in words.
    pub fn differences(&self) -> Vec<String> {
        let mut differences = Vec::new();
        if !self.has_count {
            differences.push("one case, with no count of cases before it".to_owned());
        }
        if self.has_times_first {
            differences.push("the line of times before the line with n and m".to_owned());
        }
        for (names, order) in LINES.iter().zip(&self.orders).filter(|(_, order)| !order.is_sorted()) {
            let expected = Vec::from_iter(order.iter().map(|&place| names[place]));
            differences.push(format!(
                "`{}` where the statement has `{}`",
                expected.join(" "),
                names.join(" ")
            ));
        }
        differences
    }

    pub fn text(&self, problems: &[Problem]) -> String {
        let line = |kind: usize, numbers: &[u32]| {
            Vec::from_iter(self.orders[kind].iter().map(|&place| numbers[place].to_string())).join(" ") + "\n"
        };
        let mut text = if self.has_count { format!("{}\n", problems.len()) } else { String::new() };
        for problem in problems {
            let sizes = line(0, &[problem.last, problem.roads.len() as u32]);
            let times = line(1, &[problem.deadline, problem.call_start, problem.call_end]);
            text.extend(if self.has_times_first { [times, sizes] } else { [sizes, times] });
            text.extend(
                problem.roads.iter().map(|road| line(2, &[road.from, road.to, road.ride, road.walk])),
            );
        }
        text
    }
}

/// Of the numbers below `count`.
fn permutations(count: usize) -> Vec<Vec<usize>> {
    let Some(last) = count.checked_sub(1) else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for shorter in permutations(last) {
        for place in (0..=last).rev() {
            all.push([&shorter[..place], &[last], &shorter[place..]].concat());
        }
    }
    all
}
