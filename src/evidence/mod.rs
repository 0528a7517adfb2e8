//! Checks traces and proofs against the original circuit.
//!
//! Nothing here is shared with the simplifier, the encoder or our search loop: a trace is
//! replayed, and a proof goes to splr's stock solver in a plain encoding of its own.

mod certificate;
mod foreign;
mod formula;
mod proof;
#[cfg(test)]
mod tests;
mod trace;

pub use certificate::certificate;
pub use foreign::{check_certificate, check_witness};
pub use proof::check_proof;
pub use trace::{check_trace, irrelevant_inputs, replay};

#[derive(Debug, PartialEq, Eq)]
pub enum Rejection {
    Invalid(String),
    OutOfTime,
}

fn invalid<T>(reason: impl Into<String>) -> Result<T, Rejection> {
    Err(Rejection::Invalid(reason.into()))
}
