//! Examines a trace of an abstraction: either the model has it too, or a cell is missing.

use crate::blast::Blasted;
use crate::circuit::{Lit, Trace};
use crate::evidence::replay;
use crate::evidence::words::{Number, Replay, stimulus};
use crate::words::{
    Abstraction, Cell, Choice, Layout, NodeId, Operator, Part, Stimulus, Words, nodes_of,
};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A guess on which the failure depends.
struct Guess {
    step: usize,
    site: NodeId,
    choice: Choice,
    /// For each bit, whether the failure depends on it.
    matters: Vec<bool>,
}

pub struct AbstractTrace<'a> {
    layout: &'a Layout<'a>,
    blasted: &'a Blasted,
    guesses: Vec<Guess>,
    /// Of the circuit's variables, in the last step.
    last: Vec<bool>,
    /// The nearest to it that the model allows: each array starts with what was first read of it.
    pub stimulus: Stimulus,
}

impl<'a> AbstractTrace<'a> {
    /// Of a trace that fails some of `bad`.
    pub fn new(layout: &'a Layout, blasted: &'a Blasted, trace: &Trace, bad: &[Lit]) -> Self {
        let circuit = &blasted.circuit;
        let lengths = replay(circuit, bad, trace).lengths.into_iter().zip(bad);
        let goals: Vec<_> = lengths.filter_map(|(length, &bad)| Some((length? - 1, bad))).collect();
        let relevant = circuit.relevant_inputs(&goals, trace);
        Self::examine(layout, blasted, &trace.first_steps(relevant.len()), &relevant)
    }

    /// Of a trace in which every guess counts.
    pub fn whole(layout: &'a Layout, blasted: &'a Blasted, trace: &Trace) -> Self {
        let relevant = vec![(0..blasted.circuit.inputs as u32).collect(); trace.inputs.len()];
        Self::examine(layout, blasted, trace, &relevant)
    }

    /// `relevant` has the inputs that matter in each step.
    fn examine(
        layout: &'a Layout,
        blasted: &'a Blasted,
        trace: &Trace,
        relevant: &[Vec<u32>],
    ) -> Self {
        let (words, circuit) = (layout.words, &blasted.circuit);
        let variables: FxHashMap<Part, Range<usize>> = layout.variables().collect();
        let (mut guesses, mut kept) = (Vec::new(), Vec::new());
        let (mut last, mut state) = (circuit.blank_values(), trace.initial.clone());
        for (step, inputs) in trace.inputs.iter().enumerate() {
            circuit.evaluate_step(inputs, &state, &mut last);
            state = circuit.next_state(&last);
            let values = &last;
            let of_node = |node: NodeId| read(&blasted.values[node], values);
            let of_part = |part| variables.get(&part).map(|range| values[range.clone()].to_vec());
            for (part, range) in layout.variables() {
                let choice =
                    |leaf, index| Choice { leaf, index, value: values[range.clone()].to_vec() };
                match part {
                    Part::Guess { site, leaf } => {
                        let matters: Vec<bool> = range
                            .clone()
                            .map(|input| relevant[step].binary_search(&(input as u32 - 1)).is_ok())
                            .collect();
                        let index = of_part(Part::Difference { site });
                        let index = index.or_else(|| Some(of_node(words.nodes[site].operands[1])));
                        if matters.contains(&true) {
                            guesses.push(Guess {
                                step,
                                site,
                                choice: choice(leaf, index),
                                matters,
                            });
                        }
                    }
                    Part::Slot { leaf, slot }
                        if layout.is_abstract(words.sort(leaf)) && words.is_free(leaf, step) =>
                    {
                        let index =
                            layout.cell(words.sort(leaf), slot).and_then(
                                |(cell, kind)| match kind {
                                    Cell::At(node) => Some(of_node(node)),
                                    Cell::Prophecy { .. } => of_part(Part::Prophecy { cell }),
                                },
                            );
                        kept.push((step, choice(leaf, index)));
                    }
                    _ => {}
                }
            }
        }
        let mut stimulus = stimulus(layout, trace);
        for Guess { step, choice, .. } in guesses.iter().rev() {
            for (step, leaf) in origins(words, *step, choice.leaf) {
                stimulus[step].push(Choice { leaf, ..choice.clone() });
            }
        }
        kept.into_iter().rev().for_each(|(step, choice)| stimulus[step].push(choice));
        Self { layout, blasted, guesses, last, stimulus }
    }

