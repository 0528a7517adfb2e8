//! rlive (Xia, Cimatti, Griggio and Li): a depth-first search from the end of one round to the next.
//!
//! Each question is one of safety. Where no further round can end, the invariant that shows it is a
//! shoal: no failing run enters it, so later questions exclude it. A state that comes again is a
//! lasso.

use super::{Finding, Liveness, monitors};
use crate::circuit::{Builder, Circuit, Lit, Monitor, Proof, Rank, Trace, Var};
use crate::claim::Claim;
use crate::engine::Actor;
use crate::portfolio::{Query, Search, Stage};
use crate::view::View;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The limits of its memory: the values on the path, and the gates of the shoals.
const MAX_PATH_VALUES: usize = 1 << 24;
const MAX_GATES: usize = 1 << 20;

/// The part of the path on which one round ends.
struct Leg {
    inputs: Vec<Vec<bool>>,
    /// The state after each step.
    states: Vec<Vec<bool>>,
}

struct Shoals {
    /// The latches here are those of the monitored circuit but the last, which marks the end of a round.
    builder: Builder,
    /// For each shoal, its union with the earlier ones.
    unions: Vec<Lit>,
}

impl Shoals {
    fn union(&self) -> Lit {
        self.unions.last().copied().unwrap_or(Lit::FALSE)
    }

    /// The clauses of an invariant, for a state in which no round has just ended.
    fn clauses(&self, invariant: Proof) -> Vec<Vec<Lit>> {
        let ended = Var::new(self.builder.circuit.first_gate()).lit();
        let mut clauses = invariant.clauses;
        clauses.retain(|clause| !clause.contains(&!ended));
        clauses.iter_mut().for_each(|clause| clause.retain(|&literal| literal != ended));
        clauses
    }

    fn add(&mut self, invariant: Proof) {
        let (earlier, mut inside) = (self.union(), Lit::TRUE);
        for mut clause in self.clauses(invariant) {
            clause.sort_unstable();
            let broken = self.builder.all(clause.into_iter().map(|literal| !literal));
            inside = self.builder.and(inside, !broken);
        }
        self.unions.push(!self.builder.and(!earlier, !inside));
    }

    /// Copies the union to a circuit that has the same inputs, and these latches first.
    fn union_in(&self, builder: &mut Builder) -> Lit {
        let own = &self.builder.circuit;
        let leaves = |range: std::ops::Range<usize>| range.map(|index| Var::new(index).lit());
        self.union().under(&builder.copy_gates(
            own,
            leaves(own.input_range()),
            leaves(own.latch_range()),
        ))
    }
}

