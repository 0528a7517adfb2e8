//! Searches each bad state on its own cone.

use super::Answer;
use super::depths::shorten;
use super::news::relay;
use crate::budget;
use crate::circuit::{Circuit, Proof, Property};
use crate::claim::Claim;
use crate::engine::{Actor, Engine, Standing};
use crate::error::Error;
use crate::portfolio::{News, Query, Search, Stage, Wanted};
use crate::run::admit::{Confidence, admit};
use crate::run::job::Job;
use crate::run::ledger::Status;
use crate::schedule::each_goal;
use crate::view::{Simplification, View};
use crate::wire::Limit;
use crate::work::{Task, as_long_as, pause};
use std::cell::RefCell;
use std::rc::Rc;

/// So many proved properties may serve one search as invariants.
const MAX_HELPERS: usize = 200;

pub struct Stages {
    pub own: Rc<[Stage]>,
    pub beside_joint: Rc<[Stage]>,
}

/// A proof that is yet to be checked, with the numbers of those that it assumes.
struct Unchecked(Actor, Proof, Vec<usize>);

/// `if_spurious` takes over a bad state whose trace the model's large arrays have ruled out.
pub async fn search_each<'a, F: Future<Output = Result<(), Error>>>(
    job: &'a Job,
    stages: Stages,
    if_spurious: impl Fn(&'a Job, usize) -> F,
) -> Result<(), Error> {
    let batch = RefCell::new(Vec::new());
    let decide = async |goal: Property| {
        if let Some(proof) = search(job, goal, &stages).await? {
            job.announce_check(&[goal]);
            batch.borrow_mut().push(proof);
            pause().await;
            return Ok(());
        }
        let is_short = || job.safe_depth(goal.index) < job.setting.max_depth;
        if job.ledger.is_open(goal) && is_short() {
            if_spurious(job, goal.index).await?;
        }
        match job.ledger.is_open(goal) {
            false => shorten(job, goal).await?,
            true if is_short() => job.give_up(&[goal], Limit::Memory),
            true if job.options.check_depth => {}
            true => job.tell_limit(&[goal], Limit::MaxDepth),
        }
        Ok(())
    };
    let (meter, goals) = (job.meter(), job.in_own_order(job.goals.bad()));
    let mut turns = Task::new(each_goal(meter, goals, |goal| job.ledger.is_wanted(goal), decide));
    // A check pays for all that a proof assumes, so a costly one waits for more proofs to join it.
    let mut wait = 0u64;
    loop {
        let (outcome, work, _) = meter.measure(|| turns.resume());
        let has_ended = outcome.transpose()?.is_some();
        wait = wait.saturating_sub(work);
        if wait == 0 || has_ended {
            wait = check_together(job, batch.take()).await?;
        }
        if has_ended {
            return Ok(());
        }
        pause().await;
    }
}

/// Checks the proofs of each engine as one. Gives the work that should pass before the next check.
async fn check_together(job: &Job, mut batch: Vec<Unchecked>) -> Result<u64, Error> {
    let mut wait = 0;
    while let Some(&Unchecked(actor, ..)) = batch.first() {
        let parts: Vec<Unchecked> = batch.extract_if(.., |one| one.0 == actor).collect();
        let proof = Proof::union(job.view.circuit(), parts.iter().map(|one| &one.1));
        let assumed_proofs: Vec<usize> = parts.into_iter().flat_map(|one| one.2).collect();
        let (assumes, before) = (!assumed_proofs.is_empty(), job.setting.work_of(Actor::Evidence));
        let claim = Claim::Proof { proof, assumed_proofs, arrays: None };
        admit(job, actor, claim, Confidence::Sure).await?;
        let cost = job.setting.work_of(Actor::Evidence) - before;
        wait = if assumes && cost > budget::CHEAP_CHECK { 3 * cost } else { 0 };
    }
    Ok(wait)
}

/// The search starts again when the joint search has simplified the circuit, or has ended.
async fn search(job: &Job, goal: Property, stages: &Stages) -> Result<Option<Unchecked>, Error> {
    let is_one_of_many = job.is_joint() && job.goals.bad().len() > 1;
    let joint_state = || {
        let joint = job.joint.borrow();
        (is_one_of_many && !joint.has_ended, is_one_of_many && joint.simplified.is_some())
    };
    while job.ledger.is_open(goal) {
        let state @ (is_beside_joint, _) = joint_state();
        let stages = if is_beside_joint { &stages.beside_joint } else { &stages.own };
        let search = Search::new(&job.setting, query(job, goal, stages, is_beside_joint));
        let is_current = || joint_state() == state && job.ledger.is_open(goal);
        if let Some(outcome) = as_long_as(is_current, pursue(job, goal, search)).await {
            return outcome;
        }
    }
    Ok(None)
}

