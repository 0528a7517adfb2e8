//! Random circuits with justice, fairness and constraints, against an explicit search for fair
//! cycles.

use super::{messages, model_of, random_host_options, random_options, seeds};
use crate::circuit::random::{explore, random_circuit};
use crate::circuit::{Circuit, Lasso, Lit, LivenessProof, Model, Monitor, Property, Var};
use crate::claim::Claim;
use crate::engine::{Actor, Engine};
use crate::evidence::{check_lasso, check_liveness_proof, verify};
use crate::options::{HostOptions, Options};
use crate::report::{Evidence, PropertyReport};
use crate::wire::{Message, WireLiveness, justice_certificate};
use crate::work::{Meter, finish};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::rc::Rc;

fn random_literal(circuit: &Circuit, random: &mut Rng) -> Lit {
    match circuit.bad.get(random.usize(0..5)) {
        Some(&rare) => rare,
        None => Var::new(random.usize(0..circuit.variables())).being(random.bool()),
    }
}

fn random_live_circuit(seed: u64) -> Circuit {
    let (mut circuit, random) = (random_circuit(seed), &mut Rng::with_seed(!seed));
    let mut literals = |count: usize| -> Vec<Lit> {
        (0..random.usize(0..=count)).map(|_| random_literal(&circuit, random)).collect()
    };
    let (justice, fairness) = (vec![literals(2), literals(3)], literals(seed as usize % 5 / 2));
    (circuit.justice, circuit.fairness) = (justice, fairness);
    circuit
}

/// Is there a reachable cycle of states with a step for each of `justice` and of fairness?
fn has_fair_cycle(circuit: &Circuit, justice: &[Lit]) -> bool {
    let number = |bits: &[bool]| bits.iter().fold(0, |all, &bit| 2 * all + usize::from(bit));
    let steps = explore(circuit).steps;
    let ends = |values: &Vec<bool>| {
        let next: Vec<bool> =
            circuit.latches.iter().map(|latch| latch.next.under(values)).collect();
        (number(&values[circuit.latch_range()]), number(&next))
    };
    let edges: Vec<(usize, usize)> = steps.iter().map(ends).collect();
    let mut successors: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    edges.iter().for_each(|&(from, to)| successors.entry(from).or_default().push(to));
    let reached_from = |start: usize| {
        let (mut reached, mut pending) = (vec![false; 1 << circuit.latches.len()], vec![start]);
        while let Some(state) = pending.pop() {
            let next = successors.get(&state).into_iter().flatten();
            pending.extend(next.filter(|&&next| !std::mem::replace(&mut reached[next], true)));
        }
        reached
    };
    let reaches: Vec<Vec<bool>> = (0..1 << circuit.latches.len()).map(reached_from).collect();
    (0..reaches.len()).filter(|&state| reaches[state][state]).any(|state| {
        justice.iter().chain(&circuit.fairness).all(|literal| {
            steps.iter().zip(&edges).any(|(values, &(from, to))| {
                literal.under(values) && reaches[state][from] && reaches[to][state]
            })
        })
    })
}

fn is_valid(model: &Model, evidence: &[u8], property: Property) -> bool {
    let meter = Rc::new(Meter::default());
    finish(&meter, verify(model, evidence, Some(property), &meter)).unwrap().outcome.is_ok()
}

fn report(model: &Rc<Model>, index: usize, evidence: Evidence) -> PropertyReport {
    PropertyReport { index, safe_depth: 0, evidence: Some(evidence), model: Rc::clone(model) }
}

fn only_justice(options: Options) -> Options {
    Options { properties: None, justice: Some(vec![0, 1]), ..options }
}

/// Each method in turn is the only one.
fn forced(seed: u64) -> Options {
    let mut off = vec!["livenessToSafety", "kLiveness", "rlive", "simulate"];
    off.remove(seed as usize % 3);
    off.extend(seed.is_multiple_of(2).then_some("stabilise"));
    let tuning = off.iter().map(|&name| (name.into(), 0.0)).collect();
    only_justice(Options { tuning, ..Options::default() })
}

