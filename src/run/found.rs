//! A failure as a search gives it, and its replay on the user's own model.

use super::arrays::AbstractTrace;
use super::context::Context;
use crate::blast::blast;
use crate::circuit::{Lit, Trace};
use crate::evidence::{Replay, replay, words};
use crate::words::{Layout, Stimulus, Touched};
use crate::work::{Meter, finish};
use std::rc::Rc;

pub enum Found {
    /// Of the model's circuit.
    Trace(Trace),
    /// Only for a model on words.
    Stimulus(Stimulus),
}

impl Found {
    /// Also gives the run that was replayed, as a trace of the circuit and the cells that it touches.
    pub fn replay(self, context: &Context, indices: &[usize]) -> (Replay, Trace, Rc<[Touched]>) {
        let circuit = context.circuit();
        let bad: Vec<Lit> = indices.iter().map(|&index| circuit.bad[index]).collect();
        let (model, mut stimulus) = match (self, &context.model.words) {
            (Self::Trace(trace), None) => {
                return (replay(circuit, &bad, &trace), trace, Rc::default());
            }
            (Self::Trace(trace), Some(model)) if model.has_large_arrays() => {
                let layout = Layout::plain(model);
                let blasted = context.blasted.get_or_init(|| blast(&layout));
                (model, AbstractTrace::new(&layout, blasted, &trace, &bad).stimulus)
            }
            (Self::Trace(trace), Some(model)) => {
                (model, words::stimulus(&Layout::plain(model), &trace))
            }
            (Self::Stimulus(stimulus), model) => (model.as_ref().expect("it has words"), stimulus),
        };
        let meter = Meter::default();
        let replay = finish(&meter, words::replay(model, indices, &stimulus, &meter));
        context.meter().add(2 * meter.work() as usize);
        stimulus.truncate(replay.lengths.iter().flatten().copied().max().unwrap_or(0));
        let (trace, cells) = words::record(model, &stimulus);
        (replay, trace, cells.into())
    }
}
