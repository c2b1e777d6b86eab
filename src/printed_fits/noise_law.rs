//! The mean size E|ε| of the noise that a package assumed. rugarch and MATLAB centre EGARCH's |ε| on it.

use std::f64::consts::FRAC_2_PI;

use super::lines::Line;
use crate::support::error::{Error, Result, ensure, error};
use crate::support::text::{quoted, shortened};

/// The integrals run over x = sinh(u), for so many steps of u to each side. That reaches the tail of a t(2.5).
const STEPS: i32 = 4000;
const STEP: f64 = 0.01;

/// What a printout says of its noise.
#[derive(Debug, Clone, Default)]
pub struct NoiseLaw {
    /// As rugarch names it.
    name: Option<String>,
    shape: Option<f64>,
    skew: Option<f64>,
}

impl NoiseLaw {
    /// Takes the name from `other`, if this has none.
    pub fn named_as(&mut self, other: &Self) {
        self.name = self.name.take().or_else(|| other.name.clone());
    }

    /// For a new fit. A line that names the law may stand above the fit's title.
    pub fn forget_parameters(&mut self) {
        (self.shape, self.skew) = (None, None);
    }

    pub fn read(&mut self, line: &Line) {
        let text = line.text.to_ascii_lowercase();
        if text.contains("(t distribution)") {
            self.name = Some("std".into());
        } else if let [key, name] = &line.words[..]
            && key.eq_ignore_ascii_case("distribution")
        {
            self.name = Some(shortened(name, 20));
        }
        for row in &line.rows {
            let value = row.estimate.as_ref().map(|number| number.value);
            match row.label.rsplit(' ').next() {
                Some("DoF") => (self.name, self.shape) = (Some("std".into()), value),
                Some("shape") => self.shape = value,
                Some("skew") => self.skew = value,
                _ => {}
            }
        }
    }

    /// tsgarch prints a law's parameters and not its name.
    fn question(&self) -> Error {
        let laws = match (self.shape, self.skew) {
            (Some(_), None) => "\"Distribution: std\" for a Student t, or \"Distribution: ged\"",
            (Some(_), Some(_)) => "\"Distribution: sstd\" for a skewed Student t, or \"Distribution: sged\"",
            (None, _) => "\"Distribution: snorm\" for a skewed normal law",
        };
        error!(
            "This EGARCH fit's ω depends on its noise's law, which the table does not name. Which is it? Add the line {laws}."
        )
    }

    /// At variance 1. The skewed laws are those of Fernández and Steel (1998), which stretch one side and shrink the other.
    pub fn mean_size(&self) -> Result<f64> {
        let missing = || {
            error!("This EGARCH fit's ω depends on its noise's law, which is not all here. Give the whole printout.")
        };
        let name = match &self.name {
            None if self.shape.or(self.skew).is_some() => return Err(self.question()),
            name => name.as_deref().unwrap_or("norm"),
        };
        let skew = if ["snorm", "sstd", "sged"].contains(&name) { self.skew.ok_or_else(missing)? } else { 1.0 };
        let shape = || self.shape.ok_or_else(missing);
        let size = match name {
            "norm" => FRAC_2_PI.sqrt(),
            "snorm" => mean_size_of(&|x| libm::exp(-x * x), skew),
            "std" | "sstd" => {
                let freedom = shape()?;
                ensure!(freedom > 2.0, "A Student t needs over 2 degrees of freedom; found {freedom}.");
                mean_size_of(&|x| libm::pow(1.0 + x * x / freedom, -(freedom + 1.0) / 2.0), skew)
            }
            "ged" | "sged" => {
                let power = shape()?;
                mean_size_of(&|x| libm::exp(-libm::pow(x.abs(), power)), skew)
            }
            _ => {
                return Err(error!(
                    "This EGARCH fit centres |ε| on its mean under the law {}, which is not known here. Fit it with the \
                     law norm, std or ged, or a skewed one of those.",
                    quoted(name)
                ));
            }
        };
        ensure!(skew > 0.0 && size.is_finite(), "The shape and skew of this fit's noise describe no law.");
        Ok(size)
    }
}

/// The mean absolute deviation over the standard deviation, for a density that is known up to a factor.
fn mean_size_of(density: &dyn Fn(f64) -> f64, skew: f64) -> f64 {
    let with_weight = |step: i32| {
        let growth = libm::exp(f64::from(step) * STEP);
        let (x, width) = ((growth - 1.0 / growth) / 2.0, growth + 1.0 / growth);
        (x, width * density(if x < 0.0 { x * skew } else { x / skew }))
    };
    let points: Vec<(f64, f64)> = (-STEPS..=STEPS).map(with_weight).collect();
    let total = |of: &dyn Fn(f64) -> f64| points.iter().map(|&(x, weight)| weight * of(x)).sum::<f64>();
    let mean = |of: &dyn Fn(f64) -> f64| total(of) / total(&|_| 1.0);
    let centre = mean(&|x| x);
    mean(&|x| (x - centre).abs()) / mean(&|x| (x - centre) * (x - centre)).sqrt()
}
