//! Checks a proof: a base case and an inductive step.

use super::equalities::equalities;
use super::formula::{Formula, Step};
use super::implication::{examine, require};
use super::{Rejection, invalid};
use crate::circuit::{Circuit, Lit, Proof, Term, Var};
use crate::work::Meter;
use std::rc::Rc;

/// What the `given` proofs claim is assumed in every step, so they must have passed already.
pub async fn check_proof(
    circuit: &Circuit,
    proof: &Proof,
    given: &[&Proof],
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    check_shape(circuit, proof)?;
    let mut checker = Checker::new(circuit, proof, given, meter).await;
    let mut depths = vec![proof.depth; proof.properties.len()];
    checker.shorten(&mut depths).await;
    checker.base("the invariant holds from reset", &depths).await?;
    // Most proofs meet a stronger condition, which needs only one copy of the circuit.
    if proof.depth == 1 && !proof.except_initial && checker.step_of_the_clauses().await.is_ok() {
        return Ok(());
    }
    checker.inductive_step(&depths).await
}

/// Checks that none of these bad states holds in the steps below `depth`.
pub async fn check_depth(
    circuit: &Circuit,
    properties: &[usize],
    depth: usize,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let claim = Proof { properties: properties.to_vec(), depth, ..Proof::default() };
    let depths = vec![depth; properties.len()];
    Checker::new(circuit, &claim, &[], meter).await.base("no shorter run fails", &depths).await
}

pub(super) fn check_shape(circuit: &Circuit, proof: &Proof) -> Result<(), Rejection> {
    let is_below = |literals: &[Lit], limit| literals.iter().all(|one| one.var().index() < limit);
    if proof.depth == 0 {
        return invalid("its depth is 0");
    }
    if proof.properties.iter().any(|&index| index >= circuit.bad.len()) {
        return invalid("it is about a property that the model lacks");
    }
    if !(circuit.first_gate()..).zip(&proof.gates).all(|(own, gate)| is_below(gate, own)) {
        return invalid("one of its gates reads itself or a later one");
    }
    let variables = circuit.first_gate() + proof.gates.len();
    if !proof.clauses.iter().all(|clause| is_below(clause, variables)) {
        return invalid("a clause has a literal that is not defined");
    }
    Ok(())
}

/// The latches that the claims depend on, in any step.
pub(super) fn relevant_latches(circuit: &Circuit, proofs: &[&Proof]) -> Vec<usize> {
    let mut roots = Vec::new();
    for proof in proofs {
        roots.extend(proof.properties.iter().map(|&index| circuit.bad[index]));
        roots.extend(proof.leaves(circuit));
    }
    circuit.cone(roots).latches
}

const INDUCTIVE: &str = "the invariant is inductive";

struct Checker<'a> {
    circuit: &'a Circuit,
    proof: &'a Proof,
    given: &'a [&'a Proof],
    latches: Vec<usize>,
    formula: Formula,
    meter: &'a Rc<Meter>,
}

