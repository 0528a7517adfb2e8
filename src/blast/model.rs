//! A model on words as one on bits, each named after its word.

use super::blast;
use crate::circuit::{Model, Numbering, SymbolKind};
use crate::words::{Cell, Entry, Layout, NodeId, Part, WordKind, Words};

pub fn model(words: Words) -> Model {
    let (layout, table) = (Layout::plain(&words), words.table());
    let blasted = blast(&layout);
    let mut model = Model::default();
    for (kind, parts) in [(SymbolKind::Input, &layout.inputs), (SymbolKind::Latch, &layout.latches)]
    {
        let names = names_of_parts(&layout, &table, parts);
        model.names.extend((0..).map(|index| (kind, index)).zip(names));
    }
    for entry in &table {
        let (kind, literals) = match entry.kind {
            WordKind::Output => (SymbolKind::Output, &mut model.outputs),
            WordKind::Wire => (SymbolKind::Wire, &mut model.wires),
            WordKind::Input | WordKind::State => continue,
        };
        let bits = &blasted.values[entry.node];
        let keys = (literals.len()..).map(|index| (kind, index));
        model.names.extend(keys.zip(names_of_bits(entry.title(), bits.len())));
        literals.extend(bits.iter());
    }
    for (kind, roles) in [
        (SymbolKind::Bad, &words.bad),
        (SymbolKind::Constraint, &words.constraints),
        (SymbolKind::Justice, &words.justice),
        (SymbolKind::Fairness, &words.fairness),
    ] {
        let names =
            roles.iter().enumerate().map(|(at, role)| Some(((kind, at), role.label.name.clone()?)));
        model.names.extend(names.flatten());
    }
    model.numbering = Numbering::Same(blasted.circuit.variables());
    model.lowest_bits = blasted.values.iter().map(|word| word.first().copied()).collect();
    model.circuit = blasted.circuit;
    model.words = Some(words);
    model
}

fn names_of_bits(name: String, width: usize) -> impl Iterator<Item = String> {
    (0..width).map(move |bit| if width == 1 { name.clone() } else { format!("{name}[{bit}]") })
}

/// One for each bit. A name that starts with `$` is not the designer's.
pub fn names_of_parts(layout: &Layout, table: &[Entry], parts: &[(Part, usize)]) -> Vec<String> {
    let words = layout.words;
    let title = |node: NodeId| {
        let own = words.nodes[node].is_leaf().then(|| table[words.position(node)].title());
        let label = || words.labels.get(&node)?.name.clone();
        own.or_else(label).unwrap_or_else(|| format!("$id{}", words.nodes[node].id))
    };
    let slot = |leaf: NodeId, slot: usize| {
        let (sort, name) = (words.sort(leaf), title(leaf));
        match layout.cell(sort, slot) {
            Some((_, Cell::At(index))) => format!("{name}[{}]", title(index)),
            Some((cell, _)) => format!("{name}[$index{cell}]"),
            None if sort.is_array() => format!("{name}[{slot}]"),
            None => name,
        }
    };
    let name = |part: Part| match part {
        Part::Slot { leaf, slot: at } => slot(leaf, at),
        Part::Following { leaf, slot: at } => format!("$next:{}", slot(leaf, at)),
        Part::Guess { site, leaf } => format!("$read:{}:{}", title(leaf), title(site)),
        Part::Difference { site } => format!("$differs:{}", title(site)),
        Part::Prophecy { cell } => format!("$index{cell}"),
        Part::History { cell, age } => format!("$index{cell}_read{age}"),
    };
    parts.iter().flat_map(|&(part, width)| names_of_bits(name(part), width)).collect()
}
