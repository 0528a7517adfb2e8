//! Signal correspondence (van Eijk): the signals that equal a lower one in every reachable state.
//!
//! All start in one class. It is split by simulation, and then by counterexamples, until the
//! classes hold in the first k steps, and holding in any k steps implies them in the next. The
//! constraints count in those k steps, but not in the next, so no merge can weaken one.

use super::classes::Classes;
use super::prover::{Comparison, Prover};
use super::rebuild::Merges;
use crate::budget;
use crate::circuit::{Circuit, Lanes, Lit, Node, Patterns, Var};
use crate::sat::Policy;
use crate::work::{Meter, Task, discounted_growing};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// Whether gates are merged as well as latches.
    pub gates: bool,
    /// The k of the induction.
    pub depth: usize,
    /// Without this, an assumed equality only replaces its higher side. That shows less, but
    /// keeps each query small.
    pub asserts: bool,
}

/// The work that is discounted from the start.
const DISCOUNT_PER_VARIABLE: u64 = 400;
/// The discount for each equality that takes a query, while a tenth of the circuit may go.
const REWARD: u64 = 30_000;
/// Deeper proofs are rare.
const MAX_REWARDED_DEPTH: usize = 2;

/// Equalities that hold are the sign of a circuit with two versions of one design, which IC3 seldom
/// proves. So they earn this search more turns.
pub async fn find(circuit: &Circuit, scope: Scope, meter: &Rc<Meter>) -> Merges {
    let first =
        budget::CORRESPONDENCE_DISCOUNT.min(DISCOUNT_PER_VARIABLE * circuit.variables() as u64);
    let discount = Cell::new(if scope.gates && !scope.asserts { first } else { 0 });
    discounted_growing(meter, &discount, Task::new(refine(circuit, scope, &discount, meter))).await
}

async fn refine(
    circuit: &Circuit,
    scope: Scope,
    discount: &Cell<u64>,
    meter: &Rc<Meter>,
) -> Merges {
    let (mut random, mut values) = (fastrand::Rng::with_seed(1), circuit.blank_values());
    values[1..circuit.first_gate()].fill_with(|| Lanes::random(&mut random));
    let order = circuit.reset_order();
    circuit.reset(&order, &mut values);
    circuit.evaluate(&mut values);
    // An equal gate may read more than a reset function may.
    let mut in_reset: Vec<bool> = circuit.blank_values();
    order.iter().for_each(|variable| in_reset[variable.index()] = true);
    let takes_part = |&own: &Var| match circuit.node(own) {
        Node::False => true,
        Node::Input(_) => false,
        Node::Latch(index) => circuit.latches[index].constant_reset().is_some(),
        Node::Gate(_) => scope.gates && !in_reset[own.index()],
    };
    let members = (0..circuit.variables()).map(Var::new).filter(takes_part);
    let members = members.map(|own| own.lit() ^ values[own.index()].lane(0)).collect();
    let classes = Classes::new(circuit.variables(), members);
    let mut search = Search { circuit, scope, meter, discount, classes, values, random };
    search.simulate(32, Lanes::all(true)).await;
    // Latches were sorted by their reset values, so step 0 cannot split them.
    for steps in usize::from(!scope.gates)..scope.depth {
        while !search.classes_hold(true, steps).await {}
    }
    while !search.classes_hold(false, scope.depth).await {}
    let pairs = (1..circuit.variables()).map(Var::new).map(|own| (own, search.classes.leader(own)));
    pairs.filter(|&(own, leader)| leader != own.lit()).collect()
}

struct Search<'a> {
    circuit: &'a Circuit,
    scope: Scope,
    meter: &'a Rc<Meter>,
    discount: &'a Cell<u64>,
    classes: Classes,
    values: Vec<Lanes>,
    random: fastrand::Rng,
}

/// The steps that a pass assumes, before the one that it tests.
struct Hypothesis {
    from_reset: bool,
    steps: usize,
    /// By variable.
    leaders: Vec<Lit>,
}

