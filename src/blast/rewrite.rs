//! Rewrites sums, comparisons and choices while they are still words, before they become gates.
//!
//! Every rule is local. The checker knows none of them, and must prove what they imply by SAT.

use super::gates::{Gates, Word, inverse, is_constant, padded};
use crate::circuit::{Builder, Lit};
use rustc_hash::FxHashMap;

/// How far a comparison looks into its operands.
const DEPTH: usize = 4;

/// How a word came about. A word is known by its bits, so it is found under any name.
#[derive(Clone)]
enum Shape {
    /// A constant comes second.
    Sum([Word; 2]),
    Difference([Word; 2]),
    Choice(Lit, [Word; 2]),
    Other,
}

pub struct Rewriter {
    pub gates: Gates,
    shapes: FxHashMap<Word, Shape>,
}

impl Rewriter {
    pub fn new(builder: Builder) -> Self {
        Self { gates: Gates::new(builder), shapes: FxHashMap::default() }
    }

    fn shape(&self, word: &Word) -> Shape {
        self.shapes.get(word).cloned().unwrap_or(Shape::Other)
    }

    fn note(&mut self, word: Word, shape: Shape) -> Word {
        let (Shape::Sum(parts) | Shape::Difference(parts) | Shape::Choice(_, parts)) = &shape
        else {
            return word;
        };
        if word.len() > 1 && !is_constant(&word) && !parts.contains(&word) {
            self.shapes.entry(word.clone()).or_insert(shape);
        }
        word
    }

    pub fn sum(&mut self, a: &Word, b: &Word) -> Word {
        let (mut a, mut b) = (a.clone(), b.clone());
        if (is_constant(&a), &a) > (is_constant(&b), &b) {
            (a, b) = (b, a);
        }
        match (self.shape(&a), self.shape(&b)) {
            (Shape::Difference([whole, part]), _) if part == b => return whole,
            (_, Shape::Difference([whole, part])) if part == a => return whole,
            (Shape::Sum([base, offset]), _) if is_constant(&offset) && is_constant(&b) => {
                (a, b) = (base, self.gates.add(&offset, &b, Lit::FALSE).0);
            }
            _ => {}
        }
        let (sum, _) = self.gates.add(&a, &b, Lit::FALSE);
        self.note(sum, Shape::Sum([a, b]))
    }

    pub fn difference(&mut self, a: &Word, b: &Word) -> Word {
        let [a, b] = self.cancel(a, b);
        if is_constant(&b) {
            let negative = self.gates.negate_if(Lit::TRUE, &b);
            return self.sum(&a, &negative);
        }
        let (difference, _) = self.gates.add(&a, &inverse(&b), Lit::TRUE);
        self.note(difference, Shape::Difference([a, b]))
    }

    /// Two words with the same difference, less an addend that they share.
    fn cancel(&self, a: &Word, b: &Word) -> [Word; 2] {
        let zero = padded(&[], a.len(), Lit::FALSE);
        let splits = |word: &Word| {
            let mut splits = vec![[word.clone(), zero.clone()]];
            if let Shape::Sum([x, y]) = self.shape(word) {
                splits.extend([[x.clone(), y.clone()], [y, x]]);
            }
            splits
        };
        let others = splits(b);
        let rests = splits(a).into_iter().find_map(|[shared, rest]| {
            others.iter().find(|other| other[0] == shared).map(|other| [rest, other[1].clone()])
        });
        rests.unwrap_or_else(|| [a.clone(), b.clone()])
    }

    pub fn equal(&mut self, a: &Word, b: &Word) -> Lit {
        self.equal_within(a, b, if is_constant(a) && is_constant(b) { 0 } else { DEPTH })
    }

    fn equal_within(&mut self, a: &Word, b: &Word, depth: usize) -> Lit {
        if depth == 0 {
            return self.gates.equal(a, b);
        }
        let [a, b] = if is_constant(a) { self.cancel(b, a) } else { self.cancel(a, b) };
        match (self.shape(&a), self.shape(&b)) {
            (Shape::Sum([base, offset]), _) if is_constant(&offset) && is_constant(&b) => {
                let wanted = self.difference(&b, &offset);
                self.equal_within(&base, &wanted, depth - 1)
            }
            (Shape::Difference([x, y]), _) if b.iter().all(|&bit| bit == Lit::FALSE) => {
                self.equal_within(&x, &y, depth - 1)
            }
            (Shape::Choice(one, [w, x]), Shape::Choice(other, [y, z])) if one == other => {
                let then = self.equal_within(&w, &y, depth - 1);
                let otherwise = self.equal_within(&x, &z, depth - 1);
                self.gates.choose_bit(one, then, otherwise)
            }
            _ => self.gates.equal(&a, &b),
        }
    }

    pub fn choose(&mut self, condition: Lit, then: &Word, otherwise: &Word) -> Word {
        if condition.is_negated() {
            return self.choose(!condition, otherwise, then);
        }
        if condition == Lit::FALSE || then == otherwise {
            return otherwise.clone();
        }
        let branches = [(0, then), (1, otherwise)].map(|(side, word)| match self.shape(word) {
            Shape::Choice(inner, branches) if inner == condition => branches[side].clone(),
            _ => word.clone(),
        });
        let word = self.gates.multiplex(condition, &branches[0], &branches[1]);
        self.note(word, Shape::Choice(condition, branches))
    }
}
