//! What a witness circuit from any tool must show for justice properties, as Certifaiger has it.
//!
//! Its negated justice and fairness literals are claims about two states. Decrease and closure make
//! one of them hold on every step of a cycle, consistency keeps that one true all the way round,
//! and then the model's literal in its position is false there.

use crate::circuit::{Circuit, Lit, Model, Term, Var};
use crate::evidence::foreign::beside;
use crate::evidence::formula::{Formula, Step};
use crate::evidence::implication::require;
use crate::evidence::{Rejection, mapping};
use crate::work::Meter;
use std::rc::Rc;

/// The claims of the witness circuit about a pair of states.
struct Claims {
    fairness: Vec<Term>,
    justice: Vec<Vec<Term>>,
    /// Each justice property has a claim that holds, its own or one of fairness.
    ranked: Term,
}

struct Judge<'a> {
    formula: Formula,
    witness: &'a Circuit,
    /// Literals to read in the second state, each with the one that its value replaces.
    interventions: Vec<(Lit, Lit)>,
}

/// `justice` lists the model's properties, in the order of the witness circuit's unless that has
/// them all. The obligations of safety must have been checked.
pub async fn check_liveness_obligations(
    model: &Circuit,
    justice: &[usize],
    witness: &Model,
    shared: &[(Lit, Lit)],
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let interventions = interventions(witness)?;
    let witness = &witness.circuit;
    let mut judge = Judge { formula: Formula::new(), witness, interventions };
    let latches: Vec<usize> = (0..witness.latches.len()).collect();
    let (mut now, mut anywhere) = (Step::new(witness), Step::new(witness));
    let mut next = now.successor(&mut judge.formula, &latches);
    let mut later = next.successor(&mut judge.formula, &latches);
    let [sound_now, sound_next, sound_later, sound_anywhere] =
        [&mut now, &mut next, &mut later, &mut anywhere].map(|step| judge.is_sound(step));
    let (first, second) =
        (judge.between(&mut now, &mut next), judge.between(&mut next, &mut later));
    let back = judge.between(&mut next, &mut now).ranked;
    let before = judge.between(&mut now, &mut anywhere).ranked;
    let after = judge.between(&mut next, &mut anywhere).ranked;
    meter.spend(20 * judge.formula.variables()).await;

    let formula = &mut judge.formula;
    let mut model_now = beside(formula, model, shared, &mut now);
    let mut model_next = beside(formula, model, shared, &mut next);
    let (allowed_now, allowed_next) =
        (model_now.constraints(formula), model_next.constraints(formula));
    // By position. Where the witness circuit has no literal, the model's must never hold.
    let mut broken = Vec::new();
    let mut matched = |formula: &mut Formula, claims: &[Term], literals: &[Lit]| {
        let claims = claims.iter().copied().chain(std::iter::repeat(Term::TRUE));
        let pairs = claims.zip(model_now.terms(formula, literals));
        broken.extend(pairs.clone().map(|(claim, holds)| formula.both(claim, holds)));
        formula.any(pairs.map(|(claim, _)| claim))
    };
    let unfair = matched(formula, &first.fairness, &model.fairness);
    let mut covered = Vec::new();
    for (place, &index) in justice.iter().enumerate() {
        let place = if witness.justice.len() == model.justice.len() { index } else { place };
        let claims = first.justice.get(place).map_or(&[][..], Vec::as_slice);
        let unjust = matched(formula, claims, &model.justice[index]);
        covered.push(formula.either(unfair, unjust));
    }
    let each = |claims: &Claims| [claims.fairness.clone(), claims.justice.concat()].concat();
    let pairs = each(&first).into_iter().zip(each(&second));
    let kept: Vec<Term> = pairs.map(|(first, second)| formula.either(!first, second)).collect();

    let step = [sound_now, sound_next, allowed_now, allowed_next, first.ranked];
    let obligations: [(&str, &[Term], Term); 5] = [
        ("its claims make the model's justice literals false", &step[..4], !formula.any(broken)),
        ("each step leads to a state that is no earlier", &step[..2], back),
        (
            "its order of states is closed under steps",
            &[sound_now, sound_next, sound_anywhere, before],
            after,
        ),
        (
            "its claims stay true along a cycle",
            &[sound_now, sound_next, sound_later, first.ranked, second.ranked],
            formula.all(kept),
        ),
        // Certifaiger does not ask this, but one surplus constant would prove any property.
        ("on a cycle it claims something about the model", &step, formula.all(covered)),
    ];
    for (what, premises, goal) in obligations {
        require(formula, what, premises, goal, meter).await?;
    }
    Ok(())
}

/// As written, or else each latch in place of its next-state literal.
fn interventions(witness: &Model) -> Result<Vec<(Lit, Lit)>, Rejection> {
    let Some(pairs) = mapping::written(witness, "INTERVENTION", '<')? else {
        let latches = witness.circuit.latch_range().zip(&witness.circuit.latches);
        let pairs = latches.map(|(own, latch)| (Var::new(own).lit(), latch.next));
        return Ok(pairs.filter(|(_, next)| next.constant().is_none()).collect());
    };
    let defined = |literal| mapping::defined(witness, literal);
    pairs.into_iter().map(|(new, old)| Ok((defined(new)?, defined(old)?))).collect()
}

impl Judge<'_> {
    /// The constraints and the invariant hold.
    fn is_sound(&mut self, step: &mut Step) -> Term {
        let bad = step.terms(&mut self.formula, &self.witness.bad);
        let (allowed, any_bad) = (step.constraints(&mut self.formula), self.formula.any(bad));
        self.formula.both(allowed, !any_bad)
    }

    fn between(&mut self, first: &mut Step, second: &mut Step) -> Claims {
        let (formula, mut pair) = (&mut self.formula, Step::new(self.witness));
        for leaf in (1..self.witness.first_gate()).map(Var::new) {
            pair.give(leaf, first.term(formula, leaf.lit()));
        }
        for &(new, old) in &self.interventions {
            pair.give(old.var(), second.term(formula, new) ^ old.is_negated());
        }
        let mut claims = |literals: &Vec<Lit>| -> Vec<Term> {
            literals.iter().map(|&literal| !pair.term(formula, literal)).collect()
        };
        let fairness = claims(&self.witness.fairness);
        let justice: Vec<Vec<Term>> = self.witness.justice.iter().map(claims).collect();
        let some = |own: &Vec<Term>| formula.any(fairness.iter().chain(own).copied());
        let each: Vec<Term> = justice.iter().map(some).collect();
        Claims { ranked: formula.all(each), fairness, justice }
    }
}
