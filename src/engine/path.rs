//! The inductive step for many properties, as induction and Houdini ask it.

use super::bmc::exclude;
use super::{Cube, SearchState, Standing};
use crate::budget;
use crate::circuit::{Invariant, SatLit};
use crate::encode::{System, Unrolling};
use crate::work::{discounted, pause, within};

/// Where some properties fail, the others are seldom inductive over more steps than this.
const MAX_PROMISING_DEPTH: usize = 8;

/// How many violators to look for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    One,
    All,
}

/// Steps from any state, in all but the last of which some properties are assumed.
pub(super) struct Path<'a> {
    system: &'a System,
    shared: &'a SearchState,
    pub unrolling: Unrolling<'a>,
    /// The properties that are to be proved, with the most recent violator first.
    assumed: Vec<usize>,
    /// By property, whether it cannot fail after some number of good steps. It then cannot after
    /// more, so it is never asked about again.
    passed: Vec<bool>,
    /// By property, whether its last query was put off. That is then likely to pass, and waits again.
    was_hard: Vec<bool>,
    proved: Vec<usize>,
    /// How many properties had failed when it was made.
    pub drops: usize,
    /// The invariants that it assumes.
    cubes: Vec<Cube>,
    depth: usize,
    /// About the work of the easy queries that has had a discount.
    refunded: u64,
    pub shows_paths: bool,
}

