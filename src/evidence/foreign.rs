//! Checks witnesses and certificates as any tool may write them.

use super::formula::{Formula, Step};
use super::implication::require;
use super::liveness::{check_justice_witness, check_liveness_obligations};
use super::{Rejection, check_trace, invalid, mapping};
use crate::circuit::{Circuit, Lit, Model, Property, PropertyKind, Term, Trace};
use crate::format::Witness;
use crate::work::Meter;
use std::rc::Rc;

pub async fn check_witness(
    circuit: &Circuit,
    witness: &Witness,
    meter: &Meter,
) -> Result<(), Rejection> {
    // An `x` is 0, unless it stands for a constant reset value.
    let first_value = |(index, given): (usize, &Option<bool>)| {
        given.or_else(|| circuit.latches.get(index)?.constant_reset()).unwrap_or_default()
    };
    let initial = witness.initial.iter().enumerate().map(first_value).collect();
    let trace = Trace { initial, inputs: witness.inputs.clone() };
    if let Some(step) = trace.inputs.iter().position(|row| row.len() != circuit.inputs) {
        let (given, wanted) = (trace.inputs[step].len(), circuit.inputs);
        return invalid(format!("step {step} has {given} values for {wanted} inputs"));
    }
    for &property in &witness.properties {
        if !circuit.has(property) {
            return invalid(format!("the model has no property {property}"));
        }
        match property.kind {
            PropertyKind::Bad => drop(check_trace(circuit, circuit.bad[property.index], &trace)?),
            PropertyKind::Justice => check_justice_witness(circuit, property.index, &trace)?,
        }
        meter.spend(trace.inputs.len().saturating_mul(circuit.variables())).await;
    }
    Ok(())
}

/// Checks that the witness circuit proves these properties, all of which the model has.
pub async fn check_certificate(
    model: &Model,
    properties: &[Property],
    witness: &Model,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let shared = mapping::shared(model, witness)?;
    let (safety, justice): (Vec<Property>, Vec<Property>) =
        properties.iter().partition(|property| property.kind == PropertyKind::Bad);
    let bad: Vec<Lit> = safety.iter().map(|property| model.circuit.bad[property.index]).collect();
    check_safety(&model.circuit, &bad, &witness.circuit, &shared, meter).await?;
    if justice.is_empty() && witness.circuit.justice.is_empty() {
        return Ok(());
    }
    let justice: Vec<usize> = justice.iter().map(|property| property.index).collect();
    check_liveness_obligations(&model.circuit, &justice, witness, &shared, meter).await
}

/// The model's step in which each shared signal has the value of what stands for it in `step`.
pub(super) fn beside<'a>(
    formula: &mut Formula,
    model: &'a Circuit,
    shared: &[(Lit, Lit)],
    step: &mut Step,
) -> Step<'a> {
    let mut twin = Step::new(model);
    for &(ours, theirs) in shared {
        twin.give(theirs.var(), step.term(formula, ours) ^ theirs.is_negated());
    }
    twin
}

/// The witness circuit simulates the model, its property implies that none of `bad` holds, and its
/// property is inductive.
async fn check_safety(
    model: &Circuit,
    bad: &[Lit],
    witness: &Circuit,
    shared: &[(Lit, Lit)],
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let model_latches: Vec<usize> =
        shared.iter().filter_map(|pair| model.latch_index(pair.1.var())).collect();
    let shared_latches: Vec<usize> =
        shared.iter().filter_map(|pair| witness.latch_index(pair.0.var())).collect();
    let all_latches: Vec<usize> = (0..witness.latches.len()).collect();
    let safe = |formula: &mut Formula, step: &mut Step, bad: &[Lit]| {
        let terms = step.terms(formula, bad);
        !formula.any(terms)
    };

    let formula = &mut Formula::new();
    let mut now = Step::new(witness);
    let mut model_now = beside(formula, model, shared, &mut now);
    let (model_constraints, constraints) =
        (model_now.constraints(formula), now.constraints(formula));
    let witness_safe = safe(formula, &mut now, &witness.bad);

    let premises = [model_now.resets(formula, &model_latches), model_constraints];
    let resets = now.resets(formula, &shared_latches);
    let goal = formula.both(resets, constraints);
    require(formula, "it resets as the model does", &premises, goal, meter).await?;

    // Where the model's step leads, and where the witness circuit's own does.
    let (mut next, mut own_next) = (Step::new(witness), now.successor(formula, &all_latches));
    for &(ours, theirs) in shared {
        if let Some(index) = model.latch_index(theirs.var()) {
            let value = model_now.term(formula, model.latches[index].next);
            next.give(ours.var(), value ^ theirs.is_negated());
        }
    }
    let mut model_next = beside(formula, model, shared, &mut next);
    let mut follows: Vec<Term> = vec![next.constraints(formula)];
    for &index in &shared_latches {
        let latch = witness.latch(index).lit();
        let (theirs, ours) = (next.term(formula, latch), own_next.term(formula, latch));
        follows.push(formula.same(theirs, ours));
    }
    let premises = [model_constraints, model_next.constraints(formula), constraints];
    let goal = formula.all(follows);
    require(formula, "it steps as the model does", &premises, goal, meter).await?;

    let premises = [model_constraints, constraints, witness_safe];
    let goal = safe(formula, &mut model_now, bad);
    require(formula, "its property implies the model's", &premises, goal, meter).await?;

    let premises = [now.resets(formula, &all_latches), constraints];
    require(formula, "its property holds from reset", &premises, witness_safe, meter).await?;

    let premises = [constraints, own_next.constraints(formula), witness_safe];
    let goal = safe(formula, &mut own_next, &witness.bad);
    require(formula, "its property is inductive", &premises, goal, meter).await
}
