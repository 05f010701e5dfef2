//! The views of a plan.

mod advice;
pub mod calendar;
mod chart;
pub mod choices;
pub mod html;
pub mod json;
mod phrases;
pub mod plan;
mod sketch;
pub mod text;
pub mod times;
