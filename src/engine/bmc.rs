//! Bounded model checking: is there a trace of exactly one step, of two, and so on?

use super::{Cube, SearchState};
use crate::circuit::SatLit;
use crate::encode::{System, Unrolling};
use crate::work::pause;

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
    pub async fn run(mut self, memory: usize) {
        while self.step < self.shared.max_depth
            && self.unrolling.bytes() <= memory
            && self.shared.standings.open_count() > 0
        {
            self.search_below(self.step + 1).await;
        }
        self.shared.for_bmc.set_open(false);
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
