//! The compiled part of the Python package: the public library, with no logic of its own.
//!
//! Results cross as plain values, under the library's own names. `scope_garch/_native.pyi` gives the types as Python sees them.

mod options;
mod region;
mod series;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    use crate::options::{Options, Theta};
    #[pymodule_export]
    use crate::region::Region;
    #[pymodule_export]
    use crate::series::{Series, guess_kind};
    use crate::work::{run, run_for_values};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn backtest(py: Python, series: &Series, options: Options, progress: Option<Py<PyAny>>) -> PyResult<Py<PyAny>> {
        let series = series.0.clone();
        run_for_values(py, progress, move |watcher| scope_garch::backtest(&series, &options.parsed()?, watcher))
    }

    #[pyfunction]
    fn test_fit(py: Python, series: &Series, theta: Theta, options: Options) -> PyResult<Py<PyAny>> {
        let series = series.0.clone();
        run_for_values(py, None, move |_| scope_garch::test_fit(&series, &theta.parsed()?, &options.parsed()?))
    }

    #[pyfunction]
    fn m_and_r(py: Python, level: f64, m: Option<usize>, least_r: usize) -> PyResult<(usize, usize)> {
        run(py, None, move |_| scope_garch::m_and_r(level, m, least_r))
    }

    #[pyfunction]
    fn for_returns_times(py: Python, theta: Theta, factor: f64) -> PyResult<Vec<f64>> {
        run(py, None, move |_| Ok(theta.parsed()?.for_returns_times(factor)?.theta().to_vec()))
    }
}
