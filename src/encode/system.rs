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
pub(super) struct StateSignal {
    /// In the circuit.
    pub source: Lit,
    pub current: SatLit,
    /// The next-state function itself.
    pub next: SatLit,
    /// The value that it has in every initial state, if there is one.
    pub initial: Option<bool>,
}

/// Its variables are false, the latches, the inputs, then the gates.
#[derive(Clone)]
pub struct System {
    pub definitions: Rc<Definitions>,
    /// By state variable: false, the latches, then any internal signals.
    pub(super) signals: Vec<StateSignal>,
    /// For each gate, the circuit's variable.
    pub(super) gate_sources: Vec<Var>,
    /// For each latch.
    pub resets: Vec<Option<SatLit>>,
    pub inputs: usize,
    pub bad: Vec<SatLit>,
    /// With `look_ahead`: the next step has the first bad state and meets the constraints. It has inputs of its
    /// own, which follow the others.
    pub next_bad: SatLit,
    pub constraints: Vec<SatLit>,
}

impl System {
    pub async fn new(circuit: &Circuit, encoding: Encoding, meter: &Meter) -> Self {
        let extended = encoding.look_ahead.then(|| look_ahead(circuit, &[0]));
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
        let mut gate_sources = Vec::new();
        for (index, clauses) in gates.into_iter().enumerate().skip(source.first_gate()) {
            image.push(definitions.next_variable().lit());
            if clauses.len() > 0 {
                definitions.define(&clauses.under(&image));
                gate_sources.push(Var::new(index));
            }
        }
        let mut signals = vec![StateSignal {
            source: Lit::FALSE,
            current: SatLit::FALSE,
            next: SatLit::FALSE,
            initial: Some(false),
        }];
        signals.extend(source.latches.iter().enumerate().map(|(index, latch)| StateSignal {
            source: circuit.latch(index).lit(),
            current: leaf(index),
            next: latch.next.under(&image),
            initial: latch.constant_reset(),
        }));
        let mut bad: Vec<SatLit> = source.bad.iter().map(|bad| bad.under(&image)).collect();
        let next_bad = bad.pop_if(|_| encoding.look_ahead).unwrap_or_default();
        let resets = source.latches.iter().map(|latch| Some(latch.reset?.under(&image)));
        Self {
            definitions: Rc::new(definitions),
            signals,
            gate_sources,
            resets: resets.collect(),
            inputs: circuit.inputs,
            bad,
            next_bad,
            constraints: source.constraints.iter().map(|literal| literal.under(&image)).collect(),
        }
    }

    pub fn latches(&self) -> usize {
        self.resets.len()
    }

    /// The latches, then any internal signals.
    pub fn state_variables(&self) -> impl ExactSizeIterator<Item = StateVar> + use<> {
        (1..self.signals.len()).map(StateVar::new)
    }

    pub fn is_over_latches(&self, cube: &[StateLit]) -> bool {
        cube.iter().all(|literal| literal.var().index() <= self.latches())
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

    /// The circuit's literal.
    pub fn source(&self, literal: StateLit) -> Lit {
        self.signals[literal.var().index()].source ^ literal.is_negated()
    }

    /// The clause of the circuit that excludes a cube.
    pub fn clause(&self, cube: &[StateLit]) -> Vec<Lit> {
        cube.iter().map(|&literal| !self.source(literal)).collect()
    }

    /// The cube that a clause of the circuit excludes, if the clause names only latches.
    pub fn cube(&self, clause: &[Lit]) -> Option<Vec<StateLit>> {
        let excluded = |literal: &Lit| {
            let index = literal.var().index().checked_sub(1 + self.inputs)?;
            (index < self.latches()).then(|| Self::latch(index).being(literal.is_negated()))
        };
        clause.iter().map(excluded).collect()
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

/// With the next step's inputs after its own, and one more bad state: the next step meets the
/// constraints, and has one of the bad states `among`.
pub fn look_ahead(circuit: &Circuit, among: &[usize]) -> Circuit {
    let (inputs, latches) = (circuit.inputs, circuit.latches.len());
    let leaves =
        |first: usize, count: usize| (first..first + count).map(|index| Var::new(index).lit());
    let mut builder = Builder::new(2 * inputs, latches);
    let now = builder.copy_gates(circuit, leaves(1, inputs), leaves(1 + 2 * inputs, latches));
    builder.copy_roles(circuit, &now);
    let next_state = circuit.latches.iter().map(|latch| latch.next.under(&now));
    let next = builder.copy_gates(circuit, leaves(1 + inputs, inputs), next_state);
    let any_bad = !builder.all(among.iter().map(|&index| !circuit.bad[index].under(&next)));
    let conditions = circuit.constraints.iter().map(|literal| literal.under(&next));
    let next_bad = builder.all([any_bad].into_iter().chain(conditions));
    builder.circuit.bad.push(next_bad);
    builder.circuit
}
