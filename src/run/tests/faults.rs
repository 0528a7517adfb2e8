//! A search that errs, or two that disagree, end in the error `internal` and never in a verdict.

use crate::circuit::{Proof, Trace};
use crate::engine::Actor;
use crate::error::{Error, ErrorCode};
use crate::format::read_aiger;
use crate::options::{HostOptions, Options};
use crate::run::context::Fate;
use crate::run::verdicts::{report_guess, report_proof, report_trace};
use crate::run::{Run, Status};
use crate::wire::Message;
use crate::work::finish;
use std::rc::Rc;

/// A 1 moves through two latches. b0 fails in step 2, and b1 is safe.
fn start(options: &Options) -> Run {
    let model = read_aiger(b"aag 3 0 3 0 0 2\n2 1\n4 2\n6 6\n4\n6\n").unwrap();
    Run::new(&Rc::new(model), options, HostOptions::default()).unwrap()
}

fn offer_trace(run: &Run, steps: usize, claimed: &[usize]) -> Result<(), Error> {
    let trace = Trace { initial: vec![false; 3], inputs: vec![Vec::new(); steps] };
    report_trace(&run.context, Actor::Bmc, trace, claimed)
}

fn offer_proof(run: &Run, properties: &[usize]) -> Result<(), Error> {
    let proof = Proof { properties: properties.to_vec(), depth: 1, ..Proof::default() };
    finish(run.context.meter(), report_proof(&run.context, Actor::Ic3, proof, Vec::new())).map(drop)
}

#[track_caller]
fn assert_fault(mut run: Run, outcome: Result<(), Error>, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.code == ErrorCode::Internal && error.message.contains(cause), "{error}");
    let is_verdict = |message: &_| matches!(message, Message::Proof { .. } | Message::Trace { .. });
    assert!(!run.take_messages().iter().any(is_verdict));
}

#[test]
fn sound_evidence_decides() {
    let run = start(&Options::default());
    assert!(offer_trace(&run, 3, &[0]).is_ok() && offer_proof(&run, &[1]).is_ok());
    assert!(run.context.is_done());
}

#[test]
fn evidence_that_is_wrong_for_one_property_decides_none() {
    for (steps, claimed) in [(2, &[0][..]), (3, &[0, 1])] {
        let run = start(&Options::default());
        let outcome = offer_trace(&run, steps, claimed);
        assert_fault(run, outcome, "failed its own check");
    }
    let run = start(&Options::default());
    let outcome = offer_proof(&run, &[0, 1]);
    assert_fault(run, outcome, "failed its own check");
}

#[test]
fn a_wrong_guess_is_no_fault_and_decides_nothing() {
    let run = start(&Options::default());
    let guess = |properties: &[usize]| {
        let proof = Proof { properties: properties.to_vec(), depth: 1, ..Proof::default() };
        finish(run.context.meter(), report_guess(&run.context, proof, Vec::new(), u64::MAX))
    };
    assert!(matches!(guess(&[0, 1]), Ok(None)));
    assert!(run.context.fate(0) == Fate::Open && run.context.fate(1) == Fate::Open);
    assert!(matches!(guess(&[1]), Ok(Some(0))));
    assert!(run.context.fate(0) == Fate::Open && run.context.fate(1) == Fate::Proved(0));
}

#[test]
fn a_property_cannot_both_hold_and_fail() {
    let run = start(&Options::default());
    run.context.seal(0, Fate::Proved(0));
    let outcome = offer_trace(&run, 3, &[0]);
    assert_fault(run, outcome, "b0 is proved, and also fails");

    let run = start(&Options::default());
    run.context.seal(1, Fate::Failed);
    let outcome = offer_proof(&run, &[1]);
    assert_fault(run, outcome, "b1 is proved, and also fails");
}

#[test]
fn a_trace_cannot_end_below_the_safe_depth() {
    let run = start(&Options::default());
    run.context.raise_safe_depth([0], 3);
    let outcome = offer_trace(&run, 3, &[0]);
    assert_fault(run, outcome, "b0 fails in a step that was found safe");
}

#[test]
fn a_false_safe_depth_does_not_pass_its_check() {
    let options = Options {
        engine: crate::Engine::Bmc,
        properties: Some(vec![0]),
        max_depth: Some(5),
        check_depth: true,
        tuning: vec![("joint".into(), 0.0)],
        ..Options::default()
    };
    let mut run = start(&options);
    run.context.raise_safe_depth([0], 5);
    let outcome = std::iter::repeat_with(|| run.step())
        .find(|status| !status.as_ref().is_ok_and(|&status| status != Status::Finished));
    let is_depth = |message: &_| matches!(message, Message::SafeDepth { .. });
    assert!(!run.context.outbox.borrow().iter().any(is_depth));
    assert_fault(run, outcome.unwrap().map(drop), "safe depth for property b0 failed");
}
