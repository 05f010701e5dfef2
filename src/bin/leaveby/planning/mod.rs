//! From typed text to a plan that can be shown. It knows nothing of the door that it is asked through.

mod field;
mod question;
mod remarks;
mod reply;
mod sources;
mod views;
mod wording;

pub use field::{Field, Format};
pub use question::Question;
pub use remarks::Fault;
pub use sources::Sources;
