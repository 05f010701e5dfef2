//! Work for a second thread, while files are loaded. A query never starts one.

use crate::cores::spawn_beside;
use std::sync::mpsc::{IntoIter, sync_channel};
use std::{io, panic, thread};

/// Gives `consume` what `produce` makes, up to its first `None` or error.
pub fn ahead<T: Send, R, E: Send + From<io::Error>>(
    mut produce: impl FnMut() -> Result<Option<T>, E> + Send,
    consume: impl FnOnce(IntoIter<Result<T, E>>) -> Result<R, E>,
) -> Result<R, E> {
    let (sender, receiver) = sync_channel(2);
    let feed = move || {
        while let Some(item) = produce().transpose() {
            let is_last = item.is_err();
            if sender.send(item).is_err() || is_last {
                break;
            }
        }
    };
    thread::scope(|scope| {
        spawn_beside(scope, feed)?;
        consume(receiver.into_iter())
    })
}

/// Does both at once, or in turn if no thread can be had.
pub fn side_by_side<A: Send, B>(first: impl Fn() -> A + Sync, second: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let helper = spawn_beside(scope, &first);
        let second = second();
        match helper {
            Ok(helper) => (helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)), second),
            Err(_) => (first(), second),
        }
    })
}
