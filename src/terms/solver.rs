//! Decides formulas on terms with the SAT solver.
//!
//! A term has a short code in place of its bits, and an opaque application a fresh value.
//! Congruence and the facts are added only where a model breaks them.

use super::store::{Id, Store, Term};
use crate::blast::{Rewriter, Word};
use crate::circuit::{Builder, ClauseList, Lit, SatLit, Var};
use crate::encode::{Copies, conjuncts};
use crate::sat::{Definitions, Policy, Solver};
use crate::words::{Law, Operator::*, Pattern, bits_of};
use crate::work::Meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::rc::Rc;

/// The codes leave room for so many values beside the constants. A proof that needs more fails its
/// check.
const FREE_VALUES: usize = 100;
/// An equality of choices becomes one for each pair of branches, if there are at most this many.
const MAX_BRANCH_PAIRS: usize = 64;
const WORK_PER_TERM: usize = 10;
const WORK_PER_GATE: usize = 4;

pub struct TermSolver {
    solver: Solver,
    meter: Rc<Meter>,
    rewriter: Rewriter,
    code_width: usize,
    words: FxHashMap<Id, Word>,
    /// The constants that have been encoded. The code of a term is its place among its width.
    pub constants: Vec<Id>,
    copies: Copies,
    /// The opaque application that each of the circuit's free variables belongs to.
    owners: FxHashMap<Var, Id>,
    /// The owners of the variables that the solver has.
    copied: Vec<(SatLit, Id)>,
    /// By variable of the circuit, the number of a model and its value there.
    values: Vec<(u32, bool)>,
    model: u32,
    /// The applications that the evaluation of this model has met, with repeats.
    met: Vec<Id>,
}

/// The value of a variable that no query constrains. Words thus differ unless they must not.
fn arbitrary(variable: Var) -> bool {
    fastrand::Rng::with_seed(variable.index() as u64).bool()
}

impl TermSolver {
    pub fn new(store: &Store, meter: &Rc<Meter>) -> Self {
        let constants = (0..store.count()).filter(|&id| {
            store.term(id).operator == Const && store.opacity().is_term(store.width(id))
        });
        Self {
            solver: Solver::with_policy(
                Rc::new(Definitions::new(0)),
                Rc::clone(meter),
                Policy::LONG,
            ),
            meter: Rc::clone(meter),
            rewriter: Rewriter::new(Builder::new(0, 0)),
            code_width: (constants.count() + FREE_VALUES).next_power_of_two().ilog2() as usize,
            words: FxHashMap::default(),
            constants: Vec::new(),
            copies: Copies::new(),
            owners: FxHashMap::default(),
            copied: Vec::new(),
            values: Vec::new(),
            model: 0,
            met: Vec::new(),
        }
    }

    pub fn variables(&self) -> usize {
        self.solver.next_variable().index()
    }

    pub fn bytes(&self) -> usize {
        self.solver.bytes() + 40 * self.rewriter.gates.builder.circuit.gates.len()
    }

    pub fn switch(&mut self) -> SatLit {
        self.solver.define(&ClauseList::default()).lit()
    }

    pub fn add_clause(&mut self, clause: &[SatLit]) {
        self.solver.add_clause(clause);
    }

    pub fn failed(&self, assumption: SatLit) -> bool {
        self.solver.failed(assumption)
    }

    pub fn literal(&mut self, store: &mut Store, bit: Id) -> SatLit {
        let literal = self.word(store, bit)[0];
        self.copy(literal)
    }

