//! The frames F_0, F_1, ..., and the queries on them.
//!
//! F_0 is the initial states. A lemma is stored once, at its highest level: F_i is the lemmas of
//! level i and above. Each frame has a solver of its own, built when it is needed.

use super::initial::Initial;
use super::lemma::{Activity, Lemma};
use super::transitions::Transitions;
use super::{Cube, SearchState, Standing};
use crate::circuit::{Lit, SatLit, SatVar, StateLit};
use crate::encode::System;
use crate::sat::Solver;

/// The level of lemmas that hold in every reachable state.
const INFINITY: usize = usize::MAX;

#[derive(Default)]
struct Frame {
    lemmas: Vec<Lemma>,
    solver: Option<Box<Solver>>,
    /// How many lemmas the solver has, subsumed ones included.
    loaded: usize,
    last_used: u64,
}

pub struct Frames<'a> {
    pub system: &'a System,
    pub shared: &'a SearchState,
    pub initial: Initial<'a>,
    pub activity: Activity,
    pub random: fastrand::Rng,
    transitions: Option<Transitions<'a>>,
    /// The last one is the infinity frame.
    frames: Vec<Frame>,
    /// As in the paper, each frame includes the property.
    assume_property: bool,
    /// The bad states that were proved when the search began.
    proved: Vec<usize>,
    /// Counts the changes to the frames and the uses of their solvers.
    pub clock: u64,
    /// The lowest level that gained a lemma since the caller last reset this.
    pub lowest_changed: usize,
    /// How many of the shared invariants are in the infinity frame.
    adopted: usize,
    in_snapshot: usize,
    assumptions: Vec<SatLit>,
    clause: Vec<SatLit>,
}

impl<'a> Frames<'a> {
    pub fn new(
        system: &'a System,
        shared: &'a SearchState,
        assume_property: bool,
        seed: u64,
    ) -> Self {
        Self {
            system,
            shared,
            initial: Initial::new(system, &shared.meter),
            activity: Activity::new(system.state_variables().len()),
            random: fastrand::Rng::with_seed(seed),
            transitions: (shared.tuning.known_transitions && !assume_property)
                .then(|| Transitions::new(system, shared)),
            frames: vec![Frame::default(), Frame::default()],
            assume_property,
            proved: shared.standings.all(Standing::Proved),
            clock: 0,
            lowest_changed: 1,
            adopted: 0,
            in_snapshot: 0,
            assumptions: Vec::new(),
            clause: Vec::new(),
        }
    }

    /// The highest finite level.
    pub fn top(&self) -> usize {
        self.frames.len() - 2
    }

    pub fn extend(&mut self) {
        self.frames.insert(self.frames.len() - 1, Frame::default());
        self.publish_counts();
    }

    fn place(&self, level: usize) -> usize {
        level.min(self.frames.len() - 1)
    }

    /// Those whose highest level this is.
    pub fn lemmas(&self, level: usize) -> &[Lemma] {
        &self.frames[self.place(level)].lemmas
    }

    pub fn lemmas_mut(&mut self, level: usize) -> &mut Vec<Lemma> {
        let place = self.place(level);
        &mut self.frames[place].lemmas
    }

    /// All lemmas of F_level.
    pub fn lemmas_from(&self, level: usize) -> impl Iterator<Item = &Lemma> {
        self.frames[self.place(level)..].iter().flat_map(|frame| &frame.lemmas)
    }

    pub fn cubes(&self, level: usize) -> Vec<Cube> {
        self.lemmas_from(level).map(|lemma| lemma.cube.clone()).collect()
    }

    /// F_level, in the circuit's terms.
    pub fn clauses(&self, level: usize) -> Vec<Vec<Lit>> {
        self.lemmas_from(level).map(|lemma| self.system.clause(&lemma.cube)).collect()
    }

    /// Has the model and the core of the frame's last query, until the frame changes.
    pub fn solver(&mut self, level: usize) -> &mut Solver {
        let place = self.place(level);
        self.clock += 1;
        self.frames[place].last_used = self.clock;
        if self.frames[place].solver.is_none() {
            self.make_room();
            self.frames[place].solver = Some(Box::new(self.new_solver(place)));
            self.load_lemmas(place);
        }
        self.frames[place].solver.as_mut().expect("it was just built")
    }

