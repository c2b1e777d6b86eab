//! Results in plain words. Every sentence must be true for the settings and the data in use.

mod adjustments;
mod answer;
pub mod backtest;
mod horizon;
mod promise;
mod risk;
mod symbols;
mod verdict;

pub use adjustments::adjustments;
pub use answer::{answer, findings};
pub use horizon::RiskText;
pub use promise::{in_doubt, promise, small_print};
pub use risk::{NO_RISK_FIGURES, next_bar, risk, risk_estimate, risk_notes};
pub use verdict::{
    assessment, cause_of_rejection, fit_warnings, omega_in_own_unit, printed_fit, pull_of_large_moves, verdict,
};
