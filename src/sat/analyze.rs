//! Conflict analysis: learnt clauses at the first unique implication point, and cores.

use super::clauses::Role;
use super::propagate::Conflict;
use super::solver::Solver;
use super::trail::{ASSUMPTIONS, Cause, ROOT, Reason, TRUE};
use crate::circuit::{SatLit, SatVar};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mark {
    #[default]
    None,
    /// In the clause, or implied by literals that are.
    Seen,
    /// Known not to be implied by the clause's literals.
    Needed,
}

/// Buffers, kept so that analysis does not allocate.
#[derive(Default)]
pub struct Analysis {
    pub marks: Vec<Mark>,
    marked: Vec<SatVar>,
    learnt: Vec<SatLit>,
    stack: Vec<SatVar>,
    levels: Vec<u32>,
    /// By literal: is this assumption in the last core?
    pub failed: Vec<bool>,
    core: Vec<SatLit>,
}

impl Analysis {
    #[inline(always)]
    pub fn mark(&mut self, variable: SatVar) -> bool {
        let is_new = self.marks[variable.index()] == Mark::None;
        if is_new {
            self.marks[variable.index()] = Mark::Seen;
            self.marked.push(variable);
        }
        is_new
    }

    pub fn clear_marks(&mut self, from: usize) {
        for variable in self.marked.drain(from..) {
            self.marks[variable.index()] = Mark::None;
        }
    }

    pub fn clear_core(&mut self) {
        for literal in self.core.drain(..) {
            self.failed[literal.index()] = false;
        }
    }

    pub fn blame(&mut self, assumption: SatLit) {
        self.failed[assumption.index()] = true;
        self.core.push(assumption);
    }
}

/// Runs `$body` on each literal of a reason. Those of a long clause include the implied one.
macro_rules! for_antecedents {
    ($solver:ident, $reason:expr, |$literal:ident| $body:block) => {
        match $reason.cause() {
            Cause::Decision => {}
            Cause::Binary($literal) => $body,
            Cause::Clause(id) => {
                for $literal in $solver.clauses.literals(id) $body
            }
        }
    };
}

impl Solver {
    /// Learns a clause from a conflict above the assumptions, and backjumps to where it is unit.
    #[inline(never)]
    pub(super) fn learn(&mut self, conflict: Conflict) {
        self.resolve_to_implication_point(conflict);
        self.minimize();
        let Analysis { learnt, levels, marked, .. } = &mut self.analysis;
        self.meter.add(8 * marked.len() + 40);
        let level_of = |literal: SatLit| self.trail.origin(literal.var()).level;
        if let Some(highest) = (1..learnt.len()).max_by_key(|&index| level_of(learnt[index])) {
            learnt.swap(1, highest);
        }
        levels.clear();
        levels.extend(learnt.iter().map(|&literal| level_of(literal)));
        let level = levels.get(1).copied().unwrap_or(ROOT);
        levels.sort_unstable();
        levels.dedup();
        let glue = u16::try_from(levels.len()).unwrap_or(u16::MAX);
        self.analysis.clear_marks(0);
        let learnt = std::mem::take(&mut self.analysis.learnt);
        self.explain(&learnt, conflict);
        self.analysis.learnt = learnt;
        self.order.decay();
        self.backtrack(level);

        let learnt = &self.analysis.learnt;
        let id = (learnt.len() > 1).then(|| self.clauses.add(learnt, Role::Learnt, glue)).flatten();
        let reason = match (&learnt[1..], id) {
            (&[other], _) => Reason::binary(other),
            (_, Some(id)) => Reason::clause(id),
            (_, None) => Reason::DECISION,
        };
        self.trail.assign(learnt[0], reason);
    }

