//! Who may use a street, in which direction, and how fast.

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Right {
    Closed,
    /// Only to leave a place or to reach it.
    Private,
    Open,
}

/// Whether a trip can join a way from beside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Roadside {
    Open,
    Tunnel,
    Motorway,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Access {
    pub walk: Right,
    pub forward: Riding,
    pub backward: Riding,
    pub roadside: Roadside,
    /// The edge of a square, whose name stands for its middle.
    pub is_area: bool,
    /// It only matters to drawing.
    pub is_main_road: bool,
}

/// Riding in one direction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Riding {
    pub right: Right,
    pub millimetres_per_hour: u32,
}

/// Whether a ride can stop at a junction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Halt {
    NoRides,
    /// On a motorway or in a tunnel.
    Forbidden,
    Allowed,
}

impl Access {
    pub fn can_walk(&self) -> bool {
        self.walk != Right::Closed
    }

    pub fn ride(&self) -> Right {
        self.forward.right.max(self.backward.right)
    }

    pub fn has_rides(&self) -> bool {
        self.ride() != Right::Closed
    }

    pub fn is_usable(&self) -> bool {
        self.can_walk() || self.has_rides()
    }
}
