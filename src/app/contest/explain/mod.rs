//! The journey behind an answer.

mod arrangement;
mod drawing;
pub mod explanation;
pub mod json;
mod map;
pub mod svg;
pub mod text;
mod timeline;
