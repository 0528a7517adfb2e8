//! Finds the largest inductive subset of conjectured lemmas (Flanagan and Leino's Houdini).

use super::Cube;
use super::initial::Initial;
use crate::circuit::SatLit;
use crate::encode::System;
use crate::work::Meter;
use std::rc::Rc;

/// For each candidate, whether it is in that subset. `known` are invariants already.
pub async fn inductive_subset(
    system: &System,
    known: &[Cube],
    candidates: &[Cube],
    meter: &Rc<Meter>,
) -> Vec<bool> {
    let mut initial = Initial::new(system, meter);
    let mut standing = Vec::with_capacity(candidates.len());
    for cube in candidates {
        standing.push(!initial.intersects(cube).await);
    }
    let mut next = Vec::<SatLit>::new();
    loop {
        let mut solver = system.solver(meter);
        system.assert_constraints(&mut solver);
        let assumed =
            candidates.iter().zip(&standing).filter_map(|(cube, &stands)| stands.then_some(cube));
        known.iter().chain(assumed).for_each(|cube| solver.exclude(system.now(cube)));
        let mut all_stand = true;
        for index in 0..candidates.len() {
            next.clear();
            next.extend(candidates[index].iter().map(|&literal| system.next(literal)));
            if standing[index] && solver.solve(&next).await {
                all_stand = false;
                meter.add(candidates.len());
                for (cube, stands) in candidates.iter().zip(&mut standing) {
                    *stands &= !cube
                        .iter()
                        .all(|&literal| solver.value(system.next(literal)) == Some(true));
                }
            }
        }
        if all_stand {
            return standing;
        }
    }
}
