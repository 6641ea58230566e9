//! Interval scores and their inverses.
//!
//! Every score measures how far an outcome lies outside a band, in units of a scale. A point
//! prediction is a band of width 0, so absolute, scaled and CQR scores share one formula (Romano,
//! Patterson and Candès, "Conformalized Quantile Regression").

use leeway_numerics::scalar::larger;
use leeway_numerics::simd::wide::{bytemuck::cast, f64x2, i64x2};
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
                Side::Either => larger(lower - outcome, outcome - upper) / scale,
            }
        };
        Ok(actual.iter().enumerate().map(score).collect())
    }

    /// Turns each row's thresholds for the two sides into the lowest and highest outcome that conform, in place.
    /// Returns whether all of them are finite, which they are not if the band itself is not.
    pub fn widen(&self, below: &mut [f64], above: &mut [f64]) -> bool {
        let whole = self.rows() & !1;
        let mut are_finite = match self.scale {
            // A constant scale spares the division.
            None => widen_pairs(self.lower, self.upper, self.lower, |_| f64x2::ONE, below, above),
            Some(scale) => widen_pairs(self.lower, self.upper, scale, f64x2::from_array, below, above),
        };
        if whole < self.rows() {
            let (lower, upper, scale) = self.row(whole);
            below[whole] = -furthest_conforming(-lower, scale, below[whole]);
            above[whole] = furthest_conforming(upper, scale, above[whole]);
            are_finite &= (above[whole] - below[whole]).is_finite();
        }
        are_finite
    }
}

/// [`Band::widen`] for all rows but an odd last one.
#[inline]
fn widen_pairs(
    lower: &[f64],
    upper: &[f64],
    scale: &[f64],
    read_scale: impl Fn([f64; 2]) -> f64x2,
    below: &mut [f64],
    above: &mut [f64],
) -> bool {
    let [lower, upper, scale] = [lower, upper, scale].map(|values| values.as_chunks::<2>().0);
    let ends = below.as_chunks_mut::<2>().0.iter_mut().zip(above.as_chunks_mut::<2>().0);
    // Were the constants known, V8 would assemble them anew in every turn of the loop.
    let rounding = std::hint::black_box(Rounding::new());
    let mut strays = f64x2::ZERO;
    for (((&lower, &upper), &scale), (below, above)) in lower.iter().zip(upper).zip(scale).zip(ends) {
        let (lower, upper, scale) = (f64x2::from_array(lower), f64x2::from_array(upper), read_scale(scale));
        let swap = upper.simd_lt(lower) & (lower ^ upper);
        let low = rounding.furthest(lower ^ swap ^ rounding.sign, scale, f64x2::from_array(*below));
        let high = rounding.furthest(upper ^ swap, scale, f64x2::from_array(*above));
        // Times zero, a finite number gives 0 and any other NaN.
        strays |= (low + high) * f64x2::ZERO;
        (*below, *above) = ((low ^ rounding.sign).to_array(), high.to_array());
    }
    strays.reduce_add() == 0.0
}

/// `edge + scale * threshold`, moved outwards if rounding would shut out an outcome that ties with the
/// threshold. Rounded targets tie often, and losing those ties would cost real coverage.
#[inline]
pub(crate) fn furthest_conforming(edge: f64, scale: f64, threshold: f64) -> f64 {
    Rounding::new().furthest(f64x2::splat(edge), f64x2::splat(scale), f64x2::splat(threshold)).to_array()[0]
}

/// The constants of [`furthest_conforming`].
struct Rounding {
    sign: f64x2,
    /// Leads to the next number up (Rump, Zimmermann, Boldo and Melquiond, "Computing predecessor and successor").
    step: f64x2,
    /// The bits after the first 24 significant ones.
    last_bits: f64x2,
    nudge: f64x2,
}

impl Rounding {
    #[inline]
    fn new() -> Self {
        Self {
            sign: f64x2::splat(-0.0),
            step: f64x2::splat(0.5 * f64::EPSILON * (1.0 + f64::EPSILON)),
            last_bits: f64x2::splat(f64::from_bits((1 << 29) - 1)),
            nudge: f64x2::splat(-2.0 * f64::EPSILON),
        }
    }

    /// [`furthest_conforming`] twice. Whether an end must move is a coin toss, so masks take the place of branches.
    #[inline]
    fn furthest(&self, edge: f64x2, scale: f64x2, threshold: f64x2) -> f64x2 {
        let reach = scale * threshold;
        let end = edge + reach;
        let size = end & !self.sign;
        let is_tied = ((end + size * self.step - edge) / scale).simd_le(threshold);
        // Operands of at most 24 significant bits add up exactly, so the tied outcome is the end itself.
        let is_exact = cast::<_, i64x2>((edge | scale | threshold) & self.last_bits).simd_eq(i64x2::splat(0));
        let must_move = is_tied & !cast::<_, f64x2>(is_exact);
        // Subtracting zero, unlike adding it, keeps the sign of a zero.
        end - (must_move & (self.nudge * (reach & !self.sign).fast_max(size)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{index_below, stream, uniform};

    #[test]
    fn a_row_widens_alike_alone_and_in_pairs_and_strays_are_noticed() {
        let mut random = stream(6, 0);
        let mut draw = || (0..101).map(|_| 0.1 + uniform(&mut random)).collect::<Vec<f64>>();
        let (lower, upper, scale, thresholds) = (draw(), draw(), draw(), draw());
        for scale in [None, Some(&scale[..])] {
            let (mut below, mut above) = (thresholds.clone(), thresholds.clone());
            assert!(Band::new(&lower, Some(&upper), scale).unwrap().widen(&mut below, &mut above));
            for row in 0..101 {
                let (mut low, mut high) = ([thresholds[row]], [thresholds[row]]);
                let alone = Band::new(&lower[row..=row], Some(&upper[row..=row]), scale.map(|all| &all[row..=row]));
                alone.unwrap().widen(&mut low, &mut high);
                assert_eq!((low[0], high[0]), (below[row], above[row]));
            }
        }
        for stray in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            for place in 0..6 {
                let mut ends = [1.0; 6];
                ends[place] = stray;
                assert!(!Band::new(&ends[..3], Some(&ends[3..]), None).unwrap().widen(&mut [1.0; 3], &mut [1.0; 3]));
            }
        }
    }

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
