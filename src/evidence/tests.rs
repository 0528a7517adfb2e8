//! Corrupted evidence must be rejected, and sound evidence accepted.

mod formula;
mod implication;
mod plain;
mod proof;
mod referee;
mod trace;
mod verify;

use crate::circuit::{Circuit, Property};
use crate::format::{read_aiger, write_aiger};

/// What `verify` says of the witness circuit, as a certificate for one bad state.
pub fn certifies(model: &Circuit, index: usize, witness: &Circuit) -> Result<(), super::Rejection> {
    let (model, meter) = (read_aiger(&write_aiger(model, false)).unwrap(), std::rc::Rc::default());
    let bytes = write_aiger(witness, true);
    let verification = super::verify(&model, &bytes, Some(Property::bad(index)), &meter);
    crate::work::finish(&meter, verification).unwrap().outcome
}
