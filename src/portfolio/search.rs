//! Runs the stages of a query.

use super::exchange::Exchange;
use super::methods::Workspace;
use super::shrink::shrink;
use super::{News, Phase, Query, Setting, Share, Stage};
use crate::budget;
use crate::circuit::{Invariant, Lit};
use crate::claim::Claim;
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Standing};
use crate::schedule::{Row, Scheduler};
use crate::simplify::Reduction;
use crate::work::{Task, discounted, pause};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The work of a BMC that IC3 has overtaken counts so many times more.
const OVERTAKEN_PENALTY: u64 = 4;

/// A search ends when no bad state is open, or the engines have reached the maximum depth.
pub struct Search {
    pub query: Rc<Query>,
    task: Option<Task<'static, ()>>,
}

impl Search {
    pub fn new(setting: &Setting, query: Query) -> Self {
        let query = Rc::new(query);
        let stages = Stages {
            setting: setting.clone(),
            query: Rc::clone(&query),
            scopes: Cell::new(0),
            lemmas: RefCell::default(),
        };
        Self { query, task: Some(Task::new(async move { stages.run().await })) }
    }

    /// Runs up to the next pause. The owner then takes the news, and pauses in its turn.
    pub fn resume(&mut self) {
        self.task.take_if(|task| task.resume().is_some());
    }

    pub fn has_ended(&self) -> bool {
        self.task.is_none()
    }

    pub fn take_news(&self) -> Option<News> {
        self.query.news.borrow_mut().pop_front()
    }

    /// Runs up to the next claim, for an owner that wants no other news. `on_depth` is shown the
    /// safe depth before each pause, and that of the claim.
    pub async fn next_claim(&mut self, mut on_depth: impl FnMut(usize)) -> Option<(Actor, Claim)> {
        let mut has_resumed = false;
        loop {
            while let Some(news) = self.take_news() {
                if let News::Claim { actor, claim, safe_depth } = news {
                    on_depth(safe_depth);
                    return Some((actor, claim));
                }
            }
            on_depth(self.query.safe_depth.get());
            if self.has_ended() {
                return None;
            }
            if std::mem::replace(&mut has_resumed, true) {
                pause().await;
            }
            self.resume();
        }
    }
}

/// What follows a stage.
enum Next {
    Nothing,
    Stage,
    /// The same stage follows, on this circuit.
    Smaller(Reduction),
}

/// What a search keeps from one stage to the next.
struct Stages {
    setting: Setting,
    query: Rc<Query>,
    scopes: Cell<usize>,
    /// IC3's latest lemmas, which the next stage is offered.
    lemmas: RefCell<Vec<Vec<Lit>>>,
}

impl Stages {
    async fn run(&self) {
        let Self { setting, query, .. } = self;
        for stage in query.stages.iter() {
            let simplify = self.simplify(stage);
            let simplify = setting.perform(
                Actor::Simplify,
                Phase::Simplifying,
                query.property.get(),
                simplify,
            );
            // Other searches wait for a reduction that the owner wants.
            let discount = if query.wanted.reduction { budget::DISCOUNT } else { 0 };
            let mut reduction = discounted(&setting.meter, discount, simplify).await;
            if query.wanted.reduction && stage.budget.is_none() {
                let facts = reduction.original_invariant(Invariant::default());
                query.tell(News::Reduction(reduction.clone(), facts.detach(query.view.circuit())));
                pause().await;
            }
            loop {
                match self.run_stage(stage, reduction).await {
                    Next::Nothing => return,
                    Next::Stage => break,
                    Next::Smaller(smaller) => reduction = smaller,
                }
            }
        }
    }

    async fn simplify(&self, stage: &Stage) -> Reduction {
        let Self { setting, query, scopes, .. } = self;
        let is_kept = |place: usize| query.standings.of(place) != Standing::Dropped;
        let bad =
            query.bad.iter().enumerate().map(|(place, &index)| is_kept(place).then_some(index));
        let mut reduction =
            query.view.simplified(stage.passes, bad, &setting.tuning, &setting.meter).await;
        while stage.corresponds_first
            && let Some(smaller) =
                shrink(setting, query.view.circuit(), reduction.clone(), scopes, true).await
        {
            reduction = smaller;
        }
        reduction
    }

