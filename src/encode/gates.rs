//! Gives each gate that the roots need its clauses.

use super::GateClauses;
use crate::circuit::{Circuit, Lit, Node, Var};

/// The clauses of each variable. The circuit must be structurally hashed.
pub fn encode(circuit: &Circuit, roots: &[Lit], recognize: bool) -> Vec<GateClauses> {
    let mut needed: Vec<bool> = circuit.blank_values();
    for root in roots {
        needed[root.var().index()] = true;
    }
    let mut gates = vec![GateClauses::default(); circuit.variables()];
    for index in (circuit.first_gate()..circuit.variables()).rev() {
        if !needed[index] {
            continue;
        }
        let (own, operands) = (Var::new(index).lit(), circuit.gates[index - circuit.first_gate()]);
        let clauses = &mut gates[index];
        match multiplexer(circuit, operands).filter(|_| recognize) {
            Some([condition, then, otherwise]) => {
                for (select, data) in [(condition, then), (!condition, otherwise)] {
                    clauses.push([!own, !select, data]);
                    clauses.push([own, !select, !data]);
                }
            }
            None => clauses.push_and(own, operands),
        }
        for literal in clauses.literals() {
            needed[literal.var().index()] = true;
        }
    }
    gates
}

/// `[condition, then, otherwise]`, if three gates form a multiplexer. An exclusive or is one
/// whose branches are opposite.
fn multiplexer(circuit: &Circuit, operands: [Lit; 2]) -> Option<[Lit; 3]> {
    let inner = |operand: Lit| match circuit.node(operand.var()) {
        Node::Gate(pair) if operand.is_negated() => Some(pair),
        _ => None,
    };
    let (left, right) = (inner(operands[0])?, inner(operands[1])?);
    let mut places = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
    let (one, other) = places.find(|&(one, other)| left[one] == !right[other])?;
    Some([left[one], !left[1 - one], !right[1 - other]])
}
