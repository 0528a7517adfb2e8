//! The steps of a model as gates. An array never is gates: a read goes back through its writes.

use super::gates::{Gates, Word, constant};
use super::rewrite::Rewriter;
use crate::circuit::{Builder, Lit};
use crate::words::{NodeId, Operator, Words, bits_of};
use rustc_hash::FxHashMap;

/// A step and a node.
pub type Place = (usize, NodeId);

/// What an array that is an input or a state holds.
pub enum Contents {
    Cells(Vec<Word>),
    /// Indices with their values. The first that matches counts.
    Known(Vec<[Word; 2]>),
    /// Another array, or a word that fills this one.
    As(Place),
}

pub struct Steps<'a> {
    pub words: &'a Words,
    pub rewriter: Rewriter,
    /// By step and node. Empty for an array.
    pub values: Vec<Vec<Word>>,
    pub contents: FxHashMap<Place, Contents>,
}

impl<'a> Steps<'a> {
    pub fn new(words: &'a Words, builder: Builder) -> Self {
        let rewriter = Rewriter::new(builder);
        Self { words, rewriter, values: Vec::new(), contents: FxHashMap::default() }
    }

    pub fn gates(&mut self) -> &mut Gates {
        &mut self.rewriter.gates
    }

    pub fn begin_step(&mut self) {
        self.values.push(vec![Word::default(); self.words.nodes.len()]);
    }

    /// Gives a leaf its word, or an array all its cells.
    pub fn set(&mut self, (step, leaf): Place, mut slots: Vec<Word>) {
        if self.words.sort(leaf).is_array() {
            self.contents.insert((step, leaf), Contents::Cells(slots));
        } else {
            self.values[step][leaf] = slots.swap_remove(0);
        }
    }

    /// Of a node that is no leaf and compares no arrays.
    pub fn compute(&mut self, (step, id): Place) {
        let node = &self.words.nodes[id];
        if node.operator == Operator::Read {
            let index = self.values[step][node.operands[1]].clone();
            self.values[step][id] = self.read((step, node.operands[0]), &index);
        } else if !node.sort.is_array() {
            let operands: Vec<&Word> =
                node.operands.iter().map(|&one| &self.values[step][one]).collect();
            self.values[step][id] = self.rewriter.apply(node, &operands);
        }
    }

    /// Lets an `eq` or `neq` of arrays look at these indices only. Gives whether they agree.
    pub fn compare(&mut self, (step, site): Place, indices: &[Word]) -> Lit {
        let agreements: Vec<Lit> =
            indices.iter().map(|index| self.agree((step, site), index)).collect();
        let agree = self.gates().reduce(&agreements, Gates::and);
        self.values[step][site] =
            [agree ^ (self.words.nodes[site].operator == Operator::Neq)].into();
        agree
    }

    pub fn agree(&mut self, (step, site): Place, index: &Word) -> Lit {
        let arrays = self.words.accessed(site);
        let [one, other] = [0, 1].map(|side| self.read((step, arrays[side]), index));
        self.rewriter.equal(&one, &other)
    }

    /// The value at an index. A word has its own value at all of them. The empty index stands for
    /// one that differs from every other.
    pub fn read(&mut self, array: Place, index: &Word) -> Word {
        let mut found: FxHashMap<Place, Word> = FxHashMap::default();
        let mut pending = vec![array];
        while let Some(&place) = pending.last() {
            self.gates().work += 4;
            let branches = self.branches(place, index);
            let missing = |place: &&Place| !found.contains_key(place);
            let value = match &branches {
                _ if found.contains_key(&place) => {
                    pending.pop();
                    continue;
                }
                None => self.look_up(place, index),
                Some((_, sources)) if sources.iter().any(|source| missing(&source)) => {
                    pending.extend(sources.iter().filter(missing));
                    continue;
                }
                Some((condition, [then, otherwise])) => {
                    self.rewriter.choose(*condition, &found[then], &found[otherwise])
                }
            };
            found.insert(place, value);
            pending.pop();
        }
        found[&array].clone()
    }

    /// Where a read goes on: to the first place if the literal holds, and else to the second.
    fn branches(&mut self, (step, id): Place, index: &Word) -> Option<(Lit, [Place; 2])> {
        let node = &self.words.nodes[id];
        let operand = |at: usize| (step, node.operands[at]);
        let (condition, [then, otherwise]) = match node.operator {
            _ if !node.sort.is_array() => return None,
            Operator::Ite => (self.values[step][node.operands[0]][0], [operand(1), operand(2)]),
            Operator::Write => {
                let written = self.values[step][node.operands[1]].clone();
                (self.is_at(&written, index), [operand(2), operand(0)])
            }
            _ => match self.contents[&(step, id)] {
                Contents::As(source) => (Lit::TRUE, [source; 2]),
                _ => return None,
            },
        };
        Some(match condition.constant() {
            Some(holds) => (condition, [if holds { then } else { otherwise }; 2]),
            None => (condition, [then, otherwise]),
        })
    }

    fn is_at(&mut self, one: &Word, other: &Word) -> Lit {
        if one.is_empty() || other.is_empty() || one == other {
            return Lit::from(one == other);
        }
        self.rewriter.equal(one, other)
    }

    /// An index that a large array does not know yet gets a free value.
    fn look_up(&mut self, place: Place, index: &Word) -> Word {
        let gates = &mut self.rewriter.gates;
        let known = match self.contents.get_mut(&place) {
            Some(Contents::Cells(cells)) => return gates.select(cells, index),
            Some(Contents::Known(known)) => known,
            _ => return self.values[place.0][place.1].clone(),
        };
        let own = known.iter().position(|cell| cell[0] == *index).unwrap_or_else(|| {
            known.push([index.clone(), gates.free(self.words.sort(place.1).width)]);
            known.len() - 1
        });
        gates.work += own;
        let (mut value, earlier) = (known[own][1].clone(), known[..own].to_vec());
        for [other, held] in earlier.iter().rev() {
            let matches = self.is_at(other, index);
            value = self.rewriter.choose(matches, held, &value);
        }
        value
    }
}

/// A word has one index, which is empty.
pub fn all_indices(width: usize) -> Vec<Word> {
    (0..1 << width).map(|index| constant(&bits_of(index, width))).collect()
}
