//! The initial states. They are a cube unless a reset reads other latches, or an internal signal
//! reads a free one; then they are a formula, and initiation is a SAT query.

use super::Cube;
use crate::circuit::StateLit;
use crate::encode::System;
use crate::sat::Solver;
use crate::work::Meter;
use std::rc::Rc;

pub struct Initial<'a> {
    system: &'a System,
    formula: Option<Solver>,
}

impl<'a> Initial<'a> {
    pub fn new(system: &'a System, meter: &Rc<Meter>) -> Self {
        let is_cube = system.resets.iter().flatten().all(|reset| reset.constant().is_some())
            && system.internal_signals_are_reset();
        let formula = (!is_cube).then(|| {
            let mut solver = system.solver(meter);
            system.assert_resets(&mut solver);
            solver
        });
        Self { system, formula }
    }

    pub async fn intersects(&mut self, cube: &[StateLit]) -> bool {
        if cube.iter().any(|&literal| self.system.contradicts_reset(literal)) {
            return false;
        }
        match &mut self.formula {
            Some(solver) => solver.solve(&self.system.now(cube).collect::<Vec<_>>()).await,
            None => true,
        }
    }

    /// Right after `cube` was found to intersect: the free latches of such an initial state.
    pub fn state_in(&self, cube: &[StateLit]) -> Vec<bool> {
        if let Some(solver) = &self.formula {
            return self
                .system
                .latch_variables()
                .map(|latch| solver.holds(self.system.current(latch.lit())))
                .collect();
        }
        let mut state = vec![false; self.system.latches()];
        for &literal in cube.iter().filter(|&&one| self.system.is_over_latches(&[one])) {
            state[System::latch_index(literal)] = !literal.is_negated();
        }
        state
    }

    /// Gives `part` back what it needs of `whole`, which has no initial state, to have none.
    /// Later literals are preferred, and the order is kept.
    pub async fn keep_out(&mut self, part: &mut Cube, whole: &[StateLit]) {
        if !self.intersects(part).await {
            return;
        }
        if let Some(&literal) =
            whole.iter().rfind(|&&literal| self.system.contradicts_reset(literal))
        {
            *part = whole
                .iter()
                .copied()
                .filter(|other| *other == literal || part.contains(other))
                .collect();
        } else if let Some(solver) = &mut self.formula {
            let intersects = solver.solve(&self.system.now(whole).collect::<Vec<_>>()).await;
            debug_assert!(!intersects);
            *part = whole
                .iter()
                .copied()
                .filter(|other| solver.failed(self.system.current(*other)) || part.contains(other))
                .collect();
        }
    }
}
