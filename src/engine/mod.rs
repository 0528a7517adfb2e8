//! The engines, and what they share.
//!
//! A lemma is kept as the cube that it excludes, over the state signals of a
//! [`System`](crate::encode::System). An engine reports what it finds to the [`SearchState`], and
//! goes on until no property is open or it has reached its limits.

mod bmc;
mod chance;
mod event;
mod frames;
pub mod houdini;
mod ic3;
pub mod induction;
mod initial;
pub mod joint;
mod lemma;
mod obligation;
mod paper;
mod path;
mod reached;
mod shared;
pub mod simulation;
mod standings;
mod transitions;
mod vacuity;
mod word_bmc;

pub use bmc::Bmc;
pub use event::{Event, EventKind, Routine};
pub use ic3::{Ic3, Variant};
pub use paper::Paper;
pub use shared::SearchState;
pub use standings::{Standing, Standings};
pub use vacuity::first_impossible_step;
pub use word_bmc::{Deepening, WordBmc};

use crate::circuit::{Invariant, StateLit, Trace};
use serde::{Deserialize, Serialize};

/// The algorithm that decides a property.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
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
#[cfg_attr(test, derive(ts_rs::TS))]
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
    Failure {
        trace: Trace,
        /// The bad states that were open until this trace failed them.
        properties: Vec<usize>,
        /// They fail in none of the steps below this one.
        safe_depth: usize,
    },
    Proof(Invariant),
}
