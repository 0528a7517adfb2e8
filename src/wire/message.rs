//! What a run tells its host.

use super::{Clause, PackedTrace, Recurring, Warning, WireLiveness, WireProof};
use crate::circuit::Property;
use crate::engine::{Actor, Event};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize)]
#[serde(tag = "type", rename_all = "kebab-case", rename_all_fields = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Message {
    /// A proof of these was found, and is yet to be checked.
    Checking {
        properties: Vec<Property>,
    },
    /// The proof has been checked.
    Proof {
        /// Its place among this worker's proofs, if later ones may assume it.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        number: Option<usize>,
        /// The numbers of the proofs that it assumes.
        assumed_proofs: Vec<usize>,
        proof: WireProof,
        decides: Vec<Property>,
        engine: Actor,
    },
    /// The trace has been replayed.
    Trace {
        trace: PackedTrace,
        failures: Vec<Failure>,
        engine: Actor,
    },
    /// A justice property holds. The proof has been checked.
    Live {
        property: Property,
        /// Its clauses that name only the model's latches.
        invariants: Vec<Clause>,
        proof: WireLiveness,
        engine: Actor,
    },
    /// A justice property fails. The lasso has been replayed.
    Lasso {
        property: Property,
        trace: PackedTrace,
        loop_start: usize,
        /// How often a witness must run the loop to close on all latches. 0 if that is out of reach.
        repeats: usize,
        conditions: Vec<Recurring>,
        /// The columns that do not repeat with the loop as it is listed.
        outside_loop: Vec<usize>,
        shortest: bool,
        /// Unless the lasso is final, a shortest one follows.
        is_final: bool,
        engine: Actor,
    },
    /// This worker has ended its work on these without a verdict.
    Limit {
        properties: Vec<Property>,
        reason: Limit,
    },
    SafeDepth {
        properties: Vec<Property>,
        depth: usize,
    },
    InductionPath {
        trace: PackedTrace,
        breaks: Vec<Property>,
    },
    /// What IC3 had learnt about these when the run ended.
    Snapshot {
        properties: Vec<Property>,
        lemmas: Vec<Clause>,
    },
    Warning(Warning),
    /// Answers one of the request's `conditions`, by the properties that it enables.
    Enabled {
        properties: Vec<Property>,
        is_ever: bool,
    },
    /// Answers the request's `runs`. `end` is the first step that no run reaches, if one was found.
    Runs {
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        end: Option<usize>,
    },
    Claims {
        /// The positions in `claims` of the clauses that could not be proved.
        unproved: Vec<usize>,
    },
    /// These lemmas are for the other workers.
    Lemmas {
        property: Property,
        lemmas: Vec<Lemma>,
    },
    Event {
        property: usize,
        event: Event<Clause>,
    },
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Failure {
    pub property: Property,
    /// How many of the trace's steps it takes.
    pub length: usize,
    pub shortest: bool,
    /// Unless the failure is final, a shorter trace may follow, or word that there is none.
    pub is_final: bool,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Limit {
    MaxDepth,
    MaxQueries,
    Unsupported,
    Memory,
}

#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Lemma {
    pub level: usize,
    pub clause: Clause,
}