impl Search<'_> {
    /// Splits the classes by the lanes `valid` of the inputs and latches in `values`, and steps
    /// on until `max_idle` steps have split none. Says whether any was split.
    async fn simulate(&mut self, max_idle: usize, valid: Lanes) -> bool {
        let (circuit, mut idle, mut has_split) = (self.circuit, 0, false);
        for _ in 0..4.max(budget::CORRESPONDENCE_SIMULATION as usize / self.step_work().max(1)) {
            if idle == max_idle || self.classes.is_empty() {
                break;
            }
            circuit.evaluate(&mut self.values);
            idle = if self.classes.refine(&self.values, valid) { 0 } else { idle + 1 };
            has_split |= idle == 0;
            // A lane that breaks a constraint stays where it is, and tries other inputs.
            let allowed = circuit.constraints_hold(&self.values);
            let next_state = circuit.next_state(&self.values);
            for (value, next) in self.values[circuit.latch_range()].iter_mut().zip(next_state) {
                *value = allowed.choose(next, *value);
            }
            self.values[circuit.input_range()].fill_with(|| Lanes::random(&mut self.random));
            self.meter.spend(self.step_work()).await;
        }
        has_split
    }

    fn step_work(&self) -> usize {
        self.circuit.variables() / 3 + self.circuit.latches.len() + self.classes.members() / 2
    }

    /// Do the classes hold after so many steps in which they held? Splits them where they do not.
    async fn classes_hold(&mut self, from_reset: bool, steps: usize) -> bool {
        let circuit = self.circuit;
        if self.classes.is_empty() {
            return true;
        }
        let leaves = (steps + 1) * circuit.inputs;
        let mut patterns = Patterns::new(1 + leaves + circuit.latches.len(), &mut self.random);
        // Random states in which the classes hold split many that runs from reset do not.
        let hypothesis = loop {
            let leaders = (0..circuit.variables()).map(|own| self.classes.leader(Var::new(own)));
            let hypothesis = Hypothesis { from_reset, steps, leaders: leaders.collect() };
            if from_reset || !self.replay(&hypothesis, patterns.with_random()).await {
                break hypothesis;
            }
        };
        let policy = if self.scope.gates { Policy::LOCAL } else { Policy::SHORT };
        let mut prover = Prover::with_leaves(leaves, circuit.latches.len(), policy, self.meter);
        let mut image = self.assume(&hypothesis, &mut prover).await;
        let is_rewarded = self.scope.gates
            && self.scope.depth <= MAX_REWARDED_DEPTH
            && 10 * self.classes.members() > circuit.variables();
        let (mut holds, mut unsimulated) = (true, 0);
        let end = if self.scope.gates { circuit.variables() } else { circuit.first_gate() };
        for own in (1 + circuit.inputs..end).map(Var::new) {
            if let Node::Gate([left, right]) = circuit.node(own) {
                image[own.index()] = prover.builder.and(left.under(&image), right.under(&image));
                self.meter.spend(10).await;
            }
            let (leader, before) = (self.classes.leader(own).under(&image), self.meter.work());
            match prover.compare(image[own.index()], leader, budget::CORRESPONDENCE_QUERY).await {
                Comparison::Equal => {
                    if is_rewarded && image[own.index()] != leader {
                        self.discount.update(|discount| discount + REWARD);
                    }
                    image[own.index()] = leader;
                    continue;
                }
                Comparison::TooHard => self.classes.separate(own),
                Comparison::Different => patterns.add(prover.difference(), &mut self.random),
            }
            holds = false;
            // Simulation spares queries, and gets as much work as they took.
            unsimulated += (self.meter.work() - before) as usize;
            if patterns.is_full() || unsimulated > (steps + 3) * self.step_work() {
                self.replay(&hypothesis, &mut patterns).await;
                unsimulated = 0;
            }
        }
        self.replay(&hypothesis, &mut patterns).await;
        holds
    }

    /// Gives the prover the hypothesis. Gives the image of the inputs and latches after it.
    async fn assume(&self, hypothesis: &Hypothesis, prover: &mut Prover) -> Vec<Lit> {
        let circuit = self.circuit;
        let mut image = vec![Lit::FALSE; circuit.variables()];
        let mut state: Vec<Lit> =
            (0..circuit.latches.len()).map(|at| prover.builder.circuit.latch(at).lit()).collect();
        for step in 0..=hypothesis.steps {
            for own in circuit.input_range() {
                image[own] = Var::new(step * circuit.inputs + own).lit();
            }
            image[circuit.latch_range()].copy_from_slice(&state);
            if step == 0 && hypothesis.from_reset {
                prover.builder.reset(circuit, &mut image);
            }
            if step == hypothesis.steps {
                break;
            }
            for own in 1 + circuit.inputs..circuit.variables() {
                let leader = hypothesis.leaders[own];
                let is_merged = leader.var().index() != own;
                let asserts = is_merged && self.scope.asserts && !hypothesis.from_reset;
                if let Node::Gate([left, right]) = circuit.node(Var::new(own))
                    && (asserts || !is_merged)
                {
                    image[own] = prover.builder.and(left.under(&image), right.under(&image));
                }
                // A latch of the first step is free, so to replace it says all.
                if asserts && (step > 0 || own >= circuit.first_gate()) {
                    prover.assert_equal(image[own], leader.under(&image));
                }
                image[own] = leader.under(&image);
            }
            circuit.constraints.iter().for_each(|one| prover.assert(one.under(&image)));
            state = circuit.latches.iter().map(|latch| latch.next.under(&image)).collect();
            self.meter.spend(10 * circuit.variables()).await;
        }
        image
    }

    /// Splits the classes by the differences that the prover has found, and forgets those. Says
    /// whether any was split.
    async fn replay(&mut self, hypothesis: &Hypothesis, patterns: &mut Patterns) -> bool {
        let Some(leaves) = patterns.take(&mut self.random) else { return false };
        let (circuit, values) = (self.circuit, &mut self.values);
        let (inputs, state) = leaves[1..].split_at((hypothesis.steps + 1) * circuit.inputs);
        let (mut state, mut valid) = (state.to_vec(), Lanes::all(true));
        for step in 0..=hypothesis.steps {
            let inputs = &inputs[step * circuit.inputs..][..circuit.inputs];
            values[circuit.input_range()].copy_from_slice(inputs);
            values[circuit.latch_range()].copy_from_slice(&state);
            if step == 0 && hypothesis.from_reset {
                circuit.reset(&circuit.reset_order(), values);
            }
            if step == hypothesis.steps {
                break;
            }
            for own in 1 + circuit.inputs..circuit.variables() {
                if let Node::Gate([left, right]) = circuit.node(Var::new(own)) {
                    values[own] = left.under(values) & right.under(values);
                }
                let assumed = hypothesis.leaders[own].under(values);
                if self.scope.asserts && (step > 0 || own >= circuit.first_gate()) {
                    valid = valid & assumed.choose(values[own], values[own] ^ true);
                }
                values[own] = assumed;
            }
            valid = valid & circuit.constraints_hold(values);
            state = circuit.next_state(values);
            self.meter.spend(circuit.variables() / 2).await;
        }
        self.simulate(2, valid).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random::{explore, random_circuit};
    use crate::format::read_aiger;
    use crate::work::finish;

    fn merges(circuit: &Circuit, depth: usize, asserts: bool) -> Merges {
        let meter = Rc::default();
        finish(&meter, find(circuit, Scope { gates: true, depth, asserts }, &meter))
    }

    #[test]
    fn every_merge_holds_in_every_reachable_step() {
        let mut count = 0;
        for seed in 0..600 {
            let circuit = random_circuit(seed);
            let steps = explore(&circuit).steps;
            for (own, equal) in merges(&circuit, 1 + seed as usize % 3, seed % 2 == 0) {
                let agrees = |step: &Vec<bool>| own.lit().under(step) == equal.under(step);
                assert!(steps.iter().all(agrees), "seed {seed}");
                count += 1;
            }
        }
        assert!(count > 300, "{count}");
    }

    #[test]
    fn a_gate_is_merged_where_its_twin_is() {
        // Gates 16 and 18 have equal operands, and both equal latch 10.
        let text = b"aag 9 2 4 0 3\n2\n4\n6 2\n8 4\n10 14\n12 2\n14 2 4\n16 6 8\n18 12 8\n";
        let found = merges(&read_aiger(text).unwrap().circuit, 1, false);
        assert_eq!([8, 9].map(|gate| found[&Var::new(gate)]), [Var::new(5).lit(); 2]);
    }

    #[test]
    fn it_finds_a_gate_that_was_moved_over_its_latches() {
        // Latch 10 keeps the conjunction of the inputs, and gate 14 joins latches that keep each.
        let text = b"aag 7 2 3 0 2\n2\n4\n6 2\n8 4\n10 12\n12 2 4\n14 6 8\n";
        let found = merges(&read_aiger(text).unwrap().circuit, 1, false);
        assert_eq!(Vec::from_iter(found), [(Var::new(7), Var::new(5).lit())]);
    }
}
