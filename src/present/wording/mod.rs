//! Results in plain words. Every sentence must be true for the options and the data in use.

mod answer;
pub mod backtest;
pub mod checks;
mod design;
mod failed_fit;
mod horizon;
mod next_return;
mod promise;
pub mod ranges;
pub mod remedy;
mod risk;
mod symbols;
#[cfg(test)]
mod tests;
mod verdict;
mod voice;

pub use answer::{answer, findings};
pub use design::{adjustments, design, subject};
pub use next_return::{next_bar, risk_estimate};
pub use promise::{in_doubt_if, promise, promise_so_far, small_print};
pub use risk::{NO_RISK_FIGURES, RiskText, Sentences};
pub use verdict::{
    assessment, cause_of_rejection, caveats, fit_warnings, note_on_qmle, omega_in_own_unit, printed_fit, verdict,
};
