//! The plain encoding: a formula's gates as clauses, with nothing eliminated or merged by SAT.

use super::formula::Formula;
use crate::circuit::{ClauseList, InFormula, SatLit, SatVar, Term, Variable};

/// A tree of gates that nothing else reads becomes one gate, of up to this many operands.
const MAX_OPERANDS: usize = 64;

pub struct PlainEncoding {
    /// The clauses of each variable from 1 on. A free one has none.
    pub gates: Vec<ClauseList>,
    pub premises: ClauseList,
    /// For each goal, the clauses whose conjunction it is.
    pub goals: Vec<ClauseList>,
}

impl PlainEncoding {
    pub fn new(formula: &Formula, premises: &[Term], goals: &[Term]) -> Self {
        let mut encoder = Encoder { formula, readers: vec![0; formula.variables()] };
        encoder.count_readers(premises.iter().chain(goals));
        let premises = encoder.as_clauses(premises);
        let goals: Vec<_> = goals.iter().map(|&goal| encoder.as_clauses(&[goal])).collect();

        let mut needed = vec![false; formula.variables()];
        let mut gates = Vec::new();
        let need = |needed: &mut [bool], clauses: &ClauseList<InFormula>| {
            clauses.literals().iter().for_each(|literal| needed[literal.var().index()] = true);
        };
        need(&mut needed, &premises);
        goals.iter().for_each(|goal| need(&mut needed, goal));
        for variable in (1..formula.variables()).rev().map(Variable::new) {
            if needed[variable.index()] {
                let clauses = encoder.definition(variable.lit());
                need(&mut needed, &clauses);
                gates.push((variable, clauses));
            }
        }

        // Numbered without gaps, to save memory.
        let mut image = vec![SatLit::FALSE; formula.variables()];
        let renumber = |(place, (variable, clauses)): (usize, (Variable<_>, ClauseList<_>))| {
            image[variable.index()] = SatVar::new(place).lit();
            clauses.under(&image)
        };
        let gates = (1..).zip(gates.into_iter().rev()).map(renumber).collect();
        let goals = goals.iter().map(|goal| goal.under(&image)).collect();
        Self { gates, premises: premises.under(&image), goals }
    }
}

struct Encoder<'a> {
    formula: &'a Formula,
    readers: Vec<u32>,
}

impl Encoder<'_> {
    fn count_readers<'r>(&mut self, roots: impl Iterator<Item = &'r Term>) {
        roots.for_each(|root| self.readers[root.var().index()] += 1);
        for index in (0..self.readers.len()).rev() {
            if self.readers[index] > 0 {
                for operand in
                    self.formula.operands(Variable::new(index).lit()).into_iter().flatten()
                {
                    self.readers[operand.var().index()] += 1;
                }
            }
        }
    }

    /// Clauses whose conjunction equals that of `terms`.
    fn as_clauses(&self, terms: &[Term]) -> ClauseList<InFormula> {
        let mut clauses = ClauseList::default();
        for conjunct in terms.iter().flat_map(|&term| self.conjuncts(term, usize::MAX)) {
            clauses.push(self.conjuncts(!conjunct, usize::MAX).into_iter().map(|literal| !literal));
        }
        clauses
    }

    /// Terms whose conjunction is `term`, found by opening the gates that have one reader.
    fn conjuncts(&self, term: Term, limit: usize) -> Vec<Term> {
        let (mut conjuncts, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            let may_open =
                self.readers[term.var().index()] == 1 && conjuncts.len() + pending.len() < limit;
            match self
                .formula
                .operands(term)
                .filter(|&operands| may_open && self.multiplexer(operands).is_none())
            {
                Some(operands) => pending.extend(operands),
                None => conjuncts.push(term),
            }
        }
        conjuncts
    }

    /// If the operands are ¬(c ∧ t) and ¬(¬c ∧ e): the pairs (c, t) and (¬c, e).
    fn multiplexer(&self, [left, right]: [Term; 2]) -> Option<[[Term; 2]; 2]> {
        let ([a, b], [c, d]) = (self.formula.operands(!left)?, self.formula.operands(!right)?);
        [[[a, b], [c, d]], [[a, b], [d, c]], [[b, a], [c, d]], [[b, a], [d, c]]]
            .into_iter()
            .find(|[one, other]| one[0] == !other[0])
    }

    fn definition(&self, gate: Term) -> ClauseList<InFormula> {
        let mut clauses = ClauseList::default();
        let Some(operands) = self.formula.operands(gate) else { return clauses };
        if let Some(branches) = self.multiplexer(operands) {
            for [condition, value] in branches {
                clauses.push([!condition, !value, !gate]);
                clauses.push([!condition, value, gate]);
            }
        } else {
            let conjuncts =
                operands.map(|operand| self.conjuncts(operand, MAX_OPERANDS / 2)).concat();
            conjuncts.iter().for_each(|&conjunct| clauses.push([!gate, conjunct]));
            clauses.push(conjuncts.iter().map(|&conjunct| !conjunct).chain([gate]));
        }
        clauses
    }
}
