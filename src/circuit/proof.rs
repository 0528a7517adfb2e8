//! Proofs, as the search finds them and as they are checked and kept.

use super::{Builder, Circuit, Lit, Node, Var};
use rustc_hash::FxHashSet;

/// A proof in the terms of one circuit, whose gates its clauses may name.
#[derive(Clone, Debug, Default)]
pub struct Invariant {
    pub properties: Vec<usize>,
    pub clauses: Vec<Vec<Lit>>,
    pub depth: usize,
    pub except_initial: bool,
}

/// The properties and the clauses, taken together, are inductive over `depth` steps.
///
/// It names the model's inputs and latches, but none of its gates, so it fits every circuit that
/// has the same inputs and latches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    /// Indices of bad states.
    pub properties: Vec<usize>,
    /// Its own, numbered on from the latches. Each reads only lower variables, so together they
    /// define values and constrain nothing.
    pub gates: Vec<[Lit; 2]>,
    pub clauses: Vec<Vec<Lit>>,
    pub depth: usize,
    /// The clauses need not hold in a step in which every latch has its reset value.
    pub except_initial: bool,
}

impl Invariant {
    /// With a copy of each gate that the clauses depend on.
    pub fn detach(self, circuit: &Circuit) -> Proof {
        let Self { properties, mut clauses, depth, except_initial } = self;
        let first = circuit.first_gate();
        let mut pending: Vec<Var> = clauses.iter().flatten().map(|literal| literal.var()).collect();
        let mut needed = FxHashSet::default();
        while let Some(variable) = pending.pop() {
            if let Node::Gate(operands) = circuit.node(variable)
                && needed.insert(variable.index())
            {
                pending.extend(operands.map(Lit::var));
            }
        }
        let mut needed: Vec<usize> = needed.into_iter().collect();
        needed.sort_unstable();
        let own = |literal: Lit| match needed.binary_search(&literal.var().index()) {
            Ok(place) => Var::new(first + place).lit() ^ literal.is_negated(),
            Err(_) => literal,
        };
        let gates = needed.iter().map(|&index| circuit.gates[index - first].map(own)).collect();
        clauses.iter_mut().flatten().for_each(|literal| *literal = own(*literal));
        Proof { properties, gates, clauses, depth, except_initial }
    }
}

impl Proof {
    /// One proof of all that the parts prove.
    pub fn union<'a>(circuit: &Circuit, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let parts = Vec::from_iter(parts);
        // The builder simplifies gates, which then no longer match the model's and slow the check.
        if let [only] = parts[..] {
            return only.clone();
        }
        let mut builder = Builder::new(circuit.inputs, circuit.latches.len());
        let (mut union, mut seen) = (Self { depth: 1, ..Self::default() }, FxHashSet::default());
        for part in parts {
            let clauses = part.clauses_in(&mut builder).into_iter();
            union.clauses.extend(clauses.filter(|clause| seen.insert(clause.clone())));
            union.properties.extend(&part.properties);
            union.depth = union.depth.max(part.depth);
            union.except_initial |= part.except_initial;
        }
        union.properties.sort_unstable();
        union.properties.dedup();
        union.gates = builder.circuit.gates.to_vec();
        union
    }

    /// Copies its gates to a circuit with the same inputs and latches, and gives its clauses there.
    pub fn clauses_in(&self, builder: &mut Builder) -> Vec<Vec<Lit>> {
        let first = builder.circuit.first_gate();
        let mut gates: Vec<Lit> = Vec::with_capacity(self.gates.len());
        let copy = |gates: &[Lit], literal: Lit| match literal.var().index().checked_sub(first) {
            Some(place) => gates[place] ^ literal.is_negated(),
            None => literal,
        };
        for &[left, right] in &self.gates {
            gates.push(builder.and(copy(&gates, left), copy(&gates, right)));
        }
        let clause = |clause: &Vec<Lit>| clause.iter().map(|&one| copy(&gates, one)).collect();
        self.clauses.iter().map(clause).collect()
    }

    /// The inputs and latches that its gates and clauses read.
    pub fn leaves(&self, circuit: &Circuit) -> impl Iterator<Item = Lit> {
        let literals = self.clauses.iter().flatten().chain(self.gates.iter().flatten());
        literals.copied().filter(|literal| literal.var().index() < circuit.first_gate())
    }
}
