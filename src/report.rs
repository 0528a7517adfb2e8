//! What a native check returns.

use crate::circuit::{Circuit, Lasso, LivenessProof, Model, Proof, Property, Trace};
use crate::engine::Actor;
use crate::evidence::{CheckedProofs, certificate, liveness_certificate, words};
use crate::format::btor2::write_word_witness;
use crate::format::{write_aiger, write_witness, write_witness_circuit};
use crate::words::{Abstraction, Touched};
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

/// It has been checked against the original circuit.
#[derive(Clone)]
pub enum Evidence {
    Proof {
        proofs: Rc<CheckedProofs>,
        number: usize,
    },
    /// About another abstraction of a model's arrays than its own.
    ArrayProof(Rc<(Abstraction, Proof)>),
    /// The property fails in the last of the first `length` steps.
    Trace {
        trace: Rc<Trace>,
        cells: Rc<[Touched]>,
        length: usize,
        engine: Actor,
    },
    Liveness(Rc<LivenessProof>),
    /// A witness runs its loop `repeats` times. `None` if no witness is within reach.
    Lasso {
        lasso: Rc<Lasso>,
        repeats: Option<usize>,
        cells: Rc<[Touched]>,
    },
}

impl fmt::Debug for Evidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Proof { proofs, number } => proofs.get(*number).proof.fmt(formatter),
            Self::ArrayProof(proof) => proof.fmt(formatter),
            Self::Trace { trace, .. } => trace.fmt(formatter),
            Self::Liveness(proof) => proof.fmt(formatter),
            Self::Lasso { lasso, .. } => lasso.fmt(formatter),
        }
    }
}

impl Evidence {
    /// With all that it leans on.
    pub fn proof(&self, circuit: &Circuit) -> Option<Proof> {
        let Self::Proof { proofs, number } = self else { return None };
        Some(proofs.whole(circuit, vec![*number]))
    }

    #[cfg(test)]
    pub fn trace(&self) -> Option<Trace> {
        let Self::Trace { trace, length, .. } = self else { return None };
        Some(trace.first_steps(*length))
    }
}

impl PropertyReport {
    pub fn verdict(&self) -> Verdict {
        match self.evidence {
            Some(Evidence::Proof { .. } | Evidence::ArrayProof(_) | Evidence::Liveness(_)) => {
                Verdict::Safe
            }
            Some(Evidence::Trace { .. } | Evidence::Lasso { .. }) => Verdict::Unsafe,
            None => Verdict::Unknown,
        }
    }

    /// For an unsafe property, its trace in the competition's format. A lasso has none if latches
    /// that the property does not depend on take too long to repeat.
    pub fn witness(&self) -> Option<String> {
        let (property, trace, cells) = match self.evidence.as_ref()? {
            Evidence::Lasso { lasso, repeats, cells } => {
                (Property::justice(self.index), lasso.unrolled((*repeats)?), cells)
            }
            Evidence::Trace { trace, length, cells, .. } => {
                (Property::bad(self.index), trace.first_steps(*length), cells)
            }
            _ => return None,
        };
        let Some(words) = &self.model.words else { return Some(write_witness(property, &trace)) };
        Some(write_word_witness(words, property, &words::recorded_stimulus(words, &trace, cells)))
    }

    /// For a safe property, its witness circuit as binary AIGER, or as BTOR2 for such a model.
    pub fn certificate(&self) -> Option<Vec<u8>> {
        let circuit = &self.model.circuit;
        let evidence = self.evidence.as_ref()?;
        if let Some(words) = &self.model.words {
            let claim = match evidence {
                Evidence::ArrayProof(claim) => (**claim).clone(),
                _ => (words.plain.clone(), evidence.proof(circuit)?),
            };
            return words::certificate(words, &[claim]).ok().map(String::into_bytes);
        }
        if let Evidence::Liveness(proof) = evidence {
            let found = liveness_certificate(circuit, self.index, proof).ok()??;
            return Some(write_witness_circuit(&found.circuit, &found.other_state, true));
        }
        let proof = evidence.proof(circuit)?;
        Some(write_aiger(&certificate(circuit, &proof).ok()?, true))
    }
}
