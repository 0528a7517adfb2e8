//! Finds the real values of a path on terms, or else what the abstraction lacks.

use super::justify::{Cube, NARROW};
use super::solver::{TermSolver, instance};
use super::store::{Id, Store, Substitution, Term};
use super::system::System;
use super::unroll::{Replay, Run};
use crate::blast::{Rewriter, Word};
use crate::budget;
use crate::circuit::{Builder, Lit};
use crate::words::{Function, Law, Opacity, Operator::*, Pattern, Stimulus, Words};
use crate::work::{Meter, within};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How often the real values are adjusted to the model, before the path counts as spurious.
const ADJUSTMENTS: usize = 3;
/// A function that needs more facts than this gets its meaning back.
const MAX_FACTS: usize = 4;
/// A wider multiplier or divider is left to the search on bits.
const MAX_COSTLY_WIDTH: usize = 32;

/// The multipliers and dividers of one path are blasted without a pause, so their widths squared
/// must sum to no more than this.
const MAX_BLASTED_CELLS: u64 = 1 << 16;

pub enum Lesson {
    Failure(Stimulus),
    /// The abstraction has been refined.
    Refined,
    /// No run on terms was found that is as long as the path, so its cubes seem too wide.
    Imprecise,
    Hopeless,
}

pub async fn examine(
    store: &mut Store,
    words: &Words,
    system: &System,
    path: &[Cube],
    random: &mut fastrand::Rng,
    meter: &Rc<Meter>,
) -> Lesson {
    let Some(run) = Run::new(store, words, system, path) else { return Lesson::Hopeless };
    let mut solver = TermSolver::new(store, meter);
    let guided = [&run.goals[..], &run.guide].concat();
    let find_run = async {
        satisfy(&mut solver, store, &guided).await || satisfy(&mut solver, store, &run.goals).await
    };
    if within(meter, budget::TERM_RUN, find_run).await != Some(true) {
        return Lesson::Imprecise;
    }
    let mut replay = Replay::new(&mut solver, store, random);
    for round in 0..=ADJUSTMENTS {
        if round > 0 {
            replay.adjust();
        }
        // All goals are evaluated, so that the next round knows every result.
        if !Vec::from_iter(run.goals.iter().map(|&goal| replay.holds(goal))).contains(&false) {
            return Lesson::Failure(run.stimulus(words, system, |free| replay.value(free).bits()));
        }
    }
    let (suspects, widths) = blame(&mut replay, &run.goals);
    let facts = broken_facts(&mut solver, store, &suspects);
    if !facts.is_empty() {
        store.refine().facts.extend(facts);
        return Lesson::Refined;
    }

    let mut functions: Vec<Function> = suspects.iter().map(|&id| store.function(id)).collect();
    let rank =
        |function: &Function| (function.operator.is_costly(), function.operator.is_arithmetic());
    let lowest = functions.iter().map(rank).min();
    functions.retain(|function| Some(rank(function)) == lowest);
    if lowest.is_some_and(|(is_costly, _)| is_costly) {
        let values = find_values(&mut solver, store, words, system, &run, meter);
        if let Some(stimulus) = values.await {
            return Lesson::Failure(stimulus);
        }
        let narrowest = functions.iter().map(|function| function.from[0]).min();
        functions.retain(|one| Some(one.from[0]) == narrowest && one.from[0] <= MAX_COSTLY_WIDTH);
    }
    // Without a suspect, the real words have fewer values than the path needs.
    let widths = if suspects.is_empty() { widths } else { Vec::new() };
    if functions.is_empty() && widths.is_empty() {
        return Lesson::Hopeless;
    }
    reveal(store.refine(), &functions, &widths);
    Lesson::Refined
}

async fn satisfy(solver: &mut TermSolver, store: &mut Store, bits: &[Id]) -> bool {
    let literals = Vec::from_iter(bits.iter().map(|&bit| solver.literal(store, bit)));
    solver.solve(store, &literals, None).await
}

/// Gives these functions their meaning, and the words of these widths their bits.
pub fn reveal(opacity: &mut Opacity, functions: &[Function], widths: &[usize]) {
    opacity.widths.retain(|width| {
        !widths.contains(width)
            && !functions.iter().any(|one| one.width == *width || one.from.contains(width))
    });
    opacity
        .operators
        .retain(|&listed| !functions.iter().any(|one| (one.operator, one.width) == listed));
    let facts = std::mem::take(&mut opacity.facts);
    opacity.facts = facts.into_iter().filter(|fact| opacity.hides(fact.0)).collect();
}

