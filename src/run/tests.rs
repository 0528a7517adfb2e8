//! Hunts for wrong verdicts: random circuits, under every engine and switch, against exhaustive
//! search. `KSTEP_CIRCUITS` sets how many, and `KSTEP_FIRST_SEED` replays a failure.

mod arrays;
mod faults;
mod goals;
mod liveness;
mod terms;

use super::{Run, Status};
use crate::circuit::random::{explore, random_circuit};
use crate::circuit::{Circuit, Lit, Model, Proof, Property, Trace};
use crate::claim::Claim;
use crate::engine::Engine;
use crate::evidence::{certificate, certifies, check_trace};
use crate::format::{read_aiger, write_aiger};
use crate::options::{HostOptions, Options};
use crate::tuning::SWITCHES;
use crate::wire::{Failure, Message};
use fastrand::Rng;
use std::rc::Rc;

const ENGINES: [Engine; 5] =
    [Engine::Auto, Engine::Ic3, Engine::Paper, Engine::Bmc, Engine::Induction];

pub(super) fn seeds(default_count: u64) -> std::ops::Range<u64> {
    let number = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let first = number("KSTEP_FIRST_SEED", 0);
    first..first + number("KSTEP_CIRCUITS", default_count)
}

pub(super) fn model_of(circuit: &Circuit, binary: bool) -> Rc<Model> {
    Rc::new(read_aiger(&write_aiger(circuit, binary)).unwrap())
}

fn random_clause(circuit: &Circuit, random: &mut Rng) -> Vec<Lit> {
    let count = if circuit.latches.is_empty() { 0 } else { random.usize(1..=3) };
    (0..count)
        .map(|_| circuit.latch(random.usize(0..circuit.latches.len())).being(random.bool()))
        .collect()
}

pub(super) fn random_options(engine: Engine, random: &mut Rng) -> Options {
    let unusual = random.bool();
    let mut tuning = Vec::new();
    for switch in SWITCHES {
        if unusual && random.u8(0..3) == 0 {
            tuning.push((
                switch.name.to_string(),
                f64::from(random.u32(switch.min..=switch.max.min(4))),
            ));
        }
    }
    let bounded = matches!(engine, Engine::Bmc | Engine::Induction) || random.u8(0..8) == 0;
    let max_depth = bounded.then(|| random.usize(0..12));
    Options {
        engine,
        properties: (random.u8(0..5) == 0).then(|| vec![0]),
        seed: random.u64(..),
        shortest: random.bool(),
        check_depth: random.u8(0..4) == 0,
        max_depth,
        tuning,
        ..Options::default()
    }
}

/// Hints that are mostly wrong.
pub(super) fn random_host_options(circuit: &Circuit, random: &mut Rng) -> HostOptions {
    let workers = random.usize(1..=8);
    let mut host = HostOptions {
        events: random.u8(0..4) == 0,
        worker: random.usize(0..workers),
        workers,
        ..HostOptions::default()
    };
    if random.u8(0..4) == 0 {
        host.lemmas = (0..6).map(|_| random_clause(circuit, random)).collect();
        let (clauses, depth) = (host.lemmas.clone(), random.usize(1..4));
        host.proofs = vec![Proof { clauses, depth, ..Proof::default() }];
        host.claims = (0..3).map(|_| Some(random_clause(circuit, random))).collect();
        let mut bits = |count| (0..count).map(|_| random.bool()).collect();
        host.traces = vec![Trace {
            initial: bits(circuit.latches.len()),
            inputs: (0..6).map(|_| bits(circuit.inputs)).collect(),
        }];
    }
    host
}

pub(super) fn messages(
    model: &Rc<Model>,
    options: &Options,
    host: HostOptions,
    random: &mut Rng,
) -> (Vec<Message>, Run) {
    let mut run = Run::new(model, options, host).unwrap();
    // As if each property had been begun, so that false lemmas reach even the quickest search.
    for property in 0..model.circuit.bad.len() {
        let lemmas = (0..random.usize(0..4))
            .map(|_| (random.usize(0..5), random_clause(&model.circuit, random)));
        run.job.lemmas.borrow_mut().offers.insert(Property::bad(property), lemmas.collect());
    }
    let case = || format!("{options:?}\n{}", write_aiger(&model.circuit, false).escape_ascii());
    while run.step().unwrap_or_else(|error| panic!("{error:?}, {}", case())) != Status::Finished {}
    (run.take_messages(), run)
}

