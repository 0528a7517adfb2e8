//! Checks witnesses and certificates of a model on words, as any tool may write them.

use super::arrays::Value;
use super::query::{Given, Query, bits, following, holding};
use super::{check_lasso, check_stimulus};
use crate::circuit::Property;
use crate::evidence::{Rejection, invalid};
use crate::format::btor2::WordWitness;
use crate::words::{Choice, NodeId, Role, Stimulus, Words};
use crate::work::Meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub async fn check_witness(
    words: &Words,
    witness: &WordWitness,
    meter: &Meter,
) -> Result<(), Rejection> {
    let mut stimulus = Stimulus::new();
    for rows in &witness.steps {
        let mut choices = Vec::new();
        for row in rows {
            let state = words.states.get(row.position).map(|state| state.node);
            let Some(leaf) =
                (if row.is_state { state } else { words.inputs.get(row.position).copied() })
            else {
                return invalid(format!(
                    "line {} is for a position that the model lacks",
                    row.line
                ));
            };
            let sort = words.sort(leaf);
            let suits =
                |index: &Vec<bool>| sort.is_array() && [0, sort.index_width].contains(&index.len());
            if row.value.len() != sort.width || !row.index.iter().all(suits) {
                return invalid(format!("line {} has a value of the wrong sort", row.line));
            }
            let index = row.index.clone().filter(|index| !index.is_empty());
            choices.push(Choice { leaf, index, value: row.value.clone() });
        }
        stimulus.push(choices);
    }
    for &property in &witness.properties {
        match property.as_bad() {
            Some(index) if index < words.bad.len() => {
                _ = check_stimulus(words, index, &stimulus, meter).await?
            }
            None if property.index < words.justice.len() => {
                _ = check_lasso(words, property.index, &stimulus, meter).await?
            }
            _ => return invalid(format!("the model has no property {property}")),
        }
    }
    Ok(())
}

/// Checks that the witness circuit simulates the model, that its property implies that none of
/// these bad states holds, and that its property is inductive.
pub async fn check_certificate(
    model: &Words,
    properties: &[Property],
    witness: &Words,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let bad = properties.iter().map(|property| Some(model.bad[property.as_bad()?].clone()));
    let Some(bad): Option<Vec<Role>> = bad.collect() else {
        return invalid("a BTOR2 certificate proves no justice property");
    };
    let shared = shared_leaves(model, witness)?;
    let beside = |step: &[Value]| {
        shared.iter().map(|&(ours, theirs)| (ours, step[theirs].clone())).collect()
    };
    let (ours, theirs): (FxHashSet<NodeId>, FxHashSet<NodeId>) = shared.iter().copied().unzip();

    let mut query = Query::new(meter);
    let model_now = query.step(model, Given::default(), &|leaf| theirs.contains(&leaf)).await;
    let now = query.step(witness, beside(&model_now), &|_| false).await;
    let mut goals = bits(&witness.constraints, &now);
    for state in witness.states.iter().filter(|state| ours.contains(&state.node)) {
        goals.extend(
            state.init.map(|init| query.same(witness, state.node, &now[state.node], &now[init])),
        );
    }
    query
        .require("it resets as the model does", bits(&model.constraints, &model_now), goals)
        .await?;

    let mut query = Query::new(meter);
    let model_now = query.step(model, Given::default(), &|_| false).await;
    let now = query.step(witness, beside(&model_now), &|_| false).await;
    let constraints =
        [bits(&model.constraints, &model_now), bits(&witness.constraints, &now)].concat();
    let premises = [constraints.clone(), holding(&witness.bad, &now)].concat();
    query.require("its property implies the model's", premises, holding(&bad, &model_now)).await?;

    let mut moved = following(model, &model_now);
    moved.retain(|leaf, _| theirs.contains(leaf));
    let model_next = query.step(model, moved, &|_| false).await;
    let next = query.step(witness, beside(&model_next), &|_| false).await;
    let mut goals = bits(&witness.constraints, &next);
    for state in witness.states.iter().filter(|state| ours.contains(&state.node)) {
        goals.extend(
            state.next.map(|own| query.same(witness, state.node, &next[state.node], &now[own])),
        );
    }
    let premises = [constraints, bits(&model.constraints, &model_next)].concat();
    query.require("it steps as the model does", premises, goals).await?;

    let mut query = Query::new(meter);
    let first = query.step(witness, Given::default(), &|_| true).await;
    let (premises, goals) = (bits(&witness.constraints, &first), holding(&witness.bad, &first));
    query.require("its property holds from reset", premises, goals).await?;

    let mut query = Query::new(meter);
    let now = query.step(witness, Given::default(), &|_| false).await;
    let next = query.step(witness, following(witness, &now), &|_| false).await;
    let premises = [
        bits(&witness.constraints, &now),
        bits(&witness.constraints, &next),
        holding(&witness.bad, &now),
    ];
    query
        .require("its property is inductive", premises.concat(), holding(&witness.bad, &next))
        .await
}

/// Pairs of a leaf of the witness circuit and the model's that it stands for: as its symbols `=id`
/// say, or else by position.
fn shared_leaves(model: &Words, witness: &Words) -> Result<Vec<(NodeId, NodeId)>, Rejection> {
    let by_id: FxHashMap<u64, NodeId> =
        model.leaves().map(|leaf| (model.nodes[leaf].id, leaf)).collect();
    let mut pairs = Vec::new();
    for leaf in witness.leaves() {
        let name = witness.labels.get(&leaf).and_then(|label| label.name.as_ref());
        if let Some(id) = name.and_then(|name| name.strip_prefix('=')) {
            match id.parse().ok().and_then(|id| by_id.get(&id)) {
                Some(&theirs) => pairs.push((leaf, theirs)),
                None => return invalid("its mapping names an id that is no input or state"),
            }
        }
    }
    if pairs.is_empty() {
        pairs.extend(witness.inputs.iter().copied().zip(model.inputs.iter().copied()));
        pairs.extend(
            witness.states.iter().zip(&model.states).map(|(ours, theirs)| (ours.node, theirs.node)),
        );
    }
    let mut targets = FxHashSet::default();
    if !pairs.iter().all(|pair| targets.insert(pair.1)) {
        return invalid("its mapping names an id twice");
    }
    if pairs.iter().any(|&(ours, theirs)| witness.sort(ours) != model.sort(theirs)) {
        return invalid("it maps an input or a state to one of another sort");
    }
    Ok(pairs)
}
