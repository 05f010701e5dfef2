//! The planner's door from a browser or a program.

mod allocator;
mod announcement;
mod api;
mod backdrop;
mod connections;
mod guard;
mod page;
mod parameters;
mod problem;
mod queue;
mod refreshing;
mod routes;
mod server;

use super::console::{self, Failure};
use super::sources::files::Files;
use crate::app::question::options::Field;
use guard::Admission;
use jiff::Timestamp;
use server::Server;
use std::time::Duration;

/// How to serve.
pub struct Setup {
    pub listen: String,
    /// `None` is a random one, if the address needs one.
    pub token: Option<String>,
    pub is_public: bool,
    pub refresh: Duration,
    /// For the fields that a question leaves out.
    pub defaults: Vec<(Field, String)>,
    /// It stands in for the clock, and is among the `defaults` too.
    pub now: Option<Timestamp>,
}

/// Until it is told to stop.
pub fn run(files: Files, setup: Setup) -> Result<(), Failure> {
    allocator::return_large_blocks();
    // A panic's own message may quote a place.
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map_or(String::new(), |place| format!(" at {place}"));
        console::remark(&format!("leaveby: a fault of ours{place}; please report it"));
    }));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Failure::new)?;
    let outcome = runtime.block_on(serve(files, setup));
    // Files may be half read, and nobody is waiting for them.
    runtime.shutdown_background();
    outcome
}

async fn serve(files: Files, setup: Setup) -> Result<(), Failure> {
    let mut stop = Box::pin(connections::told_to_stop().map_err(Failure::new)?);
    let (listener, address) = connections::listen(&setup.listen).await?;
    let admission = Admission::new(address, setup.token, setup.is_public)?;

    let server = tokio::select! {
        server = Server::start(files, setup.defaults, setup.refresh, setup.now) => server?,
        () = &mut stop => return Ok(()),
    };
    if setup.is_public && !server.snapshot().sources.calendars.is_empty() {
        return Err(Failure::new("--public would show your calendar to anyone; drop one of them"));
    }
    announcement::announce(address, &admission);
    connections::serve(listener, routes::all(server, admission), stop).await;
    Ok(())
}
