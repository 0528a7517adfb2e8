//! Proves the largest set of open properties that is inductive over k steps (Flanagan and Leino's
//! Houdini), so that one which is not keeps no others from their proof.

use super::SearchState;
use super::induction::{MAX_DEPTH_IN_COMPANY, Path, Wanted};
use crate::budget;
use crate::encode::{System, Unrolling};
use crate::work::discounted;

const MAX_EASY_DEPTH: usize = 2;

/// Tries ever greater depths.
pub async fn prove(system: &System, shared: &SearchState) {
    let mut depth = 1;
    while depth <= shared.max_depth.min(MAX_DEPTH_IN_COMPANY)
        && shared.standings.open_count() > 1
        && system.definitions.variables().saturating_mul(200 * depth) < 2 * shared.memory
    {
        // The easy properties must not wait for an induction over all, which has a discount too.
        let is_easy = depth <= MAX_EASY_DEPTH && shared.standings.drops() == 0;
        let discount = if is_easy { budget::HOUDINI_DISCOUNT } else { 0 };
        discounted(&shared.meter, discount, prove_at(system, shared, depth)).await;
        depth += depth.div_ceil(2);
    }
}

pub async fn prove_at(system: &System, shared: &SearchState, depth: usize) {
    shared.gauges.depth.set(depth);
    let mut standing = shared.open();
    let mut has_base = false;
    loop {
        standing.retain(|&index| shared.standings.is_open(index));
        if standing.is_empty() {
            return;
        }
        // Each round has a solver of its own, in which the assumed properties are plain facts.
        let mut path = Path::new(system, shared, standing.clone());
        path.shows_paths = false;
        path.extend(depth).await;
        let mut fallen = path.violators(Wanted::Easy).await;
        if fallen.is_empty() && !std::mem::replace(&mut has_base, true) {
            fallen = failing_early(system, shared, &standing, depth).await;
        }
        if fallen.is_empty() {
            // If one of them has failed meanwhile, the others stay open for the next round.
            path.report_proof();
        }
        fallen.sort_unstable();
        standing.retain(|index| fallen.binary_search(index).is_err());
    }
}

/// Those of `candidates` that fail in a step below `depth`.
async fn failing_early(
    system: &System,
    shared: &SearchState,
    candidates: &[usize],
    depth: usize,
) -> Vec<usize> {
    let mut base = Unrolling::new(system, true, &shared.meter);
    let (mut failing, mut rest) = (Vec::new(), candidates.to_vec());
    for step in 0..depth {
        if depth <= shared.safe_depth.get() {
            break;
        }
        base.constrain(step);
        for index in std::mem::take(&mut rest) {
            let bad = base.at(step, system.bad[index]);
            let fails = base.solver.solve(&[bad]).await;
            if fails { &mut failing } else { &mut rest }.push(index);
        }
    }
    failing
}
