//! A circuit as clauses, with a table of its state signals.

use super::{eliminate, gates};
use crate::circuit::{Builder, Circuit, Lit, SatLit, SatVar, StateLit, StateVar, Var};
use crate::sat::{Definitions, Solver};
use crate::work::Meter;
use std::rc::Rc;

#[derive(Clone, Copy, Default)]
pub struct Encoding {
    /// Encode exclusive ors and multiplexers as one gate each.
    pub recognize_gates: bool,
    pub eliminate: bool,
    /// Also encode the bad state one step ahead, as the paper's queries need.
    pub look_ahead: bool,
}

/// Something that a cube may name.
#[derive(Clone, Copy)]
struct StateSignal {
    current: SatLit,
    /// The next-state function itself.
    next: SatLit,
    /// The value that it has in every initial state, if there is one.
    initial: Option<bool>,
}

/// Its variables are false, the latches, the inputs, then the gates.
pub struct System {
    pub definitions: Rc<Definitions>,
    /// By state variable: false, then the latches.
    signals: Vec<StateSignal>,
    /// For each latch.
    pub resets: Vec<Option<SatLit>>,
    pub inputs: usize,
    pub bad: SatLit,
    /// With `look_ahead`: the next step is bad and meets the constraints. It has inputs of its
    /// own, which follow the others.
    pub next_bad: SatLit,
    pub constraints: Vec<SatLit>,
}

impl System {
    /// The property is the circuit's first.
    pub async fn new(circuit: &Circuit, encoding: Encoding, meter: &Meter) -> Self {
        let extended = encoding.look_ahead.then(|| look_ahead(circuit));
        let source = extended.as_ref().unwrap_or(circuit);
        let latches =
            source.latches.iter().flat_map(|latch| [latch.next, latch.reset.unwrap_or_default()]);
        let roots: Vec<Lit> =
            latches.chain(source.bad.iter().chain(&source.constraints).copied()).collect();
        let mut gates = gates::encode(source, &roots, encoding.recognize_gates);
        meter.spend(40 * gates.len()).await;
        if encoding.eliminate {
            eliminate::eliminate(&mut gates, source.first_gate(), &roots, meter).await;
        }

        let mut definitions = Definitions::new(source.first_gate() - 1);
        let mut image = vec![SatLit::FALSE];
        let leaf = |index| SatVar::new(1 + index).lit();
        image.extend((0..source.inputs).map(|index| leaf(source.latches.len() + index)));
        image.extend((0..source.latches.len()).map(leaf));
        for clauses in gates.into_iter().skip(source.first_gate()) {
            image.push(definitions.next_variable().lit());
            if clauses.len() > 0 {
                definitions.define(&clauses.under(&image));
            }
        }
        let mut signals =
            vec![StateSignal { current: SatLit::FALSE, next: SatLit::FALSE, initial: Some(false) }];
        signals.extend(source.latches.iter().enumerate().map(|(index, latch)| StateSignal {
            current: leaf(index),
            next: latch.next.under(&image),
            initial: latch.constant_reset(),
        }));
        let resets = source.latches.iter().map(|latch| Some(latch.reset?.under(&image)));
        Self {
            definitions: Rc::new(definitions),
            signals,
            resets: resets.collect(),
            inputs: circuit.inputs,
            bad: source.bad[0].under(&image),
            next_bad: source.bad.get(1).map_or(SatLit::FALSE, |bad| bad.under(&image)),
            constraints: source.constraints.iter().map(|literal| literal.under(&image)).collect(),
        }
    }

    pub fn latches(&self) -> usize {
        self.resets.len()
    }

    pub fn latch(index: usize) -> StateVar {
        StateVar::new(1 + index)
    }

    pub fn latch_index(literal: StateLit) -> usize {
        literal.var().index() - 1
    }

    pub fn latch_variables(&self) -> impl Iterator<Item = StateVar> + use<> {
        (0..self.latches()).map(Self::latch)
    }

    /// The latch that a variable of the solver stands for.
    pub fn as_latch(&self, variable: SatVar) -> Option<StateVar> {
        (1..=self.latches()).contains(&variable.index()).then(|| StateVar::new(variable.index()))
    }

    pub fn input(&self, index: usize) -> SatVar {
        SatVar::new(1 + self.latches() + index)
    }

    pub fn current(&self, literal: StateLit) -> SatLit {
        self.signals[literal.var().index()].current ^ literal.is_negated()
    }

    pub fn next(&self, literal: StateLit) -> SatLit {
        self.signals[literal.var().index()].next ^ literal.is_negated()
    }

    pub fn now(&self, cube: &[StateLit]) -> impl Iterator<Item = SatLit> + Clone {
        cube.iter().map(|&literal| self.current(literal))
    }

    /// Is this literal false in every initial state, as far as constant resets show?
    pub fn contradicts_reset(&self, literal: StateLit) -> bool {
        self.signals[literal.var().index()].initial == Some(literal.is_negated())
    }

    /// A solver that knows the gates, and asserts nothing.
    pub fn solver(&self, meter: &Rc<Meter>) -> Solver {
        Solver::new(Rc::clone(&self.definitions), Rc::clone(meter))
    }

    pub fn assert_resets(&self, solver: &mut Solver) {
        for (latch, reset) in self.latch_variables().zip(&self.resets) {
            if let Some(reset) = *reset {
                let own = self.current(latch.lit());
                solver.add_clause(&[own, !reset]);
                solver.add_clause(&[!own, reset]);
            }
        }
    }

    pub fn assert_constraints(&self, solver: &mut Solver) {
        for &constraint in &self.constraints {
            solver.add_clause(&[constraint]);
        }
    }
}

fn look_ahead(circuit: &Circuit) -> Circuit {
    let (inputs, latches) = (circuit.inputs, circuit.latches.len());
    let leaves =
        |first: usize, count: usize| (first..first + count).map(|index| Var::new(index).lit());
    let mut builder = Builder::new(2 * inputs, latches);
    let now = builder.copy_gates(circuit, leaves(1, inputs), leaves(1 + 2 * inputs, latches));
    builder.copy_roles(circuit, &now);
    let next_state = circuit.latches.iter().map(|latch| latch.next.under(&now));
    let next = builder.copy_gates(circuit, leaves(1 + inputs, inputs), next_state);
    let conditions = circuit.constraints.iter().map(|literal| literal.under(&next));
    let next_bad = conditions.fold(circuit.bad[0].under(&next), |all, one| builder.and(all, one));
    builder.circuit.bad.truncate(1);
    builder.circuit.bad.push(next_bad);
    builder.circuit
}
