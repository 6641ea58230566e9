//! A monotone map of one number: a shift and a scale, then the rational-quadratic spline of Durkan et al.,
//! "Neural spline flows". The spline bends `[-BOUND, BOUND]` and is the identity outside.

use leeway_numerics::special::sigmoid;

const BOUND: f64 = 4.0;
/// The share of the range that all bins divide equally, so that none vanishes.
const EVEN_SHARE: f64 = 0.01;
/// Scales and slopes stay between e^-7 and e^7, which keeps the map invertible.
const LOG_LIMIT: f64 = 7.0;

/// A logarithm squeezed into its limits, and the slope of that squeeze.
fn bounded(raw: f64) -> (f64, f64) {
    let share = 2.0 * sigmoid(2.0 * raw / LOG_LIMIT) - 1.0;
    (LOG_LIMIT * share, 1.0 - share * share)
}

/// Set from a network's outputs: shift, log scale, bin widths, bin heights, and log slopes at inner knots.
/// All zeros give the identity, and without bins the map is affine.
pub struct Spline {
    bins: usize,
    raw: Vec<f64>,
    log_scale: (f64, f64),
    /// Each bin's part of the free width, then of the free height.
    shares: Vec<f64>,
}

/// One bin: its lower corner, its size, and the slopes at its two ends.
struct Bin {
    index: usize,
    corner: [f64; 2],
    size: [f64; 2],
    slopes: [f64; 2],
}

/// The terms of the spline at the share `along` of a bin's width.
struct Terms {
    along: f64,
    mean_slope: f64,
    bend: f64,
    numerator: f64,
    denominator: f64,
    steepness: f64,
}

impl Bin {
    fn terms(&self, u: f64) -> Terms {
        let (along, mean_slope) = ((u - self.corner[0]) / self.size[0], self.size[1] / self.size[0]);
        let (bend, [low, high]) = (along * (1.0 - along), self.slopes);
        Terms {
            along,
            mean_slope,
            bend,
            numerator: mean_slope * along * along + low * bend,
            denominator: mean_slope + (low + high - 2.0 * mean_slope) * bend,
            steepness: high * along * along + 2.0 * mean_slope * bend + low * (1.0 - along).powi(2),
        }
    }
}

impl Spline {
    /// How many numbers describe a spline.
    pub fn width(bins: usize) -> usize {
        2 + (3 * bins).saturating_sub(1)
    }

    pub fn new(bins: usize) -> Self {
        Self { bins, raw: vec![0.0; Self::width(bins)], log_scale: (0.0, 1.0), shares: vec![0.0; 2 * bins] }
    }

