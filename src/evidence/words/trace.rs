//! Checks traces on words, and carries them to the model's circuit and back.

use super::number::Number;
use super::replay::{Memory, Replay};
use crate::circuit::Trace;
use crate::evidence::{Rejection, invalid, trace};
use crate::words::{
    Cell, Choice, Layout, NodeId, Operator, Part, Stimulus, Touched, Words, bits_of, nodes_of,
};
use crate::work::Meter;
use rustc_hash::FxHashSet;

const WORK_PER_NODE: usize = 12;

/// Runs a step, and checks it against the choices and the constraints.
fn advance(
    words: &Words,
    replay: &mut Replay,
    step: usize,
    choices: &[Choice],
) -> Result<(), Rejection> {
    replay.advance(choices);
    for Choice { leaf, index, value } in choices.iter().filter(|one| !words.is_free(one.leaf, step))
    {
        if replay.read(*leaf, index.as_deref().map(Number::from_bits).as_ref()).bits() != *value {
            let position = words.nodes[*leaf].number;
            return invalid(format!(
                "the model gives state {position} another value in step {step}"
            ));
        }
    }
    if !nodes_of(&words.constraints).all(|constraint| replay.holds(constraint)) {
        return invalid(format!("a constraint fails in step {step}"));
    }
    Ok(())
}

/// Finds the first step in which each of these bad states holds.
pub async fn replay(
    words: &Words,
    bad: &[usize],
    stimulus: &Stimulus,
    meter: &Meter,
) -> trace::Replay {
    let (mut replay, mut lengths) = (Replay::new(words), vec![None; bad.len()]);
    for (step, choices) in stimulus.iter().enumerate() {
        if let end @ Err(_) = advance(words, &mut replay, step, choices) {
            return trace::Replay { lengths, end };
        }
        meter.spend(WORK_PER_NODE * words.nodes.len()).await;
        for (length, &index) in lengths.iter_mut().zip(bad) {
            *length = length.or(replay.holds(words.bad[index].nodes[0]).then_some(step + 1));
        }
    }
    trace::Replay { lengths, end: Ok(()) }
}

/// Gives the number of steps up to and including the first in which the bad state holds.
pub async fn check_stimulus(
    words: &Words,
    bad: usize,
    stimulus: &Stimulus,
    meter: &Meter,
) -> Result<usize, Rejection> {
    replay(words, &[bad], stimulus, meter).await.length()
}

/// Checks that the last step returns to an earlier one, on a loop that fails the justice property.
/// Gives the earliest such step.
pub async fn check_lasso(
    words: &Words,
    justice: usize,
    stimulus: &Stimulus,
    meter: &Meter,
) -> Result<usize, Rejection> {
    let mut replay = Replay::new(words);
    for (step, choices) in stimulus.iter().enumerate() {
        advance(words, &mut replay, step, choices)?;
        meter.spend(WORK_PER_NODE * words.nodes.len()).await;
    }
    let held = words.states.iter().filter_map(|state| Some((state.node, state.next?)));
    let end: Vec<(NodeId, Memory)> = held.map(|(node, next)| (node, replay.whole(next))).collect();
    let mut unmet: Vec<NodeId> = nodes_of(&words.fairness).collect();
    unmet.extend(&words.justice[justice].nodes);
    let returns =
        |replay: &Replay, (node, last): &(NodeId, Memory)| match words.sort(*node).index_width {
            0 => replay.values[*node] == last.rest,
            width => replay.whole(*node).difference(last, width).is_none(),
        };
    let (mut replay, mut start) = (Replay::new(words), None);
    for (step, choices) in stimulus.iter().enumerate() {
        replay.advance(choices);
        meter.spend(WORK_PER_NODE * words.nodes.len()).await;
        start = start.or_else(|| end.iter().all(|one| returns(&replay, one)).then_some(step));
        unmet.retain(|&condition| !(start.is_some() && replay.holds(condition)));
    }
    match start {
        None => invalid("its last step leads to no earlier one"),
        Some(_) if !unmet.is_empty() => invalid("its loop misses a justice or fairness condition"),
        Some(step) => Ok(step),
    }
}

