//! A circuit under construction, with a solver that can compare any two of its literals.

use crate::circuit::{Builder, Circuit, ClauseList, Lanes, Lit, SatLit, Var};
use crate::sat::{Definitions, Policy, Solver};
use crate::work::Meter;
use std::rc::Rc;

pub enum Comparison {
    Equal,
    /// [`Prover::pattern`] has the difference.
    Different,
    TooHard,
}

pub struct Prover {
    pub builder: Builder,
    solver: Solver,
}

/// The solver's variables are the builder's.
fn in_solver(literal: Lit) -> SatLit {
    SatLit::from_code(literal.code())
}

impl Prover {
    /// With the inputs and latches of `source`.
    pub fn new(source: &Circuit, meter: &Rc<Meter>) -> Self {
        Self::with_leaves(source.inputs, source.latches.len(), Policy::SHORT, meter)
    }

    pub fn with_leaves(inputs: usize, latches: usize, policy: Policy, meter: &Rc<Meter>) -> Self {
        let definitions = Rc::new(Definitions::new(inputs + latches));
        Self {
            builder: Builder::new(inputs, latches),
            solver: Solver::with_policy(definitions, Rc::clone(meter), policy),
        }
    }

    fn define_new_gates(&mut self) {
        let circuit = &self.builder.circuit;
        let mut clauses = ClauseList::default();
        for &operands in
            &circuit.gates[self.solver.next_variable().index() - circuit.first_gate()..]
        {
            clauses.clear();
            clauses.push_and(self.solver.next_variable().lit(), operands.map(in_solver));
            self.solver.define(&clauses);
        }
    }

    pub fn assert(&mut self, literal: Lit) {
        self.define_new_gates();
        self.solver.add_clause(&[in_solver(literal)]);
    }

    pub fn assert_equal(&mut self, one: Lit, other: Lit) {
        if one != other {
            self.define_new_gates();
            self.solver.add_clause(&[one, !other].map(in_solver));
            self.solver.add_clause(&[!one, other].map(in_solver));
        }
    }

    /// The inputs and latches that the last difference needs.
    pub fn difference(&self) -> impl Iterator<Item = Lit> {
        self.solver.free_literals().map(|literal| Lit::from_code(literal.code()))
    }

    pub async fn compare(&mut self, one: Lit, other: Lit, budget: u64) -> Comparison {
        if one == other {
            return Comparison::Equal;
        }
        self.define_new_gates();
        let [one, other] = [one, other].map(in_solver);
        self.solver.hold_domain([one, other]);
        for difference in [[one, !other], [!one, other]] {
            match self.solver.solve_within(&difference, budget).await {
                Some(true) => return Comparison::Different,
                Some(false) => self.solver.add_implied(&difference.map(|literal| !literal)),
                None => return Comparison::TooHard,
            }
        }
        Comparison::Equal
    }

    /// `None` if that takes more than `budget` work. If they can, [`Self::pattern`] says how.
    pub async fn can_hold(&mut self, literals: [Lit; 2], budget: u64) -> Option<bool> {
        self.define_new_gates();
        let literals = literals.map(in_solver);
        self.solver.hold_domain(literals);
        self.solver.solve_within(&literals, budget).await
    }

    /// The value of an input or latch in the last difference found, in lane 0. The other lanes
    /// are its neighbours, which often show more differences.
    pub fn pattern(&self, leaf: Var, random: &mut fastrand::Rng) -> Lanes {
        match self.solver.value(in_solver(leaf.lit())) {
            Some(value) => {
                Lanes::from_bits(1 << random.u32(1..128) | 1 << random.u32(1..128)) ^ value
            }
            None => Lanes::random(random),
        }
    }
}
