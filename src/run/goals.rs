//! Turns a request into goals with roles, and into the jobs that decide them.

use super::job::{Goals, Job, Worker};
use super::ledger::{Ledger, Role};
use super::outbox::Outbox;
use crate::budget;
use crate::circuit::{Lit, Model, Property, PropertyKind};
use crate::engine::Engine;
use crate::error::{Error, ErrorCode};
use crate::options::{Condition, HostOptions, Options};
use crate::portfolio::{Plan, Progress, Setting};
use crate::tuning::Tuning;
use crate::view::{Blasting, View};
use crate::words::{self, NodeId, Sort};
use crate::work::Meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;

/// The job for the user's goals, and those in the order in which they were asked for.
pub fn of_user(
    model: &Rc<Model>,
    options: &Options,
    mut host: HostOptions,
) -> Result<(Job, Vec<Property>), Error> {
    let circuit = &model.circuit;
    if circuit.bad.len() + circuit.justice.len() == 0 {
        let kinds = if model.words.is_some() { "bad state" } else { "bad state, output" };
        let message = format!("the model has nothing to check: no {kinds} or justice property");
        return Err(Error::new(ErrorCode::NoProperty, message));
    }
    let mut asked = host.properties.take().unwrap_or_else(|| options.chosen(circuit));
    let enabled = host.conditions.iter().flat_map(|condition| &condition.properties);
    if let Some(property) = asked.iter().chain(enabled).find(|&&property| !circuit.has(property)) {
        let message = format!("the model has no property {property}");
        return Err(Error::new(ErrorCode::BadOption, message));
    }
    let mut listed = FxHashSet::default();
    asked.retain(|&property| listed.insert(property));
    host.traces.retain(|trace| {
        trace.initial.len() == circuit.latches.len()
            && !trace.inputs.is_empty()
            && trace.inputs.iter().all(|row| row.len() == circuit.inputs)
    });

    let setting = setting(options, &host, asked.first().copied().unwrap_or_default())?;
    let covers: FxHashSet<&Property> = host.covers.iter().collect();
    let role = |goal| if covers.contains(&goal) { Role::Cover } else { Role::Assertion };
    let mut roles: Vec<(Property, Role)> = asked.iter().map(|&goal| (goal, role(goal))).collect();
    // Of several workers, only the first looks for vacuity.
    let extended = match setting.plan.worker {
        0 => with_goals_about_vacuity(model, &host.conditions, &mut roles)?,
        _ => Rc::clone(model),
    };
    let ledger = Ledger::new(&extended.circuit);
    roles.iter().for_each(|(goal, role)| ledger.edit(*goal).role = Some(role.clone()));
    let goals = Goals::new(asked.clone(), 0..circuit.bad.len(), &ledger);

    // The one simplification serves the cones of all goals, and of all that a joint search takes up.
    let circuit = &extended.circuit;
    let is_joint = setting.tuning.joint && !goals.bad().is_empty();
    let bad = (0..circuit.bad.len()).filter(|&at| is_joint || ledger.is_wanted(Property::bad(at)));
    let justice = roles.iter().filter(|(goal, _)| goal.kind == PropertyKind::Justice);
    let kept: Vec<Lit> =
        justice.flat_map(|(goal, _)| circuit.recurring(&circuit.justice[goal.index])).collect();
    let worker = Rc::new(Worker {
        view: View::new(circuit.clone(), Blasting::of(&extended), bad.collect(), kept),
        outbox: Outbox::new(model, std::mem::take(&mut host.watched)),
        model: extended,
        ledger,
        proofs: Rc::default(),
        lemmas: RefCell::default(),
    });
    let (options, joint) = (options.clone(), RefCell::default());
    Ok((Job { worker, setting, options, host, is_for_user: true, goals, joint }, asked))
}

