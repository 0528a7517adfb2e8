//! Inductive subclauses, which the paper takes from Bradley and Manna (2007).
//!
//! A clause is kept as the cube that it excludes, so a subclause is a part of that cube.

use super::Paper;
use crate::circuit::StateLit;
use crate::engine::{Cube, chance};

impl Paper<'_> {
    /// Puts last the literals that recent states had most often. Cores favour those.
    pub(super) fn order(&mut self, cube: &mut Cube) {
        if self.shared.tuning.literal_order {
            self.frames.activity.sort(cube);
        } else {
            chance::shuffle(cube, &mut self.frames.random);
        }
    }

    /// Is the cube's negation inductive relative to F_level? In the first variation it is enough
    /// that a subclause is, and the cube shrinks to it.
    pub(super) async fn is_inductive(&mut self, level: usize, cube: &mut Cube) -> bool {
        if self.shared.tuning.down_whole_clause {
            return self.down(level, cube.clone(), &[]).await.map(|part| *cube = part).is_some();
        }
        !self.frames.has_predecessor(level, cube, !self.shared.tuning.implicates).await
    }

    /// The largest subclause that is inductive relative to F_level. While the clause is not, only
    /// the literals that the predecessor makes false can stay. No subclause that lacks one of the
    /// `necessary` literals is inductive, so it stops when one of those would go.
    async fn down(&mut self, level: usize, mut cube: Cube, necessary: &[StateLit]) -> Option<Cube> {
        // In the second variation the clause is no hypothesis, so no subclause can do better.
        let implicates = self.shared.tuning.implicates;
        loop {
            if self.frames.initial.intersects(&cube).await {
                return None;
            }
            if !self.frames.has_predecessor(level, &cube, !implicates).await {
                return Some(cube);
            }
            if implicates {
                return None;
            }
            let predecessor = self.frames.solver(level);
            if !necessary.iter().all(|&literal| predecessor.holds(self.system.current(literal))) {
                return None;
            }
            cube.retain(|&literal| predecessor.holds(self.system.current(literal)));
        }
    }

    /// Drops a random literal and applies `down` to the rest, until enough literals prove necessary.
    pub(super) async fn minimal_inductive_subclause(
        &mut self,
        level: usize,
        mut cube: Cube,
    ) -> Cube {
        let tuning = &self.shared.tuning;
        if tuning.cores && !self.frames.has_predecessor(level, &cube, !tuning.implicates).await {
            cube = self.frames.core(level, &cube).await;
        }
        let mut necessary = Cube::new();
        let mut in_a_row = 0;
        loop {
            let untried: Cube =
                cube.iter().copied().filter(|literal| !necessary.contains(literal)).collect();
            let Some(literal) = chance::choose(&untried, &mut self.frames.random) else { break };
            let rest = cube.iter().copied().filter(|&other| other != literal).collect();
            if let Some(part) = self.down(level, rest, &necessary).await {
                cube = self.frames.core(level, &part).await;
                necessary.retain(|literal| cube.contains(literal));
                in_a_row = 0;
            } else {
                necessary.push(literal);
                in_a_row += 1;
                if in_a_row == tuning.necessary_literals {
                    break;
                }
            }
        }
        cube
    }
}
