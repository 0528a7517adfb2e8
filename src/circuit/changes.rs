//! Replays a trace at a cost that grows with what changes in it, and not with what stands still.

use super::{Circuit, Lit, Node, Readers, Trace, Var};

impl Circuit {
    /// Shows `visit`, for each step, the places in `watched` whose values differ from the step
    /// before, in order. Before the first step all are 0.
    pub fn changes(&self, trace: &Trace, watched: &[Lit], mut visit: impl FnMut(&[u32])) {
        let Some(first) = trace.inputs.first() else { return };
        let mut values = self.blank_values();
        self.evaluate_step(first, &trace.initial, &mut values);
        let is_set = |&place: &u32| watched[place as usize].under(&values);
        visit(&(0..watched.len() as u32).filter(is_set).collect::<Vec<_>>());

        // The places that watch each variable, as linked lists. They are counted from 1.
        let mut first_place = vec![0; self.variables()];
        let link = |(place, literal): (u32, &Lit)| {
            std::mem::replace(&mut first_place[literal.var().index()], place)
        };
        let next_place: Vec<u32> = (1..).zip(watched).map(link).collect();
        let readers = Readers::new(self);
        let mut stale_latches: Vec<usize> = (0..self.latches.len()).collect();
        // One bit for each variable that is to be looked at. Gates come after their operands.
        let mut stale = vec![0u64; self.variables().div_ceil(64)];
        let mark = |stale: &mut [u64], index: usize| stale[index / 64] |= 1 << (index % 64);
        let mut places = Vec::new();
        for inputs in &trace.inputs[1..] {
            let next = |index| (self.latch(index).index(), self.latches[index].next.under(&values));
            let leaves = stale_latches.drain(..).map(next).chain((1..).zip(inputs.iter().copied()));
            leaves.filter(|&(index, value)| values[index] != value).for_each(|(index, _)| {
                mark(&mut stale, index);
            });
            let mut word = 0;
            while let Some(skipped) = stale[word..].iter().position(|&bits| bits != 0) {
                word += skipped;
                let variable = Var::new(64 * word + stale[word].trailing_zeros() as usize);
                stale[word] &= stale[word] - 1;
                if let Node::Gate([left, right]) = self.node(variable)
                    && values[variable.index()] == left.under(&values) & right.under(&values)
                {
                    continue;
                }
                values[variable.index()] ^= true;
                let mut place = first_place[variable.index()];
                while place != 0 {
                    places.push(place - 1);
                    place = next_place[place as usize - 1];
                }
                for reader in readers.of(variable) {
                    match self.latch_index(reader) {
                        Some(latch) => stale_latches.push(latch),
                        None => mark(&mut stale, reader.index()),
                    }
                }
            }
            places.sort_unstable();
            visit(&places);
            places.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::circuit::random::random_circuit;
    use crate::circuit::{Lit, Trace};

    #[test]
    fn the_changes_add_up_to_the_values_of_each_step() {
        for seed in 0..300 {
            let (circuit, mut random) = (random_circuit(seed), fastrand::Rng::with_seed(seed));
            let mut bits = |count| (0..count).map(|_| random.bool()).collect::<Vec<_>>();
            let inputs = (0..12).map(|_| bits(circuit.inputs)).collect();
            let trace = Trace { initial: bits(circuit.latches.len()), inputs };
            let watched: Vec<Lit> =
                (0..2 * circuit.variables() as u32).map(Lit::from_code).collect();
            let (mut row, mut state) = (vec![false; watched.len()], trace.initial.clone());
            let (mut values, mut inputs) = (circuit.blank_values(), trace.inputs.iter());
            circuit.changes(&trace, &watched, |places| {
                places.iter().for_each(|&place| row[place as usize] ^= true);
                circuit.evaluate_step(inputs.next().unwrap(), &state, &mut values);
                assert!(watched.iter().map(|one| one.under(&values)).eq(row.clone()), "{seed}");
                state = circuit.next_state(&values);
            });
            assert_eq!(inputs.next(), None);
        }
    }
}
