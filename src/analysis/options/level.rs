//! From a confidence level to m and r.

use crate::support::error::{Result, ensure, error};
use crate::support::limits::{MAX_M, check_level};

const USUAL_M: usize = 100;

/// The m and r for which 1 − r/m is this level. A level is never rounded to fit.
///
/// Without an `m`, it is the least from 100 up that allows the level and an r of `least_r`, as far as the limit on m
/// allows. A value at risk needs an r of 2 for its interval to have ends.
///
/// ```
/// assert_eq!(scope_garch::m_and_r(0.975, None, 1)?, (120, 3));
/// assert_eq!(scope_garch::m_and_r(0.99, None, 2)?, (200, 2));
/// assert!(scope_garch::m_and_r(0.95, Some(50), 1).is_err());
/// # Ok::<(), scope_garch::Error>(())
/// ```
///
/// # Errors
/// If the given m does not allow the level, or if no m up to 10,000 does.
pub fn m_and_r(level: f64, m: Option<usize>, least_r: usize) -> Result<(usize, usize)> {
    ensure!(0.0 < level && level < 1.0, "level must be between 0 and 1, such as 0.9; found {level}.");
    let in_lowest_terms = (2..=MAX_M).find_map(|m| {
        let r = ((1.0 - level) * m as f64).round() as usize;
        (0 < r && r < m && (1.0 - level - r as f64 / m as f64).abs() <= 1e-12).then_some((m, r))
    });
    let (m_step, r_step) = in_lowest_terms
        .ok_or_else(|| error!("level must be 1 − r/m for a whole r and an m up to 10,000; found {level}."))?;
    let m = m.unwrap_or(m_step * USUAL_M.div_ceil(m_step).max(least_r.div_ceil(r_step)).min(MAX_M / m_step));
    check_level(m, 1)?;
    ensure!(m.is_multiple_of(m_step), "The level {level} needs an m that is a multiple of {m_step}; found {m}.");
    Ok((m, m / m_step * r_step))
}
