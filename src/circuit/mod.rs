//! The and-inverter graph, its simulation, and the types of traces and proofs.

mod builder;
mod changes;
mod clauses;
mod cone;
mod gate_list;
mod image;
mod literal;
mod liveness;
mod model;
mod patterns;
mod proof;
mod property;
#[cfg(test)]
pub mod random;
mod relevance;
mod simulate;

pub use builder::Builder;
pub use clauses::{ClauseList, fingerprint};
pub use cone::Readers;
pub use gate_list::GateList;
pub use image::Image;
pub use literal::{
    InCircuit, InFormula, Lit, SatLit, SatVar, StateLit, StateVar, Term, Var, Variable, negation,
};
pub use liveness::{Lasso, LivenessProof, Monitor, Rank};
pub use model::{Model, Numbering, SymbolKind};
pub use patterns::Patterns;
pub use proof::{Invariant, Proof};
pub use property::{Property, PropertyKind};
pub use simulate::{Lanes, Value, ternary_and};

/// Variables are numbered without gaps: false, the inputs, the latches, then the gates, each
/// after its operands. Resets form no cycle.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub inputs: usize,
    pub latches: Vec<Latch>,
    pub gates: GateList,
    pub bad: Vec<Lit>,
    pub constraints: Vec<Lit>,
    /// Each fails on an infinite run that makes all its literals, and all of `fairness`, true
    /// again and again.
    pub justice: Vec<Vec<Lit>>,
    pub fairness: Vec<Lit>,
}

#[derive(Clone, Copy, Debug)]
pub struct Latch {
    pub next: Lit,
    /// The value in step 0. `None` leaves it free.
    pub reset: Option<Lit>,
}

impl Latch {
    pub fn constant_reset(&self) -> Option<bool> {
        self.reset.and_then(Lit::constant)
    }

    pub fn reset_function(&self) -> Option<Lit> {
        self.reset.filter(|reset| reset.constant().is_none())
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    False,
    Input(usize),
    Latch(usize),
    Gate([Lit; 2]),
}

/// What drives a circuit: every latch's first value, and every input in every step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    pub initial: Vec<bool>,
    pub inputs: Vec<Vec<bool>>,
}

impl Trace {
    pub fn first_steps(&self, length: usize) -> Self {
        Self { initial: self.initial.clone(), inputs: self.inputs[..length].to_vec() }
    }
}

impl Circuit {
    pub fn first_gate(&self) -> usize {
        1 + self.inputs + self.latches.len()
    }

    pub fn variables(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    pub fn input(&self, index: usize) -> Var {
        Var::new(1 + index)
    }

    pub fn latch(&self, index: usize) -> Var {
        Var::new(1 + self.inputs + index)
    }

    pub fn node(&self, variable: Var) -> Node {
        match variable.index() {
            0 => Node::False,
            index if index <= self.inputs => Node::Input(index - 1),
            index if index < self.first_gate() => Node::Latch(index - 1 - self.inputs),
            index => Node::Gate(self.gates[index - self.first_gate()]),
        }
    }

    pub fn latch_index(&self, variable: Var) -> Option<usize> {
        variable.index().checked_sub(1 + self.inputs).filter(|&index| index < self.latches.len())
    }

    /// What the reset functions read, and the latches that have one, each after all that it
    /// reads in step 0.
    pub fn reset_order(&self) -> Vec<Var> {
        self.try_reset_order().expect("the reader rejects cyclic resets")
    }

    /// As [`Self::reset_order`], but gives a cycle if there is one.
    pub fn try_reset_order(&self) -> Result<Vec<Var>, Vec<Var>> {
        let roots = (0..self.latches.len())
            .filter(|&index| self.latches[index].reset_function().is_some())
            .map(|index| self.latch(index));
        topological_order(self.variables(), roots, |variable| match self.node(variable) {
            Node::Gate([left, right]) => [Some(left.var()), Some(right.var())],
            Node::Latch(index) => [self.latches[index].reset_function().map(Lit::var), None],
            Node::False | Node::Input(_) => [None, None],
        })
    }
}

/// All that `roots` reach, each after its operands, or else the members of a cycle.
pub fn topological_order<const OPERANDS: usize>(
    variables: usize,
    roots: impl Iterator<Item = Var>,
    operands: impl Fn(Var) -> [Option<Var>; OPERANDS],
) -> Result<Vec<Var>, Vec<Var>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        OnPath,
        Placed,
    }
    let mut marks = vec![Mark::New; variables];
    let mut order = Vec::new();
    let mut path = Vec::new();
    for root in roots {
        if marks[root.index()] == Mark::New {
            path.push(root);
        }
        while let Some(&variable) = path.last() {
            marks[variable.index()] = Mark::OnPath;
            let mut operands = operands(variable).into_iter().flatten();
            match operands.find(|operand| marks[operand.index()] != Mark::Placed) {
                Some(operand) if marks[operand.index()] == Mark::OnPath => {
                    return Err(path.into_iter().skip_while(|&member| member != operand).collect());
                }
                Some(operand) => path.push(operand),
                None => {
                    marks[variable.index()] = Mark::Placed;
                    order.push(variable);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}
