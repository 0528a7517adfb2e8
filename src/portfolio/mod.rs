//! Decides the bad states of any circuit: stage by stage, it simplifies, encodes, runs the engines
//! and carries what they find back. Nothing here is trusted.

mod goal;
mod schedule;
mod search;
mod setting;
mod shrink;
mod stages;

pub use goal::{Goal, News, Offers};
pub use search::pursue;
pub use setting::{Phase, Progress, Setting};
pub use stages::{Method, NEVER, Plan, Share, Stage};

use crate::circuit::{Circuit, Invariant, Trace};
use crate::engine::Actor;
use crate::work::{Task, pause};

pub enum Answer {
    Failure(Trace),
    Proof(Invariant),
}

/// Decides the first bad state of a circuit that the caller has derived. `goal` must have one
/// open property, and shows the safe depth meanwhile. `None` when the maximum depth is reached.
pub async fn solve(
    setting: &Setting,
    circuit: &Circuit,
    goal: &Goal<'_>,
) -> Option<(Actor, Answer)> {
    let reduction = setting.reduce(circuit, &circuit.bad[..1]);
    let mut search = Task::new(pursue(setting, circuit, reduction, goal));
    loop {
        let has_ended = search.resume().is_some();
        for news in goal.news.take() {
            match news {
                News::Failure { actor, trace, .. } => return Some((actor, Answer::Failure(trace))),
                News::Proof(actor, invariant) => return Some((actor, Answer::Proof(invariant))),
                _ => {}
            }
        }
        if has_ended {
            return None;
        }
        pause().await;
    }
}
