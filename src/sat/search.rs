//! The incremental solver: its interface and its search loop.

use super::analyze::{Analysis, Mark};
use super::clauses::{Clauses, Role};
use super::definitions::Definitions;
use super::domain::{Domain, FREE, LOADED};
use super::order::Order;
use super::policy::Policy;
use super::propagate::Conflict;
use super::trail::{ASSUMPTIONS, FALSE, OPEN, ROOT, Reason, TRUE, Trail};
use crate::circuit::{ClauseList, SatLit, SatVar, negation};
use crate::work::{Meter, pause};
use std::rc::Rc;

/// Conflicts per unit of the Luby sequence.
const RESTART_UNIT: u64 = 100;
const FIRST_LEARNT_LIMIT: usize = 200;

pub struct Solver {
    pub(super) definitions: Rc<Definitions>,
    pub(super) meter: Rc<Meter>,
    pub(super) clauses: Clauses,
    pub(super) trail: Trail,
    pub(super) order: Order,
    pub(super) domain: Domain,
    pub(super) analysis: Analysis,
    pub(super) flags: Vec<u8>,
    /// Each variable's last value, which is the first one tried.
    phases: Vec<bool>,
    unsatisfiable: bool,
    policy: Policy,
    learnt_limit: usize,
    /// Of all queries but the current one.
    conflicts: u64,
    query: Query,
    buffer: Vec<SatLit>,
}

/// How far the current query has come.
#[derive(Default)]
struct Query {
    conflicts: u64,
    restarts: u64,
    next_restart: u64,
    order_is_filled: bool,
}

impl Solver {
    pub fn new(definitions: Rc<Definitions>, meter: Rc<Meter>) -> Self {
        Self::with_policy(definitions, meter, Policy::SHORT)
    }

    pub fn with_policy(definitions: Rc<Definitions>, meter: Rc<Meter>, policy: Policy) -> Self {
        let mut solver = Self {
            clauses: Clauses::new(definitions.variables()),
            definitions,
            meter,
            trail: Trail::new(),
            order: Order::new(),
            domain: Domain::default(),
            analysis: Analysis::default(),
            flags: Vec::new(),
            phases: Vec::new(),
            unsatisfiable: false,
            policy,
            learnt_limit: FIRST_LEARNT_LIMIT,
            conflicts: 0,
            query: Query::default(),
            buffer: Vec::new(),
        };
        solver.grow();
        solver
    }

    fn grow(&mut self) {
        let variables = self.definitions.variables();
        self.meter.add(4 * (variables - self.flags.len()));
        for variable in (self.flags.len()..variables).map(SatVar::new) {
            self.flags.push(if self.definitions.is_free(variable) { FREE | LOADED } else { 0 });
        }
        self.clauses.grow(variables);
        self.trail.grow(variables);
        self.order.grow(variables);
        self.phases.resize(variables, false);
        self.analysis.marks.resize(variables, Mark::None);
        self.analysis.failed.resize(2 * variables, false);
    }

    pub fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    pub fn next_variable(&self) -> SatVar {
        self.definitions.next_variable()
    }

    /// Adds [`Self::next_variable`], as [`Definitions::define`] does.
    pub fn define(&mut self, clauses: &ClauseList) -> SatVar {
        let variable = Rc::make_mut(&mut self.definitions).define(clauses);
        self.grow();
        variable
    }

    pub fn randomize_phases(&mut self, random: &mut fastrand::Rng) {
        self.phases.fill_with(|| random.bool());
    }

    /// Roughly, and the same on every platform.
    pub fn bytes(&self) -> usize {
        90 * self.flags.len() + 90 * self.clauses.slots()
    }

    pub fn add_clause(&mut self, clause: &[SatLit]) {
        self.include(clause.iter().map(|literal| literal.var()));
        self.insert(clause, Role::Permanent);
    }

    /// Adds a clause that the others imply. It does not widen the domain.
    pub fn add_implied(&mut self, clause: &[SatLit]) {
        self.return_to_root();
        self.insert(clause, Role::Permanent);
    }

    /// Adds the negation of `cube`, as a clause that [`Self::forget_lemmas`] may remove.
    pub fn exclude(&mut self, cube: impl Iterator<Item = SatLit> + Clone) {
        self.include(cube.clone().map(SatLit::var));
        self.insert(&Vec::from_iter(cube.map(|literal| !literal)), Role::Lemma);
    }

    /// What was learnt stays, so the caller must add lemmas again that imply the old ones.
    pub fn forget_lemmas(&mut self) {
        self.return_to_root();
        self.clauses.remove_lemmas();
    }