    /// A cell that the abstraction lacks, for the latest guess that the model contradicts.
    pub fn missing_cell(&self, property: usize) -> Option<Cell> {
        let words = self.layout.words;
        let (mut replay, mut guesses, mut ranked) =
            (Replay::new(words), self.guesses.iter().peekable(), Vec::new());
        for (step, choices) in self.stimulus.iter().enumerate() {
            replay.advance(choices);
            while let Some(guess) = guesses.next_if(|guess| guess.step == step) {
                let Choice { leaf, index, value } = &guess.choice;
                let real = replay.read(*leaf, index.as_deref().map(Number::from_bits).as_ref());
                let is_wrong =
                    (0..value.len()).any(|at| guess.matters[at] && real.bit(at) != value[at]);
                // With no guess wrong, a comparison has overlooked a cell that is read elsewhere.
                ranked.push((
                    (is_wrong, words.nodes[guess.site].operator == Operator::Read, step),
                    guess,
                ));
            }
        }
        let (frozen, cells) = (self.frozen_indices(property), &self.layout.abstraction.cells);
        let with_cell = ranked.into_iter().filter_map(|(rank, guess)| {
            let at = |&&node: &&NodeId| {
                let (bits, own) = (&self.blasted.values[node], words.nodes[guess.site].operands[1]);
                let is_variable = bits.iter().any(|bit| bit.constant().is_none());
                node == own || (is_variable && Some(read(bits, &self.last)) == guess.choice.index)
            };
            let delay = self.stimulus.len() - 1 - guess.step;
            let prophecy = Some(Cell::Prophecy { site: guess.site, delay })
                .filter(|cell| delay <= Abstraction::MAX_DELAY && !cells.contains(cell));
            Some((rank, frozen.iter().find(at).map(|&node| Cell::At(node)).or(prophecy)?))
        });
        with_cell.max_by_key(|pair| pair.0).map(|pair| pair.1)
    }

    /// The frozen words that are an index or are compared, and that no cell has yet.
    fn frozen_indices(&self, property: usize) -> Vec<NodeId> {
        let (words, values) = (self.layout.words, &self.blasted.values);
        let roots = nodes_of(&words.constraints).chain([words.bad[property].nodes[0]]);
        let (cone, frozen) = (words.cone(roots.collect()), words.frozen());
        let mut found = Vec::new();
        for (node, _) in words.nodes.iter().zip(cone).filter(|pair| pair.1) {
            match node.operator {
                Operator::Read | Operator::Write => found.push(node.operands[1]),
                Operator::Eq | Operator::Neq => found.extend(&node.operands),
                _ => {}
            }
        }
        let cells = &self.layout.abstraction.cells;
        let is_kept = |node: NodeId| {
            cells.iter().any(|cell| matches!(*cell, Cell::At(at) if values[at] == values[node]))
        };
        found.retain(|&node| frozen[node] && !is_kept(node));
        found
    }
}

fn read(word: &[Lit], values: &[bool]) -> Vec<bool> {
    word.iter().map(|bit| bit.under(values)).collect()
}

/// The steps and free arrays from which an array's unwritten cells most likely come.
fn origins(words: &Words, step: usize, leaf: NodeId) -> Vec<(usize, NodeId)> {
    if words.is_free(leaf, step) {
        return vec![(step, leaf)];
    }
    let first = words.state(leaf).and_then(|state| state.init).unwrap_or(leaf);
    let is_free = |&array: &NodeId| {
        words.nodes[array].is_leaf() && words.sort(array).is_array() && words.is_free(array, 0)
    };
    words.arrays_under(&[first]).into_iter().filter(is_free).map(|array| (0, array)).collect()
}
