//! The domain: the variables that a query must assign.
//!
//! It is the fan-in of the query's own literals and, lastingly, of every added clause. Any
//! assignment to it extends to all other gates by evaluation. A gate's clauses are loaded when it
//! first enters a domain.

use super::clauses::Role;
use super::solver::Solver;
use super::trail::{OPEN, OUTSIDE, Trail};
use crate::circuit::{SatLit, SatVar};
use std::rc::Rc;

/// Bits of `Solver::flags`.
pub const LOADED: u8 = 1;
pub const LASTING: u8 = 2;
pub const FREE: u8 = 4;

#[derive(Default)]
pub struct Domain {
    pub lasting: Vec<SatVar>,
    pub passing: Vec<SatVar>,
    /// The passing part is the caller's choice, and serves several queries.
    pub held: bool,
    /// The passing part is a window, and the lasting part is left outside.
    pub is_window: bool,
    /// The size of the largest domain so far.
    pub largest: usize,
}

#[inline(always)]
pub fn enter(trail: &mut Trail, passing: &mut Vec<SatVar>, variable: SatVar) {
    if trail.state(variable.lit()) == OUTSIDE {
        trail.set_unassigned(variable, OPEN);
        passing.push(variable);
    }
}

impl Solver {
    /// Puts the fan-in of `roots` into the domain of every later query.
    pub fn include(&mut self, roots: impl IntoIterator<Item = SatVar>) {
        self.return_to_root();
        let first = self.domain.lasting.len();
        roots.into_iter().for_each(|root| self.make_lasting(root));
        let definitions = Rc::clone(&self.definitions);
        let mut next = first;
        while let Some(&variable) = self.domain.lasting.get(next) {
            next += 1;
            definitions.operands(variable).iter().for_each(|&operand| self.make_lasting(operand));
        }
        for index in (first..next).rev() {
            self.load(self.domain.lasting[index]);
        }
    }

    /// A value at the root follows from the lasting domain, so its fan-in is not needed.
    fn make_lasting(&mut self, variable: SatVar) {
        if self.flags[variable.index()] & LASTING == 0 && !self.trail.is_assigned(variable) {
            self.flags[variable.index()] |= LASTING;
            self.trail.set_unassigned(variable, OPEN);
            self.domain.lasting.push(variable);
        }
    }

    /// Until [`Self::release_domain`], queries may name only the fan-in of `roots`.
    pub fn hold_domain(&mut self, roots: impl IntoIterator<Item = SatLit>) {
        // Windows change the domain within a query.
        if !self.policy.tries_windows {
            self.set_domain(&mut roots.into_iter());
            self.domain.held = true;
        }
    }

    /// Those in the domain, but not in its lasting part.
    pub fn variables_of_query(&self) -> &[SatVar] {
        &self.domain.passing
    }

    pub fn release_domain(&mut self) {
        self.domain.held = false;
    }

    #[inline(always)]
    pub(super) fn clear_domain(&mut self) {
        self.return_to_root();
        let (trail, kept) = (&mut self.trail, if self.domain.is_window { 0 } else { LASTING });
        for variable in self.domain.passing.drain(..) {
            if self.flags[variable.index()] & kept == 0 && !trail.is_assigned(variable) {
                trail.set_unassigned(variable, OUTSIDE);
            }
        }
    }

    pub(super) fn set_lasting(&mut self, state: u8) {
        for &variable in &self.domain.lasting {
            if !self.trail.is_assigned(variable) {
                self.trail.set_unassigned(variable, state);
            }
        }
        self.meter.add(self.domain.lasting.len() / 2);
    }

    pub(super) fn set_domain(&mut self, roots: &mut dyn Iterator<Item = SatLit>) {
        self.clear_domain();
        if std::mem::take(&mut self.domain.is_window) {
            self.set_lasting(OPEN);
        }
        let (trail, passing, flags) = (&mut self.trail, &mut self.domain.passing, &self.flags);
        roots.for_each(|root| enter(trail, passing, root.var()));
        let (mut next, mut common_flags) = (0, LOADED);
        while let Some(&variable) = passing.get(next) {
            next += 1;
            common_flags &= flags[variable.index()];
            for &operand in self.definitions.operands(variable) {
                enter(trail, passing, operand);
            }
        }
        self.meter.add(2 * next);
        self.domain.largest = self.domain.largest.max(next + self.domain.lasting.len());
        if common_flags == 0 {
            for index in (0..next).rev() {
                self.load(self.domain.passing[index]);
            }
        }
    }

    pub(super) fn load(&mut self, variable: SatVar) {
        if self.flags[variable.index()] & LOADED == 0 {
            self.flags[variable.index()] |= LOADED;
            let definitions = Rc::clone(&self.definitions);
            for clause in definitions.clauses(variable) {
                self.insert(clause, Role::Permanent);
            }
        }
    }

    pub(super) fn fill_order(&mut self, exact: bool) {
        self.order.reset(exact);
        let Domain { lasting, passing, .. } = &self.domain;
        // A member of a held domain may have become lasting since.
        for (part, skipped) in [(lasting, 0), (passing, LASTING)] {
            for &variable in part {
                let flags = self.flags[variable.index()];
                if flags & skipped == 0 {
                    self.order.leave_out(variable);
                    if !self.trail.is_assigned(variable) {
                        self.order.offer(variable, flags & FREE != 0);
                    }
                }
            }
        }
        self.meter.add(lasting.len() + passing.len());
    }
}