/// What a trace of the layout's circuit chooses for words, and for arrays that are not abstract.
pub fn stimulus(layout: &Layout, trace: &Trace) -> Stimulus {
    let mut stimulus = vec![Vec::new(); trace.inputs.len() + 1];
    let mut take = |step: usize, parts: &[(Part, usize)], mut bits: &[bool]| {
        for &(part, width) in parts {
            let value = bits.split_off(..width).unwrap_or_default().to_vec();
            let (step, leaf, slot) = match part {
                Part::Slot { leaf, slot } => (step, leaf, slot),
                Part::Following { leaf, slot } => (step + 1, leaf, slot),
                _ => continue,
            };
            let sort = layout.words.sort(leaf);
            if layout.words.is_free(leaf, step) && !layout.is_abstract(sort) {
                let index = sort.is_array().then(|| bits_of(slot, sort.index_width));
                stimulus[step].push(Choice { leaf, index, value });
            }
        }
    };
    take(0, &layout.latches, &trace.initial);
    for (step, inputs) in trace.inputs.iter().enumerate() {
        take(step, &layout.inputs, inputs);
    }
    stimulus.pop();
    stimulus
}

/// The choices of a witness for a recorded trace: its free words and small arrays, and the cells
/// of large ones that it touches.
pub fn recorded_stimulus(words: &Words, trace: &Trace, cells: &[Touched]) -> Stimulus {
    let mut stimulus = stimulus(&Layout::plain(words), trace);
    for (step, choices) in stimulus.iter_mut().enumerate() {
        let is_missing = |leaf| words.is_large(words.sort(leaf)) && words.is_free(leaf, step);
        for Touched { leaf, index, changes } in cells.iter().filter(|cell| is_missing(cell.leaf)) {
            let (_, value) = &changes[changes.partition_point(|change| change.0 <= step) - 1];
            choices.push(Choice { leaf: *leaf, index: index.clone(), value: value.clone() });
        }
    }
    stimulus
}

/// The same run as a trace of the model's own circuit, and the cells that it touches.
pub fn record(words: &Words, stimulus: &Stimulus) -> (Trace, Vec<Touched>) {
    let layout = Layout::plain(words);
    let (mut trace, mut replay) = (Trace::default(), Replay::new(words));
    let cells = touched_cells(words, stimulus);
    let blank = |(leaf, index): &(NodeId, Option<Number>)| Touched {
        leaf: *leaf,
        index: index.as_ref().map(Number::bits),
        changes: Vec::new(),
    };
    let mut touched: Vec<Touched> = cells.iter().map(blank).collect();
    for (step, choices) in stimulus.iter().enumerate() {
        replay.advance(choices);
        let values = |parts: &[(Part, usize)]| -> Vec<bool> {
            parts
                .iter()
                .flat_map(|&(part, width)| value_of(&layout, &replay, part, width))
                .collect()
        };
        let inputs = values(&layout.inputs);
        match trace.inputs.last_mut() {
            None => trace.initial = values(&layout.latches),
            Some(earlier) => {
                for (_, range) in
                    layout.variables().filter(|part| matches!(part.0, Part::Following { .. }))
                {
                    let range = range.start - 1..range.end - 1;
                    earlier[range.clone()].copy_from_slice(&inputs[range]);
                }
            }
        }
        trace.inputs.push(inputs);
        for ((leaf, index), Touched { changes, .. }) in cells.iter().zip(&mut touched) {
            let value = replay.read(*leaf, index.as_ref()).bits();
            if changes.last().is_none_or(|last| last.1 != value) {
                changes.push((step, value));
            }
        }
    }
    touched.retain(|cell| {
        cell.index.is_some() || cell.changes.iter().any(|change| change.1.contains(&true))
    });
    (trace, touched)
}

