//! The page's scripts, styles, icons and manifest. All but the lines' colours ship in the binary.

use crate::app::server::parameters::Parameters;
use crate::app::server::refusal::Refusal;
use crate::app::server::state::Server;
use crate::app::views::{colours, day, html};
use axum::extract::{Path, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::http::{HeaderName, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use serde_json::json;
use std::sync::Arc;

/// For whatever has the edition in its address.
pub const KEEP: [(HeaderName, &str); 1] = [(CACHE_CONTROL, "private, max-age=604800, immutable")];

macro_rules! from_web {
    ($name:literal) => {
        ($name, include_bytes!(concat!("../../../../web/", $name)))
    };
}

/// They hold nothing of the traveller's, and so need no token.
const ASSETS: [(&str, &[u8]); 23] = [
    ("answer.css", html::STYLE.as_bytes()),
    ("day.css", day::html::STYLE.as_bytes()),
    from_web!("page.css"),
    from_web!("icon.svg"),
    from_web!("icon-192.png"),
    from_web!("icon-512.png"),
    from_web!("main.js"),
    from_web!("answer.js"),
    from_web!("clock.js"),
    from_web!("connection.js"),
    from_web!("day.js"),
    from_web!("dom.js"),
    from_web!("drawing.js"),
    from_web!("form.js"),
    from_web!("gestures.js"),
    from_web!("map.js"),
    from_web!("markers.js"),
    from_web!("memory.js"),
    from_web!("offline.js"),
    from_web!("page.js"),
    from_web!("places.js"),
    from_web!("space.js"),
    from_web!("tiles.js"),
];

pub fn is_built_in(path: &str) -> bool {
    let name = path.strip_prefix("/page/assets/").and_then(|rest| Some(rest.split_once('/')?.1));
    ASSETS.iter().any(|(known, _)| Some(*known) == name)
}

/// All that the page needs to open with no network, with spaces between them.
pub fn names() -> String {
    let needed = ASSETS.iter().map(|(name, _)| *name).filter(|name| !name.ends_with(".png"));
    Vec::from_iter(needed.chain(["lines.css"])).join(" ")
}

/// Its address never changes, so that a browser notices when it does.
pub async fn worker() -> Response {
    let headers = [
        (CONTENT_TYPE, "text/javascript; charset=utf-8"),
        (HeaderName::from_static("service-worker-allowed"), "../"),
    ];
    (headers, include_str!("../../../../web/worker/worker.js")).into_response()
}

/// An icon on the home screen opens the question that is given.
pub async fn manifest(State(server): State<Arc<Server>>, address: Uri) -> Response {
    let edition = server.snapshot().edition;
    let icon = |size: u32| {
        let source = format!("assets/{edition}/icon-{size}.png");
        json!({"src": source, "sizes": format!("{size}x{size}"), "type": "image/png", "purpose": "any maskable"})
    };
    let manifest = json!({
        "name": "leaveby",
        "start_url": format!("../?{}", Parameters::of(&address).query()),
        "scope": "../",
        "display": "minimal-ui",
        "background_color": "#ffffff",
        "icons": [icon(192), icon(512)],
    });
    ([(CONTENT_TYPE, "application/manifest+json")], manifest.to_string()).into_response()
}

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
        Some("png") => "image/png",
        _ => "image/svg+xml",
    };
    Ok((KEEP, [(CONTENT_TYPE, kind)], *text).into_response())
}
