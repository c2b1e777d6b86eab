//! A program's series and options, to what a link or the command's flags would give.

use crate::analysis::{Data, Options, Unit};
use crate::printed_fits::PrintedFit;
use crate::series::{Kind, Series};
use crate::support::error::Result;

pub fn prepared(series: &Series, options: &Options) -> Result<(Options, Data)> {
    options.validate()?;
    let mut options = options.clone();
    if let Some(theta) = &options.own_fit {
        (options.fits, options.unit) = (vec![PrintedFit::in_full(theta)], Some(own_unit(series)));
    }
    let name = options.name.as_deref().unwrap_or(series.column());
    let data = Data::of(name, series.clone(), options.raw).adjusted(options.adjustments())?;
    Ok((options, data))
}

pub fn own_unit(series: &Series) -> Unit {
    if series.kind() == Kind::ReturnsPercent { Unit::PERCENT } else { Unit::DATA }
}
