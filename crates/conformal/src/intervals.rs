//! Interval scores and their inverses.
//!
//! Every score measures how far an outcome lies outside a band, in units of a scale. A point
//! prediction is a band of width 0, so absolute, scaled and CQR scores share one formula (Romano,
//! Patterson and Candès, "Conformalized Quantile Regression").

use leeway_numerics::simd::wide::f64x2;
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

    /// Turns each row's thresholds for the two sides into the lowest and highest outcome that conform, in place.
    pub fn widen(&self, below: &mut [f64], above: &mut [f64]) {
        for (row, (below, above)) in below.iter_mut().zip(above).enumerate() {
            let (lower, upper, scale) = self.row(row);
            let ends = furthest_pair(f64x2::from_array([-lower, upper]), scale, f64x2::from_array([*below, *above]));
            let [low, high] = ends.to_array();
            (*below, *above) = (-low, high);
        }
    }
}

/// `edge + scale * threshold`, moved outwards if rounding would shut out an outcome that ties with the
/// threshold. Rounded targets tie often, and losing those ties would cost real coverage.
#[inline]
pub(crate) fn furthest_conforming(edge: f64, scale: f64, threshold: f64) -> f64 {
    furthest_pair(f64x2::splat(edge), scale, f64x2::splat(threshold)).to_array()[0]
}

/// [`furthest_conforming`] twice. Whether an end must move is a coin toss, so masks take the place of branches.
#[inline]
fn furthest_pair(edge: f64x2, scale: f64, threshold: f64x2) -> f64x2 {
    let scale = f64x2::splat(scale);
    let reach = scale * threshold;
    let end = edge + reach;
    // The next number up (Rump, Zimmermann, Boldo and Melquiond, "Computing predecessor and successor").
    let next = end + end.abs() * f64x2::splat(0.5 * f64::EPSILON * (1.0 + f64::EPSILON));
    let is_tied = ((next - edge) / scale).simd_le(threshold) & end.abs().simd_lt(f64x2::splat(f64::INFINITY));
    // Operands of at most 24 significant bits add up exactly, so the tied outcome is the end itself.
    let is_long = |value: f64x2| {
        let spread = value * f64x2::splat(f64::from((1 << 29) + 1));
        (spread - (spread - value)).simd_ne(value)
    };
    let must_move = is_tied & (is_long(edge) | is_long(scale) | is_long(threshold));
    // Subtracting zero, unlike adding it, keeps the sign of a zero.
    end - (must_move & (f64x2::splat(-2.0 * f64::EPSILON) * reach.abs().fast_max(end.abs())))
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
            band.widen(&mut lower, &mut upper);
            assert!(lower[0] <= outcome && outcome <= upper[0], "{outcome} outside {lower:?} to {upper:?}");
        }
    }
}
