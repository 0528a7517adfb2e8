//! Solving on splr.
//!
//! [`Solver`] is incremental: our search loop over splr's clause database and watch lists.

mod analyze;
mod clauses;
mod definitions;
mod derivation;
mod domain;
mod justify;
mod order;
mod policy;
mod propagate;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod trail;
mod turns;
mod window;

pub use definitions::Definitions;
pub use derivation::Derivation;
pub use policy::Policy;
pub use solver::Solver;
