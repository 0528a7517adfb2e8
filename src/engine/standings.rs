//! Where each bad state of a search stands.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Open,
    /// It never holds, and any engine may assume so.
    Proved,
    /// It fails. Whatever assumed otherwise is void.
    Dropped,
}

#[derive(Default)]
pub struct Standings {
    each: Vec<Cell<Standing>>,
    open: Cell<usize>,
    drops: Cell<usize>,
}

impl FromIterator<Standing> for Standings {
    fn from_iter<I: IntoIterator<Item = Standing>>(standings: I) -> Self {
        let each: Vec<_> = standings.into_iter().map(Cell::new).collect();
        let open = each.iter().filter(|one| one.get() == Standing::Open).count();
        Self { each, open: Cell::new(open), drops: Cell::new(0) }
    }
}

impl Standings {
    pub fn of(&self, index: usize) -> Standing {
        self.each[index].get()
    }

    pub fn is_open(&self, index: usize) -> bool {
        self.of(index) == Standing::Open
    }

    pub fn all(&self, standing: Standing) -> Vec<usize> {
        (0..self.each.len()).filter(|&index| self.of(index) == standing).collect()
    }

    pub fn open_count(&self) -> usize {
        self.open.get()
    }

    /// Changes whenever one is dropped.
    pub fn drops(&self) -> usize {
        self.drops.get()
    }

    /// Only an open one changes.
    pub fn close(&self, index: usize, standing: Standing) {
        if self.is_open(index) {
            self.each[index].set(standing);
            self.open.set(self.open.get() - 1);
            self.drops.set(self.drops.get() + usize::from(standing == Standing::Dropped));
        }
    }
}
