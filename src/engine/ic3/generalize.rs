//! Inductive generalization: drops literals while the clause stays inductive relative to a frame.
//!
//! A state that keeps a literal from being dropped is a counterexample to generalization (CTG).
//! It may well be unreachable, so a few of them are blocked before the literal is given up on.

use super::Ic3;
use crate::circuit::StateLit;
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

impl Ic3<'_> {
    /// `cube` has no initial state, and its negation is inductive relative to F_level.
    pub(super) async fn generalize(&mut self, level: usize, cube: Cube) -> Cube {
        if self.variant.max_ctgs == 0 || level == 0 {
            return self.generalize_plainly(level, cube).await;
        }
        let mut attempt = self.order_literals(cube);
        while let Some(candidate) = attempt.candidate() {
            let smaller = self.down_with_ctgs(level, candidate, attempt.necessary).await;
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
    ) -> Option<Cube> {
        let mut ctgs = 0;
        loop {
            if let Some(outcome) = self.try_cube(level, &cube).await {
                return outcome;
            }
            let common = self.shared_with_predecessor(level, &cube, necessary)?;
            if ctgs < self.variant.max_ctgs && self.block_ctg(level, &cube).await {
                ctgs += 1;
            } else {
                (cube, ctgs) = (common, 0);
            }
        }
    }

    /// Excludes the predecessor just found from F_level, unless it has a predecessor itself.
    pub(super) async fn block_ctg(&mut self, level: usize, successor: &[StateLit]) -> bool {
        let ctg = self.lifter.lift(&mut self.frames, level, Some(successor)).await;
        if level == 0
            || self.frames.initial.intersects(&ctg).await
            || self.reached.intersects(&ctg, level)
            || self.frames.has_predecessor(level - 1, &ctg, true).await
        {
            return false;
        }
        let core = self.frames.core(level - 1, &ctg).await;
        let cube = self.generalize_plainly(level - 1, core).await;
        self.add_highest(level, cube, None).await;
        true
    }
}
