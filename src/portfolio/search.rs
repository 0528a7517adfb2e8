//! Runs the stages, and carries word between their engines and the owner of the goal.

use super::schedule::Schedule;
use super::shrink::shrink;
use super::stages::{Method, Stage};
use super::{Goal, News, Phase, Setting};
use crate::circuit::{Circuit, Invariant, Lit};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Cube, Engine, Finding, SearchState, Standing};
use crate::simplify::{Pass, Reduction};
use crate::work::{SLICE, Task, favoured, pause};
use rustc_hash::FxHashSet;
use std::cell::{Cell, RefCell};

/// Ends when no property is open, or the engines have reached the maximum depth.
pub async fn pursue(
    setting: &Setting,
    original: &Circuit,
    mut reduction: Reduction,
    goal: &Goal<'_>,
) {
    let (tuning, meter) = (&setting.tuning, &setting.meter);
    let (mut is_simplified, restart) = (false, Restart::default());
    for stage in goal.stages.map_or_else(|| setting.plan.stages(goal.is_joint), <[Stage]>::to_vec) {
        let simplify = async {
            if goal.standings.drops() > 0 {
                let mut bad = reduction.circuit.bad.clone();
                goal.standings.all(Standing::Dropped).iter().for_each(|&one| bad[one] = Lit::FALSE);
                reduction.narrow(&bad);
            }
            let is_due = |pass: &&Pass| !goal.is_simplified || matches!(pass, Pass::FirstStep);
            for &pass in stage.passes.iter().filter(is_due) {
                reduction.apply(pass, tuning, meter).await;
            }
            while tuning.correspondence == 2
                && goal.stages.is_none()
                && let Some(smaller) =
                    shrink(setting, original, reduction.clone(), &restart.scopes, true).await
            {
                reduction = smaller;
            }
        };
        let simplify =
            setting.perform(Actor::Simplify, Phase::Simplifying, goal.property.get(), simplify);
        // The searches for single properties wait for this.
        favoured(meter, goal.is_joint, simplify).await;
        if goal.is_joint && stage.eliminate && !std::mem::replace(&mut is_simplified, true) {
            let facts = reduction.original_invariant(Invariant::default());
            goal.tell(News::Simplified(reduction.clone(), facts));
            pause().await;
        }
        // Single steps are those of one search, and without passes a second try would gain nothing.
        if stage.patience.is_some() && (goal.events.is_some() || !tuning.simplify) {
            continue;
        }
        loop {
            match run_stage(setting, original, &mut reduction, goal, stage, &restart).await {
                Next::Nothing => return,
                Next::Stage => break,
                Next::Smaller(smaller) => reduction = smaller,
            }
        }
    }
}

/// What follows a stage.
enum Next {
    Nothing,
    Stage,
    /// The same stage, on this circuit.
    Smaller(Reduction),
}

/// What a search takes along to a smaller circuit.
#[derive(Default)]
struct Restart {
    scopes: Cell<usize>,
    lemmas: RefCell<Vec<Vec<Lit>>>,
}

