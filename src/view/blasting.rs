//! The transform from a model's words to a circuit, which keeps some cells of each large array.

use super::arrays::AbstractTrace;
use super::{Transform, View};
use crate::blast::{Blasted, blast_with_notes};
use crate::circuit::{Lasso, Lit, Model, Trace};
use crate::claim::Claim;
use crate::evidence::words::{check_lasso, record, stimulus};
use crate::words::{Abstraction, Cell, Layout, Touched, Words};
use crate::work::Meter;
use std::cell::OnceCell;
use std::rc::Rc;

pub struct Blasting {
    model: Rc<Model>,
    /// The abstraction of the arrays, unless it is the model's own.
    arrays: Option<Abstraction>,
    blasted: OnceCell<Blasted>,
}

impl Blasting {
    /// The blasting that gave the model its circuit. An AIGER model has none.
    pub fn of(model: &Rc<Model>) -> Option<Self> {
        let blasting = || Self { model: Rc::clone(model), arrays: None, blasted: OnceCell::new() };
        model.words.is_some().then(blasting)
    }

    /// A root view for one bad state, under another abstraction of the arrays.
    pub async fn refined(&self, arrays: Abstraction, index: usize, meter: &Meter) -> Rc<View> {
        let model = Rc::clone(&self.model);
        let blasting = Self { model, arrays: Some(arrays), blasted: OnceCell::new() };
        let circuit = blasting.blasted(meter).await.circuit.clone();
        View::new(circuit, Some(blasting), vec![index], Vec::new())
    }

    pub fn words(&self) -> &Words {
        self.model.words.as_ref().expect("only a model of words has a blasting")
    }

    /// The circuit, with the bits of each word and the notes on comparisons.
    pub async fn blasted(&self, meter: &Meter) -> &Blasted {
        let is_new = self.blasted.get().is_none();
        meter.spend(if is_new { 4 * self.bits().work } else { 0 }).await;
        self.bits()
    }

    fn bits(&self) -> &Blasted {
        self.blasted.get_or_init(|| blast_with_notes(&self.layout()))
    }

    fn layout(&self) -> Layout<'_> {
        Layout::new(self.words(), self.arrays.as_ref().unwrap_or(&self.words().plain))
    }

    /// A cell that would rule out this trace to a bad state, which the model does not have.
    pub fn missing_cell(&self, trace: &Trace, index: usize) -> Option<Cell> {
        let (layout, blasted) = (self.layout(), self.bits());
        AbstractTrace::new(&layout, blasted, trace, &[blasted.circuit.bad[index]])
            .missing_cell(index)
    }

    /// The lasso as the model's words run it, and the cells that it touches. Gives `None` if it may
    /// exist only in the circuit, which leaves out cells of large arrays.
    pub async fn lasso_on_words(
        &self,
        justice: usize,
        lasso: &Lasso,
        meter: &Meter,
    ) -> Option<(Lasso, Vec<Touched>)> {
        let (words, layout) = (self.words(), self.layout());
        if !words.has_large_arrays() {
            return Some((lasso.clone(), record(words, &stimulus(&layout, &lasso.trace)).1));
        }
        // A cell that the loop writes may return only from the second round on.
        for rounds in [1, 2] {
            let run = AbstractTrace::whole(&layout, self.bits(), &lasso.unrolled(rounds)).stimulus;
            if let Ok(loop_start) = check_lasso(words, justice, &run, meter).await {
                let (trace, cells) = record(words, &run);
                return Some((Lasso { trace, loop_start }, cells));
            }
        }
        None
    }
}

impl Transform for Blasting {
    fn back(&self, claim: Claim) -> Option<Claim> {
        Some(match claim {
            Claim::Trace { trace, mut fails, .. } if self.words().has_large_arrays() => {
                let (layout, blasted) = (self.layout(), self.bits());
                let mut bad: Vec<Lit> = fails.iter().map(|&at| blasted.circuit.bad[at]).collect();
                if fails.is_empty() {
                    bad.clone_from(&blasted.circuit.bad);
                }
                let run = AbstractTrace::new(&layout, blasted, &trace, &bad).stimulus;
                let (trace, cells) = record(self.words(), &run);
                // A trace of an abstraction may be spurious, so only its replay says what it fails.
                fails.retain(|_| layout.abstraction.expanded);
                Claim::Trace { trace, cells, fails }
            }
            Claim::Proof { proof, assumed_proofs, .. } => {
                Claim::Proof { proof, assumed_proofs, arrays: self.arrays.clone() }
            }
            other => other,
        })
    }
}
