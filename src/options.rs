//! What a check can be asked for.

use crate::circuit::{Lit, Trace};
use crate::engine::Engine;

/// The options of [`check`](crate::check). Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The indices of the properties to decide. `None` means all.
    pub properties: Option<Vec<usize>>,
    pub engine: Engine,
    pub seed: u64,
    /// Only the steps below this one are searched.
    pub max_depth: Option<usize>,
    pub max_queries: Option<u64>,
    /// Once a property fails, look for a shortest trace.
    pub shortest: bool,
    /// Switches by name, as `docs/tuning.md` lists them. A boolean is 0 or 1.
    pub tuning: Vec<(String, f64)>,
}

/// What only the JavaScript host asks for.
#[derive(Clone, Debug, Default)]
pub struct HostOptions {
    pub events: bool,
    /// Clauses to prove again, and to use where they hold.
    pub lemmas: Vec<Vec<Lit>>,
    /// The same, but the host is told which could not be proved. `None` is one that cannot be.
    pub claims: Vec<Option<Vec<Lit>>>,
    pub traces: Vec<Trace>,
    pub worker: usize,
    pub workers: usize,
}
