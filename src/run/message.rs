//! What a run tells its host. Literals are those of the original circuit.

use super::Warning;
use crate::circuit::{Lit, Trace};
use crate::engine::{Actor, Event};
use crate::report::Evidence;
use serde::Serialize;

#[derive(Debug)]
pub enum Message {
    /// Unless `is_final`, a shorter trace may follow.
    Verdict {
        property: usize,
        actor: Actor,
        evidence: Evidence,
        is_final: bool,
    },
    Limit {
        property: usize,
        reason: Limit,
    },
    SafeDepth {
        property: usize,
        depth: usize,
    },
    InductionPath {
        property: usize,
        path: Trace,
    },
    Warning(Warning),
    Claims {
        unproved: Vec<usize>,
    },
    Lemmas {
        property: usize,
        lemmas: Vec<(usize, Vec<Lit>)>,
    },
    Event {
        property: usize,
        event: Event<Vec<Lit>>,
    },
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Limit {
    MaxDepth,
    MaxQueries,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    #[default]
    Simplifying,
    Searching,
    Shortening,
    Checking,
}

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Progress {
    pub phase: Phase,
    pub property: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub engine: Option<Actor>,
    pub depth: usize,
    pub lemmas: Vec<usize>,
    pub queries: u64,
    pub total_lemmas: usize,
    pub engines: Vec<ActorStats>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ActorStats {
    pub engine: Actor,
    pub queries: u64,
    pub work: u64,
    pub depth: usize,
}
