//! Words to gates, for the search. Nothing that the checker trusts is built here.

mod equalities;
mod gates;
mod model;
mod operators;
mod rewrite;
mod steps;
#[cfg(test)]
mod tests;
mod unroll;

pub use equalities::{Equalities, Notes};
pub use gates::{Gates, Word};
pub use model::{model, names_of_parts};
pub use rewrite::Rewriter;
pub use unroll::WordUnrolling;

use crate::circuit::{Builder, Circuit, Latch, Lit, Var};
use crate::words::{Cell, Layout, NodeId, Operator, Part, Role, Sort, nodes_of};
use rustc_hash::FxHashMap;
use steps::{Contents, Steps, all_indices};

pub struct Blasted {
    pub circuit: Circuit,
    /// By node. Empty for an array.
    pub values: Vec<Word>,
    pub work: usize,
    pub notes: Notes,
}

/// Where arrays are abstract, the circuit has every trace of the model, and perhaps others.
pub fn blast(layout: &Layout) -> Blasted {
    blast_taking(layout, None)
}

/// The same circuit, with what [`Equalities`] needs to know of it.
pub fn blast_with_notes(layout: &Layout) -> Blasted {
    blast_taking(layout, Some(Notes::default()))
}

fn blast_taking(layout: &Layout, notes: Option<Notes>) -> Blasted {
    let (words, [inputs, latches]) = (layout.words, layout.bits());
    let word = |variables: std::ops::Range<usize>| variables.map(|at| Var::new(at).lit()).collect();
    let parts = layout.variables().map(|(part, variables)| (part, word(variables))).collect();
    let mut blaster =
        Blaster { layout, parts, steps: Steps::new(words, Builder::new(inputs, latches)) };
    blaster.steps.gates().notes = notes;
    // A list that doubles would be copied, and wide multipliers make it long.
    let costly = words.nodes.iter().filter(|node| node.operator.is_costly());
    let expected: u64 = costly.map(|node| words.gates_of(node)).sum();
    blaster.steps.gates().builder.circuit.gates.reserve(expected as usize);
    blaster.steps.begin_step();
    // The index of a cell is needed before any array is.
    let frozen = words.frozen();
    for wanted in [true, false] {
        words.order.iter().filter(|&&id| frozen[id] == wanted).for_each(|&id| blaster.node(id));
    }
    blaster.update_states();
    let cells = 0..layout.abstraction.cells.len();
    let fulfilled: Vec<Lit> = cells.filter_map(|cell| blaster.prophesy(cell)).collect();

    let Steps { mut rewriter, mut values, .. } = blaster.steps;
    let (gates, values) = (&mut rewriter.gates, values.swap_remove(0));
    let bits = |roles: &[Role]| nodes_of(roles).map(|node| values[node][0]).collect::<Vec<Lit>>();
    let guarded = |bad| fulfilled.iter().fold(bad, |bad, &guard| gates.and(bad, guard));
    let circuit = Circuit {
        bad: bits(&words.bad).into_iter().map(guarded).collect(),
        constraints: bits(&words.constraints),
        justice: words.justice.chunks(1).map(bits).collect(),
        fairness: bits(&words.fairness),
        ..rewriter.gates.builder.circuit
    };
    Blasted {
        circuit,
        values,
        work: rewriter.gates.work,
        notes: rewriter.gates.notes.unwrap_or_default(),
    }
}

struct Blaster<'a> {
    layout: &'a Layout<'a>,
    parts: FxHashMap<Part, Word>,
    steps: Steps<'a>,
}

impl Blaster<'_> {
    fn value(&self, node: NodeId) -> Word {
        self.steps.values[0][node].clone()
    }

    /// Of each slot.
    fn indices(&self, sort: Sort) -> Vec<Word> {
        if !self.layout.is_abstract(sort) {
            return all_indices(sort.index_width);
        }
        let index = |cell| match self.layout.abstraction.cells[cell] {
            Cell::At(node) => self.value(node),
            Cell::Prophecy { .. } => self.parts[&Part::Prophecy { cell }].clone(),
        };
        self.layout.cells(sort).map(index).collect()
    }

    fn site_index(&self, site: NodeId) -> Word {
        let difference = self.parts.get(&Part::Difference { site }).cloned();
        difference.unwrap_or_else(|| self.value(self.layout.words.nodes[site].operands[1]))
    }

    fn node(&mut self, id: NodeId) {
        let words = self.layout.words;
        let node = &words.nodes[id];
        if node.is_leaf() {
            let slot = |slot| self.parts[&Part::Slot { leaf: id, slot }].clone();
            let slots: Vec<Word> = (0..self.layout.slots(node.sort)).map(slot).collect();
            if !self.layout.is_abstract(node.sort) {
                return self.steps.set((0, id), slots);
            }
            let known = self.indices(node.sort).into_iter().zip(slots).map(<[Word; 2]>::from);
            self.steps.contents.insert((0, id), Contents::Known(known.collect()));
            return;
        }
        for leaf in self.layout.guessed(id) {
            let guess = [self.site_index(id), self.parts[&Part::Guess { site: id, leaf }].clone()];
            if let Some(Contents::Known(known)) = self.steps.contents.get_mut(&(0, leaf)) {
                known.push(guess);
            }
        }
        match words.accessed(id) {
            [array, _] if node.operator != Operator::Read => {
                let mut indices = self.indices(words.sort(*array));
                indices.extend(self.parts.get(&Part::Difference { site: id }).cloned());
                self.steps.compare((0, id), &indices);
            }
            _ => self.steps.compute((0, id)),
        }
    }

    fn drive(&mut self, part: Part, reset: Option<&[Lit]>, next: &[Lit]) {
        let circuit = &mut self.steps.rewriter.gates.builder.circuit;
        for (at, bit) in self.parts[&part].iter().enumerate() {
            let latch = circuit.latch_index(bit.var()).expect("the part is made of latches");
            circuit.latches[latch] = Latch { next: next[at], reset: reset.map(|reset| reset[at]) };
        }
    }

    fn update_states(&mut self) {
        for state in &self.layout.words.states {
            let leaf = state.node;
            for (slot, index) in self.indices(self.layout.words.sort(leaf)).iter().enumerate() {
                let reset = state.init.map(|init| self.steps.read((0, init), index));
                let next = match state.next {
                    Some(next) => self.steps.read((0, next), index),
                    None => self.parts[&Part::Following { leaf, slot }].clone(),
                };
                self.drive(Part::Slot { leaf, slot }, reset.as_deref(), &next);
            }
        }
    }

    /// For a prophecy, drives its latches and gives whether it has come true.
    fn prophesy(&mut self, cell: usize) -> Option<Lit> {
        let Cell::Prophecy { site, delay } = self.layout.abstraction.cells[cell] else {
            return None;
        };
        let index = self.parts[&Part::Prophecy { cell }].clone();
        self.drive(Part::Prophecy { cell }, None, &index);
        let accessed = self.site_index(site);
        let mut history = vec![self.steps.rewriter.equal(&accessed, &index)];
        history.extend((1..=delay.max(1)).map(|age| self.parts[&Part::History { cell, age }][0]));
        for (condition, value) in self.layout.words.enable(site) {
            let enabled = self.value(condition)[0] ^ !value;
            history[0] = self.steps.gates().choose_bit(enabled, history[0], history[1]);
        }
        for age in 1..history.len() {
            self.drive(Part::History { cell, age }, Some(&[Lit::TRUE]), &[history[age - 1]]);
        }
        Some(history[delay])
    }
}
