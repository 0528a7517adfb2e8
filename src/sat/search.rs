//! The search loop that answers one query.

use super::domain::FREE;
use super::propagate::Conflict;
use super::solver::Solver;
use super::trail::{ASSUMPTIONS, FALSE, OPEN, ROOT, Reason, TRUE};
use super::turns::Turns;
use super::window::{FIRST_WINDOW, WINDOW_GROWTH};
use crate::circuit::{SatLit, negation};
use crate::work::pause;

/// Conflicts per unit of the Luby sequence.
const RESTART_UNIT: u64 = 100;

/// How far the current query has come.
#[derive(Default)]
pub struct Query {
    pub conflicts: u64,
    restarts: u64,
    next_restart: u64,
    order_is_filled: bool,
    /// The policy justifies, and the domain is no window.
    justifies: bool,
    turns: Turns,
}

impl Solver {
    /// `None` once the search has taken more than `budget` work.
    pub(super) async fn decide(
        &mut self,
        assumptions: &[SatLit],
        clause: Option<&[SatLit]>,
        mut budget: u64,
    ) -> Option<bool> {
        self.meter.spend(20 + assumptions.len()).await;
        let is_lucky = !self.policy.justifies || self.luck.is_worth_trying();
        let tries_windows = self.policy.tries_windows && clause.is_none() && is_lucky;
        let mut window = tries_windows.then_some(FIRST_WINDOW);
        self.begin(assumptions, clause, window);
        loop {
            let before = self.meter.work();
            match self.search(assumptions, clause) {
                Some(true) if self.domain.is_window => {
                    window = window.map(|size| WINDOW_GROWTH * size);
                    self.begin(assumptions, clause, window);
                }
                None => {
                    let work = self.meter.work() - before;
                    budget = budget.checked_sub(work)?;
                    self.query.turns.note(work, self.query.conflicts);
                    pause().await;
                }
                answer => {
                    self.luck.note(self.domain.is_window);
                    return answer;
                }
            }
        }
    }

    #[inline(never)]
    fn begin(&mut self, assumptions: &[SatLit], clause: Option<&[SatLit]>, window: Option<usize>) {
        self.return_to_root();
        self.analysis.clear_core();
        self.conflicts += self.query.conflicts;
        self.query = Query { next_restart: RESTART_UNIT, ..Query::default() };
        if self.policy.justifies {
            self.order.leave_out_all();
        }
        self.order.reset(false);
        self.tidy();
        if window.is_some_and(|size| self.set_window(assumptions, size)) {
            self.query.order_is_filled = true;
            return;
        }
        if !self.domain.held {
            self.set_domain(&mut assumptions.iter().chain(clause.unwrap_or_default()).copied());
        }
        if self.policy.justifies {
            (self.query.justifies, self.query.order_is_filled) = (true, true);
            self.order.keep_to_recent();
        }
    }

    /// Only at the root, where no clause is needed as a reason.
    fn tidy(&mut self) {
        if self.clauses.learnts() > self.learnt_limit {
            self.meter.add(30 * self.clauses.learnts());
            self.clauses.reduce();
        }
        if self.clauses.is_mostly_dead() && !self.unsatisfiable {
            self.meter.add(20 * self.clauses.slots());
            let trail = &self.trail;
            self.clauses.recycle(|literal| {
                trail.is_assigned(literal.var()).then(|| trail.state(literal) == TRUE)
            });
        }
    }

    /// Gives `None` when the slice of work is used up. The next call goes on from there.
    #[inline(never)]
    fn search(&mut self, assumptions: &[SatLit], clause: Option<&[SatLit]>) -> Option<bool> {
        while !self.unsatisfiable {
            if let Some(conflict) = self.propagate() {
                match self.trail.level() {
                    ROOT => self.unsatisfiable = true,
                    ASSUMPTIONS => {
                        self.refute(assumptions, conflict);
                        break;
                    }
                    _ => {
                        self.learn(conflict);
                        self.query.conflicts += 1;
                        if self.meter.work_left() == 0 {
                            return None;
                        }
                    }
                }
            } else if self.trail.level() == ROOT {
                self.tidy();
                if self.query.justifies {
                    self.begin_justifying(assumptions);
                }
                if !self.assume(assumptions) {
                    break;
                }
            } else if self.query.conflicts >= self.query.next_restart {
                // A window that is hard gives way to the next, as one with a model does.
                if self.domain.is_window {
                    return Some(true);
                }
                self.restart();
            } else {
                if !self.query.order_is_filled {
                    self.query.order_is_filled = true;
                    self.fill_order(self.policy.hard_query == 0);
                }
                // The temporary clause is never stored. The first decision satisfies it, so
                // nothing that is learnt depends on it.
                let decision = match clause {
                    Some(clause)
                        if self.trail.level() == ASSUMPTIONS && !self.satisfies(clause) =>
                    {
                        let Some(literal) = self.best_open(clause) else {
                            self.find_core(clause, Reason::DECISION);
                            break;
                        };
                        literal
                    }
                    _ => match self.next_decision() {
                        Some(literal) => literal,
                        None => return Some(true),
                    },
                };
                if self.query.justifies {
                    self.justification.open_level();
                }
                self.trail.open_level();
                self.trail.assign(decision, Reason::DECISION);
            }
        }
        Some(false)
    }

