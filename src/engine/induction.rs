//! k-induction: if k good steps are always followed by a good one, and the first k are good, all
//! are. A step is good if all open properties hold in it. There are no simple-path constraints, as
//! a certificate could not express them.

use super::SearchState;
use super::bmc::Bmc;
use super::path::{Path, Wanted};
use crate::budget;
use crate::encode::System;
use crate::work::{Task, discounted, discounted_growing, pause};
use std::cell::Cell;

/// Beside other engines, induction gives up here: deeper proofs are rare, and costly to check.
pub const MAX_DEPTH_IN_COMPANY: usize = 48;

/// So many properties, none of which has failed, may well have been written to be inductive together.
const MANY: usize = 4;

/// When it `leads`, it also looks for failures, and goes as deep as it may.
pub async fn prove(system: &System, shared: &SearchState, leads: bool) {
    let mut base = Bmc::new(system, shared);
    let mut path = Path::new(system, shared, shared.open());
    let mut depth = 1;
    let allowance = Cell::new(budget::JOINT_INDUCTION_DISCOUNT);
    while depth <= shared.max_depth {
        if leads {
            base.search_below(depth).await;
        } else if depth > MAX_DEPTH_IN_COMPANY || path.unrolling.bytes() > 2 * shared.memory {
            return;
        }
        if shared.standings.open_count() == 0 {
            return;
        }
        if path.drops != shared.standings.drops() {
            path = Path::new(system, shared, shared.open());
        }
        shared.gauges.depth.set(depth);
        let is_likely = shared.standings.drops() == 0 && shared.standings.open_count() >= MANY;
        allowance.update(|left| if is_likely { left } else { 0 });
        discounted_growing(&shared.meter, &allowance, Task::new(path.extend(depth))).await;
        let wanted = if shared.induction_paths.is_open() { Wanted::All } else { Wanted::One };
        let violators = Task::new(path.violators(wanted));
        let violators = discounted_growing(&shared.meter, &allowance, violators).await;
        if violators.is_empty() {
            // The check solves the base case, so BMC is needed only if that fails.
            if shared.guesses.is_open() && shared.safe_depth.get() < depth {
                shared.guesses.post(|| path.claim(depth));
                pause().await;
            }
            discounted(&shared.meter, budget::DISCOUNT, base.search_below(depth)).await;
            path.report_proof(depth);
        } else {
            depth += 1;
        }
    }
}
