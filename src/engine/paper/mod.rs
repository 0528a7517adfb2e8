//! The algorithm of Bradley's "k-Step Relative Inductive Generalization", listing by listing.
//!
//! Unlike `ic3`, it keeps whole states, each frame includes the property P, and a state is
//! generalized at the highest level at which its negation is inductive.

#[cfg(debug_assertions)]
mod assertions;
mod subclause;

use super::frames::Frames;
use super::obligation::{Obligation, Obligations, State, true_inputs, whole_state};
use super::{Cube, EventKind, Routine, SearchState};
use crate::circuit::{SatVar, Trace};
use crate::encode::System;
use std::rc::Rc;

/// Asserts one of the paper's labelled invariants, in debug builds.
macro_rules! paper_assert {
    ($paper:ident.$($invariant:tt)*) => {
        #[cfg(debug_assertions)]
        $paper.$($invariant)*
    };
}

pub struct Paper<'a> {
    frames: Frames<'a>,
    /// Encoded with the look-ahead, for ¬P'.
    system: &'a System,
    shared: &'a SearchState,
    /// The paper's k.
    frontier: usize,
    states_found: usize,
}

/// The paper's exception.
type Counterexample = Trace;

impl<'a> Paper<'a> {
    pub fn new(system: &'a System, shared: &'a SearchState) -> Self {
        Self {
            frames: Frames::new(system, shared, true, shared.seed),
            system,
            shared,
            frontier: 0,
            states_found: 0,
        }
    }

    /// Listing 1. P is the first bad state's negation.
    pub async fn prove(mut self) {
        if let Some(trace) = self.short_counterexample().await {
            return self.failure(Routine::Prove, trace);
        }
        self.frames.extend();
        for k in 1..self.shared.max_depth.saturating_sub(1) {
            self.frontier = k;
            self.frames.extend();
            self.frames.adopt_invariants();
            self.shared.gauges.depth.set(k);
            self.report(Routine::Prove, || EventKind::Frontier);
            paper_assert!(self.assert_a());
            if let Err(trace) = self.check(k).await {
                return self.failure(Routine::Inductive, trace);
            }
            self.shared.raise_safe_depth(k + 2);
            self.propagate(k).await;
            if let Some(level) = (1..=k).find(|&level| self.frames.lemmas(level).is_empty()) {
                self.report(Routine::Prove, || EventKind::FixedPoint { level });
                return self.shared.report_proof(vec![0], self.frames.clauses(level), 1);
            }
            self.frames.leave_snapshot();
        }
    }

    /// Listing 2: strengthens the frames until no state of F_k has a bad successor.
    async fn check(&mut self, k: usize) -> Result<(), Counterexample> {
        while self.frames.solver(k).solve(&[self.system.next_bad]).await {
            paper_assert!(self.assert_b());
            let state = self.extract_predecessor(k, None);
            let level = self.inductive(&state, k.checked_sub(2), k).await?;
            let mut states = Obligations::new();
            self.insert(&mut states, level + 1, Rc::clone(&state));
            self.push(states, k).await?;
            paper_assert!(self.assert_c(&state));
            self.frames.clean_solvers();
        }
        Ok(())
    }

    /// Listing 2: moves each clause as far forward as it holds.
    async fn propagate(&mut self, k: usize) {
        for level in 1..=k {
            let cubes: Vec<Cube> =
                self.frames.lemmas(level).iter().map(|lemma| lemma.cube.clone()).collect();
            for cube in cubes {
                let is_there = self.frames.lemmas(level).iter().any(|lemma| lemma.cube == cube);
                if is_there && !self.frames.has_predecessor(level, &cube, false).await {
                    let subsumed = self.frames.add(level + 1, cube.clone());
                    self.frames.lemmas_mut(level).retain(|lemma| lemma.cube != cube);
                    self.report(Routine::Propagate, || EventKind::Propagate {
                        clause: cube,
                        level: level + 1,
                        subsumed,
                    });
                }
            }
        }
    }

    /// Listing 3: generalizes the state at the highest level at which its negation is inductive,
    /// and gives that level. It is known to be inductive at `min`; `None` is the paper's -1.
    async fn inductive(
        &mut self,
        state: &Rc<State>,
        min: Option<usize>,
        k: usize,
    ) -> Result<usize, Counterexample> {
        if min.is_none() && self.frames.has_predecessor(0, &state.cube, true).await {
            let first = self.extract_predecessor(0, Some(state));
            return Err(first.trace(
                self.system,
                first.cube.iter().map(|literal| !literal.is_negated()).collect(),
            ));
        }
        let mut cube = state.cube.clone();
        self.order(&mut cube);
        // Inductive relative to F_highest, and not relative to F_beyond.
        let (mut highest, mut beyond) = (min.unwrap_or(0), k + 1);
        while highest + 1 < beyond {
            let level =
                if self.shared.tuning.binary_search { (highest + beyond) / 2 } else { highest + 1 };
            if self.is_inductive(level, &mut cube).await {
                highest = level;
            } else {
                beyond = level;
            }
        }
        self.report(Routine::Inductive, || EventKind::Level {
            state: state.serial,
            level: highest,
        });
        self.generate(state, cube, highest).await;
        Ok(highest)
    }

