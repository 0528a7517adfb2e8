//! The way through, for one property: simplify, encode, run, carry the evidence back, check it.

use super::context::Context;
use super::search::{Outcome, search};
use super::{Limit, Message, Phase, hints};
use crate::circuit::{Proof, Trace};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Bmc, Engine, Finding};
use crate::error::{Error, ErrorCode};
use crate::evidence::{Rejection, check_proof, check_trace};
use crate::report::Evidence;
use crate::simplify::{self, Reduction};
use crate::work::{SLICE, pause};

pub async fn decide(context: &Context, property: usize) -> Result<(), Error> {
    let (original, tuning, meter) = (context.circuit(), &context.tuning, &context.meter);
    let quickly = simplify::quickly(original, original.bad[property], tuning, meter);
    let mut reduction =
        context.perform(Actor::Simplify, Phase::Simplifying, property, quickly).await;
    if let Some(trace) = hints::failing_trace(context, property).await {
        return report_failure(context, property, &reduction, Actor::Hints, trace).await;
    }

    // An easy model must not wait for the costly passes, so the engines get a short try first.
    let is_paper = context.plan.engine == Engine::Paper;
    let mut encoding = Encoding {
        recognize_gates: tuning.recognize_gates,
        eliminate: false,
        look_ahead: is_paper,
    };
    let mut outcome = Outcome::OutOfWork;
    if tuning.simplify && !is_paper && !context.host.events {
        // BMC gains least from them, so its try is about as long as they would take.
        let patience = if context.plan.opens_with_bmc() { 8 } else { 1 };
        let budget = patience * (8 * SLICE + 200 * reduction.circuit.variables() as u64);
        outcome = search(context, property, &reduction, encoding, budget).await;
    }
    if matches!(outcome, Outcome::OutOfWork) {
        if !is_paper {
            let thoroughly = simplify::thoroughly(&mut reduction, tuning, meter);
            context.perform(Actor::Simplify, Phase::Simplifying, property, thoroughly).await;
        }
        encoding.eliminate = tuning.eliminate;
        outcome = search(context, property, &reduction, encoding, u64::MAX).await;
    }

    match outcome {
        Outcome::Found(actor, Finding::Failure(trace)) => {
            let trace = reduction.original_trace(original, &trace);
            report_failure(context, property, &reduction, actor, trace).await
        }
        Outcome::Found(actor, Finding::Proof { cubes, depth }) => {
            report_proof(context, property, actor, reduction.original_proof(&cubes, depth)).await
        }
        Outcome::MaxDepth | Outcome::OutOfWork => {
            context.send(Message::Limit { property, reason: Limit::MaxDepth });
            Ok(())
        }
    }
}

async fn report_proof(
    context: &Context,
    property: usize,
    actor: Actor,
    proof: Proof,
) -> Result<(), Error> {
    let original = context.circuit();
    // The host must hear of the proof, so that it can say why time ran out.
    context.enter(Phase::Checking, property);
    context.found_proof.set(true);
    pause().await;
    let check = check_proof(original, original.bad[property], &proof, &context.meter);
    let checked = context.perform(Actor::Evidence, Phase::Checking, property, check).await;
    checked.map_err(|why| rejected("proof", property, &why))?;
    if context.tuning.share_invariants && context.properties.len() > 1 {
        context.conjecture(&proof.clauses);
    }
    context.send(Message::Verdict {
        property,
        actor,
        evidence: Evidence::Proof(proof),
        is_final: true,
    });
    Ok(())
}

async fn report_failure(
    context: &Context,
    property: usize,
    reduction: &Reduction,
    actor: Actor,
    trace: Trace,
) -> Result<(), Error> {
    let original = context.circuit();
    let checked = |mut trace: Trace| match check_trace(original, original.bad[property], &trace) {
        Ok(length) => {
            trace.inputs.truncate(length);
            Ok(trace)
        }
        Err(why) => Err(rejected("trace", property, &why)),
    };
    let send = |actor, trace, shortest, is_final| {
        context.send(Message::Verdict {
            property,
            actor,
            evidence: Evidence::Trace { trace, shortest },
            is_final,
        });
    };
    let trace = checked(trace)?;
    let shorter = trace.inputs.len() - 1;
    let shortest = context.safe_depth(property) >= shorter;
    if shortest || !context.options.shortest {
        send(actor, trace, shortest, true);
        return Ok(());
    }

    send(actor, trace.clone(), false, false);
    let shorten = async {
        let tuning = &context.tuning;
        let encoding = Encoding {
            recognize_gates: tuning.recognize_gates,
            eliminate: tuning.eliminate,
            look_ahead: false,
        };
        let system = System::new(&reduction.circuit, encoding, &context.meter).await;
        Bmc::new(&system, &context.shared(property)).search_below(shorter).await
    };
    match context.perform(Actor::Bmc, Phase::Shortening, property, shorten).await {
        Some(shorter) => {
            send(Actor::Bmc, checked(reduction.original_trace(original, &shorter))?, true, true)
        }
        None => send(actor, trace, true, true),
    }
    Ok(())
}

fn rejected(what: &str, property: usize, Rejection(why): &Rejection) -> Error {
    let message = format!(
        "kstep's {what} for property {property} failed its own check ({why}), so there is no verdict. Please report this model"
    );
    Error::new(ErrorCode::Internal, message)
}
