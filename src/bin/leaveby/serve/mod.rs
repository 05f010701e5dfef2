//! `leaveby serve`: the planner's door from a browser or a program.

mod allocator;
mod announcement;
mod api;
mod backdrop;
mod connections;
mod guard;
mod options;
mod page;
mod parameters;
mod problem;
mod queue;
mod refreshing;
mod routes;
mod server;

pub use options::Options;

use crate::console::{self, Failure, Outcome};
use crate::planning::{Files, Question};
use guard::Admission;
use server::Server;
use std::time::Duration;

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    allocator::return_large_blocks();
    // A panic's own message may quote a place.
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map_or(String::new(), |place| format!(" at {place}"));
        console::remark(&format!("leaveby: a fault of ours{place}; please report it"));
    }));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Failure::new)?;
    let outcome = runtime.block_on(serve(options));
    // Files may be half read, and nobody is waiting for them.
    runtime.shutdown_background();
    outcome.map(|()| Outcome::Success)
}

async fn serve(options: &Options) -> Result<(), Failure> {
    let mut stop = Box::pin(connections::told_to_stop().map_err(Failure::new)?);
    let defaults = options.defaults();
    let now = Question::check_fields(defaults.iter().map(|(field, text)| (*field, &text[..])))
        .map_err(|fault| Failure::new(fault.worded(|field| format!("--{}", field.key()))))?;
    let files = Files::new(&options.files, &options.headers)?;
    let (listener, address) = connections::listen(&options.listen).await?;
    let admission = Admission::new(address, options.token()?, options.public)?;

    let server = tokio::select! {
        server = Server::start(files, defaults, Duration::from_secs(options.refresh), now) => server?,
        () = &mut stop => return Ok(()),
    };
    if options.public && !server.snapshot().sources.calendars.is_empty() {
        return Err(Failure::new("--public would show your calendar to anyone; drop one of them"));
    }
    announcement::announce(address, &admission);
    connections::serve(listener, routes::all(server, admission), stop).await;
    Ok(())
}
