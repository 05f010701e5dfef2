//! Solves a file of many cases on two threads, each of which takes a piece whenever it is free.
//!
//! It reports no errors. If a record lacks a line to itself, or anything is wrong, it gives up
//! and leaves the whole file to the one-threaded solver.

mod cut;
#[cfg(test)]
mod twin_tests;

use super::solver::memory::Arena;
use super::solver::read::{LineBreaks, Reader};
use super::solver::{Answers, answer_next};
use crate::cores::spawn_beside;
use cut::{Cutter, Piece};
use std::fs::File;
use std::io::Read;
use std::sync::OnceLock;
use std::thread;

/// All the answers, as text. The file's cursor stays where it is.
pub fn answer(file: &File) -> Option<Vec<u8>> {
    let (cutter, helpers_share) = (Cutter::new(file)?, OnceLock::new());
    let work = || {
        let mut arena = Arena::default();
        let share: Option<Vec<_>> = cutter.pieces().map(|piece| answer_piece(&piece, &mut arena)).collect();
        if share.is_none() {
            cutter.give_up();
        }
        share
    };
    // The scope waits for the helper's work. Joining it would wait for its exit too.
    let mut solved = thread::scope(|scope| {
        let _ = spawn_beside(scope, || helpers_share.set(work()).is_ok());
        work()
    })?;
    solved.extend(helpers_share.into_inner().unwrap_or(Some(Vec::new()))?);
    solved.sort_unstable_by_key(|piece| piece.start);
    let cases: u64 = solved.iter().map(|piece| u64::from(piece.cases)).sum();
    let texts: Vec<&[u8]> = solved.iter().map(|piece| &piece.text[..]).collect();
    (cases == u64::from(cutter.cases)).then(|| texts.concat())
}

struct Solved {
    start: u64,
    cases: u32,
    text: Vec<u8>,
}

fn answer_piece(piece: &Piece, arena: &mut Arena) -> Option<Solved> {
    let missing_line = if piece.start == 0 { "" } else { "1\n" };
    let (mut reader, mut text) = (Reader::new(missing_line.as_bytes().chain(piece)).ok()?, Vec::new());
    let mut answers = Answers::new(&mut text);
    reader.total = cut::MOST_CASES + 1;
    while !(piece.is_read() && reader.scanner.is_drained()) {
        answer_next(&mut reader, arena, &mut answers).ok()?;
        if reader.case > cut::MOST_CASES || !matches!(reader.line_breaks, LineBreaks::Regular) {
            return None;
        }
    }
    answers.confirm();
    answers.write().ok()?;
    Some(Solved { start: piece.start, cases: reader.case, text })
}
