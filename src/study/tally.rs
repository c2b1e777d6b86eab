//! One row's running totals.

use std::ops::Range;

use super::trial::{Row, Score, Study, TRIALS_PER_DRAW};
use crate::inference::rivals::FitFailures;
use crate::support::error::Result;
use crate::support::progress::{Progress, Watcher};
use crate::support::threads::Threads;

#[derive(Debug, Clone, PartialEq)]
pub struct Tally {
    pub row: Row,
    cut: usize,
    /// The hits so far, after each trial.
    pub hits: Vec<u32>,
    /// How often the truth had each rank. Entry 0 counts trials in which it was outside the model.
    pub rank_counts: Vec<usize>,
    /// How many areas, their sum, and the sum of their squares.
    areas: [f64; 3],
    pub failures: FitFailures,
}

/// A mean over trials.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Mean {
    /// For a coverage, the share of trials that were hits.
    pub mean: f64,
    /// Its Monte Carlo standard error.
    pub std_error: f64,
}

impl Tally {
    /// An empty tally for each of the study's rows.
    pub fn for_each_row(study: &Study) -> Vec<Self> {
        let empty = |row| {
            let (cut, rank_counts) = (study.m - study.r, vec![0; study.m + 1]);
            Self { row, cut, hits: Vec::new(), rank_counts, areas: [0.0; 3], failures: FitFailures::default() }
        };
        study.rows().into_iter().map(empty).collect()
    }

    /// Runs so many trials of a study, and gives the tally of each of its rows.
    pub fn of_trials(study: &Study, trials: usize, threads: &Threads, watcher: Watcher) -> Result<Vec<Self>> {
        let draws: Vec<Range<usize>> =
            (0..trials).step_by(TRIALS_PER_DRAW).map(|first| first..trials.min(first + TRIALS_PER_DRAW)).collect();
        let (mut tallies, progress) = (Self::for_each_row(study), Progress::new(0, trials));
        for scores in threads.map(&draws, |draw| study.run(draw.clone()), Range::len, progress, watcher)? {
            for trial in scores? {
                tallies.iter_mut().zip(&trial).for_each(|(tally, score)| tally.add(score));
            }
        }
        Ok(tallies)
    }

    pub fn is_hit(&self, score: &Score) -> bool {
        (1..=self.cut).contains(&score.rank)
    }

    pub fn add(&mut self, score: &Score) {
        self.hits.push(self.hit_count() + u32::from(self.is_hit(score)));
        self.rank_counts[score.rank] += 1;
        self.failures.add(score.failures);
        if let Some(area) = score.area {
            self.areas = [self.areas[0] + 1.0, self.areas[1] + area, self.areas[2] + area * area];
        }
    }

    pub fn hit_count(&self) -> u32 {
        self.hits.last().copied().unwrap_or(0)
    }

    pub fn coverage(&self) -> Option<Mean> {
        let hits = f64::from(self.hit_count());
        Mean::of([self.hits.len() as f64, hits, hits])
    }

    pub fn area(&self) -> Option<Mean> {
        Mean::of(self.areas)
    }

    /// Everything that went wrong, in words.
    pub fn describe_failures(&self) -> String {
        match self.rank_counts[0] {
            0 => self.failures.describe(),
            unfitted => format!(
                "no ω fitted the true (α, β), or its variance ran away, in {}",
                crate::support::text::counted(unfitted, "trial")
            ),
        }
    }
}

impl Mean {
    fn of([count, sum, squares]: [f64; 3]) -> Option<Self> {
        let mean = sum / count;
        (count > 0.0).then(|| Self { mean, std_error: ((squares / count - mean * mean).max(0.0) / count).sqrt() })
    }
}
