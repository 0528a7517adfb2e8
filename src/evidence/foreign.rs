//! Checks witnesses and certificates as any tool may write them.

use super::formula::{Formula, Step};
use super::implication::require;
use super::{Rejection, check_trace, invalid};
use crate::circuit::{Circuit, Lit, Model, Node, SymbolKind, Term, Trace, Var};
use crate::format::Witness;
use crate::work::{Meter, finish};
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub fn check_witness(circuit: &Circuit, witness: &Witness) -> Result<(), Rejection> {
    let given = witness.initial.iter().map(|value| value.unwrap_or_default());
    let mut trace = Trace { initial: given.collect(), inputs: witness.inputs.clone() };
    // An `x` in the initial state stands for the reset value, where there is one.
    if let Some(inputs) = trace.inputs.first()
        && (inputs.len(), trace.initial.len()) == (circuit.inputs, circuit.latches.len())
    {
        let reset = circuit.initial_state(inputs, &trace.initial);
        trace.initial = witness
            .initial
            .iter()
            .zip(reset)
            .map(|(given, reset)| given.unwrap_or(reset))
            .collect();
    }
    witness.properties.iter().try_for_each(|&property| match circuit.bad.get(property) {
        Some(&bad) => check_trace(circuit, bad, &trace).map(drop),
        None => invalid(format!("the model has no property b{property}")),
    })
}

/// Checks that the witness circuit simulates the model, that its property implies that none of
/// `bad` holds, and that its property is inductive.
pub fn check_certificate(model: &Model, bad: &[Lit], witness: &Model) -> Result<(), Rejection> {
    let shared = shared_variables(model, witness)?;
    let (model, witness) = (&model.circuit, &witness.circuit);
    let model_latches: Vec<usize> =
        shared.iter().filter_map(|pair| model.latch_index(pair.1)).collect();
    let shared_latches: Vec<usize> =
        shared.iter().filter_map(|pair| witness.latch_index(pair.0)).collect();
    let all_latches: Vec<usize> = (0..witness.latches.len()).collect();

    let formula = &mut Formula::new();
    let meter = &Rc::new(Meter::default());
    let require = |formula: &Formula, what: &str, premises: &[Term], goal| {
        finish(meter, require(formula, what, premises, goal, meter))
    };
    let beside = |formula: &mut Formula, step: &mut Step| {
        let mut twin = Step::new(witness);
        for &(ours, theirs) in &shared {
            twin.give(ours, step.term(formula, theirs.lit()));
        }
        twin
    };
    let safe = |formula: &mut Formula, step: &mut Step, bad: &[Lit]| {
        let terms = step.terms(formula, bad);
        !formula.any(terms)
    };
    let mut model_now = Step::new(model);
    let mut model_next = model_now.successor(formula, &model_latches);
    let (mut now, mut next) = (beside(formula, &mut model_now), beside(formula, &mut model_next));
    let mut own_next = now.successor(formula, &all_latches);
    let (model_constraints, constraints) =
        (model_now.constraints(formula), now.constraints(formula));
    let witness_safe = safe(formula, &mut now, &witness.bad);

    let premises = [model_now.resets(formula, &model_latches), model_constraints];
    let resets = now.resets(formula, &shared_latches);
    let goal = formula.both(resets, constraints);
    require(formula, "it resets as the model does", &premises, goal)?;

    let mut follows: Vec<Term> = vec![next.constraints(formula)];
    for &index in &shared_latches {
        let latch = witness.latch(index).lit();
        let (theirs, ours) = (next.term(formula, latch), own_next.term(formula, latch));
        follows.push(formula.same(theirs, ours));
    }
    let (premises, goal) =
        ([model_constraints, model_next.constraints(formula), constraints], formula.all(follows));
    require(formula, "it steps as the model does", &premises, goal)?;

    let goal = safe(formula, &mut model_now, bad);
    require(
        formula,
        "its property implies the model's",
        &[model_constraints, constraints, witness_safe],
        goal,
    )?;

    let premises = [now.resets(formula, &all_latches), constraints];
    require(formula, "its property holds from reset", &premises, witness_safe)?;

    let premises = [constraints, own_next.constraints(formula), witness_safe];
    let goal = safe(formula, &mut own_next, &witness.bad);
    require(formula, "its property is inductive", &premises, goal)
}

/// Pairs of a variable of the witness circuit and the model's that it stands for: as its
/// `= LITERAL` symbols or its `MAPPING` comment say, or else by position.
fn shared_variables(model: &Model, witness: &Model) -> Result<Vec<(Var, Var)>, Rejection> {
    let (ours, theirs) = (&witness.circuit, &model.circuit);
    let leaf = |side: &Model, text: &str| {
        let literal = text.trim().parse().ok().and_then(|code| side.numbering.in_circuit(code));
        let is_leaf = |literal: &Lit| {
            matches!(side.circuit.node(literal.var()), Node::Input(_) | Node::Latch(_))
        };
        match literal.filter(|literal| is_leaf(literal) && !literal.is_negated()) {
            Some(literal) => Ok(literal.var()),
            None => invalid("its mapping names a literal that is no input or latch"),
        }
    };
    let mut pairs = Vec::new();
    let inputs = (0..ours.inputs).map(|index| (ours.input(index), (SymbolKind::Input, index)));
    let latches =
        (0..ours.latches.len()).map(|index| (ours.latch(index), (SymbolKind::Latch, index)));
    for (variable, key) in inputs.chain(latches) {
        if let Some(target) = witness.names.get(&key).and_then(|name| name.strip_prefix('=')) {
            pairs.push((variable, leaf(model, target)?));
        }
    }
    if let (true, Some(comment)) = (pairs.is_empty(), &witness.mapping_comment) {
        let mut words = comment.split_ascii_whitespace().skip(1);
        for _ in 0..words.next().and_then(|count| count.parse::<u32>().ok()).unwrap_or(0) {
            let own = leaf(witness, words.next().unwrap_or_default())?;
            pairs.push((own, leaf(model, words.next().unwrap_or_default())?));
        }
    }
    if pairs.is_empty() {
        pairs.extend(
            (0..ours.inputs.min(theirs.inputs))
                .map(|index| (ours.input(index), theirs.input(index))),
        );
        let latches = ours.latches.len().min(theirs.latches.len());
        pairs.extend((0..latches).map(|index| (ours.latch(index), theirs.latch(index))));
    }
    let (mut own, mut targets) = (FxHashSet::default(), FxHashSet::default());
    if !pairs.iter().all(|pair| own.insert(pair.0) && targets.insert(pair.1)) {
        return invalid("its mapping names a literal twice");
    }
    Ok(pairs)
}
