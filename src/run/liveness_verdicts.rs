//! The one way from a lasso or a liveness proof to a verdict: it is checked on the original circuit.

use super::context::Context;
use super::verdicts::rejected;
use super::word_lassos;
use crate::circuit::{Lasso, LivenessProof, Property};
use crate::engine::Actor;
use crate::error::Error;
use crate::evidence::words::judged;
use crate::evidence::{check_fewest_steps, check_lasso, check_liveness_proof, close_lasso};
use crate::liveness::{Answer, Finding};
use crate::portfolio::Phase;
use crate::report::Evidence;
use crate::wire::{Limit, Message, PackedTrace, Warning, WireLiveness, invariants_of};
use crate::work::{SLICE, pause, within};
use std::rc::Rc;

/// `before_verdict` runs once the proof has passed, as the host hears nothing after the verdict.
pub async fn report_proof(
    context: &Context,
    property: Property,
    engine: Actor,
    proof: LivenessProof,
    before_verdict: impl Future<Output = ()>,
) -> Result<(), Error> {
    context.send(Message::Checking { properties: vec![property] });
    context.setting.enter(Phase::Checking, property);
    context.found_proof.set(true);
    pause().await;
    let check =
        check_liveness_proof(judged(&context.model), property.index, &proof, context.meter());
    let checked = context.setting.perform(Actor::Evidence, Phase::Checking, property, check).await;
    checked.map_err(|why| rejected("proof", property, &why))?;
    before_verdict.await;
    let invariants = invariants_of(&context.model, &proof);
    context.send(Message::Live { property, invariants, proof: WireLiveness::new(&proof), engine });
    context.evidence.borrow_mut().insert(property, Evidence::Liveness(Rc::new(proof)));
    context.settle(property);
    Ok(())
}

/// An earlier proof that fits the model as it is now.
pub async fn try_hinted_proofs(context: &Context, property: Property) -> Finding {
    let (circuit, meter) = (context.circuit(), context.meter());
    for (_, proof) in context.host.liveness.iter().filter(|hint| hint.0 == property) {
        let size = circuit.variables() + 100 * proof.safety.clauses.len();
        let check = check_liveness_proof(circuit, property.index, proof, meter);
        let check = within(meter, 50 * SLICE + 1000 * size as u64, check);
        let checked =
            context.setting.perform(Actor::Hints, Phase::Searching, property, check).await;
        if checked == Some(Ok(())) {
            return Some((Actor::Hints, Answer::Proof(proof.clone())));
        }
    }
    None
}

/// Says whether that is the last word. Otherwise a shortest lasso is wanted.
pub async fn report_lasso(
    context: &Context,
    property: Property,
    engine: Actor,
    mut lasso: Lasso,
    fewest_steps: usize,
) -> Result<bool, Error> {
    let (circuit, meter, options) = (context.circuit(), context.meter(), &context.options);
    let steps = lasso.trace.inputs.len();
    let is_minimal = steps <= fewest_steps;
    let check = async {
        let check = |lasso: &Lasso| {
            check_lasso(circuit, property.index, lasso)
                .map_err(|why| rejected("lasso", property, &why))
        };
        check(&lasso)?;
        if is_minimal && options.check_depth {
            let checked =
                check_fewest_steps(judged(&context.model), property.index, steps, meter).await;
            checked.map_err(|why| rejected("shortest lasso", property, &why))?;
        }
        let repeats = close_lasso(circuit, &mut lasso, meter).await;
        check(&lasso)?;
        let Some(words) = &context.model.words else { return Ok((repeats, Some(Vec::new()))) };
        let cells = word_lassos::confirm(context, words, property.index, &mut lasso, repeats).await;
        let cells = cells.map_err(|why| rejected("lasso", property, &why))?;
        Ok::<_, Error>((if words.has_large_arrays() { Some(1) } else { repeats }, cells))
    };
    let (repeats, cells) =
        context.setting.perform(Actor::Evidence, Phase::Searching, property, check).await?;
    let Some(cells) = cells else {
        let message = format!(
            "{property} fails on a loop that could not be confirmed: a large array, or a register that takes very long, would have to repeat"
        );
        context.send(Message::Warning(Warning { code: "justice-unsupported", message }));
        context.send(Message::Limit { properties: vec![property], reason: Limit::Unsupported });
        context.settle(property);
        return Ok(true);
    };
    let is_final = is_minimal || !options.shortest;
    meter.add(circuit.variables().saturating_mul(lasso.trace.inputs.len()));
    context.send(Message::Lasso {
        property,
        trace: PackedTrace::new(&context.model, &context.host.watched, &lasso.trace, &cells, &[]),
        loop_start: lasso.loop_start,
        repeats: repeats.unwrap_or(0),
        shortest: is_minimal && lasso.trace.inputs.len() == steps,
        is_final,
        engine,
    });
    let evidence = Evidence::Lasso { lasso: Rc::new(lasso), repeats, cells: cells.into() };
    context.evidence.borrow_mut().insert(property, evidence);
    if is_final {
        context.settle(property);
    }
    Ok(is_final)
}
