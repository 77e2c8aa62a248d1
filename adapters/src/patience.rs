//! Decides when to give up on a failing tool.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::failure::Failure;

/// Enough to halve the largest batch down to the one reference that breaks a tool.
const MAX_POINTS: u32 = 16;
const POINTS_PER_ANSWER: u32 = 2;

/// One budget of points for the whole run. Failures spend it and answers restore it. Once it is
/// gone, the tool is not called again.
pub struct Patience {
    state: Mutex<State>,
}

enum State {
    PointsLeft(u32),
    EndedBy(Failure),
}

impl Default for Patience {
    fn default() -> Patience {
        Patience {
            state: Mutex::new(State::PointsLeft(MAX_POINTS)),
        }
    }
}

impl Patience {
    /// Whether the tool may still be called.
    pub fn remains(&self) -> bool {
        self.check().is_ok()
    }

    /// Gives the failure that spent the last points, if one has.
    pub fn check(&self) -> Result<(), Failure> {
        match &*self.lock() {
            State::PointsLeft(_) => Ok(()),
            State::EndedBy(failure) => Err(failure.clone()),
        }
    }

    pub fn note_answer(&self) {
        if let State::PointsLeft(points) = &mut *self.lock() {
            *points = MAX_POINTS.min(*points + POINTS_PER_ANSWER);
        }
    }

    pub fn note_failure(&self, failure: &Failure) {
        let cost = match failure {
            Failure::Unavailable(_) => MAX_POINTS,
            Failure::TimedOut(_) => MAX_POINTS / 2,
            Failure::Busy(_) | Failure::Broken(_) => 1,
        };
        let mut state = self.lock();
        match *state {
            State::PointsLeft(points) if cost < points => *state = State::PointsLeft(points - cost),
            State::PointsLeft(_) => *state = State::EndedBy(failure.clone()),
            State::EndedBy(_) => {}
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
