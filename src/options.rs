//! What a check can be asked for.

use crate::circuit::{Circuit, Lit, LivenessProof, Proof, Property, Trace};
use crate::engine::Engine;
use crate::words::{Abstraction, TermProof};

/// The options of [`check`](crate::check). Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The indices of the bad states to decide. `None` means all, unless `justice` is given.
    pub properties: Option<Vec<usize>>,
    /// The indices of the justice properties to decide. `None` means all, unless `properties` is given.
    pub justice: Option<Vec<usize>>,
    pub engine: Engine,
    pub seed: u64,
    /// Only the steps below this one are searched.
    pub max_depth: Option<usize>,
    pub max_queries: Option<u64>,
    /// Once a property fails, look for a shortest trace.
    pub shortest: bool,
    /// Check each safe depth, and that a trace is a shortest one, as a proof is checked.
    pub check_depth: bool,
    /// Switches by name, as `docs/tuning.md` lists them. A boolean is 0 or 1.
    pub tuning: Vec<(String, f64)>,
}

impl Options {
    pub(crate) fn chosen(&self, circuit: &Circuit) -> Vec<Property> {
        if self.properties.is_none() && self.justice.is_none() {
            return circuit.properties().collect();
        }
        let bad = self.properties.iter().flatten().copied().map(Property::bad);
        bad.chain(self.justice.iter().flatten().copied().map(Property::justice)).collect()
    }
}

/// What only the JavaScript host asks for.
#[derive(Clone, Debug, Default)]
pub struct HostOptions {
    /// The properties to decide, in place of [`Options::properties`].
    pub properties: Option<Vec<Property>>,
    /// Those of the properties that are covers, and so are meant to fail.
    pub covers: Vec<Property>,
    pub conditions: Vec<Condition>,
    /// Whether to search at length for a step that no run reaches within the constraints.
    pub asks_about_runs: bool,
    pub events: bool,
    /// The literals that make up a step of a trace.
    pub watched: Vec<Lit>,
    /// Proofs to try again, and to use as far as they hold.
    pub proofs: Vec<Proof>,
    /// Proofs to try as they are, each about its own abstraction of the model's arrays.
    pub array_proofs: Vec<(Abstraction, Proof)>,
    /// Proofs to try as they are, each for one justice property.
    pub term_proofs: Vec<TermProof>,
    pub liveness: Vec<(Property, LivenessProof)>,
    /// Clauses that are worth trying as IC3's lemmas.
    pub lemmas: Vec<Vec<Lit>>,
    /// Clauses to prove. The host is told which could not be. `None` is one that cannot be.
    pub claims: Vec<Option<Vec<Lit>>>,
    pub traces: Vec<Trace>,
    pub worker: usize,
    pub workers: usize,
}

/// The condition under which some properties apply. They hold vacuously if it never does.
#[derive(Clone, Debug, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Condition {
    /// The id of a line of one bit in a BTOR2 model.
    pub node: u32,
    /// The properties, all of one kind. For justice, the condition counts in fair runs without end.
    pub properties: Vec<Property>,
}
