//! Goals of all roles share one run and one simplification.

use super::{messages, seeds};
use crate::blast;
use crate::circuit::random::{explore, random_circuit};
use crate::circuit::{Circuit, Latch, Lit, Property};
use crate::engine::Engine;
use crate::format::btor2::read_btor2;
use crate::options::{Condition, HostOptions, Options};
use crate::run::job::Job;
use crate::run::{Run, Status};
use crate::simplify::{CONSTANTS, EQUIVALENT_LATCHES, FIRST_STEP, PASSES_RUN, SWEEP};
use crate::view::{Transform, View};
use crate::wire::Message;
use crate::work::finish;
use fastrand::Rng;
use std::rc::Rc;

/// Two equal counters of 24 bits, and two registers that multiply and so stay hard. Line 31 is
/// never true, and line 32 is true in step 3.
const MODEL: &str = "1 sort bitvec 1\n2 sort bitvec 24\n3 zero 2\n4 one 2\n5 input 2 x\n6 input 1 go\n\
    7 state 2 a\n8 init 2 7 3\n9 inc 2 7\n10 next 2 7 9\n11 state 2 b\n12 init 2 11 3\n13 inc 2 11\n\
    14 next 2 11 13\n15 state 2 p\n16 init 2 15 4\n17 state 2 q\n18 init 2 17 4\n19 mul 2 15 5\n\
    20 mul 2 5 17\n21 add 2 19 7\n22 add 2 11 20\n23 next 2 15 21\n24 next 2 17 22\n25 neq 1 15 17\n\
    26 redand 1 7\n27 constd 2 3\n28 state 1 stuck\n29 next 1 28 28\n30 zero 1\n31 and 1 28 6\n\
    32 eq 1 7 27\n33 init 1 28 30\n34 or 1 6 -26\n35 constraint 34\n";

fn model(properties: &str) -> Rc<crate::circuit::Model> {
    Rc::new(blast::model(read_btor2(format!("{MODEL}{properties}").as_bytes()).unwrap()))
}

fn conditions() -> Vec<Condition> {
    let condition = |node, index| Condition { node, properties: vec![Property::bad(index)] };
    vec![condition(31, 0), condition(32, 1)]
}

#[test]
fn each_costly_pass_runs_once_for_assertions_covers_and_liveness() {
    let model = model("40 bad 31\n41 bad 25\n42 bad 32\n43 bad 26\n44 justice 1 26\n");
    let covers = vec![Property::bad(2), Property::bad(3)];
    let host = HostOptions {
        covers,
        conditions: conditions(),
        asks_about_runs: true,
        ..HostOptions::default()
    };
    let mut run = Run::new(&model, &Options::default(), host).unwrap();
    PASSES_RUN.take();
    let count =
        |pass: &str| PASSES_RUN.with_borrow(|all| all.iter().filter(|&&one| one == pass).count());
    // The counter is too deep for any engine, so each search comes to its last stage.
    while run.job.meter().work() < 200_000_000 {
        assert_ne!(run.step().unwrap(), Status::Finished);
    }
    assert!(count(CONSTANTS.name) >= 8, "only {} views were simplified", count(CONSTANTS.name));
    assert_eq!([EQUIVALENT_LATCHES.name, SWEEP.name].map(count), [1, 1]);
}

#[test]
fn conditions_are_answered_in_the_same_run_and_leave_no_mark_on_the_evidence() {
    let model = model("40 bad 31\n41 and 1 32 28\n42 bad 41\n");
    for engine in [Engine::Auto, Engine::Induction, Engine::Paper] {
        let host = HostOptions {
            conditions: conditions(),
            asks_about_runs: true,
            ..HostOptions::default()
        };
        let options = Options {
            engine,
            max_depth: (engine == Engine::Induction).then_some(2),
            ..Options::default()
        };
        let (sent, run) = messages(&model, &options, host, &mut Rng::with_seed(0));
        let mut answers = Vec::new();
        for message in sent {
            match message {
                Message::Enabled { properties, is_ever } => {
                    answers.push((properties[0].index, is_ever))
                }
                Message::Runs { end } => answers.push((2, end.is_none())),
                Message::Trace { .. } => panic!("the trace of a condition is no one's verdict"),
                _ => {}
            }
        }
        answers.sort_unstable();
        assert_eq!(answers, [(0, false), (1, true), (2, true)], "{engine:?}");
        for index in [0, 1] {
            let proof = run.evidence(Property::bad(index)).unwrap().proof(&model.circuit).unwrap();
            assert!(proof.properties.iter().all(|&proved| proved < 2), "{proof:?}");
        }
    }
}

