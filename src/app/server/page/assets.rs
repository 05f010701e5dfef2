//! The page's scripts, styles and icon. All but the lines' colours ship in the binary.

use crate::app::server::refusal::Refusal;
use crate::app::server::state::Server;
use crate::app::views::{colours, html};
use axum::extract::{Path, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::http::{HeaderName, StatusCode};
use axum::response::{IntoResponse, Response};
use std::sync::Arc;

/// For whatever has the edition in its address.
pub const KEEP: [(HeaderName, &str); 1] = [(CACHE_CONTROL, "private, max-age=604800, immutable")];

macro_rules! from_web {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../../web/", $name)))
    };
}

const ASSETS: [(&str, &str); 14] = [
    ("answer.css", html::STYLE),
    from_web!("page.css"),
    from_web!("icon.svg"),
    from_web!("main.js"),
    from_web!("answer.js"),
    from_web!("dom.js"),
    from_web!("drawing.js"),
    from_web!("form.js"),
    from_web!("gestures.js"),
    from_web!("map.js"),
    from_web!("memory.js"),
    from_web!("places.js"),
    from_web!("space.js"),
    from_web!("tiles.js"),
];

/// The colours of all the feeds' lines.
pub async fn lines(State(server): State<Arc<Server>>) -> Response {
    let snapshot = server.snapshot();
    let routes = snapshot
        .sources
        .city
        .timetable()
        .into_iter()
        .flat_map(|timetable| timetable.feeds().tables.routes.iter());
    let style = colours::style_sheet(routes.filter_map(|route| route.colour));
    (KEEP, [(CONTENT_TYPE, "text/css; charset=utf-8")], style).into_response()
}

pub async fn asset(Path((_edition, name)): Path<(String, String)>) -> Result<Response, Refusal> {
    let found = ASSETS.iter().find(|(known, _)| *known == name);
    let (_, text) = found.ok_or(Refusal::new(StatusCode::NOT_FOUND, "there is no such file"))?;
    let kind = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        _ => "image/svg+xml",
    };
    Ok((KEEP, [(CONTENT_TYPE, kind)], *text).into_response())
}