    pub async fn solve(
        &mut self,
        store: &mut Store,
        assumptions: &[SatLit],
        clause: Option<&[SatLit]>,
    ) -> bool {
        loop {
            let gates = std::mem::take(&mut self.rewriter.gates.work);
            let terms = std::mem::take(&mut store.work);
            self.meter.spend(WORK_PER_GATE * gates + WORK_PER_TERM * terms).await;
            if !self.solver.solve_with(assumptions, clause).await {
                return false;
            }
            self.model += 1;
            let broken = self.broken_axioms(store);
            if broken.is_empty() {
                return true;
            }
            for axiom in broken {
                let axiom: Vec<SatLit> =
                    axiom.iter().map(|&bit| self.literal(store, bit)).collect();
                self.solver.add_clause(&axiom);
            }
        }
    }

    /// In the last model, until a clause is added.
    pub fn holds(&mut self, store: &mut Store, bit: Id) -> bool {
        let literal = self.word(store, bit)[0];
        self.evaluate(literal)
    }

    /// The bits of a word in the last model, or the code of a term.
    pub fn value(&mut self, store: &mut Store, id: Id) -> Vec<bool> {
        self.word(store, id).iter().map(|&bit| self.evaluate(bit)).collect()
    }

    /// As clauses. It looks at the applications that the query names, and those in their operands.
    fn broken_axioms(&mut self, store: &mut Store) -> Vec<Vec<Id>> {
        let assigned = self.copied.iter().filter(|copy| self.solver.value(copy.0).is_some());
        self.met = assigned.map(|copy| copy.1).collect();
        self.meter.add(self.copied.len());
        let (mut seen, mut broken) = (FxHashSet::default(), Vec::new());
        let mut first = FxHashMap::default();
        while let Some(id) = self.met.pop() {
            if !seen.insert(id) {
                continue;
            }
            self.meter.add(6 * WORK_PER_TERM);
            let (function, mut operands) = (store.function(id), store.term(id).operands().to_vec());
            let mut values: Vec<_> = operands.iter().map(|&one| self.value(store, one)).collect();
            for law in Vec::from_iter(store.opacity().laws(function).cloned()) {
                match law {
                    Law::Commutes if values[0] > values[1] => {
                        values.reverse();
                        operands.reverse();
                    }
                    Law::Commutes => {}
                    Law::Gives { operands, result } => {
                        let clause = instance(store, id, &operands, &result);
                        broken.extend(self.is_broken(store, &clause).then_some(clause));
                    }
                }
            }
            match first.entry((function, values)) {
                Entry::Vacant(entry) => _ = entry.insert((id, operands)),
                Entry::Occupied(entry) => {
                    let (other, others) = entry.get();
                    if self.value(store, id) != self.value(store, *other) {
                        broken.push(implication(store, &operands, others, [id, *other]));
                    }
                }
            }
        }
        broken
    }

    pub fn is_broken(&mut self, store: &mut Store, clause: &[Id]) -> bool {
        !clause.iter().any(|&bit| self.holds(store, bit))
    }

    fn word(&mut self, store: &mut Store, id: Id) -> Word {
        if let Some(word) = self.words.get(&id) {
            return Rc::clone(word);
        }
        let term @ Term { operator, width, .. } = store.term(id);
        let is_term = store.opacity().is_term(width);
        let length = if is_term { self.code_width } else { width };
        let word = if let Some(value) = store.value(id) {
            let earlier = self.constants.iter().filter(|&&one| store.width(one) == width);
            let bits = if is_term { bits_of(earlier.count(), length) } else { value.to_vec() };
            self.constants.extend((width > 1).then_some(id));
            bits.into_iter().map(Lit::from).collect()
        } else if matches!(operator, Input | State) {
            self.rewriter.gates.free(length)
        } else if store.is_opaque(id) {
            let word = self.rewriter.gates.free(length);
            self.owners.extend(word.iter().map(|bit| (bit.var(), id)));
            word
        } else if let Some(by_cases) = equality_by_cases(store, term) {
            self.word(store, by_cases)
        } else {
            let operands: Vec<Word> =
                term.operands().iter().map(|&one| self.word(store, one)).collect();
            self.rewriter.apply(&store.function(id).node(), &Vec::from_iter(&operands))
        };
        store.work += 1;
        self.words.insert(id, Rc::clone(&word));
        word
    }

