//! Every route. Those under `/page/` are the page's own, and may change in any release.

use super::guard::{Admission, guard};
use super::problem::Problem;
use super::server::Server;
use super::{api, backdrop, page};
use axum::Router;
use axum::http::StatusCode;
use axum::middleware::from_fn_with_state;
use axum::routing::get;
use std::sync::Arc;
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;

pub fn all(server: Server, admission: Admission) -> Router {
    Router::new()
        .route("/", get(page::page))
        .route("/api/plan", get(api::plan))
        .route("/api/places", get(api::places))
        .route("/api/status", get(api::status))
        .route("/api/openapi.json", get(api::description))
        .route("/page/event.ics", get(page::event))
        .route("/page/streets.svg", get(page::streets))
        .route("/page/assets/{edition}/{name}", get(page::assets::asset))
        .route("/page/tiles/{edition}/{zoom}/{x}/{y}", get(backdrop::tile))
        .route("/page/spot", get(backdrop::spot))
        .fallback(async || {
            Problem::new(StatusCode::NOT_FOUND, "there is no such route; see /api/openapi.json")
        })
        .method_not_allowed_fallback(async || {
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "every route takes GET")
        })
        .layer(from_fn_with_state(Arc::new(admission), guard))
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest))
        .with_state(Arc::new(server))
}
