//! Unit propagation over splr's watch lists, restricted to the domain.

use super::clauses::{from_splr, to_splr};
use super::solver::Solver;
use super::trail::{FALSE, OUTSIDE, ROOT, Reason, TRUE};
use crate::circuit::SatLit;
use splr::cdb::{ClauseDBIF, ClauseIF};

/// A false literal, and the clause that would make it true.
#[derive(Clone, Copy)]
pub struct Conflict {
    pub literal: SatLit,
    pub reason: Reason,
}

impl Solver {
    pub(super) fn propagate(&mut self) -> Option<Conflict> {
        let (trail, database) = (&mut self.trail, &mut self.clauses.database);
        // What is found at the root lasts beyond this query, so there nothing is left out.
        let harmless = if trail.level() == ROOT { TRUE } else { TRUE | OUTSIDE };
        let (mut work, first) = (0, trail.literals.len());
        let conflict = 'queue: loop {
            let Some(&assigned) = trail.literals.get(trail.propagated) else { break None };
            trail.propagated += 1;
            let (list, falsified) = (to_splr(assigned), to_splr(!assigned));

            let links = database.binary_links(falsified);
            work += 2 + links.len();
            for &(other, _) in links {
                let (literal, reason) = (from_splr(other), Reason::binary(!assigned));
                match trail.state(literal) {
                    state if state & harmless != 0 => {}
                    FALSE => break 'queue Some(Conflict { literal, reason }),
                    _ => trail.assign(literal, reason),
                }
            }

            let mut cursor = database.watch_cache_iter(list);
            while let Some(place) = cursor.next() {
                work += 1;
                let (id, blocker) = database.fetch_watch_cache_entry(list, place);
                if trail.state(from_splr(blocker)) & harmless != 0 {
                    cursor.restore_entry();
                    continue;
                }
                work += 2;
                let literals = database[id].iter().as_slice();
                let own = usize::from(literals[1] == falsified);
                let other = literals[1 - own];
                let other_state = trail.state(from_splr(other));
                if other_state & harmless != 0 {
                    database.transform_by_restoring_watch_cache(list, &mut cursor, Some(other));
                    continue;
                }
                let not_false = |&literal| trail.state(from_splr(literal)) != FALSE;
                if let Some(found) = literals[2..].iter().position(not_false) {
                    database.detach_watch_cache(list, &mut cursor);
                    database.transform_by_updating_watch(id, own, found + 2, true);
                    continue;
                }
                database.transform_by_restoring_watch_cache(list, &mut cursor, Some(other));
                let (literal, reason) = (from_splr(other), Reason::clause(id));
                if other_state == FALSE {
                    break 'queue Some(Conflict { literal, reason });
                }
                trail.assign(literal, reason);
            }
        };
        self.meter.add(work);
        if harmless == TRUE && self.clauses.listener.is_some() {
            self.explain_root(first, conflict);
        }
        conflict
    }
}
