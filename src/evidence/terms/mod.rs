//! Checks proofs on terms, with none of the search's code and without blasting an opaque operator.

mod describe;
mod obligations;
mod smtlib;
mod subject;
#[cfg(test)]
mod tests;

pub use describe::Summary;
pub use obligations::check_term_proof;
pub use smtlib::smtlib;
pub use subject::Subject;
