//! Least squares, with what the Gaussian linear model needs for its prediction interval.

use crate::design::{Design, Sample, Spectrum};
use crate::model::{LinearModel, Noise};
use leeway_numerics::Result;

pub struct Fit {
    pub model: LinearModel,
    /// The freedom is 0 or less, and the scale 0, when the rows are too few to estimate the noise.
    pub noise: Noise,
    /// The number of independent columns, the intercept aside.
    pub rank: usize,
}

/// Among equally good solutions, takes the one of least norm on standardised columns. With `plug_in` the
/// noise variance is the maximum-likelihood one, and it and the coefficients are taken as known.
pub fn fit(sample: &Sample, plug_in: bool) -> Result<Fit> {
    let design = Design::new(sample, true, true);
    let spectrum = Spectrum::new(&design)?;
    let (coefficients, rank) = (spectrum.ridge(0.0), spectrum.values.len());
    let squared_error = (&design.y - &design.x * &coefficients).map(|error| error * error).dot(&design.weights);
    let model = LinearModel::new(sample, &design, &[(0.0, coefficients)]);
    let scale = |divisor: f64| if divisor > 0.0 { (squared_error / divisor).sqrt() * design.target_scale } else { 0.0 };
    if plug_in {
        return Ok(Fit { model, noise: Noise { scale: scale(design.total), freedom: f64::INFINITY }, rank });
    }
    let mut root = spectrum.directions;
    root.column_iter_mut().zip(&spectrum.values).for_each(|(mut direction, value)| direction /= *value);
    let freedom = design.total - (rank + 1) as f64;
    let model = model.with_leverage(&design, root, 1.0 / design.total);
    Ok(Fit { model, noise: Noise { scale: scale(freedom), freedom }, rank })
}
