//! Counterexamples, gathered in the lanes of one simulation.

use super::Lanes;
use super::literal::{Literal, Space};

const LANES: u32 = u128::BITS;

pub struct Patterns {
    /// By variable.
    leaves: Vec<u128>,
    used: u32,
}

impl Patterns {
    pub fn new(leaves: usize, random: &mut fastrand::Rng) -> Self {
        Self { leaves: (0..leaves).map(|_| random.u128(..)).collect(), used: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.used == LANES
    }

    /// The lanes that are still unused get its neighbours, which often show more differences.
    pub fn add<S: Space>(
        &mut self,
        literals: impl Iterator<Item = Literal<S>>,
        random: &mut fastrand::Rng,
    ) {
        let (own, rest) = (1 << self.used, u128::MAX << self.used);
        for literal in literals {
            let flips = Lanes::random_pair(random).bits() & !own;
            let lanes = if literal.is_negated() { flips } else { !flips };
            let leaf = &mut self.leaves[literal.var().index()];
            *leaf = *leaf & !rest | lanes & rest;
        }
        self.used += 1;
    }

    pub fn with_random(&mut self) -> &mut Self {
        self.used += 1;
        self
    }

    /// `None` if none was added.
    pub fn take(&mut self, random: &mut fastrand::Rng) -> Option<Vec<Lanes>> {
        (self.used > 0).then(|| {
            let full = std::mem::replace(self, Self::new(self.leaves.len(), random));
            full.leaves.into_iter().map(Lanes::from_bits).collect()
        })
    }
}
