//! What a native check returns.

use crate::circuit::{Circuit, Model, Proof, Trace};
use crate::engine::Actor;
use crate::evidence::{CheckedProofs, certificate};
use crate::format::{write_aiger, write_witness};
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
    /// In the order in which they were asked for. Justice properties are not listed.
    pub properties: Vec<PropertyReport>,
    pub warnings: Vec<String>,
    pub queries: u64,
}

#[derive(Debug)]
pub struct PropertyReport {
    pub index: usize,
    /// The property fails in none of the steps below this one.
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
}

impl fmt::Debug for Evidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Proof { proofs, number } => proofs.get(*number).proof.fmt(formatter),
            Self::Trace { trace, .. } => trace.fmt(formatter),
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
            Some(Evidence::Proof { .. }) => Verdict::Safe,
            Some(Evidence::Trace { .. }) => Verdict::Unsafe,
            None => Verdict::Unknown,
        }
    }

    /// For an unsafe property, its trace in the competition's format.
    pub fn witness(&self) -> Option<String> {
        Some(write_witness(self.index, &self.evidence.as_ref()?.trace()?))
    }

    /// For a safe property, its witness circuit as binary AIGER.
    pub fn certificate(&self) -> Option<Vec<u8>> {
        let circuit = &self.model.circuit;
        let proof = self.evidence.as_ref()?.proof(circuit)?;
        Some(write_aiger(&certificate(circuit, &proof).ok()?, true))
    }
}
