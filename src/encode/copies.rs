//! Gives a solver the gates of a circuit that is still growing, as far as they are asked for.

use crate::blast::Gates;
use crate::circuit::{Circuit, ClauseList, Lit, Node, SatLit, Var};
use crate::sat::Solver;
use crate::work::Meter;

const WORK_PER_COPY: usize = 32;

/// By variable of the circuit, its literal in the solver.
pub struct Copies(Vec<Option<SatLit>>);

impl Copies {
    pub fn new() -> Self {
        Self(vec![Some(SatLit::FALSE)])
    }

    /// The solver's literal, if it has been given one.
    pub fn get(&self, literal: Lit) -> Option<SatLit> {
        Some((*self.0.get(literal.var().index())?)? ^ literal.is_negated())
    }

    /// The solver's literal, with all that it depends on. `on_free` is shown each new free variable
    /// with the solver's own, and gives the literal that is to stand for it.
    pub fn copy(
        &mut self,
        circuit: &Circuit,
        literal: Lit,
        solver: &mut Solver,
        meter: &Meter,
        mut on_free: impl FnMut(Var, SatLit) -> SatLit,
    ) -> SatLit {
        self.0.resize(circuit.variables(), None);
        let (mut pending, mut clauses) = (vec![literal.var()], ClauseList::default());
        while let Some(&gate) = pending.last() {
            if self.get(gate.lit()).is_some() {
                pending.pop();
                continue;
            }
            let operands = operands(circuit, gate);
            let known = operands.iter().map(|&operand| self.get(operand));
            let Some(copies) = known.collect::<Option<Vec<SatLit>>>() else {
                pending.extend(operands.iter().map(|operand| operand.var()));
                continue;
            };
            let mut own = solver.next_variable().lit();
            clauses.clear();
            match copies[..] {
                [left, right] => clauses.push_and(own, [left, right]),
                [condition, then, otherwise] => {
                    for (condition, value) in [(condition, then), (!condition, otherwise)] {
                        clauses.push([own, !condition, !value]);
                        clauses.push([!own, !condition, value]);
                    }
                }
                _ => own = on_free(gate, own),
            }
            solver.define(&clauses);
            self.0[gate.index()] = Some(own);
            meter.add(WORK_PER_COPY);
        }
        self.get(literal).expect("it was just copied")
    }
}

/// The two literals whose conjunction this is, unless it is negated or a free variable.
pub fn conjuncts(circuit: &Circuit, literal: Lit) -> Option<[Lit; 2]> {
    match circuit.node(literal.var()) {
        Node::Gate(operands) if operands != Gates::FREE && !literal.is_negated() => Some(operands),
        _ => None,
    }
}

/// None of a free variable, two of a conjunction, and of a multiplexer its condition and branches.
fn operands(circuit: &Circuit, gate: Var) -> Vec<Lit> {
    let Some([left, right]) = conjuncts(circuit, gate.lit()) else { return Vec::new() };
    let halves = conjuncts(circuit, !left).zip(conjuncts(circuit, !right));
    let multiplexer = halves.and_then(|([a, b], [c, d])| {
        [[a, b, c, d], [a, b, d, c], [b, a, c, d], [b, a, d, c]]
            .into_iter()
            .find(|way| way[0] == !way[2])
    });
    multiplexer.map_or(vec![left, right], |[condition, then, _, otherwise]| {
        vec![condition, !then, !otherwise]
    })
}
