//! The libraries' named figures as dictionaries, and the paper's formulas, which give nothing else.

use lpdec_gs::frontend::{self, Figure, Figures};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::field::Field;
use crate::pool;

/// It becomes a dictionary, with `None` where a figure does not apply.
#[derive(Debug)]
pub(crate) struct Dictionary(pub(crate) Figures);

impl<'py> IntoPyObject<'py> for Dictionary {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let dictionary = PyDict::new(py);
        for (key, figure) in self.0 {
            match figure {
                Figure::Absent => dictionary.set_item(key, py.None()),
                Figure::Flag(flag) => dictionary.set_item(key, flag),
                Figure::Count(count) => dictionary.set_item(key, count),
                Figure::Real(real) => dictionary.set_item(key, real),
                Figure::Name(name) => dictionary.set_item(key, name),
            }?;
        }
        Ok(dictionary)
    }
}

/// A row of `lpdec rates --delta`.
#[pyfunction]
pub(crate) fn radius_rates(
    py: Python<'_>,
    field: &Field,
    metric: String,
    delta: f64,
    average_case: bool,
) -> PyResult<Dictionary> {
    let field = field.0;
    pool::run(py, move || {
        Ok(Dictionary(frontend::radius_rates(&field, metric.parse()?, delta, average_case)?))
    })
}

/// A row of `lpdec rates --width`.
#[pyfunction]
pub(crate) fn width_rates(
    py: Python<'_>,
    field: &Field,
    metric: String,
    width: f64,
    discrete: bool,
) -> PyResult<Dictionary> {
    let field = field.0;
    pool::run(py, move || {
        Ok(Dictionary(frontend::width_rates(&field, metric.parse()?, width, discrete)?))
    })
}

/// The fields of `lpdec lattice`.
#[pyfunction]
pub(crate) fn lattice_sum(
    py: Python<'_>,
    field: &Field,
    metric: String,
    scale: f64,
) -> PyResult<Dictionary> {
    let field = field.0;
    pool::run(py, move || Ok(Dictionary(frontend::lattice_sums(&field, metric.parse()?, scale)?)))
}
