//! What the host asks of a run.

use super::description::signals;
use super::{Clause, WireLiveness, WireProof};
use crate::circuit::{Model, Property, Trace};
use crate::engine::Engine;
use crate::options::{Condition, HostOptions, Options};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Request {
    properties: Vec<Property>,
    /// Those of `properties` that are covers.
    covers: Option<Vec<Property>>,
    /// An `"enabled"` message answers each, if one of its properties is proved and time allows.
    conditions: Option<Vec<Condition>>,
    /// Whether to search at length for a step that no run reaches. A `"runs"` message answers.
    runs: Option<bool>,
    engine: Option<Engine>,
    seed: Option<f64>,
    /// Only the steps below this one are searched.
    max_depth: Option<f64>,
    max_queries: Option<f64>,
    shortest: Option<bool>,
    check_depth: Option<bool>,
    tuning: Option<Vec<(String, f64)>>,
    /// Report single steps, for `"ic3"` and `"paper"`.
    events: Option<bool>,
    /// Literals whose values are appended to each step of a trace. Undefined ones read 0.
    wires: Option<Clause>,
    /// Proofs to try again, and to keep as far as they hold. Their `properties` do not count.
    proofs: Option<Vec<WireProof>>,
    /// Proofs of justice properties, to try as they are.
    liveness: Option<Vec<(Property, WireLiveness)>>,
    /// Clauses over latches that are worth trying as lemmas.
    lemmas: Option<Vec<Clause>>,
    /// Clauses over latches to prove. A `"claims"` message answers.
    claims: Option<Vec<Clause>>,
    traces: Option<Vec<Stimulus>>,
    /// This worker's place among `workers`, which decides its engines and its first property.
    worker: Option<usize>,
    workers: Option<usize>,
}

/// A trace to try: a `0` or `1` for each latch, and for each input in each step.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stimulus {
    initial: String,
    inputs: Vec<String>,
}

impl Request {
    pub fn split(self, model: &Model) -> (Options, HostOptions) {
        let options = Options {
            properties: None,
            justice: None,
            engine: self.engine.unwrap_or_default(),
            seed: self.seed.unwrap_or_default() as u64,
            max_depth: self.max_depth.map(|depth| depth as usize),
            max_queries: self.max_queries.map(|queries| queries as u64),
            shortest: self.shortest.unwrap_or_default(),
            check_depth: self.check_depth.unwrap_or_default(),
            tuning: self.tuning.unwrap_or_default(),
        };
        let bits = |text: &String| text.bytes().map(|byte| byte == b'1').collect();
        let trace = |hint: &Stimulus| Trace {
            initial: bits(&hint.initial),
            inputs: hint.inputs.iter().map(bits).collect(),
        };
        let clause = |clause: &Clause| model.clause_in_circuit(clause);
        let wires = self.wires.iter().flatten();
        let wires = wires.map(|&wire| model.numbering.in_circuit(wire).unwrap_or_default());
        let (mut proofs, mut array_proofs) = (Vec::new(), Vec::new());
        let term_proofs = self
            .proofs
            .iter()
            .flatten()
            .filter_map(|hint| hint.terms.as_deref().cloned())
            .collect();
        for hint in self.proofs.iter().flatten().filter(|hint| hint.terms.is_none()) {
            match (hint.read(model), &hint.arrays) {
                (Ok(proof), None) => proofs.push(proof),
                (Ok(proof), Some(arrays)) => array_proofs.push((arrays.abstraction.clone(), proof)),
                (Err(_), _) => {}
            }
        }
        let host = HostOptions {
            properties: Some(self.properties),
            covers: self.covers.unwrap_or_default(),
            conditions: self.conditions.unwrap_or_default(),
            asks_about_runs: self.runs.unwrap_or_default(),
            events: self.events.unwrap_or_default(),
            watched: signals(model).into_iter().map(|signal| signal.2).chain(wires).collect(),
            proofs,
            array_proofs,
            term_proofs,
            liveness: self.liveness.iter().flatten().map(|hint| (hint.0, hint.1.read())).collect(),
            lemmas: self.lemmas.iter().flatten().filter_map(clause).collect(),
            claims: self.claims.iter().flatten().map(clause).collect(),
            traces: self.traces.iter().flatten().map(trace).collect(),
            worker: self.worker.unwrap_or(0),
            workers: self.workers.unwrap_or(1),
        };
        (options, host)
    }
}
