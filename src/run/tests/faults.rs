//! A search that errs, or two that disagree, end in the error `internal` and never in a verdict.

use crate::circuit::{Proof, Property, Trace};
use crate::claim::Claim;
use crate::engine::Actor;
use crate::error::{Error, ErrorCode};
use crate::format::read_aiger;
use crate::options::{HostOptions, Options};
use crate::run::admit::{Confidence, admit};
use crate::run::ledger::Status as Verdict;
use crate::run::{Run, Status};
use crate::wire::Message;
use crate::work::finish;
use std::rc::Rc;

/// A 1 moves through two latches. b0 fails in step 2, and b1 is safe.
fn start(options: &Options) -> Run {
    let model = read_aiger(b"aag 3 0 3 0 0 2\n2 1\n4 2\n6 6\n4\n6\n").unwrap();
    Run::new(&Rc::new(model), options, HostOptions::default()).unwrap()
}

/// Says whether the claim has passed.
fn offer(run: &Run, claim: Claim, confidence: Confidence) -> Result<bool, Error> {
    Ok(finish(run.job.meter(), admit(&run.job, Actor::Ic3, claim, confidence))?.is_some())
}

fn offer_trace(run: &Run, steps: usize, claimed: &[usize]) -> Result<(), Error> {
    let trace = Trace { initial: vec![false; 3], inputs: vec![Vec::new(); steps] };
    offer(run, Claim::trace(trace, claimed.to_vec()), Confidence::Sure).map(drop)
}

fn proof_of(properties: &[usize]) -> Claim {
    Claim::proof(Proof { properties: properties.to_vec(), depth: 1, ..Proof::default() })
}

fn offer_proof(run: &Run, properties: &[usize]) -> Result<(), Error> {
    offer(run, proof_of(properties), Confidence::Sure).map(drop)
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
    assert!(run.job.wanted().is_empty());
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
    let guess =
        |properties: &[usize]| offer(&run, proof_of(properties), Confidence::Guess(u64::MAX));
    let verdicts = || [0, 1].map(|index| run.job.ledger.status(Property::bad(index)));
    assert_eq!((guess(&[0, 1]), verdicts()), (Ok(false), [Verdict::Open; 2]));
    assert_eq!((guess(&[1]), verdicts()), (Ok(true), [Verdict::Open, Verdict::Proved(Some(0))]));
}

#[test]
fn a_property_cannot_both_hold_and_fail() {
    let run = start(&Options::default());
    run.job.record_verdict(Property::bad(0), Verdict::Proved(Some(0)));
    let outcome = offer_trace(&run, 3, &[0]);
    assert_fault(run, outcome, "b0 is proved, and also fails");

    let run = start(&Options::default());
    run.job.record_verdict(Property::bad(1), Verdict::Failed);
    let outcome = offer_proof(&run, &[1]);
    assert_fault(run, outcome, "b1 is proved, and also fails");
}

#[test]
fn a_trace_cannot_end_below_the_safe_depth() {
    let run = start(&Options::default());
    run.job.raise_safe_depth([0], 3);
    let outcome = offer_trace(&run, 3, &[0]);
    assert_fault(run, outcome, "b0 fails in a step that was found safe");
}

#[test]
fn a_false_safe_depth_does_not_pass_its_check() {
    let options = Options {
        engine: crate::engine::Engine::Bmc,
        properties: Some(vec![0]),
        max_depth: Some(5),
        check_depth: true,
        tuning: vec![("joint".into(), 0.0)],
        ..Options::default()
    };
    let mut run = start(&options);
    run.job.raise_safe_depth([0], 5);
    let outcome = std::iter::repeat_with(|| run.step())
        .find(|status| !status.as_ref().is_ok_and(|&status| status != Status::Finished));
    let is_depth = |message: &_| matches!(message, Message::SafeDepth { .. });
    assert!(!run.job.outbox.messages.borrow().iter().any(is_depth));
    assert_fault(run, outcome.unwrap().map(drop), "safe depth for property b0 failed");
}
