//! Solving on splr.
//!
//! [`Solver`] is incremental: our search loop over splr's clause database and watch lists.
//! [`Referee`] checks what it derives, with splr's own trail and propagation.

mod analyze;
mod clauses;
mod definitions;
mod domain;
mod order;
mod propagate;
mod referee;
mod search;
#[cfg(test)]
mod tests;
mod trail;

pub use clauses::Derivation;
pub use definitions::{ClauseList, Definitions};
pub use referee::Referee;
pub use search::Solver;
