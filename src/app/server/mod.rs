//! The planner's door from a browser or a program.

mod admission;
mod allocator;
mod api;
mod backdrop;
mod guard;
mod listening;
mod page;
mod parameters;
mod queue;
mod refreshing;
mod refusal;
mod state;
pub mod telling;

use super::console::{self, Failure};
use super::question::options::Defaults;
use super::sources::faults::Problem;
use super::sources::files::Files;
use super::views;
use admission::Admission;
use axum::Router;
use axum::http::StatusCode;
use axum::middleware::from_fn_with_state;
use axum::routing::get;
use guard::guard;
use jiff::Timestamp;
use refreshing::Rules;
use refusal::Refusal;
use state::Server;
use std::sync::Arc;
use std::time::Duration;
use telling::Telling;
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;

/// How to serve.
pub struct Setup {
    pub listen: String,
    /// `None` is a random one, if the address needs one.
    pub token: Option<String>,
    pub is_public: bool,
    pub refresh: Duration,
    pub defaults: Defaults,
    /// It stands in for the clock, and is among the `defaults` too.
    pub now: Option<Timestamp>,
    /// `None` with nobody to tell.
    pub telling: Option<Telling>,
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
    let mut stop = Box::pin(listening::told_to_stop().map_err(Failure::new)?);
    let (listener, address) = listening::listen(&setup.listen).await?;
    let admission = Arc::new(Admission::new(address, setup.token, setup.is_public)?);

    let rules = Rules { refresh: setup.refresh, now: setup.now, is_public: setup.is_public };
    let server = tokio::select! {
        server = Server::start(files, admission, setup.defaults, rules) => server?,
        () = &mut stop => return Ok(()),
    };
    if let Some(telling) = setup.telling {
        // A file that could not be fetched may yet turn out to be a calendar.
        let snapshot = server.snapshot();
        let may_have_a_calendar = !snapshot.sources.calendars.is_empty()
            || snapshot.problems.iter().any(|problem| matches!(problem, Problem::LeftOut { .. }));
        if !may_have_a_calendar && telling.wishes.regular_trips.is_empty() {
            return Err(views::settings::nothing_to_watch());
        }
        telling::start(telling, server.snapshots.clone(), setup.now, &server.troubles)?;
    }
    listening::announce(address, &server.admission);
    listening::serve(listener, all(server), stop).await;
    Ok(())
}

// Every route. Those under `/page/` are the page's own, and may change in any release.

pub fn all(server: Server) -> Router {
    Router::new()
        .route("/", get(page::page))
        .route("/day", get(page::day::page))
        .route("/api/plan", get(api::plan))
        .route("/api/day", get(api::day))
        .route("/api/places", get(api::places))
        .route("/api/status", get(api::status))
        .route("/api/openapi.json", get(api::description))
        .route("/page/event.ics", get(page::event))
        .route("/page/worker.js", get(page::assets::worker))
        .route("/page/app.webmanifest", get(page::assets::manifest))
        .route("/page/streets.svg", get(page::streets))
        .route("/page/assets/{edition}/lines.css", get(page::assets::lines))
        .route("/page/assets/{edition}/{name}", get(page::assets::asset))
        .route("/page/tiles/{edition}/{zoom}/{x}/{y}", get(backdrop::tile))
        .route("/page/spot", get(backdrop::spot))
        .fallback(async || {
            Refusal::new(StatusCode::NOT_FOUND, "there is no such route; see /api/openapi.json")
        })
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "every route takes GET")
        })
        .layer(from_fn_with_state(server.admission.clone(), guard))
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest))
        .with_state(Arc::new(server))
}