/// A counter of 10 bits must not reach `limit`, unless a cell of a huge memory of zeros is 1.
#[test]
fn the_end_of_all_runs_is_found_also_behind_a_large_array() {
    for (limit, escape) in [(700, 12), (40, 17)] {
        let text = format!(
            "1 sort bitvec 1\n2 sort bitvec 10\n3 sort bitvec 30\n4 sort array 3 1\n5 zero 2\n6 state 2\n\
             7 init 2 6 5\n8 inc 2 6\n9 next 2 6 8\n12 zero 1\n13 state 4\n14 init 4 13 12\n15 next 4 13 13\n\
             16 input 3\n17 read 1 13 16\n18 constd 2 {limit}\n19 neq 1 6 18\n20 or 1 19 {escape}\n\
             21 constraint 20\n22 bad 12\n"
        );
        let model = Rc::new(blast::model(read_btor2(text.as_bytes()).unwrap()));
        let host = HostOptions { asks_about_runs: true, ..HostOptions::default() };
        let (sent, _) = messages(&model, &Options::default(), host, &mut Rng::with_seed(0));
        assert!(
            sent.iter().any(|one| matches!(one, Message::Runs { end } if *end == Some(limit))),
            "{sent:?}"
        );
    }
}

struct Same;

impl Transform for Same {
    fn back(&self, claim: crate::claim::Claim) -> Option<crate::claim::Claim> {
        Some(claim)
    }
}

/// Each latch gets a twin that some readers take instead, so that the costly passes have work.
fn with_twins(mut circuit: Circuit, random: &mut Rng) -> Circuit {
    let (first_gate, count) = (circuit.first_gate() as u32, circuit.latches.len() as u32);
    let first_latch = first_gate - count;
    let mut moved = |one: Lit| {
        let variable = one.code() / 2;
        let moves = variable >= first_gate || variable >= first_latch && random.bool();
        Lit::from_code(one.code() + if moves { 2 * count } else { 0 })
    };
    let latches = circuit.latches.iter().chain(&circuit.latches);
    let latch = |one: &Latch| Latch { next: moved(one.next), reset: one.reset.map(&mut moved) };
    circuit.latches = latches.map(latch).collect();
    let literals =
        circuit.gates.iter_mut().flatten().chain(&mut circuit.bad).chain(&mut circuit.constraints);
    literals.for_each(|literal| *literal = moved(*literal));
    circuit
}

#[test]
fn a_derived_view_takes_merges_that_hold_and_whose_proof_passes_in_its_own_cone() {
    use crate::circuit::{Invariant, Var};
    const COSTLY: &[crate::simplify::Pass] = &[FIRST_STEP, CONSTANTS, EQUIVALENT_LATCHES, SWEEP];
    let mut merged = 0;
    for seed in seeds(1500) {
        let circuit = random_circuit(seed);
        if circuit.latches.len() > 5 {
            continue;
        }
        let circuit = with_twins(circuit, &mut Rng::with_seed(seed));
        let run =
            Run::new(&super::model_of(&circuit, true), &Options::default(), HostOptions::default());
        let Job { worker, setting, .. } = &*run.as_ref().unwrap().job;
        let (root, meter): (&Rc<View>, _) = (&worker.view, &setting.meter);
        let circuit = root.circuit();
        let image = (0..circuit.variables()).map(Var::new).map(|own| (own, own.lit())).collect();
        let derived = root.derive(Rc::clone(circuit), vec![0], vec![image], Same);
        let simplify = derived.simplified(COSTLY, [Some(0)].into_iter(), &setting.tuning, meter);
        let mut reduction = finish(meter, simplify);
        assert_eq!(
            explore(&reduction.circuit).shortest[0],
            explore(circuit).shortest[0],
            "seed {seed}"
        );
        let facts = reduction.original_invariant(Invariant::default()).detach(circuit);
        merged += usize::from(facts.clauses.iter().any(|clause| clause.len() == 2));
        let check = crate::evidence::check_proof(circuit, &facts, &[], meter);
        assert_eq!(finish(meter, check), Ok(()), "seed {seed}");
    }
    assert!(merged > 50, "{merged}");
}