async fn pursue(job: &Job, goal: Property, mut search: Search) -> Result<Option<Unchecked>, Error> {
    let (query, mut spent) = (Rc::clone(&search.query), 0);
    loop {
        let offered = std::mem::take(job.lemmas.borrow_mut().offers.entry(goal).or_default());
        query.offers.borrow_mut().extend(offered.into_iter().filter(|_| query.wanted.lemmas));
        spent += job.meter().measure(|| search.resume()).1;
        if query.standings.is_open(0) {
            job.raise_safe_depth([goal.index], query.safe_depth.get());
        } else {
            // While this search decides properties, it gets more turns than the joint one.
            job.meter().refund(spent.min(budget::DECIDED_DISCOUNT) / 4 * 3);
        }
        while let Some(news) = search.take_news() {
            if let Some(News::Claim { actor, claim: Claim::Proof { proof, .. }, .. }) =
                relay(job, &query, Some(goal), news).await?
            {
                return Ok(Some(Unchecked(actor, proof, query.assumed_proofs.take())));
            }
        }
        if search.has_ended() {
            return Ok(None);
        }
        pause().await;
    }
}

fn query(job: &Job, goal: Property, stages: &Rc<[Stage]>, is_beside_joint: bool) -> Query {
    let (setting, joint) = (&job.setting, job.joint.borrow());
    let (tuning, events) = (&setting.tuning, job.host.events);
    let simplified = joint.simplified.as_ref();
    let simplified = simplified.filter(|one| one.standings.of(goal.index) != Standing::Dropped);
    let circuit = simplified.map_or(job.view.circuit(), |one| &one.reduction.circuit);
    let (mut bad, mut assumed_proofs) = helpers(job, circuit, goal.index);
    bad.insert(0, goal.index);
    assumed_proofs.extend(simplified.and_then(|one| one.proof));
    let view = if let Some(simplified) = simplified {
        let mut reduction = simplified.reduction.clone();
        reduction.narrow(&bad.iter().map(|&index| circuit.bad[index]).collect::<Vec<_>>());
        job.meter().add(circuit.variables() / 2 + 10 * reduction.circuit.variables());
        job.view.part(bad.clone(), Simplification::Given(reduction))
    } else if is_beside_joint {
        job.view.part(bad.clone(), Simplification::None)
    } else if job.goals.members.len() == 1 || job.is_joint() && job.goals.bad().len() > 1 {
        Rc::clone(&job.view)
    } else {
        // A chosen property does not wait for the simplification of all the others.
        job.view.part(bad.clone(), Simplification::Own)
    };
    // With one property, the only proofs come from hints. The frames of the paper, and those that
    // events describe, owe nothing to other searches.
    let takes_proofs = (tuning.share_invariants || job.goals.members.len() == 1)
        && setting.plan.engine != Engine::Paper
        && !events;
    let standing = |place| if place == 0 { Standing::Open } else { Standing::Proved };
    // Single steps are those of one search, so there is no first try.
    let stages = stages.iter().filter(|stage| !events || stage.budget.is_none()).cloned();
    let earlier = job.lemmas.borrow().snapshots.get(&Some(goal)).cloned().unwrap_or_default();
    Query {
        standings: Rc::new((0..bad.len()).map(standing).collect()),
        safe_depth: job.safe_depth(goal.index).into(),
        proofs: takes_proofs.then(|| Rc::clone(&job.proofs)),
        assumed_proofs: assumed_proofs.into(),
        conjectures: [&job.host.lemmas[..], if events { &[] } else { &earlier }].concat(),
        wanted: Wanted {
            events: events.then(|| Rc::clone(&job.model)),
            lemmas: setting.plan.workers > 1 && tuning.share_lemmas,
            paths: setting.plan.engine == Engine::Induction && !job.is_joint(),
            ..Wanted::default()
        },
        ..Query::new(view, bad, stages.collect(), goal)
    }
}

/// The proved bad states that the cone of this one decides, and the numbers of their proofs.
fn helpers(job: &Job, circuit: &Circuit, index: usize) -> (Vec<usize>, Vec<usize>) {
    let tuning = &job.setting.tuning;
    if !(tuning.joint && tuning.share_invariants && circuit.bad.len() > 1 && job.proofs.count() > 0)
    {
        return Default::default();
    }
    let mut is_inside = circuit.cone([circuit.bad[index]]).members;
    is_inside[0] = true;
    for (own, operands) in (circuit.first_gate()..).zip(&circuit.gates) {
        is_inside[own] = operands.iter().all(|operand| is_inside[operand.var().index()]);
    }
    job.meter().add(circuit.variables() / 2 + circuit.bad.len());
    let helper = |other: usize| match (job.ledger.status(Property::bad(other)), circuit.bad[other])
    {
        (Status::Proved(Some(number)), bad) if bad.constant().is_none() => {
            is_inside[bad.var().index()].then_some((other, number))
        }
        _ => None,
    };
    (0..circuit.bad.len()).filter_map(helper).take(MAX_HELPERS).unzip()
}

/// The first claim about a bad state of another view than the model's own.
pub async fn answer(job: &Job, view: &Rc<View>, index: usize, stages: Rc<[Stage]>) -> Answer {
    let query = Query::new(Rc::clone(view), vec![index], stages, Property::bad(index));
    Search::new(&job.setting, query).next_claim(|depth| job.raise_safe_depth([index], depth)).await
}
