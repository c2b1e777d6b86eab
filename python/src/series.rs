//! A checked series, from values or from a file.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyType;
use scope_garch::series::{self, Kind, ReadError};

use crate::options::ReadOptions;
use crate::work::run;

#[pyclass(frozen, module = "scope_garch._native")]
pub struct Series(pub series::Series);

#[pymethods]
impl Series {
    /// Without a kind, the library tells the unit.
    #[staticmethod]
    #[pyo3(signature = (name, kind, values, dates, return_type=None))]
    fn from_values(
        py: Python,
        name: String,
        kind: Option<String>,
        values: Vec<f64>,
        dates: Vec<f64>,
        return_type: Option<String>,
    ) -> PyResult<Self> {
        run(py, None, move |_| {
            let series = match kind {
                Some(kind) => series::Series::from_values(&name, kind.parse()?, &values, &dates)?,
                None => series::Series::from_unknown_unit(&name, &values, &dates)?,
            };
            let return_type = return_type.as_deref().map(str::parse).transpose()?;
            Ok(Self(return_type.into_iter().fold(series, series::Series::with_return_type)))
        })
    }

    #[staticmethod]
    fn read(py: Python, file: PyBackedBytes, options: ReadOptions) -> PyResult<Self> {
        let outcome = run(py, None, move |_| Ok(series::read(&file, &options.parsed()?)))?;
        outcome.map(Self).map_err(|problem| PyValueError::new_err(with_hint(&problem)))
    }

    /// For `pickle`, with `__reduce__`.
    #[new]
    fn from_state(state: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(pythonize::depythonize(state)?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyAny>,))> {
        Ok((py.get_type::<Self>(), (pythonize::pythonize(py, &self.0)?,)))
    }

    fn column(&self) -> &str {
        self.0.column()
    }

    fn kind(&self) -> String {
        self.0.kind().to_string()
    }

    fn returns(&self) -> Vec<f64> {
        self.0.returns()
    }

    fn dates(&self) -> Vec<f64> {
        self.0.dates().to_vec()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn skipped_rows(&self) -> usize {
        self.0.skipped_rows()
    }

    fn describe(&self) -> String {
        self.0.describe()
    }
}

#[pyfunction]
pub fn guess_kind(py: Python, values: Vec<f64>) -> PyResult<String> {
    run(py, None, move |_| Ok(Kind::guess(&values).to_string()))
}

fn with_hint(problem: &ReadError) -> String {
    match problem.option().zip(problem.answers()) {
        Some((option, [one, other])) => {
            format!("{problem} Answer with {option}={one:?} or {option}={other:?} in read().")
        }
        Some((option, _)) => format!("{problem} Answer with {option}=… in read()."),
        None => problem.to_string(),
    }
}
