//! Work shared out among threads, which the calling thread watches and can cancel.

use std::sync::mpsc::{Sender, channel};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::error::{Result, ensure, error};
use super::limits::check_workers;
use super::progress::{Progress, Watcher};

pub struct Threads {
    /// None to work on the calling thread.
    pool: Option<ThreadPool>,
}

impl Threads {
    /// None gives one for each core.
    pub fn new(count: Option<usize>) -> Result<Self> {
        check_workers("threads", count)?;
        // A browser's module has only the one.
        let has_several = count != Some(1) && !cfg!(target_arch = "wasm32");
        let pool = has_several.then(|| ThreadPoolBuilder::new().num_threads(count.unwrap_or(0)).build());
        Ok(Self { pool: pool.transpose().map_err(|cause| error!(Failed: "Cannot start the threads: {cause}."))? })
    }

    pub fn count(&self) -> usize {
        self.pool.as_ref().map_or(1, ThreadPool::current_num_threads)
    }

    /// The task's result for each item, in order. As each is finished its `size` is added to `progress`, and the
    /// watcher is told on the calling thread.
    pub fn map<T: Sync, U: Send>(
        &self,
        items: &[T],
        task: impl Fn(&T) -> U + Sync,
        size: fn(&T) -> usize,
        mut progress: Progress,
        watcher: Watcher,
    ) -> Result<Vec<U>> {
        let mut report = |item: &T| -> Result<()> {
            progress.finished += size(item);
            progress.total = progress.total.max(progress.finished);
            ensure!(watcher(progress).is_continue(), Cancelled: "The work was cancelled.");
            Ok(())
        };
        let Some(pool) = &self.pool else {
            let work = |item| {
                let result = task(item);
                report(item).map(|()| result)
            };
            return items.iter().map(work).collect();
        };
        let ((sender, finished), mut results) = (channel(), None);
        // Once the calling thread stops listening, sending fails, and no further item is begun.
        let work = |sender: &mut Sender<usize>, (index, item): (usize, &T)| {
            let result = task(item);
            sender.send(index).ok().map(|()| result)
        };
        pool.in_place_scope(|scope| {
            scope.spawn(|_| results = items.par_iter().enumerate().with_max_len(1).map_with(sender, work).collect());
            finished.into_iter().try_for_each(|index| report(&items[index]))
        })?;
        Ok(results.unwrap_or_default())
    }
}
