//! From typed text to a plan that can be shown. It knows nothing of the door that it is asked through.

mod calendars;
mod comparison;
mod digest;
mod field;
mod question;
mod remarks;
mod reply;
mod sources;
pub mod views;
mod wording;

pub use calendars::is_ignored_by;
pub use digest::sha256;
pub use field::{Field, Format, KEYS, Naming};
pub use question::{Question, VEHICLES, switch};
pub use remarks::Fault;
pub use reply::{Circumstances, Reply};
pub use sources::{Contents, Files, Part, Sources};
