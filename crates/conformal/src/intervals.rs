//! Interval scores and their inverses.
//!
//! Every score measures how far an outcome lies outside a band, in units of a scale. A point
//! prediction is a band of width 0, so absolute, scaled and CQR scores share one formula (Romano,
//! Patterson and Candès, "Conformalized Quantile Regression").

use leeway_numerics::{Result, ensure_length};

/// A model's outputs for a batch. Crossed ends are put in order, in calibration and prediction alike.
#[derive(Debug, Clone, Copy)]
pub struct Band<'a> {
    lower: &'a [f64],
    upper: &'a [f64],
    scale: Option<&'a [f64]>,
}

/// Which end of the band a score measures from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Below,
    Above,
    Either,
}

impl<'a> Band<'a> {
    /// Without `upper`, `lower` holds point predictions. Scales are positive.
    pub fn new(lower: &'a [f64], upper: Option<&'a [f64]>, scale: Option<&'a [f64]>) -> Result<Self> {
        let upper = upper.unwrap_or(lower);
        ensure_length("upper", upper.len(), lower.len())?;
        ensure_length("scale", scale.map_or(lower.len(), <[f64]>::len), lower.len())?;
        Ok(Self { lower, upper, scale })
    }

    pub fn rows(&self) -> usize {
        self.lower.len()
    }

    #[inline]
    fn row(&self, row: usize) -> (f64, f64, f64) {
        let (lower, upper) = (self.lower[row], self.upper[row]);
        let scale = self.scale.map_or(1.0, |scale| scale[row]);
        if lower <= upper { (lower, upper, scale) } else { (upper, lower, scale) }
    }

    /// Negative inside the band and positive outside it.
    pub fn scores(&self, actual: &[f64], side: Side) -> Result<Vec<f64>> {
        ensure_length("actual", actual.len(), self.rows())?;
        let score = |(row, &outcome): (usize, &f64)| {
            let (lower, upper, scale) = self.row(row);
            match side {
                Side::Below => (lower - outcome) / scale,
                Side::Above => (outcome - upper) / scale,
                Side::Either => (lower - outcome).max(outcome - upper) / scale,
            }
        };
        Ok(actual.iter().enumerate().map(score).collect())
    }

    /// Turns each row's threshold for `Side::Below` into the lowest outcome that conforms, in place.
    pub fn lower_ends(&self, thresholds: &mut [f64]) {
        for (row, threshold) in thresholds.iter_mut().enumerate() {
            let (lower, _, scale) = self.row(row);
            *threshold = -furthest_conforming(-lower, scale, *threshold);
        }
    }

    /// Turns each row's threshold for `Side::Above` into the highest outcome that conforms, in place.
    pub fn upper_ends(&self, thresholds: &mut [f64]) {
        for (row, threshold) in thresholds.iter_mut().enumerate() {
            let (_, upper, scale) = self.row(row);
            *threshold = furthest_conforming(upper, scale, *threshold);
        }
    }
}

/// `edge + scale * threshold`, moved outwards if rounding would shut out an outcome that ties with the
/// threshold. Rounded targets tie often, and losing those ties would cost real coverage.
#[inline]
pub(crate) fn furthest_conforming(edge: f64, scale: f64, threshold: f64) -> f64 {
    let conforms = |outcome: f64| (outcome - edge) / scale <= threshold;
    let end = edge + scale * threshold;
    if !end.is_finite() || !conforms(end.next_up()) {
        return end;
    }
    // Short operands add up exactly, so the tied outcome is the end itself.
    if [edge, scale, threshold].iter().all(|&value| f64::from(value as f32) == value) {
        return end;
    }
    end + 2.0 * f64::EPSILON * (scale * threshold).abs().max(end.abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{index_below, stream, uniform};

    #[test]
    fn an_outcome_that_ties_with_the_threshold_is_inside() {
        let mut random = stream(5, 0);
        for _ in 0..200_000 {
            let outcome = (index_below(&mut random, 200) as f64 - 100.0) / 10.0;
            let (prediction, scale) = ([20.0 * uniform(&mut random) - 10.0], [0.1 + uniform(&mut random)]);
            let band = Band::new(&prediction, None, Some(&scale)).unwrap();
            let mut lower = band.scores(&[outcome], Side::Either).unwrap();
            let mut upper = lower.clone();
            band.lower_ends(&mut lower);
            band.upper_ends(&mut upper);
            assert!(lower[0] <= outcome && outcome <= upper[0], "{outcome} outside {lower:?} to {upper:?}");
        }
    }
}
