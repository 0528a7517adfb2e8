//! Lifting: widens a state to a cube whose every state does the same under the same inputs.

use crate::circuit::{SatLit, StateLit};
use crate::encode::System;
use crate::engine::Cube;
use crate::engine::frames::Frames;
use crate::engine::obligation::whole_state;
use crate::sat::Solver;
use crate::work::Meter;
use std::rc::Rc;

pub struct Lifter<'a> {
    system: &'a System,
    pub bad: SatLit,
    /// By constraint, whether a cube has to imply it.
    pub admitted: Vec<bool>,
    /// This solver must not assert the constraints, as the cube has to imply those.
    solver: Solver,
    escapes: Vec<SatLit>,
    assumptions: Vec<SatLit>,
}

impl<'a> Lifter<'a> {
    pub fn new(system: &'a System, bad: SatLit, admits_all: bool, meter: &Rc<Meter>) -> Self {
        Self {
            system,
            bad,
            admitted: vec![admits_all; system.constraints.len()],
            solver: system.solver(meter),
            escapes: Vec::new(),
            assumptions: Vec::new(),
        }
    }

    /// Lifts the model of the solver at `level`, which steps into `target`, or without one is bad.
    pub async fn lift(
        &mut self,
        frames: &mut Frames<'_>,
        level: usize,
        target: Option<&[StateLit]>,
    ) -> Cube {
        let system = self.system;
        if !frames.shared.tuning.lift {
            return whole_state(system, frames.solver(level));
        }
        self.escapes.clear();
        match target {
            Some(cube) => self.escapes.extend(cube.iter().map(|&literal| !system.next(literal))),
            None => self.escapes.push(!self.bad),
        }
        let constraints = system.constraints.iter().zip(&self.admitted).filter(|pair| *pair.1);
        self.escapes.extend(constraints.map(|(&constraint, _)| !constraint));
        self.solver.hold_domain(self.escapes.iter().copied());

        let model = frames.solver(level);
        let (mut cube, mut internal) = (Cube::new(), Cube::new());
        self.assumptions.clear();
        for &variable in self.solver.variables_of_query() {
            let value = model.holds(variable.lit());
            if let Some(latch) = system.as_latch(variable) {
                cube.push(latch.being(value));
            } else if system.definitions.is_free(variable) {
                self.assumptions.push(variable.being(value));
            } else if let Some(signal) = system.as_internal_signal(variable) {
                internal.extend(model.value(variable.lit()).map(|value| signal.being(value)));
            }
        }
        // The core favours what is assumed first: the inputs, the deepest gates, then the most
        // active latches.
        frames.activity.sort(&mut cube);
        internal.sort_unstable();
        cube.extend(internal);
        self.assumptions.extend(cube.iter().rev().map(|&literal| system.current(literal)));
        let escapes = self.solver.solve_with(&self.assumptions, Some(&self.escapes)).await;
        assert!(!escapes, "a state and its inputs fix the next state");
        cube.retain(|&literal| self.solver.failed(system.current(literal)));
        cube
    }
}
