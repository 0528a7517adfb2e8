//! Where a verdict may mislead.

use super::context::Context;
use crate::circuit::Lit;
use crate::encode::{Encoding, System};
use crate::engine::{Actor, first_impossible_step};
use crate::portfolio::Phase;
use crate::simplify::Reduction;
use crate::tuning::SWITCHES;
use crate::wire::{Message, Warning};
use crate::work::{SLICE, within};

const VACUITY_DEPTH: usize = 256;

pub fn warn_of_retired_switches(context: &Context) {
    for switch in SWITCHES.iter().filter(|switch| switch.is_retired()) {
        if context.options.tuning.iter().any(|setting| setting.0 == switch.name) {
            let message = format!("the tuning switch {} has no effect any more", switch.name);
            context.send(Message::Warning(Warning { code: "retired-switch", message }));
        }
    }
}

/// Warns, if a little work shows it, that the constraints end every run.
pub async fn warn_of_vacuity(context: &Context) {
    let (circuit, meter) = (context.circuit(), context.meter());
    if circuit.constraints.is_empty() {
        return;
    }
    let search = async {
        let reduction = Reduction::new(circuit, &[Lit::FALSE], true);
        if reduction.circuit.constraints.is_empty() {
            return None;
        }
        let system = System::new(&reduction.circuit, Encoding::default(), meter).await;
        // The first step matters most, so it gets a budget of its own.
        let first = within(meter, 200 * SLICE, first_impossible_step(&system, 1, meter)).await?;
        if first.is_some() {
            return first;
        }
        within(meter, 5 * SLICE, first_impossible_step(&system, VACUITY_DEPTH, meter)).await?
    };
    let message = match context.perform(Actor::Simplify, Phase::Simplifying, search).await {
        None => return,
        Some(0) => {
            "no first step can meet the constraints, so every property holds vacuously".into()
        }
        Some(step) => format!(
            "the constraints end every run: none can meet them in step {step}, so from there on every property holds vacuously"
        ),
    };
    context.send(Message::Warning(Warning { code: "vacuous", message }));
}
