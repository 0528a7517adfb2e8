//! Cone of influence and structural hashing: copies what the properties and constraints read.

use super::reduction::Mapping;
use crate::circuit::{Builder, Circuit, Image, Lit, Node, Trace, Var};
use rustc_hash::FxHashMap;

/// Each variable is replaced by a literal of a lower variable.
pub type Merges = FxHashMap<Var, Lit>;

pub struct Rebuilt {
    /// How many inputs and latches the source has.
    inputs: usize,
    latches: usize,
    /// How many inputs are kept.
    kept_inputs: usize,
    /// For each variable of the source that is still there, its literal.
    image: Image,
    /// For each variable, the lowest literal of the source that it stands for.
    origin: Vec<Lit>,
}

impl Mapping for Rebuilt {
    fn path_back(&self, path: Trace) -> Trace {
        let value = |index: usize| {
            self.image.of(Var::new(1 + self.inputs + index).lit()).is_some_and(|image| {
                let latch = image.var().index().checked_sub(1 + self.kept_inputs);
                latch.is_some_and(|latch| path.initial[latch]) ^ image.is_negated()
            })
        };
        let widen = |row: &Vec<bool>| {
            let mut inputs = vec![false; self.inputs];
            for (origin, &value) in self.origin[1..].iter().zip(row) {
                inputs[origin.var().index() - 1] = value;
            }
            inputs
        };
        Trace {
            initial: (0..self.latches).map(value).collect(),
            inputs: path.inputs.iter().map(widen).collect(),
        }
    }

    fn literal_back(&self, literal: Lit) -> Lit {
        literal.under(&self.origin)
    }

    fn literal_forward(&self, literal: Lit) -> Option<Lit> {
        self.image.of(literal)
    }
}

/// Without `cone_only`, every latch that is not merged stays. `None` for `merges` says that the
/// source is hashed already, so that its gates are only copied.
pub fn rebuild(
    source: &Circuit,
    bad: &[Lit],
    merges: Option<&Merges>,
    cone_only: bool,
) -> (Circuit, Rebuilt) {
    let merged = |variable: Var| merges?.get(&variable);
    let mut pending: Vec<Lit> = bad.iter().chain(&source.constraints).copied().collect();
    if !cone_only {
        pending.extend(source.latch_range().map(|index| Var::new(index).lit()));
    }
    let mut needed: Vec<bool> = source.blank_values();
    let (mut inputs, mut latches, mut gates) = (Vec::new(), Vec::new(), 0);
    while let Some(literal) = pending.pop() {
        if std::mem::replace(&mut needed[literal.var().index()], true) {
            continue;
        }
        match (merged(literal.var()), source.node(literal.var())) {
            (Some(&replacement), _) => pending.push(replacement),
            (None, Node::Gate(operands)) => {
                gates += 1;
                pending.extend(operands);
            }
            (None, Node::Input(index)) => inputs.push(index),
            (None, Node::Latch(index)) => {
                latches.push(index);
                pending.push(source.latches[index].next);
                pending.extend(source.latches[index].reset);
            }
            (None, Node::False) => {}
        }
    }
    inputs.sort_unstable();
    latches.sort_unstable();

    let mut builder = Builder::new(inputs.len(), latches.len());
    builder.is_hashing = merges.is_some();
    builder.reserve(gates);
    let mut image = Image::from_iter([(Var::new(0), Lit::FALSE)]);
    let mut origin = vec![Lit::FALSE];
    for variable in (1..source.variables()).filter(|&index| needed[index]).map(Var::new) {
        let own = match (merged(variable), source.node(variable)) {
            (Some(&replacement), _) => image.in_cone(replacement),
            (None, Node::Gate([left, right])) => {
                builder.and(image.in_cone(left), image.in_cone(right))
            }
            (None, _) => Var::new(origin.len()).lit(),
        };
        image.set(variable, own);
        if own.var().index() == origin.len() {
            origin.push(variable.lit());
        }
    }
    let mut circuit = builder.circuit;
    for (latch, &index) in circuit.latches.iter_mut().zip(&latches) {
        latch.next = image.in_cone(source.latches[index].next);
        latch.reset = source.latches[index].reset.map(|reset| image.in_cone(reset));
    }
    circuit.bad = bad.iter().map(|&literal| image.in_cone(literal)).collect();
    let constraints = source.constraints.iter().map(|&literal| image.in_cone(literal));
    circuit.constraints = constraints.filter(|&literal| literal != Lit::TRUE).collect();
    let (inputs, latches, kept_inputs) = (source.inputs, source.latches.len(), inputs.len());
    (circuit, Rebuilt { inputs, latches, kept_inputs, image, origin })
}
