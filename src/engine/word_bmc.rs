//! Bounded model checking on words, in which a read goes back through all earlier writes.

use crate::blast::WordUnrolling;
use crate::budget;
use crate::circuit::{Lit, SatLit, Var};
use crate::encode::Copies;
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
    copies: Copies,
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
        let copies = Copies::new();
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
                    self.copies
                        .get(Var::new(variable).lit())
                        .is_some_and(|copy| self.solver.holds(copy))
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
        let circuit = self.unrolling.circuit();
        self.copies.copy(circuit, literal, &mut self.solver, self.meter, |_, own| own)
    }
}
