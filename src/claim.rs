//! What a search says that it has found. A claim is about one circuit, and transforms carry it back
//! to the model. It counts for nothing until `evidence/claim.rs` has checked it there.

use crate::circuit::{Lasso, LivenessProof, Proof, Property, Trace};
use crate::words::{Abstraction, TermProof, Touched};

#[derive(Clone, Debug)]
pub enum Claim {
    /// The trace fails these bad states. With large arrays, `cells` has those that it touches.
    Trace { trace: Trace, cells: Vec<Touched>, fails: Vec<usize> },
    /// The proof holds, given the checked proofs of these numbers. With `arrays`, it is about
    /// another abstraction than the model's own, and assumes nothing.
    Proof { proof: Proof, assumed_proofs: Vec<usize>, arrays: Option<Abstraction> },
    /// The proof holds with wide words as terms, and some operators uninterpreted.
    Terms(TermProof),
    /// The lasso fails a justice property. A witness runs its loop `repeats` times, unless that is
    /// out of reach. No lasso has fewer than `fewest_steps` steps.
    Lasso {
        justice: usize,
        lasso: Lasso,
        cells: Vec<Touched>,
        repeats: Option<usize>,
        fewest_steps: Option<usize>,
    },
    /// The proof shows that a justice property holds.
    Liveness { justice: usize, proof: LivenessProof },
    /// None of these bad states holds in a step below `depth`.
    Depth { properties: Vec<usize>, depth: usize },
}

impl Claim {
    pub fn trace(trace: Trace, fails: Vec<usize>) -> Self {
        Self::Trace { trace, cells: Vec::new(), fails }
    }

    pub fn proof(proof: Proof) -> Self {
        Self::Proof { proof, assumed_proofs: Vec::new(), arrays: None }
    }

    pub fn lasso(justice: usize, lasso: Lasso) -> Self {
        Self::Lasso { justice, lasso, cells: Vec::new(), repeats: None, fewest_steps: None }
    }

    pub fn properties(&self) -> Vec<Property> {
        match self {
            Self::Trace { fails: properties, .. }
            | Self::Proof { proof: Proof { properties, .. }, .. }
            | Self::Depth { properties, .. } => {
                properties.iter().copied().map(Property::bad).collect()
            }
            Self::Terms(proof) => vec![Property::bad(proof.property)],
            Self::Lasso { justice, .. } | Self::Liveness { justice, .. } => {
                vec![Property::justice(*justice)]
            }
        }
    }

    /// Whether it says that its properties hold.
    pub fn is_proof(&self) -> bool {
        matches!(self, Self::Proof { .. } | Self::Terms(_) | Self::Liveness { .. })
    }

    /// What an error message calls it.
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Trace { .. } => "trace",
            Self::Lasso { .. } => "lasso",
            Self::Depth { .. } => "safe depth",
            Self::Proof { .. } | Self::Terms(_) | Self::Liveness { .. } => "proof",
        }
    }
}
