//! Judges a file of evidence from any tool.

use super::foreign::{check_certificate, check_witness};
use super::{Rejection, invalid};
use crate::circuit::{Model, Property};
use crate::error::{Error, ErrorCode};
use crate::format::{self, Witness};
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
    if bytes.trim_ascii_start().starts_with(b"a") {
        let witness = format::read_aiger(&bytes).map_err(unreadable)?;
        let properties: Vec<Property> =
            wanted.map_or_else(|| model.circuit.properties().collect(), |one| vec![one]);
        let outcome = check_certificate(model, &properties, &witness, meter).await;
        return Ok(Verification { is_certificate: true, properties, outcome });
    }
    let witnesses = format::read_witnesses(&bytes)?;
    let mut seen = FxHashSet::default();
    let claimed = witnesses.iter().flat_map(|witness| witness.properties.iter().copied());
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

async fn check_witnesses(
    model: &Model,
    witnesses: &[Witness],
    meter: &Meter,
) -> Result<(), Rejection> {
    for (place, witness) in (1..).zip(witnesses) {
        match check_witness(&model.circuit, witness, meter).await {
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
