//! Results in plain words. Every sentence must be true for the settings and the data in use.

mod adjustments;
mod answer;
pub mod backtest;
mod basis;
mod failed_fit;
mod horizon;
mod next_return;
mod promise;
mod risk;
mod symbols;
mod verdict;
mod voice;

pub use adjustments::adjustments;
pub use answer::{answer, findings};
pub use basis::Basis;
pub use next_return::{next_bar, risk_estimate};
pub use promise::{in_doubt, promise, shortfall, small_print};
pub use risk::{NO_RISK_FIGURES, RiskText};
pub use verdict::{
    assessment, cause_of_rejection, fit_warnings, omega_in_own_unit, printed_fit, pull_of_large_moves, verdict,
};