impl<'a> Checker<'a> {
    async fn new(
        circuit: &'a Circuit,
        proof: &'a Proof,
        given: &'a [&'a Proof],
        meter: &'a Rc<Meter>,
    ) -> Self {
        meter.spend(circuit.variables() / 4).await;
        let latches = relevant_latches(circuit, &[given, &[proof]].concat());
        Self { circuit, proof, given, latches, formula: Formula::new(), meter }
    }

    /// Terms whose conjunction says that the proof's clauses hold.
    ///
    /// Each equality among them becomes a term, and from then on the formula uses its lower side
    /// for both. The solver would have to find what follows from that gate by gate. No fault can
    /// hide so, since the first equality that fails is itself built from true terms. So once these
    /// terms are goals, no premise may be built.
    fn clauses(&mut self, proof: &Proof, step: &mut Step) -> Vec<Term> {
        let (formula, first_gate) = (&mut self.formula, self.circuit.first_gate());
        let equal_to = equalities(proof);
        let mut clauses = Vec::with_capacity(proof.clauses.len());
        for latch in self.latches.iter().map(|&index| self.circuit.latch(index)) {
            if let Some(&lower) = equal_to.get(&latch) {
                let [own, lower] = [latch.lit(), lower].map(|one| step.term(formula, one));
                clauses.push(formula.same(own, lower));
                step.give(latch, lower);
            }
        }
        let mut gates: Vec<Term> = Vec::with_capacity(proof.gates.len());
        let mut term = |formula: &mut Formula, gates: &[Term], literal: Lit| match literal
            .var()
            .index()
            .checked_sub(first_gate)
        {
            Some(place) => gates[place] ^ literal.is_negated(),
            None => step.term(formula, literal),
        };
        for (gate, operands) in (first_gate..).map(Var::new).zip(&proof.gates) {
            let [left, right] = operands.map(|operand| term(formula, &gates, operand));
            let mut own = formula.both(left, right);
            if let Some(&lower) = equal_to.get(&gate) {
                let lower = term(formula, &gates, lower);
                clauses.push(formula.same(own, lower));
                formula.replace(left, right, lower);
                own = lower;
            }
            gates.push(own);
        }
        for clause in &proof.clauses {
            let terms: Vec<Term> = clause.iter().map(|&one| term(formula, &gates, one)).collect();
            clauses.push(formula.any(terms));
        }
        self.meter.add(4 * (gates.len() + clauses.len()));
        if proof.except_initial {
            let (all, initial) = (formula.all(clauses), step.resets(formula, &self.latches));
            return vec![formula.either(all, initial)];
        }
        clauses
    }

    fn properties(&mut self, indices: impl Iterator<Item = usize>, step: &mut Step) -> Vec<Term> {
        let holds = |index: usize| !step.term(&mut self.formula, self.circuit.bad[index]);
        indices.map(holds).collect()
    }

    fn claim(&mut self, proof: &Proof, step: &mut Step) -> Vec<Term> {
        [self.clauses(proof, step), self.properties(proof.properties.iter().copied(), step)]
            .concat()
    }

    /// What holds in every step of every run: the constraints, and all that is given.
    fn setting(&mut self, step: &mut Step) -> Vec<Term> {
        let mut terms = Vec::new();
        for given in self.given {
            terms.extend(self.claim(given, step));
        }
        terms.push(step.constraints(&mut self.formula));
        terms
    }

    async fn successor(&mut self, step: &mut Step<'a>) -> Step<'a> {
        let before = self.formula.variables();
        let next = step.successor(&mut self.formula, &self.latches);
        let added = self.formula.variables() - before;
        self.meter.spend(self.circuit.variables() / 8 + 10 * added).await;
        next
    }

    async fn require(
        &mut self,
        what: &str,
        premises: &[Term],
        goals: Vec<Term>,
    ) -> Result<(), Rejection> {
        // The encoding takes a conjunction from its end, and earlier goals help later ones.
        let goal = self.formula.all(goals.into_iter().rev());
        require(&self.formula, what, premises, goal, self.meter).await
    }

    /// Lowers the depth of each property that follows from fewer steps of the whole claim. Most
    /// assertions follow from one or two, where their queries are far smaller.
    async fn shorten(&mut self, depths: &mut [usize]) {
        let Proof { ref properties, depth: whole, .. } = *self.proof;
        let (mut open, mut count) = (Vec::from_iter(0..depths.len()), 1);
        while count < whole && open.len() > 1 {
            let (mut step, premises) = self.after_good_steps(count).await;
            let goals = self.properties(open.iter().map(|&at| properties[at]), &mut step);
            let answers = examine(&self.formula, INDUCTIVE, &premises, &goals, self.meter).await;
            for (&at, _) in open.iter().zip(answers).filter(|(_, answer)| answer.is_ok()) {
                depths[at] = count;
            }
            open.retain(|&at| depths[at] == whole);
            count *= 2;
        }
    }

    /// The clauses hold in the first steps, and each property in as many as its own depth. After
    /// those, a property cannot be the first part of the claim to fail.
    async fn base(&mut self, what: &str, depths: &[usize]) -> Result<(), Rejection> {
        self.formula = Formula::new();
        let mut step = Step::new(self.circuit);
        for &index in &self.latches {
            if let Some(value) = self.circuit.latches[index].constant_reset() {
                step.give(self.circuit.latch(index), Term::from(value));
            }
        }
        let initial = step.resets(&mut self.formula, &self.latches);
        let (mut constrained, mut goals) = (Term::TRUE, Vec::new());
        for depth in 0..self.proof.depth {
            if depth > 0 {
                step = self.successor(&mut step).await;
            }
            let constraints = step.constraints(&mut self.formula);
            constrained = self.formula.both(constrained, constraints);
            let due = self.proof.properties.iter().zip(depths).filter(|pair| depth < *pair.1);
            let clauses = self.clauses(self.proof, &mut step);
            let properties = self.properties(due.map(|pair| *pair.0), &mut step);
            for part in [clauses, properties].concat() {
                goals.push(self.formula.any([!constrained, part]));
            }
        }
        self.require(what, &[initial], goals).await
    }

    /// The clauses imply the properties, and themselves in the next step.
    async fn step_of_the_clauses(&mut self) -> Result<(), Rejection> {
        let mut step = self.any_state_of_the_clauses();
        let premises = [self.clauses(self.proof, &mut step), self.setting(&mut step)].concat();
        let properties = self.properties(self.proof.properties.iter().copied(), &mut step);
        step = self.successor(&mut step).await;
        let goals = [properties, self.clauses(self.proof, &mut step)].concat();
        self.require(INDUCTIVE, &premises, goals).await
    }

    /// For the clauses, and the properties whose depth is the proof's own.
    async fn inductive_step(&mut self, depths: &[usize]) -> Result<(), Rejection> {
        let Proof { ref properties, ref clauses, depth: whole, .. } = *self.proof;
        if clauses.is_empty() && !depths.contains(&whole) {
            return Ok(());
        }
        let (mut step, premises) = self.after_good_steps(whole).await;
        let open = properties.iter().zip(depths).filter(|pair| *pair.1 == whole);
        let clauses = self.clauses(self.proof, &mut step);
        let properties = self.properties(open.map(|pair| *pair.0), &mut step);
        self.require(INDUCTIVE, &premises, [clauses, properties].concat()).await
    }

    /// Starts a new formula. Gives the step after so many in which the claim holds, and the premises.
    async fn after_good_steps(&mut self, count: usize) -> (Step<'a>, Vec<Term>) {
        let (mut step, mut premises) = (self.any_state_of_the_clauses(), Vec::new());
        for _ in 0..count {
            premises.extend(self.clauses(self.proof, &mut step));
            premises.extend(self.setting(&mut step));
            premises.extend(self.properties(self.proof.properties.iter().copied(), &mut step));
            step = self.successor(&mut step).await;
        }
        premises.extend(self.setting(&mut step));
        (step, premises)
    }

    /// Starts a new formula, with a step in which the latches that the clauses make equal share
    /// one term.
    fn any_state_of_the_clauses(&mut self) -> Step<'a> {
        self.formula = Formula::new();
        let mut step = Step::new(self.circuit);
        let proofs = self.given.iter().chain([&self.proof]);
        let mut equal_to = vec![None; self.circuit.latches.len()];
        for (own, lower) in proofs.flat_map(|proof| equalities(proof)) {
            if let Some(index) = self.circuit.latch_index(own) {
                equal_to[index].get_or_insert(lower);
            }
        }
        for (index, lower) in equal_to.into_iter().enumerate() {
            if let Some(lower) = lower {
                let term = step.term(&mut self.formula, lower);
                step.give(self.circuit.latch(index), term);
            }
        }
        step
    }
}