    /// Listing 3: conjoins an inductive subclause of the cube's negation to F_1 to F_(level + 1).
    async fn generate(&mut self, state: &State, cube: Cube, level: usize) {
        paper_assert!(self.assert_inductive(&cube, level));
        let cube = self.minimal_inductive_subclause(level, cube).await;
        let subsumed = self.frames.add(level + 1, cube.clone());
        self.report(Routine::Generate, || EventKind::Clause {
            state: Some(state.serial),
            clause: cube,
            level: level + 1,
            subsumed,
        });
    }

    /// Listing 4: generalizes the states and their predecessors until F_k excludes them all.
    async fn push(&mut self, mut states: Obligations, k: usize) -> Result<(), Counterexample> {
        loop {
            paper_assert!(self.assert_d(&states));
            let Some(first) = states.peek().filter(|first| first.level <= k) else { return Ok(()) };
            let (level, state) = (first.level, Rc::clone(&first.state));
            if self.frames.has_predecessor(level, &state.cube, false).await {
                let predecessor = self.extract_predecessor(level, Some(&state));
                paper_assert!(self.assert_e(&states, &predecessor, level));
                let reached = self.inductive(&predecessor, level.checked_sub(2), k).await?;
                self.insert(&mut states, reached + 1, predecessor);
            } else {
                let reached = self.inductive(&state, Some(level), k).await?;
                debug_assert!(reached + 1 > level, "the paper's F");
                states.pop();
                self.insert(&mut states, reached + 1, state);
            }
        }
    }

    /// Listing 1's first test: is I ∧ ¬P or I ∧ T ∧ ¬P' satisfiable?
    async fn short_counterexample(&mut self) -> Option<Trace> {
        let system = self.system;
        let mut solver = system.solver(&self.shared.meter);
        system.assert_constraints(&mut solver);
        system.assert_resets(&mut solver);
        for (step, bad) in
            [system.bad[0], system.next_bad].into_iter().enumerate().take(self.shared.max_depth)
        {
            if solver.solve(&[bad]).await {
                let value = |variable: SatVar| solver.holds(variable.lit());
                let row = |step| {
                    (0..system.inputs)
                        .map(|index| value(system.input(step * system.inputs + index)))
                        .collect()
                };
                return Some(Trace {
                    initial: system
                        .latch_variables()
                        .map(|latch| solver.holds(system.current(latch.lit())))
                        .collect(),
                    inputs: (0..=step).map(row).collect(),
                });
            }
            self.shared.raise_safe_depth(step + 1);
        }
        None
    }

    /// The state in the last model of F_level. Without a successor, the next state is bad.
    fn extract_predecessor(&mut self, level: usize, successor: Option<&Rc<State>>) -> Rc<State> {
        let (system, model) = (self.system, self.frames.solver(level));
        let bad =
            || Rc::new(State::new(0, Cube::new(), true_inputs(system, model, system.inputs), None));
        let next = successor.map_or_else(bad, Rc::clone);
        self.states_found += 1;
        let state = Rc::new(State::new(
            self.states_found,
            whole_state(system, model),
            true_inputs(system, model, 0),
            Some(next),
        ));
        self.frames.activity.bump(&state.cube);
        let (routine, successor) = match successor {
            None => (Routine::Check, None),
            Some(successor) => (
                if level == 0 { Routine::Inductive } else { Routine::Push },
                Some(successor.serial),
            ),
        };
        self.report(routine, || EventKind::State {
            state: state.serial,
            cube: state.cube.clone(),
            level,
            successor,
        });
        state
    }

    fn insert(&self, states: &mut Obligations, level: usize, state: Rc<State>) {
        self.report(Routine::Push, || EventKind::Obligation { state: state.serial, level });
        states.push(Obligation::new(level, state));
    }

    fn failure(&self, routine: Routine, trace: Trace) {
        self.report(routine, || EventKind::Counterexample { length: trace.inputs.len() });
        self.shared.report_failure(trace);
    }

    fn report(&self, routine: Routine, kind: impl FnOnce() -> EventKind) {
        self.shared.report(self.frontier, routine, kind);
    }
}
