//! Single steps of `ic3` and `paper`, for whoever listens.

use super::Cube;
use crate::circuit::negation;
use serde::Serialize;

/// The paper's listings.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Routine {
    Prove,
    Check,
    Propagate,
    Inductive,
    Generate,
    Push,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(C = Vec<u32>)))]
pub struct Event<C = Cube> {
    /// The paper's k.
    pub frontier: usize,
    pub routine: Routine,
    #[serde(flatten)]
    pub kind: EventKind<C>,
}

/// `state` is a serial number. An engine gives each clause as the cube that it excludes.
#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(C = Vec<u32>)))]
pub enum EventKind<C = Cube> {
    Frontier,
    State {
        state: usize,
        cube: C,
        /// The frame in which it was found.
        level: usize,
        /// Without one, it leads to a bad state.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        successor: Option<usize>,
    },
    Level {
        state: usize,
        /// The state's negation is inductive relative to this frame.
        level: usize,
    },
    Clause {
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        state: Option<usize>,
        clause: C,
        /// It is conjoined to frames 1 to this one, where it replaces the clauses `subsumed`.
        level: usize,
        subsumed: Vec<C>,
    },
    Obligation {
        state: usize,
        /// Where the state now waits. Past the frontier it is finished with.
        level: usize,
    },
    Propagate {
        clause: C,
        /// The frame to which it moved up.
        level: usize,
        subsumed: Vec<C>,
    },
    FixedPoint {
        /// This frame and the next have the same clauses.
        level: usize,
    },
    Counterexample {
        length: usize,
    },
}

impl Event {
    /// With true clauses, and all literals in other terms.
    /// `literals` is also told whether they make a clause.
    pub fn translate<C>(self, literals: impl Fn(&Cube, bool) -> C) -> Event<C> {
        use EventKind::*;
        let excluding = |cube: &Cube| literals(&negation(cube), true);
        let all = |cubes: Vec<Cube>| cubes.iter().map(excluding).collect();
        let kind = match self.kind {
            Frontier => Frontier,
            State { state, cube, level, successor } => {
                State { state, cube: literals(&cube, false), level, successor }
            }
            Level { state, level } => Level { state, level },
            Clause { state, clause, level, subsumed } => {
                Clause { state, clause: excluding(&clause), level, subsumed: all(subsumed) }
            }
            Obligation { state, level } => Obligation { state, level },
            Propagate { clause, level, subsumed } => {
                Propagate { clause: excluding(&clause), level, subsumed: all(subsumed) }
            }
            FixedPoint { level } => FixedPoint { level },
            Counterexample { length } => Counterexample { length },
        };
        Event { frontier: self.frontier, routine: self.routine, kind }
    }
}
