//! Accepts a clause only if clauses that it has accepted refute the negation, one after another.
//!
//! It does not search: the caller names those clauses, and a wrong name gets nothing accepted. It
//! shares no code with the solver, so it can judge what that derives.

use crate::circuit::{SatLit, fingerprint};
use rustc_hash::FxHashMap;

struct Accepted {
    literals: Box<[SatLit]>,
    /// A solver may learn a clause twice, and forget one copy.
    copies: u32,
}

pub struct Referee {
    /// By fingerprint.
    accepted: FxHashMap<u64, Accepted>,
    /// By literal. Between calls, just the accepted unit clauses are true.
    is_true: Vec<bool>,
    /// What the current call has made true.
    supposed: Vec<SatLit>,
    /// The accepted clauses contradict each other, so they imply anything.
    contradictory: bool,
}

impl Referee {
    pub fn new(variables: usize) -> Self {
        let mut referee = Self {
            accepted: FxHashMap::default(),
            is_true: vec![false; 2 * variables],
            supposed: Vec::new(),
            contradictory: false,
        };
        referee.assume(&[SatLit::TRUE]);
        referee
    }

    /// Accepts a clause as a premise.
    pub fn assume(&mut self, clause: &[SatLit]) {
        match *clause {
            [] => self.contradictory = true,
            [unit] => {
                self.is_true[unit.index()] = true;
                self.contradictory |= self.is_true[(!unit).index()];
            }
            _ => {
                let entry = self.accepted.entry(fingerprint(clause.iter().copied()));
                entry.or_insert_with(|| Accepted { literals: clause.into(), copies: 0 }).copies +=
                    1;
            }
        }
    }

    /// Does unit propagation through the `reasons`, in their order, refute the clause's negation?
    pub fn confirms(&mut self, clause: &[SatLit], reasons: &[u64]) -> bool {
        let Self { accepted, is_true, supposed, contradictory } = self;
        if clause.iter().any(|literal| literal.index() >= is_true.len()) {
            return false;
        }
        let mut clashes = |is_true: &mut [bool], literal: SatLit| {
            if !std::mem::replace(&mut is_true[literal.index()], true) {
                supposed.push(literal);
            }
            is_true[(!literal).index()]
        };
        let refuted = *contradictory
            || clause.iter().any(|&literal| clashes(is_true, !literal))
            || reasons.iter().filter_map(|reason| accepted.get(reason)).any(|reason| {
                let mut open = reason.literals.iter().filter(|&&one| !is_true[(!one).index()]);
                let Some(&first) = open.next() else { return true };
                open.all(|&other| other == first) && clashes(is_true, first)
            });
        supposed.drain(..).for_each(|literal| is_true[literal.index()] = false);
        refuted
    }

    /// Accepts the clause if it is confirmed.
    pub fn derive(&mut self, clause: &[SatLit], reasons: &[u64]) {
        if self.confirms(clause, reasons) {
            self.assume(clause);
        }
    }

    pub fn forget(&mut self, fingerprint: u64) {
        match self.accepted.get_mut(&fingerprint) {
            Some(Accepted { copies: copies @ 2.., .. }) => *copies -= 1,
            _ => drop(self.accepted.remove(&fingerprint)),
        }
    }
}
