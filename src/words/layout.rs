//! What each input and latch of a model's circuit stands for. The search and the checker each
//! build a circuit on this list, so a proof about the one can be checked on the other.

use super::{Abstraction, Cell, NodeId, Operator, Sort, Words};

/// A word of inputs or of latches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// An input or a state. A word has one slot, and an array one for each cell that it keeps.
    Slot { leaf: NodeId, slot: usize },
    /// The next value of a state that has no `next`.
    Following { leaf: NodeId, slot: usize },
    /// What a site finds in a large array, unless a kept cell or an earlier site has its index.
    Guess { site: NodeId, leaf: NodeId },
    /// An index at which two large arrays differ, if they do.
    Difference { site: NodeId },
    /// The index of a [`Cell::Prophecy`].
    Prophecy { cell: usize },
    /// Whether that index was the site's last one, `age` steps ago. It starts as 1.
    History { cell: usize, age: usize },
}

pub struct Layout<'a> {
    pub words: &'a Words,
    pub abstraction: &'a Abstraction,
    /// Each with its width, in the circuit's order.
    pub inputs: Vec<(Part, usize)>,
    pub latches: Vec<(Part, usize)>,
    /// So many inputs and latches come first, and are the same in every abstraction.
    pub common: [usize; 2],
}

impl<'a> Layout<'a> {
    pub fn new(words: &'a Words, abstraction: &'a Abstraction) -> Self {
        let mut layout =
            Self { words, abstraction, inputs: Vec::new(), latches: Vec::new(), common: [0; 2] };
        layout.add_leaves(false);
        layout.common = layout.bits();
        layout.add_leaves(true);
        for &site in &words.order {
            let leaves = layout.guessed(site);
            let Some(sort) = leaves.first().map(|&leaf| words.sort(leaf)) else { continue };
            if words.nodes[site].operator != Operator::Read {
                layout.inputs.push((Part::Difference { site }, sort.index_width));
            }
            layout
                .inputs
                .extend(leaves.iter().map(|&leaf| (Part::Guess { site, leaf }, sort.width)));
        }
        for (cell, &kind) in abstraction.cells.iter().enumerate() {
            if let Cell::Prophecy { delay, .. } = kind {
                layout.latches.push((Part::Prophecy { cell }, kind.index_width(words)));
                layout
                    .latches
                    .extend((1..=delay.max(1)).map(|age| (Part::History { cell, age }, 1)));
            }
        }
        layout
    }

    /// The layout of the model's own circuit.
    pub fn plain(words: &'a Words) -> Self {
        Self::new(words, &words.plain)
    }

    fn add_leaves(&mut self, large: bool) {
        let words = self.words;
        for leaf in words.leaves().filter(|&leaf| words.is_large(words.sort(leaf)) == large) {
            let sort = words.sort(leaf);
            for slot in 0..self.slots(sort) {
                let Some(state) = words.state(leaf) else {
                    self.inputs.push((Part::Slot { leaf, slot }, sort.width));
                    continue;
                };
                self.latches.push((Part::Slot { leaf, slot }, sort.width));
                if state.next.is_none() {
                    self.inputs.push((Part::Following { leaf, slot }, sort.width));
                }
            }
        }
    }

    /// The numbers of inputs and of latches.
    pub fn bits(&self) -> [usize; 2] {
        [&self.inputs, &self.latches].map(|parts| parts.iter().map(|part| part.1).sum())
    }

    /// Each part with its variables in the circuit.
    pub fn variables(&self) -> impl Iterator<Item = (Part, std::ops::Range<usize>)> {
        self.inputs.iter().chain(&self.latches).scan(1, |first, &(part, width)| {
            *first += width;
            Some((part, *first - width..*first))
        })
    }

    pub fn is_abstract(&self, sort: Sort) -> bool {
        self.words.is_large(sort) && !self.abstraction.expanded
    }

    /// For each slot of an abstract array, its position among the abstraction's cells.
    pub fn cells(&self, sort: Sort) -> impl Iterator<Item = usize> {
        let cells = &self.abstraction.cells;
        (0..cells.len())
            .filter(move |&cell| cells[cell].index_width(self.words) == sort.index_width)
    }

    /// The abstraction's cell that a slot holds, with its position. `None` unless the sort is abstract.
    pub fn cell(&self, sort: Sort, slot: usize) -> Option<(usize, Cell)> {
        let cell = self.cells(sort).nth(slot).filter(|_| self.is_abstract(sort))?;
        Some((cell, self.abstraction.cells[cell]))
    }

    pub fn slots(&self, sort: Sort) -> usize {
        if self.is_abstract(sort) { self.cells(sort).count() } else { 1 << sort.index_width }
    }

    /// The leaves for which a node has a guess.
    pub fn guessed(&self, site: NodeId) -> Vec<NodeId> {
        let (words, arrays) = (self.words, self.words.accessed(site));
        if !arrays.first().is_some_and(|&array| self.is_abstract(words.sort(array))) {
            return Vec::new();
        }
        words
            .arrays_under(arrays)
            .into_iter()
            .filter(|&array| words.nodes[array].is_leaf())
            .collect()
    }
}
