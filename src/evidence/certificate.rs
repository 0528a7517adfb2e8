//! Turns a proof into a witness circuit, whose one property is inductive in one step.
//!
//! For a depth of k the circuit remembers the k - 1 steps before, each with a latch that says
//! whether that step has happened. Its property: those steps form a path that meets the
//! constraints and the proof's claim, and that starts from reset if it is not yet k steps long.

use super::Rejection;
use super::proof::{check_shape, relevant_latches};
use crate::circuit::{Circuit, Latch, Lit, Proof, Var};

/// The model's inputs, latches and gates come first and unchanged, so checkers see at once that
/// they are the model's.
pub fn certificate(model: &Circuit, proof: &Proof) -> Result<Circuit, Rejection> {
    check_shape(model, proof)?;
    let remembered = model.inputs + model.latches.len() + 1;
    if (proof.depth - 1).saturating_mul(model.variables()) > 1 << 27 {
        return super::invalid("its depth is too great for a certificate");
    }
    let blank = Latch { next: Lit::FALSE, reset: Some(Lit::FALSE) };
    let latches = vec![blank; model.latches.len() + (proof.depth - 1) * remembered];
    let circuit = Circuit { inputs: model.inputs, latches, ..Circuit::default() };
    let mut writer = Writer { model, proof, relevant: relevant_latches(model, &[proof]), circuit };

    let now = writer.copy_step(1);
    for (copy, latch) in writer.circuit.latches.iter_mut().zip(&model.latches) {
        *copy = latch.under(&now);
    }
    writer.circuit.constraints =
        model.constraints.iter().map(|literal| literal.under(&now)).collect();
    let mut conditions = vec![writer.claim(&now)];
    let (mut later, mut later_happened) = (now, Lit::TRUE);
    for age in 0..proof.depth - 1 {
        let first = model.latches.len() + age * remembered;
        let sources = later[1..model.first_gate()].iter().chain([&later_happened]);
        for (latch, &source) in writer.circuit.latches[first..].iter_mut().zip(sources) {
            latch.next = source;
        }
        let happened = writer.circuit.latch(first + remembered - 1).lit();
        let step = writer.copy_step(writer.circuit.latch(first).index());
        let (leads_on, initial) = (writer.leads_to(&step, &later), writer.is_initial(&later));
        let on_path = writer.and(leads_on, later_happened);
        conditions.push(!writer.and(happened, !on_path));
        conditions.push(!writer.all([later_happened, !happened, !initial]));
        (later, later_happened) = (step, happened);
    }
    writer.circuit.bad = vec![!writer.all(conditions)];
    Ok(writer.circuit)
}

/// Each step is given as the literal that stands for each of the model's variables.
struct Writer<'a> {
    model: &'a Circuit,
    proof: &'a Proof,
    relevant: Vec<usize>,
    circuit: Circuit,
}

impl Writer<'_> {
    fn and(&mut self, left: Lit, right: Lit) -> Lit {
        self.circuit.gates.push([left, right]);
        Var::new(self.circuit.variables() - 1).lit()
    }

    fn all(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        literals.into_iter().reduce(|all, literal| self.and(all, literal)).unwrap_or(Lit::TRUE)
    }

    /// Every pair is equal.
    fn agree(&mut self, pairs: Vec<(Lit, Lit)>) -> Lit {
        let implications = pairs
            .into_iter()
            .flat_map(|(left, right)| [!self.and(left, !right), !self.and(!left, right)]);
        let implications: Vec<Lit> = implications.collect();
        self.all(implications)
    }

    /// Copies the gates, over inputs and latches that start at the variable `first`.
    fn copy_step(&mut self, first: usize) -> Vec<Lit> {
        let mut step = vec![Lit::FALSE];
        step.extend(
            (first..first + self.model.first_gate() - 1).map(|index| Var::new(index).lit()),
        );
        for [left, right] in &self.model.gates {
            step.push(self.and(left.under(&step), right.under(&step)));
        }
        step
    }

    fn is_initial(&mut self, step: &[Lit]) -> Lit {
        let pair = |&index: &usize| {
            Some((
                step[self.model.latch(index).index()],
                self.model.latches[index].reset?.under(step),
            ))
        };
        self.agree(self.relevant.iter().filter_map(pair).collect())
    }

    fn claim(&mut self, step: &[Lit]) -> Lit {
        let mut own = step[..self.model.first_gate()].to_vec();
        for [left, right] in &self.proof.gates {
            own.push(self.and(left.under(&own), right.under(&own)));
        }
        let clauses = self.proof.clauses.iter();
        let clauses: Vec<Lit> = clauses
            .map(|clause| !self.all(clause.iter().map(|literal| !literal.under(&own))))
            .collect();
        let mut invariant = self.all(clauses);
        if self.proof.except_initial {
            let initial = self.is_initial(step);
            invariant = !self.and(!invariant, !initial);
        }
        let holds = self.proof.properties.iter().map(|&index| !self.model.bad[index].under(step));
        self.all([invariant].into_iter().chain(holds))
    }

    fn leads_to(&mut self, step: &[Lit], later: &[Lit]) -> Lit {
        let pair = |&index: &usize| {
            (later[self.model.latch(index).index()], self.model.latches[index].next.under(step))
        };
        let follows = self.agree(self.relevant.iter().map(pair).collect());
        let claim = self.claim(step);
        let constraints = self.model.constraints.iter().map(|literal| literal.under(step));
        self.all(constraints.chain([follows, claim]))
    }
}
