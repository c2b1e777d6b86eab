//! Threads and a progress bar for long work.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use crate::support::error::{Result, error};
use crate::support::limits::check_workers;

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Threads {
    pool: rayon::ThreadPool,
    reports_time: bool,
}

pub struct Meter {
    bar: ProgressBar,
    began: Instant,
}

impl Threads {
    pub fn new(threads: Option<usize>, reports_time: bool) -> Result<Self> {
        check_workers("--threads", threads)?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
        Ok(Self { pool: pool.map_err(|cause| error!(Failed: "Cannot start the threads: {cause}."))?, reports_time })
    }

    pub fn count(&self) -> usize {
        self.pool.current_num_threads()
    }

    pub fn run<T: Send>(&self, task: impl FnOnce(&Meter) -> T + Send) -> T {
        let style = ProgressStyle::with_template("{wide_bar} {percent}% · {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let progress = Meter { bar: ProgressBar::hidden().with_style(style), began: Instant::now() };
        let result = self.pool.install(|| task(&progress));
        progress.bar.finish_and_clear();
        if self.reports_time {
            eprintln!("computed in {:.6} s", progress.began.elapsed().as_secs_f64());
        }
        result
    }
}

impl Meter {
    pub fn set(&self, finished: usize, total: usize) {
        self.bar.set_length(total as u64);
        self.bar.set_position(finished as u64);
    }

    /// Maps the items in parallel and in order. Each is worth `size` on the bar.
    pub fn map<T: Sync, U: Send>(&self, items: &[T], size: fn(&T) -> usize, task: impl Fn(&T) -> U + Sync) -> Vec<U> {
        let tracked = |item: &T| {
            let result = task(item);
            if self.bar.is_hidden() && self.began.elapsed() > PATIENCE {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.inc(size(item) as u64);
            result
        };
        items.par_iter().with_max_len(1).map(tracked).collect()
    }
}
