//! The order of decisions: by activity in recent conflicts.
//!
//! Most queries end after a few conflicts, so they get buckets, which are cheap to fill and only
//! roughly sorted. A query that turns out hard gets an exact heap.

use crate::circuit::SatVar;

const BUCKETS: usize = 32;
const NEVER_BUMPED: usize = BUCKETS - 1;
const DECAY: f64 = 0.95;
const ABSENT: u32 = u32::MAX;

pub struct Order {
    activity: Vec<f64>,
    increment: f64,
    buckets: [Vec<SatVar>; BUCKETS],
    /// One bit for each bucket that is not empty.
    filled: u32,
    heap: Vec<SatVar>,
    /// A variable's place in the heap. With buckets, anything but `ABSENT` means "in one".
    places: Vec<u32>,
    exact: bool,
    /// The increment when the query began.
    first_increment: f64,
}

impl Order {
    pub fn new() -> Self {
        Self {
            activity: Vec::new(),
            increment: 1.0,
            buckets: Default::default(),
            filled: 0,
            heap: Vec::new(),
            places: Vec::new(),
            exact: false,
            first_increment: 1.0,
        }
    }

    pub fn grow(&mut self, variables: usize) {
        self.activity.resize(variables, 0.0);
        self.places.resize(variables, ABSENT);
    }

    pub fn activity(&self, variable: SatVar) -> f64 {
        self.activity[variable.index()]
    }

    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// Empties the order. Each variable of the domain must then be offered or left out.
    pub fn reset(&mut self, exact: bool) {
        self.buckets.iter_mut().for_each(Vec::clear);
        self.heap.clear();
        (self.filled, self.exact) = (0, exact);
    }

    /// After this, a reset order needs no variable to be offered or left out.
    pub fn leave_out_all(&mut self) {
        for variable in self.buckets.iter().flatten().chain(&self.heap) {
            self.places[variable.index()] = ABSENT;
        }
    }

    /// Makes an empty order exact, for the variables of the conflicts from now on.
    pub fn keep_to_recent(&mut self) {
        (self.exact, self.first_increment) = (true, self.increment);
    }

    #[inline(always)]
    pub fn offer_if_recent(&mut self, variable: SatVar) {
        if self.activity(variable) >= self.first_increment {
            self.offer(variable, true);
        }
    }

    pub fn leave_out(&mut self, variable: SatVar) {
        self.places[variable.index()] = ABSENT;
    }

    /// A gate that was never in a conflict is left to propagation.
    #[inline(always)]
    pub fn offer(&mut self, variable: SatVar, is_free: bool) {
        let activity = self.activity(variable);
        if self.places[variable.index()] != ABSENT || !(is_free || activity > 0.0) {
            return;
        }
        if self.exact {
            self.heap.push(variable);
            self.sift_up(self.heap.len() - 1);
        } else {
            let bucket = self.bucket(activity);
            self.buckets[bucket].push(variable);
            self.filled |= 1 << bucket;
            self.places[variable.index()] = 0;
        }
    }

    /// Two buckets for each doubling of the time since the variable was last active.
    fn bucket(&self, activity: f64) -> usize {
        if activity == 0.0 {
            return NEVER_BUMPED;
        }
        let exponent = |number: f64| (number.to_bits() >> 52) as u32;
        let age = (exponent(self.increment) + 4).saturating_sub(exponent(activity));
        if age < 8 {
            return age as usize;
        }
        let magnitude = age.ilog2();
        (2 + 2 * magnitude + (age >> (magnitude - 1) & 1)) as usize
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<SatVar> {
        let best = if self.exact {
            let last = self.heap.pop()?;
            self.sift_down(last).unwrap_or(last)
        } else {
            let bucket = self.buckets.get_mut(self.filled.trailing_zeros() as usize)?;
            let best = bucket.pop()?;
            if bucket.is_empty() {
                self.filled &= self.filled - 1;
            }
            best
        };
        self.leave_out(best);
        Some(best)
    }

    /// Only for an assigned variable.
    pub fn bump(&mut self, variable: SatVar) {
        self.activity[variable.index()] += self.increment;
        let place = self.places[variable.index()];
        if !self.exact {
            // It enters its new bucket when it is unassigned. The stale entry does no harm.
            self.leave_out(variable);
        } else if place != ABSENT {
            self.sift_up(place as usize);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            // Flushing to zero avoids subnormal numbers, which are slow.
            let scaled = |activity: f64| if activity < 1e-200 { 0.0 } else { activity * 1e-100 };
            self.activity.iter_mut().for_each(|activity| *activity = scaled(*activity));
            self.increment *= 1e-100;
            self.first_increment = (self.first_increment * 1e-100).max(1e-200);
        }
    }

    fn put(&mut self, place: usize, variable: SatVar) {
        self.heap[place] = variable;
        self.places[variable.index()] = place as u32;
    }

    fn sift_up(&mut self, mut place: usize) {
        let variable = self.heap[place];
        while place > 0 && self.activity(self.heap[(place - 1) / 2]) < self.activity(variable) {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, variable);
    }

    /// Replaces the top by `variable`, and gives the old top.
    fn sift_down(&mut self, variable: SatVar) -> Option<SatVar> {
        let top = *self.heap.first()?;
        let mut place = 0;
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let (child, best) = match self.heap.get(2 * place + 2) {
                Some(&right) if self.activity(right) > self.activity(left) => {
                    (2 * place + 2, right)
                }
                _ => (2 * place + 1, left),
            };
            if self.activity(best) <= self.activity(variable) {
                break;
            }
            self.put(place, best);
            place = child;
        }
        self.put(place, variable);
        Some(top)
    }
}
