//! What a native check returns.

use crate::circuit::{Circuit, Model, Proof, Property};
use crate::claim::Claim;
use crate::engine::Actor;
use crate::evidence::{CheckedProofs, certificate, liveness_certificate, words};
use crate::format::btor2::write_word_witness;
use crate::format::{write_aiger, write_witness, write_witness_circuit};
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Safe,
    Unsafe,
    Unknown,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The bad states, in the order in which they were asked for.
    pub properties: Vec<PropertyReport>,
    /// The justice properties, likewise. Their indices count from 0 again.
    pub justice: Vec<PropertyReport>,
    pub warnings: Vec<String>,
    pub queries: u64,
}

#[derive(Debug)]
pub struct PropertyReport {
    pub index: usize,
    /// The property fails in none of the steps below this one. Always 0 for justice.
    pub safe_depth: usize,
    pub(crate) evidence: Option<Evidence>,
    pub(crate) model: Rc<Model>,
}

/// A claim that has passed its check.
#[derive(Clone)]
pub struct Evidence {
    pub claim: Rc<Claim>,
    pub engine: Actor,
    /// For a trace, how many of its steps it takes to fail the property.
    pub length: usize,
    /// For a proof that may assume others, the store that has them and its own number there.
    pub stored: Option<(Rc<CheckedProofs>, usize)>,
}

impl fmt::Debug for Evidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.claim.fmt(formatter)
    }
}

impl Evidence {
    /// The proof, joined with all that it assumes.
    pub fn proof(&self, circuit: &Circuit) -> Option<Proof> {
        self.stored.as_ref().map(|(proofs, number)| proofs.whole(circuit, vec![*number]))
    }
}

impl PropertyReport {
    pub fn verdict(&self) -> Verdict {
        match &self.evidence {
            Some(evidence) if evidence.claim.is_proof() => Verdict::Safe,
            Some(_) => Verdict::Unsafe,
            None => Verdict::Unknown,
        }
    }

    /// For an unsafe property, its trace in the competition's format. A lasso has none if latches
    /// that the property does not depend on take too long to repeat.
    pub fn witness(&self) -> Option<String> {
        let Evidence { claim, length, .. } = self.evidence.as_ref()?;
        let (property, trace, cells) = match &**claim {
            Claim::Lasso { lasso, repeats, cells, .. } => {
                (Property::justice(self.index), lasso.unrolled((*repeats)?), cells)
            }
            Claim::Trace { trace, cells, .. } => {
                (Property::bad(self.index), trace.first_steps(*length), cells)
            }
            _ => return None,
        };
        let Some(words) = &self.model.words else { return Some(write_witness(property, &trace)) };
        Some(write_word_witness(words, property, &words::recorded_stimulus(words, &trace, cells)))
    }

    /// For a safe property, its witness circuit as binary AIGER, or as BTOR2 for such a model.
    pub fn certificate(&self) -> Option<Vec<u8>> {
        let (circuit, evidence) = (&self.model.circuit, self.evidence.as_ref()?);
        match (&self.model.words, &*evidence.claim) {
            (Some(words), Claim::Terms(proof)) => {
                words::certificate(words, &[], &[proof]).ok().map(String::into_bytes)
            }
            (Some(words), claim) => {
                let part = match claim {
                    Claim::Proof { proof, arrays: Some(arrays), .. } => {
                        (arrays.clone(), proof.clone())
                    }
                    _ => (words.plain.clone(), evidence.proof(circuit)?),
                };
                words::certificate(words, &[part], &[]).ok().map(String::into_bytes)
            }
            (None, Claim::Liveness { proof, .. }) => {
                let found = liveness_certificate(circuit, self.index, proof).ok()??;
                Some(write_witness_circuit(&found.circuit, &found.other_state, true))
            }
            (None, _) => {
                Some(write_aiger(&certificate(circuit, &evidence.proof(circuit)?).ok()?, true))
            }
        }
    }
}
