//! Proves the largest set of open properties that is inductive over k steps (Flanagan and Leino's
//! Houdini), so that one which is not keeps no others from their proof.
//!
//! A round asks about each candidate after one step, then two, four and so on, until it passes.
//! Most pass early, where their queries are small.

use super::SearchState;
use super::induction::MAX_DEPTH_IN_COMPANY;
use super::path::{Path, Wanted};
use crate::budget;
use crate::encode::{System, Unrolling};
use crate::work::{discounted, pause};

const MAX_EASY_DEPTH: usize = 2;

/// The answers to one question about each candidate.
#[derive(Default)]
struct Round {
    fallen: Vec<usize>,
    hard: Vec<usize>,
    /// The others, each with the number of steps after which it passes.
    passed: Vec<(usize, usize)>,
}

struct Houdini<'a> {
    system: &'a System,
    shared: &'a SearchState,
    depth: usize,
    /// A hard query mostly passes, and the check asks it anyway. So the check goes first, until a
    /// proof has failed it.
    guesses: bool,
}

/// Tries ever greater depths.
pub async fn prove(system: &System, shared: &SearchState) {
    let guesses = shared.guesses.is_open();
    let mut houdini = Houdini { system, shared, depth: 1, guesses };
    while houdini.depth <= shared.max_depth.min(MAX_DEPTH_IN_COMPANY)
        && shared.standings.open_count() > 1
        && system.definitions.variables().saturating_mul(200 * houdini.depth) < 2 * shared.memory
    {
        // The easy properties must not wait for an induction over all, which has a discount too.
        let is_easy = houdini.depth <= MAX_EASY_DEPTH && shared.standings.drops() == 0;
        let discount = if is_easy { budget::HOUDINI_DISCOUNT } else { 0 };
        let easy_first = async {
            if houdini.reduce(true).await {
                houdini.reduce(false).await;
            }
        };
        discounted(&shared.meter, discount, easy_first).await;
        houdini.depth += houdini.depth.div_ceil(2);
    }
}

pub async fn prove_at(system: &System, shared: &SearchState, depth: usize) {
    Houdini { system, shared, depth, guesses: false }.reduce(false).await;
}

impl<'a> Houdini<'a> {
    /// Drops candidates until the rest are inductive. Says whether one was dropped for being hard.
    async fn reduce(&mut self, drops_hard: bool) -> bool {
        let Self { system, shared, depth, .. } = *self;
        shared.gauges.depth.set(depth);
        let (mut standing, mut has_dropped_hard) = (shared.open(), false);
        loop {
            standing.retain(|&index| shared.standings.is_open(index));
            if standing.is_empty() {
                return has_dropped_hard;
            }
            let mut round = Round { hard: standing.clone(), ..Round::default() };
            let mut path = self.ask(&standing, &mut round, true).await;
            if drops_hard {
                has_dropped_hard |= !round.hard.is_empty();
                round.fallen.append(&mut round.hard);
            }
            if round.fallen.is_empty() && !round.hard.is_empty() {
                if std::mem::take(&mut self.guesses) {
                    shared.guesses.post(|| path.claim(depth));
                    pause().await;
                    self.guesses = standing.iter().all(|&index| !shared.standings.is_open(index));
                    continue;
                }
                path = self.ask(&standing, &mut round, false).await;
            }
            if round.fallen.is_empty() {
                round.fallen = failing_early(system, shared, &round.passed).await;
            }
            if round.fallen.is_empty() {
                // If one of them has failed meanwhile, the others stay open for the next round.
                path.report_proof(round.passed.iter().map(|&(_, steps)| steps).max().unwrap_or(1));
            }
            round.fallen.sort_unstable();
            standing.retain(|index| round.fallen.binary_search(index).is_err());
        }
    }

    /// Asks about the round's hard candidates. With `only_easy`, they may stay so.
    async fn ask(&self, assumed: &[usize], round: &mut Round, only_easy: bool) -> Path<'a> {
        // Each round has a solver of its own, in which the assumed properties are plain facts.
        let mut path = Path::new(self.system, self.shared, assumed.to_vec());
        path.shows_paths = false;
        let budget = if only_easy { path.easy_budget() } else { u64::MAX };
        let (mut open, mut steps) = (std::mem::take(&mut round.hard), 0);
        while steps < self.depth && !open.is_empty() {
            steps = self.depth.min(1.max(2 * steps));
            path.extend(steps).await;
            let (fallen, hard) = path.try_each(open.clone(), Wanted::All, budget).await;
            let passed = open.into_iter().filter(|&index| path.has_passed(index));
            round.passed.extend(passed.map(|index| (index, steps)));
            round.hard.extend(hard);
            open = fallen;
        }
        round.fallen = open;
        path
    }
}

/// Those of `candidates` that fail in one of as many steps as they need to pass.
async fn failing_early(
    system: &System,
    shared: &SearchState,
    candidates: &[(usize, usize)],
) -> Vec<usize> {
    let mut base = Unrolling::new(system, true, &shared.meter);
    let (mut failing, mut rest) = (Vec::new(), candidates.to_vec());
    for step in 0.. {
        rest.retain(|&(_, steps)| steps > step.max(shared.safe_depth.get()));
        if rest.is_empty() {
            break;
        }
        base.constrain(step);
        for candidate @ (index, _) in std::mem::take(&mut rest) {
            let bad = base.at(step, system.bad[index]);
            match step >= shared.safe_depth.get() && base.solver.solve(&[bad]).await {
                true => failing.push(index),
                false => rest.push(candidate),
            }
        }
    }
    failing
}
