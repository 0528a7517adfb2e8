//! IC3 on all open properties at once. As in the paper, the frames assume them, and the question
//! is whether a step can break one. So no lemma has to say again what an assertion says.
//!
//! The lemmas hold only on runs along which every property has held. After a failure they are
//! void, and are offered to the next attempt, which proves again those that it takes.

use super::{Bmc, Finding, Ic3, SearchState, Standing, Variant};
use crate::circuit::Lit;
use crate::encode::{Encoding, System, look_ahead};
use crate::work::{Task, pause};
use std::rc::Rc;

/// About so many of the newest lemmas are carried over a failure.
const MAX_CARRIED: usize = 2000;

pub async fn prove(system: &System, shared: &SearchState, encoding: Encoding, variant: Variant) {
    Bmc::new(system, shared).search_below(shared.max_depth.min(1)).await;
    let mut lemmas = Vec::new();
    while shared.standings.open_count() > 0 && shared.max_depth > 0 {
        let (members, drops) = (shared.open(), shared.standings.drops());
        let circuit = Rc::new(look_ahead(&shared.circuit, &members));
        let assumed = (0..shared.circuit.bad.len()).map(|index| match shared.standings.of(index) {
            Standing::Dropped => Standing::Dropped,
            _ => Standing::Proved,
        });
        let standings = Rc::new(assumed.chain([Standing::Open]).collect());
        let inner =
            SearchState { max_depth: shared.max_depth - 1, ..shared.beside(circuit, standings) };
        inner.invariants.borrow_mut().clone_from(&shared.invariants.borrow());
        inner.offered.set_open(true);
        inner.for_bmc.set_open(true);
        for lemma in shared.offered.take().into_iter().chain(lemmas.drain(..)) {
            inner.offered.post(|| lemma);
        }
        let ahead = System::new(&inner.circuit, encoding, &shared.meter).await;
        let mut ic3 = Task::new(async { Ic3::new(&ahead, &inner, variant).prove().await });
        while shared.standings.drops() == drops {
            let has_ended = ic3.resume().is_some();
            lemmas.extend(inner.for_bmc.take().into_iter().map(|(_, cube)| (1, cube)));
            if lemmas.len() > 2 * MAX_CARRIED {
                lemmas.drain(..MAX_CARRIED);
            }
            shared.raise_safe_depth(inner.safe_depth.get() + 1);
            match inner.findings.borrow_mut().pop() {
                Some(Finding::Failure { mut trace, .. }) => {
                    let last = trace.inputs.last().map(|row| row[system.inputs..].to_vec());
                    trace.inputs.iter_mut().for_each(|row| row.truncate(system.inputs));
                    trace.inputs.extend(last);
                    shared.report_failure(trace);
                    break;
                }
                Some(Finding::Proof(mut found)) => {
                    // The latches stand before the next step's inputs again.
                    let shift = 2 * system.inputs as u32;
                    let literals = found.clauses.iter_mut().flatten();
                    literals.for_each(|literal| *literal = Lit::from_code(literal.code() - shift));
                    shared.report_proof(members, found.clauses, 1);
                    break;
                }
                None if has_ended => return,
                None => {}
            }
            pause().await;
        }
        pause().await;
    }
}
