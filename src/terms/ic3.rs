//! IC3 whose literals are bits of the control, and equalities of terms.

use super::justify::{Cube, Precision, States, essential, justify};
use super::solver::TermSolver;
use super::store::{FALSE, Id, Store, Substitution, TRUE};
use super::system::System;
use crate::circuit::{SatLit, negation};
use crate::work::Meter;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The search ends once its solver takes more bytes than this, or the store has this many terms.
const MAX_BYTES: usize = 128 << 20;
const MAX_TERMS: usize = 1 << 20;
/// The solver is built again once it has doubled, and has gained this many variables.
const SOLVER_SLACK: usize = 30_000;

/// By level, the cubes that are blocked up to it and no further. Level 0 has none.
pub type Frames = Vec<Vec<Cube>>;

pub enum Outcome {
    /// The negations of these cubes are an inductive invariant.
    Proof(Vec<Cube>),
    /// A cube for each step from an initial state to a bad one. The cubes may be too wide for a run
    /// to pass through all of them.
    Path(Vec<Cube>),
    Exhausted,
}

struct Obligation {
    states: States,
    successor: Option<usize>,
}

pub struct Ic3<'a> {
    store: &'a mut Store,
    system: &'a System,
    frames: &'a mut Frames,
    precision: Precision,
    meter: &'a Rc<Meter>,
    solver: TermSolver,
    /// By level, the literal that switches on its lemmas and all higher ones.
    switches: Vec<SatLit>,
    /// Each lemma has a switch of its own, so that what was learnt from it serves at every level.
    guards: FxHashMap<Cube, SatLit>,
    /// The solver is built again when it has this many variables.
    solver_limit: usize,
    successors: Substitution,
    /// The states that start as constants.
    resets: Substitution,
    /// How often each literal has been in a lemma.
    activity: FxHashMap<Id, usize>,
}

impl<'a> Ic3<'a> {
    /// The frames may come from a coarser abstraction of the same model.
    pub fn new(
        store: &'a mut Store,
        system: &'a System,
        frames: &'a mut Frames,
        precision: Precision,
        meter: &'a Rc<Meter>,
    ) -> Self {
        let resets = system.variables.iter().filter_map(|one| Some((one.term, one.init?)));
        let resets = resets.filter(|&(_, init)| store.value(init).is_some()).collect();
        frames.resize(frames.len().max(2), Vec::new());
        let mut ic3 = Self {
            solver: TermSolver::new(store, meter),
            switches: Vec::new(),
            guards: FxHashMap::default(),
            solver_limit: 0,
            successors: system.successors(),
            activity: FxHashMap::default(),
            resets,
            store,
            system,
            frames,
            precision,
            meter,
        };
        ic3.load();
        ic3
    }

    fn load(&mut self) {
        self.switches.clear();
        self.guards.clear();
        let constraints = self.solver.literal(self.store, self.system.constraints);
        self.solver.add_clause(&[constraints]);
        for level in 0..self.frames.len() {
            self.add_switch();
            for cube in self.frames[level].clone() {
                self.exclude(&cube, level);
                self.next_literals(&cube);
            }
        }
        self.solver_limit = 2 * self.solver.variables() + SOLVER_SLACK;
    }

    /// The solver keeps the terms of every cube that it was asked about, and most are never needed again.
    fn tidy(&mut self) {
        if self.solver.variables() > self.solver_limit {
            let limit = self.solver_limit;
            self.solver = TermSolver::new(self.store, self.meter);
            self.load();
            self.solver_limit = self.solver_limit.max(limit + limit / 8);
        }
    }

    fn add_switch(&mut self) {
        let switch = self.solver.switch();
        if let Some(&lower) = self.switches.last() {
            self.solver.add_clause(&[!lower, switch]);
        }
        self.switches.push(switch);
    }

    fn top(&self) -> usize {
        self.frames.len() - 1
    }

