//! Compiles away resets that read an input, which no formula over latches can describe.
//!
//! A new latch is true in the first step alone. While it is, a latch with a reset function is
//! read as that function's value.

use super::reduction::Mapping;
use crate::circuit::{Builder, Circuit, Latch, Lit, Node, Trace, Var};

/// Inputs and latches keep their numbers. No gate has a counterpart in the source.
pub struct FirstStep {
    marker: Var,
}

impl Mapping for FirstStep {
    fn path_back(&self, mut path: Trace) -> Trace {
        path.initial.pop();
        path
    }

    fn literal_back(&self, literal: Lit) -> Lit {
        assert!(literal.var() <= self.marker, "a gate cannot be carried back over the first step");
        if literal.var() == self.marker { Lit::from(literal.is_negated()) } else { literal }
    }

    fn literal_forward(&self, literal: Lit) -> Option<Lit> {
        (literal.var() < self.marker).then_some(literal)
    }

    fn skips_first_step(&self) -> bool {
        true
    }
}

/// `None` if no reset reads an input.
pub fn compile(source: &Circuit) -> Option<(Circuit, FirstStep)> {
    if !source.reset_order().iter().any(|&variable| matches!(source.node(variable), Node::Input(_)))
    {
        return None;
    }
    let mut builder = Builder::new(source.inputs, source.latches.len() + 1);
    let first_step = builder.circuit.latch(source.latches.len()).lit();
    let mut initially: Vec<Lit> =
        (0..source.variables()).map(|index| Var::new(index).lit()).collect();
    builder.reset(source, &mut initially);
    let read = |(index, latch): (usize, &Latch)| match latch.reset_function() {
        Some(_) => builder.choose(first_step, initially[index], Var::new(index).lit()),
        None => Var::new(index).lit(),
    };
    let latches: Vec<Lit> = source.latch_range().zip(&source.latches).map(read).collect();
    let image = builder.copy_gates(
        source,
        source.input_range().map(|index| Var::new(index).lit()),
        latches,
    );
    builder.copy_roles(source, &image);
    let mut circuit = builder.circuit;
    for (copy, latch) in circuit.latches.iter_mut().zip(&source.latches) {
        if latch.reset_function().is_some() {
            copy.reset = Some(Lit::FALSE);
        }
    }
    circuit.latches[source.latches.len()].reset = Some(Lit::TRUE);
    Some((circuit, FirstStep { marker: first_step.var() }))
}
