//! k-induction: if k good steps are always followed by a good one, and the first k are good, all
//! are. A step is good if all open properties hold in it. There are no simple-path constraints, as
//! a certificate could not express them.

use super::bmc::{Bmc, exclude};
use super::{Cube, SearchState, Standing};
use crate::circuit::SatLit;
use crate::encode::{System, Unrolling};

/// Beside other engines, induction gives up here: deeper proofs are rare, and costly to check.
pub const MAX_DEPTH_IN_COMPANY: usize = 48;

/// When it `leads`, it also looks for failures, and goes as deep as it may.
pub async fn prove(system: &System, shared: &SearchState, leads: bool) {
    let mut base = Bmc::new(system, shared);
    let mut path = Path::new(system, shared, shared.open());
    let mut depth = 1;
    while depth <= shared.max_depth {
        if leads {
            base.search_below(depth).await;
        } else if depth > MAX_DEPTH_IN_COMPANY || path.unrolling.bytes() > shared.memory / 2 {
            return;
        }
        if shared.standings.open_count() == 0 {
            return;
        }
        if path.drops != shared.standings.drops() {
            path = Path::new(system, shared, shared.open());
        }
        shared.gauges.depth.set(depth);
        path.extend(depth).await;
        if path.violators(shared.induction_paths.is_open()).await.is_empty() {
            base.search_below(depth).await;
            path.report_proof();
        } else {
            depth += 1;
        }
    }
}

/// Steps from any state, in all but the last of which some properties are assumed.
pub(super) struct Path<'a> {
    system: &'a System,
    shared: &'a SearchState,
    pub unrolling: Unrolling<'a>,
    /// The most recent violator comes first.
    assumed: Vec<usize>,
    proved: Vec<usize>,
    drops: usize,
    /// The invariants that it assumes.
    cubes: Vec<Cube>,
    depth: usize,
    pub shows_paths: bool,
}

impl<'a> Path<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState, assumed: Vec<usize>) -> Self {
        let mut unrolling = Unrolling::new(system, false, &shared.meter);
        unrolling.constrain(0);
        Self {
            system,
            shared,
            unrolling,
            assumed,
            proved: shared.standings.all(Standing::Proved),
            drops: shared.standings.drops(),
            cubes: Vec::new(),
            depth: 0,
            shows_paths: true,
        }
    }

    /// Makes `depth` the last step.
    pub async fn extend(&mut self, depth: usize) {
        let Self { system, shared, .. } = *self;
        let path = &mut self.unrolling;
        for step in self.depth..depth {
            for &index in self.assumed.iter().chain(&self.proved) {
                let bad = path.at(step, system.bad[index]);
                path.solver.add_clause(&[!bad]);
                shared.meter.spend(0).await;
            }
            path.constrain(step + 1);
        }
        self.depth = depth;
        // Invariants that hold in the first step hold in the others.
        if shared.tuning.constrain_bmc || shared.induction_paths.is_open() {
            for cube in &shared.invariants.borrow()[self.cubes.len()..] {
                let clause: Vec<SatLit> = system.now(cube).map(|one| path.at(0, !one)).collect();
                path.solver.add_clause(&clause);
                self.cubes.push(cube.clone());
            }
            self.cubes.iter().for_each(|cube| exclude(path, depth - 1, cube));
        }
    }

    /// The assumed properties that can fail in the last step: all of them, or at least one.
    pub async fn violators(&mut self, all: bool) -> Vec<usize> {
        let Self { system, shared, depth, .. } = *self;
        let mut untried: Vec<usize> = self.assumed.iter().rev().copied().collect();
        if all {
            // One model then shows many.
            untried.iter().for_each(|&index| _ = self.unrolling.at(depth, system.bad[index]));
        }
        let mut violators = Vec::new();
        while let Some(index) = untried.pop() {
            if shared.standings.of(index) == Standing::Proved {
                continue;
            }
            let path = &mut self.unrolling;
            let bad = path.at(depth, system.bad[index]);
            if !path.solver.solve(&[bad]).await {
                path.solver.add_implied(&[!bad]);
                continue;
            }
            let mut broken = vec![index];
            if all && !untried.is_empty() {
                let model = path.evaluation();
                broken.extend(untried.extract_if(.., |other| model(depth, system.bad[*other])));
                shared.meter.add(untried.len());
            }
            if self.shows_paths {
                shared.induction_paths.post(|| (path.trace(depth + 1), broken.clone()));
            }
            violators.extend(broken);
            if !all {
                let place = self.assumed.len() - untried.len();
                self.assumed[..place].rotate_right(1);
                break;
            }
        }
        violators
    }

    /// Only if there is no violator, and the base case holds.
    pub fn report_proof(&self) {
        let clauses = self.cubes.iter().map(|cube| self.system.clause(cube)).collect();
        self.shared.report_proof(self.assumed.clone(), clauses, self.depth);
    }
}
