//! The engines, what they share, and their schedule.
//!
//! A lemma is kept as the cube that it excludes, in the numbering of a
//! [`System`](crate::encode::System).

mod bmc;
mod chance;
mod event;
mod frames;
mod houdini;
mod ic3;
mod induction;
mod initial;
mod lemma;
mod obligation;
mod paper;
mod reached;
mod schedule;
mod shared;
mod simulation;
mod vacuity;

pub use bmc::Bmc;
pub use event::{Event, EventKind, Routine};
pub use frames::INFINITY;
pub use houdini::inductive_subset;
pub use schedule::{Plan, Schedule};
pub use shared::SearchState;
pub use vacuity::first_impossible_step;

use crate::circuit::{StateLit, Trace};
use serde::{Deserialize, Serialize};

/// The algorithm that decides a property.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Simulation, BMC, induction and IC3, in turns.
    #[default]
    Auto,
    /// IC3 with today's refinements.
    Ic3,
    /// The algorithm as Bradley's paper lists it.
    Paper,
    /// Bounded model checking. It finds shortest traces, and proves nothing.
    Bmc,
    /// k-induction.
    Induction,
}

/// Who does a piece of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Actor {
    Ic3,
    Paper,
    Bmc,
    Induction,
    Simulation,
    Hints,
    Simplify,
    Evidence,
}

pub type Cube = Vec<StateLit>;

/// What an engine found. It is not yet checked.
pub enum Finding {
    /// Of the initial state only the free latches count.
    Failure(Trace),
    /// The property and the negated cubes are inductive over `depth` steps.
    Proof { cubes: Vec<Cube>, depth: usize },
}