    fn new_solver(&mut self, place: usize) -> Solver {
        let system = self.system;
        let mut solver = system.solver(&self.shared.meter);
        // Whole states are more alike, and so sooner excluded, if their spare latches agree.
        if !self.assume_property {
            solver.randomize_phases(&mut self.random);
        }
        system.assert_constraints(&mut solver);
        for &index in &self.proved {
            solver.add_clause(&[!system.bad[index]]);
        }
        if place == 0 {
            system.assert_resets(&mut solver);
        }
        // The infinity frame serves other properties too, so it assumes none.
        if self.assume_property && place <= self.top() {
            solver.add_clause(&[!system.bad[0]]);
        }
        if !self.shared.tuning.restrict_domain {
            solver.include((1..system.definitions.variables()).map(SatVar::new));
        }
        solver
    }

    fn load_lemmas(&mut self, place: usize) {
        let Some(mut solver) = self.frames[place].solver.take() else { return };
        let mut loaded = 0;
        for lemma in self.lemmas_from(place).filter(|_| place > 0) {
            solver.exclude(self.system.now(&lemma.cube));
            loaded += 1;
        }
        let frame = &mut self.frames[place];
        (frame.solver, frame.loaded) = (Some(solver), loaded);
    }

    /// Drops the solvers that have waited longest, while they take too much memory. The few that
    /// were used last stay, as a caller may still read them.
    fn make_room(&mut self) {
        const ALWAYS_KEPT: usize = 4;
        loop {
            let sizes = self.frames.iter().filter_map(|frame| Some(frame.solver.as_ref()?.bytes()));
            if sizes.clone().count() <= ALWAYS_KEPT || sizes.sum::<usize>() <= self.shared.memory {
                return;
            }
            let built = self.frames.iter_mut().filter(|frame| frame.solver.is_some());
            if let Some(oldest) = built.min_by_key(|frame| frame.last_used) {
                oldest.solver = None;
            }
        }
    }

    /// Is F_level ∧ T ∧ cube' satisfiable? With `outside`, only from states outside the cube.
    /// Cores favour the cube's later literals.
    pub async fn has_predecessor(
        &mut self,
        level: usize,
        cube: &[StateLit],
        outside: bool,
    ) -> bool {
        let (mut assumptions, mut clause) =
            (std::mem::take(&mut self.assumptions), std::mem::take(&mut self.clause));
        assumptions.clear();
        assumptions.extend(cube.iter().rev().map(|&literal| self.system.next(literal)));
        clause.clear();
        clause.extend(self.system.now(cube).map(|literal| !literal));
        let found = self.solver(level).solve_with(&assumptions, outside.then_some(&clause)).await;
        (self.assumptions, self.clause) = (assumptions, clause);
        if found {
            self.note_transition(level);
        }
        found
    }

    fn note_transition(&mut self, level: usize) {
        let (top, frame) = (self.top(), &self.frames[self.place(level)]);
        if let (Some(transitions), Some(model)) = (&mut self.transitions, &frame.solver)
            && transitions.note(model.free_literals(), model.assigned(), frame.loaded)
        {
            let frames = self.frames.iter().enumerate();
            let mut lemmas = frames
                .flat_map(|(level, frame)| frame.lemmas.iter().map(move |one| (level, &one.cube)));
            transitions.simulate(top, &mut lemmas);
        }
    }

    /// True only if [`Self::has_predecessor`] would find one outside the cube. It asks no query.
    pub fn knows_predecessor(&self, level: usize, cube: &[StateLit]) -> bool {
        self.transitions.as_ref().is_some_and(|transitions| transitions.enter(level, cube))
    }

    /// After [`Self::has_predecessor`] found none: a part of the cube that has none either, and
    /// no initial state. The order is kept.
    pub async fn core(&mut self, level: usize, cube: &[StateLit]) -> Cube {
        if !self.shared.tuning.cores {
            return cube.to_vec();
        }
        let (system, solver) = (self.system, self.solver(level));
        let mut core: Cube =
            cube.iter().copied().filter(|&literal| solver.failed(system.next(literal))).collect();
        self.initial.keep_out(&mut core, cube).await;
        core
    }

