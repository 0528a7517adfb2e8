//! Localisation: cubes name only the latches that have been admitted, and at first none is.
//!
//! Queries keep the whole circuit, so every lemma is true of it. Only a chain of obligations may
//! be spurious, as it takes the other latches for inputs.

use super::Ic3;
use crate::circuit::Trace;
use crate::encode::System;
use crate::engine::obligation::State;

impl Ic3<'_> {
    /// Runs the chain's inputs on the circuit. Admits the latches that it first gets wrong, and
    /// says whether there were any.
    pub(super) async fn refine(&mut self, first: &State, trace: &Trace) -> bool {
        let Some(admitted) = &mut self.lifter.admitted else { return false };
        let circuit = &self.shared.circuit;
        let mut values = circuit.blank_values();
        let mut latches = circuit.initial_state(&trace.inputs[0], &trace.initial);
        let mut is_spurious = false;
        for (state, inputs) in first.chain().zip(&trace.inputs) {
            for &literal in &state.hidden {
                let index = System::latch_index(literal);
                if latches[index] == literal.is_negated() {
                    (admitted[index], is_spurious) = (true, true);
                }
            }
            if is_spurious {
                break;
            }
            circuit.evaluate_step(inputs, &latches, &mut values);
            latches = circuit.next_state(&values);
            self.shared.meter.spend(circuit.variables() / 3).await;
        }
        is_spurious
    }
}
