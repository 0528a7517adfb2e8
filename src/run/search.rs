//! Runs the engines on one simplified circuit, and carries word between them and the host.

use super::context::Context;
use super::{Message, Phase};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Cube, Finding, Schedule, SearchState, inductive_subset};
use crate::simplify::Reduction;
use crate::work::{SLICE, pause};

pub enum Outcome {
    Found(Actor, Finding),
    MaxDepth,
    OutOfWork,
}

pub async fn search(
    context: &Context,
    property: usize,
    reduction: &Reduction,
    encoding: Encoding,
    mut budget: u64,
) -> Outcome {
    let meter = &context.meter;
    let encode = System::new(&reduction.circuit, encoding, meter);
    let system = context.perform(Actor::Simplify, Phase::Simplifying, property, encode).await;
    let shared = context.shared(property);
    let mut exchange = Exchange {
        context,
        property,
        reduction,
        system: &system,
        shared: &shared,
        conjectures_tried: 0,
    };
    context.offers.borrow_mut().entry(property).or_default();
    let mut schedule =
        Schedule::new(context.plan, budget < u64::MAX, &reduction.circuit, &system, &shared);
    let mut spent = 0;
    while spent < budget {
        exchange.try_conjectures().await;
        let Some(actor) = schedule.next_actor() else { return Outcome::MaxDepth };
        context.enter(Phase::Searching, property);
        exchange.take_offers();
        let before = meter.work();
        let finding = context.book(actor, || (schedule.resume(), shared.depth.get()));
        spent += meter.work() - before;
        exchange.publish();
        if let Some(finding) = finding {
            return Outcome::Found(actor, finding);
        }
        // The depth asked for is cleared. A proof would say more, but is not worth a long wait.
        if shared.safe_depth.get() >= shared.max_depth && budget == u64::MAX {
            budget = 2 * spent + 100 * SLICE;
        }
        if meter.work_left() == 0 || meter.out_of_queries() {
            pause().await;
        }
    }
    Outcome::OutOfWork
}

struct Exchange<'a> {
    context: &'a Context,
    property: usize,
    reduction: &'a Reduction,
    system: &'a System,
    shared: &'a SearchState,
    conjectures_tried: usize,
}

impl Exchange<'_> {
    /// New conjectures that are inductive become invariants. IC3 may find a frame for the rest.
    async fn try_conjectures(&mut self) {
        let context = self.context;
        let candidates: Vec<Cube> = {
            let conjectures = context.conjectures.borrow();
            let new =
                &conjectures[std::mem::replace(&mut self.conjectures_tried, conjectures.len())..];
            new.iter().filter_map(|clause| self.reduction.excluded_cube(clause)).collect()
        };
        if candidates.is_empty() {
            return;
        }
        let known = self.shared.invariants.borrow().clone();
        let subset = inductive_subset(self.system, &known, &candidates, &context.meter);
        let standing = context.perform(Actor::Hints, Phase::Searching, self.property, subset).await;
        for (cube, stands) in candidates.into_iter().zip(standing) {
            if stands {
                self.shared.invariants.borrow_mut().push(cube);
            } else {
                self.shared.offered.post(|| (1, cube));
            }
        }
    }

    fn take_offers(&self) {
        let mut offers = self.context.offers.borrow_mut();
        for (level, clause) in
            offers.get_mut(&self.property).map(std::mem::take).unwrap_or_default()
        {
            if let Some(cube) = self.reduction.excluded_cube(&clause) {
                self.shared.offered.post(|| (level, cube));
            }
        }
    }

    fn publish(&self) {
        let Self { context, property, reduction, shared, .. } = *self;
        context.raise_safe_depth(property, shared.safe_depth.get());
        for event in shared.events.take() {
            let event = event.translate(|cube| {
                let original =
                    cube.iter().filter_map(|&literal| reduction.original_literal(literal));
                let mut cube: Vec<_> = original.collect();
                cube.sort_unstable();
                cube
            });
            context.send(Message::Event { property, event });
        }
        let lemmas = shared.for_workers.take().into_iter();
        let lemmas: Vec<_> = lemmas
            .filter_map(|(level, cube)| Some((level, reduction.original_clause(&cube)?)))
            .collect();
        if !lemmas.is_empty() {
            context.send(Message::Lemmas { property, lemmas });
        }
        if let Some(path) = shared.induction_path.take() {
            context.send(Message::InductionPath {
                property,
                path: reduction.original_path(context.circuit(), &path),
            });
        }
        let mut progress = context.progress.borrow_mut();
        progress.depth = shared.safe_depth.get();
        progress.total_lemmas += shared.lemmas_made.take();
        progress.lemmas.clone_from(&shared.lemmas_per_frame.borrow());
    }
}
