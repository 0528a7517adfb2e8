//! Shares the work among the jobs of a run.

use crate::error::Error;
use crate::work::{Meter, SLICE, Task, pause};

/// A job keeps its turn this long, so that it finds its data in the cache.
const TURN: u64 = 10 * SLICE;

pub struct Job<'a> {
    share: u64,
    /// The work that it has done, or is treated as having done.
    work: u64,
    task: Task<'a, Result<(), Error>>,
}

impl<'a> Job<'a> {
    /// It starts once a job of the same share would have done `delay` work.
    pub fn new(share: u64, delay: u64, job: impl Future<Output = Result<(), Error>> + 'a) -> Self {
        Self { share, work: delay, task: Task::new(job) }
    }
}

/// A job that pauses without having worked has nothing to do for now, and gives up its turn.
pub async fn take_turns(meter: &Meter, mut jobs: Vec<Job<'_>>) -> Result<(), Error> {
    while let Some(place) = (0..jobs.len()).min_by_key(|&at| jobs[at].work / jobs[at].share) {
        let turn_end = jobs[place].work + TURN;
        while jobs[place].work < turn_end {
            let (outcome, work, refund) = meter.measure(|| jobs[place].task.resume());
            if outcome.transpose()?.is_some() {
                jobs.remove(place);
                break;
            }
            let work = if work == 0 { TURN } else { work };
            jobs[place].work = (jobs[place].work + work).saturating_sub(refund);
            pause().await;
        }
    }
    Ok(())
}
