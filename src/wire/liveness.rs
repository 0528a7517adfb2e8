//! Liveness proofs as results store them.

use super::{Clause, WireProof, certificate};
use crate::circuit::{Lit, LivenessProof, Model, Monitor, Proof, Rank, Var};
use crate::error::{Error, ErrorCode};
use crate::evidence::{LivenessCertificate, join, liveness_certificate};
use crate::format::{read_aiger, write_witness_circuit};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum LivenessMethod {
    KLiveness,
    LivenessToSafety,
    Rlive,
}

/// Its literals are numbered as in a [`LivenessProof`], whatever numbers the file has.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct WireLiveness {
    method: LivenessMethod,
    rounds: usize,
    rank: Vec<u32>,
    rank_gates: Vec<[u32; 2]>,
    shoals: Vec<u32>,
    shoal_gates: Vec<[u32; 2]>,
    copied_latches: Vec<usize>,
    gates: Vec<[u32; 2]>,
    clauses: Vec<Clause>,
    depth: usize,
    except_initial: bool,
}

impl WireLiveness {
    pub fn new(LivenessProof { monitor, safety }: &LivenessProof) -> Self {
        let codes = |literals: &Vec<Lit>| literals.iter().map(|literal| literal.code()).collect();
        let gates = |gates: &[[Lit; 2]]| gates.iter().map(|gate| gate.map(Lit::code)).collect();
        let none = &Rank::default();
        let (method, rounds, rank, shoals, latches) = match monitor {
            Monitor::Rounds { rank, shoals, rounds } => {
                let method =
                    if shoals == none { LivenessMethod::KLiveness } else { LivenessMethod::Rlive };
                (method, *rounds, rank, shoals, &[][..])
            }
            Monitor::Return { latches } => {
                (LivenessMethod::LivenessToSafety, 0, none, none, &latches[..])
            }
        };
        Self {
            method,
            rounds,
            rank: codes(&rank.bits),
            rank_gates: gates(&rank.gates),
            shoals: codes(&shoals.bits),
            shoal_gates: gates(&shoals.gates),
            copied_latches: latches.to_vec(),
            gates: gates(&safety.gates),
            clauses: safety.clauses.iter().map(codes).collect(),
            depth: safety.depth,
            except_initial: safety.except_initial,
        }
    }

    /// The checker refuses literals that do not fit the model.
    pub(super) fn read(&self) -> LivenessProof {
        let literals = |codes: &Vec<u32>| codes.iter().copied().map(Lit::from_code).collect();
        let gates =
            |gates: &[[u32; 2]]| gates.iter().map(|gate| gate.map(Lit::from_code)).collect();
        let monitor = match self.method {
            LivenessMethod::KLiveness | LivenessMethod::Rlive => Monitor::Rounds {
                rank: Rank { gates: gates(&self.rank_gates), bits: literals(&self.rank) },
                shoals: Rank { gates: gates(&self.shoal_gates), bits: literals(&self.shoals) },
                rounds: self.rounds,
            },
            LivenessMethod::LivenessToSafety => {
                Monitor::Return { latches: self.copied_latches.clone() }
            }
        };
        let safety = Proof {
            properties: vec![0],
            gates: gates(&self.gates),
            clauses: self.clauses.iter().map(literals).collect(),
            depth: self.depth,
            except_initial: self.except_initial,
        };
        LivenessProof { monitor, safety }
    }
}

/// The clauses of a proof that name only the model's own latches, in the file's numbering.
pub fn invariants_of(model: &Model, proof: &LivenessProof) -> Vec<Clause> {
    let added_inputs = usize::from(matches!(proof.monitor, Monitor::Return { .. }));
    let in_file = |literal: &Lit| {
        let variable = Var::new(literal.var().index().checked_sub(added_inputs)?);
        let own = variable.being(!literal.is_negated());
        model.circuit.latch_index(variable).map(|_| model.numbering.in_file(own))
    };
    proof.safety.clauses.iter().filter_map(|clause| clause.iter().map(in_file).collect()).collect()
}

/// One witness circuit for these justice properties, and for the bad states that `proofs` claim.
pub fn justice_certificate(
    model: &Model,
    proofs: &[WireProof],
    justice: &[(usize, WireLiveness)],
    binary: bool,
) -> Result<Vec<u8>, Error> {
    let refusal = |message: String| Error::new(ErrorCode::BadEvidence, message);
    let mut parts = Vec::new();
    for (index, proof) in justice {
        if model.words.is_some() {
            let why = "has no certificate: BTOR2 has none for liveness";
            return Err(refusal(format!("the proof of j{index} {why}")));
        }
        let part = liveness_certificate(&model.circuit, *index, &proof.read())
            .map_err(|why| refusal(format!("the proof does not fit this model: {}", why.0)))?;
        let why = "has no certificate: Certifaiger's format cannot express it";
        parts.push(part.ok_or_else(|| refusal(format!("the proof of j{index} {why}")))?);
    }
    if !proofs.is_empty() {
        let circuit = read_aiger(&certificate(model, proofs, super::Format::Binary)?)?.circuit;
        parts.push(LivenessCertificate { circuit, other_state: Vec::new() });
    }
    let whole = if parts.len() == 1 { parts.remove(0) } else { join(&model.circuit, &parts) };
    Ok(write_witness_circuit(&whole.circuit, &whole.other_state, binary))
}
