//! IC3 as it is run today, for the first open property P.
//!
//! The engine keeps frames F_0, F_1, ..., F_k, of which the last is the frontier. Each is a set of
//! states, given by clauses, its lemmas. Four things stay true of them:
//!
//! 1. F_0 is the initial states, and every frame has them all. A cube becomes a lemma only if it
//!    has none: `block` and `try_cube` test that, and `Frames::core` keeps it so as a cube shrinks.
//! 2. F_i is within F_(i+1). `Frames::add` stores a lemma once, at its highest level, where it
//!    counts for all below.
//! 3. A step from F_i stays within F_(i+1). A clause enters F_(i+1) only after
//!    `Frames::has_predecessor` has found it inductive relative to F_i: in `block`, `generalize`,
//!    `add_highest` and `propagate`, and for other workers' lemmas in `take_offers`.
//! 4. No frame below the frontier has a bad state. `check` makes that true of the frontier, and
//!    only then does `prove` open the next.
//!
//! So F_i has every state that i steps reach, and P holds for k steps. To clear the frontier,
//! `check` takes a bad state there and `block`s it. A state that has a predecessor in the frame
//! before must wait for that one, as an obligation. A chain of them that comes down to an initial
//! state is a trace. A state that has none gives a lemma, which `generalize` makes as short as it
//! can. When `propagate` leaves two neighbouring frames equal, by 1, 3 and 4 either is an
//! inductive invariant that implies P.
//!
//! The paper (Bradley, "k-Step Relative Inductive Generalization") gives all of that. From Eén,
//! Mishchenko and Brayton's PDR come cubes in place of states (`lift`) and frames that do not assume
//! the property. From Hassan, Bradley and Somenzi come counterexamples to generalization. A
//! [`Variant`] may spend more on those or lift without the constraints, and a system with internal
//! signals lets cubes name gates. None of that touches the four invariants.
//!
//! Its limits: a trace need not be a shortest one, and a fact that takes many clauses to say, such
//! as a sum, takes as many lemmas.

mod generalize;
mod lift;
mod propagate;

use super::frames::Frames;
use super::lemma::Lemma;
use super::obligation::{Obligation, Obligations, State, true_inputs};
use super::reached::Reached;
use super::{Cube, EventKind, Routine, SearchState, Standing};
use crate::circuit::{StateLit, Trace};
use crate::encode::System;
use lift::Lifter;
use std::rc::Rc;

/// An obligation that has taken this much effort is dropped. If it matters, it is found again.
const MAX_EFFORT: f32 = 20.0;
const EFFORT_FADE: f32 = 0.6;
/// A lemma that goes to other workers has at most this many literals.
const MAX_SHARED: usize = 3;

pub struct Ic3<'a> {
    frames: Frames<'a>,
    system: &'a System,
    shared: &'a SearchState,
    /// The index of P.
    target: usize,
    lifter: Lifter<'a>,
    reached: Reached<'a>,
    obligations: Obligations,
    states_found: usize,
    variant: Variant,
}

/// How one IC3 differs from another on the same system.
#[derive(Clone, Copy, Default)]
pub struct Variant {
    pub seed: u64,
    /// How many counterexamples to generalization to block in a row.
    pub max_ctgs: usize,
    /// How many counterexamples to propagation to block for one lemma.
    pub max_ctps: usize,
    /// Another IC3 of this worker takes the lemmas that are offered.
    pub leaves_offers: bool,
    /// Lifting leaves out each constraint until a trace has broken it.
    pub abstracts_constraints: bool,
}

