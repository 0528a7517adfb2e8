//! Counted work, and pausing by it.
//!
//! Everything that can run long is an `async fn`, so it reads as straight-line code and yet can
//! stop anywhere. There is no runtime: whoever owns a [`Task`] resumes it for one slice of work.
//! No clock is involved, so a run repeats exactly.

use std::cell::{Cell, OnceCell, RefCell};
use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

/// The work between two pauses: about a millisecond. One unit is about one clause visited.
pub const SLICE: u64 = 100_000;

/// Counts the work and the SAT queries of one run.
#[derive(Default)]
pub struct Meter {
    work: Cell<u64>,
    refunded: Cell<u64>,
    slice_end: Cell<u64>,
    queries: Cell<u64>,
    max_queries: Option<u64>,
    out_of_queries: Cell<bool>,
}

impl Meter {
    pub fn new(max_queries: Option<u64>) -> Self {
        Self { max_queries, ..Self::default() }
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// The work that does not count against anyone's share, as it was well spent.
    pub fn refunded(&self) -> u64 {
        self.refunded.get()
    }

    pub fn refund(&self, work: u64) {
        self.refunded.set(self.refunded() + work);
    }

    /// Gives what `action` gives, its work, and how much work it had refunded.
    pub fn measure<T>(&self, action: impl FnOnce() -> T) -> (T, u64, u64) {
        let (work, refunded) = (self.work(), self.refunded());
        (action(), self.work() - work, self.refunded() - refunded)
    }

    pub fn queries(&self) -> u64 {
        self.queries.get()
    }

    pub fn out_of_queries(&self) -> bool {
        self.out_of_queries.get()
    }

    pub fn start_slice(&self) {
        self.slice_end.set(self.work() + SLICE);
    }

    pub fn work_left(&self) -> u64 {
        self.slice_end.get().saturating_sub(self.work())
    }

    pub fn add(&self, work: usize) {
        self.work.set(self.work() + work as u64);
    }

    /// Counts work, and pauses if the slice is used up.
    pub async fn spend(&self, work: usize) {
        self.add(work);
        if self.work_left() == 0 {
            pause().await;
        }
    }

    /// Counts a query. Past the limit it never returns, and the run's owner ends the run.
    pub async fn admit_query(&self) {
        while Some(self.queries()) == self.max_queries {
            self.out_of_queries.set(true);
            pause().await;
        }
        self.queries.set(self.queries() + 1);
    }
}

/// Returns to the task's owner, once.
pub fn pause() -> impl Future<Output = ()> {
    let mut paused = false;
    poll_fn(
        move |_| if std::mem::replace(&mut paused, true) { Poll::Ready(()) } else { Poll::Pending },
    )
}

/// A computation that can be paused.
pub struct Task<'a, T>(Pin<Box<dyn Future<Output = T> + 'a>>);

impl<'a, T> Task<'a, T> {
    pub fn new(future: impl Future<Output = T> + 'a) -> Self {
        Self(Box::pin(future))
    }

    /// Runs up to the next pause. Must not be called again once it has given a value.
    pub fn resume(&mut self) -> Option<T> {
        match self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(value) => Some(value),
            Poll::Pending => None,
        }
    }
}

impl<T> Future for Task<'_, T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        self.0.as_mut().poll(context)
    }
}

/// Runs `future`, but gives up on it once it has done more than `budget` work.
pub async fn within<T>(meter: &Meter, budget: u64, future: impl Future<Output = T>) -> Option<T> {
    within_growing(meter, &|| budget, Task::new(future)).await
}

/// As [`within`], with a budget that the task may add to.
pub async fn within_growing<T>(
    meter: &Meter,
    budget: &dyn Fn() -> u64,
    mut task: Task<'_, T>,
) -> Option<T> {
    let mut spent = 0;
    loop {
        let (outcome, work, _) = meter.measure(|| task.resume());
        spent += work;
        if outcome.is_some() || spent > budget() {
            return outcome;
        }
        pause().await;
    }
}

/// Runs `future`, but drops it once it is no longer wanted.
pub async fn as_long_as<T>(
    is_wanted: impl Fn() -> bool,
    future: impl Future<Output = T>,
) -> Option<T> {
    let mut task = Task::new(future);
    while is_wanted() {
        if let Some(value) = task.resume() {
            return Some(value);
        }
        pause().await;
    }
    None
}

/// Runs `future`, and refunds most of its first `amount` of work. That gives work which is likely
/// to end in a verdict many times its owner's share, while the others still get their turns.
pub async fn discounted<T>(meter: &Meter, amount: u64, future: impl Future<Output = T>) -> T {
    discounted_growing(meter, &Cell::new(amount), Task::new(future)).await
}

/// As [`discounted`], with an amount that the task may add to.
pub async fn discounted_growing<T>(meter: &Meter, amount: &Cell<u64>, mut task: Task<'_, T>) -> T {
    loop {
        let (outcome, work, refund) = meter.measure(|| task.resume());
        let covered = work.min(amount.get());
        amount.set(amount.get() - covered);
        meter.refund((covered / 16 * 15).saturating_sub(refund));
        match outcome {
            Some(value) => return value,
            None => pause().await,
        }
    }
}

/// A value that several tasks need, and that is computed once. Each task that waits for it does
/// some of the work, so the computation survives the task that began it.
pub struct Shared<T> {
    task: RefCell<Option<Task<'static, T>>>,
    value: OnceCell<T>,
}

impl<T> Shared<T> {
    pub fn new(future: impl Future<Output = T> + 'static) -> Self {
        Self { task: RefCell::new(Some(Task::new(future))), value: OnceCell::new() }
    }

    pub async fn get(&self) -> &T {
        while let Some(mut task) = self.task.take() {
            if let Some(value) = task.resume() {
                return self.value.get_or_init(|| value);
            }
            self.task.replace(Some(task));
            pause().await;
        }
        self.value.get().expect("the task has ended with a value")
    }
}

/// Runs `future` to its end.
pub fn finish<T>(meter: &Meter, future: impl Future<Output = T>) -> T {
    let mut task = Task::new(future);
    loop {
        meter.start_slice();
        if let Some(value) = task.resume() {
            return value;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_under_two_discounts_is_refunded_once() {
        let meter = &Meter::default();
        finish(meter, discounted(meter, SLICE, discounted(meter, SLICE, meter.spend(1600))));
        assert_eq!((meter.work(), meter.refunded()), (1600, 1500));
    }
}
