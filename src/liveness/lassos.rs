//! Finds lassos in runs. The recurring literals of a circuit are its `bad`.

use crate::circuit::{Circuit, Lanes, Lasso, Trace};
use crate::engine::simulation::Runs;
use crate::work::Meter;
use rustc_hash::FxHashMap;

const FIRST_DEPTH: usize = 32;
const LAST_DEPTH: usize = 8192;

/// The shortest prefix of a trace from reset that is a lasso.
pub fn lasso_in(circuit: &Circuit, mut trace: Trace, meter: &Meter) -> Option<Lasso> {
    let mut values = circuit.blank_values();
    let mut state = trace.initial.clone();
    let mut first_visits = FxHashMap::default();
    let mut last_seen = vec![None; circuit.bad.len()];
    for step in 0..trace.inputs.len() {
        circuit.evaluate_step(&trace.inputs[step], &state, &mut values);
        if !circuit.constraints_hold(&values) {
            break;
        }
        first_visits.entry(state).or_insert(step);
        for (seen, literal) in last_seen.iter_mut().zip(&circuit.bad) {
            *seen = literal.under(&values).then_some(step).or(*seen);
        }
        state = circuit.next_state(&values);
        if let Some(&loop_start) = first_visits.get(&state)
            && last_seen.iter().all(|&seen| seen >= Some(loop_start))
        {
            trace.inputs.truncate(step + 1);
            return Some(Lasso { trace, loop_start });
        }
        meter.add(circuit.variables());
    }
    None
}

/// Random simulation of ever longer runs, none over `max_depth` steps, for `budget` work. Each run
/// waits for the return of an anchor, which moves on after ever more steps (Brent's way).
pub async fn simulate(
    circuit: &Circuit,
    seed: u64,
    max_depth: usize,
    budget: usize,
    meter: &Meter,
) -> Option<Trace> {
    let order = circuit.reset_order();
    let step_work = 20 + circuit.variables() / 4 + 2 * circuit.first_gate();
    let mut seeds = fastrand::Rng::with_seed(seed);
    let (mut depth, mut steps_left) = (FIRST_DEPTH, budget / step_work);
    while steps_left > 0 && max_depth > 0 {
        let seed = seeds.u64(..);
        let mut runs = Runs::new(circuit, &order, seed);
        let (mut anchor, mut anchor_moves) = (Vec::new(), 0);
        let mut unseen = vec![Lanes::default(); circuit.bad.len()];
        for step in 0..depth.min(max_depth).min(steps_left) {
            if step == anchor_moves {
                (anchor, anchor_moves) = (runs.state().to_vec(), step + step / 2 + 4);
                unseen.fill(Lanes::all(true));
            }
            let allowed = runs.evaluate();
            for (unseen, &literal) in unseen.iter_mut().zip(&circuit.bad) {
                *unseen = *unseen & ((allowed & runs.value(literal)) ^ true);
            }
            runs.advance();
            let differences =
                runs.state().iter().zip(&anchor).map(|(now, then)| now.bits() ^ then.bits());
            let open = differences
                .chain(unseen.iter().map(|lanes| lanes.bits()))
                .fold(0, |any, one| any | one);
            if open != u128::MAX {
                return Some(
                    Runs::new(circuit, &order, seed).record(open.trailing_ones(), step + 1),
                );
            }
            steps_left -= 1;
            meter.spend(step_work).await;
        }
        depth = (depth + depth / 2).min(LAST_DEPTH);
    }
    None
}
