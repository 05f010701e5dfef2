//! The views of a plan.

mod advice;
pub mod calendar;
mod chart;
pub mod choices;
pub mod html;
pub mod json;
pub mod lines;
pub mod live;
pub mod phrases;
pub mod plan;
pub mod sketch;
pub mod text;
mod timeline;
pub mod times;
mod wording;
