//! The one way from a finding to a verdict: its evidence is checked on the original circuit.

use super::context::{Context, Fate};
use super::found::Found;
use crate::circuit::{Circuit, Proof, Property, Trace};
use crate::engine::Actor;
use crate::error::{Error, ErrorCode};
use crate::evidence::{Rejection, Replay, check_proof, words};
use crate::portfolio::Phase;
use crate::report::Evidence;
use crate::wire::{Failure, Message, PackedTrace, WireProof};
use crate::words::{Layout, Stimulus, Touched};
use crate::work::{pause, within};
use std::rc::Rc;

/// Failures on one trace are sent apart, each with the inputs that matter to it alone, while that
/// takes no more than so many steps of one variable, and so many copies.
const APART_LIMIT: usize = 4_000_000;
const MAX_APART: usize = 32;

/// Tells the host of a proof that is yet to be checked, so that it can say why time ran out.
pub fn announce_proof(context: &Context, indices: &[usize]) {
    let properties = unsettled(context, indices);
    if !properties.is_empty() {
        context.send(Message::Checking { properties });
    }
}

/// Checks a proof, and gives its number.
pub async fn report_proof(
    context: &Context,
    engine: Actor,
    proof: Proof,
    leans_on: Vec<usize>,
) -> Result<usize, Error> {
    let indices = proof.properties.clone();
    let named = unsettled(context, &indices).first().copied();
    let named = named.unwrap_or_else(|| context.setting.progress.borrow().property);
    context.setting.enter(Phase::Checking, named);
    context.found_proof.set(true);
    pause().await;
    let check =
        context.proofs.admit(words::judged(&context.model), proof, leans_on, context.meter());
    let number = context.setting.perform(Actor::Evidence, Phase::Checking, named, check).await;
    let number = number.map_err(|why| rejected("proof", named, &why))?;
    report_checked(context, engine, number, &indices)
}

/// As [`report_proof`], for one that may well be wrong. Its check may take `budget` work.
pub async fn report_guess(
    context: &Context,
    proof: Proof,
    leans_on: Vec<usize>,
    budget: u64,
) -> Result<Option<usize>, Error> {
    let (indices, meter) = (proof.properties.clone(), context.meter());
    let check = context.proofs.admit(words::judged(&context.model), proof, leans_on, meter);
    let outcome = context.perform(Actor::Evidence, Phase::Searching, within(meter, budget, check));
    let Some(Ok(number)) = outcome.await else { return Ok(None) };
    report_checked(context, Actor::Induction, number, &indices).map(Some)
}

fn report_checked(
    context: &Context,
    engine: Actor,
    number: usize,
    indices: &[usize],
) -> Result<usize, Error> {
    if let Some(&index) = indices.iter().find(|&&index| context.fate(index) == Fate::Failed) {
        return Err(contradiction(index, "is proved, and also fails"));
    }
    indices.iter().for_each(|&index| context.seal(index, Fate::Proved(number)));
    let decides = unsettled(context, indices);
    for &property in &decides {
        let proofs = Rc::clone(&context.proofs);
        context.evidence.borrow_mut().insert(property, Evidence::Proof { proofs, number });
        context.settle(property);
    }
    let checked = context.proofs.get(number);
    let first_unused = context.first_unused.get();
    context.first_unused.set(first_unused + 2 * checked.proof.gates.len() as u32);
    let proof = WireProof::new(&context.model, &checked.proof, first_unused);
    let leans_on = checked.leans_on.clone();
    context.send(Message::Proof { number, leans_on, proof, decides, engine });
    Ok(number)
}

/// For a proof about another abstraction of the arrays than the model's own.
pub async fn report_array_proof(
    context: &Context,
    engine: Actor,
    layout: &Layout<'_>,
    proof: Proof,
) -> Result<(), Error> {
    let (index, meter) = (proof.properties[0], context.meter());
    let property = Property::bad(index);
    announce_proof(context, &[index]);
    context.setting.enter(Phase::Checking, property);
    context.found_proof.set(true);
    pause().await;
    let check = async {
        check_proof(&words::reference(layout)?, &proof, &[], meter).await?;
        // An empty proof holds its place among the others.
        let empty = Proof { depth: 1, ..Proof::default() };
        context.proofs.admit(&Circuit::default(), empty, Vec::new(), meter).await
    };
    let number = context.setting.perform(Actor::Evidence, Phase::Checking, property, check).await;
    let number = number.map_err(|why| rejected("proof", property, &why))?;
    if context.fate(index) == Fate::Failed {
        return Err(contradiction(index, "is proved, and also fails"));
    }
    context.seal(index, Fate::ProvedApart);
    let (sent, first_unused) =
        WireProof::with_arrays(&context.model, layout, &proof, context.first_unused.get());
    context.first_unused.set(first_unused);
    let decides = unsettled(context, &[index]);
    context.send(Message::Proof { number, leans_on: Vec::new(), proof: sent, decides, engine });
    let evidence = Evidence::ArrayProof(Rc::new((layout.abstraction.clone(), proof)));
    context.evidence.borrow_mut().insert(property, evidence);
    context.settle(property);
    Ok(())
}

