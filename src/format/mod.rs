//! Bytes to circuits and traces, and back.

pub mod btor2;
mod foreign;
mod numbering;
mod read;
mod scanner;
mod unpack;
mod witness;
mod write;

pub use read::read_aiger;
pub use unpack::{check_size, unpack};
pub use witness::{Witness, bits_to_text, read_witnesses, write_witness};
pub use write::{write_aiger, write_witness_circuit};

/// The limits. `docs/models.md` states them.
const MAX_BYTES: usize = 256 << 20;
const MAX_GATES: usize = 32 << 20;
/// For each other section. A binary file's inputs take no bytes, so its size is no bound on them.
const MAX_SECTION: usize = 2 << 20;
