//! Propagation: pushes lemmas to the next frame.

use super::Ic3;
use crate::circuit::StateLit;
use crate::engine::lemma::{Blocker, Lemma};
use crate::engine::{EventKind, Routine};

impl Ic3<'_> {
    /// Gives a level whose frame equals the next, if there is one.
    pub(super) async fn propagate(&mut self) -> Option<usize> {
        let frontier = self.frames.top();
        for level in self.frames.lowest_changed.min(frontier - 1).max(1)..frontier {
            self.push_lemmas(level).await;
            if self.frames.lemmas(level).is_empty() {
                return Some(level);
            }
        }
        self.frames.lowest_changed = frontier;
        None
    }

    async fn push_lemmas(&mut self, level: usize) {
        // The shortest go first, as they may subsume the others.
        let key = |lemma: &Lemma| (lemma.cube.len() as u64) << 48 | lemma.added;
        let mut waiting: Vec<u64> = self.frames.lemmas(level).iter().map(key).collect();
        waiting.sort_unstable();
        for added in waiting.into_iter().map(|key| key << 16 >> 16) {
            let Some(place) = self.find(level, added) else { continue };
            if self.is_still_blocked(level, place) {
                self.shared.meter.spend(0).await;
                continue;
            }
            let mut cube = self.frames.lemmas(level)[place].cube.clone();
            self.frames.activity.sort(&mut cube);
            if let Err(blocker) = self.try_push(level, &cube).await {
                if let Some(place) = self.find(level, added) {
                    self.frames.lemmas_mut(level)[place].blocker = blocker;
                }
                continue;
            }
            let core = self.frames.core(level, &cube).await;
            self.share(level + 1, &core);
            let subsumed = self.frames.add(level + 1, core.clone());
            // It stays behind if a higher frame subsumes it already.
            if let Some(place) = self.find(level, added) {
                self.frames.lemmas_mut(level).remove(place);
            }
            self.report(Routine::Propagate, || EventKind::Propagate {
                clause: core,
                level: level + 1,
                subsumed,
            });
        }
    }

    /// A state that holds a lemma back is a counterexample to propagation. A few are blocked
    /// before the lemma is given up on.
    async fn try_push(&mut self, level: usize, cube: &[StateLit]) -> Result<(), Option<Blocker>> {
        let mut tries = 0;
        while self.frames.has_predecessor(level, cube, false).await {
            let blocker = self.blocker(level);
            if tries == self.variant.max_ctps || !self.block_ctg(level, cube).await {
                return Err(blocker);
            }
            tries += 1;
        }
        Ok(())
    }

    /// A frame's lemmas are in the order in which they were added.
    fn find(&self, level: usize, added: u64) -> Option<usize> {
        self.frames.lemmas(level).binary_search_by_key(&added, |lemma| lemma.added).ok()
    }

    /// The state that the solver at `level` has just found.
    pub(super) fn blocker(&mut self, level: usize) -> Option<Blocker> {
        if !self.shared.tuning.remember_blockers || self.system.internal_signals() > 0 {
            return None;
        }
        let mut bits = vec![0; self.system.latches() / 64 + 1].into_boxed_slice();
        let model = self.frames.solver(level);
        for latch in self.system.latch_variables() {
            bits[latch.index() / 64] |=
                u64::from(model.holds(self.system.current(latch.lit()))) << (latch.index() % 64);
        }
        self.shared.meter.add(self.system.latches() / 4);
        Some(Blocker { bits, seen: self.frames.clock })
    }

    /// Gives the blocker to the lemma that was added since it was found, if one was.
    pub(super) fn note_blocker(&mut self, level: usize, blocker: Option<Blocker>) {
        if let (Some(lemma), Some(blocker)) = (self.frames.lemmas_mut(level).last_mut(), blocker)
            && lemma.added > blocker.seen
        {
            lemma.blocker = Some(blocker);
        }
    }

    /// Is the state that last kept this lemma back still in its frame?
    fn is_still_blocked(&mut self, level: usize, place: usize) -> bool {
        let Some(mut blocker) = self.frames.lemmas_mut(level)[place].blocker.take() else {
            return false;
        };
        for higher in level..=self.frames.top() + 1 {
            let newer = self
                .frames
                .lemmas(higher)
                .iter()
                .rev()
                .take_while(|lemma| lemma.added > blocker.seen);
            if newer.inspect(|_| self.shared.meter.add(1)).any(|lemma| blocker.is_in(&lemma.cube)) {
                return false;
            }
        }
        blocker.seen = self.frames.clock;
        self.frames.lemmas_mut(level)[place].blocker = Some(blocker);
        true
    }
}
