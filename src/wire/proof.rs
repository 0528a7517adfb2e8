//! Proofs in the file's numbering.

use super::Clause;
use super::words::{ProofArrays, Renumbering};
use crate::circuit::{Lit, Model, Proof, Var};
use crate::error::{Error, ErrorCode};
use crate::evidence::Rejection;
use crate::evidence::terms::{Subject, Summary};
use crate::words::{Layout, TermProof};
use crate::{evidence, format};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct WireProof {
    /// The indices of the bad states in its claim.
    properties: Vec<usize>,
    /// Each is a literal that the model does not have, and the two whose conjunction it is.
    gates: Vec<[u32; 3]>,
    clauses: Vec<Clause>,
    depth: usize,
    except_initial: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) arrays: Option<ProofArrays>,
    /// A proof on terms has these two, and no clauses.
    #[serde(skip_serializing_if = "Option::is_none")]
    uninterpreted: Option<Box<Summary>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "unknown"))]
    pub(super) terms: Option<Box<TermProof>>,
}

impl WireProof {
    /// Its gates get the literals from `first_unused` on.
    pub fn new(model: &Model, proof: &Proof, first_unused: u32) -> Self {
        let first_gate = 2 * model.circuit.first_gate() as u32;
        let in_file = |literal: Lit| match literal.code().checked_sub(first_gate) {
            Some(own) => first_unused + own,
            None => model.numbering.in_file(literal),
        };
        Self::numbered(proof, first_unused, &in_file)
    }

    /// For a proof about the layout's circuit. Also gives the next literal that is unused.
    pub fn with_arrays(
        model: &Model,
        layout: &Layout,
        proof: &Proof,
        first_unused: u32,
    ) -> (Self, u32) {
        let numbers = Renumbering::new(model, layout, first_unused);
        let first_gate = first_unused + 2 * numbers.first_gate as u32;
        let used = proof.clauses.iter().flatten().chain(proof.gates.iter().flatten()).copied();
        let arrays = Some(ProofArrays::new(layout, &numbers, used));
        let numbered = Self::numbered(proof, first_gate, &|literal| numbers.on_wire(literal));
        (Self { arrays, ..numbered }, first_gate + 2 * proof.gates.len() as u32)
    }

    pub fn on_terms(model: &Model, proof: &TermProof) -> Self {
        let subject = model.words.as_ref().and_then(|words| Subject::new(words, proof).ok());
        Self {
            properties: vec![proof.property],
            depth: 1,
            uninterpreted: subject.map(|subject| Box::new(subject.summary())),
            terms: Some(Box::new(proof.clone())),
            ..Self::default()
        }
    }

    fn numbered(proof: &Proof, first_gate: u32, in_file: &dyn Fn(Lit) -> u32) -> Self {
        let gate = |(place, &[left, right]): (u32, &[Lit; 2])| {
            [first_gate + 2 * place, in_file(left), in_file(right)]
        };
        let clause = |clause: &Vec<Lit>| clause.iter().copied().map(in_file).collect();
        Self {
            properties: proof.properties.clone(),
            gates: (0..).zip(&proof.gates).map(gate).collect(),
            clauses: proof.clauses.iter().map(clause).collect(),
            depth: proof.depth,
            except_initial: proof.except_initial,
            ..Self::default()
        }
    }

    pub(super) fn read(&self, model: &Model) -> Result<Proof, &'static str> {
        let numbers = self.arrays.as_ref().map(|arrays| arrays.renumbering(model)).transpose()?;
        let first_gate = numbers.as_ref().map_or(model.circuit.first_gate(), |one| one.first_gate);
        let in_circuit = |own: &FxHashMap<u32, Lit>, literal: u32| {
            let leaf = || match &numbers {
                Some(numbers) => numbers.leaf(literal),
                None => {
                    model.numbering.in_circuit(literal).filter(|one| one.var().index() < first_gate)
                }
            };
            let gate = own.get(&(literal & !1)).map(|&gate| gate ^ (literal & 1 == 1));
            gate.or_else(leaf).ok_or("a literal is no input or latch, and no gate of the proof")
        };
        let (mut own, mut gates) = (FxHashMap::default(), Vec::new());
        for &[literal, left, right] in &self.gates {
            let gate = Var::new(first_gate + gates.len()).lit();
            gates.push([in_circuit(&own, left)?, in_circuit(&own, right)?]);
            own.insert(literal, gate);
        }
        let clause = |clause: &Clause| clause.iter().map(|&one| in_circuit(&own, one)).collect();
        Ok(Proof {
            properties: self.properties.clone(),
            gates,
            clauses: self.clauses.iter().map(clause).collect::<Result<_, _>>()?,
            depth: self.depth,
            except_initial: self.except_initial,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Ascii,
    Binary,
    /// Only for a model of words.
    Smtlib,
}

/// One certificate for all that the proofs claim.
pub fn certificate(model: &Model, proofs: &[WireProof], format: Format) -> Result<Vec<u8>, Error> {
    let misfit = |why: &str| {
        Error::new(ErrorCode::BadEvidence, format!("the proof does not fit this model: {why}"))
    };
    if proofs.iter().any(|proof| proof.depth == 0) {
        return Err(misfit("its depth is 0"));
    }
    let parts: Result<Vec<Proof>, _> = proofs.iter().map(|proof| proof.read(model)).collect();
    let (mut plain, mut claims, mut on_terms) = (Vec::new(), Vec::new(), Vec::new());
    for (part, WireProof { arrays, terms, .. }) in parts.map_err(misfit)?.into_iter().zip(proofs) {
        match (terms, arrays) {
            (Some(terms), _) => on_terms.push(&**terms),
            (None, Some(arrays)) => claims.push((arrays.abstraction.clone(), part)),
            (None, None) => plain.push(part),
        }
    }
    let proof = Proof::union(&model.circuit, &plain);
    if let Some(words) = &model.words {
        claims.extend((!plain.is_empty()).then(|| (words.plain.clone(), proof)));
        let text = match format {
            Format::Smtlib if claims.is_empty() => evidence::terms::smtlib(words, &on_terms),
            Format::Smtlib => Err(Rejection(
                "SMT-LIB is for proofs on terms, and this one is on bits. Ask for BTOR2".into(),
            )),
            _ => evidence::words::certificate(words, &claims, &on_terms),
        };
        return text.map(String::into_bytes).map_err(|Rejection(why)| {
            Error::new(ErrorCode::BadEvidence, format!("the proof has no certificate: {why}"))
        });
    }
    if !on_terms.is_empty() {
        return Err(misfit("it is about words"));
    }
    match evidence::certificate(&model.circuit, &proof) {
        Ok(circuit) => Ok(format::write_aiger(&circuit, format == Format::Binary)),
        Err(rejection) => Err(misfit(&rejection.0)),
    }
}
