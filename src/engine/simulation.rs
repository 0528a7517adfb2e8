//! Random simulation of 128 runs at once, which finds easy failures without a query.

use super::SearchState;
use crate::circuit::{Circuit, Lanes, Lit, Trace, Var};
use crate::work::pause;

const FIRST_DEPTH: usize = 16;
/// Runs grow to this length, or on a small circuit to an eighth of the budget.
const LAST_DEPTH: usize = 2048;
const EVEN_LANES: u128 = u128::MAX / 3;

/// Tries ever longer runs, until it has done `budget` work in vain. Each `variant` tries others.
pub async fn search(shared: &SearchState, variant: usize, budget: usize) {
    let circuit = &*shared.circuit;
    let order = circuit.reset_order();
    let step_work = 20
        + circuit.variables() / 8
        + circuit.inputs
        + (circuit.latches.len() + circuit.bad.len()) / 3;
    // By the work so far, so that a later stage does not repeat the runs of an earlier one.
    let mut seeds =
        fastrand::Rng::with_seed(shared.seed ^ variant as u64 ^ shared.meter.work() << 8);
    let (mut depth, mut steps_left) = (FIRST_DEPTH, budget / step_work);
    while steps_left > 0 && shared.max_depth > 0 && shared.standings.open_count() > 0 {
        let seed = seeds.u64(..);
        let (mut runs, mut open) = (Runs::new(circuit, &order, seed), shared.open());
        // Failures share lanes where they can, as each lane becomes a trace.
        let (mut lengths, mut used) = ([0; 128], 0u128);
        for step in 0..depth.min(shared.max_depth).min(steps_left) {
            let allowed = runs.evaluate();
            open.retain(|&index| {
                let failing = (allowed & circuit.bad[index].under(&runs.values)).bits();
                if failing != 0 {
                    let lane = if failing & used != 0 { failing & used } else { failing };
                    used |= 1 << lane.trailing_zeros();
                    lengths[lane.trailing_zeros() as usize] = step + 1;
                }
                failing == 0
            });
            if open.is_empty() {
                break;
            }
            runs.advance();
            steps_left -= 1;
            shared.meter.spend(step_work).await;
        }
        for (lane, length) in (0..).zip(lengths).filter(|&(_, length)| length > 0) {
            shared.meter.add(length * step_work);
            shared.report_failure(Runs::new(circuit, &order, seed).record(lane, length));
            steps_left = budget / step_work;
            pause().await;
        }
        shared.gauges.depth.set(depth);
        depth = (depth + depth / 2).min(LAST_DEPTH.max(budget / step_work / 8));
    }
}

pub struct Runs<'a> {
    circuit: &'a Circuit,
    random: fastrand::Rng,
    values: Vec<Lanes>,
    /// For each input, the lanes in which it keeps its value. Designs with a reset or an enable
    /// get nowhere if every input changes all the time.
    steady: Vec<Lanes>,
    /// The lanes that meet the constraints in this step. The others stay, and try again.
    allowed: Lanes,
}

impl<'a> Runs<'a> {
    pub fn new(circuit: &'a Circuit, order: &[Var], seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut values = circuit.blank_values();
        values[1..circuit.first_gate()].fill_with(|| Lanes::random(&mut random));
        circuit.reset(order, &mut values);
        let steady =
            circuit.input_range().map(|_| Lanes::from_bits(random.u64(..).into())).collect();
        Self { circuit, random, values, steady, allowed: Lanes::default() }
    }

    pub fn state(&self) -> &[Lanes] {
        &self.values[self.circuit.latch_range()]
    }

    pub fn value(&self, literal: Lit) -> Lanes {
        literal.under(&self.values)
    }

    pub fn evaluate(&mut self) -> Lanes {
        self.circuit.evaluate(&mut self.values);
        self.allowed = self.circuit.constraints_hold(&self.values);
        self.allowed
    }

    pub fn advance(&mut self) {
        let next_state = self.circuit.next_state(&self.values);
        for (value, next) in self.values[self.circuit.latch_range()].iter_mut().zip(next_state) {
            *value = self.allowed.choose(next, *value);
        }
        for (value, &steady) in self.values[self.circuit.input_range()].iter_mut().zip(&self.steady)
        {
            // In every other lane a steady input changes now and then, as a buffer fills and drains.
            let changes = Lanes::random_pair(&mut self.random) & Lanes::from_bits(EVEN_LANES);
            let keeps = steady & self.allowed & (changes ^ true);
            *value = keeps.choose(*value, Lanes::random(&mut self.random));
        }
    }

    /// The trace of one lane, without the steps in which it stayed.
    pub fn record(mut self, lane: u32, steps: usize) -> Trace {
        let bits = |values: &[Lanes]| values.iter().map(|value| value.lane(lane)).collect();
        let mut trace =
            Trace { initial: bits(&self.values[self.circuit.latch_range()]), inputs: Vec::new() };
        for _ in 0..steps {
            if self.evaluate().lane(lane) {
                trace.inputs.push(bits(&self.values[self.circuit.input_range()]));
            }
            self.advance();
        }
        trace
    }
}