impl Liveness<'_> {
    /// The stages may have no pass that merges, since what it found would hold only from one start.
    pub async fn search_depth_first(&self, stages: Rc<[Stage]>) -> Finding {
        let rank = self.rank.get().await;
        let monitored = &monitors::mark_rounds(&self.focus.circuit, rank);
        let builder = Builder::new(monitored.inputs, monitored.latches.len() - 1);
        let mut shoals = Shoals { builder, unions: Vec::new() };
        let (mut initial, mut path, mut on_path) =
            (Vec::new(), Vec::<Leg>::new(), FxHashSet::default());
        let (max_steps, mut steps) =
            (self.max_steps().min(MAX_PATH_VALUES / monitored.first_gate()), 0);
        let mut known = self.first_round.get().cloned().flatten();
        known.iter_mut().for_each(|trace| trace.initial.truncate(monitored.latches.len()));
        while steps <= max_steps && shoals.builder.circuit.gates.len() <= MAX_GATES {
            let start = path.last().and_then(|leg| leg.states.last());
            let answer = match known.take() {
                Some(trace) => Ok(trace),
                None => self.find_round(monitored, &shoals, start, &stages).await?,
            };
            match answer {
                Ok(trace) => {
                    if path.is_empty() {
                        initial.clone_from(&trace.initial);
                    }
                    let leg = follow(monitored, trace);
                    self.setting.meter.add(leg.inputs.len() * monitored.variables());
                    let returns = leg.states.iter().any(|state| on_path.contains(state));
                    on_path.extend(leg.states.iter().cloned());
                    steps += leg.inputs.len();
                    path.push(leg);
                    if returns {
                        let rows = path.iter().flat_map(|leg| leg.inputs.iter().cloned());
                        let trace = Trace {
                            initial: initial.clone(),
                            inputs: rows.take(max_steps).collect(),
                        };
                        if let Some(lasso) = self.lasso_in(trace) {
                            return Some((Actor::Ic3, lasso));
                        }
                    }
                }
                Err(invariant) => {
                    let Some(leg) = path.pop() else {
                        return Some((Actor::Ic3, self.proof(monitored, rank, shoals, invariant)));
                    };
                    shoals.add(invariant);
                    steps -= leg.inputs.len();
                    leg.states.iter().for_each(|state| _ = on_path.remove(state));
                }
            }
        }
        None
    }

    /// A run from `start`, or else from reset, on which a round ends outside the shoals. Or the
    /// invariant that shows there is none. `None` at the maximum depth.
    async fn find_round(
        &self,
        monitored: &Circuit,
        shoals: &Shoals,
        start: Option<&Vec<bool>>,
        stages: &Rc<[Stage]>,
    ) -> Option<Result<Trace, Proof>> {
        let (mut builder, _) = Builder::extending(monitored);
        let outside = !shoals.union_in(&mut builder);
        let mut circuit = builder.circuit;
        circuit.constraints.push(outside);
        for (latch, &value) in circuit.latches.iter_mut().zip(start.into_iter().flatten()) {
            latch.reset = Some(Lit::from(value));
        }
        let view = View::new(circuit, None, vec![0], Vec::new());
        let query = Query::new(view, vec![0], Rc::clone(stages), self.property);
        match Search::new(self.setting, query).next_claim(|_| {}).await?.1 {
            Claim::Trace { trace, .. } => Some(Ok(trace)),
            Claim::Proof { proof, .. } => Some(Err(proof)),
            _ => None,
        }
    }

    /// Every run stays in `invariant` until it enters a shoal, and then ends a round only as it
    /// enters an earlier one.
    fn proof(&self, monitored: &Circuit, rank: &Rank, shoals: Shoals, invariant: Proof) -> Claim {
        let mut builder = Builder::new(monitored.inputs, monitored.latches.len());
        let (union, except_initial) = (shoals.union_in(&mut builder), invariant.except_initial);
        let mut clauses = shoals.clauses(invariant);
        clauses.iter_mut().for_each(|clause| clause.push(union));
        clauses.push(vec![!monitored.bad[0]]);
        let proof = Proof {
            gates: builder.circuit.gates.to_vec(),
            clauses,
            depth: 1,
            except_initial,
            ..Proof::default()
        };
        let shoals = Rank { gates: shoals.builder.circuit.gates.to_vec(), bits: shoals.unions };
        let monitor = Monitor::Rounds { rank: rank.clone(), shoals, rounds: 0 };
        let proof = self.focus.original_proof(monitor, monitored, proof);
        Claim::Liveness { justice: self.property.index, proof }
    }
}

/// The steps of a trace up to the one that ends a round.
fn follow(monitored: &Circuit, trace: Trace) -> Leg {
    let (mut values, mut state) = (monitored.blank_values(), trace.initial);
    let mut leg = Leg { inputs: Vec::new(), states: Vec::new() };
    for inputs in trace.inputs {
        monitored.evaluate_step(&inputs, &state, &mut values);
        state = monitored.next_state(&values);
        leg.inputs.push(inputs);
        leg.states.push(state[..state.len() - 1].to_vec());
        if state.ends_with(&[true]) {
            break;
        }
    }
    leg
}
