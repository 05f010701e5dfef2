//! One street of a network.

/// A street between two intersections, which are numbered from 0.
///
/// Times are whole numbers from 1 to 4·10^9, in any unit that deadlines and calls share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Street {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) ride: Option<u32>,
    pub(crate) walk: Option<u32>,
    pub(crate) one_way: bool,
}

impl Street {
    /// A two-way street that can be ridden or walked.
    pub fn new(from: usize, to: usize, ride: u32, walk: u32) -> Street {
        Street { from, to, ride: Some(ride), walk: Some(walk), one_way: false }
    }

    /// A two-way street with no ride.
    pub fn walk_only(from: usize, to: usize, walk: u32) -> Street {
        Street { ride: None, ..Street::new(from, to, walk, walk) }
    }

    /// A two-way street that cannot be walked.
    pub fn ride_only(from: usize, to: usize, ride: u32) -> Street {
        Street { walk: None, ..Street::new(from, to, ride, ride) }
    }

    /// Allows travel only from `from` to `to`, in both modes.
    ///
    /// To let walkers go back, add a [`walk_only`](Street::walk_only) street beside it.
    #[must_use]
    pub fn one_way(self) -> Street {
        Street { one_way: true, ..self }
    }

    /// The intersection at the first end.
    pub fn from(&self) -> usize {
        self.from
    }

    /// The intersection at the second end.
    pub fn to(&self) -> usize {
        self.to
    }

    /// How long a ride takes, if there is one.
    pub fn ride(&self) -> Option<u32> {
        self.ride
    }

    /// How long the walk takes, if it is allowed.
    pub fn walk(&self) -> Option<u32> {
        self.walk
    }
}
