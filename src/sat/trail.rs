//! The assignment, in the order it was made.
//!
//! Level 0 holds what is always true, level 1 all the assumptions, and each level above one
//! decision.

use super::clauses::ClauseId;
use crate::circuit::{SatLit, SatVar};

/// A literal's state. They are bits, so that "true or outside the domain" is one test.
pub const FALSE: u8 = 0;
pub const TRUE: u8 = 1;
pub const OUTSIDE: u8 = 2;
pub const OPEN: u8 = 4;

pub const ROOT: u32 = 0;
pub const ASSUMPTIONS: u32 = 1;

/// Why a literal is true, in four bytes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Reason(u32);

pub enum Cause {
    Decision,
    /// The other, false literal of a binary clause.
    Binary(SatLit),
    Clause(ClauseId),
}

impl Reason {
    pub const DECISION: Self = Self(0);

    pub fn binary(other: SatLit) -> Self {
        Self(other.code() << 1 | 1)
    }

    pub fn clause(id: ClauseId) -> Self {
        Self(id.ordinal.get() << 1)
    }

    pub fn cause(self) -> Cause {
        match (self.0 & 1, std::num::NonZeroU32::new(self.0 >> 1)) {
            (1, _) => Cause::Binary(SatLit::from_code(self.0 >> 1)),
            (_, Some(ordinal)) => Cause::Clause(ClauseId { ordinal }),
            (_, None) => Cause::Decision,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub level: u32,
    pub reason: Reason,
}

pub struct Trail {
    /// By literal.
    pub states: Vec<u8>,
    /// By variable.
    pub origins: Vec<Origin>,
    pub literals: Vec<SatLit>,
    /// Where each level above the root starts in `literals`.
    pub level_starts: Vec<u32>,
    /// How many of `literals` have been propagated.
    pub propagated: usize,
}

impl Trail {
    pub fn new() -> Self {
        Self {
            states: vec![FALSE, TRUE],
            origins: vec![Origin::default()],
            literals: Vec::new(),
            level_starts: Vec::new(),
            propagated: 0,
        }
    }

    pub fn grow(&mut self, variables: usize) {
        self.states.resize(2 * variables, OUTSIDE);
        self.origins.resize(variables, Origin::default());
    }

    pub fn state(&self, literal: SatLit) -> u8 {
        self.states[literal.index()]
    }

    pub fn is_assigned(&self, variable: SatVar) -> bool {
        self.state(variable.lit()) <= TRUE
    }

    /// Makes an unassigned variable `OPEN` or `OUTSIDE`.
    #[inline(always)]
    pub fn set_unassigned(&mut self, variable: SatVar, state: u8) {
        let index = variable.lit().index();
        self.states[index..index + 2].fill(state);
    }

    pub fn origin(&self, variable: SatVar) -> Origin {
        self.origins[variable.index()]
    }

    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.literals.len() as u32);
    }

    #[inline(always)]
    pub fn assign(&mut self, literal: SatLit, reason: Reason) {
        self.states[literal.index()] = TRUE;
        self.states[(!literal).index()] = FALSE;
        self.origins[literal.var().index()] = Origin { level: self.level(), reason };
        self.literals.push(literal);
    }

    /// Undoes the levels above `level`, and tells `undone` of each literal.
    #[inline(always)]
    pub fn backtrack(&mut self, level: u32, mut undone: impl FnMut(SatLit)) {
        let Some(&start) = self.level_starts.get(level as usize) else { return };
        for &literal in &self.literals[start as usize..] {
            let index = literal.index() & !1;
            self.states[index..index + 2].fill(OPEN);
            undone(literal);
        }
        self.literals.truncate(start as usize);
        self.level_starts.truncate(level as usize);
        self.propagated = start as usize;
    }
}
