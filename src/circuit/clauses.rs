//! Clauses in one flat array.

use super::literal::{InSolver, Literal, SatLit, Space};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClauseList<S = InSolver> {
    literals: Vec<Literal<S>>,
    ends: Vec<u32>,
}

impl<S: Space> ClauseList<S> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn literals(&self) -> &[Literal<S>] {
        &self.literals
    }

    pub fn get(&self, index: usize) -> &[Literal<S>] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.literals[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Literal<S>]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn push(&mut self, clause: impl IntoIterator<Item = Literal<S>>) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len() as u32);
    }

    /// With each variable replaced by its image.
    pub fn under<T: Space>(&self, image: &[Literal<T>]) -> ClauseList<T> {
        ClauseList {
            literals: self.literals.iter().map(|literal| literal.under(image)).collect(),
            ends: self.ends.clone(),
        }
    }

    pub fn clear(&mut self) {
        self.literals.clear();
        self.ends.clear();
    }

    /// Adds the clauses of `gate = left and right`.
    pub fn push_and(&mut self, gate: Literal<S>, [left, right]: [Literal<S>; 2]) {
        self.push([!gate, left]);
        self.push([!gate, right]);
        self.push([gate, !left, !right]);
    }
}

/// The same for any order of the literals. The mixing is thorough, as the clauses of neighbouring
/// gates have codes with equal sums.
pub fn fingerprint(clause: impl Iterator<Item = SatLit>) -> u64 {
    let mix = |literal: SatLit| {
        let round = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = round(round(round(u64::from(literal.code()) + 1)));
        bits ^ bits >> 31
    };
    clause.map(mix).fold(0, u64::wrapping_add)
}
