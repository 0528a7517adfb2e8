//! Circuits whose bad state stands for a failure of liveness. [`Monitor`](crate::circuit::Monitor)
//! fixes the order of their latches, and the checker builds its own.
//!
//! The recurring literals of a source circuit are its `bad`.

use crate::circuit::{Builder, Circuit, Latch, Lit, Rank};

/// A circuit with a monitor, and its literal for each variable of the source.
pub type Monitored = (Circuit, Vec<Lit>);

/// A copy of `source` with room for a monitor, and the image of each of its variables.
fn beside(source: &Circuit, inputs: usize, latches: usize) -> (Builder, Vec<Lit>) {
    let mut builder = Builder::new(source.inputs + inputs, source.latches.len() + latches);
    let inputs: Vec<Lit> = (0..source.inputs).map(|at| builder.circuit.input(at).lit()).collect();
    let state = state_of(&builder.circuit, source.latches.len());
    let image = builder.copy_gates(source, inputs, state);
    builder.copy_roles(source, &image);
    (builder, image)
}

fn state_of(circuit: &Circuit, latches: usize) -> Vec<Lit> {
    (0..latches).map(|index| circuit.latch(index).lit()).collect()
}

fn all_agree(builder: &mut Builder, left: &[Lit], right: &[Lit]) -> Lit {
    left.iter().zip(right).fold(Lit::TRUE, |all, (&left, &right)| {
        let agree = builder.choose(left, right, !right);
        builder.and(all, agree)
    })
}

/// Liveness-to-safety (Biere, Artho and Schuppan): guess a state, and wait for it to return.
/// `blanks` is what each latch's copy holds until then.
pub fn await_return(source: &Circuit, blanks: &[bool]) -> Monitored {
    let latches = source.latches.len();
    let (mut builder, image) = beside(source, 1, latches + 1 + source.bad.len());
    let state = state_of(&builder.circuit, 2 * latches + 1 + source.bad.len());
    let (save, saved) = (builder.circuit.input(source.inputs).lit(), state[2 * latches]);
    let saves_now = builder.and(save, !saved);
    for (index, &blank) in blanks.iter().enumerate() {
        builder.circuit.latches[latches + index] = Latch {
            next: builder.choose(saves_now, state[index], state[latches + index]),
            reset: Some(Lit::from(blank)),
        };
    }
    let in_loop = !builder.and(!save, !saved);
    builder.circuit.latches[2 * latches].next = in_loop;
    let mut complete = saved;
    for (index, literal) in (2 * latches + 1..).zip(std::mem::take(&mut builder.circuit.bad)) {
        let unseen = builder.and(!state[index], !literal);
        builder.circuit.latches[index].next = builder.and(in_loop, !unseen);
        complete = builder.and(complete, state[index]);
    }
    let returned = all_agree(&mut builder, &state[..latches], &state[latches..]);
    builder.circuit.bad = vec![builder.and(complete, returned)];
    (builder.circuit, image)
}

/// With room for `counters` more latches. Also gives the image of the source, "the rank stays" and
/// "a round ends".
fn watch_rounds(source: &Circuit, rank: &Rank, counters: usize) -> (Builder, Vec<Lit>, Lit, Lit) {
    let (latches, literals) = (source.latches.len(), source.bad.len());
    let (mut builder, image) = beside(source, 0, literals + counters);
    let state = state_of(&builder.circuit, latches + literals);
    let mut rank_in = |state: Vec<Lit>| -> Vec<Lit> {
        let mut image = [&image[..=source.inputs], &state].concat();
        for [left, right] in &rank.gates {
            image.push(builder.and(left.under(&image), right.under(&image)));
        }
        rank.bits.iter().map(|bit| bit.under(&image)).collect()
    };
    let now = rank_in(state[..latches].to_vec());
    let next = rank_in(source.latches.iter().map(|latch| latch.next.under(&image)).collect());
    // The rank never falls, so it has changed exactly if some bit has risen.
    let stays = now.iter().zip(next).fold(Lit::TRUE, |stays, (&now, next)| {
        let rises = builder.and(!now, next);
        builder.and(stays, !rises)
    });

    let recurring = std::mem::take(&mut builder.circuit.bad);
    let pairs = recurring.iter().zip(&state[latches..]);
    let seen: Vec<Lit> = pairs.map(|(&literal, &before)| !builder.and(!literal, !before)).collect();
    let round_ends = seen.iter().fold(Lit::TRUE, |all, &one| builder.and(all, one));
    let goes_on = builder.and(stays, !round_ends);
    for (index, seen) in (latches..).zip(seen) {
        builder.circuit.latches[index].next = builder.and(seen, goes_on);
    }
    (builder, image, stays, round_ends)
}

/// For rlive. The last latch is bad, and says that a round has just ended. No constraint holds in
/// that step, so that a run need not go on from there.
pub fn mark_rounds(source: &Circuit, rank: &Rank) -> Circuit {
    let (mut builder, _, stays, round_ends) = watch_rounds(source, rank, 1);
    let last = builder.circuit.latches.len() - 1;
    let ended = builder.circuit.latch(last).lit();
    builder.circuit.latches[last].next = builder.and(stays, round_ends);
    builder.circuit.bad = vec![ended];
    let constraints = std::mem::take(&mut builder.circuit.constraints).into_iter();
    builder.circuit.constraints = constraints.map(|holds| !builder.and(!holds, !ended)).collect();
    builder.circuit
}

/// k-liveness (Claessen and Sörensson). Bad state k says that more than k rounds have ended since
/// the rank last changed.
pub fn count_rounds(source: &Circuit, rank: &Rank, counters: usize) -> Monitored {
    let (mut builder, image, stays, round_ends) = watch_rounds(source, rank, counters);
    let (latches, mut carry) = (builder.circuit.latches.len(), round_ends);
    for index in latches - counters..latches {
        let counter = builder.circuit.latch(index).lit();
        let counted = !builder.and(!counter, !carry);
        builder.circuit.latches[index].next = builder.and(counted, stays);
        builder.circuit.bad.push(counter);
        carry = builder.and(counter, round_ends);
    }
    (builder.circuit, image)
}