    /// Looks at no more than `max_depth` steps.
    pub async fn run(&mut self, max_depth: usize) -> Outcome {
        let bad = self.solver.literal(self.store, self.system.bad);
        if self.solve(0, &[bad], None).await {
            return Outcome::Path(vec![Cube::new()]);
        }
        while self.top() <= max_depth {
            loop {
                let bad = self.solver.literal(self.store, self.system.bad);
                if !self.solve(self.top(), &[bad], None).await {
                    break;
                }
                let states = self.justify(vec![self.system.bad]);
                if let Some(outcome) = self.block(states).await {
                    return outcome;
                }
            }
            self.frames.push(Vec::new());
            self.add_switch();
            if let Some(level) = self.propagate().await {
                return Outcome::Proof(self.frames[level..].concat());
            }
        }
        Outcome::Exhausted
    }

    async fn solve(
        &mut self,
        level: usize,
        literals: &[SatLit],
        clause: Option<&[SatLit]>,
    ) -> bool {
        let frame = match level {
            0 => [self.solver.literal(self.store, self.system.initial), !self.switches[self.top()]],
            _ => [self.switches[level], !self.switches[level - 1]],
        };
        self.solver.solve(self.store, &[&frame, literals].concat(), clause).await
    }

    fn justify(&mut self, mut bits: Vec<Id>) -> States {
        bits.push(self.system.constraints);
        justify(&mut self.solver, self.store, &bits, self.precision)
    }

    fn literals(&mut self, cube: &[Id]) -> Vec<SatLit> {
        cube.iter().map(|&literal| self.solver.literal(self.store, literal)).collect()
    }

    fn next(&mut self, cube: &[Id]) -> Vec<Id> {
        cube.iter().map(|&literal| self.store.substitute(literal, &mut self.successors)).collect()
    }

    fn next_literals(&mut self, cube: &[Id]) -> Vec<SatLit> {
        let next = self.next(cube);
        self.literals(&next)
    }

    async fn is_initial(&mut self, cube: &[Id]) -> bool {
        let at_reset =
            Vec::from_iter(cube.iter().map(|&one| self.store.substitute(one, &mut self.resets)));
        if at_reset.contains(&FALSE) {
            return false;
        }
        let is_certain = self.system.constraints == TRUE && at_reset.iter().all(|&one| one == TRUE);
        let literals = self.literals(cube);
        is_certain || self.solve(0, &literals, None).await
    }

    /// If no state of the level below enters the cube, gives a part of it of which that holds too.
    /// The cube must have no initial state, and then the part has none.
    async fn blocked(&mut self, cube: &[Id], level: usize) -> Option<Cube> {
        let (next, clause) = (self.next_literals(cube), negation(&self.literals(cube)));
        if self.solve(level - 1, &next, Some(&clause)).await {
            return None;
        }
        let (core, rest): (Vec<_>, Vec<_>) =
            cube.iter().zip(next).partition(|pair| self.solver.failed(pair.1));
        let mut core: Cube = core.into_iter().map(|pair| *pair.0).collect();
        if !rest.is_empty() && self.is_initial(&core).await {
            let mut rest = rest.into_iter().map(|pair| *pair.0);
            match rest.find(|&one| self.store.substitute(one, &mut self.resets) == FALSE) {
                Some(literal) => core.push(literal),
                None => core = cube.to_vec(),
            }
            core.sort_unstable();
        }
        Some(core)
    }

    fn is_excluded(&self, cube: &[Id], level: usize) -> bool {
        self.meter.add(self.frames[level..].iter().map(Vec::len).sum());
        self.frames[level..].iter().flatten().any(|lemma| subsumes(lemma, cube))
    }

