//! States that random simulation has reached. Frame i has every state reached in i steps, so a
//! cube with such a state cannot be excluded from it, and needs no query.

use super::SearchState;
use super::simulation::Runs;
use crate::circuit::{Lanes, StateLit};
use crate::encode::System;

/// Of 128 runs each. More were no better.
const BATCHES: u64 = 2;
const MAX_STEPS: usize = 200;
/// Signals times steps, which comes to 16 MB.
const MAX_VALUES: usize = 1 << 19;

pub struct Reached<'a> {
    system: &'a System,
    shared: &'a SearchState,
    batches: Vec<Runs<'a>>,
    /// For each state signal, its values in each batch of step 0, then of step 1, and so on.
    values: Vec<Vec<Lanes>>,
    steps: usize,
}

impl<'a> Reached<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState) -> Self {
        Self { system, shared, batches: Vec::new(), values: Vec::new(), steps: 0 }
    }

    /// Simulates as far as `step`, within the limits.
    pub async fn extend(&mut self, step: usize) {
        let Self { system, shared, .. } = *self;
        let (circuit, signals) = (&*shared.circuit, system.state_variables().len());
        let limit = MAX_STEPS.min(MAX_VALUES / signals.max(1));
        while shared.tuning.reached_states && self.steps < limit.min(step + 1) {
            if self.steps == 0 {
                let order = circuit.reset_order();
                let start = |batch| Runs::new(circuit, &order, shared.seed ^ batch << 32);
                self.batches = (0..BATCHES).map(start).collect();
                self.values = vec![Vec::new(); signals];
            }
            for runs in &mut self.batches {
                runs.evaluate();
                for (values, signal) in self.values.iter_mut().zip(system.state_variables()) {
                    values.push(runs.value(system.source(signal.lit())));
                }
                runs.advance();
                shared.meter.spend(circuit.variables()).await;
            }
            self.steps += 1;
        }
    }

    /// Was a state of the cube reached in at most `steps` transitions?
    pub fn intersects(&self, cube: &[StateLit], steps: usize) -> bool {
        let places = self.steps.min(steps + 1) * self.batches.len();
        self.shared.meter.add(places);
        (0..places).rev().any(|place| {
            let mut lanes = Lanes::all(true);
            cube.iter().all(|&literal| {
                let values = self.values[literal.var().index() - 1][place];
                lanes = lanes & (values ^ literal.is_negated());
                lanes.bits() != 0
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::read_aiger;
    use crate::work::finish;

    #[test]
    fn a_state_counts_from_the_step_that_reaches_it() {
        // A shift register of three latches behind an input.
        let model = read_aiger(b"aag 4 1 3 0 0 1\n2\n4 2\n6 4\n8 6\n8\n").unwrap();
        let shared = SearchState { circuit: model.circuit.into(), ..SearchState::default() };
        let encode = System::new(&shared.circuit, Default::default(), &shared.meter);
        let system = finish(&shared.meter, encode);
        let mut reached = Reached::new(&system, &shared);
        finish(&shared.meter, reached.extend(5));
        for latch in 0..3 {
            let cube = [System::latch(latch).lit()];
            let first = (0..5).find(|&steps| reached.intersects(&cube, steps));
            assert_eq!(first, Some(latch + 1));
        }
    }
}
