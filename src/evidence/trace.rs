//! Replays traces.

use super::{Rejection, invalid};
use crate::circuit::{Circuit, Lit, Trace};

/// Gives the number of steps up to and including the first in which `bad` holds.
pub fn check_trace(circuit: &Circuit, bad: Lit, trace: &Trace) -> Result<usize, Rejection> {
    replay(circuit, &[bad], trace).length()
}

pub struct Replay {
    /// For each bad state, the number of steps up to and including the first in which it holds.
    pub lengths: Vec<Option<usize>>,
    /// Why the trace is no run from some step on. What it showed before that step stands.
    pub end: Result<(), Rejection>,
}

impl Replay {
    /// That of the first bad state, which must be reached.
    pub fn length(self) -> Result<usize, Rejection> {
        self.lengths[0].map_or_else(|| self.end.and(invalid("it reaches no bad state")), Ok)
    }
}

pub fn replay(circuit: &Circuit, bad: &[Lit], trace: &Trace) -> Replay {
    let mut lengths = vec![None; bad.len()];
    let mut unseen: Vec<usize> = (0..bad.len()).collect();
    let end = run(circuit, bad, trace, |step, values| {
        for index in unseen.extract_if(.., |index| bad[*index].under(values)) {
            lengths[index] = Some(step + 1);
        }
        !unseen.is_empty()
    });
    Replay { lengths, end }
}

/// Shows `visit` each step of the run, for as long as it says to go on. After the first step,
/// only the cone of `roots` has its values.
pub(super) fn run(
    circuit: &Circuit,
    roots: &[Lit],
    trace: &Trace,
    mut visit: impl FnMut(usize, &[bool]) -> bool,
) -> Result<(), Rejection> {
    if trace.initial.len() != circuit.latches.len() {
        let (given, wanted) = (trace.initial.len(), circuit.latches.len());
        return invalid(format!("its initial state has {given} values for {wanted} latches"));
    }
    let cone = circuit.cone(roots.iter().copied());
    let mut values = circuit.blank_values();
    for (step, inputs) in trace.inputs.iter().enumerate() {
        if inputs.len() != circuit.inputs {
            let (given, wanted) = (inputs.len(), circuit.inputs);
            return invalid(format!("step {step} has {given} values for {wanted} inputs"));
        }
        if step == 0 {
            circuit.evaluate_step(inputs, &trace.initial, &mut values);
            let is_reset = |index: usize| {
                let reset = circuit.latches[index].reset;
                reset.is_none_or(|reset| reset.under(&values) == trace.initial[index])
            };
            if let Some(index) = (0..trace.initial.len()).find(|&index| !is_reset(index)) {
                return invalid(format!("latch {index} does not start at its reset value"));
            }
        } else {
            cone.advance(circuit, &mut values);
            values[circuit.input_range()].copy_from_slice(inputs);
            cone.evaluate(circuit, &mut values);
        }
        if !circuit.constraints_hold(&values) {
            return invalid(format!("a constraint fails in step {step}"));
        }
        if !visit(step, &values) {
            break;
        }
    }
    Ok(())
}
