//! The steps of a model from reset, exactly. A large array costs what its accesses cost.

use super::gates::{Gates, Word};
use super::steps::{Contents, Place, Steps, all_indices};
use crate::circuit::{Builder, Circuit, Lit};
use crate::words::{Choice, NodeId, Operator, State, Stimulus, Words, nodes_of};

pub struct WordUnrolling<'a> {
    steps: Steps<'a>,
    /// By node, whether the property or a constraint depends on it.
    cone: Vec<bool>,
    /// Each comparison of large arrays, whether it finds them equal, and how many of `indices`
    /// that has been spelled out for.
    comparisons: Vec<(Place, Lit, usize)>,
    /// At which large arrays are accessed, and the empty one, for all other cells.
    indices: Vec<Word>,
    /// What holds in every trace of this length: constraints, and what equal arrays imply.
    pub facts: Vec<Lit>,
}

impl<'a> WordUnrolling<'a> {
    pub fn new(words: &'a Words, bad: NodeId) -> Self {
        Self {
            steps: Steps::new(words, Builder::new(0, 0)),
            cone: words.cone(nodes_of(&words.constraints).chain([bad]).collect()),
            comparisons: Vec::new(),
            indices: vec![Word::default()],
            facts: Vec::new(),
        }
    }

    /// It has neither inputs nor latches, but gates that are [`Gates::FREE`].
    pub fn circuit(&self) -> &Circuit {
        &self.steps.rewriter.gates.builder.circuit
    }

    pub fn bit(&self, step: usize, node: NodeId) -> Lit {
        self.steps.values[step][node][0]
    }

    pub fn bytes(&self) -> usize {
        32 * self.circuit().gates.len() + 32 * self.steps.values.len() * self.cone.len()
    }

    /// Adds a step, and gives the work. `None` once the accesses might cover every index of arrays
    /// that are compared: the empty index then stands for no cell, and the facts would be false.
    pub fn extend(&mut self) -> Option<usize> {
        let (words, step) = (self.steps.words, self.steps.values.len());
        self.steps.begin_step();
        for &id in &words.order {
            if self.cone[id] {
                self.node((step, id));
            }
        }
        let constraints = nodes_of(&words.constraints).map(|node| self.steps.values[step][node][0]);
        self.facts.extend(constraints);
        for (place, equal, done) in &mut self.comparisons {
            let width = words.sort(words.accessed(place.1)[0]).index_width;
            let fitting = self.indices.iter().filter(|index| index.len() == width).count();
            if fitting as u64 >= 1 << width.min(40) {
                return None;
            }
            for index in self.indices[*done..].iter().filter(|one| [0, width].contains(&one.len()))
            {
                let agree = self.steps.agree(*place, index);
                self.facts.push(self.steps.gates().or(!*equal, agree));
            }
            *done = self.indices.len();
        }
        Some(std::mem::take(&mut self.steps.gates().work) + words.nodes.len())
    }

    fn node(&mut self, place @ (step, id): Place) {
        let words = self.steps.words;
        let node = &words.nodes[id];
        if node.is_leaf() {
            return self.leaf(place);
        }
        let Some(array) =
            node.operands.first().map(|&one| words.sort(one)).filter(|s| s.is_array())
        else {
            return self.steps.compute(place);
        };
        let index = if matches!(node.operator, Operator::Read | Operator::Write) {
            self.steps.compute(place);
            self.steps.values[step][node.operands[1]].clone()
        } else if words.is_large(array) {
            let difference = self.steps.gates().free(array.index_width);
            let equal = self.steps.compare(place, std::slice::from_ref(&difference));
            self.comparisons.push((place, equal, 0));
            difference
        } else {
            self.steps.compare(place, &all_indices(array.index_width));
            return;
        };
        if words.is_large(array) && !self.indices.contains(&index) {
            self.indices.push(index);
        }
    }

    fn leaf(&mut self, place @ (step, leaf): Place) {
        let (words, steps) = (self.steps.words, &mut self.steps);
        let source = words.state(leaf).and_then(|state| match step {
            0 => Some((0, state.init?)),
            _ => Some((step - 1, state.next?)),
        });
        let sort = words.sort(leaf);
        if words.is_large(sort) {
            steps.contents.insert(place, source.map_or(Contents::Known(Vec::new()), Contents::As));
            return;
        }
        let slot = |index: &Word| match source {
            Some(source) => steps.read(source, index),
            None => steps.gates().free(sort.width),
        };
        let slots = all_indices(sort.index_width).iter().map(slot).collect();
        steps.set(place, slots);
    }

    /// A literal under which the last step has the states of step `earlier`, and so starts a loop.
    /// It is false if a large array may come from another, as its writes are then not all that
    /// changes it.
    pub fn returns_to(&mut self, earlier: usize) -> Lit {
        let (words, last) = (self.steps.words, self.steps.values.len() - 1);
        let mut agreements = vec![Lit::TRUE];
        for &State { node, next, .. } in words.states.iter().filter(|one| self.cone[one.node]) {
            let (sort, Some(next)) = (words.sort(node), next) else { continue };
            let indices = if words.is_large(sort) {
                let is_other = |array: NodeId| array != node && words.nodes[array].is_leaf();
                if words.arrays_under(&[next]).into_iter().any(is_other) {
                    return Lit::FALSE;
                }
                self.indices.iter().filter(|one| one.len() == sort.index_width).cloned().collect()
            } else {
                all_indices(sort.index_width)
            };
            for index in &indices {
                let [then, now] = [earlier, last].map(|step| self.steps.read((step, node), index));
                agreements.push(self.steps.rewriter.equal(&then, &now));
            }
        }
        self.steps.gates().reduce(&agreements, Gates::and)
    }

    /// The trace in which each free gate has the value that `chosen` gives it.
    pub fn stimulus(&self, chosen: impl Fn(usize) -> bool) -> Stimulus {
        let (words, mut values) = (self.steps.words, vec![false]);
        for &operands @ [left, right] in &self.circuit().gates {
            let is_free = operands == Gates::FREE;
            values.push(if is_free {
                chosen(values.len())
            } else {
                left.under(&values) && right.under(&values)
            });
        }
        let bits = |word: &Word| word.iter().map(|bit| bit.under(&values)).collect::<Vec<bool>>();
        let choices = |step: usize| {
            let mut choices = Vec::new();
            for leaf in words.leaves().filter(|&leaf| self.cone[leaf] && words.is_free(leaf, step))
            {
                let mut choose = |index: &Word, value: &Word| {
                    let index = Some(bits(index)).filter(|index| !index.is_empty());
                    choices.push(Choice { leaf, index, value: bits(value) });
                };
                match self.steps.contents.get(&(step, leaf)) {
                    Some(Contents::Known(known)) => {
                        known.iter().rev().for_each(|[i, v]| choose(i, v))
                    }
                    Some(Contents::Cells(cells)) => {
                        let indices = all_indices(words.sort(leaf).index_width);
                        indices.iter().zip(cells).for_each(|(index, value)| choose(index, value));
                    }
                    _ => choose(&Word::default(), &self.steps.values[step][leaf]),
                }
            }
            choices
        };
        (0..self.steps.values.len()).map(choices).collect()
    }
}
