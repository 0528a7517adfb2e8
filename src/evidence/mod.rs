//! Checks traces and proofs against the original circuit.
//!
//! Nothing here trusts the simplifier, the encoder or our search loop. A trace is replayed. A
//! proof is put in a plain encoding, and a referee confirms each step of its derivation.

mod certificate;
mod checked;
mod claim;
mod equalities;
mod foreign;
mod formula;
mod implication;
mod liveness;
mod mapping;
mod plain;
mod proof;
mod referee;
pub mod terms;
#[cfg(test)]
mod tests;
mod trace;
mod verify;
pub mod words;

pub use certificate::certificate;
pub use checked::CheckedProofs;
pub use claim::{Checker, Shown};
pub use liveness::{
    LivenessCertificate, check_fewest_steps, check_lasso, check_liveness_proof, close_lasso, join,
    liveness_certificate,
};
pub use proof::{check_depth, check_proof};
#[cfg(test)]
pub use tests::certifies;
pub use trace::{Replay, check_trace, replay};
pub use verify::verify;

/// Why evidence is not valid.
#[derive(Debug, PartialEq, Eq)]
pub struct Rejection(pub String);

fn invalid<T>(reason: impl Into<String>) -> Result<T, Rejection> {
    Err(Rejection(reason.into()))
}
