//! Who runs when. Rows share the work by their weights, and `budget.rs` says for how long.

use super::job::Job;
use super::searches::arrays::{self, Arrays};
use super::searches::equal_words;
use super::searches::{Answer, alone, depths, hints, justice, runs, shallow, terms, together};
use crate::budget;
use crate::circuit::Property;
use crate::engine::Engine;
use crate::error::Error;
use crate::liveness::{Finding, Liveness};
use crate::portfolio::methods::*;
use crate::portfolio::{Plan, Setting, Share, Stage};
use crate::schedule::Row;
use crate::simplify::{CONSTANTS, EQUIVALENT_LATCHES, FIRST_STEP, Pass, SWEEP};
use crate::view::View;
use std::rc::Rc;

/// The first error of any row ends them all.
type Rows<'a> = Vec<Row<'a, Option<Error>>>;

fn row<'a>(
    weight: u64,
    search: impl Future<Output = Result<(), Error>> + 'a,
) -> Row<'a, Option<Error>> {
    Row::new(weight, async { search.await.err() })
}

/// The rows of a whole run. Whether runs go on can change a verdict, so that search does not wait
/// for the user's goals.
pub fn run<'a>(
    job: &'a Job,
    goals: impl Future<Output = Result<(), Error>> + 'a,
    asked: &'a [Property],
    ends_early: bool,
) -> Rows<'a> {
    let is_due = job.host.asks_about_runs && job.setting.plan.worker == 0 && !ends_early;
    vec![row(8, goals), row(1, runs::search(job, asked, endless_runs)).only_if(is_due)]
}

/// The searches for the goals of a job.
#[rustfmt::skip]
pub fn searches(job: &Job) -> Rows<'_> {
    let (setting, is_joint, is_one) = (&job.setting, job.is_joint(), job.goals.bad().len() == 1);
    // Good hints leave the others nothing to do, and bad ones cost no more than their head start.
    let hinted = hints::head_start(job);
    let prospect = terms::prospect(job);
    let on_bits = hinted + terms::head_start(job, prospect);
    // One chosen property can gain from the others, but should not wait for them.
    let joined = on_bits + if is_joint && !is_one { budget::joint_head_start(job.view.circuit().variables()) } else { 0 };
    // The second worker is the one for Houdini, whose deep rounds take long.
    let joint_weight = if is_one { 1 } else if setting.plan.worker == 1 { 24 } else { 4 };
    let lone_stages = alone::Stages { own: stages(setting, Scope::Alone), beside_joint: stages(setting, Scope::BesideJoint) };
    vec![
        row(2, hints::prove_again(job)).only_if(hinted > 0),
        row(terms::weight(prospect), terms::search_each(job)).after(terms::delay(prospect, hinted)).auxiliary(),
        row(joint_weight, together::search(job, stages(setting, Scope::Joint))).after(on_bits).only_if(is_joint),
        row(4, alone::search_each(job, lone_stages, |job, index| arrays::decide(job, index, large_arrays))).after(joined),
        row(shallow::weight(job), shallow::search(job, first_try(12, &[share(BMC, 1)]))).after(shallow::delay(job, on_bits)).auxiliary(),
        row(equal_words::weight(job), equal_words::search_each(job, two_tries(setting, 4, IC3_PUSHING))).after(equal_words::delay(job, joined)).auxiliary(),
        row(4, justice::search_each(job, liveness, two_tries(setting, 1, SHORTEST_BMC))),
        row(8, depths::check_all(job)).auxiliary().only_if(job.options.check_depth),
    ]
}

/// The searches for a bad state whose trace the model's large arrays have ruled out.
fn large_arrays<'a>(arrays: &'a Arrays) -> Rows<'a> {
    let proves = arrays.job.setting.plan.engine != Engine::Bmc;
    vec![
        row(1, arrays.unroll_words()),
        row(3, arrays.refine(abstraction)).only_if(proves),
        row(1, arrays.expand(abstraction)).only_if(proves),
    ]
}

/// The searches for that bad state on one abstraction of the arrays.
#[rustfmt::skip]
fn abstraction<'a>(job: &'a Job, view: &'a Rc<View>, index: usize) -> Vec<Row<'a, Answer>> {
    vec![
        Row::new(4, alone::answer(job, view, index, stages(&job.setting, Scope::Alone))),
        Row::new(equal_words::weight(job), equal_words::answer(job, view, index, two_tries(&job.setting, 4, IC3_PUSHING))).after(equal_words::delay(job, 0)).auxiliary(),
    ]
}

