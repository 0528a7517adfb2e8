//! Single steps of `ic3` and `paper`, for whoever listens.

use super::Cube;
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
pub struct Event {
    pub frontier: usize,
    pub routine: Routine,
    pub happening: Happening,
}

/// `state` is a serial number. `pkg/src/bindings.ts` says what each kind means.
#[derive(Debug)]
pub enum Happening {
    Frontier,
    State { state: usize, cube: Cube, level: usize, successor: Option<usize> },
    Level { state: usize, level: usize },
    Clause { state: Option<usize>, cube: Cube, level: usize, subsumed: Vec<Cube> },
    Obligation { state: usize, level: usize },
    Propagate { cube: Cube, level: usize, subsumed: Vec<Cube> },
    FixedPoint { level: usize },
    Counterexample { length: usize },
}
