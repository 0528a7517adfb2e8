//! Finds out whether the constraints end every run, which makes any property hold from then on.

use crate::circuit::SatLit;
use crate::encode::{System, Unrolling};
use crate::work::Meter;
use std::rc::Rc;

/// The first step that no run reaches within the constraints, if it is below `limit`.
pub async fn first_impossible_step(
    system: &System,
    limit: usize,
    meter: &Rc<Meter>,
) -> Option<usize> {
    let mut unrolling = Unrolling::new(system, true, meter);
    let per_step = system.constraints.len();
    let mut constraints: Vec<SatLit> = Vec::new();
    // Runs of `possible` steps exist. The length doubles until none does, and is then bisected.
    let (mut possible, mut impossible) = (0, None);
    loop {
        let steps = match impossible {
            None if possible >= limit => return None,
            None => (2 * possible).clamp(1, limit),
            Some(impossible) if impossible == possible + 1 => return Some(possible),
            Some(impossible) => (possible + impossible) / 2,
        };
        for step in constraints.len() / per_step..steps {
            constraints.extend(
                system.constraints.iter().map(|&constraint| unrolling.at(step, constraint)),
            );
            meter.spend(per_step).await;
        }
        if unrolling.solver.solve(&constraints[..steps * per_step]).await {
            possible = steps;
        } else {
            impossible = Some(steps);
        }
    }
}