/// The methods for one justice property.
#[rustfmt::skip]
fn liveness<'a>(search: &'a Liveness) -> Vec<Row<'a, Finding>> {
    let setting @ Setting { plan, tuning, .. } = search.setting;
    let [bmc, ic3, k_liveness, rlive, simulation] = match plan.workers {
        _ if plan.engine == Engine::Bmc => return vec![Row::new(1, search.await_return(two_tries(setting, 1, SHORTEST_BMC)))],
        1 => [4, 3, 12, 4, 1],
        _ if plan.worker.is_multiple_of(2) => [0, 1, 16, 1, 2],
        _ => [8, 8, 1, 8, 0],
    };
    let returns = tuning.liveness_to_safety || !(tuning.k_liveness || tuning.rlive);
    let waits = tuning.k_liveness && k_liveness > if returns { ic3 } else { 0 };
    let unmerged = Stage { passes: &[FIRST_STEP], eliminate: false, ..last(&[share(IC3_ON_LATCHES, 1)]) };
    vec![
        Row::new(bmc, search.await_return(two_tries(setting, 1, SHORTEST_BMC))).only_if(returns && plan.engine == Engine::Auto),
        Row::new(k_liveness, search.count_rounds(two_tries(setting, 1, IC3_IN_TURN))).only_if(tuning.k_liveness),
        Row::new(rlive, search.after_first_round(waits, search.search_depth_first([unmerged].into()))).only_if(tuning.rlive),
        Row::new(ic3, search.after_first_round(waits, search.await_return(two_tries(setting, 1, IC3_ON_LATCHES)))).only_if(returns),
        // Simulation's lassos are long, so it goes last.
        Row::new(simulation, search.simulate()).auxiliary().only_if(tuning.simulate),
    ]
}

/// The methods that look for one run without end, which shows that the constraints end no run.
fn endless_runs<'a>(search: &'a Liveness) -> Vec<Row<'a, Finding>> {
    let stages = two_tries(search.setting, 1, SHORTEST_BMC);
    vec![Row::new(1, search.simulate()), Row::new(1, search.await_return(stages))]
}

const CHEAP: &[Pass] = &[FIRST_STEP, CONSTANTS];
const COSTLY: &[Pass] = &[FIRST_STEP, CONSTANTS, EQUIVALENT_LATCHES, SWEEP];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// One bad state has the search to itself.
    Alone,
    /// The search is for all bad states at once.
    Joint,
    /// The search is for one bad state, for which the joint search unrolls and simulates.
    BesideJoint,
}

