//! Passes from circuit to smaller circuit, and the way back for evidence.

mod classes;
mod constants;
mod equivalent_latches;
mod first_step;
mod prover;
mod rebuild;
mod reduction;
mod sweep;

pub use reduction::Reduction;

use crate::circuit::{Circuit, Lit};
use crate::tuning::Tuning;
use crate::work::{Meter, SLICE, within};
use std::rc::Rc;

const LATCH_BUDGET: u64 = 400 * SLICE;
const SWEEP_BUDGET: u64 = 200 * SLICE;

/// The passes that take linear time: cone of influence, structural hashing and constants.
pub async fn quickly(original: &Circuit, bad: Lit, tuning: &Tuning, meter: &Meter) -> Reduction {
    let mut reduction = Reduction::new(original, &[bad], tuning.cone_of_influence);
    meter.spend(20 * reduction.circuit.variables()).await;
    if let Some(circuit) = first_step::compile(&reduction.circuit) {
        reduction.mark_first_step(circuit);
    }
    if tuning.literal_invariants {
        reduction.merge(&constants::find(&reduction.circuit));
        meter.spend(20 * reduction.circuit.variables()).await;
    }
    reduction
}

/// The passes that ask SAT queries. Each has a budget of work.
pub async fn thoroughly(reduction: &mut Reduction, tuning: &Tuning, meter: &Rc<Meter>) {
    if tuning.equivalent_latches {
        let search = equivalent_latches::find(&reduction.circuit, meter);
        if let Some(merges) = within(meter, LATCH_BUDGET, search).await {
            reduction.merge(&merges);
        }
    }
    if tuning.sweep {
        let merges = sweep::find(&reduction.circuit, SWEEP_BUDGET, meter).await;
        reduction.merge(&merges);
    }
    meter.spend(20 * reduction.circuit.variables()).await;
}
