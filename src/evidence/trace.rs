//! Replays traces.

use super::{Rejection, invalid};
use crate::circuit::{Circuit, Lit, Node, Trace};

/// Shows `visit` the value of every variable in each step.
pub fn replay(circuit: &Circuit, trace: &Trace, mut visit: impl FnMut(&[bool])) {
    let mut values = circuit.blank_values();
    let mut state = trace.initial.clone();
    for inputs in &trace.inputs {
        circuit.evaluate_step(inputs, &state, &mut values);
        visit(&values);
        state = circuit.next_state(&values);
    }
}

/// Gives the number of steps up to and including the first in which `bad` holds.
pub fn check_trace(circuit: &Circuit, bad: Lit, trace: &Trace) -> Result<usize, Rejection> {
    if trace.initial.len() != circuit.latches.len() {
        let (given, wanted) = (trace.initial.len(), circuit.latches.len());
        return invalid(format!("its initial state has {given} values for {wanted} latches"));
    }
    let mut values = circuit.blank_values();
    let mut state = trace.initial.clone();
    for (step, inputs) in trace.inputs.iter().enumerate() {
        if inputs.len() != circuit.inputs {
            return invalid(format!(
                "step {step} has {} values for {} inputs",
                inputs.len(),
                circuit.inputs
            ));
        }
        circuit.evaluate_step(inputs, &state, &mut values);
        let is_reset = |index: usize| {
            circuit.latches[index].reset.is_none_or(|reset| reset.under(&values) == state[index])
        };
        if step == 0
            && let Some(index) = (0..state.len()).find(|&index| !is_reset(index))
        {
            return invalid(format!("latch {index} does not start at its reset value"));
        }
        if !circuit.constraints_hold(&values) {
            return invalid(format!("a constraint fails in step {step}"));
        }
        if bad.under(&values) {
            return Ok(step + 1);
        }
        state = circuit.next_state(&values);
    }
    invalid("it reaches no bad state")
}

/// For each step, the inputs that may all take any value: the last step still fails, under the
/// constraints. Free latches are held as they are.
pub fn irrelevant_inputs(circuit: &Circuit, bad: Lit, trace: &Trace) -> Vec<Vec<bool>> {
    let mut states = Vec::new();
    replay(circuit, trace, |values| states.push(values[circuit.latch_range()].to_vec()));
    let mut values = circuit.blank_values();
    let mut needed: Vec<bool> = circuit.blank_values();
    let mut rows = vec![Vec::new(); states.len()];
    let mut pending = vec![bad.var()];
    for step in (0..states.len()).rev() {
        circuit.evaluate_step(&trace.inputs[step], &states[step], &mut values);
        needed.fill(false);
        pending.extend(circuit.constraints.iter().map(|constraint| constraint.var()));
        let mut earlier = Vec::new();
        while let Some(variable) = pending.pop() {
            if std::mem::replace(&mut needed[variable.index()], true) {
                continue;
            }
            match circuit.node(variable) {
                Node::Gate(operands) if values[variable.index()] => {
                    pending.extend(operands.map(Lit::var))
                }
                Node::Gate(operands) => {
                    // One false operand is enough: best one that is needed anyway, worst an input.
                    let cost = |operand: &Lit| {
                        (
                            !needed[operand.var().index()],
                            matches!(circuit.node(operand.var()), Node::Input(_)),
                        )
                    };
                    let false_operands =
                        operands.into_iter().filter(|operand| !operand.under(&values));
                    pending.extend(false_operands.min_by_key(cost).map(Lit::var));
                }
                Node::Latch(index) if step == 0 => {
                    pending.extend(circuit.latches[index].reset.map(Lit::var))
                }
                Node::Latch(index) => earlier.push(circuit.latches[index].next.var()),
                Node::False | Node::Input(_) => {}
            }
        }
        rows[step] = needed[circuit.input_range()].iter().map(|needed| !needed).collect();
        pending = earlier;
    }
    rows
}
