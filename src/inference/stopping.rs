//! When the test of a θ stops before all m statistics are computed.

use serde::{Deserialize, Serialize};

use super::rank::Outcome;
use super::statistic::Form;

/// The statistics that a first look takes, the original included.
const FIRST_LOOK: usize = 16;
/// A θ is far outside if its `likelihood` statistic is this large, and this many times each of the others seen. No
/// theory fixes the two limits, so a test compares the verdicts with those of the full test.
const FAR: f64 = 20.0;
const FAR_FACTOR: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum StoppingRule {
    /// This is the test itself.
    Never,
    /// A θ that is far outside at a first look gets rank m without the rest.
    WhenFar,
    /// Only enough to tell which of several θ is the most plausible, by their `excess`. The rank means nothing.
    Screen,
}

impl StoppingRule {
    /// How many statistics come before [`Self::settle`] is asked.
    pub fn first_look(self, form: Form, m: usize) -> usize {
        match (self, form) {
            // Only `likelihood` has a scale of its own.
            (Self::Never, _) | (Self::WhenFar, Form::Norm | Form::Whitened) => m,
            (Self::WhenFar, Form::Likelihood) | (Self::Screen, Form::Norm | Form::Whitened) => FIRST_LOOK.min(m),
            (Self::Screen, Form::Likelihood) => 1,
        }
    }

    /// The outcome, if the first statistics settle it.
    pub fn settle(self, first: &[f64], m: usize) -> Option<Outcome> {
        let (&original, others) = first.split_first()?;
        let outcome = |excess: f64| Some(Outcome::new(m, excess));
        match self {
            Self::Never => None,
            Self::WhenFar => {
                let is_far = original > FAR && others.iter().all(|&other| original > FAR_FACTOR * other);
                let largest = others.iter().copied().fold(0.0, f64::max);
                outcome(original / largest).filter(|_| is_far)
            }
            Self::Screen if others.is_empty() => outcome(original),
            Self::Screen => outcome(original * others.len() as f64 / others.iter().sum::<f64>()),
        }
    }
}
