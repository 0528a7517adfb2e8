//! Every budget of counted work. `run/table.rs` says who runs when, and this file for how long.
//!
//! A slice is about a millisecond of the native build.

use crate::work::SLICE;

/// An engine's turn in a stage. Turns start short, so that an easy model soon meets the engine
/// that suits it, and grow, so that an engine finds its data in the cache.
pub const ENGINE_TURN: (u64, u64) = (1, 3 * SLICE);
/// The turn of a whole search, such as the joint one or a method for liveness.
pub const SEARCH_TURN: (u64, u64) = (10 * SLICE, 10 * SLICE);
/// A goal's turn in a search that takes goals one by one. It doubles from the first to the second.
pub const GOAL_TURN: (u64, u64) = (30 * SLICE, 300 * SLICE);

/// The unit of a stage's budget, which is about the work of one pass.
pub fn stage_unit(variables: usize) -> u64 {
    8 * SLICE + 300 * variables as u64
}

/// From so many variables on, the costly passes take about half a second or more.
pub const LARGE_CIRCUIT: usize = 30_000;
/// At so many variables, the search for a short trace has as much work as the others on bits.
pub const EVEN_SHARE_CIRCUIT: u64 = 60_000;

/// The joint search goes first for about its first stage, which decides easy properties at a lower
/// price than searches of their own.
pub fn joint_head_start(variables: usize) -> u64 {
    50 * SLICE + 1000 * variables as u64
}

/// Hints go first for about the work of finding that the hinted proofs still hold.
pub fn hints_head_start(variables: usize, depth: usize, clauses: usize) -> u64 {
    depth as u64 * (10 * SLICE + 400 * variables as u64) + 20_000 * clauses as u64
}

/// The abstraction of arrays goes first, as expanding their bits takes time and memory.
pub fn abstraction_head_start(bits: u64) -> u64 {
    (2000 * bits).clamp(20 * SLICE, 1000 * SLICE)
}

/// An engine pays in advance for loading the clauses. Otherwise every engine would load a huge
/// circuit in its first turn, whatever its weight.
pub fn loading_delay(variables: usize) -> u64 {
    30 * variables as u64
}

/// Simulation's traces are long, so on a small circuit the other engines go first.
pub const SIMULATION_DELAY: u64 = SLICE;
/// Beside the leading IC3, any other starts after half a second or so.
pub const SECOND_IC3_DELAY: u64 = 50 * SLICE;
/// Easy models are decided before the search with equal words starts.
pub const EQUAL_WORDS_DELAY: u64 = 20 * SLICE;
/// Where wide words meet in arithmetic, the search on terms has this much work to itself.
pub const TERMS_HEAD_START: u64 = 60 * SLICE;
/// Without a multiplier or a divider, the search on terms gives up on a goal after this much work.
pub const TERMS_WITHOUT_PRODUCTS: u64 = 1000 * SLICE;
/// The search for a run on terms that follows a path gives up after this much work.
pub const TERM_RUN: u64 = 300 * SLICE;
/// The search for the real values of a path on terms gives up after this much work.
pub const TERM_VALUES: u64 = 1000 * SLICE;

/// Simulation gives up after this much work without a failure.
pub const SIMULATION: u64 = 300 * SLICE;
/// The simulation that looks for lassos gives up after this much work.
pub const LASSO_SIMULATION: u64 = 600 * SLICE;
/// Once the maximum depth is cleared, a proof would say more, but is worth only this wait.
pub const PROOF_PAST_MAX_DEPTH: u64 = 100 * SLICE;

/// The search for equivalent latches is dropped after this much work.
pub const EQUIVALENT_LATCHES: u64 = 300 * SLICE;
/// Sweeping never takes more than this.
pub const SWEEP: u64 = 200 * SLICE;
/// Sweeping starts with this much for each bad state, and earns more with each merge.
pub const SWEEP_PER_PROPERTY: u64 = 5 * SLICE;
/// Sweeping gives up on a pair of gates after this much work.
pub const SWEEP_QUERY: u64 = SLICE;
/// Signal correspondence gives up on a pair of signals after this much work.
pub const CORRESPONDENCE_QUERY: u64 = 3 * SLICE;
/// Beyond this much work, queries split the classes of signals sooner than one simulation does.
pub const CORRESPONDENCE_SIMULATION: u64 = 20 * SLICE;
/// The search for stabilising constraints ends with what it has found after this much work.
pub const STABILISING: u64 = 500 * SLICE;
/// That search gives up on one signal after this much work.
pub const STABILISING_QUERY: u64 = 2 * SLICE;
/// Induction puts off a query that takes longer, as an easy one may show a violator first.
pub const EASY_INDUCTION_QUERY: u64 = 3 * SLICE;

/// The discount on work that is likely to end in a verdict lasts at most this long.
pub const DISCOUNT: u64 = 20_000 * SLICE;
/// Signal correspondence starts with a discount on at most this much work.
pub const CORRESPONDENCE_DISCOUNT: u64 = 120 * SLICE;
/// While none of many properties has failed, induction has a discount on this much work.
pub const JOINT_INDUCTION_DISCOUNT: u64 = 250 * SLICE;
/// Houdini has a discount on this much work at each of its first depths.
pub const HOUDINI_DISCOUNT: u64 = 40 * SLICE;
/// A search that decides its one property gets a discount on this much of its work.
pub const DECIDED_DISCOUNT: u64 = 20 * SLICE;

/// Induction has a discount on this much work for its easy queries. It grows with the share of the
/// properties that have passed, which stays small where they were not written for induction.
pub fn induction_discount(passed: usize, properties: usize) -> u64 {
    let percent = (100 * passed / properties.max(1)) as u64;
    (300 + percent * percent / 2) * SLICE
}

/// A check that takes less than this is not worth a batch of proofs.
pub const CHEAP_CHECK: u64 = SLICE;
/// A lasso is unrolled for at most this much work, to find where all latches repeat.
pub const CLOSING_A_LASSO: u64 = 300 * SLICE;

/// The check of a likely proof by induction, for which the joint search waits.
pub fn likely_proof(variables: usize, depth: usize, properties: usize) -> u64 {
    (1000 + 200 * properties as u64) * SLICE + 3000 * variables as u64 * (depth as u64 + 1)
}

/// The check of a hinted proof that is tried as it stands.
pub fn hinted_proof(variables: usize, clauses: usize) -> u64 {
    50 * SLICE + 1000 * (variables + 100 * clauses) as u64
}

/// Every check first asks whether any first step meets the constraints.
pub const FIRST_STEP: u64 = 200 * SLICE;
/// It then looks briefly for a later step that no run reaches.
pub const LATER_STEPS: u64 = 5 * SLICE;
/// The search on words for a run without end gives up on one loop after this much work.
pub const LOOP_QUERY: u64 = 20 * SLICE;
/// The search for a fair run may take what the proofs took, within these bounds.
pub const FAIR_RUN: (u64, u64) = (40 * SLICE, 300 * SLICE);
/// Whether runs go on can change a verdict. That search may take what the proofs took, or this much.
pub const RUNS: u64 = 4000 * SLICE;
/// Whether assertions are ever enabled gives only warnings, so that may take half as much, or this.
pub const ENABLED: u64 = 400 * SLICE;
