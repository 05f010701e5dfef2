//! How one traveller walks.

#[derive(Clone, Copy, PartialEq)]
pub struct Walker {
    pub kilometres_per_hour: f64,
    /// The longest straight hop, in metres.
    pub radius: f64,
}
