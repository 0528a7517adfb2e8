//! The job that searches each bad state on its own cone, in ever longer turns.

use super::arrays;
use super::context::{Context, Fate};
use super::depths::shorten;
use super::news::relay;
use super::verdicts::{announce_proof, report_proof};
use crate::circuit::{Circuit, Proof, Property};
use crate::engine::{Actor, Engine, Standing};
use crate::error::Error;
use crate::portfolio::{Goal, News, pursue};
use crate::simplify::Reduction;
use crate::wire::{Limit, Message};
use crate::work::{SLICE, Task, pause};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

/// Each property first gets this much work, so that a hard one never starves an easy one.
const FIRST_ALLOWANCE: u64 = 30 * SLICE;
const LONGEST_TURN: u64 = 300 * SLICE;
/// So many undecided properties keep their solvers between turns. The others start again.
const MAX_SUSPENDED: usize = 8;
/// So many proved properties may serve one search as invariants.
const MAX_HELPERS: usize = 200;

/// A proof that is yet to be checked, with the numbers of those that it leans on.
struct Unchecked(Actor, Proof, Vec<usize>);

struct Turn<'a> {
    index: usize,
    allowance: u64,
    had_common: bool,
    suspended: Option<Task<'a, Result<Option<Unchecked>, Error>>>,
}

pub async fn decide_each(context: &Context) -> Result<(), Error> {
    let (meter, plan) = (context.meter(), context.setting.plan);
    let first_turn =
        |index| Turn { index, allowance: FIRST_ALLOWANCE, suspended: None, had_common: false };
    let indices = context.properties.iter().filter_map(|property| property.as_bad());
    let mut turns: VecDeque<Turn> = indices.map(first_turn).collect();
    // Workers start at different properties.
    turns.rotate_left(turns.len() * plan.worker / plan.workers);
    let (mut suspended, mut batch) = (0, Batch::default());
    while let Some(Turn { index, mut allowance, suspended: task, had_common }) = turns.pop_front() {
        suspended -= usize::from(task.is_some());
        // What began before the joint search had simplified the circuit starts again on that.
        let has_common = context.common.borrow().is_some();
        let task = task.filter(|_| had_common == has_common);
        let mut task = task.unwrap_or_else(|| Task::new(decide(context, index)));
        let mut spent = 0;
        while !context.is_settled(Property::bad(index)) {
            let is_outdated =
                !has_common && context.properties.len() > 1 && context.common.borrow().is_some();
            if spent > allowance && !turns.is_empty() || is_outdated {
                let keeps = suspended < MAX_SUSPENDED;
                suspended += usize::from(keeps);
                allowance = if keeps { (2 * allowance).min(LONGEST_TURN) } else { 4 * allowance };
                turns.push_back(Turn {
                    index,
                    allowance,
                    suspended: keeps.then_some(task),
                    had_common: has_common,
                });
                break;
            }
            let before = meter.work();
            let outcome = task.resume().transpose()?;
            spent += meter.work() - before;
            batch.credit += meter.work() - before;
            let has_ended = outcome.is_some();
            batch.proofs.extend(outcome.flatten());
            if batch.credit >= batch.price || turns.len() < MAX_SUSPENDED {
                batch.check(context).await?;
            }
            if has_ended {
                // While this job decides properties, it gets more turns than the joint search.
                meter.refund(spent.min(20 * SLICE) / 4 * 3);
                break;
            }
            pause().await;
        }
        meter.spend(10).await;
    }
    batch.check(context).await?;
    context.searches.set(context.searches.get() - 1);
    Ok(())
}

/// A check pays for all that a proof leans on, so many small proofs are checked as one.
#[derive(Default)]
struct Batch {
    proofs: Vec<Unchecked>,
    /// The work of the search since the last check, and how much must come before the next.
    credit: u64,
    price: u64,
}

impl Batch {
    async fn check(&mut self, context: &Context) -> Result<(), Error> {
        while let Some(&Unchecked(actor, ..)) = self.proofs.first() {
            let proofs: Vec<Unchecked> = self.proofs.extract_if(.., |one| one.0 == actor).collect();
            let proof = Proof::union(context.circuit(), proofs.iter().map(|one| &one.1));
            let leans_on: Vec<usize> = proofs.into_iter().flat_map(|one| one.2).collect();
            let is_shared = !leans_on.is_empty();
            let before = context.setting.work_of(Actor::Evidence);
            report_proof(context, actor, proof, leans_on).await?;
            let cost = context.setting.work_of(Actor::Evidence) - before;
            (self.credit, self.price) = (0, if is_shared && cost > SLICE { 3 * cost } else { 0 });
        }
        Ok(())
    }
}