fn setting(options: &Options, host: &HostOptions, property: Property) -> Result<Setting, Error> {
    let mut tuning = Tuning::new(&options.tuning)?;
    // Events must account for every lemma and every trace.
    if host.events {
        (tuning.ctp, tuning.internal_signals, tuning.word_equalities) = (0, 0, 0);
        (tuning.simulate, tuning.abstract_constraints) = (false, 0);
        // A lesson should show the counterexamples to generalization that these would hide.
        tuning.known_transitions = false;
    }
    if host.events || options.engine == Engine::Paper {
        (tuning.correspondence, tuning.joint) = (0, false);
    }
    let workers = host.workers.max(1);
    Ok(Setting {
        meter: Rc::new(Meter::new(options.max_queries)),
        tuning,
        plan: Plan { engine: options.engine, worker: host.worker % workers, workers },
        seed: options.seed,
        max_depth: options.max_depth.unwrap_or(usize::MAX),
        progress: Rc::new(RefCell::new(Progress { property, ..Progress::default() })),
    })
}

/// Gives the model a property for each goal about vacuity, and adds those to `roles`. The inputs,
/// latches and gates stay as they are, so evidence about the one model is about the other too.
fn with_goals_about_vacuity(
    model: &Rc<Model>,
    conditions: &[Condition],
    roles: &mut Vec<(Property, Role)>,
) -> Result<Rc<Model>, Error> {
    let circuit = &model.circuit;
    let may_be_unfair = circuit.fairness.len() + circuit.constraints.len() > 0
        && roles.iter().any(|(goal, _)| goal.kind == PropertyKind::Justice);
    if conditions.is_empty() && !may_be_unfair {
        return Ok(Rc::clone(model));
    }
    let (mut circuit, mut words) = (circuit.clone(), model.words.clone());
    let role = |nodes| words::Role { nodes, label: words::Label::default() };
    if may_be_unfair {
        roles.push((Property::justice(circuit.justice.len()), Role::FairRun));
        circuit.justice.push(Vec::new());
        words.iter_mut().for_each(|words| words.justice.push(role(Vec::new())));
    }
    if let Some(words) = words.as_mut().filter(|_| !conditions.is_empty()) {
        let bits = words.nodes.iter().enumerate().filter(|(_, node)| node.sort == Sort::BIT);
        let by_id: FxHashMap<u64, (NodeId, Lit)> =
            bits.filter_map(|(at, node)| Some((node.id, (at, model.lowest_bits[at]?)))).collect();
        for Condition { node, properties } in conditions {
            let (Some(&(node, bit)), Some(first)) =
                (by_id.get(&u64::from(*node)), properties.first())
            else {
                let message = format!("line {node} of the model is no condition of a property");
                return Err(Error::new(ErrorCode::BadOption, message));
            };
            let list = if first.as_bad().is_some() {
                circuit.bad.push(bit);
                &mut words.bad
            } else {
                circuit.justice.push(vec![bit]);
                &mut words.justice
            };
            roles.push((
                Property { index: list.len(), ..*first },
                Role::Enabled(properties.clone()),
            ));
            list.push(role(vec![node]));
        }
    }
    let (numbering, names) = (model.numbering.clone(), model.names.clone());
    Ok(Rc::new(Model { circuit, words, numbering, names, ..Model::default() }))
}

/// The job for the goals about vacuity that matter once the user's are settled, and its budget.
pub fn about_vacuity(user: &Job, asked: &[Property]) -> (Job, u64) {
    let (ledger, spent) = (&user.ledger, user.meter().work());
    let (mut goals, mut budget) = (Vec::new(), spent.clamp(budget::FAIR_RUN.0, budget::FAIR_RUN.1));
    for goal in user.model.circuit.properties() {
        match &ledger.get(goal).role {
            Some(Role::Enabled(enabled)) if enabled.iter().any(|&one| ledger.holds(one)) => {
                budget = budget::ENABLED.max(spent / 2);
            }
            Some(Role::FairRun)
                if asked.iter().any(|&one| one.kind == goal.kind && ledger.holds(one)) => {}
            _ => continue,
        }
        goals.push(goal);
    }
    // The user's choice of an engine and a depth is about the user's goals.
    let plan = Plan { engine: Engine::Auto, worker: 0, workers: 1 };
    let job = Job {
        worker: Rc::clone(&user.worker),
        setting: Setting { plan, max_depth: usize::MAX, ..user.setting.clone() },
        options: Options::default(),
        host: HostOptions::default(),
        is_for_user: false,
        goals: Goals::new(goals, user.goals.members.end..user.model.circuit.bad.len(), ledger),
        joint: RefCell::default(),
    };
    (job, budget)
}