#[test]
fn every_verdict_agrees_with_a_search_for_fair_cycles_and_its_evidence_is_valid() {
    let mut counts = FxHashMap::<&str, usize>::default();
    for seed in seeds(600) {
        let (circuit, random) = (random_live_circuit(seed), &mut Rng::with_seed(seed));
        let model = model_of(&circuit, seed % 2 == 0);
        let fails: Vec<bool> =
            circuit.justice.iter().map(|one| has_fair_cycle(&circuit, one)).collect();
        let engine = [Engine::Auto, Engine::Ic3, Engine::Bmc][random.usize(0..3)];
        let mut mixed = random_options(engine, random);
        mixed.justice = mixed.properties.as_ref().map(|_| vec![1, 0]);
        let host = random_host_options(&circuit, random);
        for (options, host) in [(forced(seed), HostOptions::default()), (mixed, host)] {
            let (sent, run) = messages(&model, &options, host, random);
            let is_vacuity = |message: &Message| matches!(message, Message::Warning(one) if one.code == "vacuous" && one.step.is_none());
            if sent.iter().any(is_vacuity) {
                assert!(!has_fair_cycle(&circuit, &[]), "seed {seed}");
                *counts.entry("vacuous").or_default() += 1;
            }
            for (index, &fails) in fails.iter().enumerate() {
                let property = Property::justice(index);
                let Some(evidence) = run.evidence(property) else {
                    assert!(options.max_depth.is_some(), "seed {seed}: {property} is undecided");
                    continue;
                };
                let kind = match &*evidence.claim {
                    Claim::Liveness { proof, .. } => match &proof.monitor {
                        Monitor::Return { .. } => "no return",
                        Monitor::Rounds { shoals, .. } if !shoals.bits.is_empty() => "shoals",
                        Monitor::Rounds { rank, .. } if !rank.bits.is_empty() => "ranked",
                        Monitor::Rounds { rounds: 0, .. } => "no round",
                        Monitor::Rounds { .. } => "some rounds",
                    },
                    _ => "lasso",
                };
                *counts.entry(kind).or_default() += 1;
                assert_eq!(kind == "lasso", fails, "seed {seed}: {property}");
                let report = report(&model, index, evidence);
                let file = report.witness().map(Vec::from).or(report.certificate()).unwrap();
                assert!(is_valid(&model, &file, property), "seed {seed}: {property}, {kind}");
            }
        }
    }
    assert!(counts.len() == 7 && counts.values().all(|&count| count >= 5), "{counts:?}");
}

fn damage_lasso(lasso: &mut Lasso, random: &mut Rng) {
    let (trace, step) = (&mut lasso.trace, random.usize(0..lasso.loop_start + 1));
    let steps = trace.inputs.len();
    let mut flip = |row: &mut Vec<bool>| row.iter_mut().for_each(|bit| *bit ^= random.bool());
    match (step + steps) % 4 {
        0 => flip(&mut trace.initial),
        1 => trace.inputs.iter_mut().for_each(flip),
        2 => drop(trace.inputs.pop()),
        _ => lasso.loop_start = random.usize(0..=steps),
    }
}

/// Runs the loop until all latches repeat, and looks at every step on the way.
fn really_fails(circuit: &Circuit, justice: usize, Lasso { trace, loop_start }: &Lasso) -> bool {
    let (stem, cycle) = trace.inputs.split_at((*loop_start).min(trace.inputs.len()));
    let rounds = 1 << circuit.latches.len();
    let rows = stem.iter().chain(cycle.iter().cycle().take(2 * rounds * cycle.len()));
    let (mut values, mut state) = (circuit.blank_values(), trace.initial.clone());
    let mut missing = circuit.recurring(&circuit.justice[justice]);
    for (step, inputs) in rows.enumerate() {
        circuit.evaluate_step(inputs, &state, &mut values);
        if step == 0 && circuit.initial_state(inputs, &state) != state
            || !circuit.constraints_hold(&values)
        {
            return false;
        }
        if step >= stem.len() + rounds * cycle.len() {
            missing.retain(|literal| !literal.under(&values));
        }
        state = circuit.next_state(&values);
    }
    missing.is_empty()
}

fn damage_proof(circuit: &Circuit, proof: &mut LivenessProof, random: &mut Rng) {
    proof.safety.clauses.retain(|_| random.u8(0..8) > 0);
    match &mut proof.monitor {
        Monitor::Rounds { rank, .. } if !circuit.latches.is_empty() => {
            let latch = circuit.latch(random.usize(0..circuit.latches.len()));
            rank.bits.insert(random.usize(0..=rank.bits.len()), latch.being(random.bool()));
        }
        Monitor::Rounds { rounds, .. } => *rounds += 1,
        Monitor::Return { latches } => random.shuffle(latches),
    }
}

