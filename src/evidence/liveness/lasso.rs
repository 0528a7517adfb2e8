//! Replays lassos.

use crate::budget;
use crate::circuit::{Circuit, Lasso, Lit, Trace, Var};
use crate::evidence::trace::run;
use crate::evidence::{Rejection, invalid};
use crate::work::Meter;

/// A lasso that closes on all latches within so many steps is written out in full.
const MAX_UNROLLED_STEPS: usize = 1024;
/// The limits of the search for a witness: its steps, its values, and the work.
const MAX_WITNESS_STEPS: usize = 1 << 20;
const MAX_WITNESS_VALUES: usize = 1 << 26;

/// Checks that the loop can go on for ever, and fails the property. Only the latches that the
/// property or a constraint depends on need return.
pub fn check_lasso(circuit: &Circuit, justice: usize, lasso: &Lasso) -> Result<(), Rejection> {
    let Some(literals) = circuit.justice.get(justice) else {
        return invalid(format!("the model has no property j{justice}"));
    };
    let (recurring, start) = (circuit.recurring(literals), lasso.loop_start);
    if start >= lasso.trace.inputs.len() {
        return invalid("its loop has no step");
    }
    let mut missing = recurring.clone();
    let (mut first, mut last) = (Vec::new(), Vec::new());
    run(circuit, &recurring, &lasso.trace, |step, values| {
        if step == start {
            first = values[circuit.latch_range()].to_vec();
        }
        if step >= start {
            missing.retain(|literal| !literal.under(values));
            last = circuit.next_state(values);
        }
        true
    })?;
    let cone = circuit.cone(recurring).latches;
    if let Some(index) = cone.into_iter().find(|&index| first[index] != last[index]) {
        return invalid(format!("latch {index} does not return to its value in step {start}"));
    }
    if !missing.is_empty() {
        return invalid(format!(
            "the loop from step {start} misses a literal of j{justice} or of fairness"
        ));
    }
    Ok(())
}

/// Checks a witness, which says nothing of where its loop starts and must close on all latches.
pub fn check_justice_witness(
    circuit: &Circuit,
    justice: usize,
    trace: &Trace,
) -> Result<(), Rejection> {
    let latches: Vec<Lit> = circuit.latch_range().map(|index| Var::new(index).lit()).collect();
    let mut last = Vec::new();
    run(circuit, &latches, trace, |_, values| {
        last = circuit.next_state(values);
        true
    })?;
    // The earliest start gives the longest loop, so no other can do better.
    let mut start = None;
    run(circuit, &latches, trace, |step, values| {
        start = (values[circuit.latch_range()] == last).then_some(step);
        start.is_none()
    })?;
    let Some(loop_start) = start else { return invalid("its last step leads to no earlier state") };
    check_lasso(circuit, justice, &Lasso { trace: trace.clone(), loop_start })
}

/// A witness must close on all latches. Unrolls a checked lasso until it does, if that is soon.
/// Gives how often the loop must then be run for it, unless that is out of reach.
pub async fn close_lasso(circuit: &Circuit, lasso: &mut Lasso, meter: &Meter) -> Option<usize> {
    let (stem, cycle) = lasso.trace.inputs.split_at(lasso.loop_start);
    let affordable = (budget::CLOSING_A_LASSO as usize / circuit.variables())
        .min(MAX_WITNESS_VALUES / circuit.first_gate())
        .min(MAX_WITNESS_STEPS);
    let max_rounds = (affordable / cycle.len()).max(2);
    let mut values = circuit.blank_values();
    let mut run = async |mut state: Vec<bool>, rows: &[Vec<bool>]| {
        for inputs in rows {
            circuit.evaluate_step(inputs, &state, &mut values);
            state = circuit.next_state(&values);
            meter.spend(circuit.variables()).await;
        }
        state
    };
    let mut state = run(lasso.trace.initial.clone(), stem).await;
    let mut round_of = rustc_hash::FxHashMap::default();
    let first_round = loop {
        if let Some(&round) = round_of.get(&state) {
            break round;
        }
        if round_of.len() == max_rounds {
            return None;
        }
        round_of.insert(state.clone(), round_of.len());
        state = run(state, cycle).await;
    };
    let (rounds, length) = (round_of.len(), cycle.len());
    if rounds > 1 && stem.len() + rounds * length > MAX_UNROLLED_STEPS {
        return Some(rounds);
    }
    lasso.trace = lasso.unrolled(rounds);
    lasso.loop_start += first_round * length;
    Some(1)
}
