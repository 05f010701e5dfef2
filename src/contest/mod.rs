//! The input format of Codeforces 2000G: solving it, reading it and validating it.
//!
//! [`solve`] and [`Cases`] take files as people save them, and inputs outside the
//! statement's guarantees that still have one right answer: up to 2·10^7 intersections
//! and streets in a case, clock times up to 4·10^9, and travel times from 1 to 10^9.
//! [`validate`] holds a file to the statement exactly.
//!
//! ```
//! let mut answers = Vec::new();
//! leaveby::contest::solve("1\n2 1\n9 2 6\n1 2 1 10\n".as_bytes(), &mut answers)?;
//! assert_eq!(answers, b"8\n");
//! # Ok::<(), leaveby::contest::Error>(())
//! ```

mod cases;
mod hints;
#[cfg(unix)]
mod pieces;
mod solver;
pub mod statement;
pub(crate) mod validate;

pub use cases::{Case, Cases};
pub use solver::error::{Error, ErrorKind};
pub use validate::{Report, validate};

use std::fs::File;
use std::io::{Read, Write};

/// Reads cases in the contest format, and writes one answer a line, as a judge expects.
///
/// Both sides are buffered inside. A case takes O(m log m) time and O(m) memory.
///
/// # Errors
///
/// On bad input, a failed read or write, or too little memory. The answers to the
/// complete cases before the fault have then been written.
pub fn solve(input: impl Read, output: impl Write) -> Result<(), Error> {
    solver::run(input, output, false)
}

/// Like [`solve`], with the same answers and errors. On Unix, a file of many cases and 4 MiB or more
/// takes a second thread.
///
/// # Errors
///
/// As for [`solve`].
pub fn solve_file(input: &File, output: impl Write) -> Result<(), Error> {
    #[cfg(unix)]
    if let Some(answers) = crate::cores::has_another().then(|| pieces::answer(input)).flatten() {
        let (mut input, mut output) = (input, output);
        // As after plain reads, whoever shares the file finds it used up.
        std::io::Seek::seek(&mut input, std::io::SeekFrom::End(0)).map_err(Error::read)?;
        return output.write_all(&answers).and_then(|()| output.flush()).map_err(Error::write);
    }
    solve(input, output)
}

/// Like [`solve`], for input that a person types: it returns after the last case,
/// without waiting for the end of the input.
///
/// # Errors
///
/// As for [`solve`].
pub fn solve_interactive(input: impl Read, output: impl Write) -> Result<(), Error> {
    solver::run(input, output, true)
}
