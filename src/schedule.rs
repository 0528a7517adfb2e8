//! The scheduler, which shares counted work among tasks by their weights. Runs therefore repeat.

use crate::budget;
use crate::work::{Meter, Task, pause};
use std::collections::VecDeque;

/// A task with its claim on the work. `K` is whatever its owner needs to know of it.
pub struct Row<'a, T, K = ()> {
    task: Task<'a, T>,
    key: K,
    weight: u64,
    /// The work that the task has done, or is treated as having done.
    charged: u64,
    is_auxiliary: bool,
}

impl<'a, T> Row<'a, T> {
    /// A row of weight 0 never runs.
    pub fn new(weight: u64, future: impl Future<Output = T> + 'a) -> Self {
        Self::with_key(weight, Task::new(future), ())
    }
}

impl<'a, T, K> Row<'a, T, K> {
    pub fn with_key(weight: u64, task: Task<'a, T>, key: K) -> Self {
        Self { task, key, weight, charged: 0, is_auxiliary: false }
    }

    /// The row starts once another of the same weight would have done `delay` work.
    pub fn after(self, delay: u64) -> Self {
        Self { charged: delay, ..self }
    }

    /// An auxiliary row settles nothing by finding nothing, so no one waits for its end.
    pub fn auxiliary(self) -> Self {
        Self { is_auxiliary: true, ..self }
    }

    pub fn only_if(self, condition: bool) -> Self {
        Self { weight: if condition { self.weight } else { 0 }, ..self }
    }
}

pub struct Scheduler<'a, T, K = ()> {
    meter: &'a Meter,
    rows: Vec<Row<'a, T, K>>,
    /// The shortest and the longest turn. Between them, a turn is as long as the row's past work.
    turns: (u64, u64),
    current: usize,
    turn_left: u64,
}

impl<'a, T, K> Scheduler<'a, T, K> {
    pub fn new(meter: &'a Meter, turns: (u64, u64), mut rows: Vec<Row<'a, T, K>>) -> Self {
        rows.retain(|row| row.weight > 0);
        Self { meter, rows, turns, current: 0, turn_left: 0 }
    }

    /// Says whose turn it is. Gives `None` once only auxiliary rows are left.
    pub fn choose(&mut self) -> Option<&K> {
        let rows = &self.rows;
        if self.turn_left == 0 {
            if rows.iter().all(|row| row.is_auxiliary) {
                return None;
            }
            self.current = (0..rows.len()).min_by_key(|&at| rows[at].charged / rows[at].weight)?;
            self.turn_left = rows[self.current].charged.clamp(self.turns.0, self.turns.1);
        }
        Some(&rows[self.current].key)
    }

    /// Runs the chosen row up to its next pause, and gives its value if it has ended. `surcharge`
    /// is told the work, and says how much to charge on top of it.
    pub fn resume(&mut self, surcharge: impl FnOnce(&mut K, u64) -> u64) -> Option<T> {
        let row = &mut self.rows[self.current];
        let (outcome, work, refund) = self.meter.measure(|| row.task.resume());
        // A task that pauses without having worked is waiting for another, and gives up its turn.
        let cost = if work == 0 { self.turns.0 } else { 1 + work.saturating_sub(refund) };
        row.charged = row.charged.saturating_sub(refund.saturating_sub(work));
        row.charged += cost + surcharge(&mut row.key, cost);
        self.turn_left = self.turn_left.saturating_sub(cost);
        if outcome.is_some() {
            self.rows.remove(self.current);
            self.turn_left = 0;
        }
        outcome
    }
}

/// Runs the rows until one gives a value, or all but the auxiliary ones have ended without.
pub async fn race<T>(meter: &Meter, rows: Vec<Row<'_, Option<T>>>) -> Option<T> {
    let mut scheduler = Scheduler::new(meter, budget::SEARCH_TURN, rows);
    while scheduler.choose().is_some() {
        match scheduler.resume(|(), _| 0) {
            Some(Some(value)) => return Some(value),
            Some(None) => {}
            None => pause().await,
        }
    }
    None
}

/// So many goals keep their solvers between turns. The others start again.
const MAX_SUSPENDED: usize = 8;

/// Runs one task for each goal that `is_wanted`, in ever longer turns, so that a hard goal never
/// starves an easy one. Ends at the first error.
pub async fn each_goal<'a, G: Copy, E, F: Future<Output = Result<(), E>> + 'a>(
    meter: &Meter,
    goals: impl IntoIterator<Item = G>,
    is_wanted: impl Fn(G) -> bool,
    start: impl Fn(G) -> F,
) -> Result<(), E> {
    let (first_turn, longest_turn) = budget::GOAL_TURN;
    let mut queue: VecDeque<_> = goals.into_iter().map(|goal| (goal, first_turn, None)).collect();
    let mut suspended = 0;
    while let Some((goal, turn, task)) = queue.pop_front() {
        suspended -= usize::from(task.is_some());
        let (mut task, mut spent) = (task.unwrap_or_else(|| Task::new(start(goal))), 0);
        while is_wanted(goal) {
            if spent > turn && !queue.is_empty() {
                let is_kept = suspended < MAX_SUSPENDED;
                suspended += usize::from(is_kept);
                let turn = if is_kept { longest_turn.min(2 * turn) } else { 4 * turn };
                queue.push_back((goal, turn, is_kept.then_some(task)));
                break;
            }
            let (outcome, work, _) = meter.measure(|| task.resume());
            if outcome.transpose()?.is_some() {
                break;
            }
            spent += work;
            pause().await;
        }
        meter.spend(10).await;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::{SLICE, finish};
    use std::cell::Cell;

    async fn work(meter: &Meter, done: &Cell<u64>, slices: u64) -> Option<()> {
        while done.get() < slices {
            done.set(done.get() + 1);
            meter.spend(SLICE as usize).await;
        }
        None
    }

    #[test]
    fn rows_get_work_by_their_weights_and_no_one_waits_for_an_auxiliary_one() {
        let (meter, done) = (&Meter::default(), [0; 3].map(Cell::new));
        let rows = vec![
            Row::new(3, work(meter, &done[0], 3000)),
            Row::new(1, work(meter, &done[1], u64::MAX)).auxiliary(),
            Row::new(1, work(meter, &done[2], 1)).only_if(false),
        ];
        assert_eq!(finish(meter, race(meter, rows)), None);
        assert!(done[1].get().abs_diff(1000) <= 10 && done[2].get() == 0, "{done:?}");
    }

    #[test]
    fn endless_goals_do_not_starve_a_later_one() {
        let (meter, last) = (&Meter::default(), 2 * MAX_SUSPENDED);
        let start = async |goal| {
            work(meter, &Cell::new(0), if goal == last { 1000 } else { u64::MAX }).await;
            Err(goal)
        };
        assert_eq!(finish(meter, each_goal(meter, 0..=last, |_| true, start)), Err(last));
    }
}
