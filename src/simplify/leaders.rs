//! Carries what the passes have merged in one circuit to another that has a copy of its logic.
//!
//! The equalities among the latches of a cone are inductive by themselves, since the cone's next
//! states read nothing else. So a copy of any cone may take them, with no query.

use super::Reduction;
use super::rebuild::Merges;
use crate::circuit::{Circuit, Image, Lit, Node, Var};

/// For each variable of a circuit, the lowest literal that is known to equal it in every reachable
/// state.
pub struct Leaders(Vec<Lit>);

impl Leaders {
    /// The same equalities in `target`. Each of `images` is a copy of a cone of `source`.
    pub fn carry(&self, source: &Circuit, target: &Circuit, images: &[Image]) -> Self {
        let mut leaders = Self::trivial(target).0;
        for image in images {
            // A latch that stands for a gate of the source has a next state of its own.
            let is_copy = |index: usize, copy: Lit| {
                index < source.first_gate() || copy.var().index() >= target.first_gate()
            };
            let members = || {
                let copies = image.iter().map(|(own, copy)| (own.index(), copy));
                copies.filter(|&(at, copy)| is_copy(at, copy)).map(|(at, copy)| (self.0[at], copy))
            };
            let mut lowest: Vec<Option<Lit>> = vec![None; source.variables()];
            for (leader, copy) in members().chain([(Lit::FALSE, Lit::FALSE)]) {
                let (lowest, copy) =
                    (&mut lowest[leader.var().index()], copy ^ leader.is_negated());
                *lowest = Some(lowest.map_or(copy, |other| other.min(copy)));
            }
            for (leader, copy) in members() {
                if let Some(lowest) = lowest[leader.var().index()]
                    && lowest.var() < copy.var()
                {
                    leaders[copy.var().index()] = lowest ^ leader.is_negated() ^ copy.is_negated();
                }
            }
        }
        Self(leaders)
    }

    fn trivial(circuit: &Circuit) -> Self {
        Self((0..circuit.variables()).map(|index| Var::new(index).lit()).collect())
    }
}

impl Reduction {
    /// What the passes have merged, in the terms of the original. No proof may have taken the facts
    /// yet. Gives `None` where the merges need not hold in the first step.
    pub fn leaders(&self, original: &Circuit) -> Option<Leaders> {
        if self.skips_first_step() || self.facts.depth > 1 {
            return None;
        }
        let Leaders(mut leaders) = Leaders::trivial(original);
        // The facts also have the latches that left the cone once they were merged.
        for clause in &self.facts.clauses {
            let equal = clause.get(1).map_or(Lit::TRUE, |&other| !other);
            leaders[clause[0].var().index()] = equal ^ clause[0].is_negated();
        }
        for index in original.latch_range() {
            leaders[index] = leaders[index].under(&leaders);
        }
        for leader in &mut leaders[original.first_gate()..] {
            *leader =
                self.reduced_literal(*leader).map_or(*leader, |own| self.original_literal(own));
        }
        Some(Leaders(leaders))
    }

    /// Makes the merges that `leaders` knows of the original. No pass may have run before.
    pub fn adopt(&mut self, original: &Circuit, leaders: &Leaders) {
        for (are_latches, depth) in [(true, 1), (false, 0)] {
            let circuit = &self.circuit;
            let all = (0..original.variables()).map(|index| Var::new(index).lit());
            let image =
                all.filter_map(|own| Some((own.var(), self.reduced_literal(own)?))).collect();
            let Leaders(leaders) = leaders.carry(original, circuit, &[image]);
            // An equal gate may read more than a reset function may.
            let mut in_reset: Vec<bool> = circuit.blank_values();
            circuit.reset_order().into_iter().for_each(|own| in_reset[own.index()] = true);
            let is_due = |own: Var| match circuit.node(own) {
                Node::Latch(_) => are_latches,
                Node::Gate(_) => !are_latches && !in_reset[own.index()],
                Node::False | Node::Input(_) => false,
            };
            let pairs = (0..).map(Var::new).zip(leaders);
            let merges: Merges =
                pairs.filter(|&(own, leader)| leader != own.lit() && is_due(own)).collect();
            self.merge(&merges, depth);
        }
    }
}