async fn decide(context: &Context, index: usize) -> Result<Option<Unchecked>, Error> {
    if context.fate(index) == Fate::Open {
        let proof = search(context, index).await?;
        let is_short = || context.safe_depth(index) < context.setting.max_depth;
        if let Some(words) = context.abstracted().filter(|_| proof.is_none() && is_short()) {
            arrays::decide(context, words, index).await?;
            if context.fate(index) == Fate::Open && is_short() {
                context.send(Message::Limit {
                    properties: vec![Property::bad(index)],
                    reason: Limit::Memory,
                });
                context.settle(Property::bad(index));
                return Ok(None);
            }
        }
        if context.fate(index) == Fate::Open {
            let properties = vec![Property::bad(index)];
            if proof.is_none() && !context.options.check_depth {
                context.send(Message::Limit { properties, reason: Limit::MaxDepth });
            }
            return Ok(proof);
        }
    }
    shorten(context, index).await.map(|()| None)
}

async fn search(context: &Context, index: usize) -> Result<Option<Unchecked>, Error> {
    let (circuit, setting, property) = (context.circuit(), &context.setting, Property::bad(index));
    let (reduction, leans_on) = own_cone(context, index);
    let helpers = reduction.circuit.bad[1..].iter().map(|_| Standing::Proved);
    let exchanges = setting.plan.workers > 1 && setting.tuning.share_lemmas;
    // With one property, the only proofs come from hints.
    let shares_proofs = setting.tuning.share_invariants || context.bad_count() == 1;
    // The frames of the paper, and those that events describe, owe nothing to other searches.
    let shares_proofs =
        shares_proofs && setting.plan.engine != Engine::Paper && !context.host.events;
    let is_one_of_many = context.properties.len() > 1 && context.searches.get() > 1;
    let goal = Goal {
        property: Cell::new(property),
        standings: Rc::new([Standing::Open].into_iter().chain(helpers).collect()),
        safe_depth: Cell::new(context.safe_depth(index)),
        is_simplified: context.common.borrow().is_some() || is_one_of_many,
        is_one_of_many,
        proofs: Some(&*context.proofs).filter(|_| shares_proofs),
        leans_on: RefCell::new(leans_on),
        conjectures: &context.host.lemmas,
        offers: exchanges.then(RefCell::default),
        events: context.host.events.then_some(&context.model.numbering),
        wants_paths: setting.plan.engine == Engine::Induction && !context.is_joint(),
        ..Goal::default()
    };
    let mut search = Task::new(pursue(setting, circuit, reduction, &goal));
    while context.fate(index) == Fate::Open {
        let offered = std::mem::take(context.offers.borrow_mut().entry(property).or_default());
        goal.offers.as_ref().inspect(|offers| offers.borrow_mut().extend(offered));
        let has_ended = search.resume().is_some();
        if goal.standings.is_open(0) {
            context.raise_safe_depth([index], goal.safe_depth.get());
        }
        for news in goal.news.take() {
            let News::Proof(actor, mut found) = news else {
                relay(context, &goal, Some(index), news)?;
                continue;
            };
            found.properties = vec![index];
            announce_proof(context, &found.properties);
            return Ok(Some(Unchecked(actor, found.detach(circuit), goal.leans_on.take())));
        }
        if has_ended {
            break;
        }
        pause().await;
    }
    Ok(None)
}

/// The property's cone, with the proved properties inside it as further bad states. Also gives
/// the numbers of the proofs that this relies on.
fn own_cone(context: &Context, index: usize) -> (Reduction, Vec<usize>) {
    let common = context.common.borrow().clone();
    let source = common.as_ref().map_or(context.circuit(), |common| &common.reduction.circuit);
    let mut leans_on = common.as_ref().map_or(Vec::new(), |common| common.leans_on.clone());
    let mut bad = vec![source.bad[index]];
    if context.is_joint() && context.setting.tuning.share_invariants && context.proofs.count() > 0 {
        let is_inside = determined_by_cone(source, index);
        context.meter().add(source.variables() / 2 + source.bad.len());
        for (other, &literal) in source.bad.iter().enumerate() {
            if let Fate::Proved(number) = context.fate(other)
                && literal.constant().is_none()
                && is_inside[literal.var().index()]
                && bad.len() <= MAX_HELPERS
            {
                bad.push(literal);
                leans_on.push(number);
            }
        }
    }
    let Some(common) = &common else { return (context.setting.reduce(source, &bad), leans_on) };
    let mut reduction = common.reduction.clone();
    reduction.narrow(&bad);
    context.meter().add(source.variables() / 2 + 10 * reduction.circuit.variables());
    (reduction, leans_on)
}

/// For each variable, whether the inputs and latches in the cone of a bad state decide its value.
fn determined_by_cone(circuit: &Circuit, index: usize) -> Vec<bool> {
    let mut is_inside = circuit.cone([circuit.bad[index]]).members;
    is_inside[0] = true;
    for (own, operands) in (circuit.first_gate()..).zip(&circuit.gates) {
        is_inside[own] = operands.iter().all(|operand| is_inside[operand.var().index()]);
    }
    is_inside
}