    /// The solver's model is partial, and extends to all other gates by evaluation.
    fn evaluate(&mut self, literal: Lit) -> bool {
        self.values.resize(self.rewriter.gates.builder.circuit.variables(), (0, false));
        let (mut pending, mut next) = (Vec::new(), Some(literal.var()));
        while let Some(variable) = next.take().or_else(|| pending.pop()) {
            let known = |one: Lit| {
                let (model, value) = self.values[one.var().index()];
                (model == self.model).then_some(value != one.is_negated())
            };
            if known(variable.lit()).is_some() {
                continue;
            }
            let assigned = self.copies.get(variable.lit()).and_then(|copy| self.solver.value(copy));
            let operands = conjuncts(&self.rewriter.gates.builder.circuit, variable.lit());
            let value = match (assigned, operands) {
                _ if variable.index() == 0 => false,
                (Some(value), _) => value,
                (None, Some(operands)) => match operands.map(known) {
                    [Some(left), Some(right)] => left && right,
                    [left, _] => {
                        pending.push(variable);
                        next = Some(operands[usize::from(left.is_some())].var());
                        continue;
                    }
                },
                (None, None) => {
                    self.met.extend(self.owners.get(&variable));
                    arbitrary(variable)
                }
            };
            self.meter.add(2);
            self.values[variable.index()] = (self.model, value);
        }
        self.values[literal.var().index()].1 != literal.is_negated()
    }

    fn copy(&mut self, literal: Lit) -> SatLit {
        let on_free = |variable, own| {
            self.copied.extend(self.owners.get(&variable).map(|&owner| (own, owner)));
            // The solver tries false first.
            own ^ arbitrary(variable)
        };
        let circuit = &self.rewriter.gates.builder.circuit;
        self.copies.copy(circuit, literal, &mut self.solver, &self.meter, on_free)
    }
}

/// The equalities of the branches are often atoms of lemmas, which the solver then sees at once.
fn equality_by_cases(store: &mut Store, term: Term) -> Option<Id> {
    let Term { operator: Eq, slots: [a, b, _], .. } = term else { return None };
    let condition =
        |id: Id| Some(store.term(id)).filter(|one| one.operator == Ite).map(|one| one.slots[0]);
    let conditions = [condition(b), condition(a)];
    let is_small = store.traits(a).branches * store.traits(b).branches <= MAX_BRANCH_PAIRS;
    let chosen =
        conditions[0].or(conditions[1]).filter(|_| is_small || conditions[0] == conditions[1])?;
    let [then, otherwise] = [1, 2].map(|side| {
        let branch =
            |id: Id, own| if own == Some(chosen) { store.term(id).slots[side] } else { id };
        store.equal(branch(a, conditions[1]), branch(b, conditions[0]))
    });
    Some(store.choose(chosen, then, otherwise))
}

/// The clause that says that the results are equal if the operands are.
fn implication(store: &mut Store, operands: &[Id], others: &[Id], results: [Id; 2]) -> Vec<Id> {
    let pairs = operands.iter().zip(others);
    let mut clause: Vec<Id> =
        pairs.map(|(&one, &other)| store.apply(Neq, 1, &[one, other], 0)).collect();
    clause.push(store.equal(results[0], results[1]));
    clause
}

/// A law with constants, as a clause about one application.
pub fn instance(store: &mut Store, id: Id, operands: &[Pattern], result: &Pattern) -> Vec<Id> {
    let term = store.term(id);
    let variable = term.slots[operands.iter().position(Option::is_none).unwrap_or(0)];
    let mut fill =
        |pattern: &Pattern| pattern.as_ref().map_or(variable, |bits| store.constant(bits));
    let (wanted, result) = (Vec::from_iter(operands.iter().map(&mut fill)), fill(result));
    implication(store, term.operands(), &wanted, [id, result])
}
