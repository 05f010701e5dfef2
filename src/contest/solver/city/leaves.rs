//! Drops the streets to dead ends, all at once and round after round.
//!
//! A round needs only a byte for each intersection, so a bushy city shrinks within the cache.

use crate::contest::solver::words::Words;
use crate::engine::kernel::graph::Edge;

/// Each street shifts a 1 into the tally at either end, so a tally never wraps round to this.
const ONE_STREET: u8 = 1;

/// Goes on while a round drops a quarter. Returns how many streets are left, and the new `last`.
pub fn prune(last: u32, streets: &mut [Edge], scratch: &mut [u32]) -> (usize, u32) {
    let tallies = Words(scratch).take_bytes(last as usize + 1);
    let mut count = streets.len();
    loop {
        let streets = &mut streets[..count];
        tallies.fill(0);
        (tallies[1], tallies[last as usize]) = (u8::MAX, u8::MAX);
        for street in streets.iter() {
            for at in [street.from, street.to] {
                tallies[at as usize] = tallies[at as usize] << 1 | 1;
            }
        }
        let leaves = |part: &[u8]| part.iter().map(|&tally| u8::from(tally == ONE_STREET)).sum::<u8>();
        if 4 * tallies.chunks(128).map(|part| usize::from(leaves(part))).sum::<usize>() <= count {
            break;
        }
        count = 0;
        for index in 0..streets.len() {
            let street = streets[index];
            streets[count] = street;
            let fewest = tallies[street.from as usize].min(tallies[street.to as usize]);
            count += usize::from(fewest != ONE_STREET);
        }
    }
    let is_whole = count == streets.len();
    (count, if is_whole { last } else { close_gaps(last, &mut streets[..count], scratch) })
}

/// Numbers the intersections that are left, with 1 first and `last` last. Returns its number.
fn close_gaps(last: u32, streets: &mut [Edge], numbers: &mut [u32]) -> u32 {
    for street in streets.iter() {
        (numbers[street.from as usize], numbers[street.to as usize]) = (0, 0);
    }
    (numbers[1], numbers[last as usize]) = (1, 1);
    let mut next = 2;
    for street in streets.iter() {
        for at in [street.from, street.to] {
            let is_new = u32::from(numbers[at as usize] == 0);
            numbers[at as usize] += is_new * next;
            next += is_new;
        }
    }
    numbers[last as usize] = next;
    for street in streets {
        (street.from, street.to) = (numbers[street.from as usize], numbers[street.to as usize]);
    }
    next
}
