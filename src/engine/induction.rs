//! k-induction: if k good steps are always followed by a good one, and the first k are good, all
//! are. There are no simple-path constraints, as a certificate could not express them.

use super::bmc::{Bmc, exclude};
use super::{Finding, SearchState};
use crate::circuit::SatLit;
use crate::encode::{System, Unrolling};

/// Beside other engines, induction gives up here: deeper proofs are rare, and costly to check.
const MAX_DEPTH_IN_COMPANY: usize = 48;

/// When it runs `alone`, it also looks for failures, and shows the paths that defeat it.
pub async fn prove(system: &System, shared: &SearchState, alone: bool) -> Option<Finding> {
    let mut base = Bmc::new(system, shared);
    let mut path = Unrolling::new(system, false, &shared.meter);
    path.constrain(0);
    let mut cubes = Vec::new();
    for depth in 1..=shared.max_depth {
        if alone {
            if let Some(trace) = base.search_below(depth).await {
                return Some(Finding::Failure(trace));
            }
        } else if depth > MAX_DEPTH_IN_COMPANY || path.bytes() > shared.memory / 2 {
            break;
        }
        shared.depth.set(depth);
        let earlier_bad = path.at(depth - 1, system.bad);
        path.solver.add_clause(&[!earlier_bad]);
        path.constrain(depth);
        let bad = path.at(depth, system.bad);
        // Invariants that hold in the first step hold in the others.
        if alone || shared.tuning.constrain_bmc {
            for cube in &shared.invariants.borrow()[cubes.len()..] {
                let clause: Vec<SatLit> =
                    system.now(cube).map(|literal| path.at(0, !literal)).collect();
                path.solver.add_clause(&clause);
                cubes.push(cube.clone());
            }
            cubes.iter().for_each(|cube| exclude(&mut path, depth - 1, cube));
        }
        if !path.solver.solve(&[bad]).await {
            let failure = base.search_below(depth).await;
            return Some(failure.map_or(Finding::Proof { cubes, depth }, Finding::Failure));
        }
        if alone {
            shared.induction_path.replace(Some(path.trace(depth + 1)));
        }
    }
    None
}
