//! A naive reader of the whole input at once, to hold the streaming one against.
//! The fuzz target uses this too.

use super::certify::{Case, certify};
use leaveby::contest;
use std::io::{self, Read};

fn decode(bytes: &[u8]) -> String {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xFF, 0xFE, ..] | [9..=57, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 9..=57, ..] => u16::from_be_bytes,
        _ => {
            let latin = |byte: &u8| if *byte == 0xA0 { ' ' } else { '?' };
            let chunks = bytes.utf8_chunks();
            return chunks
                .flat_map(|chunk| {
                    // A lone 0xA0 is Latin-1's no-break space.
                    chunk.valid().chars().chain(chunk.invalid().iter().map(latin))
                })
                .collect();
        }
    };
    let (pairs, half) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units) + &"?".repeat(half.len())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_space = |c: char| c.is_whitespace() || "\u{1A}\u{200B}\u{FEFF}".contains(c);
    text.split(is_space).filter(|word| !word.is_empty())
}

/// Pushes the complete cases. `None` if the input is bad.
fn read(text: &str, cases: &mut Vec<Case>) -> Option<()> {
    let mut words = words(text);
    let mut next = |least: u64, most: u64| {
        let value = words.next().filter(|word| word.len() <= 4096)?.parse().ok()?;
        (least..=most).contains(&value).then_some(value)
    };
    let (size, clock, travel) = (20_000_000, 4_000_000_000, 1_000_000_000);
    for _ in 0..next(0, 1_000_000_000)? {
        let (last, count) = (next(1, size)?, next(0, size)?);
        let (deadline, start) = (next(0, clock)?, next(0, clock)?);
        let times = [deadline, start, next(start, clock)?];
        let street = |_| Some([next(1, last)?, next(1, last)?, next(1, travel)?, next(1, travel)?]);
        cases.push(Case { last, times, streets: (0..count).map(street).collect::<Option<_>>()? });
    }
    words.next().is_none().then_some(())
}

/// Gives out `first` bytes, and then `step` at a time.
struct Trickle<'a> {
    bytes: &'a [u8],
    first: usize,
    step: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = std::mem::replace(&mut self.first, self.step).min(buffer.len());
        self.bytes.read(&mut buffer[..most])
    }
}

fn solve(input: impl Read) -> (String, Option<contest::Error>) {
    let mut answers = Vec::new();
    let error = contest::solve(input, &mut answers).err();
    (String::from_utf8(answers).unwrap(), error)
}

/// Panics unless the real reader agrees with the naive one, also when the input
/// arrives split at each of `cuts`, or byte by byte.
pub fn check(bytes: &[u8], cuts: impl Iterator<Item = usize>) {
    let (answers, error) = solve(bytes);
    let (text, mut cases) = (decode(bytes), Vec::new());
    let is_good = read(&text, &mut cases).is_some();
    match &error {
        None => assert!(is_good && answers.lines().count() == cases.len(), "accepted bad input"),
        // The one layout that is refused though the numbers add up: a short street line.
        Some(error) if is_good => {
            let text = text.replace("\r\n", "\n");
            let mut lines = text.split(['\n', '\r', '\u{85}', '\u{2028}']);
            let line = lines.nth(error.line().unwrap() as usize - 1).unwrap();
            assert!(words(line).count() < 4 && error.to_string().contains("u v l1 l2"), "{error}");
        }
        Some(error) => assert!(error.line().is_some(), "{error}"),
    }
    certify(&cases[..answers.lines().count()], &answers);

    let message = error.map(|error| error.to_string());
    for (first, step) in cuts.map(|cut| (cut.max(1), usize::MAX)).chain([(1, 1)]) {
        let (again, error) = solve(Trickle { bytes, first, step });
        assert_eq!((&again, &error.map(|error| error.to_string())), (&answers, &message));
    }

    let listed: Vec<_> = contest::Cases::new(bytes).map_or_else(|error| vec![Err(error)], Iterator::collect);
    assert_eq!(listed.iter().flatten().count(), answers.lines().count());
    assert_eq!(listed.last().and_then(|last| last.as_ref().err()).map(ToString::to_string), message);

    let is_strictly_valid = contest::validate(bytes).unwrap().count() == 0;
    assert!(message.is_none() || !is_strictly_valid, "refused a valid input");
}