    pub(super) fn insert(&mut self, clause: &[SatLit], role: Role) {
        self.meter.add(30);
        self.buffer.clear();
        for &literal in clause {
            match self.trail.state(literal) {
                TRUE => return,
                FALSE => {}
                _ => self.buffer.push(literal),
            }
        }
        self.buffer.sort_unstable();
        self.buffer.reverse();
        self.buffer.dedup();
        if self.buffer.windows(2).any(|pair| pair[0] == !pair[1]) {
            return;
        }
        self.clauses.report_shortened(clause, &self.buffer);
        match self.buffer[..] {
            [] => self.unsatisfiable = true,
            [unit] => {
                self.trail.assign(unit, Reason::DECISION);
                self.unsatisfiable |= self.propagate().is_some();
            }
            _ => drop(self.clauses.add(&self.buffer, role, 0)),
        }
    }

    pub async fn solve(&mut self, assumptions: &[SatLit]) -> bool {
        self.solve_with(assumptions, None).await
    }

    /// Is there a model in which the assumptions and the temporary clause hold?
    pub async fn solve_with(&mut self, assumptions: &[SatLit], clause: Option<&[SatLit]>) -> bool {
        self.meter.admit_query().await;
        self.decide(assumptions, clause).await
    }

    /// For checking evidence, which no limit on queries may stop.
    pub async fn solve_uncounted(&mut self, assumptions: &[SatLit]) -> bool {
        self.decide(assumptions, None).await
    }

    async fn decide(&mut self, assumptions: &[SatLit], clause: Option<&[SatLit]>) -> bool {
        self.meter.spend(20 + assumptions.len()).await;
        self.begin(assumptions, clause);
        loop {
            match self.search(assumptions, clause) {
                Some(satisfiable) => return satisfiable,
                None => pause().await,
            }
        }
    }

    /// After a satisfiable query: the value in the model, or `None` outside the domain.
    pub fn value(&self, literal: SatLit) -> Option<bool> {
        let state = self.trail.state(literal);
        (state <= TRUE).then_some(state == TRUE)
    }

    /// After a satisfiable query: the value in a model that sets every free variable.
    pub fn holds(&self, literal: SatLit) -> bool {
        self.value(literal).unwrap_or(literal.is_negated())
    }

    /// After a satisfiable query: the true literals of the free variables in the domain.
    pub fn free_literals(&self) -> impl Iterator<Item = SatLit> {
        self.meter.add(self.trail.literals.len());
        let is_free = |literal: &SatLit| self.flags[literal.var().index()] & FREE != 0;
        self.trail.literals.iter().copied().filter(is_free)
    }

    /// After a satisfiable query: how many variables the model assigns.
    pub fn assigned(&self) -> usize {
        self.trail.literals.len()
    }

    /// After a satisfiable query: that model, for every variable.
    pub fn whole_model(&self) -> Vec<bool> {
        let mut values = Vec::with_capacity(self.flags.len());
        for variable in (0..self.flags.len()).map(SatVar::new) {
            // A gate is true if one of its clauses needs it to be.
            let needs_it = |clause: &[SatLit]| {
                let is_false = |one: &SatLit| one.var() != variable && !one.under(&values);
                clause.iter().all(|one| *one == variable.lit() || is_false(one))
            };
            let by_clauses = || self.definitions.clauses(variable).any(needs_it);
            values.push(self.value(variable.lit()).unwrap_or_else(by_clauses));
        }
        self.meter.add(2 * values.len());
        values
    }

    /// Of the last query.
    pub fn conflicts(&self) -> u64 {
        self.query.conflicts
    }

    /// The value that the literal has been found to have in every model.
    pub fn fixed(&self, literal: SatLit) -> Option<bool> {
        self.value(literal).filter(|_| self.trail.origin(literal.var()).level == ROOT)
    }

    /// After an unsatisfiable query: is this assumption in the core?
    pub fn failed(&self, assumption: SatLit) -> bool {
        self.analysis.failed[assumption.index()]
    }

    #[inline(never)]
    fn begin(&mut self, assumptions: &[SatLit], clause: Option<&[SatLit]>) {
        self.return_to_root();
        self.analysis.clear_core();
        self.conflicts += self.query.conflicts;
        self.query = Query { next_restart: RESTART_UNIT, ..Query::default() };
        self.order.reset(false);
        self.tidy();
        if !self.domain.held {
            self.set_domain(&mut assumptions.iter().chain(clause.unwrap_or_default()).copied());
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
                if !self.assume(assumptions) {
                    break;
                }
            } else if self.query.conflicts >= self.query.next_restart {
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
        loop {
            let variable = self.order.pop()?;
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