    /// Propagates after each assumption, so that cores favour the early ones.
    fn assume(&mut self, assumptions: &[SatLit]) -> bool {
        self.trail.open_level();
        for &assumption in assumptions {
            match self.trail.state(assumption) {
                TRUE => {}
                FALSE => {
                    self.refute(
                        assumptions,
                        Conflict { literal: assumption, reason: Reason::DECISION },
                    );
                    self.analysis.blame(assumption);
                    return false;
                }
                state => {
                    assert_eq!(state, OPEN, "an assumption lies outside the held domain");
                    self.trail.assign(assumption, Reason::DECISION);
                    if let Some(conflict) = self.propagate() {
                        self.refute(assumptions, conflict);
                        return false;
                    }
                }
            }
        }
        true
    }

    fn refute(&mut self, assumptions: &[SatLit], conflict: Conflict) {
        self.find_core(&[conflict.literal], conflict.reason);
        if self.clauses.listener.is_some() {
            self.explain(&negation(assumptions), conflict);
        }
    }

    fn satisfies(&self, clause: &[SatLit]) -> bool {
        self.meter.add(clause.len());
        clause.iter().any(|&literal| self.trail.state(literal) == TRUE)
    }

    fn best_open(&self, clause: &[SatLit]) -> Option<SatLit> {
        let open = clause.iter().filter(|literal| !self.trail.is_assigned(literal.var()));
        open.max_by_key(|literal| self.order.activity(literal.var()).to_bits()).copied()
    }

    fn next_decision(&mut self) -> Option<SatLit> {
        if self.query.justifies
            && self.query.turns.follows_circuit()
            && let Some(decision) = self.justify_assumptions()
        {
            return Some(decision);
        }
        loop {
            let Some(variable) = self.order.pop() else {
                return if self.query.justifies { self.next_justification() } else { None };
            };
            if !self.trail.is_assigned(variable) {
                return Some(variable.being(self.phases[variable.index()]));
            }
        }
    }

    fn restart(&mut self) {
        self.query.restarts += 1;
        self.query.next_restart = self.query.conflicts + RESTART_UNIT * luby(self.query.restarts);
        // Hard queries need more learnt clauses than easy ones can afford to carry.
        let earlier = if self.policy.accumulates { self.conflicts } else { 0 };
        let limit = 60 * (earlier + self.query.conflicts).isqrt() as usize;
        self.learnt_limit = self.learnt_limit.max(limit);
        self.backtrack(if self.clauses.learnts() > self.learnt_limit { ROOT } else { ASSUMPTIONS });
        if self.query.conflicts >= self.policy.hard_query && !self.order.is_exact() {
            self.fill_order(true);
        }
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        let (order, phases, flags) = (&mut self.order, &mut self.phases, &self.flags);
        if self.query.justifies {
            self.justification.backtrack(level.saturating_sub(ASSUMPTIONS) as usize);
            return self.trail.backtrack(level, |literal| {
                phases[literal.var().index()] = !literal.is_negated();
                order.offer_if_recent(literal.var());
            });
        }
        self.trail.backtrack(level, |literal| {
            phases[literal.var().index()] = !literal.is_negated();
            order.offer(literal.var(), flags[literal.var().index()] & FREE != 0);
        });
    }

    /// Between queries, when the order is of no more use.
    pub(super) fn return_to_root(&mut self) {
        let phases = &mut self.phases;
        self.trail.backtrack(ROOT, |literal| phases[literal.var().index()] = !literal.is_negated());
        // A query that was given up may have left a learnt unit behind.
        if self.trail.propagated < self.trail.literals.len() && !self.unsatisfiable {
            self.unsatisfiable = self.propagate().is_some();
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ..., from index 0.
fn luby(index: u64) -> u64 {
    let mut position = index + 1;
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
