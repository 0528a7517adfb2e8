//! Accepts a clause only if splr's own unit propagation, on splr's own trail, confirms it.
//!
//! It shares no code with our search loop, so it can judge what that loop derives.

use crate::circuit::{SatLit, fingerprint};
use rustc_hash::FxHashMap;
use splr::Config;
use splr::assign::{AssignIF, AssignStack, PropagateIF, VarManipulateIF};
use splr::cdb::{Clause, ClauseDB, ClauseDBIF, ClauseId};
use splr::solver::SolverEvent;
use splr::types::{CNFDescription, Instantiate, RefClause};

/// splr counts within a clause in 16 bits, and goes wrong past them. So a longer clause than this
/// is kept as a chain of pieces, joined by new variables, which propagates just as it would.
const MAX_LITERALS: usize = 1 << 12;

pub struct Referee {
    trail: AssignStack,
    database: ClauseDB,
    variables: usize,
    /// The variables that join pieces. They come after the caller's.
    links: usize,
    /// The accepted clauses contradict each other, so they imply anything.
    contradictory: bool,
    /// The derived clauses that are still in use, by their fingerprints.
    derived: FxHashMap<u64, ClauseId>,
    /// Literals assigned since the caller last took this.
    pub work: usize,
}

/// splr's variables start at 1.
fn convert(literal: SatLit) -> splr::types::Lit {
    (literal.var().index() + 1, !literal.is_negated()).into()
}

impl Referee {
    pub fn new(variables: usize) -> Self {
        let description =
            CNFDescription { num_of_variables: variables, ..CNFDescription::default() };
        let mut referee = Self {
            trail: AssignStack::instantiate(&Config::default(), &description),
            database: ClauseDB::instantiate(&Config::default(), &description),
            variables,
            links: 0,
            contradictory: false,
            derived: FxHashMap::default(),
            work: variables,
        };
        referee.assume(&[SatLit::TRUE]);
        referee
    }

    /// Accepts a clause as a premise. Gives its place, if it is one that splr can remove.
    fn insert(&mut self, clause: &[SatLit]) -> Option<ClauseId> {
        self.work += 4;
        let mut literals: Vec<_> = clause.iter().copied().map(convert).collect();
        literals.sort_unstable();
        literals.dedup();
        let is_tautology = literals.windows(2).any(|pair| pair[0] == !pair[1]);
        let is_satisfied =
            literals.iter().any(|&literal| self.trail.assigned(literal) == Some(true));
        if self.contradictory || is_tautology || is_satisfied {
            return None;
        }
        literals.retain(|&literal| self.trail.assigned(literal).is_none());
        while literals.len() > MAX_LITERALS {
            let link = self.new_link();
            let mut piece = literals.split_off(literals.len() - MAX_LITERALS);
            piece.push(link);
            self.database.new_clause(&mut self.trail, &mut piece, false);
            literals.push(!link);
        }
        let size = literals.len();
        if size < 2 {
            let assigned =
                literals.first().is_some_and(|&unit| self.trail.assign_at_root_level(unit).is_ok());
            self.contradictory =
                !assigned || self.trail.propagate_sandbox(&mut self.database).is_err();
            return None;
        }
        match self.database.new_clause(&mut self.trail, &mut literals, false) {
            RefClause::Clause(id) if size > 2 => Some(id),
            _ => None,
        }
    }

    fn new_link(&mut self) -> splr::types::Lit {
        self.trail.handle(SolverEvent::NewVar);
        self.database.handle(SolverEvent::NewVar);
        self.links += 1;
        (self.variables + self.links, true).into()
    }

    pub fn assume(&mut self, clause: &[SatLit]) {
        self.insert(clause);
    }

    /// Does unit propagation refute the clause's negation?
    pub fn confirms(&mut self, clause: &[SatLit]) -> bool {
        if clause.iter().any(|literal| literal.var().index() >= self.variables) {
            return false;
        }
        let before = self.trail.stack_len();
        let refuted = self.contradictory
            || clause.iter().copied().map(convert).any(|literal| {
                let value = self.trail.assigned(literal);
                if value.is_none() {
                    self.trail.assign_by_decision(!literal);
                }
                value == Some(true)
            })
            || self.trail.propagate_sandbox(&mut self.database).is_err();
        self.work += 1 + self.trail.stack_len() - before;
        self.trail.backtrack_sandbox();
        refuted
    }

    /// Accepts the clause if it is confirmed, and says whether it was.
    pub fn derive(&mut self, clause: &[SatLit]) -> bool {
        let confirmed = self.confirms(clause);
        if confirmed && let Some(id) = self.insert(clause) {
            self.derived.insert(fingerprint(clause.iter().copied()), id);
        }
        confirmed
    }

    pub fn forget(&mut self, fingerprint: u64) {
        if let Some(id) = self.derived.remove(&fingerprint) {
            self.database.remove_clause(id);
            self.database[id] = Clause::default();
        }
    }
}
