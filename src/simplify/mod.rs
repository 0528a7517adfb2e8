//! Passes from circuit to smaller circuit, and the way back for evidence.

mod classes;
mod constants;
mod correspondence;
mod first_step;
mod listing;
mod prover;
mod rebuild;
mod reduction;
mod sweep;

pub use correspondence::Scope;
pub use prover::Prover;
pub use reduction::Reduction;

use crate::circuit::Circuit;
use crate::tuning::Tuning;
use crate::work::{Meter, SLICE, within};
use std::rc::Rc;

const LATCHES: Scope = Scope { gates: false, depth: 1, asserts: false };
const LATCH_BUDGET: u64 = 300 * SLICE;
const SWEEP_BUDGET: u64 = 200 * SLICE;

/// The first two take linear time. The others ask SAT queries, within a budget of work.
#[derive(Clone, Copy)]
pub enum Pass {
    FirstStep,
    Constants,
    EquivalentLatches,
    Sweep,
}

impl Reduction {
    /// Does nothing if the pass is switched off.
    pub async fn apply(&mut self, pass: Pass, tuning: &Tuning, meter: &Rc<Meter>) {
        let circuit = &Rc::clone(&self.circuit);
        match pass {
            Pass::FirstStep => {
                if let Some((circuit, transform)) = first_step::compile(circuit) {
                    self.push(circuit, transform);
                }
            }
            Pass::Constants if tuning.literal_invariants => {
                self.merge(&constants::find(circuit), 1)
            }
            Pass::EquivalentLatches if tuning.equivalent_latches => {
                let search = correspondence::find(circuit, LATCHES, meter);
                self.merge(&within(meter, LATCH_BUDGET, search).await.unwrap_or_default(), 1);
            }
            Pass::Sweep if tuning.sweep => {
                self.merge(&sweep::find(circuit, SWEEP_BUDGET, meter).await, 0);
            }
            _ => return,
        }
        meter.spend(20 * self.circuit.variables()).await;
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
