//! Internal signals (Dureja and others): the gates that read no input are state signals too. A
//! lemma can then say in one literal what takes many clauses over latches.

use super::System;
use super::system::StateSignal;
use crate::circuit::{Circuit, ClauseList, SatLit, SatVar, StateVar};
use crate::work::Meter;
use std::rc::Rc;

impl System {
    /// This system of `circuit`, with a second copy of each such gate for its next value.
    pub fn with_internal_signals(&self, circuit: &Circuit, meter: &Meter) -> Self {
        let (mut system, definitions) = (self.clone(), &self.definitions);
        let initial = circuit.ternary_reset_values();
        let mut next: Vec<SatLit> = self.signals.iter().map(|signal| signal.next).collect();
        let mut is_signal = vec![true; next.len()];
        next.resize(definitions.variables(), SatLit::FALSE);
        is_signal.resize(definitions.variables(), false);
        let (extended, mut clauses) =
            (Rc::make_mut(&mut system.definitions), ClauseList::default());
        let first_gate = definitions.variables() - self.gate_sources.len();
        for (gate, source) in (first_gate..).map(SatVar::new).zip(&self.gate_sources) {
            if definitions.operands(gate).iter().all(|operand| is_signal[operand.index()]) {
                is_signal[gate.index()] = true;
                next[gate.index()] = extended.next_variable().lit();
                clauses.clear();
                for clause in definitions.clauses(gate) {
                    clauses.push(clause.iter().map(|literal| literal.under(&next)));
                }
                system.signals.push(StateSignal {
                    source: source.lit(),
                    current: gate.lit(),
                    next: extended.define(&clauses).lit(),
                    initial: initial[source.index()],
                });
            }
        }
        meter.add(20 * definitions.variables());
        system
    }

    pub fn internal_signals(&self) -> usize {
        self.signals.len() - 1 - self.latches()
    }

    /// The internal signal that a variable of the solver stands for.
    pub fn as_internal_signal(&self, variable: SatVar) -> Option<StateVar> {
        let internal = &self.signals[1 + self.latches()..];
        let place = internal.binary_search_by_key(&variable, |one| one.current.var()).ok()?;
        Some(StateVar::new(1 + self.latches() + place))
    }

    /// Do constant resets fix every internal signal?
    pub fn internal_signals_are_reset(&self) -> bool {
        self.signals[1 + self.latches()..].iter().all(|signal| signal.initial.is_some())
    }
}
