//! Formulas over the steps of a circuit: and-gates, with equal ones shared.

use crate::circuit::{Circuit, Lit, Node, Term, Var, Variable};
use rustc_hash::FxHashMap;

pub struct Formula {
    /// By variable. A free one, and false, has `FREE`.
    operands: Vec<[Term; 2]>,
    gates: FxHashMap<[Term; 2], Term>,
}

const FREE: [Term; 2] = [Term::FALSE; 2];

impl Formula {
    pub fn new() -> Self {
        Self { operands: vec![FREE], gates: FxHashMap::default() }
    }

    pub fn variables(&self) -> usize {
        self.operands.len()
    }

    /// The two terms whose conjunction this is, if it is a gate and not negated.
    pub fn operands(&self, term: Term) -> Option<[Term; 2]> {
        Some(self.operands[term.var().index()])
            .filter(|&operands| operands != FREE && !term.is_negated())
    }

    fn add(&mut self, operands: [Term; 2]) -> Term {
        self.operands.push(operands);
        Variable::new(self.operands.len() - 1).lit()
    }

    pub fn free(&mut self) -> Term {
        self.add(FREE)
    }

    pub fn both(&mut self, left: Term, right: Term) -> Term {
        let key = [left.min(right), left.max(right)];
        trivially(key).or_else(|| self.gates.get(&key).copied()).unwrap_or_else(|| {
            let gate = self.add(key);
            self.gates.insert(key, gate);
            gate
        })
    }

    /// From now on, gives `equal` for the conjunction of these two.
    pub fn replace(&mut self, left: Term, right: Term, equal: Term) {
        self.gates.insert([left.min(right), left.max(right)], equal);
    }

    pub fn either(&mut self, left: Term, right: Term) -> Term {
        !self.both(!left, !right)
    }

    pub fn same(&mut self, left: Term, right: Term) -> Term {
        let (forth, back) = (self.either(!left, right), self.either(left, !right));
        self.both(forth, back)
    }

    /// Its gates are not shared, so that the encoding finds the list again.
    pub fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::TRUE, |all, term| {
            let operands = [all.min(term), all.max(term)];
            trivially(operands).unwrap_or_else(|| self.add(operands))
        })
    }

    pub fn any(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        !self.all(terms.into_iter().map(|term| !term))
    }
}

/// The conjunction of two sorted terms, if it needs no gate.
fn trivially([low, high]: [Term; 2]) -> Option<Term> {
    if low == Term::FALSE || low == !high {
        return Some(Term::FALSE);
    }
    (low == Term::TRUE || low == high).then_some(high)
}

/// One time step of a circuit. An input or latch that was given no term is free.
pub struct Step<'a> {
    pub circuit: &'a Circuit,
    terms: Vec<Option<Term>>,
}

impl<'a> Step<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let mut terms = vec![None; circuit.variables()];
        terms[0] = Some(Term::FALSE);
        Self { circuit, terms }
    }

    /// The gates that have been asked for keep their terms.
    pub fn give(&mut self, variable: Var, term: Term) {
        self.terms[variable.index()] = Some(term);
    }

    /// Gates are encoded when they are first asked for.
    pub fn term(&mut self, formula: &mut Formula, literal: Lit) -> Term {
        let mut path = Vec::new();
        loop {
            if let Some(term) = self.known(literal) {
                return term;
            }
            let variable = path.pop().unwrap_or(literal.var());
            let Node::Gate(operands) = self.circuit.node(variable) else {
                self.give(variable, formula.add(FREE));
                continue;
            };
            match operands.map(|operand| self.known(operand)) {
                [Some(left), Some(right)] => self.give(variable, formula.both(left, right)),
                [left, _] => path.extend([variable, operands[usize::from(left.is_some())].var()]),
            }
        }
    }

    fn known(&self, literal: Lit) -> Option<Term> {
        Some(self.terms[literal.var().index()]? ^ literal.is_negated())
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
        let mut all = Term::TRUE;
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
