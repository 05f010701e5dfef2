//! Runs work off the thread that accepts requests: one piece for each core, while the rest wait in turn.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tokio::sync::Semaphore;

pub struct Queue {
    /// For all that are at work or waiting.
    places: Arc<Semaphore>,
    cores: Arc<Semaphore>,
    time_limit: Duration,
}

#[derive(Debug, PartialEq)]
pub enum Unfinished {
    QueueIsFull,
    TookTooLong(Duration),
    Panicked,
}

/// Tells work to stop once nobody waits for it: its time is up, or its client has gone.
#[derive(Default)]
struct InterruptOnDrop(Arc<AtomicBool>);

impl Drop for InterruptOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Queue {
    pub fn new(cores: usize, most_waiting: usize, time_limit: Duration) -> Queue {
        let [places, cores] = [cores + most_waiting, cores].map(|count| Arc::new(Semaphore::new(count)));
        Queue { places, cores, time_limit }
    }

    /// `work` is given a flag that says when to give up. It keeps its core until it does.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Arc<AtomicBool>) -> T + Send + 'static,
    ) -> Result<T, Unfinished> {
        let place = self.places.clone().try_acquire_owned().or(Err(Unfinished::QueueIsFull))?;
        let core = self.cores.clone().acquire_owned().await.expect("it is never closed");
        let interrupt = InterruptOnDrop::default();
        let flag = interrupt.0.clone();
        let task = tokio::task::spawn_blocking(move || {
            let _held = (place, core);
            work(flag)
        });
        match tokio::time::timeout(self.time_limit, task).await {
            Ok(finished) => finished.or(Err(Unfinished::Panicked)),
            Err(_) => Err(Unfinished::TookTooLong(self.time_limit)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const AMPLE: Duration = Duration::from_secs(600);

    fn until_interrupted(flag: Arc<AtomicBool>) {
        while !flag.load(Ordering::Relaxed) {
            std::thread::yield_now();
        }
    }

    #[tokio::test]
    async fn work_past_its_time_is_stopped_and_frees_its_core() {
        let limit = Duration::from_millis(20);
        let queue = Queue::new(1, 1, limit);
        for _ in 0..2 {
            assert_eq!(queue.run(until_interrupted).await, Err(Unfinished::TookTooLong(limit)));
        }
    }

    #[tokio::test]
    async fn a_full_queue_refuses_until_its_clients_go() {
        let queue = Queue::new(1, 1, AMPLE);
        let third = tokio::select! {
            biased;
            outcome = queue.run(until_interrupted) => outcome,
            outcome = queue.run(until_interrupted) => outcome,
            outcome = queue.run(|_| ()) => outcome,
        };
        assert_eq!(third, Err(Unfinished::QueueIsFull));
        assert_eq!(queue.run(|_| 7).await, Ok(7));
    }

    #[tokio::test]
    async fn a_panic_ends_one_piece_of_work() {
        let queue = Queue::new(1, 0, AMPLE);
        assert_eq!(queue.run(|_| panic!("planted")).await, Err::<(), _>(Unfinished::Panicked));
        assert_eq!(queue.run(|_| 7).await, Ok(7));
    }
}
