//! The incremental solver against batsat, over long random sequences of calls.

use super::{Definitions, Policy, Solver};
use crate::circuit::{ClauseList, SatLit, SatVar, negation};
use crate::work::{Meter, finish, within};
use batsat::{BasicSolver, SolverInterface, lbool};
use fastrand::Rng;
use std::rc::Rc;

struct Pair {
    meter: Rc<Meter>,
    solver: Solver,
    /// Everything that the solver has been told.
    clauses: Vec<Vec<SatLit>>,
    variables: usize,
    random: Rng,
}

impl Pair {
    fn new(seed: u64, free: usize) -> Self {
        let meter = Rc::new(Meter::default());
        let solver = Solver::new(Rc::new(Definitions::new(free)), Rc::clone(&meter));
        Self {
            meter,
            solver,
            clauses: vec![vec![SatLit::TRUE]],
            variables: 1 + free,
            random: Rng::with_seed(seed),
        }
    }

    fn literals(&mut self, count: std::ops::RangeInclusive<usize>) -> Vec<SatLit> {
        let count = self.random.usize(count);
        (0..count)
            .map(|_| SatVar::new(self.random.usize(0..self.variables)).being(self.random.bool()))
            .collect()
    }

    fn add_gate(&mut self) {
        let operands = self.literals(2..=2);
        self.define([operands[0], operands[1]]);
    }

    fn define(&mut self, operands: [SatLit; 2]) -> SatLit {
        let mut clauses = ClauseList::default();
        clauses.push_and(self.solver.next_variable().lit(), operands);
        self.clauses.extend(clauses.iter().map(<[SatLit]>::to_vec));
        self.variables += 1;
        self.solver.define(&clauses).lit()
    }

    fn oracle(&self, units: &[SatLit], clause: Option<&[SatLit]>) -> bool {
        let mut oracle = BasicSolver::default();
        let variables: Vec<_> = (0..self.variables).map(|_| oracle.new_var_default()).collect();
        for clause in self.clauses.iter().map(Vec::as_slice).chain(units.chunks(1)).chain(clause) {
            let convert = |literal: &SatLit| {
                batsat::Lit::new(variables[literal.var().index()], !literal.is_negated())
            };
            oracle.add_clause_reuse(&mut clause.iter().map(convert).collect());
        }
        oracle.solve_limited(&[]) == lbool::TRUE
    }

    fn query(&mut self) -> bool {
        let assumptions = self.literals(0..=5);
        let clause = self.random.bool().then(|| self.literals(0..=4));
        let satisfiable =
            finish(&self.meter, self.solver.solve_with(&assumptions, clause.as_deref()));
        assert_eq!(satisfiable, self.oracle(&assumptions, clause.as_deref()));
        if satisfiable {
            // The model is partial, but its free variables decide everything else.
            let variables = (1..self.variables).map(SatVar::new);
            let is_set = |&variable: &SatVar| {
                self.solver.definitions().is_free(variable)
                    || self.solver.value(variable.lit()).is_some()
            };
            let mut model: Vec<SatLit> = variables
                .filter(is_set)
                .map(|variable| variable.being(self.solver.holds(variable.lit())))
                .collect();
            model.extend(&assumptions);
            assert!(self.oracle(&model, clause.as_deref()));
        } else {
            let core: Vec<SatLit> =
                assumptions.into_iter().filter(|&literal| self.solver.failed(literal)).collect();
            assert!(!self.oracle(&core, clause.as_deref()));
        }
        satisfiable
    }
}

#[test]
fn answers_models_and_cores_agree_with_batsat() {
    let mut answers = [0; 2];
    for seed in 0..400 {
        let mut pair = Pair::new(seed, 2 + seed as usize % 20);
        pair.solver.policy = [Policy::SHORT, Policy::LONG][seed as usize / 20 % 2];
        let mut lemmas: Vec<Vec<SatLit>> = Vec::new();
        for _ in 0..120 {
            match pair.random.u8(0..20) {
                0..8 => pair.add_gate(),
                8 => {
                    let clause = pair.literals(1..=4);
                    pair.solver.add_clause(&clause);
                    pair.clauses.push(clause);
                }
                9 | 10 => {
                    let cube = pair.literals(2..=5);
                    pair.solver.exclude(cube.iter().copied());
                    pair.clauses.push(negation(&cube));
                    lemmas.push(cube);
                }
                11 => {
                    pair.solver.forget_lemmas();
                    lemmas.iter().for_each(|cube| pair.solver.exclude(cube.iter().copied()));
                }
                _ => answers[usize::from(pair.query())] += 1,
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 3000), "{answers:?}");
}

/// These are hard enough for restarts, the heap, reduction, recycling and pauses.
#[test]
fn hard_formulas_agree_with_batsat() {
    for seed in 0..4 {
        let mut pair = Pair::new(seed, 190);
        for _ in 0..795 {
            let clause: Vec<SatLit> = (0..3)
                .map(|_| SatVar::new(pair.random.usize(1..=190)).being(pair.random.bool()))
                .collect();
            pair.solver.add_clause(&clause);
            pair.clauses.push(clause);
        }
        for _ in 0..10 {
            // A query that is given up must leave the solver sound.
            finish(&pair.meter, within(&pair.meter, 1, pair.solver.solve(&[])));
            pair.query();
        }
    }
}

/// The formula is a gate that is assumed, and hard enough for both sources of decisions.
#[test]
fn a_hard_circuit_is_justified_by_its_model() {
    let mut answers = [0; 2];
    for seed in 0..6 {
        let mut pair = Pair::new(seed, 120);
        pair.solver.policy = Policy::LONG;
        let mut all = SatLit::TRUE;
        for _ in 0..510 {
            let mut free = || SatVar::new(pair.random.usize(1..=120)).being(pair.random.bool());
            let [one, two, three] = [free(), free(), free()];
            let both = pair.define([one, two]);
            let violated = pair.define([both, three]);
            all = pair.define([all, !violated]);
        }
        let satisfiable = finish(&pair.meter, pair.solver.solve(&[all]));
        assert_eq!(satisfiable, pair.oracle(&[all], None), "seed {seed}");
        if satisfiable {
            let free =
                (1..=120).map(SatVar::new).map(|one| one.being(pair.solver.holds(one.lit())));
            assert!(pair.oracle(&free.chain([all]).collect::<Vec<_>>(), None), "seed {seed}");
        }
        answers[usize::from(satisfiable)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 0), "{answers:?}");
}

/// Deep enough for windows, which leave out gates and added clauses that may matter.
#[test]
fn windows_change_no_answer() {
    let mut windows = 0;
    for seed in 0..12 {
        let mut pair = Pair::new(seed, 30);
        pair.solver.policy = [Policy::LOCAL, Policy::CHECK][seed as usize % 2];
        for round in 0..700 {
            let near = pair.variables.saturating_sub(40)..pair.variables;
            let mut operand = || SatVar::new(pair.random.usize(near.clone())).lit();
            let (left, right) = (operand(), operand());
            let (both, neither) = (pair.define([left, right]), pair.define([!left, !right]));
            pair.define([!both, !neither]);
            if round % 100 == 50 {
                let clause = pair.literals(4..=4);
                pair.solver.add_clause(&clause);
                pair.clauses.push(clause);
            }
            if round % 10 == 0 {
                pair.query();
                let outcome = finish(&pair.meter, pair.solver.solve(&[both, neither]));
                assert!(!outcome, "seed {seed}");
                windows += usize::from(pair.solver.domain.is_window);
            }
        }
    }
    assert!(windows > 300, "{windows}");
}
