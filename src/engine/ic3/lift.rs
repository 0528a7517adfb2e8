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
    /// It must not assert the constraints: the cube has to imply them.
    solver: Solver,
    /// Under localisation, for each latch, whether a cube may name it.
    pub admitted: Option<Vec<bool>>,
    /// What the last cube needs of the other latches, as if they were inputs.
    pub hidden: Cube,
    escapes: Vec<SatLit>,
    assumptions: Vec<SatLit>,
}

impl<'a> Lifter<'a> {
    pub fn new(system: &'a System, bad: SatLit, meter: &Rc<Meter>) -> Self {
        Self {
            system,
            bad,
            solver: system.solver(meter),
            admitted: None,
            hidden: Cube::new(),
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
        self.escapes.extend(system.constraints.iter().map(|&constraint| !constraint));
        self.solver.hold_domain(self.escapes.iter().copied());

        let model = frames.solver(level);
        let (mut cube, mut internal) = (Cube::new(), Cube::new());
        self.assumptions.clear();
        self.hidden.clear();
        for &variable in self.solver.variables_of_query() {
            let value = model.holds(variable.lit());
            if let Some(latch) = system.as_latch(variable) {
                let index = System::latch_index(latch.lit());
                let is_admitted = self.admitted.as_ref().is_none_or(|admitted| admitted[index]);
                if is_admitted { &mut cube } else { &mut self.hidden }.push(latch.being(value));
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
        let state = cube.iter().rev().chain(&self.hidden);
        self.assumptions.extend(state.map(|&literal| system.current(literal)));
        let escapes = self.solver.solve_with(&self.assumptions, Some(&self.escapes)).await;
        assert!(!escapes, "a state and its inputs fix the next state");
        for part in [&mut cube, &mut self.hidden] {
            part.retain(|&literal| self.solver.failed(system.current(literal)));
        }
        cube
    }
}
