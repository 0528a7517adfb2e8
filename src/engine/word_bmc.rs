//! Bounded model checking on words, in which a read goes back through all earlier writes.

use crate::blast::{Gates, WordUnrolling};
use crate::budget;
use crate::circuit::{Circuit, ClauseList, Lit, Node, SatLit, Var};
use crate::sat::{Definitions, Solver};
use crate::words::{NodeId, Stimulus, Words};
use crate::work::Meter;
use std::rc::Rc;

/// The search stops once it takes more bytes than this.
const MEMORY: usize = 256 << 20;
const WORK_PER_GATE: usize = 4;
/// The steps in which a loop may end. Comparing large arrays costs the square of their accesses.
const LOOP_ENDS: [usize; 3] = [2, 4, 8];

pub struct WordBmc<'a> {
    unrolling: WordUnrolling<'a>,
    bad: usize,
    solver: Solver,
    /// For each variable of the unrolling that the solver has been given.
    copies: Vec<Option<SatLit>>,
    meter: &'a Rc<Meter>,
    /// The steps below this one are cleared.
    pub step: usize,
}

pub enum Deepening {
    Cleared,
    Failure(Stimulus),
    /// The search can go no deeper.
    Exhausted,
}

impl<'a> WordBmc<'a> {
    pub fn new(words: &'a Words, property: usize, meter: &'a Rc<Meter>) -> Self {
        Self::of_node(words, words.bad[property].nodes[0], meter)
    }

    fn of_node(words: &'a Words, bad: NodeId, meter: &'a Rc<Meter>) -> Self {
        let solver = Solver::new(Rc::new(Definitions::new(0)), Rc::clone(meter));
        let copies = vec![Some(SatLit::FALSE)];
        Self { unrolling: WordUnrolling::new(words, bad), bad, solver, copies, meter, step: 0 }
    }

    /// The first step that no run reaches within the constraints, if it is below `limit`.
    pub async fn first_impossible_step(
        words: &'a Words,
        limit: usize,
        meter: &'a Rc<Meter>,
    ) -> Option<usize> {
        let mut bmc = Self::of_node(words, words.constraints.first()?.nodes[0], meter);
        for step in 0..limit {
            bmc.extend().await?;
            if !bmc.solver.solve(&[]).await {
                return Some(step);
            }
            if LOOP_ENDS.contains(&step) && bmc.has_loop(step).await {
                break;
            }
        }
        None
    }

    /// Whether a run is soon found that is back in step `last` where it was shortly before. It can
    /// then go on for ever.
    async fn has_loop(&mut self, last: usize) -> bool {
        for earlier in (last / 2..last).rev() {
            let returns = self.unrolling.returns_to(earlier);
            self.copies.resize(self.unrolling.circuit().variables(), None);
            let returns = self.copy(returns);
            if self.solver.solve_within(&[returns], budget::LOOP_QUERY).await == Some(true) {
                return true;
            }
        }
        false
    }

    /// Adds a step with its constraints. Gives `None` if the unrolling can go no deeper.
    async fn extend(&mut self) -> Option<()> {
        if self.unrolling.bytes() + self.solver.bytes() > MEMORY {
            return None;
        }
        self.meter.spend(WORK_PER_GATE * self.unrolling.extend()?).await;
        self.copies.resize(self.unrolling.circuit().variables(), None);
        for fact in std::mem::take(&mut self.unrolling.facts) {
            let fact = self.copy(fact);
            self.solver.add_clause(&[fact]);
        }
        Some(())
    }

    /// Looks at one more step, unless it is below `safe_depth`.
    pub async fn deepen(&mut self, safe_depth: usize) -> Deepening {
        if self.extend().await.is_none() {
            return Deepening::Exhausted;
        }
        if self.step >= safe_depth {
            let bad = self.copy(self.unrolling.bit(self.step, self.bad));
            if self.solver.solve(&[bad]).await {
                let chosen = |variable: usize| {
                    self.copies[variable].is_some_and(|copy| self.solver.holds(copy))
                };
                return Deepening::Failure(self.unrolling.stimulus(chosen));
            }
            self.solver.add_implied(&[!bad]);
        }
        self.step += 1;
        Deepening::Cleared
    }

    /// A shortest trace, if there is one of at most `depth` steps. `None` if it cannot tell.
    pub async fn search_below(
        mut self,
        depth: usize,
        safe_depth: usize,
    ) -> Option<Option<Stimulus>> {
        while self.step < depth {
            match self.deepen(safe_depth).await {
                Deepening::Cleared => {}
                Deepening::Failure(stimulus) => return Some(Some(stimulus)),
                Deepening::Exhausted => return None,
            }
        }
        Some(None)
    }

    /// The solver's literal, with all that it depends on.
    fn copy(&mut self, literal: Lit) -> SatLit {
        let mut pending = vec![literal.var()];
        let mut clauses = ClauseList::default();
        while let Some(&gate) = pending.last() {
            let known = |one: Lit| Some(self.copies[one.var().index()]? ^ one.is_negated());
            if known(gate.lit()).is_some() {
                pending.pop();
                continue;
            }
            let operands = operands(self.unrolling.circuit(), gate);
            let Some(copies): Option<Vec<SatLit>> =
                operands.iter().map(|&one| known(one)).collect()
            else {
                pending.extend(operands.iter().map(|operand| operand.var()));
                continue;
            };
            let own = self.solver.next_variable().lit();
            clauses.clear();
            match copies[..] {
                [left, right] => {
                    clauses.push([!own, left]);
                    clauses.push([!own, right]);
                    clauses.push([own, !left, !right]);
                }
                [condition, then, otherwise] => {
                    for (condition, value) in [(condition, then), (!condition, otherwise)] {
                        clauses.push([own, !condition, !value]);
                        clauses.push([!own, !condition, value]);
                    }
                }
                _ => {}
            }
            self.copies[gate.index()] = Some(self.solver.define(&clauses).lit());
            self.meter.add(8 * WORK_PER_GATE);
        }
        self.copies[literal.var().index()].expect("it was just copied") ^ literal.is_negated()
    }
}

/// None of a free variable, two of a conjunction, and of a multiplexer its condition and branches.
fn operands(circuit: &Circuit, gate: Var) -> Vec<Lit> {
    let conjuncts = |literal: Lit| match circuit.node(literal.var()) {
        Node::Gate(operands) if operands != Gates::FREE && !literal.is_negated() => Some(operands),
        _ => None,
    };
    let Some([left, right]) = conjuncts(gate.lit()) else { return Vec::new() };
    let multiplexer = conjuncts(!left).zip(conjuncts(!right)).and_then(|([a, b], [c, d])| {
        [[a, b, c, d], [a, b, d, c], [b, a, c, d], [b, a, d, c]]
            .into_iter()
            .find(|way| way[0] == !way[2])
    });
    multiplexer.map_or(vec![left, right], |[condition, then, _, otherwise]| {
        vec![condition, !then, !otherwise]
    })
}
