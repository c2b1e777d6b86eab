//! Long work at a terminal: its progress bar and its timing.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::input::Input;
use crate::library::Region;
use crate::support::error::Result;
use crate::support::limits::check_workers;
use crate::support::progress::{Gauge, Watcher};

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Runner {
    reports_time: bool,
}

impl Runner {
    pub fn new(threads: Option<usize>, reports_time: bool) -> Result<Self> {
        check_workers("--threads", threads)?;
        Ok(Self { reports_time })
    }

    /// A command's main work, which is the one that `--timing` reports.
    pub fn run<T>(&self, work: impl FnOnce(Watcher) -> T) -> T {
        let began = Instant::now();
        let result = self.watch(work);
        if self.reports_time {
            eprintln!("computed in {:.6} s", began.elapsed().as_secs_f64());
        }
        result
    }

    pub fn watch<T>(&self, work: impl FnOnce(Watcher) -> T) -> T {
        let style =
            ProgressStyle::with_template("{wide_bar} {pos}%{msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
        let (bar, began) =
            (ProgressBar::with_draw_target(Some(100), ProgressDrawTarget::hidden()).with_style(style), Instant::now());
        let (mut gauge, mut finished) = (Gauge::default(), 0);
        let result = work(&mut |progress| {
            if bar.is_hidden() && began.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            gauge.advance(progress.finished.saturating_sub(finished), progress.left());
            finished = progress.finished;
            let time_left = || HumanDuration(began.elapsed().mul_f64(progress.left() as f64 / finished.max(1) as f64));
            bar.set_message(if progress.is_firm() { format!(" · about {} left", time_left()) } else { String::new() });
            bar.set_position(gauge.percent());
            ControlFlow::Continue(())
        });
        bar.finish_and_clear();
        result
    }

    pub fn region(&self, Input { settings, data, .. }: &Input) -> Result<Region> {
        // The timing is of the search alone.
        let estimate = settings.options.estimate(data)?;
        self.run(|watcher| Region::search(settings.clone(), data.clone(), estimate, watcher))
    }
}
