//! The evidence for justice properties.

use super::{Circuit, Lit, Proof, Trace};

/// A run that goes on for ever: after its last step it repeats those from `loop_start` on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    pub trace: Trace,
    pub loop_start: usize,
}

impl Lasso {
    /// The run that goes round the loop so many times.
    pub fn unrolled(&self, rounds: usize) -> Trace {
        let mut trace = self.trace.clone();
        for _ in 1..rounds {
            trace.inputs.extend_from_slice(&self.trace.inputs[self.loop_start..]);
        }
        trace
    }
}

/// A justice property holds, because a monitor beside the circuit never reaches its bad state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LivenessProof {
    pub monitor: Monitor,
    /// In the numbering of the monitored circuit: the monitor's inputs follow the circuit's, and
    /// so do its latches.
    pub safety: Proof,
}

/// A proof only chooses its monitor. The checker builds it, so it cannot constrain the circuit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Monitor {
    /// k-liveness and rlive. A round ends when every recurring literal has been seen. The rank never
    /// falls, no shoal is ever left, and while all of them stay the same at most `rounds` rounds end.
    ///
    /// It has a latch for each literal, "seen in this round", then `rounds + 1` that count in unary.
    /// To `shoals`, the first kind are further latches of the circuit.
    Rounds { rank: Rank, shoals: Rank, rounds: usize },
    /// Liveness-to-safety. These latches, by index, never return to earlier values with every
    /// recurring literal seen on the way.
    ///
    /// It has an input, "save now". Its latches are a copy of each of these, with the same constant
    /// reset or else 0, then "saved", then one for each literal, "seen since".
    Return { latches: Vec<usize> },
}

/// A number that is a function of a circuit's latches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rank {
    /// They take the place of the circuit's own gates in the numbering, and read no input.
    pub gates: Vec<[Lit; 2]>,
    /// The most significant first.
    pub bits: Vec<Lit>,
}

impl Circuit {
    /// What a run must make true again and again to fail a justice property. Never empty.
    pub fn recurring(&self, justice: &[Lit]) -> Vec<Lit> {
        let literals = [&self.fairness, justice].concat();
        if literals.is_empty() { vec![Lit::TRUE] } else { literals }
    }
}