    /// The highest level, from `level` on, that has a lemma that subsumes this one.
    pub fn subsuming_level(&self, level: usize, lemma: &Lemma) -> Option<usize> {
        let mut places = (self.place(level)..self.frames.len()).rev();
        let place = places.find(|&place| {
            self.shared.meter.add(self.frames[place].lemmas.len() / 4);
            self.frames[place].lemmas.iter().any(|other| other.subsumes(lemma))
        })?;
        Some(if place > self.top() { INFINITY } else { place })
    }

    /// Conjoins the cube's negation to F_1 to F_level. Gives the lemmas that it replaces.
    pub fn add(&mut self, level: usize, cube: Cube) -> Vec<Cube> {
        let (mut lemma, place) = (Lemma::new(cube), self.place(level));
        let mut subsumed = Vec::new();
        if self.subsuming_level(level, &lemma).is_some() {
            return subsumed;
        }
        // From the top down, to the frame that had this very lemma, if any did.
        let mut lowest = 1;
        for below in (1..=place).rev() {
            let lemmas = &mut self.frames[below].lemmas;
            self.shared.meter.add(1 + lemmas.len() / 4);
            let may_remove = |other: &Lemma| {
                self.shared.tuning.subsumption || other.cube.len() == lemma.cube.len()
            };
            let before = subsumed.len();
            subsumed.extend(
                lemmas
                    .extract_if(.., |other| lemma.subsumes(other) && may_remove(other))
                    .map(|other| other.cube),
            );
            if let Some(moved) = subsumed[before..].iter().position(|cube| *cube == lemma.cube) {
                subsumed.remove(before + moved);
                lowest = below + 1;
                break;
            }
        }
        self.transitions.iter_mut().for_each(|known| known.exclude(level, &lemma.cube));
        self.lowest_changed = self.lowest_changed.min(lowest);
        self.shared
            .gauges
            .lemmas_made
            .set(self.shared.gauges.lemmas_made.get() + usize::from(lowest == 1));
        for frame in &mut self.frames[lowest..=place] {
            if let Some(solver) = &mut frame.solver {
                solver.exclude(self.system.now(&lemma.cube));
                frame.loaded += 1;
            }
        }
        if self.system.is_over_latches(&lemma.cube) {
            self.shared.for_bmc.post(|| (level, lemma.cube.clone()));
        }
        self.clock += 1;
        lemma.added = self.clock;
        self.frames[place].lemmas.push(lemma);
        self.publish_counts();
        subsumed
    }

    /// Takes subsumed lemmas out of the solvers that have many. Only between queries.
    pub fn clean_solvers(&mut self) {
        let mut live = 0;
        for place in (1..self.frames.len()).rev() {
            let frame = &mut self.frames[place];
            live += frame.lemmas.len();
            if let Some(solver) =
                frame.solver.as_mut().filter(|_| frame.loaded > live + live / 2 + 50)
            {
                solver.forget_lemmas();
                self.load_lemmas(place);
            }
        }
    }

    /// Takes over the invariants that are new.
    pub fn adopt_invariants(&mut self) {
        let shared = self.shared;
        let invariants = shared.invariants.borrow();
        for cube in &invariants[self.adopted..] {
            self.add(INFINITY, cube.clone());
        }
        self.adopted = invariants.len();
    }

    /// Leaves the lemmas over latches for a later check, if there are many new ones.
    pub fn leave_snapshot(&mut self) {
        let count: usize = self.frames.iter().map(|frame| frame.lemmas.len()).sum();
        if count > self.in_snapshot + self.in_snapshot / 4 {
            self.in_snapshot = count;
            let mut cubes = self.cubes(1);
            cubes.retain(|cube| self.system.is_over_latches(cube));
            self.shared.gauges.snapshot.set(Some(cubes));
        }
    }

    fn publish_counts(&self) {
        let mut counts = self.shared.gauges.lemmas_per_frame.borrow_mut();
        counts.clear();
        counts.extend(self.frames[1..=self.top()].iter().map(|frame| frame.lemmas.len()));
        if let Some(last) = counts.last_mut() {
            *last += self.lemmas(INFINITY).len();
        }
    }
}
