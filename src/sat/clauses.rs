//! splr's clause database, which holds every clause and watch list, and our bookkeeping on it.

use super::derivation::{Derivation, Listener};
use crate::circuit::{SatLit, fingerprint};
use splr::Config;
use splr::assign::AssignStack;
pub use splr::cdb::ClauseId;
use splr::cdb::{Clause, ClauseDB, ClauseDBIF, ClauseIF};
use splr::solver::SolverEvent;
use splr::types::{CNFDescription, Instantiate, RefClause};
use std::cell::RefCell;

pub type SplrLit = splr::types::Lit;

/// splr only ever flips the low bit, so our codes serve as they are. It has no variable 0, and
/// a literal with code 0 would be undefined behaviour in it.
#[inline(always)]
pub fn to_splr(literal: SatLit) -> SplrLit {
    SplrLit::from(literal.code().max(1))
}

#[inline(always)]
pub fn from_splr(literal: SplrLit) -> SatLit {
    SatLit::from_code(usize::from(literal) as u32)
}

thread_local! {
    /// `new_clause` reads levels from one of splr's trails, only to compute a glue that we
    /// replace. One blank trail, with its number of variables, serves every solver.
    static BLANK_TRAIL: RefCell<(AssignStack, usize)> =
        RefCell::new((AssignStack::instantiate(&Config::default(), &description(1)), 1));
}

fn description(variables: usize) -> CNFDescription {
    CNFDescription { num_of_variables: variables, ..CNFDescription::default() }
}

/// Kept in the field `search_from` of splr's clause, which our search has no other use for.
#[derive(Clone, Copy)]
pub enum Role {
    Permanent = 0,
    Lemma = 1,
    Learnt = 2,
}

/// Binary clauses are never removed, so the two lists have only longer ones.
pub struct Clauses {
    pub database: ClauseDB,
    variables: usize,
    lemmas: Vec<ClauseId>,
    learnts: Vec<ClauseId>,
    /// splr never reuses the slot of a removed clause.
    dead_slots: usize,
    pub listener: Option<Listener>,
}

impl Clauses {
    pub fn new(variables: usize) -> Self {
        let database = ClauseDB::instantiate(&Config::default(), &description(variables));
        let mut clauses = Self {
            database,
            variables,
            lemmas: Vec::new(),
            learnts: Vec::new(),
            dead_slots: 0,
            listener: None,
        };
        clauses.grow(variables);
        clauses
    }

    pub fn grow(&mut self, variables: usize) {
        for _ in self.variables..variables {
            self.database.handle(SolverEvent::NewVar);
        }
        self.variables = variables;
        BLANK_TRAIL.with_borrow_mut(|(trail, size)| {
            if *size < variables {
                *size = variables + variables / 2;
                *trail = AssignStack::instantiate(&Config::default(), &description(*size));
            }
        });
    }

    pub fn slots(&self) -> usize {
        self.database.len()
    }

    pub fn learnts(&self) -> usize {
        self.learnts.len()
    }

    /// Watches the first two of at least two distinct literals.
    pub fn add(&mut self, literals: &[SatLit], role: Role, glue: u16) -> Option<ClauseId> {
        let mut owned: Vec<SplrLit> = literals.iter().copied().map(to_splr).collect();
        let added = BLANK_TRAIL
            .with_borrow_mut(|(trail, _)| self.database.new_clause(trail, &mut owned, false));
        let RefClause::Clause(id) = added else { return None };
        let role = if literals.len() == 2 { Role::Permanent } else { role };
        let clause = &mut self.database[id];
        (clause.search_from, clause.rank, clause.rank_old) = (role as u16, glue, 1);
        match role {
            Role::Permanent => {}
            Role::Lemma => self.lemmas.push(id),
            Role::Learnt => self.learnts.push(id),
        }
        Some(id)
    }

    pub fn literals(&self, id: ClauseId) -> impl Iterator<Item = SatLit> {
        self.database[id].iter().copied().map(from_splr)
    }

    /// Counts a clause's part in a conflict, in the field `rank_old`.
    pub fn note_use(&mut self, id: ClauseId) {
        let uses = &mut self.database[id].rank_old;
        *uses = uses.saturating_add(1);
    }

    pub fn report(&mut self, step: Derivation) {
        self.listener.iter_mut().for_each(|listener| listener(step));
    }

    /// Reports that `clause` is left of `source`, if it has fewer literals.
    pub fn report_shortened(&mut self, source: &[SatLit], clause: &[SatLit]) {
        if self.listener.is_some() && clause.len() < source.len() {
            let reasons = &[fingerprint(source.iter().copied())];
            self.report(Derivation::Derived { clause, reasons });
        }
    }

    fn remove(&mut self, id: ClauseId) {
        if self.listener.is_some() {
            self.report(Derivation::Forgotten(fingerprint(self.literals(id))));
        }
        self.database.remove_clause(id);
        // splr would keep the literals' memory.
        self.database[id] = Clause::default();
        self.dead_slots += 1;
    }

    pub fn remove_lemmas(&mut self) {
        while let Some(id) = self.lemmas.pop() {
            self.remove(id);
        }
    }

    /// Keeps the half of the learnt clauses with the most recent uses for their glue.
    pub fn reduce(&mut self) {
        let mut ranked: Vec<u64> = Vec::with_capacity(self.learnts.len());
        for &id in &self.learnts {
            let clause = &mut self.database[id];
            let worth = (4 * u64::from(clause.rank_old) + 1) * 1024 / u64::from(clause.rank.max(1));
            clause.rank_old /= 2;
            ranked.push(worth << 32 | u64::from(id.ordinal.get()));
        }
        ranked.sort_unstable();
        self.learnts.clear();
        for (place, &entry) in ranked.iter().enumerate() {
            let id = ClauseId::from(entry as u32 as usize);
            if place < ranked.len() / 2 {
                self.remove(id);
            } else {
                self.learnts.push(id);
            }
        }
    }

    pub fn is_mostly_dead(&self) -> bool {
        self.dead_slots > 10_000 && 2 * self.dead_slots > self.slots()
    }

    /// Moves the live clauses to a new database, simplified by `value` of a fully propagated root.
    pub fn recycle(&mut self, value: impl Fn(SatLit) -> Option<bool>) {
        let old = std::mem::replace(self, Self::new(self.variables));
        self.listener = old.listener;
        let (mut source, mut literals) = (Vec::new(), Vec::new());
        for clause in old.database.iter().filter(|clause| !clause.is_dead()) {
            source.clear();
            source.extend(clause.iter().copied().map(from_splr));
            if source.iter().all(|&literal| value(literal) != Some(true)) {
                literals.clone_from(&source);
                literals.retain(|&literal| value(literal).is_none());
                self.report_shortened(&source, &literals);
                let role =
                    [Role::Permanent, Role::Lemma, Role::Learnt][usize::from(clause.search_from)];
                self.add(&literals, role, clause.rank);
            }
        }
    }
}
