//! The plain encoding: and-gates over DIMACS numbers, with equal gates shared.

use super::{Rejection, invalid};
use crate::circuit::{Circuit, Lit, Node, Var};
use crate::sat::stock::{self, Answer};
use rustc_hash::FxHashMap;

/// A variable's number, or its negative.
pub type Term = i32;
pub const TRUE: Term = 1;
pub const FALSE: Term = -1;
const UNSET: Term = 0;

pub struct Formula {
    /// By variable. A free one has `UNSET` twice.
    operands: Vec<[Term; 2]>,
    gates: FxHashMap<[Term; 2], Term>,
    seconds: f64,
}

impl Formula {
    /// Each question may take `seconds`.
    pub fn new(seconds: f64) -> Self {
        Self { operands: vec![[UNSET; 2]; 2], gates: FxHashMap::default(), seconds }
    }

    pub fn fresh(&mut self) -> Term {
        self.operands.push([UNSET; 2]);
        self.operands.len() as Term - 1
    }

    pub fn both(&mut self, left: Term, right: Term) -> Term {
        if left == FALSE || right == FALSE || left == -right {
            return FALSE;
        }
        if left == TRUE || left == right {
            return right;
        }
        if right == TRUE {
            return left;
        }
        let key = [left.min(right), left.max(right)];
        *self.gates.entry(key).or_insert_with(|| {
            self.operands.push(key);
            self.operands.len() as Term - 1
        })
    }

    pub fn either(&mut self, left: Term, right: Term) -> Term {
        -self.both(-left, -right)
    }

    pub fn same(&mut self, left: Term, right: Term) -> Term {
        let (forth, back) = (self.either(-left, right), self.either(left, -right));
        self.both(forth, back)
    }

    pub fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(TRUE, |all, term| self.both(all, term))
    }

    pub fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        -self.all(terms.into_iter().map(|term| -term))
    }

    /// Demands that the premises imply the goal. `what` names that claim in a rejection.
    pub fn require(&self, what: &str, premises: &[Term], goal: Term) -> Result<(), Rejection> {
        if goal == TRUE || premises.contains(&FALSE) || premises.contains(&goal) {
            return Ok(());
        }
        let roots: Vec<Term> = premises.iter().copied().chain([-goal]).collect();
        let numbers = self.clauses(&roots);
        let clauses: Vec<&[Term]> = numbers
            .split_inclusive(|&number| number == 0)
            .map(|row| &row[..row.len() - 1])
            .collect();
        match stock::solve(&clauses, self.seconds) {
            Answer::Unsatisfiable => Ok(()),
            Answer::Satisfiable => invalid(format!("it is not true that {what}")),
            Answer::OutOfTime => Err(Rejection::OutOfTime),
            Answer::Failed(why) => {
                invalid(format!("the solver failed ({why}) to decide whether {what}"))
            }
        }
    }

    /// Clauses, each ending in 0, that are satisfiable exactly if all `roots` can be true.
    /// A tree of gates that nothing else reads becomes one wide gate, and a gate gets only the
    /// direction that its readers need.
    fn clauses(&self, roots: &[Term]) -> Vec<Term> {
        let readers = self.count_readers(roots);
        let mut output = Output { numbers: vec![0; self.operands.len()], ..Output::default() };
        let mut encoded = vec![[false; 2]; self.operands.len()];
        output.clause(&mut vec![TRUE]);
        for &root in roots {
            output.clause(&mut vec![root]);
        }
        let mut pending = roots.to_vec();
        let mut row = Vec::new();
        while let Some(term) = pending.pop() {
            let gate = term.abs();
            if !self.is_gate(gate)
                || std::mem::replace(&mut encoded[gate as usize][usize::from(term > 0)], true)
            {
                continue;
            }
            // The term implies each of its conjuncts, and each of those one of its disjuncts.
            let conjuncts = if term > 0 { self.leaves(gate, &readers) } else { vec![term] };
            for conjunct in conjuncts {
                row.clear();
                let is_private = conjunct == term || readers[conjunct.unsigned_abs() as usize] == 1;
                if conjunct < 0 && self.is_gate(-conjunct) && is_private {
                    row.extend(self.leaves(-conjunct, &readers).into_iter().map(|leaf| -leaf));
                } else {
                    row.push(conjunct);
                }
                pending.extend(&row);
                row.push(-term);
                output.clause(&mut row);
            }
        }
        output.clauses
    }

    fn is_gate(&self, term: Term) -> bool {
        term > 0 && self.operands[term as usize][0] != UNSET
    }

    fn count_readers(&self, roots: &[Term]) -> Vec<u32> {
        let mut readers = vec![0; self.operands.len()];
        for root in roots {
            readers[root.unsigned_abs() as usize] += 1;
        }
        for gate in (0..self.operands.len()).rev() {
            if readers[gate] > 0 && self.is_gate(gate as Term) {
                for operand in self.operands[gate] {
                    readers[operand.unsigned_abs() as usize] += 1;
                }
            }
        }
        readers
    }

    /// Terms whose conjunction is `gate`.
    fn leaves(&self, gate: Term, readers: &[u32]) -> Vec<Term> {
        let mut leaves = Vec::new();
        let mut pending = self.operands[gate as usize].to_vec();
        while let Some(term) = pending.pop() {
            if self.is_gate(term) && readers[term as usize] == 1 {
                pending.extend(self.operands[term as usize]);
            } else {
                leaves.push(term);
            }
        }
        leaves
    }
}