/// For the next value of a state, its value now: that belongs in the step before.
fn value_of(layout: &Layout, replay: &Replay, part: Part, width: usize) -> Vec<bool> {
    let words = layout.words;
    let index = |site: NodeId| match words.accessed(site) {
        [_] => replay.values[words.nodes[site].operands[1]].clone(),
        arrays => {
            replay.difference(site).unwrap_or(Number::small(words.sort(arrays[0]).index_width, 0))
        }
    };
    match part {
        Part::Slot { leaf, slot } | Part::Following { leaf, slot } => {
            let index = match layout.cell(words.sort(leaf), slot) {
                Some((_, Cell::At(node))) => replay.values[node].clone(),
                _ => Number::small(words.sort(leaf).index_width, slot as u32),
            };
            replay.read(leaf, Some(&index)).bits()
        }
        Part::Guess { site, leaf } => replay.read(leaf, Some(&index(site))).bits(),
        Part::Difference { site } => index(site).bits(),
        Part::Prophecy { .. } | Part::History { .. } => vec![false; width],
    }
}

/// The cells of the accesses that no `ite` discards, in their array and in all that it may have
/// been copied from. Nothing that a state, an output or a property gets depends on any other.
fn touched_cells(words: &Words, stimulus: &Stimulus) -> Vec<(NodeId, Option<Number>)> {
    if !words.leaves().any(|leaf| words.sort(leaf).is_array()) {
        return Vec::new();
    }
    let (mut replay, mut cells) = (Replay::new(words), FxHashSet::default());
    let roles = [&words.bad, &words.constraints, &words.justice, &words.fairness, &words.outputs];
    for (step, choices) in stimulus.iter().enumerate() {
        replay.advance(choices);
        let mut pending: Vec<NodeId> = roles.iter().flat_map(|roles| nodes_of(roles)).collect();
        for state in &words.states {
            pending.extend(state.next.into_iter().chain(state.init.filter(|_| step == 0)));
        }
        let mut seen = vec![false; words.nodes.len()];
        while let Some(id) = pending.pop() {
            let node = &words.nodes[id];
            if std::mem::replace(&mut seen[id], true) {
                continue;
            } else if node.operator == Operator::Ite {
                pending.extend([node.operands[0], replay.taken(id)]);
                continue;
            }
            pending.extend(&node.operands);
            let arrays = if node.operator == Operator::Write {
                &node.operands[..1]
            } else {
                words.accessed(id)
            };
            let indices: Vec<Option<Number>> = match arrays {
                [] => continue,
                [_] => vec![Some(replay.values[node.operands[1]].clone())],
                _ => {
                    let set =
                        arrays.iter().flat_map(|&array| replay.whole(array).cells.into_keys());
                    set.map(Some).chain([None]).collect()
                }
            };
            for leaf in arrays.iter().map(|&array| replay.writes(array).0) {
                cells.extend(indices.iter().map(|index| (leaf, index.clone())));
            }
        }
    }
    let mut sources = rustc_hash::FxHashMap::default();
    let mut cells: Vec<_> = cells.into_iter().collect();
    for (leaf, index) in cells.clone() {
        let sources = sources.entry(leaf).or_insert_with(|| sources_of(words, leaf));
        cells.extend(sources.iter().map(|&source| (source, index.clone())));
    }
    cells.sort_unstable();
    cells.dedup();
    cells
}

/// An array that is a leaf, and the leaves whose cells it may take over.
fn sources_of(words: &Words, leaf: NodeId) -> Vec<NodeId> {
    let (mut sources, mut at) = (vec![leaf], 0);
    while let Some(&leaf) = sources.get(at) {
        let values = words
            .state(leaf)
            .into_iter()
            .flat_map(|state| state.init.into_iter().chain(state.next));
        for array in words
            .arrays_under(&values.filter(|&one| words.sort(one).is_array()).collect::<Vec<_>>())
        {
            if words.nodes[array].is_leaf() && !sources.contains(&array) {
                sources.push(array);
            }
        }
        at += 1;
    }
    sources
}