/// Evidence is tried on a circuit with one change, and is itself damaged. What passes must be true.
#[test]
fn damaged_evidence_passes_only_where_it_is_still_true() {
    let (meter, mut refusals) = (Rc::new(Meter::default()), [0; 3]);
    for seed in seeds(600) {
        let (circuit, random) = (random_live_circuit(seed), &mut Rng::with_seed(seed));
        let model = model_of(&circuit, true);
        let run = messages(&model, &forced(seed), HostOptions::default(), random).1;
        let evidence = run.evidence(Property::justice(0)).unwrap();
        for _ in 0..6 {
            let (mut changed, literal) = (circuit.clone(), random_literal(&circuit, random));
            match (random.u8(0..4), changed.latches.len()) {
                (0, _) => changed.justice[0].iter_mut().for_each(|own| *own = !*own),
                (1, _) => changed.constraints.clear(),
                (2, count @ 1..) => changed.latches[random.usize(0..count)].next = literal,
                _ => changed.justice[0] = vec![literal],
            }
            match &*evidence.claim {
                Claim::Lasso { lasso, .. } => {
                    let mut lasso = Lasso::clone(lasso);
                    damage_lasso(&mut lasso, random);
                    let passes = check_lasso(&changed, 0, &lasso).is_ok();
                    assert!(!passes || really_fails(&changed, 0, &lasso), "seed {seed}");
                    refusals[0] += usize::from(!passes);
                }
                Claim::Liveness { proof, .. } if has_fair_cycle(&changed, &changed.justice[0]) => {
                    let mut proof = LivenessProof::clone(proof);
                    if random.bool() {
                        damage_proof(&circuit, &mut proof, random);
                    }
                    let check = check_liveness_proof(&changed, 0, &proof, &meter);
                    assert!(finish(&meter, check).is_err(), "seed {seed}");
                    refusals[1] += 1;
                    // Written for the changed circuit, a certificate meets the obligations of shape.
                    let changed = model_of(&changed, true);
                    let claim = Rc::new(Claim::Liveness { justice: 0, proof });
                    let own =
                        report(&changed, 0, Evidence { claim, ..evidence.clone() }).certificate();
                    for file in
                        own.into_iter().chain(report(&model, 0, evidence.clone()).certificate())
                    {
                        assert!(!is_valid(&changed, &file, Property::justice(0)), "seed {seed}");
                        refusals[2] += 1;
                    }
                }
                _ => {}
            }
        }
    }
    assert!(refusals.iter().all(|&count| count > 100), "{refusals:?}");
}

#[test]
fn proofs_by_different_methods_join_into_one_certificate() {
    let (meter, mut joined) = (Rc::new(Meter::default()), 0);
    for seed in seeds(400) {
        let (mut circuit, random) = (random_live_circuit(seed), &mut Rng::with_seed(seed));
        circuit.bad.clear();
        let model = model_of(&circuit, true);
        let proof = |index: usize| {
            let options = forced(random.u64(..));
            let run = messages(&model, &options, HostOptions::default(), random).1;
            match &*run.evidence(Property::justice(index))?.claim {
                Claim::Liveness { proof, .. } => Some((index, WireLiveness::new(proof))),
                _ => None,
            }
        };
        let Some(proofs) = (0..2).map(proof).collect::<Option<Vec<_>>>() else { continue };
        let file = justice_certificate(&model, &[], &proofs, true).unwrap();
        let whole = finish(&meter, verify(&model, &file, None, &meter)).unwrap();
        assert_eq!(whole.outcome, Ok(()), "seed {seed}");
        assert!(is_valid(&model, &file, Property::justice(1)), "seed {seed}");
        joined += 1;
    }
    assert!(joined > 30, "{joined}");
}

#[test]
fn earlier_evidence_decides_without_a_search() {
    for seed in seeds(100) {
        let (model, random) =
            (model_of(&random_live_circuit(seed), true), &mut Rng::with_seed(seed));
        let first = messages(&model, &forced(seed), HostOptions::default(), random).1;
        let mut host = HostOptions::default();
        for property in [0, 1].map(Property::justice) {
            match &*first.evidence(property).unwrap().claim {
                Claim::Lasso { lasso, .. } => host.traces.push(lasso.trace.clone()),
                Claim::Liveness { proof, .. } => host.liveness.push((property, proof.clone())),
                other => panic!("{other:?}"),
            }
        }
        let sent = messages(&model, &only_justice(Options::default()), host, random).0;
        let engines = sent.iter().filter_map(|message| match message {
            Message::Live { engine, .. } | Message::Lasso { engine, .. } => Some(*engine),
            _ => None,
        });
        assert_eq!(engines.collect::<Vec<_>>(), [Actor::Hints; 2], "seed {seed}");
    }
}

#[test]
fn a_reset_that_only_hashing_makes_constant_does_not_spoil_a_proof() {
    let text = b"aag 5 0 3 0 2 0 0 1\n2 2 2\n4 4 9\n6 1 0\n1\n10\n8 2 3\n10 4 7\n";
    let tuning = ["kLiveness", "rlive", "simplify"].map(|name| (name.into(), 0.0)).into();
    let (model, options) = (
        Rc::new(crate::format::read_aiger(text).unwrap()),
        Options { tuning, ..Options::default() },
    );
    let run = messages(&model, &options, HostOptions::default(), &mut Rng::with_seed(0)).1;
    assert!(run.evidence(Property::justice(0)).unwrap().claim.is_proof());
}
