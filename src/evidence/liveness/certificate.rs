//! Turns a liveness proof into a witness circuit in Certifaiger's format.
//!
//! Its justice and fairness literals relate two states: "this state is no earlier than the other".
//! The other state is read through fresh inputs, each of which a latch names in its symbol.

use super::extension::Extension;
use super::monitor::{blank_copy, monitored};
use crate::circuit::{Circuit, Lit, LivenessProof, Monitor, Proof, Rank};
use crate::evidence::proof::check_shape;
use crate::evidence::{Rejection, certificate};

pub struct LivenessCertificate {
    pub circuit: Circuit,
    /// Latches by index, each with the input that stands for its value in the other state. These
    /// are the inputs that follow the model's, in their order.
    pub other_state: Vec<(usize, Lit)>,
}

/// `None` for a proof that the format cannot express.
pub fn liveness_certificate(
    model: &Circuit,
    justice: usize,
    proof: &LivenessProof,
) -> Result<Option<LivenessCertificate>, Rejection> {
    let monitored = monitored(model, justice, proof)?;
    let safety = &proof.safety;
    check_shape(&monitored, safety)?;
    let recurring = model.recurring(&model.justice[justice]);
    let reads_input = |literal: Lit| monitored.input_range().contains(&literal.var().index());
    let mut claim = match &proof.monitor {
        Monitor::Rounds { rank, shoals, rounds } => by_rank(
            model,
            &certificate(&monitored, safety)?,
            [rank, shoals],
            *rounds,
            recurring.len(),
        ),
        Monitor::Return { .. }
            if safety.depth > 1 || safety.leaves(&monitored).any(reads_input) =>
        {
            return Ok(None);
        }
        Monitor::Return { latches } => by_anchor(model, latches, safety, &recurring),
    };
    let witness = &mut claim.witness;
    let signal = |&seen: &Lit| !witness.and(claim.no_earlier, !seen);
    let mut signals: Vec<Lit> = claim.seen.iter().map(signal).collect();
    let mut circuit = claim.witness.circuit;
    circuit.justice = vec![signals.split_off(model.fairness.len())];
    circuit.fairness = signals;
    let other_state = claim.latches.into_iter().zip(claim.witness.new_inputs).collect();
    Ok(Some(LivenessCertificate { circuit, other_state }))
}

struct Claim {
    /// With its invariant. Each new input is the other state's value of one of `latches`.
    witness: Extension,
    latches: Vec<usize>,
    no_earlier: Lit,
    /// Each recurring literal is false in a step of a cycle unless its latch here is set.
    seen: Vec<Lit>,
}

/// The rank, the shoals, the count of rounds and the literals seen make one number that never falls.
/// `safety` certifies the monitored circuit.
fn by_rank(
    model: &Circuit,
    safety: &Circuit,
    [rank, shoals]: [&Rank; 2],
    rounds: usize,
    literals: usize,
) -> Claim {
    let own = model.latches.len();
    let read =
        [rank, shoals].into_iter().flat_map(|one| one.gates.iter().flatten().chain(&one.bits));
    let mut latches: Vec<usize> = read.filter_map(|one| model.latch_index(one.var())).collect();
    latches.extend(own..own + literals + rounds + 1);
    latches.sort_unstable();
    latches.dedup();
    let mut witness = Extension::new(safety, latches.len(), 0);
    witness.circuit.bad = witness.copies(&safety.bad);
    let (state, mut other) = (witness.state(), witness.state());
    latches.iter().zip(&witness.new_inputs).for_each(|(&index, &input)| other[index] = input);
    let mut number = |state: &[Lit]| {
        let (seen, count) = state[own..].split_at(literals);
        let rank = witness.rank(rank, model.inputs, &state[..own]);
        let shoals = witness.rank(shoals, model.inputs, &state[..own + literals]);
        [&rank, &shoals, &count[..=rounds], seen].concat()
    };
    let (here, there) = (number(&state), number(&other));
    let no_earlier = witness.at_least(&here, &there);
    Claim { witness, latches, no_earlier, seen: state[own..own + literals].to_vec() }
}

/// The invariant of liveness-to-safety says which states may follow which through every literal,
/// and none follows itself. An anchor moves on whenever the next state may follow it so.
fn by_anchor(model: &Circuit, watched: &[usize], proof: &Proof, recurring: &[Lit]) -> Claim {
    let count = watched.len() + recurring.len();
    let mut witness = Extension::new(model, count, count);
    let (latches, others) = (witness.new_latches.clone(), witness.new_inputs.clone());
    let (anchor, seen) = latches.split_at(watched.len());
    let (other_anchor, other_seen) = others.split_at(watched.len());
    let (state, next) = (witness.state(), witness.next_state());
    let part = |state: &[Lit]| -> Vec<Lit> { watched.iter().map(|&index| state[index]).collect() };
    let (all, none) = (vec![Lit::TRUE; seen.len()], vec![Lit::FALSE; seen.len()]);
    let clauses = |witness: &mut Extension, monitor: [&[Lit]; 4]| {
        let leaves = [vec![Lit::FALSE; model.inputs + 1], monitor.concat()].concat();
        let image = witness.instantiate(&leaves, &proof.gates);
        let holds = |clause: &Vec<Lit>| {
            !witness.all(&clause.iter().map(|one| !one.under(&image)).collect::<Vec<_>>())
        };
        let each: Vec<Lit> = proof.clauses.iter().map(holds).collect();
        witness.all(&each)
    };
    let since = |witness: &mut Extension, state: &[Lit], copy: &[Lit], seen: &[Lit]| {
        let holds = clauses(witness, [state, copy, &[Lit::TRUE], seen]);
        let (returned, all_seen) = (witness.equal(&part(state), copy), witness.all(seen));
        let bad = witness.and(returned, all_seen);
        witness.and(holds, !bad)
    };

    let moves = since(&mut witness, &next, anchor, &all);
    for ((&latch, now), next) in anchor.iter().zip(part(&state)).zip(part(&next)) {
        witness.latch_mut(latch).next = witness.choose(moves, next, latch);
        witness.latch_mut(latch).reset = Some(now);
    }
    for (&latch, literal) in seen.iter().zip(witness.copies(recurring)) {
        let seen_now = witness.or(latch, literal);
        witness.latch_mut(latch).next = witness.and(!moves, seen_now);
    }

    let blanks: Vec<Lit> = watched.iter().map(|&index| blank_copy(model, index)).collect();
    let mut reachable = clauses(&mut witness, [&state, &blanks, &[Lit::FALSE], &none]);
    if proof.except_initial {
        let reset = |&index: &usize| witness.circuit.latches[index].reset.unwrap_or(state[index]);
        let resets: Vec<Lit> = watched.iter().map(reset).collect();
        let initial = witness.equal(&part(&state), &resets);
        reachable = witness.or(reachable, initial);
    }
    let follows = since(&mut witness, &state, anchor, &all);
    let on_the_way = since(&mut witness, &state, anchor, seen);
    let just_moved = witness.equal(&latches, &[part(&state), none].concat());
    let is_tracked = witness.or(on_the_way, just_moved);
    witness.circuit.bad = vec![!witness.all(&[reachable, !follows, is_tracked])];

    let follows_other = since(&mut witness, &state, other_anchor, &all);
    let (same, more) = (witness.equal(anchor, other_anchor), witness.at_least(seen, other_seen));
    let has_seen_more = witness.and(same, more);
    let no_earlier = witness.or(follows_other, has_seen_more);
    let own = model.latches.len();
    Claim { witness, latches: (own..own + count).collect(), no_earlier, seen: seen.to_vec() }
}
