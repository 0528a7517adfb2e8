//! The plain data that crosses to JavaScript and back, in the file's own literals.
//! `cargo test` writes the same types to `pkg/src/wire.ts`.

mod description;
mod lasso;
mod liveness;
mod message;
mod proof;
mod request;
mod structure;
mod trace;
#[cfg(test)]
mod typescript;
mod verification;
mod words;

pub use description::{Warning, describe, model_warnings};
pub use lasso::{Recurring, outside_loop, recurring};
pub use liveness::{WireLiveness, invariants_of, justice_certificate};
pub use message::{Failure, Lemma, Limit, Message};
pub use proof::{Format, WireProof, certificate};
pub use request::Request;
pub use structure::structure;
pub use trace::PackedTrace;
pub use verification::verify;

pub type Clause = Vec<u32>;
