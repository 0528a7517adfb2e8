//! Clauses that keep a circuit's structure: each belongs to the gate that it defines.

use crate::circuit::{ClauseList, SatLit, SatVar};

/// Variable 0 is false. A variable without clauses is free. Any other is a function of lower
/// variables, its operands: once they are set, its clauses fix its value by unit propagation,
/// and never conflict. The solver relies on this to leave gates outside a query unassigned.
#[derive(Clone, Debug)]
pub struct Definitions {
    clauses: ClauseList,
    /// Where each variable's clauses start, and one more.
    first_clause: Vec<u32>,
    operands: Vec<SatVar>,
    first_operand: Vec<u32>,
}

impl Definitions {
    /// False, and `free` free variables.
    pub fn new(free: usize) -> Self {
        Self {
            clauses: ClauseList::default(),
            first_clause: vec![0; free + 2],
            operands: Vec::new(),
            first_operand: vec![0; free + 2],
        }
    }

    pub fn variables(&self) -> usize {
        self.first_clause.len() - 1
    }

    /// The variable that [`Self::define`] will define next.
    pub fn next_variable(&self) -> SatVar {
        SatVar::new(self.variables())
    }

    pub fn define(&mut self, clauses: &ClauseList) -> SatVar {
        let own = self.next_variable();
        let first = self.operands.len();
        for literal in clauses.literals() {
            debug_assert!(literal.var() <= own);
            if literal.var() != own && !self.operands[first..].contains(&literal.var()) {
                self.operands.push(literal.var());
            }
        }
        for clause in clauses.iter() {
            self.clauses.push(clause.iter().copied());
        }
        self.first_clause.push(self.clauses.len() as u32);
        self.first_operand.push(self.operands.len() as u32);
        own
    }

    pub fn clauses(&self, variable: SatVar) -> impl Iterator<Item = &[SatLit]> + Clone {
        let index = variable.index();
        (self.first_clause[index]..self.first_clause[index + 1])
            .map(|at| self.clauses.get(at as usize))
    }

    #[inline(always)]
    pub fn operands(&self, variable: SatVar) -> &[SatVar] {
        let index = variable.index();
        &self.operands[self.first_operand[index] as usize..self.first_operand[index + 1] as usize]
    }

    pub fn is_free(&self, variable: SatVar) -> bool {
        self.first_clause[variable.index()] == self.first_clause[variable.index() + 1]
    }
}
