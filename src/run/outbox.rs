//! The messages that wait for the host.

use crate::circuit::{Lit, Model, Property, Trace};
use crate::claim::Claim;
use crate::report::Evidence;
use crate::wire::{self, Failure, Message, PackedTrace, WireLiveness, WireProof, invariants_of};
use crate::words::{Layout, Touched};
use crate::work::Meter;
use std::cell::{Cell, RefCell};

/// Failures on one trace are sent apart, each with the inputs that matter to it alone, while that
/// takes no more than so many steps of one variable, and so many copies.
const APART_LIMIT: usize = 4_000_000;
const MAX_APART: usize = 32;

pub struct Outbox {
    pub messages: RefCell<Vec<Message>>,
    /// Set from the start of a proof's check until the host has been told.
    pub begins_check: Cell<bool>,
    /// The literals that make up a step of a trace.
    watched: Vec<Lit>,
    /// The next literal for a gate of a proof.
    first_unused: Cell<u32>,
}

impl Outbox {
    pub fn new(model: &Model, watched: Vec<Lit>) -> Self {
        let first_unused = Cell::new(model.numbering.first_unused());
        Self { messages: RefCell::default(), begins_check: Cell::new(false), watched, first_unused }
    }

    pub fn send(&self, message: Message) {
        self.messages.borrow_mut().push(message);
    }

    /// Each of `goals` is a step, and a literal that holds in it.
    pub fn pack(
        &self,
        model: &Model,
        trace: &Trace,
        cells: &[Touched],
        goals: &[(usize, Lit)],
    ) -> PackedTrace {
        PackedTrace::new(model, &self.watched, trace, cells, goals)
    }

    /// Sends evidence that proves `decides`, or that shows `failures`.
    pub fn send_evidence(
        &self,
        model: &Model,
        evidence: &Evidence,
        decides: Vec<Property>,
        failures: Vec<Failure>,
        meter: &Meter,
    ) {
        let (circuit, engine) = (&model.circuit, evidence.engine);
        match &*evidence.claim {
            Claim::Proof { proof, arrays, .. } => {
                let stored = evidence.stored.as_ref().map(|(proofs, at)| (proofs.get(*at), *at));
                let proof = stored.as_ref().map_or(proof, |(checked, _)| &checked.proof);
                let first = self.first_unused.get();
                let (proof, next) = match model.words.as_ref().zip(arrays.as_ref()) {
                    Some((words, arrays)) => {
                        WireProof::with_arrays(model, &Layout::new(words, arrays), proof, first)
                    }
                    None => {
                        (WireProof::new(model, proof, first), first + 2 * proof.gates.len() as u32)
                    }
                };
                self.first_unused.set(next);
                let (assumed, number) =
                    stored.map(|(one, at)| (one.assumed_proofs.clone(), at)).unzip();
                let assumed_proofs = assumed.unwrap_or_default();
                self.send(Message::Proof { number, assumed_proofs, proof, decides, engine });
            }
            Claim::Terms(proof) => {
                let (proof, assumed_proofs) = (WireProof::on_terms(model, proof), Vec::new());
                self.send(Message::Proof { number: None, assumed_proofs, proof, decides, engine });
            }
            Claim::Liveness { proof, .. } => decides.into_iter().for_each(|property| {
                let (invariants, proof) = (invariants_of(model, proof), WireLiveness::new(proof));
                self.send(Message::Live { property, invariants, proof, engine });
            }),
            Claim::Trace { trace, cells, .. } => {
                let size = circuit.variables().saturating_mul(trace.inputs.len());
                let is_apart = failures.len() <= MAX_APART
                    && failures.len().saturating_mul(size) <= APART_LIMIT;
                for failures in failures.chunks(if is_apart { 1 } else { failures.len() }) {
                    let goal = |one: &Failure| (one.length - 1, circuit.bad[one.property.index]);
                    let goals: Vec<(usize, Lit)> = failures.iter().map(goal).collect();
                    let longest = failures.iter().map(|one| one.length).max().unwrap_or(0);
                    meter.add(circuit.variables().saturating_mul(longest));
                    let trace = self.pack(model, &trace.first_steps(longest), cells, &goals);
                    self.send(Message::Trace { trace, failures: failures.to_vec(), engine });
                }
            }
            Claim::Lasso { lasso, cells, repeats, .. } => {
                for Failure { property, length, shortest, is_final } in failures {
                    meter.add(circuit.variables().saturating_mul(length));
                    self.send(Message::Lasso {
                        property,
                        trace: self.pack(model, &lasso.trace, cells, &[]),
                        loop_start: lasso.loop_start,
                        repeats: repeats.unwrap_or(0),
                        conditions: wire::recurring(model, property.index, lasso),
                        outside_loop: match repeats {
                            Some(1) => Vec::new(),
                            _ => wire::outside_loop(model, &self.watched, lasso),
                        },
                        shortest,
                        is_final,
                        engine,
                    });
                }
            }
            &Claim::Depth { depth, .. } => {
                self.send(Message::SafeDepth { properties: evidence.claim.properties(), depth });
            }
        }
    }
}
