//! Signal correspondence, in ever wider scopes. What it costs cannot be foreseen, so it takes turns
//! with the engines, and they start again only if it has made the circuit much smaller.

use super::Setting;
use crate::circuit::Circuit;
use crate::engine::Actor;
use crate::simplify::{Reduction, Scope};
use std::cell::Cell;

/// After these, the depth doubles.
const FIRST_SCOPES: usize = 2;
const MAX_DEPTH: usize = 16;
/// Steps times variables, beyond which the prover would take too much memory.
const MAX_SIZE: usize = 400_000;

/// `tried` counts the scopes, over all restarts. An `eager` search takes any gain.
pub async fn shrink(
    setting: &Setting,
    original: &Circuit,
    mut reduction: Reduction,
    tried: &Cell<usize>,
    eager: bool,
) -> Option<Reduction> {
    let (meter, first_size) = (&setting.meter, size(&reduction.circuit));
    loop {
        let number = tried.get();
        let depth = 1 << (number + 1).saturating_sub(FIRST_SCOPES);
        let (before, work) = (size(&reduction.circuit), setting.work_of(Actor::Simplify));
        if depth > MAX_DEPTH || (depth + 1) * reduction.circuit.variables() > MAX_SIZE {
            return None;
        }
        tried.set(number + 1);
        let scope = Scope { gates: true, depth, asserts: number > 0 };
        let mut smaller = reduction.clone();
        smaller.correspond(original, scope, meter).await;
        let after = size(&smaller.circuit);
        if 4 * after < 3 * first_size || eager && after < before {
            return Some(smaller);
        }
        // A small gain often comes before a large one. Less is not worth a larger proof.
        if 20 * after < 19 * before {
            meter.refund(setting.work_of(Actor::Simplify) - work);
            reduction = smaller;
        }
    }
}

fn size(circuit: &Circuit) -> usize {
    circuit.gates.len() + 4 * circuit.latches.len()
}
