//! What the page's map asks for: tiles to draw, and a name for a point that is tapped.

mod labels;
mod tiles;

use super::api;
use super::page::assets::KEEP;
use super::parameters::Parameters;
use super::problem::Problem;
use super::server::Server;
use crate::app::sources::city::City;
use crate::plan::Point;
use crate::plan::model::scenery::FeatureKind;
use axum::extract::{Path, State};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use serde_json::json;
use std::sync::Arc;
use tiles::Tile;

/// A point is named after a street or a stop within this many metres.
const NEAR: f64 = 250.0;

pub async fn tile(
    State(server): State<Arc<Server>>,
    Path((_edition, zoom, x, y)): Path<(String, u32, u32, u32)>,
) -> Result<Response, Problem> {
    let tile = Tile::new(zoom, x, y).ok_or(Problem::new(StatusCode::NOT_FOUND, "there is no such tile"))?;
    let drawn = server.look_up(move |snapshot| api::json(&tile.draw(&snapshot.sources.city))).await?;
    Ok((KEEP, drawn).into_response())
}

/// The point `at` as a place: its `name` to show, and its `value` to ask with.
pub async fn spot(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Problem> {
    let point = api::point("at", &Parameters::of(&address).take("at")?.unwrap_or_default())?;
    let nearest = server.look_up(move |snapshot| nearest_name(&snapshot.sources.city, point)).await?;
    let name = nearest.map_or("A point on the map".to_owned(), |name| format!("Near {name}"));
    Ok(api::json(&json!({"name": name, "value": format!("{name} ({point})")})))
}

fn nearest_name(city: &City, point: Point) -> Option<String> {
    let features = city.features_near(point, NEAR);
    let named = features.iter().filter(|feature| {
        !feature.name.is_empty()
            && !feature.name.contains(char::is_control)
            && feature.kind != FeatureKind::Town
    });
    let distances = named.map(|feature| (feature.metres_to(point), feature.name));
    distances
        .filter(|(metres, _)| *metres <= NEAR)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name.to_owned())
}
