//! Windows: the few variables that lie nearest to a query's assumptions.
//!
//! Two gates are mostly equal for a local reason, which a window shows at a fraction of the cost of
//! their fan-in. A window is no whole fan-in, so only a refutation counts.

use super::domain::enter;
use super::solver::Solver;
use super::trail::OUTSIDE;
use crate::circuit::SatLit;

pub const FIRST_WINDOW: usize = 32;
pub const WINDOW_GROWTH: usize = 4;

/// Of so many queries in a row that no window has answered, only one more tries them.
const PATIENCE: u32 = 8;

/// Whether windows have paid of late.
#[derive(Default)]
pub struct Luck {
    misses: u32,
}

impl Luck {
    pub fn is_worth_trying(&self) -> bool {
        self.misses < PATIENCE || self.misses.is_multiple_of(PATIENCE)
    }

    pub fn note(&mut self, was_answered: bool) {
        self.misses = if was_answered { self.misses / 2 } else { self.misses + 1 };
    }
}

impl Solver {
    /// Makes about `size` variables the domain and the order. Says whether they are worth a search.
    pub(super) fn set_window(&mut self, roots: &[SatLit], size: usize) -> bool {
        // So all windows together cost less than the query that they may spare.
        if WINDOW_GROWTH * size > self.domain.largest {
            return false;
        }
        self.return_to_root();
        let (mut window, mut next) = (Vec::new(), 0);
        window.extend(roots.iter().map(|root| root.var()).filter(|&one| self.analysis.mark(one)));
        while let Some(&variable) = window.get(next).filter(|_| window.len() < size) {
            next += 1;
            if !self.trail.is_assigned(variable) {
                let operands = self.definitions.operands(variable).iter();
                window.extend(operands.filter(|&&operand| self.analysis.mark(operand)));
            }
        }
        self.analysis.clear_marks(0);
        self.meter.add(6 * window.len());
        // The whole fan-in is worth one try, and only to leave out a lasting part.
        if next == window.len() && (self.domain.lasting.is_empty() || WINDOW_GROWTH * next < size) {
            return false;
        }
        self.clear_domain();
        if !std::mem::replace(&mut self.domain.is_window, true) {
            self.set_lasting(OUTSIDE);
        }
        for &variable in window.iter().rev() {
            enter(&mut self.trail, &mut self.domain.passing, variable);
            self.load(variable);
            self.order.leave_out(variable);
            self.order.offer(variable, true);
        }
        true
    }
}
