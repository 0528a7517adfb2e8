//! The transitions that recent queries have found, and their neighbours. One that enters a cube
//! from elsewhere in a frame shows, without a query, that the cube cannot be excluded from the next.

use super::{Cube, SearchState, Standing};
use crate::circuit::{Lanes, Patterns, SatLit, StateLit};
use crate::encode::System;

/// More were no better.
const MAX_BATCHES: usize = 16;
/// Signals times batches, which comes to 16 MB.
const MAX_VALUES: usize = 1 << 19;

/// 128 transitions.
struct Batch {
    /// By state variable, before the step and after it.
    values: Vec<[u128; 2]>,
    /// By level, the lanes that start in the frame.
    in_frame: Vec<u128>,
}

impl Batch {
    /// Those of `lanes` that are in the cube, in step 0 or 1.
    #[inline(always)]
    fn inside(&self, cube: &[StateLit], step: usize, mut lanes: u128) -> u128 {
        for literal in cube {
            let values = self.values[literal.var().index()][step];
            lanes &= values ^ u128::from(literal.is_negated()).wrapping_neg();
            if lanes == 0 {
                break;
            }
        }
        lanes
    }

    fn exclude(&mut self, level: usize, cube: &[StateLit]) {
        let lanes = self.inside(cube, 0, u128::MAX);
        if lanes != 0 {
            self.in_frame.iter_mut().take(level.saturating_add(1)).for_each(|all| *all &= !lanes);
        }
    }
}

pub struct Transitions<'a> {
    system: &'a System,
    shared: &'a SearchState,
    /// The newest comes first.
    batches: Vec<Batch>,
    /// The next batch, by the solver's variable.
    patterns: Patterns,
    /// About the work of the queries that found it.
    work: usize,
    random: fastrand::Rng,
}

impl<'a> Transitions<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let patterns = Patterns::new(shared.circuit.first_gate(), &mut random);
        Self { system, shared, batches: Vec::new(), patterns, work: 0, random }
    }

    /// Takes the inputs and latches of a model that assigns so many variables. Says whether the
    /// batch is now worth its simulation.
    pub fn note(
        &mut self,
        model: impl Iterator<Item = SatLit>,
        size: usize,
        lemmas: usize,
    ) -> bool {
        self.patterns.add(model, &mut self.random);
        self.work += 200 + 10 * size;
        self.patterns.is_full() || self.work > 4 * (self.shared.circuit.variables() + 4 * lemmas)
    }

    /// `lemmas` are all those of the frames up to `top`, each with its level.
    pub fn simulate(&mut self, top: usize, lemmas: &mut dyn Iterator<Item = (usize, &Cube)>) {
        let Self { system, shared, .. } = *self;
        let Some(leaves) = self.patterns.take(&mut self.random) else { return };
        let (circuit, (latches, inputs)) =
            (&*shared.circuit, leaves[1..].split_at(system.latches()));
        let mut values: Vec<Lanes> = circuit.blank_values();
        circuit.evaluate_step(inputs, latches, &mut values);
        let mut allowed = circuit.constraints_hold(&values);
        for index in shared.standings.all(Standing::Proved) {
            allowed = allowed & (!circuit.bad[index]).under(&values);
        }
        let mut batch = Batch {
            values: vec![[0; 2]; 1 + system.state_variables().len()],
            in_frame: vec![allowed.bits(); 1 + top],
        };
        for step in 0..2 {
            if step == 1 {
                let next_state = circuit.next_state(&values);
                values[circuit.latch_range()].copy_from_slice(&next_state);
                if system.internal_signals() > 0 {
                    circuit.evaluate(&mut values);
                }
            }
            for signal in system.state_variables() {
                batch.values[signal.index()][step] =
                    system.source(signal.lit()).under(&values).bits();
            }
        }
        for (level, cube) in lemmas {
            batch.exclude(level, cube);
            shared.meter.add(3);
        }
        shared.meter.add(circuit.variables() / 3 + 2 * circuit.first_gate());
        self.batches.truncate((MAX_VALUES / batch.values.len()).min(MAX_BATCHES - 1));
        self.batches.insert(0, batch);
        self.work = 0;
    }

    /// Follows the frames, which have gained a lemma.
    pub fn exclude(&mut self, level: usize, cube: &[StateLit]) {
        self.batches.iter_mut().for_each(|batch| batch.exclude(level, cube));
    }

    /// Does one enter the cube from a state of F_level outside it? F_0 is more than its lemmas, so
    /// nothing is known of it.
    pub fn enter(&self, level: usize, cube: &[StateLit]) -> bool {
        self.shared.meter.add(3 * self.batches.len());
        let enters = |batch: &Batch| {
            let lanes = batch.inside(cube, 1, batch.in_frame.get(level).copied().unwrap_or(0));
            lanes != 0 && batch.inside(cube, 0, lanes) != lanes
        };
        level > 0 && self.batches.iter().any(enters)
    }
}

#[cfg(test)]
mod tests {
    use super::super::frames::Frames;
    use super::*;
    use crate::circuit::random::random_circuit;
    use crate::work::finish;

    #[test]
    fn the_solver_confirms_every_answer() {
        let mut answers = 0;
        for seed in 0..300 {
            let shared = SearchState { circuit: random_circuit(seed).into(), ..Default::default() };
            let (meter, mut random) = (&shared.meter, fastrand::Rng::with_seed(seed));
            let mut system = finish(meter, System::new(&shared.circuit, Default::default(), meter));
            if seed % 2 == 0 {
                system = system.with_internal_signals(&shared.circuit, meter);
            }
            let mut frames = Frames::new(&system, &shared, false, seed);
            (0..3).for_each(|_| frames.extend());
            for _ in 0..30 {
                let literal = |signal: crate::circuit::StateVar| {
                    (random.u8(..3) == 0).then(|| signal.being(random.bool()))
                };
                let cube: Cube = system.state_variables().filter_map(literal).collect();
                let level = random.usize(1..=3);
                let is_known = frames.knows_predecessor(level, &cube);
                let exists = finish(meter, frames.has_predecessor(level, &cube, true));
                assert!(exists || !is_known, "seed {seed}");
                answers += usize::from(is_known);
                if cube.len() > 1 && random.u8(..4) == 0 {
                    frames.add(level, cube);
                }
            }
        }
        assert!(answers > 300, "{answers}");
    }
}