    async fn workspace(&self, stage: &Stage, reduction: Reduction) -> Workspace<'_> {
        let Self { setting, query, scopes, .. } = self;
        let has = |actor| stage.shares.iter().any(|share| share.method.actor == actor);
        let encoding = Encoding {
            recognize_gates: setting.tuning.recognize_gates,
            eliminate: stage.eliminate && setting.tuning.eliminate,
            look_ahead: has(Actor::Paper),
        };
        let encode = System::new(&reduction.circuit, encoding, &setting.meter);
        let system = setting
            .perform(Actor::Simplify, Phase::Simplifying, query.property.get(), encode)
            .await;
        let shared = setting.search_state(&reduction.circuit, &query.standings);
        shared.safe_depth.set(query.safe_depth.get());
        shared.events.set_open(query.wanted.events.is_some());
        shared.for_workers.set_open(query.wanted.lemmas);
        shared.induction_paths.set_open(query.wanted.paths);
        shared.guesses.set_open(query.wanted.guesses);
        shared.for_bmc.set_open(has(Actor::Bmc) && setting.tuning.constrain_bmc);
        shared.offered.set_open(has(Actor::Ic3));
        let (original, reduction) = (query.view.circuit(), RefCell::new(reduction));
        let smaller = Cell::new(None);
        Workspace { setting, original, reduction, system, encoding, shared, scopes, smaller }
    }

    async fn run_stage(&self, stage: &Stage, reduction: Reduction) -> Next {
        let Self { setting, query, .. } = self;
        let (meter, space) = (&setting.meter, self.workspace(stage, reduction).await);
        let (shared, is_decided) = (&space.shared, || query.standings.open_count() == 0);
        if is_decided() {
            return Next::Nothing;
        }
        let rows = stage.shares.iter().map(|&share| row(share, &space)).collect();
        let mut scheduler = Scheduler::new(meter, budget::ENGINE_TURN, rows);
        let mut exchange = Exchange::new(query, &space, &self.lemmas);
        let unit = budget::stage_unit(shared.circuit.variables());
        let (mut spent, mut budget) = (0u64, stage.budget.map(|units| units * unit));
        while budget.is_none_or(|budget| spent < budget) {
            let Some(&(share, depth)) = scheduler.choose() else {
                // A first try may lack the engines that never give up.
                let is_cleared = shared.safe_depth.get() >= shared.max_depth;
                return if is_cleared { Next::Nothing } else { Next::Stage };
            };
            setting.enter(Phase::Searching, query.property.get());
            exchange.receive();
            shared.gauges.depth.set(depth);
            let surcharge = |(_, depth): &mut (Share, usize), work: u64| {
                *depth = shared.gauges.depth.get();
                // BMC seldom wins while it is stuck in a step that IC3 has cleared.
                let is_overtaken =
                    share.method.actor == Actor::Bmc && *depth + 1 < shared.safe_depth.get();
                work * *depth as u64 / share.halves_at_depth
                    + if is_overtaken { OVERTAKEN_PENALTY * work } else { 0 }
            };
            let turn = || (scheduler.resume(surcharge), shared.gauges.depth.get());
            let (_, work, refund) = meter.measure(|| setting.book(share.method.actor, turn));
            spent = (spent + work).saturating_sub(refund);
            exchange.publish(share.method.actor);
            if let Some(smaller) = space.smaller.take().filter(|_| !is_decided()) {
                return Next::Smaller(smaller);
            }
            if shared.safe_depth.get() >= shared.max_depth && budget.is_none() {
                let properties = space.original.bad.len().clamp(1, 10) as u64;
                budget = Some(2 * spent + budget::PROOF_PAST_MAX_DEPTH / properties);
            }
            let has_news = !query.news.borrow().is_empty();
            if !is_decided() && (has_news || meter.work_left() == 0 || meter.out_of_queries()) {
                pause().await;
            }
            if is_decided() {
                return Next::Nothing;
            }
        }
        Next::Stage
    }
}

/// The key of an engine's row is its share, and the depth that it has reached.
fn row<'a>(share: Share, space: &'a Workspace<'_>) -> Row<'a, (), (Share, usize)> {
    let loading = budget::loading_delay(space.system.definitions.variables());
    let row = Row::with_key(share.weight, (share.method.start)(space), (share, 0))
        .after(share.method.delay.unwrap_or(loading));
    if share.method.is_auxiliary { row.auxiliary() } else { row }
}
