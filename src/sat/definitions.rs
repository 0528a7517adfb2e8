//! Clauses that keep a circuit's structure: each belongs to the gate that it defines.

use crate::circuit::{Lit, Var};

/// Clauses in one flat array.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClauseList {
    literals: Vec<Lit>,
    ends: Vec<u32>,
}

impl ClauseList {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    pub fn get(&self, index: usize) -> &[Lit] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.literals[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn push(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len() as u32);
    }

    /// With each variable replaced by its image.
    pub fn under(&self, image: &[Lit]) -> Self {
        Self {
            literals: self.literals.iter().map(|literal| literal.under(image)).collect(),
            ends: self.ends.clone(),
        }
    }

    pub fn clear(&mut self) {
        self.literals.clear();
        self.ends.clear();
    }

    /// Adds the clauses of `gate = left and right`.
    pub fn push_and(&mut self, gate: Lit, [left, right]: [Lit; 2]) {
        self.push([!gate, left]);
        self.push([!gate, right]);
        self.push([gate, !left, !right]);
    }
}

/// Variable 0 is false. A variable without clauses is free. Any other is a function of lower
/// variables, its operands: once they are set, its clauses fix its value by unit propagation,
/// and never conflict. The solver relies on this to leave gates outside a query unassigned.
#[derive(Clone, Debug)]
pub struct Definitions {
    clauses: ClauseList,
    /// Where each variable's clauses start, and one more.
    first_clause: Vec<u32>,
    operands: Vec<Var>,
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
    pub fn next_variable(&self) -> Var {
        Var::new(self.variables())
    }

    pub fn define(&mut self, clauses: &ClauseList) -> Var {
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

    pub fn clauses(&self, variable: Var) -> impl Iterator<Item = &[Lit]> + Clone {
        let index = variable.index();
        (self.first_clause[index]..self.first_clause[index + 1])
            .map(|at| self.clauses.get(at as usize))
    }

    pub fn operands(&self, variable: Var) -> &[Var] {
        let index = variable.index();
        &self.operands[self.first_operand[index] as usize..self.first_operand[index + 1] as usize]
    }

    pub fn is_free(&self, variable: Var) -> bool {
        self.first_clause[variable.index()] == self.first_clause[variable.index() + 1]
    }
}