/// The `forced` switches are set to "always".
fn agrees_with_exhaustive_search(seed: u64, engine: Engine, forced: &[&str]) {
    let random = &mut Rng::with_seed(seed ^ (engine as u64) << 40);
    let circuit = random_circuit(seed);
    let (truth, model) = (explore(&circuit), model_of(&circuit, random.bool()));
    let mut options = random_options(engine, random);
    let mut host = random_host_options(&circuit, random);
    if !forced.is_empty() {
        options.tuning.extend(forced.iter().map(|&name| (name.to_string(), 2.0)));
        let is_joint = forced == ["deferQueries"];
        options.tuning.extend([("simulate".into(), 0.0), ("joint".into(), f64::from(is_joint))]);
        let workers = if is_joint { 2 } else { 8 };
        (host.workers, host.worker, host.events) = (workers, random.usize(..workers), false);
    }
    let claims = host.claims.clone();
    let case = format!("seed {seed}, {options:?}");
    let (mut ended, mut safe_depths) = (vec![0; circuit.bad.len()], vec![0; circuit.bad.len()]);
    let (mut warned_of_first_step, mut limited) = (false, Vec::new());
    let (messages, run) = messages(&model, &options, host, random);
    for message in messages {
        match message {
            Message::Proof { decides, .. } => {
                for property in decides {
                    assert_eq!(truth.shortest[property.index], None, "{case}");
                    let proof = run.evidence(property).unwrap().proof(&circuit).unwrap();
                    let witness = certificate(&circuit, &proof).unwrap();
                    assert_eq!(certifies(&circuit, property.index, &witness), Ok(()), "{case}");
                    ended[property.index] += 1;
                }
            }
            Message::Trace { failures, .. } => {
                for Failure { property, length, shortest, is_final } in failures {
                    let least = truth.shortest[property.index].expect(&case);
                    assert!(!shortest || length == least, "{case}");
                    assert!(shortest || !(is_final && options.shortest), "{case}");
                    // The paper's `push` follows states beyond the frontier, and so may find more.
                    let limit = options.max_depth.filter(|_| engine != Engine::Paper);
                    assert!(length <= limit.unwrap_or(usize::MAX), "{case}");
                    if is_final {
                        let evidence = run.evidence(property).unwrap();
                        let Claim::Trace { trace, .. } = &*evidence.claim else { panic!("{case}") };
                        let trace = trace.first_steps(evidence.length);
                        let replayed = check_trace(&circuit, circuit.bad[property.index], &trace);
                        assert_eq!(replayed, Ok(length), "{case}");
                        ended[property.index] += 1;
                    }
                }
            }
            Message::Limit { properties, .. } => {
                for Property { index, .. } in properties {
                    assert!(safe_depths[index] >= options.max_depth.expect(&case), "{case}");
                    limited.push(index);
                }
            }
            Message::SafeDepth { properties, depth } => {
                for Property { index, .. } in properties {
                    assert!(truth.shortest[index].is_none_or(|length| depth < length), "{case}");
                    safe_depths[index] = depth;
                }
            }
            Message::Claims { unproved } => {
                for (_, claim) in claims
                    .iter()
                    .flatten()
                    .enumerate()
                    .filter(|(index, _)| !unproved.contains(index))
                {
                    assert!(
                        truth
                            .steps
                            .iter()
                            .all(|step| claim.iter().any(|literal| literal.under(step))),
                        "{case}"
                    );
                }
            }
            Message::Warning(warning) => warned_of_first_step |= warning.step == Some(0),
            _ => {}
        }
    }
    for &Property { index, .. } in run.properties() {
        assert!(ended[index] == 1 || ended[index] == 0 && limited.contains(&index), "{case}");
    }
    let proofs = &run.job.proofs;
    let whole = proofs.whole(&circuit, (0..proofs.count()).collect());
    let witness = certificate(&circuit, &whole).unwrap();
    for index in whole.properties {
        assert_eq!(certifies(&circuit, index, &witness), Ok(()), "{case}");
    }
    assert_eq!(warned_of_first_step, !truth.has_first_step, "{case}");
}

#[test]
fn every_engine_agrees_with_exhaustive_search() {
    for seed in seeds(3000) {
        ENGINES.into_iter().for_each(|engine| agrees_with_exhaustive_search(seed, engine, &[]));
    }
}

#[test]
fn every_rare_technique_agrees_when_it_is_forced_on() {
    let all = [
        "signalCorrespondence",
        "internalSignals",
        "largeSteps",
        "shallowBmc",
        "abstractConstraints",
    ];
    for seed in seeds(700) {
        for forced in all.chunks(1).chain([&all[..]]) {
            let engine = [Engine::Ic3, Engine::Auto][seed as usize % 2];
            agrees_with_exhaustive_search(seed, engine, forced);
        }
    }
}

#[test]
fn joint_induction_agrees_when_it_puts_off_queries() {
    for seed in seeds(1500) {
        let engine = [Engine::Auto, Engine::Induction][seed as usize % 2];
        agrees_with_exhaustive_search(seed, engine, &["deferQueries"]);
    }
}

#[test]
fn a_switch_that_does_not_exist_is_a_bad_option() {
    let options = Options { tuning: vec![("parentLemmas".into(), 0.0)], ..Options::default() };
    let error =
        Run::new(&model_of(&random_circuit(0), true), &options, HostOptions::default()).err();
    assert_eq!(error.unwrap().code, crate::error::ErrorCode::BadOption);
}

#[test]
fn the_random_circuits_are_varied() {
    let lengths: Vec<Option<usize>> =
        (0..1000).flat_map(|seed| explore(&random_circuit(seed)).shortest).collect();
    let count =
        |wanted: fn(&Option<usize>) -> bool| lengths.iter().filter(|length| wanted(length)).count();
    assert!(count(Option::is_none) > 400 && count(Option::is_some) > 400);
    assert!(count(|length| length.is_some_and(|length| length > 4)) > 40);
}

#[test]
fn a_run_repeats() {
    for seed in 0..200 {
        let model = model_of(&random_circuit(seed), true);
        let run = || {
            format!(
                "{:?}",
                messages(
                    &model,
                    &Options::default(),
                    HostOptions::default(),
                    &mut Rng::with_seed(0)
                )
                .0
            )
        };
        assert_eq!(run(), run());
    }
}
