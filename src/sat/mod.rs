//! Solving on splr.
//!
//! [`Solver`] is incremental: our search loop over splr's clause database and watch lists.
//! [`stock`] is splr's own solver, unchanged, which checks proofs.

mod analyze;
mod clauses;
mod definitions;
mod domain;
mod order;
mod propagate;
mod search;
pub mod stock;
#[cfg(test)]
mod tests;
mod trail;

pub use definitions::{ClauseList, Definitions};
pub use search::Solver;