async fn run_stage(
    setting: &Setting,
    original: &Circuit,
    reduction: &mut Reduction,
    goal: &Goal<'_>,
    stage: Stage,
    restart: &Restart,
) -> Next {
    let (tuning, meter) = (&setting.tuning, &setting.meter);
    let encoding = Encoding {
        recognize_gates: tuning.recognize_gates,
        eliminate: stage.eliminate && tuning.eliminate,
        look_ahead: stage.shares[0].0 == Method::Paper,
    };
    let encode = System::new(&reduction.circuit, encoding, meter);
    let property = goal.property.get();
    let system = setting.perform(Actor::Simplify, Phase::Simplifying, property, encode).await;
    if goal.standings.open_count() == 0 {
        return Next::Nothing;
    }
    let mut shared = setting.search_state(&reduction.circuit, &goal.standings);
    // No gate can be carried back over the first step.
    if reduction.skips_first_step() || goal.stages.is_some() {
        shared.tuning.internal_signals = 0;
    }
    // These count on BMC for shortest traces.
    if goal.stages.is_some() || setting.plan.engine == Engine::Bmc {
        shared.tuning.large_steps = 0;
    }
    shared.safe_depth.set(goal.safe_depth.get());
    shared.events.set_open(goal.events.is_some());
    shared.for_workers.set_open(goal.offers.is_some());
    shared.induction_paths.set_open(goal.wants_paths);
    shared.guesses.set_open(goal.is_joint && !goal.wants_paths);
    let (shares, smaller) = (stage.shares_for(goal, setting.plan, &shared.tuning), Cell::new(None));
    let may_restart = shares.iter().any(|share| share.0 == Method::Correspondence);
    let shrinker = may_restart.then(|| {
        let (source, smaller) = (reduction.clone(), &smaller);
        Task::new(async move {
            smaller.set(shrink(setting, original, source, &restart.scopes, false).await)
        })
    });
    let mut schedule = Schedule::new(setting.plan, &shares, encoding, &system, &shared, shrinker);
    let unit = 8 * SLICE + 300 * reduction.circuit.variables() as u64;
    let (mut spent, mut budget) = (0u64, stage.patience.map(|patience| patience * unit));
    let mut exchange = Exchange {
        setting,
        original,
        reduction,
        goal,
        system: &system,
        shared: &shared,
        restart: Some(restart).filter(|_| (may_restart || budget.is_some()) && !goal.is_joint),
        proofs_taken: 0,
        given: FxHashSet::default(),
    };
    let carried = restart.lemmas.take();
    goal.conjectures.iter().chain(&carried).for_each(|clause| exchange.offer(1, clause));
    while budget.is_none_or(|budget| spent < budget) {
        let Some(actor) = schedule.next_actor() else {
            // A first try may lack the engines that never give up.
            if shared.safe_depth.get() < shared.max_depth {
                break;
            }
            return Next::Nothing;
        };
        setting.enter(Phase::Searching, goal.property.get());
        exchange.receive();
        let turn = || (schedule.resume(), shared.gauges.depth.get());
        let (_, work, refund) = meter.measure(|| setting.book(actor, turn));
        spent = (spent + work).saturating_sub(refund);
        exchange.publish(actor);
        if goal.standings.open_count() == 0 {
            return Next::Nothing;
        }
        if let Some(smaller) = smaller.take() {
            return Next::Smaller(smaller);
        }
        // The depth asked for is cleared. A proof would say more, but is not worth a long wait.
        if shared.safe_depth.get() >= shared.max_depth && budget.is_none() {
            budget = Some(2 * spent + 100 * SLICE / original.bad.len().clamp(1, 10) as u64);
        }
        if meter.work_left() == 0 || meter.out_of_queries() || !goal.news.borrow().is_empty() {
            pause().await;
            if goal.standings.open_count() == 0 {
                return Next::Nothing;
            }
        }
    }
    if stage.patience.is_some() { Next::Stage } else { Next::Nothing }
}

struct Exchange<'a> {
    setting: &'a Setting,
    original: &'a Circuit,
    reduction: &'a mut Reduction,
    goal: &'a Goal<'a>,
    system: &'a System,
    shared: &'a SearchState,
    /// Only if another search of this property may follow.
    restart: Option<&'a Restart>,
    proofs_taken: usize,
    /// The clauses that came from checked proofs, which a proof need not repeat.
    given: FxHashSet<Vec<Lit>>,
}

