//! The evidence for justice properties. Nothing here is shared with the search in `liveness/`.

mod certificate;
mod extension;
mod joint;
mod lasso;
mod monitor;
mod obligations;

pub use certificate::{LivenessCertificate, liveness_certificate};
pub use joint::join;
pub use lasso::{check_justice_witness, check_lasso, close_lasso};
pub use obligations::check_liveness_obligations;

use super::{Rejection, check_depth, check_proof};
use crate::circuit::{Circuit, LivenessProof};
use crate::work::Meter;
use std::rc::Rc;

pub async fn check_liveness_proof(
    circuit: &Circuit,
    justice: usize,
    proof: &LivenessProof,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let monitored = monitor::monitored(circuit, justice, proof)?;
    meter.spend(monitored.variables()).await;
    check_proof(&monitored, &proof.safety, &[], meter).await
}

/// Checks that no lasso of fewer than `steps` steps fails the property.
pub async fn check_fewest_steps(
    circuit: &Circuit,
    justice: usize,
    steps: usize,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let recurring = circuit.recurring(&circuit.justice[justice]);
    let latches = circuit.cone(recurring.iter().copied()).latches;
    check_depth(&monitor::await_return(circuit, &recurring, &latches), &[0], steps, meter).await
}
