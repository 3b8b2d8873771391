//! A strategy with its settings, and a measure, checked before any graph is read.

use forestcut::Strategy;
use pyo3::prelude::*;

use crate::work::Caller;

#[pyclass(frozen, module = "forestcut._native")]
pub struct Options {
    pub strategy: Strategy,
    pub settings: forestcut::Options,
}

#[pymethods]
impl Options {
    #[new]
    fn new(
        caller: Caller<'_>,
        strategy: &str,
        engine: &str,
        sketch: &str,
        projection: &str,
        eps: Option<f64>,
        seed: u64,
    ) -> PyResult<Self> {
        let raise = |error| caller.exception(error);
        let mut settings = forestcut::Options::default();
        settings.engine = engine.parse().map_err(raise)?;
        settings.sketch = sketch.parse().map_err(raise)?;
        settings.projection = projection.parse().map_err(raise)?;
        settings.eps = eps.unwrap_or(settings.eps);
        settings.seed = seed;
        let strategy = strategy.parse().map_err(raise)?;
        Ok(Self { strategy, settings })
    }

    /// The strategy's name in its usual spelling.
    #[getter]
    fn strategy(&self) -> String {
        self.strategy.to_string()
    }

    /// Whether the strategy rests on a sketch.
    #[getter]
    fn is_sketched(&self) -> bool {
        self.strategy == Strategy::FastGreedy
    }
}

#[pyclass(frozen, module = "forestcut._native")]
pub struct Measure(pub forestcut::Measure);

#[pymethods]
impl Measure {
    /// Those that a word stands for.
    #[staticmethod]
    fn named_by(caller: Caller<'_>, word: &str) -> PyResult<Vec<Self>> {
        let measures =
            forestcut::Measure::named_by(word).map_err(|error| caller.exception(error))?;
        Ok(measures.into_iter().map(Self).collect())
    }

    #[getter]
    fn column(&self) -> String {
        self.0.to_string().replace('-', "_")
    }
}
