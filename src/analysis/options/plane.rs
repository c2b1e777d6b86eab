//! The plane that the options name, and its axes.

use super::Options;
use crate::field::{Plane, PlaneKind};
use crate::garch::{Coordinate, Model};
use crate::support::error::{Result, ensure};
use crate::support::text::unknown;

impl Options {
    /// Only GARCH(1,1) has a unit-variance plane, and a model with no map has only slices.
    pub(crate) fn plane_in_use(&self) -> PlaneKind {
        match (self.plane, self.model) {
            (PlaneKind::Slice | PlaneKind::Drift, _) | (_, Model::GARCH11) => self.plane,
            (_, model) if model.has_map() => PlaneKind::Fitted,
            _ => PlaneKind::Slice,
        }
    }

    /// The names and symbols of what can go on an axis. Empty where there is no choice.
    pub(crate) fn axis_choices(&self) -> Vec<(String, String)> {
        let model = self.model;
        match self.plane_in_use() {
            PlaneKind::Slice => model.layout().names().into_iter().zip(model.layout().symbols()).collect(),
            PlaneKind::Fitted if model.is_asymmetric() => {
                Coordinate::ALL.map(|axis| (model.axis(axis).name.into(), model.axis(axis).symbol.into())).into()
            }
            PlaneKind::Fitted | PlaneKind::UnitVariance | PlaneKind::Drift => Vec::new(),
        }
    }

    /// Their places among [`Self::axis_choices`].
    pub(crate) fn axis_indices(&self) -> Result<[usize; 2]> {
        let names: Vec<String> = self.axis_choices().into_iter().map(|(name, _)| name).collect();
        let is_slice = self.plane_in_use() == PlaneKind::Slice;
        let mut axes =
            if is_slice { Plane::usual_axes(self.model) } else { Coordinate::USUAL_AXES.map(|axis| axis as usize) };
        for (axis, wanted) in axes.iter_mut().zip(&self.axes) {
            let Some(wanted) = wanted.as_ref().filter(|_| !names.is_empty()) else { continue };
            // A change from GJR to EGARCH keeps the asymmetry on its axis.
            let is_asymmetry = !is_slice && wanted == Model::Gjr.axis(Coordinate::Asymmetry).name;
            let found = names.iter().position(|name| name == wanted.trim_end_matches('1'));
            let found = found.or(is_asymmetry.then_some(Coordinate::Asymmetry as usize));
            *axis = found.ok_or_else(|| {
                unknown("parameter of this model", wanted, &names.iter().map(String::as_str).collect::<Vec<_>>())
            })?;
        }
        ensure!(axes[0] != axes[1], "The two axes need different parameters.");
        Ok(axes)
    }
}