impl<'a> Path<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState, assumed: Vec<usize>) -> Self {
        let mut unrolling = Unrolling::new(system, false, &shared.meter);
        unrolling.constrain(0);
        Self {
            system,
            shared,
            unrolling,
            assumed,
            passed: vec![false; system.bad.len()],
            was_hard: vec![false; system.bad.len()],
            proved: shared.standings.all(Standing::Proved),
            drops: shared.standings.drops(),
            cubes: Vec::new(),
            depth: 0,
            refunded: 0,
            shows_paths: true,
        }
    }

    /// Makes `depth` the last step.
    pub async fn extend(&mut self, depth: usize) {
        let Self { system, shared, .. } = *self;
        let path = &mut self.unrolling;
        for step in self.depth..depth {
            for &index in self.assumed.iter().chain(&self.proved) {
                let bad = path.at(step, system.bad[index]);
                path.solver.add_clause(&[!bad]);
                shared.meter.spend(0).await;
            }
            path.constrain(step + 1);
        }
        self.depth = depth;
        // Invariants that hold in the first step hold in the others.
        if shared.tuning.constrain_bmc || shared.induction_paths.is_open() {
            for cube in &shared.invariants.borrow()[self.cubes.len()..] {
                let clause: Vec<SatLit> = system.now(cube).map(|one| path.at(0, !one)).collect();
                path.solver.add_clause(&clause);
                self.cubes.push(cube.clone());
            }
            self.cubes.iter().for_each(|cube| exclude(path, depth - 1, cube));
        }
    }

    /// Some of the assumed properties that can fail in the last step, and at least one if any can.
    pub async fn violators(&mut self, wanted: Wanted) -> Vec<usize> {
        // The last violator is the likeliest. Once it passes, a proof is near.
        let mut rest = self.assumed.clone();
        rest.retain(|&index| !self.passed[index]);
        let tried_first = if wanted == Wanted::One { rest.len().min(1) } else { 0 };
        let budget = if rest.len() > 1 { self.easy_budget() } else { u64::MAX };
        let (mut violators, hard) =
            self.try_each(rest.drain(..tried_first).collect(), wanted, budget).await;
        if violators.is_empty() {
            violators = self.try_rest(rest, hard, wanted, budget).await;
        }
        if let Some(place) = self.assumed.iter().position(|one| Some(one) == violators.first()) {
            self.assumed[..=place].rotate_right(1);
        }
        violators
    }

    /// Tries those of `untried` that take at most `budget` work. The others wait with those that
    /// are known to be `hard`, as a hard query is wasted if an easy one shows a violator.
    async fn try_rest(
        &mut self,
        untried: Vec<usize>,
        hard: Vec<usize>,
        wanted: Wanted,
        budget: u64,
    ) -> Vec<usize> {
        let meter = &self.shared.meter;
        // A property that fails is a sign that they were not all written for induction. Only then
        // is Houdini, which asks for the easy violators, more than a slower induction.
        let is_mixed = self.drops > 0;
        let is_most = 2 * self.assumed.len() > self.shared.standings.open_count();
        let is_shallow = self.depth <= MAX_PROMISING_DEPTH;
        let has_tried_one = untried.len() < self.assumed.len();
        let allowance = budget::induction_discount(self.passed_count(), self.assumed.len());
        let is_discounted = has_tried_one && !is_mixed && self.refunded < allowance;
        let discount = |applies: bool| if applies { budget::DISCOUNT } else { 0 };
        let before = meter.refunded();
        let (mut violators, more) =
            discounted(meter, discount(is_discounted), self.try_each(untried, wanted, budget))
                .await;
        self.refunded += meter.refunded() - before;
        if violators.is_empty() || wanted == Wanted::All {
            let hard = [hard, more].concat();
            let is_promising = match is_mixed {
                true => is_shallow && (has_tried_one || is_most),
                false => has_tried_one && 4 * self.passed_count() >= self.assumed.len(),
            };
            if is_promising && !hard.is_empty() {
                self.shared.guesses.post(|| self.claim(self.depth));
                pause().await;
            }
            violators.extend(
                discounted(meter, discount(is_promising), self.try_each(hard, wanted, u64::MAX))
                    .await
                    .0,
            );
        }
        violators
    }

    /// Gives the violators that it finds, and the properties that took more than `budget` work.
    pub async fn try_each(
        &mut self,
        mut untried: Vec<usize>,
        wanted: Wanted,
        budget: u64,
    ) -> (Vec<usize>, Vec<usize>) {
        let Self { system, shared, depth, .. } = *self;
        let (path, mut violators, mut hard) = (&mut self.unrolling, Vec::new(), Vec::new());
        // One model then shows many.
        for &index in untried.iter().filter(|_| wanted == Wanted::All) {
            path.at(depth, system.bad[index]);
        }
        untried.reverse();
        while let Some(index) = untried.pop() {
            if shared.standings.of(index) == Standing::Proved {
                continue;
            }
            let is_forced = shared.tuning.defer_queries == 2 && index % 2 == 0;
            if budget < u64::MAX && (self.was_hard[index] || is_forced) {
                hard.push(index);
                continue;
            }
            let bad = path.at(depth, system.bad[index]);
            let budget = budget.saturating_add(10 * path.solver.definitions().variables() as u64);
            match within(&shared.meter, budget, path.solver.solve(&[bad])).await {
                None => {
                    hard.push(index);
                    self.was_hard[index] = true;
                }
                Some(false) => {
                    path.solver.add_implied(&[!bad]);
                    self.passed[index] = true;
                }
                Some(true) => {
                    self.was_hard[index] = false;
                    let mut broken = vec![index];
                    if wanted != Wanted::One && !untried.is_empty() {
                        let model = path.evaluation();
                        broken.extend(untried.extract_if(.., |one| model(depth, system.bad[*one])));
                        shared.meter.add(untried.len());
                    }
                    if self.shows_paths {
                        shared.induction_paths.post(|| (path.trace(depth + 1), broken.clone()));
                    }
                    violators.extend(broken);
                    if wanted == Wanted::One {
                        break;
                    }
                }
            }
        }
        (violators, hard)
    }

    /// The work after which a query is put off.
    pub fn easy_budget(&self) -> u64 {
        if self.shared.tuning.defer_queries > 0 { budget::EASY_INDUCTION_QUERY } else { u64::MAX }
    }

    pub fn has_passed(&self, index: usize) -> bool {
        self.passed[index]
    }

    fn passed_count(&self) -> usize {
        self.passed.iter().filter(|&&has_passed| has_passed).count()
    }

    pub fn claim(&self, depth: usize) -> Invariant {
        let clauses = self.cubes.iter().map(|cube| self.system.clause(cube)).collect();
        // The check takes them in this order, and the easy ones then help with the hard ones.
        let (easy, hard): (Vec<usize>, _) = self.assumed.iter().partition(|&&one| self.passed[one]);
        let properties = [easy, hard].concat();
        Invariant { properties, clauses, depth, except_initial: false }
    }

    /// Only if there is no violator, and the base case holds.
    pub fn report_proof(&self, depth: usize) {
        let Invariant { properties, clauses, .. } = self.claim(depth);
        self.shared.report_proof(properties, clauses, depth);
    }
}
