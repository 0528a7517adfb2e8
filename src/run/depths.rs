//! Claims about depth: that no run fails sooner than some step, and that a trace is a shortest one.

use super::arrays::WordBmc;
use super::context::{Context, Fate};
use super::found::Found;
use super::verdicts::{rejected, send_failures};
use crate::circuit::{Property, Trace};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Bmc, Finding, Standing};
use crate::error::Error;
use crate::evidence::{check_depth, words};
use crate::portfolio::Phase;
use crate::report::Evidence;
use crate::wire::{Failure, Limit, Message};
use crate::work::pause;
use std::rc::Rc;

/// The job that checks safe depths before the host hears of them. Each check starts afresh, so
/// while the search goes on it waits until a depth has grown fourfold.
pub async fn check_all(context: &Context) -> Result<(), Error> {
    let max_depth = context.setting.max_depth;
    let mut checked = vec![0; context.bad_count()];
    loop {
        let is_last = context.searches.get() == 0;
        let claim = |index| context.safe_depth(index).min(max_depth);
        let is_due = |&index: &usize| {
            context.fate(index) == Fate::Open
                && claim(index) > checked[index]
                && (is_last || claim(index) == max_depth || claim(index) >= 4 * checked[index])
        };
        let unsettled = context.unsettled().into_iter().filter_map(Property::as_bad);
        let due: Vec<usize> = unsettled.filter(is_due).collect();
        let Some(depth) = due.iter().map(|&index| claim(index)).min() else {
            if is_last {
                return Ok(());
            }
            pause().await;
            continue;
        };
        let due: Vec<usize> = due.into_iter().filter(|&index| checked[index] < depth).collect();
        confirm(context, &due, depth).await?;
        due.iter().for_each(|&index| checked[index] = depth);
        let properties: Vec<Property> = due.into_iter().map(Property::bad).collect();
        context.send(Message::SafeDepth { properties: properties.clone(), depth });
        if depth == max_depth {
            context.send(Message::Limit { properties, reason: Limit::MaxDepth });
        }
    }
}

async fn confirm(context: &Context, indices: &[usize], depth: usize) -> Result<(), Error> {
    let property = Property::bad(indices[0]);
    let check = async {
        match context.abstracted() {
            Some(model) => words::check_depth(model, indices, depth, context.meter()).await,
            None => {
                check_depth(words::judged(&context.model), indices, depth, context.meter()).await
            }
        }
    };
    let checked = context.setting.perform(Actor::Evidence, Phase::Checking, property, check).await;
    checked.map_err(|why| rejected("safe depth", property, &why))
}

/// Follows the first trace of a property with a shortest one.
pub async fn shorten(context: &Context, index: usize) -> Result<(), Error> {
    let (mut shortest, property) = (true, Property::bad(index));
    let evidence = context.evidence.borrow().get(&property).cloned();
    let Some(Evidence::Trace { mut trace, mut cells, mut length, mut engine }) = evidence else {
        return Ok(());
    };
    if context.is_settled(property) {
        return Ok(());
    }
    if context.safe_depth(index) + 1 < length {
        let search = async {
            match context.abstracted() {
                Some(words) => WordBmc::new(words, index, context.meter())
                    .search_below(length - 1, context.safe_depth(index))
                    .await
                    .map(|found| found.map(Found::Stimulus)),
                None => Some(shortest_trace(context, index, length - 1).await.map(Found::Trace)),
            }
        };
        let found = context.setting.perform(Actor::Bmc, Phase::Shortening, property, search).await;
        shortest = found.is_some();
        if let Some(shorter) = found.flatten() {
            let (replay, shorter, touched) = shorter.replay(context, &[index]);
            length = replay.length().map_err(|why| rejected("trace", property, &why))?;
            (trace, cells, engine) = (Rc::new(shorter), touched, Actor::Bmc);
        }
    }
    if context.options.check_depth && length > 1 && shortest {
        confirm(context, &[index], length - 1).await?;
    }
    let failure = Failure { property, length, shortest, is_final: true };
    send_failures(context, engine, &trace, &cells, vec![failure]);
    Ok(())
}

/// If there is one of at most `limit` steps.
async fn shortest_trace(context: &Context, index: usize, limit: usize) -> Option<Trace> {
    let (circuit, setting) = (context.circuit(), &context.setting);
    let reduction = setting.reduce(circuit, &circuit.bad[index..=index]);
    let encoding = Encoding {
        recognize_gates: setting.tuning.recognize_gates,
        eliminate: setting.tuning.eliminate,
        ..Encoding::default()
    };
    let system = System::new(&reduction.circuit, encoding, &setting.meter).await;
    let standings = Rc::new([Standing::Open].into_iter().collect());
    let shared = setting.search_state(&reduction.circuit, &standings);
    shared.safe_depth.set(context.safe_depth(index));
    Bmc::new(&system, &shared).search_below(limit).await;
    let Finding::Failure { trace, .. } = shared.findings.take().pop()? else { return None };
    Some(reduction.original_trace(circuit, trace))
}
