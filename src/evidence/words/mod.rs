//! Checks evidence about a model on words, with none of the search's blaster or abstraction.
//!
//! A trace is replayed on numbers. A proof is checked on a reference circuit that is built here.

mod arithmetic;
mod arrays;
mod bits;
mod certificate;
mod foreign;
mod number;
mod query;
mod reference;
mod replay;
#[cfg(test)]
mod tests;
mod trace;

pub use arithmetic::evaluate;
pub use certificate::certificate;
pub use foreign::{check_certificate, check_witness};
pub use number::Number;
pub use query::check_depth;
pub use reference::{judged, reference};
pub use replay::Replay;
pub use trace::{check_lasso, check_stimulus, record, recorded_stimulus, replay, stimulus};
