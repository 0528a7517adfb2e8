//! A hardware model checker for AIGER and BTOR2, after Bradley's k-step relative inductive
//! generalization (IC3). Every verdict carries evidence that was checked on the original circuit.
//!
//! ```
//! // A latch that toggles, and is bad when it is 1.
//! let report = kstep::check(b"aag 1 0 1 0 0 1\n2 3\n2\n", &kstep::Options::default(), || true)?;
//! assert_eq!(report.properties[0].verdict(), kstep::Verdict::Unsafe);
//! # Ok::<(), kstep::Error>(())
//! ```
//!
//! `docs/architecture.md` describes the layers. `run/table.rs` says who runs when.

// Some of the core serves only the bindings. The wasm build is the one that finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod blast;
mod budget;
mod circuit;
mod claim;
mod encode;
mod engine;
mod error;
mod evidence;
mod format;
mod liveness;
mod load;
mod options;
mod portfolio;
mod report;
mod run;
mod sat;
mod schedule;
mod simplify;
mod terms;
#[cfg(test)]
mod tests;
mod tuning;
mod view;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod wire;
mod words;
mod work;

pub use engine::Engine;
pub use error::{Error, ErrorCode};
pub use options::Options;
pub use report::{PropertyReport, Report, Verdict};

use run::{Run, Status};
use std::rc::Rc;
use wire::Message;

/// Decides the properties of an AIGER or BTOR2 model.
///
/// `keep_going` is asked about once a millisecond. Once it says
/// no, the properties that are not yet decided are unknown.
pub fn check(
    model: &[u8],
    options: &Options,
    mut keep_going: impl FnMut() -> bool,
) -> Result<Report, Error> {
    let model = Rc::new(load::read_model(model)?);
    let mut run = Run::new(&model, options, options::HostOptions::default())?;
    let mut warnings = wire::model_warnings(&model);
    let mut safe_depths = vec![0; model.circuit.bad.len()];
    loop {
        let status = run.step()?;
        for message in run.take_messages() {
            match message {
                Message::SafeDepth { properties, depth } => {
                    let indices = properties.into_iter().filter_map(circuit::Property::as_bad);
                    indices.for_each(|index| safe_depths[index] = depth);
                }
                Message::Warning(warning) => warnings.push(warning),
                _ => {}
            }
        }
        if status == Status::Finished || !keep_going() {
            break;
        }
    }
    let reports = |kind| {
        let report = |&property: &circuit::Property| PropertyReport {
            index: property.index,
            safe_depth: property.as_bad().map_or(0, |index| safe_depths[index]),
            evidence: run.evidence(property),
            model: Rc::clone(&model),
        };
        run.properties().iter().filter(|property| property.kind == kind).map(report).collect()
    };
    Ok(Report {
        properties: reports(circuit::PropertyKind::Bad),
        justice: reports(circuit::PropertyKind::Justice),
        warnings: warnings.into_iter().map(|warning| warning.message).collect(),
        queries: run.progress().queries,
    })
}