    fn resolve_to_implication_point(&mut self, conflict: Conflict) {
        let (trail, analysis, order) = (&self.trail, &mut self.analysis, &mut self.order);
        analysis.learnt.clear();
        analysis.learnt.push(SatLit::FALSE);
        // Gives 1 for a literal that is still to be resolved.
        let mut visit = |analysis: &mut Analysis, literal: SatLit| {
            let level = trail.origin(literal.var()).level;
            if level == ROOT || !analysis.mark(literal.var()) {
                return 0;
            }
            order.bump(literal.var());
            if level < trail.level() {
                analysis.learnt.push(literal);
            }
            usize::from(level == trail.level())
        };
        let mut pending = visit(analysis, conflict.literal);
        let mut reason = conflict.reason;
        let mut place = trail.literals.len();
        loop {
            if let Cause::Clause(id) = reason.cause() {
                self.clauses.note_use(id);
            }
            for_antecedents!(self, reason, |literal| {
                pending += visit(analysis, literal);
            });
            place -= 1;
            while analysis.marks[trail.literals[place].var().index()] == Mark::None {
                place -= 1;
            }
            pending -= 1;
            if pending == 0 {
                analysis.learnt[0] = !trail.literals[place];
                return;
            }
            reason = trail.origin(trail.literals[place].var()).reason;
        }
    }

    /// Drops the literals that the others imply.
    fn minimize(&mut self) {
        let level_bit = |literal: &SatLit| 1 << (self.trail.origin(literal.var()).level % 64);
        let levels: u64 =
            self.analysis.learnt[1..].iter().map(level_bit).fold(0, |all, bit| all | bit);
        let mut kept = 1;
        for index in 1..self.analysis.learnt.len() {
            let literal = self.analysis.learnt[index];
            if !self.is_implied(literal.var(), levels) {
                self.analysis.learnt[kept] = literal;
                kept += 1;
            }
        }
        self.analysis.learnt.truncate(kept);
    }

    fn is_implied(&mut self, start: SatVar, levels: u64) -> bool {
        let (trail, analysis) = (&self.trail, &mut self.analysis);
        if trail.origin(start).reason == Reason::DECISION {
            return false;
        }
        let first_mark = analysis.marked.len();
        analysis.stack.clear();
        analysis.stack.push(start);
        while let Some(variable) = analysis.stack.pop() {
            for_antecedents!(self, trail.origin(variable).reason, |literal| {
                let (origin, mark) =
                    (trail.origin(literal.var()), analysis.marks[literal.var().index()]);
                if mark != Mark::Seen && origin.level != ROOT {
                    if mark == Mark::Needed
                        || origin.reason == Reason::DECISION
                        || levels >> (origin.level % 64) & 1 == 0
                    {
                        analysis.clear_marks(first_mark);
                        if variable != start {
                            analysis.mark(variable);
                            analysis.marks[variable.index()] = Mark::Needed;
                        }
                        return false;
                    }
                    analysis.mark(literal.var());
                    analysis.stack.push(literal.var());
                }
            });
        }
        true
    }

    /// Blames the assumptions that made `literals` and those of `reason` false.
    pub(super) fn find_core(&mut self, literals: &[SatLit], reason: Reason) {
        debug_assert_eq!(self.trail.level(), ASSUMPTIONS);
        let (trail, analysis) = (&self.trail, &mut self.analysis);
        let visit = |analysis: &mut Analysis, literal: SatLit| {
            if trail.origin(literal.var()).level != ROOT {
                analysis.mark(literal.var());
            }
        };
        literals.iter().for_each(|&literal| visit(analysis, literal));
        for_antecedents!(self, reason, |literal| { visit(analysis, literal) });
        let mut next = 0;
        while let Some(&variable) = analysis.marked.get(next) {
            next += 1;
            let reason = trail.origin(variable).reason;
            if reason == Reason::DECISION {
                analysis.blame(variable.being(trail.state(variable.lit()) == TRUE));
            }
            for_antecedents!(self, reason, |literal| { visit(analysis, literal) });
        }
        self.meter.add(4 * next);
        analysis.clear_marks(0);
    }
}
