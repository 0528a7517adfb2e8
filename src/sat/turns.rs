//! Shares a hard query between two sources of decisions, by what their conflicts are found to cost.
//!
//! Deciding the most active variables first takes fewer conflicts, but on a wide datapath each of
//! them assigns whole words. Following the circuit from the assumptions assigns one bit's history.

use crate::work::SLICE;

const TURN: u64 = 5 * SLICE;
/// The circuit leads if its conflicts are so many times cheaper.
const ADVANTAGE: u64 = 3;
/// A source that leads has so many turns for one of the other. Cheap conflicts may be useless ones,
/// so the circuit leads by less.
const CIRCUIT_LEAD: u64 = 3;
const ACTIVITY_LEAD: u64 = 9;

#[derive(Default)]
pub struct Turns {
    /// What activity has done, and what the circuit has.
    tallies: [Tally; 2],
    follows_circuit: bool,
    turn_work: u64,
    conflicts: u64,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    work: u64,
    conflicts: u64,
}

impl Turns {
    pub fn follows_circuit(&self) -> bool {
        self.follows_circuit
    }

    /// Takes the work since the last call, and the query's conflicts so far.
    pub fn note(&mut self, work: u64, conflicts: u64) {
        let tally = &mut self.tallies[usize::from(self.follows_circuit)];
        tally.work += work;
        tally.conflicts += conflicts - std::mem::replace(&mut self.conflicts, conflicts);
        self.turn_work += work;
        if self.turn_work >= TURN {
            let [activity, circuit] = self.tallies;
            let cost = |tally: Tally| tally.work / (tally.conflicts + 1);
            self.turn_work = 0;
            self.follows_circuit = match ADVANTAGE * cost(circuit) < cost(activity) {
                true => circuit.work < CIRCUIT_LEAD * activity.work,
                false => ACTIVITY_LEAD * circuit.work < activity.work,
            };
        }
    }
}