/// The stages of a search for bad states on this worker.
#[rustfmt::skip]
fn stages(setting: &Setting, scope: Scope) -> Rc<[Stage]> {
    let Setting { plan: Plan { engine, worker, workers }, ref tuning, .. } = *setting;
    // A technique that seldom wins runs only for a property that has the search to itself.
    let rare = |switch: usize, weight| if scope == Scope::Alone && switch == 1 { weight } else { 0 };
    let simulation = |weight, depth| fading(SIMULATION, if tuning.simulate { weight } else { 0 }, depth);
    let on_gates = if tuning.internal_signals == 1 { IC3_ON_GATES } else { IC3 };
    let leading = if scope == Scope::Alone { IC3_ABSTRACT } else { IC3 };
    let opening = first_try(1, &[share(leading, 100), fading(BMC, 50, 4), simulation(40, 100), share(INDUCTION, 5)]);
    let bmc_first = [share(BMC, 100), simulation(40, NEVER), share(IC3, 10), share(INDUCTION, 30)];
    let induction = [share(INDUCTION, 2), share(HOUDINI, u64::from(scope == Scope::Joint))];
    let ic3 = [share(IC3, 100), simulation(5, NEVER)];
    let bmc = |weight, depth| if is_bounded(setting) { fading(BMC, 200, 32) } else { fading(BMC, weight, depth) };
    let mut stages = match (engine, worker) {
        (Engine::Paper, _) => vec![unswept(&[share(PAPER, 1)])],
        // BMC gains least from the costly passes, so its first try is about as long as they take.
        (Engine::Bmc, _) => vec![first_try(5, &[share(SHORTEST_BMC, 1)]), last(&[share(SHORTEST_BMC, 1)])],
        (Engine::Induction, _) => vec![first_try(1, &induction), last(&induction)],
        (Engine::Auto, 0) if scope == Scope::Joint => vec![
            first_try(2, &[fading(BMC, 15, 8), fading(INDUCTION, 150, 1), fading(HOUDINI, 25, 4), share(IC3, 15), simulation(15, 100)]),
            last(&[bmc(20, 16), fading(INDUCTION, 80, 4), fading(HOUDINI, 40, 2), share(IC3, 100), simulation(25, 100)]),
        ],
        (Engine::Auto, 1) if scope == Scope::Joint => vec![
            first_try(2, &[share(HOUDINI, 100), fading(BMC, 50, 8), simulation(50, 300)]),
            unswept(&[share(HOUDINI, 100), fading(BMC, 50, 32), simulation(20, 300), share(IC3, 10)]),
        ],
        (Engine::Auto, 0) if workers == 1 => vec![
            opening,
            last(&[
                share(leading, 100), bmc(18, 60), simulation(22, 300), fading(INDUCTION, 8, 6),
                share(IC3_EXACT_LATER, rare(tuning.abstract_constraints, 50)),
                share(IC3_ON_GATES_LATER, rare(tuning.internal_signals, 25)), share(CORRESPONDENCE, rare(tuning.correspondence, 9)),
            ]),
        ],
        (Engine::Auto, 0) => vec![opening, last(&[share(leading, 1)])],
        // The other workers leave the costly passes to the first.
        (Engine::Auto, 1) if workers == 2 => vec![
            first_try(2, &[share(BMC, 100), simulation(100, 300), share(INDUCTION, 20)]),
            unswept(&[
                share(IC3, 100), share(IC3_ON_GATES_LATER, rare(tuning.internal_signals, 50)), fading(BMC, 50, 200),
                share(CORRESPONDENCE, rare(tuning.correspondence, 20)), simulation(40, 300), fading(INDUCTION, 10, 12),
            ]),
        ],
        (Engine::Auto, 1) => vec![first_try(5, &bmc_first), unswept(&bmc_first)],
        (Engine::Auto, 2) => vec![unswept(&[share(on_gates, 100), share(CORRESPONDENCE, rare(tuning.correspondence, 100))])],
        (Engine::Auto, _) if worker % 4 == 2 => vec![unswept(&[share(on_gates, 1)])],
        (Engine::Ic3, 0) => vec![first_try(1, &ic3), last(&ic3)],
        (Engine::Auto | Engine::Ic3, _) if worker % 4 == 3 => vec![unswept(&[share(IC3_PUSHING, 1)])],
        (Engine::Auto | Engine::Ic3, _) => vec![unswept(&[share(IC3, 1)])],
    };
    for stage in &mut stages {
        stage.shares.retain(|share| share.weight > 0);
        stage.corresponds_first = tuning.correspondence == 2;
        if scope == Scope::BesideJoint && engine == Engine::Auto && stage.shares[0].method.is_ic3() {
            stage.shares.truncate(1);
        }
    }
    worthwhile(setting, stages)
}

/// Under a maximum depth, BMC is sure to end the search, and so gets most of the work.
fn is_bounded(setting: &Setting) -> bool {
    setting.max_depth < usize::MAX
}

/// The stages of one engine on a derived view. Its first try has a budget of so many `units`.
fn two_tries(setting: &Setting, units: u64, method: Method) -> Rc<[Stage]> {
    worthwhile(setting, vec![first_try(units, &[share(method, 1)]), last(&[share(method, 1)])])
}

/// Without passes, a second try would gain nothing over a first.
fn worthwhile(setting: &Setting, stages: Vec<Stage>) -> Rc<[Stage]> {
    stages.into_iter().filter(|stage| setting.tuning.simplify || stage.budget.is_none()).collect()
}

/// An easy model must not wait for the costly passes, so the engines get a short try first.
fn first_try(units: u64, shares: &[Share]) -> Stage {
    Stage { passes: CHEAP, eliminate: false, budget: Some(units), ..last(shares) }
}

fn last(shares: &[Share]) -> Stage {
    let shares = shares.to_vec();
    Stage { passes: COSTLY, corresponds_first: false, eliminate: true, shares, budget: None }
}

/// A last stage without the costly passes.
fn unswept(shares: &[Share]) -> Stage {
    Stage { passes: CHEAP, ..last(shares) }
}

const NEVER: u64 = u64::MAX;

fn share(method: Method, weight: u64) -> Share {
    fading(method, weight, NEVER)
}

fn fading(method: Method, weight: u64, halves_at_depth: u64) -> Share {
    Share { method, weight, halves_at_depth }
}
