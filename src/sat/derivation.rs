//! Tells a listener why each of the solver's clauses holds, so that it can check that without a
//! search.

use super::propagate::Conflict;
use super::solver::Solver;
use super::trail::{Cause, FALSE, ROOT, Reason};
use crate::circuit::{SatLit, fingerprint};

/// Clauses are named by their fingerprints.
#[derive(Clone, Copy)]
pub enum Derivation<'a> {
    /// With the clause false and all earlier unit clauses true, each of the reasons in turn has
    /// one literal left, until one has none.
    Derived {
        clause: &'a [SatLit],
        reasons: &'a [u64],
    },
    Forgotten(u64),
}

pub type Listener = Box<dyn FnMut(Derivation)>;

impl Solver {
    /// Only before it has any clause. After an unsatisfiable query without a temporary clause, the
    /// listener has been told the negation of the assumptions, or else the empty clause.
    pub fn report_to(&mut self, listener: Listener) {
        self.clauses.listener = Some(listener);
    }

    /// Reports a clause whose negation has led to the conflict. No variable may be marked.
    pub(super) fn explain(&mut self, clause: &[SatLit], conflict: Conflict) {
        if self.clauses.listener.is_none() {
            return;
        }
        for literal in clause.iter().filter(|&&literal| self.trail.state(literal) == FALSE) {
            self.analysis.mark(literal.var());
        }
        // Each false literal comes up twice: to look at its reason, and once all in that are done.
        let (mut pending, mut reasons) = (vec![(conflict.literal, None)], Vec::new());
        let last = self.open_reason(conflict.literal, conflict.reason, &mut pending);
        while let Some((literal, name)) = pending.pop() {
            let origin = self.trail.origin(literal.var());
            if let Some(name) = name {
                reasons.push(name);
            } else if origin.level != ROOT && self.analysis.mark(literal.var()) {
                let place = pending.len();
                pending.push((literal, None));
                pending[place].1 = self.open_reason(!literal, origin.reason, &mut pending);
            }
        }
        reasons.extend(last);
        self.analysis.clear_marks(0);
        self.clauses.report(Derivation::Derived { clause, reasons: &reasons });
    }

    /// Queues the reason's other literals, and gives its name.
    fn open_reason(
        &self,
        implied: SatLit,
        reason: Reason,
        pending: &mut Vec<(SatLit, Option<u64>)>,
    ) -> Option<u64> {
        let first = pending.len();
        match reason.cause() {
            Cause::Decision => return None,
            Cause::Binary(other) => pending.push((other, None)),
            Cause::Clause(id) => {
                for other in self.clauses.literals(id).filter(|&other| other != implied) {
                    pending.push((other, None));
                }
            }
        }
        Some(fingerprint(pending[first..].iter().map(|entry| entry.0).chain([implied])))
    }

    /// Reports what a propagation at the root has found, from this place on the trail.
    #[cold]
    pub(super) fn explain_root(&mut self, first: usize, conflict: Option<Conflict>) {
        for place in first..self.trail.literals.len() {
            let literal = self.trail.literals[place];
            let reason = self.trail.origin(literal.var()).reason;
            self.explain(&[literal], Conflict { literal, reason });
        }
        conflict.into_iter().for_each(|conflict| self.explain(&[], conflict));
    }
}
