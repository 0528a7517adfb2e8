//! Inductive generalization: drops literals while the clause stays inductive relative to a frame.
//!
//! A state that keeps a literal from being dropped is a counterexample to generalization (CTG).
//! It may well be unreachable, so a few of them are blocked before the literal is given up on.

use super::Ic3;
use crate::circuit::StateLit;
use crate::engine::obligation::State;
use crate::engine::{Cube, chance};

/// The literals of a cube, in the order in which to try them.
struct Attempt {
    cube: Cube,
    /// The first so many could not be dropped.
    necessary: usize,
}

impl Attempt {
    /// The cube without the next literal to try.
    fn candidate(&self) -> Option<Cube> {
        let rest = self.cube.get(self.necessary + 1..).filter(|_| self.cube.len() > 1)?;
        Some([&self.cube[..self.necessary], rest].concat())
    }

    /// Takes a part of the cube, in the same order, or else counts the literal as necessary.
    fn advance(&mut self, smaller: Option<Cube>) {
        match smaller {
            Some(cube) => {
                self.necessary = cube
                    .iter()
                    .take_while(|literal| self.cube[..self.necessary].contains(literal))
                    .count();
                self.cube = cube;
            }
            None => self.necessary += 1,
        }
    }
}

/// How hard to try before a literal is given up on.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many CTGs to block in a row.
    ctgs: usize,
    /// How many states one CTG may take: itself, and its predecessors.
    states: usize,
}

impl Ic3<'_> {
    /// Dynamic generalization: the more often the state's successors have come back, the more.
    pub(super) fn effort_for(&self, state: &State) -> Effort {
        if !self.variant.is_dynamic {
            return Effort { ctgs: self.variant.max_ctgs, states: 1 };
        }
        let returns = state.chain().skip(1).take(3).map(|one| one.effort.get() as usize);
        match returns.max().unwrap_or(0) {
            0..10 => Effort { ctgs: 0, states: 1 },
            returns @ 10..40 => Effort { ctgs: 2 + returns / 10, states: 1 },
            returns => Effort { ctgs: 5, states: 5 + returns.isqrt() },
        }
    }

    /// `cube` has no initial state, and its negation is inductive relative to F_level.
    pub(super) async fn generalize(&mut self, level: usize, cube: Cube, effort: Effort) -> Cube {
        if effort.ctgs == 0 || level == 0 {
            return self.generalize_plainly(level, cube).await;
        }
        let mut attempt = self.order_literals(cube);
        while let Some(candidate) = attempt.candidate() {
            let smaller = self.down_with_ctgs(level, candidate, attempt.necessary, effort).await;
            attempt.advance(smaller);
        }
        self.finish(attempt)
    }

    async fn generalize_plainly(&mut self, level: usize, cube: Cube) -> Cube {
        let mut attempt = self.order_literals(cube);
        let mut domain_of = usize::MAX;
        while let Some(candidate) = attempt.candidate() {
            // A domain serves every part of its cube, but a smaller one is quicker.
            if attempt.cube.len() < domain_of {
                domain_of = attempt.cube.len();
                let system = self.system;
                let roots = attempt
                    .cube
                    .iter()
                    .flat_map(|&literal| [system.current(literal), system.next(literal)]);
                self.frames.solver(level).hold_domain(roots);
            }
            let smaller = self.down(level, candidate, attempt.necessary).await;
            attempt.advance(smaller);
        }
        self.frames.solver(level).release_domain();
        self.finish(attempt)
    }

    fn order_literals(&mut self, mut cube: Cube) -> Attempt {
        if self.shared.tuning.literal_order {
            self.frames.activity.sort(&mut cube);
        } else {
            chance::shuffle(&mut cube, &mut self.frames.random);
        }
        Attempt { cube, necessary: 0 }
    }

    fn finish(&mut self, attempt: Attempt) -> Cube {
        self.frames.activity.bump(&attempt.cube);
        attempt.cube
    }

    /// The largest part of `cube` whose negation is inductive, shrunk to its core. It gives up
    /// when one of the first `necessary` literals would have to go.
    async fn down(&mut self, level: usize, mut cube: Cube, necessary: usize) -> Option<Cube> {
        loop {
            if let Some(outcome) = self.try_cube(level, &cube).await {
                return outcome;
            }
            cube = self.shared_with_predecessor(level, &cube, necessary)?;
        }
    }

    /// `None` if the cube has a predecessor outside it. Otherwise its core, if it is of any use.
    async fn try_cube(&mut self, level: usize, cube: &[StateLit]) -> Option<Option<Cube>> {
        if self.frames.initial.intersects(cube).await
            || self.reached.intersects(cube, level + 1)
            || self.frames.knows_predecessor(level, cube)
        {
            return Some(None);
        }
        let mut sorted = cube.to_vec();
        self.frames.activity.sort(&mut sorted);
        if self.frames.has_predecessor(level, &sorted, true).await {
            return None;
        }
        Some(Some(self.frames.core(level, cube).await))
    }

    fn shared_with_predecessor(
        &mut self,
        level: usize,
        cube: &[StateLit],
        necessary: usize,
    ) -> Option<Cube> {
        let model = self.frames.solver(level);
        let common = || {
            cube.iter()
                .copied()
                .filter(|&literal| model.holds(self.system.current(literal)))
                .collect()
        };
        cube[..necessary]
            .iter()
            .all(|&literal| model.holds(self.system.current(literal)))
            .then(common)
    }

    /// As [`Self::down`], but first tries to block each predecessor.
    async fn down_with_ctgs(
        &mut self,
        level: usize,
        mut cube: Cube,
        necessary: usize,
        effort: Effort,
    ) -> Option<Cube> {
        let mut ctgs = 0;
        loop {
            if let Some(outcome) = self.try_cube(level, &cube).await {
                return outcome;
            }
            let common = self.shared_with_predecessor(level, &cube, necessary)?;
            if ctgs < effort.ctgs && self.block_ctg(level, &cube, effort.states).await {
                ctgs += 1;
            } else {
                (cube, ctgs) = (common, 0);
            }
        }
    }

    /// Excludes the predecessor just found from F_level, if that takes at most so many `states`.
    pub(super) async fn block_ctg(
        &mut self,
        mut level: usize,
        successor: &[StateLit],
        mut states: usize,
    ) -> bool {
        let mut chain = vec![self.lifter.lift(&mut self.frames, level, Some(successor)).await];
        while let Some(ctg) = chain.last() {
            if level == 0
                || self.frames.initial.intersects(ctg).await
                || self.reached.intersects(ctg, level)
            {
                return false;
            }
            if self.frames.has_predecessor(level - 1, ctg, true).await {
                states -= 1;
                if states == 0 {
                    return false;
                }
                level -= 1;
                chain.push(self.lifter.lift(&mut self.frames, level, Some(ctg)).await);
            } else {
                let core = self.frames.core(level - 1, ctg).await;
                let cube = self.generalize_plainly(level - 1, core).await;
                self.add_highest(level, cube, None).await;
                chain.pop();
                level += 1;
            }
        }
        true
    }
}
