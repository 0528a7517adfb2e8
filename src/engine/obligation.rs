//! States that lead to a bad state, and the queue in which they wait to be excluded.

use super::Cube;
use crate::circuit::{StateLit, Trace};
use crate::encode::System;
use crate::sat::Solver;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// Under `inputs`, every state of `cube` meets the constraints that lifting has admitted, and
/// steps into the successor's cube. Without a successor it is bad.
pub struct State {
    pub serial: usize,
    pub cube: Cube,
    /// The indices of the inputs that are true.
    pub inputs: Vec<u32>,
    pub successor: Option<Rc<State>>,
    /// Grows with each attempt to exclude it, and fades as its level rises.
    pub effort: Cell<f32>,
    /// The steps from here to the bad state.
    pub distance: usize,
}

impl State {
    pub fn new(serial: usize, cube: Cube, inputs: Vec<u32>, successor: Option<Rc<Self>>) -> Self {
        let distance = successor.as_ref().map_or(0, |successor| successor.distance + 1);
        Self { serial, cube, inputs, successor, effort: Cell::new(0.0), distance }
    }

    /// This state, and those on its way to the bad one.
    fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |state| state.successor.as_deref())
    }

    /// The trace from `initial`, which must lie in this cube.
    pub fn trace(&self, system: &System, initial: Vec<bool>) -> Trace {
        let row = |state: &Self| {
            let mut row = vec![false; system.inputs];
            state.inputs.iter().for_each(|&index| row[index as usize] = true);
            row
        };
        Trace { initial, inputs: self.chain().map(row).collect() }
    }
}

/// A long chain must not be dropped by recursion.
impl Drop for State {
    fn drop(&mut self) {
        let mut next = self.successor.take();
        while let Some(mut state) = next.and_then(Rc::into_inner) {
            next = state.successor.take();
        }
    }
}

/// The inputs that are true in the solver's model, of the system's from `first` on.
pub fn true_inputs(system: &System, solver: &Solver, first: usize) -> Vec<u32> {
    let is_true = |&index: &usize| solver.holds(system.input(first + index).lit());
    (0..system.inputs).filter(is_true).map(|index| index as u32).collect()
}

/// Every latch's literal in the solver's model.
pub fn whole_state(system: &System, solver: &Solver) -> Vec<StateLit> {
    system
        .latch_variables()
        .map(|latch| latch.being(solver.holds(system.current(latch.lit()))))
        .collect()
}

/// The duty to exclude a state from the frame at `level`.
pub struct Obligation {
    pub level: usize,
    pub state: Rc<State>,
}

impl Obligation {
    pub fn new(level: usize, state: Rc<State>) -> Self {
        Self { level, state }
    }

    /// The lowest level first, then the farthest from the bad state, then the widest cube.
    fn priority(&self) -> impl Ord {
        (
            Reverse(self.level),
            self.state.distance,
            Reverse(self.state.cube.len()),
            self.state.serial,
        )
    }
}

impl PartialEq for Obligation {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Obligation {}

impl PartialOrd for Obligation {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Obligation {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.priority().cmp(&other.priority())
    }
}

pub type Obligations = BinaryHeap<Obligation>;
