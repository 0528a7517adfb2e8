//! The job that decides justice properties.

use super::context::Context;
use super::liveness_verdicts::{report_lasso, report_proof, try_hinted_proofs};
use super::turns::{Job, take_turns};
use crate::circuit::{Lit, Property, PropertyKind};
use crate::engine::Engine;
use crate::error::Error;
use crate::liveness::{Answer, Finding, Search};
use crate::portfolio::{Method, NEVER, Plan, Share};
use crate::tuning::Tuning;
use crate::wire::{Limit, Message, Warning};
use crate::work::{SLICE, Task, pause, within};
use std::cell::{Cell, RefCell};

/// So many properties are searched side by side. More first take turns that start afresh.
const MAX_AT_ONCE: usize = 8;
const FIRST_ALLOWANCE: u64 = 40 * SLICE;
/// The search for a fair run may take what the proof took, within these bounds.
const VACUITY_BUDGET: (u64, u64) = (40 * SLICE, 300 * SLICE);

const BMC: &[Share] = &[(Method::Bmc, 1, NEVER)];
const IC3: &[Share] = &[(Method::Ic3, 1, NEVER)];
const BOTH: &[Share] = &[(Method::Bmc, 100, 64), (Method::Ic3, 100, NEVER)];

/// The engines of liveness-to-safety, then the shares of that, k-liveness, rlive and simulation.
fn shares(plan: Plan, tuning: &Tuning) -> (&'static [Share], [u64; 4]) {
    let is_first = plan.worker.is_multiple_of(2);
    let has_bmc = plan.engine == Engine::Auto && (plan.workers == 1 || !is_first);
    let mut shares = match plan.workers {
        _ if plan.engine == Engine::Bmc => return (BMC, [1, 0, 0, 0]),
        1 => [8, 8, 8, 1],
        _ if is_first => [1, 16, 1, 2],
        _ => [12, 1, 12, 0],
    };
    let returns = tuning.liveness_to_safety || !(tuning.k_liveness || tuning.rlive);
    let switches = [returns, tuning.k_liveness, tuning.rlive, tuning.simulate];
    shares.iter_mut().zip(switches).for_each(|(share, is_on)| *share *= u64::from(is_on));
    (if has_bmc { BOTH } else { IC3 }, shares)
}

pub async fn decide_all(context: &Context) -> Result<(), Error> {
    let plan = context.setting.plan;
    let mut open = context.properties.clone();
    open.retain(|property| property.kind == PropertyKind::Justice);
    if matches!(plan.engine, Engine::Paper | Engine::Induction) {
        let message =
            "this engine cannot decide justice (liveness) properties: use auto, ic3 or bmc";
        context.send(Message::Warning(Warning {
            code: "justice-unsupported",
            message: message.into(),
        }));
        give_up(context, open, Limit::Unsupported);
        return Ok(());
    }
    // Workers start at different properties.
    let first = open.len() * plan.worker / plan.workers;
    open.rotate_left(first);
    let job = &Liveness { context, fairness_is_examined: Cell::new(false) };
    let mut allowance = FIRST_ALLOWANCE;
    while open.len() > MAX_AT_ONCE {
        for &property in &open {
            within(context.meter(), allowance, job.decide(property)).await.transpose()?;
        }
        open.retain(|&property| !context.is_settled(property));
        allowance = allowance.saturating_mul(4);
    }
    let jobs = open.into_iter().map(|property| Job::new(1, 0, job.decide(property)));
    take_turns(context.meter(), jobs.collect()).await
}

fn give_up(context: &Context, properties: Vec<Property>, reason: Limit) {
    properties.iter().for_each(|&property| context.settle(property));
    context.send(Message::Limit { properties, reason });
}

struct Liveness<'a> {
    context: &'a Context,
    /// A fair run is known, or has been looked for.
    fairness_is_examined: Cell<bool>,
}

