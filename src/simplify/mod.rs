//! Passes from circuit to smaller circuit, and the way back for evidence.

mod classes;
mod constants;
mod correspondence;
mod first_step;
mod leaders;
mod listing;
mod prover;
mod rebuild;
mod reduction;
mod sweep;

pub use correspondence::Scope;
pub use leaders::Leaders;
pub use prover::Prover;
pub use reduction::Reduction;

use crate::budget;
use crate::circuit::Circuit;
use crate::tuning::Tuning;
use crate::work::{Meter, Task, within};
use std::rc::Rc;

/// A step from a circuit to a smaller one. The stacks of passes are in `run/table.rs`.
#[derive(Clone, Copy)]
pub struct Pass {
    /// Two passes of one name are the same.
    pub name: &'static str,
    /// A costly pass asks SAT queries, and only merges signals. It runs once, and the circuits that
    /// are derived from that one take its merges. The other passes take linear time.
    pub is_costly: bool,
    pub is_on: fn(&Tuning) -> bool,
    pub run: for<'a> fn(&'a mut Reduction, &'a Rc<Meter>) -> Task<'a, ()>,
}

/// No engine can do without this pass where a reset reads an input.
pub const FIRST_STEP: Pass = Pass {
    name: "first step",
    is_costly: false,
    is_on: |_| true,
    run: |reduction, _| {
        Task::new(async {
            if let Some((circuit, mapping)) = first_step::compile(&reduction.circuit) {
                reduction.push(circuit, mapping);
            }
        })
    },
};

pub const CONSTANTS: Pass = Pass {
    name: "constants",
    is_costly: false,
    is_on: |tuning| tuning.literal_invariants,
    run: |reduction, _| {
        Task::new(async { reduction.merge(&constants::find(&reduction.circuit), 1) })
    },
};

pub const EQUIVALENT_LATCHES: Pass = Pass {
    name: "equivalent latches",
    is_costly: true,
    is_on: |tuning| tuning.equivalent_latches,
    run: |reduction, meter| {
        Task::new(async {
            let latches = Scope { gates: false, depth: 1, asserts: false };
            let search = correspondence::find(&reduction.circuit, latches, meter);
            let merges = within(meter, budget::EQUIVALENT_LATCHES, search).await;
            reduction.merge(&merges.unwrap_or_default(), 1);
        })
    },
};

pub const SWEEP: Pass = Pass {
    name: "sweep",
    is_costly: true,
    is_on: |tuning| tuning.sweep,
    run: |reduction, meter| {
        Task::new(async {
            let merges = sweep::find(&reduction.circuit, budget::SWEEP, meter).await;
            reduction.merge(&merges, 0);
        })
    },
};

#[cfg(test)]
thread_local! {
    /// The names of the passes that have run on this thread.
    pub static PASSES_RUN: std::cell::RefCell<Vec<&'static str>> = Default::default();
}

impl Reduction {
    /// Does nothing if the pass is switched off.
    pub async fn apply(&mut self, pass: &Pass, tuning: &Tuning, meter: &Rc<Meter>) {
        if (pass.is_on)(tuning) {
            #[cfg(test)]
            PASSES_RUN.with_borrow_mut(|names| names.push(pass.name));
            (pass.run)(self, meter).await;
            meter.spend(20 * self.circuit.variables()).await;
        }
    }

    /// Signal correspondence. It has no budget, so it runs beside the engines.
    pub async fn correspond(&mut self, original: &Circuit, scope: Scope, meter: &Rc<Meter>) {
        // No gate can be carried back over the first step.
        if !self.skips_first_step() {
            let merges = correspondence::find(&Rc::clone(&self.circuit), scope, meter).await;
            self.merge_gates(original, &merges, scope.depth);
            meter.spend(20 * self.circuit.variables() + 4 * original.variables()).await;
        }
    }
}
