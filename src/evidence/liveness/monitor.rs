//! The checker's own monitors. Whatever a proof chooses, a run that fails the justice property
//! takes its monitor to the bad state.

use super::extension::Extension;
use crate::circuit::{Circuit, Lit, LivenessProof, Monitor, Rank};
use crate::evidence::{Rejection, invalid};

const MAX_ROUNDS: usize = 1 << 16;

/// The circuit and its monitor, whose bad state is the only one.
pub fn monitored(
    circuit: &Circuit,
    justice: usize,
    proof: &LivenessProof,
) -> Result<Circuit, Rejection> {
    let Some(literals) = circuit.justice.get(justice) else {
        return invalid(format!("the model has no property j{justice}"));
    };
    let recurring = circuit.recurring(literals);
    match &proof.monitor {
        _ if proof.safety.properties != [0] => invalid("it is not about its monitor's bad state"),
        Monitor::Rounds { rounds, .. } if *rounds > MAX_ROUNDS => {
            invalid("it counts too many rounds")
        }
        Monitor::Rounds { rank, shoals, .. }
            if !reads_latches_only(circuit, 0, rank)
                || !reads_latches_only(circuit, recurring.len(), shoals) =>
        {
            invalid("its rank is no function of the latches")
        }
        Monitor::Rounds { rank, shoals, rounds } => {
            Ok(count_rounds(circuit, &recurring, rank, shoals, *rounds))
        }
        Monitor::Return { latches } if latches.iter().any(|&one| one >= circuit.latches.len()) => {
            invalid("it copies a latch that the model does not have")
        }
        Monitor::Return { latches } => Ok(await_return(circuit, &recurring, latches)),
    }
}

/// The circuit counts as having `added` more latches.
fn reads_latches_only(circuit: &Circuit, added: usize, rank: &Rank) -> bool {
    let is_known = |literal: &Lit, gates: usize| {
        let index = literal.var().index();
        index == 0 || (1 + circuit.inputs..circuit.first_gate() + added + gates).contains(&index)
    };
    let mut gates = rank.gates.iter().enumerate();
    gates.all(|(earlier, operands)| operands.iter().all(|operand| is_known(operand, earlier)))
        && rank.bits.iter().all(|bit| is_known(bit, rank.gates.len()))
}

/// A rank that never falls stays the same in the end, as do shoals that are never left,
/// and from then on rounds are counted.
fn count_rounds(
    circuit: &Circuit,
    recurring: &[Lit],
    rank: &Rank,
    shoals: &Rank,
    rounds: usize,
) -> Circuit {
    let mut monitor = Extension::new(circuit, 0, recurring.len() + rounds + 1);
    let latches = monitor.new_latches.clone();
    let (seen, count) = latches.split_at(recurring.len());
    let now = monitor.rank(rank, circuit.inputs, &monitor.state());
    let next = monitor.rank(rank, circuit.inputs, &monitor.next_state());
    let (stays, never_falls) = (monitor.equal(&next, &now), monitor.at_least(&next, &now));

    let pairs = seen.iter().zip(monitor.copies(recurring));
    let seen_now: Vec<Lit> = pairs.map(|(&seen, literal)| monitor.or(seen, literal)).collect();
    let round_ends = monitor.all(&seen_now);
    for (&latch, &seen) in seen.iter().zip(&seen_now) {
        monitor.latch_mut(latch).next = monitor.all(&[seen, !round_ends, stays]);
    }
    let seen_next: Vec<Lit> = seen.iter().map(|&latch| monitor.latch_mut(latch).next).collect();
    let inside = monitor.rank(shoals, circuit.inputs, &[&monitor.state(), seen].concat());
    let inside_next =
        monitor.rank(shoals, circuit.inputs, &[monitor.next_state(), seen_next].concat());
    let (mut conditions, mut stays) = (Vec::new(), stays);
    for (now, next) in inside.into_iter().zip(inside_next).rev() {
        conditions.push(monitor.or(!now, next));
        let enters = monitor.and(!now, next);
        stays = monitor.and(stays, !enters);
    }

    let mut below = Lit::TRUE;
    for &latch in count {
        let carry = monitor.and(below, round_ends);
        let counted = monitor.or(latch, carry);
        monitor.latch_mut(latch).next = monitor.and(counted, stays);
        below = latch;
    }
    // All are never seen at once, and a certificate needs that said.
    let all_seen = monitor.all(seen);
    conditions.extend([never_falls, !count[rounds], !all_seen]);
    monitor.circuit.bad = vec![!monitor.all(&conditions)];
    monitor.circuit
}

/// A run that goes on for ever has some values of these latches again and again.
pub fn await_return(circuit: &Circuit, recurring: &[Lit], watched: &[usize]) -> Circuit {
    let mut monitor = Extension::new(circuit, 1, watched.len() + 1 + recurring.len());
    let (save, latches) = (monitor.new_inputs[0], monitor.new_latches.clone());
    let (copies, flags) = latches.split_at(watched.len());
    let (saved, seen) = (flags[0], &flags[1..]);
    let state = monitor.state();
    let originals: Vec<Lit> = watched.iter().map(|&index| state[index]).collect();

    let (saves_now, saved_now) = (monitor.and(save, !saved), monitor.or(save, saved));
    for ((&copy, &original), &index) in copies.iter().zip(&originals).zip(watched) {
        monitor.latch_mut(copy).next = monitor.choose(saves_now, original, copy);
        monitor.latch_mut(copy).reset = Some(blank_copy(circuit, index));
    }
    monitor.latch_mut(saved).next = saved_now;
    for (&latch, literal) in seen.iter().zip(monitor.copies(recurring)) {
        let seen_now = monitor.or(latch, literal);
        monitor.latch_mut(latch).next = monitor.and(saved_now, seen_now);
    }
    let (returned, all_seen) = (monitor.equal(&originals, copies), monitor.all(flags));
    monitor.circuit.bad = vec![monitor.and(returned, all_seen)];
    monitor.circuit
}

/// What the copy of a latch holds until it is saved.
pub fn blank_copy(circuit: &Circuit, latch: usize) -> Lit {
    Lit::from(circuit.latches[latch].constant_reset() == Some(true))
}