/// Numbers the variables that are used without gaps, and cleans clauses, as splr needs.
#[derive(Default)]
struct Output {
    numbers: Vec<Term>,
    count: Term,
    clauses: Vec<Term>,
}

impl Output {
    fn clause(&mut self, terms: &mut Vec<Term>) {
        terms.sort_unstable_by_key(|term| (term.abs(), *term));
        terms.dedup();
        if terms.windows(2).any(|pair| pair[0] == -pair[1]) {
            return;
        }
        for term in terms {
            let number = &mut self.numbers[term.unsigned_abs() as usize];
            if *number == 0 {
                self.count += 1;
                *number = self.count;
            }
            self.clauses.push(*number * term.signum());
        }
        self.clauses.push(0);
    }
}

/// One time step of a circuit. An input or latch that was given no term is free.
pub struct Step<'a> {
    pub circuit: &'a Circuit,
    terms: Vec<Term>,
}

impl<'a> Step<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let mut terms = vec![UNSET; circuit.variables()];
        terms[0] = FALSE;
        Self { circuit, terms }
    }

    /// Only before the variable's term is first asked for.
    pub fn give(&mut self, variable: Var, term: Term) {
        self.terms[variable.index()] = term;
    }

    /// Gates are encoded when they are first asked for.
    pub fn term(&mut self, formula: &mut Formula, literal: Lit) -> Term {
        let signed = |terms: &[Term], literal: Lit| {
            terms[literal.var().index()] * if literal.is_negated() { -1 } else { 1 }
        };
        let mut path = Vec::new();
        let mut variable = literal.var();
        while signed(&self.terms, literal) == UNSET {
            self.terms[variable.index()] = match self.circuit.node(variable) {
                Node::Gate(operands) => {
                    let [left, right] = operands.map(|operand| signed(&self.terms, operand));
                    if left == UNSET || right == UNSET {
                        path.push(variable);
                        variable = operands[usize::from(left != UNSET)].var();
                        continue;
                    }
                    formula.both(left, right)
                }
                _ => formula.fresh(),
            };
            variable = path.pop().unwrap_or_default();
        }
        signed(&self.terms, literal)
    }

    pub fn terms(&mut self, formula: &mut Formula, literals: &[Lit]) -> Vec<Term> {
        literals.iter().map(|&literal| self.term(formula, literal)).collect()
    }

    pub fn constraints(&mut self, formula: &mut Formula) -> Term {
        let terms = self.terms(formula, &self.circuit.constraints);
        formula.all(terms)
    }

    /// These latches, by index, have their reset values.
    pub fn resets(&mut self, formula: &mut Formula, latches: &[usize]) -> Term {
        let mut all = TRUE;
        for &index in latches {
            if let Some(reset) = self.circuit.latches[index].reset {
                let (own, reset) = (
                    self.term(formula, self.circuit.latch(index).lit()),
                    self.term(formula, reset),
                );
                let agrees = formula.same(own, reset);
                all = formula.both(all, agrees);
            }
        }
        all
    }

    /// The step after this one. Any latch but these is free in it.
    pub fn successor(&mut self, formula: &mut Formula, latches: &[usize]) -> Self {
        let mut next = Self::new(self.circuit);
        for &index in latches {
            next.give(
                self.circuit.latch(index),
                self.term(formula, self.circuit.latches[index].next),
            );
        }
        next
    }
}
