//! What a native check returns.

use crate::circuit::{Model, Proof, Trace};
use crate::evidence::certificate;
use crate::format::{write_aiger, write_witness};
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
#[derive(Debug)]
pub enum Evidence {
    Proof(Proof),
    Trace { trace: Trace, shortest: bool },
}

impl PropertyReport {
    pub fn verdict(&self) -> Verdict {
        match self.evidence {
            Some(Evidence::Proof(_)) => Verdict::Safe,
            Some(Evidence::Trace { .. }) => Verdict::Unsafe,
            None => Verdict::Unknown,
        }
    }

    /// For an unsafe property, its trace in the competition's format.
    pub fn witness(&self) -> Option<String> {
        let Some(Evidence::Trace { trace, .. }) = &self.evidence else { return None };
        Some(write_witness(self.index, trace))
    }

    /// For a safe property, its witness circuit as binary AIGER.
    pub fn certificate(&self) -> Option<Vec<u8>> {
        let Some(Evidence::Proof(proof)) = &self.evidence else { return None };
        let circuit = &self.model.circuit;
        Some(write_aiger(&certificate(circuit, circuit.bad[self.index], proof).ok()?, true))
    }
}
