//! Lemmas, and the activity of the latches in them.

use super::Cube;
use crate::circuit::StateLit;

const DECAY: f32 = 0.99;

pub struct Lemma {
    /// Sorted.
    pub cube: Cube,
    /// One bit for each literal, to rule out most subsumptions at once.
    signature: u64,
    /// When it entered its frame.
    pub added: u64,
    /// The state that last kept it from the next frame.
    pub blocker: Option<Blocker>,
}

/// A whole state, a bit for each variable.
pub struct Blocker {
    pub bits: Box<[u64]>,
    /// When it was last known to be in the lemma's frame.
    pub seen: u64,
}

impl Blocker {
    pub fn is_in(&self, cube: &[StateLit]) -> bool {
        cube.iter().all(|literal| {
            let index = literal.var().index();
            (self.bits[index / 64] >> (index % 64) & 1 == 1) != literal.is_negated()
        })
    }
}

impl Lemma {
    pub fn new(mut cube: Cube) -> Self {
        cube.sort_unstable();
        let bit = |literal: &StateLit| 1 << (literal.code().wrapping_mul(0x9e37_79b9) >> 26);
        Self {
            signature: cube.iter().map(bit).fold(0, |all, bit| all | bit),
            cube,
            added: 0,
            blocker: None,
        }
    }

    #[inline]
    pub fn subsumes(&self, other: &Self) -> bool {
        if self.signature & !other.signature != 0 || self.cube.len() > other.cube.len() {
            return false;
        }
        let mut others = other.cube.iter();
        self.cube.iter().all(|literal| others.find(|other| *other >= literal) == Some(literal))
    }
}

/// How often each latch's literals have come up of late.
pub struct Activity {
    scores: Vec<f32>,
    increment: f32,
    keys: Vec<u64>,
}

impl Activity {
    pub fn new(latches: usize) -> Self {
        Self { scores: vec![0.0; 2 + 2 * latches], increment: 1.0, keys: Vec::new() }
    }

    pub fn bump(&mut self, cube: &[StateLit]) {
        for literal in cube {
            self.scores[literal.index()] += self.increment;
        }
        self.increment /= DECAY;
        if self.increment > 1e15 {
            self.scores
                .iter_mut()
                .for_each(|score| *score = if *score < 1e-15 { 0.0 } else { *score * 1e-15 });
            self.increment *= 1e-15;
        }
    }

    /// The least active come first.
    pub fn sort(&mut self, cube: &mut [StateLit]) {
        let key = |literal: &StateLit| {
            u64::from(self.scores[literal.index()].to_bits()) << 32 | u64::from(literal.code())
        };
        self.keys.clear();
        self.keys.extend(cube.iter().map(key));
        self.keys.sort_unstable();
        for (literal, &key) in cube.iter_mut().zip(&self.keys) {
            *literal = StateLit::from_code(key as u32);
        }
    }
}
