//! Propagation: pushes lemmas to the next frame, and from the frontier to the infinity frame.

use super::Ic3;
use crate::engine::lemma::{Blocker, Lemma};
use crate::engine::{Cube, EventKind, INFINITY, Routine, chance};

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
        if self.shared.tuning.infinity_frame {
            self.find_invariants().await;
        }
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
            if self.frames.has_predecessor(level, &cube, false).await {
                self.frames.lemmas_mut(level)[place].blocker = self.blocker(level);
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

    /// A frame's lemmas are in the order in which they were added.
    fn find(&self, level: usize, added: u64) -> Option<usize> {
        self.frames.lemmas(level).binary_search_by_key(&added, |lemma| lemma.added).ok()
    }

    /// The state that the solver at `level` has just found.
    pub(super) fn blocker(&mut self, level: usize) -> Option<Blocker> {
        if !self.shared.tuning.remember_blockers {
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

    /// Promotes the frontier's lemmas that are inductive relative to the infinity frame. A lemma
    /// that excludes another's predecessor is tried first, and then that one again.
    async fn find_invariants(&mut self) {
        let frontier = self.frames.top();
        let mut candidates: Vec<Cube> =
            self.frames.lemmas(frontier).iter().map(|lemma| lemma.cube.clone()).collect();
        chance::shuffle(&mut candidates, &mut self.frames.random);
        let mut chain = Vec::new();
        while let Some(cube) = chain.pop().or_else(|| candidates.pop()) {
            if self.frames.has_predecessor(INFINITY, &cube, true).await {
                let model = self.frames.solver(INFINITY);
                self.shared.meter.add(candidates.len());
                match candidates.iter().position(|other| {
                    other.iter().all(|&literal| model.holds(self.system.current(literal)))
                }) {
                    Some(place) => chain.extend([cube, candidates.swap_remove(place)]),
                    None => chain.clear(),
                }
            } else {
                self.shared.invariants.borrow_mut().push(cube);
                self.frames.adopt_invariants();
            }
        }
    }
}