/// The opaque applications on which the first difference between the model and the real values
/// rests, and the widths of the terms there.
fn blame(replay: &mut Replay, goals: &[Id]) -> (Vec<Id>, Vec<usize>) {
    let differs =
        |replay: &mut Replay, bit: Id| replay.holds(bit) != replay.solver.holds(replay.store, bit);
    let mut pending = Vec::from_iter(goals.iter().copied().find(|&goal| differs(replay, goal)));
    let (mut suspects, mut widths, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    while let Some(id) = pending.pop() {
        let term @ Term { operator, width, slots: [condition, then, otherwise], .. } =
            replay.store.term(id);
        if !seen.insert(id) || width == 1 && !differs(replay, id) {
            continue;
        }
        suspects.extend(replay.store.is_opaque(id).then_some(id));
        widths.extend(replay.store.opacity().is_term(width).then_some(width));
        match operator {
            Ite if differs(replay, condition) => pending.push(condition),
            Ite => pending.push(if replay.holds(condition) { then } else { otherwise }),
            _ => pending.extend(term.operands()),
        }
    }
    (suspects, widths)
}

/// The new facts that the model breaks in these applications.
fn broken_facts(
    solver: &mut TermSolver,
    store: &mut Store,
    suspects: &[Id],
) -> Vec<(Function, Law)> {
    let mut facts: Vec<(Function, Law)> = Vec::new();
    for &id in suspects {
        let function = store.function(id);
        let is_new = |fact: &(Function, Law)| fact.0 == function;
        if facts.iter().any(is_new) || store.opacity().laws(function).count() >= MAX_FACTS {
            continue;
        }
        let operands = store.term(id).operands().to_vec();
        let values: Vec<_> = operands.iter().map(|&one| solver.value(store, one)).collect();
        let constant = |(&operand, value): (&Id, &Vec<bool>)| -> Pattern {
            let mut same = solver.constants.clone().into_iter();
            let same = same.find(|&one| {
                store.width(one) == store.width(operand) && solver.value(store, one) == *value
            });
            store.value(same.unwrap_or(operand)).map(<[bool]>::to_vec)
        };
        let constants: Vec<Pattern> = operands.iter().zip(&values).map(constant).collect();
        let mut candidates = Vec::new();
        if let [left, right] = &constants[..] {
            candidates.extend(right.is_some().then(|| vec![None, right.clone()]));
            candidates.extend(left.is_some().then(|| vec![left.clone(), None]));
            let is_twice = function.from[0] == function.from[1] && values[0] == values[1];
            candidates
                .extend((is_twice && !function.operator.is_costly()).then(|| vec![None, None]));
        }
        candidates.extend(constants.iter().all(Option::is_some).then_some(constants));
        let mut law = candidates.into_iter().find_map(|operands| {
            let result = outcome(store, function, &operands)?;
            let clause = instance(store, id, &operands, &result);
            solver.is_broken(store, &clause).then_some(Law::Gives { operands, result })
        });
        let is_mirrored = |&other: &Id| {
            let [left, right, _] = store.term(other).slots;
            store.function(other) == function
                && [solver.value(store, right), solver.value(store, left)] == values[..]
                && solver.value(store, other) != solver.value(store, id)
        };
        if function.commutes() && suspects.iter().any(is_mirrored) {
            law = Some(Law::Commutes);
        }
        let law = law.filter(|law| !store.opacity().laws(function).any(|known| known == law));
        facts.extend(law.map(|law| (function, law)));
    }
    facts
}

/// What the function gives on these operands, if its gates fold to a constant or to the variable.
fn outcome(store: &mut Store, function: Function, operands: &[Pattern]) -> Option<Pattern> {
    // Only the constants 0 and 1 make a multiplier or a divider fold, which takes a step for each cell.
    let is_large = |bits: &Vec<bool>| bits[1..].contains(&true);
    let at = operands.iter().position(Option::is_none);
    let is_slow = (function.from[0] as u64).pow(2) > 16 * MAX_BLASTED_CELLS;
    if function.operator.is_costly()
        && (is_slow || at.is_some() && operands.iter().flatten().any(is_large))
    {
        return None;
    }
    let mut rewriter = Rewriter::new(Builder::new(0, 0));
    let variable = rewriter.gates.free(at.map_or(0, |at| function.from[at]));
    let word = |pattern: &Pattern| match pattern {
        Some(bits) => bits.iter().map(|&bit| Lit::from(bit)).collect(),
        None => Word::clone(&variable),
    };
    let operands: Vec<Word> = operands.iter().map(word).collect();
    let result = rewriter.apply(&function.node(), &Vec::from_iter(&operands));
    store.work += rewriter.gates.work / 4;
    if result == variable {
        return Some(None);
    }
    result.iter().map(|bit| bit.constant()).collect::<Option<_>>().map(Some)
}

/// Solves for the wide words on their real bits, with the control as the model has it. Only the
/// operators on that one path are blasted.
async fn find_values(
    model: &mut TermSolver,
    store: &mut Store,
    words: &Words,
    system: &System,
    run: &Run,
    meter: &Rc<Meter>,
) -> Option<Stimulus> {
    let mut images = Substitution::default();
    for free in run.free.iter().map(|free| free.term) {
        if store.width(free) <= NARROW && !store.opacity().is_term(store.width(free)) {
            let value = model.value(store, free);
            images.insert(free, store.constant(&value));
        }
    }
    let opacity = std::mem::take(store.refine());
    let goals: Vec<Id> =
        run.goals.iter().map(|&goal| store.substitute(goal, &mut images)).collect();
    let gates = |id: Id| {
        if store.term(id).operator.is_costly() {
            (store.function(id).from[0] as u64).pow(2)
        } else {
            0
        }
    };
    let gates: u64 = store.under(goals.clone()).into_iter().map(gates).sum();
    let mut solver = TermSolver::new(store, meter);
    let is_solved = gates <= MAX_BLASTED_CELLS
        && within(meter, budget::TERM_VALUES, satisfy(&mut solver, store, &goals)).await
            == Some(true);
    let value = |free: Id| solver.value(store, *images.get(&free).unwrap_or(&free));
    let stimulus = is_solved.then(|| run.stimulus(words, system, value));
    *store.refine() = opacity;
    stimulus
}
