//! Bounded model checking: is there a trace of exactly one step, of two, and so on?
//!
//! The hardest queries are those just short of the first failure. A large step asks about many
//! depths at once, and often gets past them.

use super::{Cube, SearchState};
use crate::circuit::SatLit;
use crate::encode::{System, Unrolling};
use crate::work::pause;

/// Until a query takes so many conflicts, steps are single and traces are shortest ones.
const HARD_STEP: u64 = 200;

pub struct Bmc<'a> {
    system: &'a System,
    shared: &'a SearchState,
    unrolling: Unrolling<'a>,
    /// The steps below this one are cleared.
    step: usize,
    invariants_taken: usize,
}

impl<'a> Bmc<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState) -> Self {
        Self {
            system,
            shared,
            unrolling: Unrolling::new(system, true, &shared.meter),
            step: 0,
            invariants_taken: 0,
        }
    }

    /// Searches up to the maximum depth, or until the unrolling takes more than `memory` bytes.
    /// `large_steps` has the meaning of the switch.
    pub async fn run(mut self, memory: usize, large_steps: usize) {
        let shared = self.shared;
        let mut is_hard = large_steps == 2;
        // On a large circuit, a further step costs as much as many conflicts.
        let hard_step = HARD_STEP.max(self.system.definitions.variables() as u64 / 50);
        while self.step < shared.max_depth
            && self.unrolling.bytes() <= memory
            && shared.standings.open_count() > 0
        {
            if is_hard && shared.standings.open_count() == 1 && self.step >= shared.safe_depth.get()
            {
                self.take_large_step(shared.max_depth.min(self.step + 2 + self.step / 5)).await;
            } else {
                self.search_below(self.step + 1).await;
                is_hard |= large_steps > 0 && self.unrolling.solver.conflicts() > hard_step;
            }
        }
        shared.for_bmc.set_open(false);
    }

    /// Asks about all steps below `depth` in one query, for the one open property.
    async fn take_large_step(&mut self, depth: usize) {
        let Self { shared, system, step: first, .. } = *self;
        let (bad, unrolling) = (system.bad[shared.open()[0]], &mut self.unrolling);
        // The constraints count only up to the step that fails.
        let (mut allowed, mut is_safe, mut failures) = (SatLit::TRUE, SatLit::TRUE, Vec::new());
        for step in first..depth {
            for &constraint in &system.constraints {
                let copy = unrolling.at(step, constraint);
                allowed = unrolling.both(allowed, copy);
            }
            let copy = unrolling.at(step, bad);
            let fails = unrolling.both(allowed, copy);
            is_safe = unrolling.both(is_safe, !fails);
            failures.push(fails);
            shared.meter.spend(20).await;
        }
        self.take_lemmas();
        if self.unrolling.solver.solve(&[!is_safe]).await {
            // A step that is sure to fail leaves the others outside the query's domain.
            let model = self.unrolling.solver.whole_model();
            let passed = failures.iter().take_while(|one| !one.under(&model));
            shared.report_failure(self.unrolling.trace(first + passed.count() + 1));
            return pause().await;
        }
        self.unrolling.solver.add_implied(&[is_safe]);
        (first..depth).for_each(|step| self.unrolling.constrain(step));
        self.step = depth;
        shared.gauges.depth.set(depth - 1);
        shared.raise_safe_depth(depth);
    }

    /// Reports a shortest trace of each open property that has one of at most `depth` steps.
    pub async fn search_below(&mut self, depth: usize) {
        let shared = self.shared;
        while self.step < depth && shared.standings.open_count() > 0 {
            shared.gauges.depth.set(self.step);
            self.unrolling.constrain(self.step);
            if self.step >= shared.safe_depth.get() {
                for index in shared.open() {
                    if shared.standings.is_open(index) {
                        self.clear(index).await;
                    }
                }
            }
            self.step += 1;
            shared.raise_safe_depth(self.step);
            shared.meter.spend(20).await;
        }
    }

    async fn clear(&mut self, index: usize) {
        let bad = self.unrolling.at(self.step, self.system.bad[index]);
        self.take_lemmas();
        if self.unrolling.solver.solve(&[bad]).await {
            self.shared.report_failure(self.unrolling.trace(self.step + 1));
            // Its owner may be waiting for no more than this.
            pause().await;
        } else {
            self.unrolling.solver.add_implied(&[!bad]);
        }
    }

    /// The paper's plan: the lemmas of frame i constrain step i.
    fn take_lemmas(&mut self) {
        if !self.shared.tuning.constrain_bmc {
            return;
        }
        for (level, cube) in self.shared.for_bmc.take() {
            if level <= self.step {
                exclude(&mut self.unrolling, level, &cube);
            }
        }
        let invariants = self.shared.invariants.borrow();
        for (index, cube) in invariants.iter().enumerate() {
            // The newest steps are copied only in part, so a lemma follows a few steps behind.
            let last = self.step.saturating_sub(2);
            let first = if index < self.invariants_taken { last } else { 0 };
            (first..=last).for_each(|step| exclude(&mut self.unrolling, step, cube));
        }
        self.invariants_taken = invariants.len();
    }
}

/// Adds a lemma that is implied in `step`, unless that would take more of the circuit.
pub(super) fn exclude(unrolling: &mut Unrolling, step: usize, cube: &Cube) {
    let clause: Option<Vec<SatLit>> =
        unrolling.system.now(cube).map(|literal| unrolling.copied(step, !literal)).collect();
    if let Some(clause) = clause {
        unrolling.solver.add_implied(&clause);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random::{explore, random_circuit};
    use crate::engine::{Finding, Standing};
    use crate::evidence::check_trace;
    use crate::work::finish;

    #[test]
    fn a_large_step_gives_a_trace_that_ends_in_its_failure() {
        const DEPTH: usize = 9;
        for seed in 0..1000 {
            let mut circuit = random_circuit(seed);
            circuit.bad.truncate(1);
            let fails = explore(&circuit).shortest[0].is_some_and(|length| length <= DEPTH);
            let standings = [Standing::Open].into_iter().collect();
            let reduction = crate::simplify::Reduction::new(&circuit, &circuit.bad, true);
            let shared = SearchState {
                circuit: reduction.circuit,
                standings: std::rc::Rc::new(standings),
                ..Default::default()
            };
            let (circuit, meter) = (&shared.circuit, &shared.meter);
            let system = finish(meter, System::new(circuit, Default::default(), meter));
            finish(meter, Bmc::new(&system, &shared).take_large_step(DEPTH));
            let Some(Finding::Failure { trace, .. }) = shared.findings.take().pop() else {
                assert!(!fails && shared.safe_depth.get() == DEPTH, "seed {seed}");
                continue;
            };
            assert_eq!(check_trace(circuit, circuit.bad[0], &trace), Ok(trace.inputs.len()));
        }
    }
}