    pub fn set(&mut self, raw: &[f32]) {
        self.raw.iter_mut().zip(raw).for_each(|(own, &raw)| *own = f64::from(raw));
        self.log_scale = bounded(self.raw[1]);
        for (shares, logits) in self.shares.chunks_mut(self.bins.max(1)).zip(raw[2..].chunks(self.bins.max(1))) {
            let largest = logits.iter().copied().fold(f32::MIN, f32::max);
            shares.iter_mut().zip(logits).for_each(|(share, logit)| *share = f64::from((logit - largest).exp()));
            let total: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= total);
        }
    }

    /// The place in `raw` of the log slope at a knot. The two outer knots have slope 1.
    fn slope_place(&self, knot: usize) -> Option<usize> {
        (knot > 0 && knot < self.bins).then_some(1 + 2 * self.bins + knot)
    }

    /// The bin that holds `value` on the input axis (0) or the output axis (1).
    fn locate(&self, value: f64, axis: usize) -> Option<Bin> {
        let mut corner = [-BOUND; 2];
        for index in (0..self.bins).filter(|_| value.abs() < BOUND) {
            let even = EVEN_SHARE / self.bins as f64;
            let size =
                [0, self.bins].map(|start| 2.0 * BOUND * (even + (1.0 - EVEN_SHARE) * self.shares[start + index]));
            if value < corner[axis] + size[axis] || index + 1 == self.bins {
                let slope = |knot| self.slope_place(knot).map_or(1.0, |place| bounded(self.raw[place]).0.exp());
                return Some(Bin { index, corner, size, slopes: [slope(index), slope(index + 1)] });
            }
            corner = [corner[0] + size[0], corner[1] + size[1]];
        }
        None
    }

    fn standardise(&self, y: f64) -> f64 {
        (y - self.raw[0]) * (-self.log_scale.0).exp()
    }

    /// The image of `y`, and the log of the slope there.
    pub fn forward(&self, y: f64) -> (f64, f64) {
        let u = self.standardise(y);
        let Some(bin) = self.locate(u, 0) else { return (u, -self.log_scale.0) };
        let Terms { mean_slope, numerator, denominator, steepness, .. } = bin.terms(u);
        let slope = steepness * (mean_slope / denominator).powi(2);
        (bin.corner[1] + bin.size[1] * numerator / denominator, slope.ln() - self.log_scale.0)
    }

    pub fn inverse(&self, z: f64) -> f64 {
        let u = self.locate(z, 1).map_or(z, |Bin { corner, size, slopes: [low, high], .. }| {
            let (rise, mean_slope) = ((z - corner[1]) / size[1], size[1] / size[0]);
            let b = low - rise * (low + high - 2.0 * mean_slope);
            let (a, c) = (mean_slope - b, mean_slope * rise);
            corner[0] + size[0] * 2.0 * c / (b + (b * b + 4.0 * a * c).max(0.0).sqrt())
        });
        self.raw[0] + u * self.log_scale.0.exp()
    }

    /// From the gradients of the two results of [`Self::forward`], fills in those of the raw numbers,
    /// which start as zeros, and returns that of `y`.
    pub fn backward(&self, y: f64, of_image: f64, of_log: f64, of_raw: &mut [f32]) -> f64 {
        let u = self.standardise(y);
        let of_u = self.locate(u, 0).map_or(of_image, |bin| self.backward_in(&bin, u, of_image, of_log, of_raw));
        let of_y = of_u * (-self.log_scale.0).exp();
        of_raw[0] = -of_y as f32;
        of_raw[1] = (-(of_u * u + of_log) * self.log_scale.1) as f32;
        of_y
    }

    fn backward_in(&self, bin: &Bin, u: f64, of_image: f64, of_log: f64, of_raw: &mut [f32]) -> f64 {
        let Terms { along, mean_slope, bend, numerator, denominator, steepness } = bin.terms(u);
        let ([width, height], [low, high]) = (bin.size, bin.slopes);
        let of_numerator = of_image * height / denominator;
        let of_denominator = -(of_numerator * numerator + 2.0 * of_log) / denominator;
        let of_steepness = of_log / steepness;
        let of_mean_slope = of_numerator * along * along
            + of_denominator * (1.0 - 2.0 * bend)
            + 2.0 * (of_steepness * bend + of_log / mean_slope);
        let of_bend =
            of_numerator * low + of_denominator * (low + high - 2.0 * mean_slope) + 2.0 * of_steepness * mean_slope;
        let of_along = 2.0 * (of_numerator * mean_slope * along + of_steepness * (high * along - low * (1.0 - along)))
            + of_bend * (1.0 - 2.0 * along);
        let of_slopes = [
            (of_numerator + of_denominator) * bend + of_steepness * (1.0 - along).powi(2),
            of_denominator * bend + of_steepness * along * along,
        ];
        let of_corner = [-of_along / width, of_image];
        let of_size = [
            -(of_mean_slope * mean_slope + of_along * along) / width,
            of_image * numerator / denominator + of_mean_slope / width,
        ];
        for side in 0..2 {
            if let Some(place) = self.slope_place(bin.index + side) {
                of_raw[place] = (of_slopes[side] * bin.slopes[side] * bounded(self.raw[place]).1) as f32;
            }
            // A bin's size moves the corners of all later bins, and the sizes are a softmax.
            let shares = &self.shares[side * self.bins..][..self.bins];
            let of_share = |index: usize| match index.cmp(&bin.index) {
                std::cmp::Ordering::Less => of_corner[side],
                std::cmp::Ordering::Equal => of_size[side],
                std::cmp::Ordering::Greater => 0.0,
            };
            let mean: f64 = shares.iter().enumerate().map(|(index, share)| share * of_share(index)).sum();
            for (index, share) in shares.iter().enumerate() {
                of_raw[2 + side * self.bins + index] =
                    (2.0 * BOUND * (1.0 - EVEN_SHARE) * share * (of_share(index) - mean)) as f32;
            }
        }
        of_along / width
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{normal, stream};

    #[test]
    fn random_splines_invert_and_know_their_slope() {
        let mut random = stream(0, 0);
        for bins in (0..200).map(|trial| trial % 9) {
            let mut spline = Spline::new(bins);
            spline.set(&(0..Spline::width(bins)).map(|_| normal(&mut random) as f32).collect::<Vec<_>>());
            let y = 3.0 * normal(&mut random);
            let (z, log_slope) = spline.forward(y);
            assert!((spline.inverse(z) - y).abs() < 1e-9);
            let slope = (spline.forward(y + 1e-6).0 - spline.forward(y - 1e-6).0) / 2e-6;
            assert!((slope.ln() - log_slope).abs() < 1e-5);
        }
    }
}
