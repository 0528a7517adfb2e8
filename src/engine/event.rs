//! Single steps of `ic3` and `paper`, for whoever listens.

use crate::circuit::{Lit, StateLit};
use serde::Serialize;

/// The paper's listings.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Routine {
    Prove,
    Check,
    Propagate,
    Inductive,
    Generate,
    Push,
}

#[derive(Debug)]
pub struct Event<C = Vec<StateLit>> {
    pub frontier: usize,
    pub routine: Routine,
    pub kind: EventKind<C>,
}

/// `state` is a serial number. `pkg/src/bindings.ts` says what each kind means.
#[derive(Debug)]
pub enum EventKind<C = Vec<StateLit>> {
    Frontier,
    State { state: usize, cube: C, level: usize, successor: Option<usize> },
    Level { state: usize, level: usize },
    Clause { state: Option<usize>, cube: C, level: usize, subsumed: Vec<C> },
    Obligation { state: usize, level: usize },
    Propagate { cube: C, level: usize, subsumed: Vec<C> },
    FixedPoint { level: usize },
    Counterexample { length: usize },
}

impl Event {
    /// The same event, with each cube in other terms.
    pub fn translate(self, cube_of: impl Fn(&[StateLit]) -> Vec<Lit>) -> Event<Vec<Lit>> {
        use EventKind::*;
        let all = |cubes: Vec<Vec<StateLit>>| cubes.iter().map(|cube| cube_of(cube)).collect();
        let kind = match self.kind {
            Frontier => Frontier,
            State { state, cube, level, successor } => {
                State { state, cube: cube_of(&cube), level, successor }
            }
            Level { state, level } => Level { state, level },
            Clause { state, cube, level, subsumed } => {
                Clause { state, cube: cube_of(&cube), level, subsumed: all(subsumed) }
            }
            Obligation { state, level } => Obligation { state, level },
            Propagate { cube, level, subsumed } => {
                Propagate { cube: cube_of(&cube), level, subsumed: all(subsumed) }
            }
            FixedPoint { level } => FixedPoint { level },
            Counterexample { length } => Counterexample { length },
        };
        Event { frontier: self.frontier, routine: self.routine, kind }
    }
}
