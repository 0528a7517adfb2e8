//! Circuit to clauses: the transition system, and its unrolling.

mod copies;
mod eliminate;
mod gates;
mod internal;
mod system;
mod unroll;

pub use copies::{Copies, conjuncts};
pub use system::{Encoding, System, look_ahead};
pub use unroll::Unrolling;

/// One gate's clauses, still in the circuit's numbering.
type GateClauses = crate::circuit::ClauseList<crate::circuit::InCircuit>;
