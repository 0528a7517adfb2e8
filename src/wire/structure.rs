//! A model's latches and gates, as the rows of an AIGER file.

use crate::circuit::{Lit, Model, Var};

type Rows = Vec<[u32; 3]>;

/// Each latch with its next value and its reset, then each gate after those that it reads.
pub fn structure(model: &Model) -> (Rows, Rows) {
    let circuit = &model.circuit;
    let row = |literals: [Lit; 3]| literals.map(|literal| model.numbering.in_file(literal));
    let latches = circuit.latches.iter().enumerate().map(|(index, latch)| {
        let own = circuit.latch(index).lit();
        row([own, latch.next, latch.reset.unwrap_or(own)])
    });
    let gates = (circuit.first_gate()..)
        .zip(&circuit.gates)
        .map(|(own, &[left, right])| row([Var::new(own).lit(), left, right]));
    (latches.collect(), gates.collect())
}
