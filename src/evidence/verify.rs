//! Judges a file of evidence from any tool.

use super::foreign::{check_certificate, check_witness};
use super::{Rejection, invalid, words};
use crate::circuit::{Model, Property};
use crate::error::{Error, ErrorCode};
use crate::format::{self, Witness, btor2};
use crate::words::Words;
use crate::work::Meter;
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub struct Verification {
    pub is_certificate: bool,
    /// Those that the evidence decides, if it is valid.
    pub properties: Vec<Property>,
    pub outcome: Result<(), Rejection>,
}

/// Without `wanted`, a certificate must prove every property of the model.
pub async fn verify(
    model: &Model,
    bytes: &[u8],
    wanted: Option<Property>,
    meter: &Rc<Meter>,
) -> Result<Verification, Error> {
    if let Some(missing) = wanted.filter(|&wanted| !model.circuit.has(wanted)) {
        let message = format!("the model has no property {missing}");
        return Err(Error::new(ErrorCode::BadOption, message));
    }
    let bytes = format::unpack(bytes).map_err(unreadable)?;
    let properties: Vec<Property> =
        wanted.map_or_else(|| model.circuit.properties().collect(), |one| vec![one]);
    if let Some(words) = model.words.as_ref().filter(|_| btor2::is_btor2(&bytes)) {
        let witness = btor2::read_btor2(&bytes).map_err(unreadable)?;
        let outcome = words::check_certificate(words, &properties, &witness, meter).await;
        return Ok(Verification { is_certificate: true, properties, outcome });
    }
    if model.words.is_none() && bytes.trim_ascii_start().starts_with(b"a") {
        let witness = format::read_aiger(&bytes).map_err(unreadable)?;
        let outcome = check_certificate(model, &properties, &witness, meter).await;
        return Ok(Verification { is_certificate: true, properties, outcome });
    }
    let witnesses: Vec<AnyWitness> = match &model.words {
        Some(words) => btor2::read_word_witnesses(&bytes)?
            .into_iter()
            .map(|one| AnyWitness::Words(words, one))
            .collect(),
        None => format::read_witnesses(&bytes)?.into_iter().map(AnyWitness::Bits).collect(),
    };
    let mut seen = FxHashSet::default();
    let claimed = witnesses.iter().flat_map(|witness| match witness {
        AnyWitness::Bits(witness) => witness.properties.iter().copied(),
        AnyWitness::Words(_, witness) => witness.properties.iter().copied(),
    });
    let properties: Vec<Property> = claimed.filter(|&property| seen.insert(property)).collect();
    let outcome = match wanted {
        _ if witnesses.is_empty() => invalid("it holds no trace"),
        Some(wanted) if !seen.contains(&wanted) => {
            invalid(format!("it is no witness for {wanted}"))
        }
        _ => check_witnesses(model, &witnesses, meter).await,
    };
    Ok(Verification { is_certificate: false, properties, outcome })
}

enum AnyWitness<'a> {
    Bits(Witness),
    Words(&'a Words, btor2::WordWitness),
}

async fn check_witnesses(
    model: &Model,
    witnesses: &[AnyWitness<'_>],
    meter: &Meter,
) -> Result<(), Rejection> {
    for (place, witness) in (1..).zip(witnesses) {
        let outcome = match witness {
            AnyWitness::Bits(witness) => check_witness(&model.circuit, witness, meter).await,
            AnyWitness::Words(words, witness) => words::check_witness(words, witness, meter).await,
        };
        match outcome {
            Err(Rejection(reason)) if witnesses.len() > 1 => {
                return invalid(format!("in witness {place} of {}, {reason}", witnesses.len()));
            }
            outcome => outcome?,
        }
    }
    Ok(())
}

fn unreadable(error: Error) -> Error {
    let message = format!("the evidence cannot be read: {error}");
    Error { code: ErrorCode::BadEvidence, message, ..error }
}