/// Replays a trace, which must fail all of `claimed`, unless the model's arrays rule it out. It
/// decides any other property that it fails.
pub fn report_trace(
    context: &Context,
    engine: Actor,
    trace: Trace,
    claimed: &[usize],
) -> Result<(), Error> {
    let is_exact = context.abstracted().is_none();
    report_failures(context, engine, Found::Trace(trace), claimed, is_exact)
}

/// For a trace on words, which must fail the bad state.
pub fn report_stimulus(
    context: &Context,
    engine: Actor,
    stimulus: Stimulus,
    index: usize,
) -> Result<(), Error> {
    report_failures(context, engine, Found::Stimulus(stimulus), &[index], true)
}

fn report_failures(
    context: &Context,
    engine: Actor,
    found: Found,
    claimed: &[usize],
    is_exact: bool,
) -> Result<(), Error> {
    let (circuit, mut is_claimed) = (context.circuit(), vec![false; context.bad_count()]);
    claimed.iter().for_each(|&index| is_claimed[index] = true);
    let may_fail =
        |&index: &usize| context.setting.tuning.joint && context.fate(index) != Fate::Failed;
    let is_tried = |index: &usize| is_claimed[*index] || claimed.is_empty() || may_fail(index);
    let tried: Vec<usize> = (0..context.bad_count()).filter(is_tried).collect();
    let (Replay { lengths, end }, trace, cells) = found.replay(context, &tried);
    let size = circuit.variables().saturating_mul(trace.inputs.len());
    context.meter().add(size / 2);

    let mut failures = Vec::new();
    for (index, length) in tried.into_iter().zip(lengths) {
        let Some(length) = length else {
            if is_claimed[index] && is_exact {
                let why = end.err().unwrap_or(Rejection("it reaches no bad state".into()));
                return Err(rejected("trace", Property::bad(index), &why));
            }
            continue;
        };
        if matches!(context.fate(index), Fate::Proved(_) | Fate::ProvedApart) {
            return Err(contradiction(index, "is proved, and also fails"));
        }
        if length <= context.safe_depth(index) {
            return Err(contradiction(index, "fails in a step that was found safe"));
        }
        let is_new = context.fate(index) == Fate::Open;
        if is_new && (is_claimed[index] || length <= context.setting.max_depth) {
            context.seal(index, Fate::Failed);
            let options = &context.options;
            let seems_shortest = context.safe_depth(index) + 1 == length;
            let shortest = length == 1 || seems_shortest && !options.check_depth;
            let is_final = shortest || !(options.shortest || seems_shortest);
            failures.push(Failure { property: Property::bad(index), length, shortest, is_final });
        }
    }
    failures.retain(|failure| !context.is_settled(failure.property));
    let trace = Rc::new(trace);
    if failures.len() <= MAX_APART && failures.len().saturating_mul(size) <= APART_LIMIT {
        failures
            .into_iter()
            .for_each(|one| send_failures(context, engine, &trace, &cells, vec![one]));
    } else {
        send_failures(context, engine, &trace, &cells, failures);
    }
    Ok(())
}

/// Only for failures that a replay has shown.
pub fn send_failures(
    context: &Context,
    engine: Actor,
    trace: &Rc<Trace>,
    cells: &Rc<[Touched]>,
    failures: Vec<Failure>,
) {
    let circuit = context.circuit();
    let (mut goals, mut longest) = (Vec::new(), 0);
    for &Failure { property, length, is_final, .. } in &failures {
        goals.push((length - 1, circuit.bad[property.index]));
        longest = longest.max(length);
        let evidence =
            Evidence::Trace { trace: Rc::clone(trace), cells: Rc::clone(cells), length, engine };
        context.evidence.borrow_mut().insert(property, evidence);
        if is_final {
            context.settle(property);
        }
    }
    context.meter().add(circuit.variables().saturating_mul(longest));
    let trace = PackedTrace::new(
        &context.model,
        &context.host.watched,
        &trace.first_steps(longest),
        cells,
        &goals,
    );
    context.send(Message::Trace { trace, failures, engine });
}

fn unsettled(context: &Context, indices: &[usize]) -> Vec<Property> {
    indices
        .iter()
        .map(|&index| Property::bad(index))
        .filter(|&one| !context.is_settled(one))
        .collect()
}

pub fn rejected(what: &str, property: Property, Rejection(why): &Rejection) -> Error {
    let message = format!(
        "kstep's {what} for property {property} failed its own check ({why}), so there is no verdict. Please report this model"
    );
    Error::new(ErrorCode::Internal, message)
}

fn contradiction(index: usize, what: &str) -> Error {
    let message = format!("kstep contradicts itself: b{index} {what}. Please report this model");
    Error::new(ErrorCode::Internal, message)
}