impl Exchange<'_> {
    fn cube(&self, clause: &[Lit]) -> Option<Cube> {
        self.setting.meter.add(4 * clause.len());
        if clause.iter().any(|literal| literal.var().index() >= self.original.first_gate()) {
            return None;
        }
        self.system.cube(&self.reduction.reduced_clause(clause)?)
    }

    /// `None` unless it names only latches.
    fn clause(&self, cube: &Cube) -> Option<Vec<Lit>> {
        let clause = self.reduction.original_clause(&self.system.clause(cube))?;
        clause.iter().all(|one| self.original.latch_index(one.var()).is_some()).then_some(clause)
    }

    fn offer(&self, level: usize, clause: &[Lit]) {
        if let Some(cube) = self.cube(clause) {
            self.shared.offered.post(|| (level, cube));
        }
    }

    fn receive(&mut self) {
        for (level, clause) in self.goal.offers.iter().flat_map(|offers| offers.take()) {
            self.offer(level, &clause);
        }
        let Some(proofs) = self.goal.proofs.filter(|_| !self.reduction.skips_first_step()) else {
            return;
        };
        for number in std::mem::replace(&mut self.proofs_taken, proofs.count())..proofs.count() {
            let (proof, before) = (&proofs.get(number).proof, self.given.len());
            for clause in proof.clauses.iter().filter(|_| !proof.except_initial) {
                if let Some(cube) = self.cube(clause)
                    && self.given.insert(self.system.clause(&cube))
                {
                    self.shared.invariants.borrow_mut().push(cube);
                }
            }
            if self.given.len() > before {
                self.goal.leans_on.borrow_mut().push(number);
            }
        }
    }

    fn publish(&mut self, actor: Actor) {
        let Self { goal, shared, system, original, .. } = *self;
        goal.safe_depth.set(shared.safe_depth.get());
        for (event, numbering) in shared.events.take().into_iter().zip(goal.events.iter().cycle()) {
            goal.tell(News::Event(event.translate(|cube, is_clause| {
                let literals =
                    cube.iter().map(|&one| self.reduction.original_literal(system.source(one)));
                // Without its `true`, a clause about the first step alone would claim too much.
                let matters = |one: &Lit| one.constant().is_none_or(|value| value && is_clause);
                let mut literals: Vec<Lit> = literals.filter(matters).collect();
                literals.sort_unstable();
                literals.into_iter().map(|literal| numbering.in_file(literal)).collect()
            })));
        }
        let lemmas = shared.for_workers.take().into_iter();
        let lemmas: Vec<_> =
            lemmas.filter_map(|(level, cube)| Some((level, self.clause(&cube)?))).collect();
        if !lemmas.is_empty() {
            goal.tell(News::Lemmas(lemmas));
        }
        if let Some(cubes) = shared.gauges.snapshot.take() {
            let lemmas: Vec<_> = cubes.iter().filter_map(|cube| self.clause(cube)).collect();
            if let Some(restart) = self.restart {
                restart.lemmas.borrow_mut().clone_from(&lemmas);
            }
            goal.tell(News::Snapshot(lemmas));
        }
        for (path, broken) in shared.induction_paths.take() {
            goal.tell(News::Path(self.reduction.original_path(path), broken));
        }
        for mut guess in shared.guesses.take() {
            guess.clauses.retain(|clause| !self.given.contains(clause));
            // It may come to nothing, so the reduction keeps its facts.
            goal.tell(News::Guess(self.reduction.clone().original_invariant(guess)));
        }
        for finding in shared.findings.take() {
            goal.tell(match finding {
                Finding::Failure { trace, properties, safe_depth } => {
                    let trace = self.reduction.original_trace(original, trace);
                    News::Failure { actor, trace, properties, safe_depth }
                }
                Finding::Proof(mut found) => {
                    found.clauses.retain(|clause| !self.given.contains(clause));
                    News::Proof(actor, self.reduction.original_invariant(found))
                }
            });
        }
        let mut progress = self.setting.progress.borrow_mut();
        progress.depth = shared.safe_depth.get();
        progress.total_lemmas += shared.gauges.lemmas_made.take();
        progress.lemmas.clone_from(&shared.gauges.lemmas_per_frame.borrow());
    }
}
