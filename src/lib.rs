//! A hardware model checker for AIGER circuits, after Bradley's k-step relative inductive
//! generalization (IC3). Every verdict carries evidence that was checked on the original circuit.
//!
//! ```
//! // A latch that toggles, and is bad when it is 1.
//! let report = kstep::check(b"aag 1 0 1 0 0 1\n2 3\n2\n", &kstep::Options::default(), || true)?;
//! assert_eq!(report.properties[0].verdict(), kstep::Verdict::Unsafe);
//! # Ok::<(), kstep::Error>(())
//! ```
//!
//! `docs/architecture.md` describes the layers. `run/decide.rs` has the way through them.

// Some of the core serves only the bindings. The wasm build is the one that finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod circuit;
mod encode;
mod engine;
mod error;
mod evidence;
mod format;
mod options;
mod report;
mod run;
mod sat;
mod simplify;
mod tuning;
#[cfg(target_arch = "wasm32")]
mod wasm;
#[cfg(target_arch = "wasm32")]
mod wire;
mod work;

pub use engine::Engine;
pub use error::{Error, ErrorCode};
pub use options::Options;
pub use report::{PropertyReport, Report, Verdict};

use run::{Message, Run, Status};
use std::rc::Rc;

/// Decides the properties of an AIGER model.
///
/// `keep_going` is asked about once a millisecond. Once it says
/// no, the properties that are not yet decided are unknown.
pub fn check(
    aiger: &[u8],
    options: &Options,
    mut keep_going: impl FnMut() -> bool,
) -> Result<Report, Error> {
    let model = Rc::new(format::read_aiger(aiger)?);
    let mut run = Run::new(&model, options, options::HostOptions::default())?;
    let blank =
        |&index| PropertyReport { index, safe_depth: 0, evidence: None, model: Rc::clone(&model) };
    let mut properties: Vec<PropertyReport> = run.properties().iter().map(blank).collect();
    let place: rustc_hash::FxHashMap<usize, usize> =
        run.properties().iter().copied().zip(0..).collect();
    let mut warnings: Vec<String> =
        run::model_warnings(&model).into_iter().map(|warning| warning.message).collect();
    loop {
        let status = run.step()?;
        for message in run.take_messages() {
            match message {
                Message::Verdict { property, evidence, .. } => {
                    properties[place[&property]].evidence = Some(evidence)
                }
                Message::SafeDepth { property, depth } => {
                    properties[place[&property]].safe_depth = depth
                }
                Message::Warning(warning) => warnings.push(warning.message),
                _ => {}
            }
        }
        if status == Status::Finished || !keep_going() {
            return Ok(Report { properties, warnings, queries: run.progress().queries });
        }
    }
}
