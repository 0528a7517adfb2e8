//! The incremental solver: its state and its interface.

use super::analyze::{Analysis, Mark};
use super::clauses::{Clauses, Role};
use super::definitions::Definitions;
use super::domain::{Domain, FREE, LOADED};
use super::justify::Justification;
use super::order::Order;
use super::policy::Policy;
use super::search::Query;
use super::trail::{FALSE, ROOT, Reason, TRUE, Trail};
use super::window::Luck;
use crate::circuit::{ClauseList, SatLit, SatVar};
use crate::work::Meter;
use std::rc::Rc;

const FIRST_LEARNT_LIMIT: usize = 200;

pub struct Solver {
    pub(super) definitions: Rc<Definitions>,
    pub(super) meter: Rc<Meter>,
    pub(super) clauses: Clauses,
    pub(super) trail: Trail,
    pub(super) order: Order,
    pub(super) domain: Domain,
    pub(super) justification: Justification,
    pub(super) analysis: Analysis,
    pub(super) flags: Vec<u8>,
    /// Each variable's last value, which is the first one tried.
    pub(super) phases: Vec<bool>,
    pub(super) unsatisfiable: bool,
    pub(super) policy: Policy,
    pub(super) learnt_limit: usize,
    /// Of all queries but the current one.
    pub(super) conflicts: u64,
    pub(super) query: Query,
    pub(super) luck: Luck,
    buffer: Vec<SatLit>,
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
            justification: Justification::default(),
            analysis: Analysis::default(),
            flags: Vec::new(),
            phases: Vec::new(),
            unsatisfiable: false,
            policy,
            learnt_limit: FIRST_LEARNT_LIMIT,
            conflicts: 0,
            query: Query::default(),
            luck: Luck::default(),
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
        self.require(clause);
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
        let clause = Vec::from_iter(cube.map(|literal| !literal));
        self.require(&clause);
        self.insert(&clause, Role::Lemma);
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
        self.decide(assumptions, clause, u64::MAX).await == Some(true)
    }

    /// `None` if the search takes more than `budget` work. Loading clauses does not count.
    pub async fn solve_within(&mut self, assumptions: &[SatLit], budget: u64) -> Option<bool> {
        self.meter.admit_query().await;
        self.decide(assumptions, None, budget).await
    }

    /// For checking evidence, which no limit on queries may stop.
    pub async fn solve_uncounted(&mut self, assumptions: &[SatLit]) -> bool {
        self.decide(assumptions, None, u64::MAX).await == Some(true)
    }

    /// After a satisfiable query: the value in the model, or `None` if it needs none.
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
}
