//! The cone of one bad state as terms, with a variable for each word and each cell of an array.

use super::store::{Id, Store, Substitution};
use crate::words::{NodeId, Operator::*, Words, bits_of, nodes_of};

pub struct Variable {
    pub leaf: NodeId,
    /// Its index, if the leaf is an array.
    pub cell: Option<usize>,
    pub term: Id,
    pub init: Option<Id>,
    /// A state's value in the next step. If the model gives none, it is an input of the same number.
    pub next: Option<Id>,
}

pub struct System {
    /// Each after those that its initial value reads. A term's number is a position here.
    pub variables: Vec<Variable>,
    pub initial: Id,
    pub constraints: Id,
    pub bad: Id,
}

impl System {
    /// `cone` has the nodes that matter, in the model's order.
    pub fn new(store: &mut Store, words: &Words, cone: &[NodeId], property: usize) -> Self {
        let (mut cells, mut variables) = (vec![Vec::new(); words.nodes.len()], Vec::new());
        for &leaf in cone.iter().filter(|&&id| words.nodes[id].is_leaf()) {
            let (operator, sort) = (words.nodes[leaf].operator, words.sort(leaf));
            for cell in 0..1 << sort.index_width {
                let term = store.variable(operator, sort.width, variables.len());
                let cell = sort.is_array().then_some(cell);
                variables.push(Variable { leaf, cell, term, init: None, next: None });
                cells[leaf].push(term);
            }
        }
        for &id in cone.iter().filter(|&&id| !words.nodes[id].is_leaf()) {
            cells[id] = translate(store, words, id, &cells);
        }
        let mut resets = Vec::new();
        for (number, variable) in variables.iter_mut().enumerate() {
            let Some(state) = words.state(variable.leaf) else { continue };
            let cell = |node: NodeId| cells[node][variable.cell.unwrap_or(0) % cells[node].len()];
            let free = store.variable(Input, store.width(variable.term), number);
            (variable.init, variable.next) =
                (state.init.map(cell), Some(state.next.map_or(free, cell)));
            resets.extend(variable.init.map(|init| store.equal(variable.term, init)));
        }
        let constraints: Vec<Id> =
            nodes_of(&words.constraints).map(|node| cells[node][0]).collect();
        let (initial, constraints) = (store.all(&resets), store.all(&constraints));
        Self { variables, initial, constraints, bad: cells[words.bad[property].nodes[0]][0] }
    }

    /// Takes a term of the states to its value in the next step.
    pub fn successors(&self) -> Substitution {
        self.variables.iter().filter_map(|one| Some((one.term, one.next?))).collect()
    }
}

fn translate(store: &mut Store, words: &Words, id: NodeId, cells: &[Vec<Id>]) -> Vec<Id> {
    let node = &words.nodes[id];
    let operands: Vec<&[Id]> = node.operands.iter().map(|&operand| &cells[operand][..]).collect();
    let first: Vec<Id> = operands.iter().map(|cells| cells[0]).collect();
    match node.operator {
        Const => vec![store.constant(&node.constant)],
        Ite => {
            let cells = operands[1].iter().zip(operands[2]);
            cells.map(|(&then, &otherwise)| store.choose(first[0], then, otherwise)).collect()
        }
        Eq | Neq => {
            let pairs = operands[0].iter().zip(operands[1]);
            let each: Vec<Id> = pairs.map(|(&left, &right)| store.equal(left, right)).collect();
            let equal = store.all(&each);
            vec![store.being(equal, node.operator == Eq)]
        }
        Read => (0..store.width(first[1])).fold(operands[0].to_vec(), |cells, at| {
            let bit = store.slice(first[1], at, 1);
            cells.chunks(2).map(|two| store.choose(bit, two[1], two[0])).collect()
        }),
        Write => {
            let written = |(cell, &old): (usize, &Id)| {
                let index = store.constant(&bits_of(cell, node.sort.index_width));
                let is_hit = store.equal(first[1], index);
                store.choose(is_hit, first[2], old)
            };
            operands[0].iter().enumerate().map(written).collect()
        }
        operator => vec![store.apply(operator, node.sort.width, &first, words.function(id).number)],
    }
}