impl Liveness<'_> {
    /// Ends early if another worker settles the property.
    async fn decide(&self, property: Property) -> Result<(), Error> {
        let mut task = Task::new(self.reach_verdict(property));
        while !self.context.is_settled(property) {
            if let Some(outcome) = task.resume() {
                return outcome;
            }
            pause().await;
        }
        Ok(())
    }

    async fn reach_verdict(&self, property: Property) -> Result<(), Error> {
        let context = self.context;
        let (start, conjectures) = (context.meter().work(), conjectures(context));
        let justice = &context.circuit().justice[property.index];
        let search =
            Search::new(&context.setting, context.circuit(), justice, property, &conjectures);
        let mut finding = try_hinted_proofs(context, property).await;
        for hint in &context.host.traces {
            if finding.is_none() {
                finding = search.replay(hint).await;
            }
        }
        if finding.is_none() {
            finding = self.race(&search, context.setting.plan).await;
        }
        loop {
            match finding {
                Some((engine, Answer::Proof(proof))) => {
                    let warn = self.warn_of_vacuity(property, context.meter().work() - start);
                    return report_proof(context, property, engine, proof, warn).await;
                }
                Some((engine, Answer::Lasso { lasso, fewest_steps })) => {
                    self.fairness_is_examined.set(true);
                    if report_lasso(context, property, engine, lasso, fewest_steps).await? {
                        return Ok(());
                    }
                    finding = search.await_return(BMC).await;
                }
                None => {
                    give_up(context, vec![property], Limit::MaxDepth);
                    return Ok(());
                }
            }
        }
    }

    /// The first answer of the methods, which take turns.
    async fn race(&self, search: &Search<'_>, plan: Plan) -> Finding {
        let (engines, shares) = shares(plan, &self.context.setting.tuning);
        let found = &RefCell::new(None);
        let keep = |finding: Finding| {
            found.replace(finding);
            Ok(())
        };
        // Simulation's lassos are long, so it goes last.
        let jobs = [
            Job::new(shares[0], 0, async { keep(search.await_return(engines).await) }),
            Job::new(shares[1], 0, async { keep(search.count_rounds().await) }),
            Job::new(shares[2], 0, async { keep(search.search_depth_first().await) }),
            Job::new(shares[3], 0, async { keep(search.simulate().await) }),
        ];
        let jobs = jobs
            .into_iter()
            .zip(shares)
            .filter_map(|(job, share)| (share > 0).then_some(job))
            .collect();
        let mut turns = Task::new(take_turns(self.context.meter(), jobs));
        while turns.resume().is_none() && found.borrow().is_none() {
            pause().await;
        }
        found.take()
    }

    /// Warns, if a little work shows it, that no run is fair.
    async fn warn_of_vacuity(&self, property: Property, spent: u64) {
        let (context, circuit) = (self.context, self.context.circuit());
        let may_be_vacuous = circuit.fairness.len() + circuit.constraints.len() > 0;
        if !may_be_vacuous || self.fairness_is_examined.replace(true) {
            return;
        }
        let search = Search::new(&context.setting, circuit, &[], property, &[]);
        let alone = Plan { engine: Engine::Auto, worker: 0, workers: 1 };
        let budget = spent.clamp(VACUITY_BUDGET.0, VACUITY_BUDGET.1);
        let finding = within(context.meter(), budget, self.race(&search, alone)).await;
        if let Some(Some((_, Answer::Proof(_)))) = finding {
            let message = "no infinite run meets the constraints and the fairness assumptions, so every justice property holds vacuously";
            context.send(Message::Warning(Warning { code: "vacuous", message: message.into() }));
        }
    }
}

/// The clauses of hints, and the user's own.
fn conjectures(context: &Context) -> Vec<Vec<Lit>> {
    let host = &context.host;
    let of_proofs = host.proofs.iter().flat_map(|proof| &proof.clauses);
    host.lemmas.iter().chain(host.claims.iter().flatten()).chain(of_proofs).cloned().collect()
}
