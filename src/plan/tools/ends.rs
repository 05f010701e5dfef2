//! A pair of things, one for each end of a trip or a leg.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ends<T> {
    pub start: T,
    pub goal: T,
}

impl<T> Ends<T> {
    pub fn both(&self) -> [&T; 2] {
        [&self.start, &self.goal]
    }

    pub fn map<'a, U>(&'a self, mut change: impl FnMut(&'a T) -> U) -> Ends<U> {
        Ends { start: change(&self.start), goal: change(&self.goal) }
    }

    /// Fails with the fault of each end that has one.
    pub fn try_map<'a, U, E>(
        &'a self,
        change: impl Fn(&'a T) -> Result<U, E>,
    ) -> Result<Ends<U>, Ends<Option<E>>> {
        match (change(&self.start), change(&self.goal)) {
            (Ok(start), Ok(goal)) => Ok(Ends { start, goal }),
            (start, goal) => Err(Ends { start: start.err(), goal: goal.err() }),
        }
    }
}