    /// Gives `None` once the states are out of the highest frame.
    async fn block(&mut self, states: States) -> Option<Outcome> {
        let mut obligations = vec![Obligation { states, successor: None }];
        let (mut queue, mut is_new) = (BinaryHeap::from([(Reverse(self.top()), 0)]), true);
        while let Some((Reverse(level), at)) = queue.pop() {
            if self.solver.bytes() > MAX_BYTES || self.store.count() > MAX_TERMS {
                return Some(Outcome::Exhausted);
            }
            self.tidy();
            let cube = obligations[at].states.cube.clone();
            let is_excluded = self.is_excluded(&cube, level);
            // A cube that a lemma excludes cannot have the state that it was made from.
            if std::mem::take(&mut is_new)
                && (level == 0 || is_excluded || self.is_initial(&cube).await)
            {
                let path = std::iter::successors(Some(at), |&at| obligations[at].successor);
                return Some(Outcome::Path(
                    path.map(|at| obligations[at].states.cube.clone()).collect(),
                ));
            }
            let reached = if is_excluded {
                level
            } else if let Some(core) = self.blocked(&cube, level).await {
                let outline = obligations[at].states.outline.clone();
                self.learn(core, (outline != cube).then_some(outline), level).await
            } else {
                let next = self.next(&essential(self.store, &cube));
                obligations.push(Obligation { states: self.justify(next), successor: Some(at) });
                queue.extend([(Reverse(level), at), (Reverse(level - 1), obligations.len() - 1)]);
                is_new = true;
                continue;
            };
            queue.extend((reached < self.top()).then_some((Reverse(reached + 1), at)));
        }
        None
    }

    /// Generalizes a blocked cube, and adds its lemma to the highest level that it can. Gives that level.
    async fn learn(&mut self, mut cube: Cube, outline: Option<Cube>, mut level: usize) -> usize {
        if let Some(outline) = outline {
            cube = self.blocked_whole(&outline, level).await.unwrap_or(cube);
        }
        let mut order = cube.clone();
        let rank = |ic3: &Self, literal: Id| {
            let depth = ic3.store.traits(ic3.store.atom(literal).0).depth;
            (ic3.activity.get(&literal).copied(), Reverse(depth))
        };
        while let Some(at) = (0..order.len()).min_by_key(|&at| rank(self, order[at])) {
            let literal = order.remove(at);
            let fewer: Cube = cube.iter().copied().filter(|&one| one != literal).collect();
            if fewer.len() < cube.len() && !fewer.is_empty() {
                cube = self.blocked_whole(&fewer, level).await.unwrap_or(cube);
            }
        }
        while level < self.top()
            && let Some(core) = self.blocked(&cube, level + 1).await
        {
            (cube, level) = (core, level + 1);
        }
        cube.iter().for_each(|&literal| *self.activity.entry(literal).or_default() += 1);
        self.add_lemma(cube, level);
        level
    }

    /// As [`Self::blocked`], for any cube.
    async fn blocked_whole(&mut self, cube: &[Id], level: usize) -> Option<Cube> {
        if self.is_initial(cube).await { None } else { self.blocked(cube, level).await }
    }

    fn add_lemma(&mut self, cube: Cube, level: usize) {
        for frame in &mut self.frames[..=level] {
            self.meter.add(frame.len());
            frame.retain(|old| !subsumes(&cube, old));
        }
        self.exclude(&cube, level);
        self.frames[level].push(cube);
    }

    fn exclude(&mut self, cube: &[Id], level: usize) {
        let guard = self.guards.get(cube).copied().unwrap_or_else(|| {
            let (mut literals, guard) = (self.literals(cube), self.solver.switch());
            literals.push(guard);
            self.solver.add_clause(&negation(&literals));
            self.guards.insert(cube.to_vec(), guard);
            guard
        });
        self.solver.add_clause(&[!self.switches[level], guard]);
    }

    /// Gives a level whose lemmas have all moved up.
    async fn propagate(&mut self) -> Option<usize> {
        for level in 1..self.top() {
            for cube in self.frames[level].clone() {
                if self.frames[level].contains(&cube)
                    && let Some(core) = self.blocked(&cube, level + 1).await
                {
                    self.add_lemma(core, level + 1);
                }
            }
            if self.frames[level].is_empty() {
                return Some(level);
            }
        }
        None
    }
}

fn subsumes(lemma: &[Id], cube: &[Id]) -> bool {
    lemma.len() <= cube.len() && lemma.iter().all(|literal| cube.binary_search(literal).is_ok())
}
