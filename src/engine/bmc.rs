//! Bounded model checking: is there a trace of exactly one step, of two, and so on?

use super::{Cube, Finding, SearchState};
use crate::circuit::{SatLit, Trace};
use crate::encode::{System, Unrolling};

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
    pub(super) async fn run(mut self, memory: usize) -> Option<Finding> {
        while self.step < self.shared.max_depth && self.unrolling.bytes() <= memory {
            if let Some(trace) = self.search_below(self.step + 1).await {
                return Some(Finding::Failure(trace));
            }
        }
        self.shared.for_bmc.set_open(false);
        None
    }

    /// A shortest trace, if there is one of at most `depth` steps.
    pub async fn search_below(&mut self, depth: usize) -> Option<Trace> {
        while self.step < depth {
            self.shared.depth.set(self.step);
            self.unrolling.constrain(self.step);
            if self.step >= self.shared.safe_depth.get() {
                let bad = self.unrolling.at(self.step, self.system.bad);
                self.take_lemmas();
                if self.unrolling.solver.solve(&[bad]).await {
                    return Some(self.unrolling.trace(self.step + 1));
                }
                self.unrolling.solver.add_implied(&[!bad]);
            }
            self.step += 1;
            self.shared.raise_safe_depth(self.step);
            self.shared.meter.spend(20).await;
        }
        None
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
