//! What a native check returns.

use crate::circuit::{Circuit, Lasso, LivenessProof, Model, Proof, Property, Trace};
use crate::engine::Actor;
use crate::evidence::{CheckedProofs, certificate, liveness_certificate};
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

/// It has been checked against the original circuit.
#[derive(Clone)]
pub enum Evidence {
    Proof {
        proofs: Rc<CheckedProofs>,
        number: usize,
    },
    /// The property fails in the last of the first `length` steps.
    Trace {
        trace: Rc<Trace>,
        length: usize,
        engine: Actor,
    },
    Liveness(Rc<LivenessProof>),
    /// A witness runs its loop `repeats` times. `None` if no witness is within reach.
    Lasso {
        lasso: Rc<Lasso>,
        repeats: Option<usize>,
    },
}

impl fmt::Debug for Evidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Proof { proofs, number } => proofs.get(*number).proof.fmt(formatter),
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

    pub fn trace(&self) -> Option<Trace> {
        let Self::Trace { trace, length, .. } = self else { return None };
        Some(trace.first_steps(*length))
    }
}

impl PropertyReport {
    pub fn verdict(&self) -> Verdict {
        match self.evidence {
            Some(Evidence::Proof { .. } | Evidence::Liveness(_)) => Verdict::Safe,
            Some(Evidence::Trace { .. } | Evidence::Lasso { .. }) => Verdict::Unsafe,
            None => Verdict::Unknown,
        }
    }

    /// For an unsafe property, its trace in the competition's format. A lasso has none if latches
    /// that the property does not depend on take too long to repeat.
    pub fn witness(&self) -> Option<String> {
        if let Some(Evidence::Lasso { lasso, repeats }) = &self.evidence {
            return Some(write_witness(
                Property::justice(self.index),
                &lasso.unrolled((*repeats)?),
            ));
        }
        Some(write_witness(Property::bad(self.index), &self.evidence.as_ref()?.trace()?))
    }

    /// For a safe property, its witness circuit as binary AIGER.
    pub fn certificate(&self) -> Option<Vec<u8>> {
        let circuit = &self.model.circuit;
        if let Some(Evidence::Liveness(proof)) = &self.evidence {
            let found = liveness_certificate(circuit, self.index, proof).ok()??;
            return Some(write_witness_circuit(&found.circuit, &found.other_state, true));
        }
        let proof = self.evidence.as_ref()?.proof(circuit)?;
        Some(write_aiger(&certificate(circuit, &proof).ok()?, true))
    }
}
