//! Runs a model on numbers, a step at a time. An array keeps only the cells that were set.

use super::arithmetic::evaluate;
use super::number::Number;
use crate::words::{Choice, NodeId, Operator, Words};
use rustc_hash::FxHashMap;

/// The value of an input or a state. A word has only its `rest`.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    pub cells: FxHashMap<Number, Number>,
    pub rest: Number,
}

impl Memory {
    pub fn at(&self, index: Option<&Number>) -> &Number {
        index.and_then(|index| self.cells.get(index)).unwrap_or(&self.rest)
    }

    /// The lowest listed index at which the two differ, or else one that neither lists.
    pub fn difference(&self, other: &Self, index_width: usize) -> Option<Number> {
        let differs = |index: &Number| self.at(Some(index)) != other.at(Some(index));
        let listed = self.cells.keys().chain(other.cells.keys()).filter(|index| differs(index));
        // These are distinct unless they wrap around, and then they are all there are.
        let enough =
            if self.rest == other.rest { 0 } else { self.cells.len() + other.cells.len() + 1 };
        let unlisted = || (0..enough).map(|at| Number::small(index_width, at as u32)).find(differs);
        listed.min().cloned().or_else(unlisted)
    }
}

pub struct Replay<'a> {
    words: &'a Words,
    /// How many have been run.
    steps: usize,
    /// By node, in the last step. Empty for an array.
    pub values: Vec<Number>,
    /// Of the arrays that are inputs or states.
    memories: FxHashMap<NodeId, Memory>,
}

impl<'a> Replay<'a> {
    pub fn new(words: &'a Words) -> Self {
        let values = vec![Number::default(); words.nodes.len()];
        Self { words, steps: 0, values, memories: FxHashMap::default() }
    }

    /// Runs one more step. A choice for a state that is not free in it has no effect.
    pub fn advance(&mut self, choices: &[Choice]) {
        let words = self.words;
        let mut given: FxHashMap<NodeId, Memory> = FxHashMap::default();
        let zero =
            |leaf| Memory { rest: Number::small(words.sort(leaf).width, 0), ..Memory::default() };
        for Choice { leaf, index, value } in choices {
            let (memory, value) =
                (given.entry(*leaf).or_insert_with(|| zero(*leaf)), Number::from_bits(value));
            match index {
                Some(index) => drop(memory.cells.insert(Number::from_bits(index), value)),
                None => memory.rest = value,
            }
        }
        if self.steps > 0 {
            given.extend(
                words.states.iter().filter_map(|state| Some((state.node, self.whole(state.next?)))),
            );
        }
        for &id in &words.order {
            let node = &words.nodes[id];
            if node.is_leaf() {
                let init = words.state(id).and_then(|state| state.init).filter(|_| self.steps == 0);
                let memory = init.map(|init| self.whole(init)).or_else(|| given.remove(&id));
                let memory = memory.unwrap_or_else(|| zero(id));
                if node.sort.is_array() {
                    self.memories.insert(id, memory);
                } else {
                    self.values[id] = memory.rest;
                }
            } else if !node.sort.is_array() {
                self.values[id] = self.compute(id);
            }
        }
        self.steps += 1;
    }

    fn compute(&self, id: NodeId) -> Number {
        let node = &self.words.nodes[id];
        let operands: Vec<&Number> = node.operands.iter().map(|&one| &self.values[one]).collect();
        match self.words.accessed(id) {
            [array] => self.read(*array, Some(operands[1])).clone(),
            [_, _] => {
                let differ = self.difference(id).is_some();
                Number::from_bits(&[differ == (node.operator == Operator::Neq)])
            }
            _ if node.operator == Operator::Ite => self.values[self.taken(id)].clone(),
            _ => evaluate(node, &operands),
        }
    }

    pub fn holds(&self, bit: NodeId) -> bool {
        self.values[bit].bit(0)
    }

    /// The branch that an `ite` takes.
    pub fn taken(&self, ite: NodeId) -> NodeId {
        let operands = &self.words.nodes[ite].operands;
        operands[if self.holds(operands[0]) { 1 } else { 2 }]
    }

    /// An index at which the arrays that a site compares differ.
    pub fn difference(&self, site: NodeId) -> Option<Number> {
        let arrays = self.words.accessed(site);
        self.whole(arrays[0])
            .difference(&self.whole(arrays[1]), self.words.sort(arrays[0]).index_width)
    }

    /// The leaf that an array comes from, and the writes since as index and value, the last first.
    pub fn writes(&self, mut array: NodeId) -> (NodeId, Vec<[&Number; 2]>) {
        let mut writes = Vec::new();
        loop {
            let node = &self.words.nodes[array];
            array = match node.operands[..] {
                [old, index, value] if node.operator == Operator::Write => {
                    writes.push([&self.values[index], &self.values[value]]);
                    old
                }
                [] => return (array, writes),
                _ => self.taken(array),
            };
        }
    }

    /// Without an index, a word's value or that of the cells that were never set.
    pub fn read(&self, node: NodeId, index: Option<&Number>) -> &Number {
        if !self.words.sort(node).is_array() {
            return &self.values[node];
        }
        let (leaf, writes) = self.writes(node);
        let written = writes.into_iter().find(|write| Some(write[0]) == index);
        written.map_or_else(|| self.memories[&leaf].at(index), |write| write[1])
    }

    pub fn whole(&self, node: NodeId) -> Memory {
        if !self.words.sort(node).is_array() {
            return Memory { rest: self.values[node].clone(), ..Memory::default() };
        }
        let (leaf, writes) = self.writes(node);
        let mut memory = self.memories[&leaf].clone();
        memory
            .cells
            .extend(writes.into_iter().rev().map(|[index, value]| (index.clone(), value.clone())));
        memory
    }
}
