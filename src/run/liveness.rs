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
use std::pin::Pin;

/// So many properties are searched side by side. More first take turns that start afresh.
const MAX_AT_ONCE: usize = 8;
const FIRST_ALLOWANCE: u64 = 40 * SLICE;
/// The search for a fair run may take what the proof took, within these bounds.
const VACUITY_BUDGET: (u64, u64) = (40 * SLICE, 300 * SLICE);

const BMC: &[Share] = &[(Method::Bmc, 1, NEVER)];
const IC3: &[Share] = &[(Method::Ic3, 1, NEVER)];

type Attempt<'a> = Pin<Box<dyn Future<Output = Finding> + 'a>>;

/// The shares of the work. The first two are engines of liveness-to-safety.
#[derive(Clone, Copy)]
struct Shares {
    bmc: u64,
    ic3: u64,
    k_liveness: u64,
    rlive: u64,
    simulation: u64,
}

fn shares(plan: Plan, tuning: &Tuning) -> Shares {
    let [bmc, ic3, k_liveness, rlive, simulation] = match plan.workers {
        _ if plan.engine == Engine::Bmc => {
            return Shares { bmc: 1, ic3: 0, k_liveness: 0, rlive: 0, simulation: 0 };
        }
        1 => [4, 3, 12, 4, 1],
        _ if plan.worker.is_multiple_of(2) => [0, 1, 16, 1, 2],
        _ => [8, 8, 1, 8, 0],
    };
    let returns = tuning.liveness_to_safety || !(tuning.k_liveness || tuning.rlive);
    Shares {
        bmc: bmc * u64::from(returns && plan.engine == Engine::Auto),
        ic3: ic3 * u64::from(returns),
        k_liveness: k_liveness * u64::from(tuning.k_liveness),
        rlive: rlive * u64::from(tuning.rlive),
        simulation: simulation * u64::from(tuning.simulate),
    }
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
    async fn race<'a>(&self, search: &'a Search<'_>, plan: Plan) -> Finding {
        let Shares { bmc, ic3, k_liveness, rlive, simulation } =
            shares(plan, &self.context.setting.tuning);
        let after_first_round = async |method: Attempt<'a>| {
            if k_liveness > ic3 {
                search.await_first_round().await;
            }
            method.await
        };
        // Simulation's lassos are long, so it goes last.
        let mut methods: Vec<(u64, Attempt)> = vec![
            (bmc, Box::pin(search.await_return(BMC))),
            (k_liveness, Box::pin(search.count_rounds())),
            (rlive, Box::pin(after_first_round(Box::pin(search.search_depth_first())))),
            (ic3, Box::pin(after_first_round(Box::pin(search.await_return(IC3))))),
            (simulation, Box::pin(search.simulate())),
        ];
        methods.retain(|method| method.0 > 0);
        // Once the others have reached the maximum depth, simulation is not waited for.
        let awaited = methods.len() - usize::from(simulation > 0);
        let (found, running) = (&RefCell::new(None), &Cell::new(awaited));
        let jobs = methods.into_iter().enumerate().map(|(place, (share, method))| {
            Job::new(share, 0, async move {
                found.replace(method.await);
                running.set(running.get() - usize::from(place < awaited));
                Ok(())
            })
        });
        let mut turns = Task::new(take_turns(self.context.meter(), jobs.collect()));
        while turns.resume().is_none() && found.borrow().is_none() && running.get() > 0 {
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