impl<'a> Ic3<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState, variant: Variant) -> Self {
        let target = shared.open()[0];
        let lifter =
            Lifter::new(system, system.bad[target], !variant.abstracts_constraints, &shared.meter);
        Self {
            target,
            frames: Frames::new(system, shared, false, shared.seed.wrapping_add(variant.seed)),
            system,
            shared,
            lifter,
            reached: Reached::new(system, shared),
            obligations: Obligations::new(),
            states_found: 0,
            variant,
        }
    }

    /// Takes the open bad states in order until one is proved. The frames assume none, so they stay.
    pub async fn prove_in_turn(mut self) {
        self.prove().await;
        while self.shared.standings.of(self.target) == Standing::Dropped
            && let Some(&next) = self.shared.open().first()
        {
            (self.target, self.lifter.bad) = (next, self.system.bad[next]);
            self.obligations.clear();
            self.prove().await;
        }
    }

    pub async fn prove(&mut self) {
        while self.frames.top() < self.shared.max_depth {
            if let Err(trace) = self.check().await {
                self.report(Routine::Check, || EventKind::Counterexample {
                    length: trace.inputs.len(),
                });
                return self.shared.report_failure(trace);
            }
            self.frames.extend();
            self.shared.raise_safe_depth(self.frames.top());
            self.report(Routine::Prove, || EventKind::Frontier);
            if let Some(level) = self.propagate().await {
                self.report(Routine::Prove, || EventKind::FixedPoint { level });
                return self.shared.report_proof(vec![self.target], self.frames.clauses(level), 1);
            }
            self.frames.leave_snapshot();
        }
    }

    fn report(&self, routine: Routine, kind: impl FnOnce() -> EventKind) {
        self.shared.report(self.frames.top(), routine, kind);
    }

    /// Strengthens the frames until the frontier has no bad state.
    async fn check(&mut self) -> Result<(), Trace> {
        let frontier = self.frames.top();
        self.shared.gauges.depth.set(frontier);
        self.reached.extend(frontier + 1).await;
        loop {
            self.take_offers().await;
            while self.obligations.peek().is_some_and(|first| first.level <= frontier) {
                if let Some(obligation) = self.obligations.pop() {
                    self.block(obligation).await?;
                }
            }
            if !self.frames.solver(frontier).solve(&[self.system.bad[self.target]]).await {
                return Ok(());
            }
            self.oblige(frontier, None).await;
        }
    }

    /// Queues the state that the solver at `level` has just found.
    async fn oblige(&mut self, level: usize, successor: Option<Rc<State>>) {
        let inputs = true_inputs(self.system, self.frames.solver(level), 0);
        let target = successor.as_ref().map(|successor| &successor.cube[..]);
        let cube = self.lifter.lift(&mut self.frames, level, target).await;
        self.states_found += 1;
        let state = State::new(self.states_found, cube, inputs, successor);
        let routine = if state.successor.is_some() { Routine::Push } else { Routine::Check };
        self.report(routine, || {
            let successor = state.successor.as_ref().map(|successor| successor.serial);
            EventKind::State { state: state.serial, cube: state.cube.clone(), level, successor }
        });
        self.queue(Obligation::new(level, Rc::new(state)));
    }

    fn queue(&mut self, obligation: Obligation) {
        self.report(Routine::Push, || EventKind::Obligation {
            state: obligation.state.serial,
            level: obligation.level,
        });
        self.obligations.push(obligation);
    }

    /// Excludes the state from its frame, or queues a predecessor that must go first.
    async fn block(&mut self, obligation: Obligation) -> Result<(), Trace> {
        let (level, state) = (obligation.level, Rc::clone(&obligation.state));
        if self.frames.initial.intersects(&state.cube).await {
            let trace = state.trace(self.system, self.frames.initial.state_in(&state.cube));
            return if self.admit_broken_constraints(&trace) { Ok(()) } else { Err(trace) };
        }
        self.shared.meter.spend(20 + 4 * state.cube.len()).await;
        if let Some(excluded) = self.frames.subsuming_level(level, &Lemma::new(state.cube.clone()))
        {
            self.push_forward(obligation, excluded);
            return Ok(());
        }
        state.effort.update(|effort| effort + 1.0);
        if state.effort.get() > MAX_EFFORT {
            self.report(Routine::Push, || EventKind::Obligation {
                state: state.serial,
                level: self.frames.top() + 1,
            });
            return Ok(());
        }
        let mut cube = state.cube.clone();
        self.frames.activity.sort(&mut cube);
        if self.frames.has_predecessor(level - 1, &cube, false).await {
            self.oblige(level - 1, Some(state)).await;
            self.obligations.push(obligation);
        } else {
            let core = self.frames.core(level - 1, &cube).await;
            let cube = self.generalize(level - 1, core).await;
            let excluded = self.add_highest(level, cube, Some(state.serial)).await;
            self.push_forward(obligation, excluded);
            self.take_offers().await;
        }
        Ok(())
    }

    /// Says whether the trace breaks constraints that lifting has left out. Those of its first such
    /// step count from now on, and the obligations, which may all break them, are dropped.
    fn admit_broken_constraints(&mut self, trace: &Trace) -> bool {
        let (circuit, admitted) = (&self.shared.circuit, &mut self.lifter.admitted);
        if !admitted.contains(&false) {
            return false;
        }
        let mut state = circuit.initial_state(&trace.inputs[0], &trace.initial);
        let mut values = circuit.blank_values();
        for inputs in &trace.inputs {
            circuit.evaluate_step(inputs, &state, &mut values);
            self.shared.meter.add(circuit.variables() / 2);
            if !circuit.constraints_hold(&values) {
                let pairs = admitted.iter_mut().zip(&circuit.constraints);
                pairs.for_each(|(is_admitted, one)| *is_admitted |= !one.under(&values));
                self.obligations.clear();
                return true;
            }
            state = circuit.next_state(&values);
        }
        false
    }

    /// Queues an obligation beyond the level that excludes it. That finds long traces early.
    fn push_forward(&mut self, obligation: Obligation, excluded: usize) {
        let level = excluded.saturating_add(1);
        if self.shared.tuning.push_obligations
            && level.saturating_add(obligation.state.distance) < self.shared.max_depth
        {
            let effort = &obligation.state.effort;
            (obligation.level..level).for_each(|_| effort.set(effort.get() * EFFORT_FADE));
            self.queue(Obligation { level, ..obligation });
        } else {
            self.report(Routine::Push, || EventKind::Obligation {
                state: obligation.state.serial,
                level: self.frames.top() + 1,
            });
        }
    }

    /// Adds a lemma that holds at `level` to the highest frame in which it holds, and gives that.
    async fn add_highest(
        &mut self,
        mut level: usize,
        mut cube: Cube,
        state: Option<usize>,
    ) -> usize {
        self.frames.activity.sort(&mut cube);
        let mut blocker = None;
        while level < self.frames.top() && !self.frames.knows_predecessor(level, &cube) {
            if self.frames.has_predecessor(level, &cube, true).await {
                blocker = self.blocker(level);
                break;
            }
            cube = self.frames.core(level, &cube).await;
            level += 1;
        }
        if let Some(state) = state {
            self.report(Routine::Inductive, || EventKind::Level { state, level: level - 1 });
        }
        self.share(level, &cube);
        self.add(level, cube, state);
        self.note_blocker(level, blocker);
        level
    }

    fn add(&mut self, level: usize, cube: Cube, state: Option<usize>) {
        let subsumed = self.frames.add(level, cube.clone());
        self.report(Routine::Generate, || EventKind::Clause {
            state,
            clause: cube,
            level,
            subsumed,
        });
    }

    /// A long lemma, or one below the frontier, serves this worker's obligations, and slows others.
    fn share(&self, level: usize, cube: &[StateLit]) {
        if level >= self.frames.top()
            && cube.len() <= MAX_SHARED
            && self.system.is_over_latches(cube)
        {
            self.shared.for_workers.post(|| (level, cube.to_vec()));
        }
    }

    /// Takes other workers' lemmas, each only once initiation and relative induction hold here.
    async fn take_offers(&mut self) {
        self.frames.adopt_invariants();
        self.frames.clean_solvers();
        let frontier = self.frames.top();
        if frontier == 0 || self.variant.leaves_offers {
            return;
        }
        for (level, cube) in self.shared.offered.take() {
            let (level, lemma) = (level.clamp(1, frontier), Lemma::new(cube));
            if self.frames.subsuming_level(level, &lemma).is_none()
                && !self.frames.initial.intersects(&lemma.cube).await
                && !self.frames.has_predecessor(level - 1, &lemma.cube, true).await
            {
                let core = self.frames.core(level - 1, &lemma.cube).await;
                self.add(level, core, None);
            }
        }
    }
}
