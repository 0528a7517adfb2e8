//! Circuit to clauses: the transition system, and its unrolling.

mod eliminate;
mod gates;
mod unroll;

pub use unroll::Unrolling;

use crate::circuit::{Builder, Circuit, Latch, Lit, Var};
use crate::sat::{Definitions, Solver};
use crate::work::Meter;
use std::rc::Rc;

#[derive(Clone, Copy, Default)]
pub struct Encoding {
    /// Encode exclusive ors and multiplexers as one gate each.
    pub recognize_gates: bool,
    pub eliminate: bool,
    /// Also encode the bad state one step ahead, as the paper's queries need.
    pub look_ahead: bool,
}

/// A circuit with one property, as clauses.
///
/// Its variables are false, the latches, the inputs, then the gates. With the latches first,
/// cubes and lemmas mean the same in every encoding of one circuit.
pub struct System {
    pub definitions: Rc<Definitions>,
    /// The next-state literals are the next-state functions themselves.
    pub latches: Vec<Latch>,
    pub inputs: usize,
    pub bad: Lit,
    /// With `look_ahead`: the next step is bad and meets the constraints. It has inputs of its
    /// own, which follow the others.
    pub next_bad: Lit,
    pub constraints: Vec<Lit>,
}

impl System {
    /// The property is the circuit's first.
    pub async fn new(circuit: &Circuit, encoding: Encoding, meter: &Meter) -> Self {
        let extended = encoding.look_ahead.then(|| look_ahead(circuit));
        let source = extended.as_ref().unwrap_or(circuit);
        let latches =
            source.latches.iter().flat_map(|latch| [latch.next, latch.reset.unwrap_or_default()]);
        let roots: Vec<Lit> =
            latches.chain(source.bad.iter().chain(&source.constraints).copied()).collect();
        let mut gates = gates::encode(source, &roots, encoding.recognize_gates);
        meter.spend(40 * gates.len()).await;
        if encoding.eliminate {
            eliminate::eliminate(&mut gates, source.first_gate(), &roots, meter).await;
        }

        let mut definitions = Definitions::new(source.first_gate() - 1);
        let mut image = vec![Lit::FALSE];
        image.extend(
            (0..source.inputs).map(|index| Var::new(1 + source.latches.len() + index).lit()),
        );
        image.extend((0..source.latches.len()).map(|index| Self::latch(index).lit()));
        for clauses in gates.into_iter().skip(source.first_gate()) {
            image.push(definitions.next_variable().lit());
            if clauses.len() > 0 {
                definitions.define(&clauses.under(&image));
            }
        }
        Self {
            definitions: Rc::new(definitions),
            latches: source.latches.iter().map(|latch| latch.under(&image)).collect(),
            inputs: circuit.inputs,
            bad: source.bad[0].under(&image),
            next_bad: source.bad.get(1).map_or(Lit::FALSE, |bad| bad.under(&image)),
            constraints: source.constraints.iter().map(|literal| literal.under(&image)).collect(),
        }
    }

    pub fn latch(index: usize) -> Var {
        Var::new(1 + index)
    }

    pub fn latch_index(literal: Lit) -> usize {
        literal.var().index() - 1
    }

    pub fn latch_variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.latches.len()).map(Self::latch)
    }

    pub fn input(&self, index: usize) -> Var {
        Var::new(1 + self.latches.len() + index)
    }

    /// A latch's literal, one step later.
    pub fn next(&self, literal: Lit) -> Lit {
        self.latches[Self::latch_index(literal)].next ^ literal.is_negated()
    }

    /// Does a constant reset make this literal of a latch false?
    pub fn contradicts_reset(&self, literal: Lit) -> bool {
        self.latches[Self::latch_index(literal)].constant_reset() == Some(literal.is_negated())
    }

    /// A solver that knows the gates, and asserts nothing.
    pub fn solver(&self, meter: &Rc<Meter>) -> Solver {
        Solver::new(Rc::clone(&self.definitions), Rc::clone(meter))
    }

    pub fn assert_resets(&self, solver: &mut Solver) {
        for (own, latch) in self.latch_variables().zip(&self.latches) {
            if let Some(reset) = latch.reset {
                solver.add_clause(&[own.lit(), !reset]);
                solver.add_clause(&[!own.lit(), reset]);
            }
        }
    }

    pub fn assert_constraints(&self, solver: &mut Solver) {
        for &constraint in &self.constraints {
            solver.add_clause(&[constraint]);
        }
    }
}

fn look_ahead(circuit: &Circuit) -> Circuit {
    let (inputs, latches) = (circuit.inputs, circuit.latches.len());
    let leaves =
        |first: usize, count: usize| (first..first + count).map(|index| Var::new(index).lit());
    let mut builder = Builder::new(2 * inputs, latches);
    let now = builder.copy_gates(circuit, leaves(1, inputs), leaves(1 + 2 * inputs, latches));
    builder.copy_roles(circuit, &now);
    let next_state = circuit.latches.iter().map(|latch| latch.next.under(&now));
    let next = builder.copy_gates(circuit, leaves(1 + inputs, inputs), next_state);
    let conditions = circuit.constraints.iter().map(|literal| literal.under(&next));
    let next_bad = conditions.fold(circuit.bad[0].under(&next), |all, one| builder.and(all, one));
    builder.circuit.bad.truncate(1);
    builder.circuit.bad.push(next_bad);
    builder.circuit
}
