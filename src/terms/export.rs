//! Writes an invariant as a proof that stands without the store.

use super::justify::Cube;
use super::store::{Id, Store};
use super::system::System;
use crate::words::{Operator, TermNode, TermProof, Words, bits_of};
use rustc_hash::FxHashMap;

pub fn proof(
    store: &Store,
    words: &Words,
    system: &System,
    property: usize,
    cubes: &[Cube],
) -> TermProof {
    let (mut nodes, mut places) = (Vec::new(), FxHashMap::<Id, usize>::default());
    let mut add = |operator, width, operands, number, constant| {
        nodes.push(TermNode { operator, width, operands, number, constant });
        nodes.len() - 1
    };
    for id in store.under(cubes.iter().flatten().map(|&literal| store.atom(literal).0).collect()) {
        let (term, none) = (store.term(id), Vec::new);
        let place = if term.operator == Operator::State {
            let variable = &system.variables[term.number];
            let node = &words.nodes[variable.leaf];
            let state = add(Operator::State, term.width, Vec::new(), node.number, none());
            variable.cell.map_or(state, |cell| {
                let width = node.sort.index_width;
                let index = add(Operator::Const, width, Vec::new(), 0, bits_of(cell, width));
                add(Operator::Read, term.width, vec![state, index], 0, none())
            })
        } else {
            let operands = term.operands().iter().map(|operand| places[operand]).collect();
            let constant = store.value(id).unwrap_or_default().to_vec();
            add(term.operator, term.width, operands, store.function(id).number, constant)
        };
        places.insert(id, place);
    }
    let clause = |cube: &Cube| {
        let atoms: Vec<(Id, bool)> = cube.iter().map(|&literal| store.atom(literal)).collect();
        // A reader expects the conditions first, and the equality that they guard last.
        let is_last =
            |(atom, value): (Id, bool)| store.term(atom).operator == Operator::Eq && !value;
        let ordered = [false, true]
            .into_iter()
            .flat_map(|last| atoms.iter().filter(move |&&one| is_last(one) == last));
        ordered.map(|&(atom, value)| (places[&atom], !value)).collect()
    };
    TermProof {
        property,
        opacity: store.opacity().clone(),
        nodes,
        clauses: cubes.iter().map(clause).collect(),
    }
}
