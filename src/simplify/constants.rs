//! Ternary simulation: the latches that keep their reset value whatever else happens. These are
//! the paper's literal invariants, and together they are inductive.

use super::rebuild::Merges;
use crate::circuit::{Circuit, Lit, Node, Readers, Var, ternary_and};

pub fn find(circuit: &Circuit) -> Merges {
    let known = |values: &[Option<bool>], literal: Lit| {
        Some(values[literal.var().index()]? ^ literal.is_negated())
    };
    let evaluate = |values: &[Option<bool>], variable: Var| match circuit.node(variable) {
        Node::False => Some(false),
        Node::Input(_) => None,
        Node::Latch(index) => values[variable.index()]
            .filter(|&own| known(values, circuit.latches[index].next) == Some(own)),
        Node::Gate(operands) => ternary_and(operands, values),
    };
    let mut values = circuit.ternary_reset_values();

    // A value only ever turns unknown, so each variable's readers are visited once.
    let readers = Readers::new(circuit);
    let mut pending: Vec<Var> = circuit.latch_range().map(Var::new).collect();
    while let Some(variable) = pending.pop() {
        if values[variable.index()].is_some() && evaluate(&values, variable).is_none() {
            values[variable.index()] = None;
            pending.extend(readers.of(variable));
        }
    }
    circuit
        .latch_range()
        .filter_map(|index| Some((Var::new(index), Lit::from(values[index]?))))
        .collect()
}
