//! Gaussian mixtures as rows of a network's output.

use leeway_neural::{Scaler, Var};
use leeway_numerics::special::{LN_SQRT_TAU, softmax};
use serde::{Deserialize, Serialize};

/// The least standard deviation, as a share of the target's. It keeps the likelihood bounded.
const FLOOR: f32 = 1e-3;

/// A positive standard deviation from any number.
pub fn deviation(raw: Var) -> Var {
    raw.softplus() + FLOOR
}

/// The inverse of [`deviation`], for deviations above the floor.
pub fn raw_deviation(deviation: f64) -> f32 {
    (deviation - f64::from(FLOOR)).max(1e-4).exp_m1().ln() as f32
}

/// One column with minus the log density of `y` under independent Gaussians.
pub fn gaussian_loss<'t>(y: Var<'t>, mean: Var<'t>, deviation: Var<'t>) -> Var<'t> {
    (((y - mean) / deviation).square() * 0.5 + deviation.ln() + LN_SQRT_TAU as f32).row_sums()
}

/// A row holds four blocks, each with all components in turn: logits, means, the diagonals of the
/// covariances' Cholesky factors and, if those are full, the entries below the diagonals.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Layout {
    pub components: usize,
    pub outputs: usize,
    pub is_full: bool,
}

impl Layout {
    fn lower(self) -> usize {
        if self.is_full { self.outputs * (self.outputs - 1) / 2 } else { 0 }
    }

    /// Where the means, the diagonals and the lower entries start, and the row's length.
    pub fn edges(self) -> [usize; 4] {
        [1, 1 + self.outputs, 1 + 2 * self.outputs, 1 + 2 * self.outputs + self.lower()].map(|n| n * self.components)
    }

    /// Makes the diagonals positive.
    pub fn constrain(self, raw: Var) -> Var {
        let [_, diagonals, lowers, end] = self.edges();
        let mut blocks = vec![raw.slice(0..diagonals), deviation(raw.slice(diagonals..lowers))];
        blocks.extend((end > lowers).then(|| raw.slice(lowers..end)));
        Var::concatenate(&blocks)
    }

    /// The places in a row of the entries left of the diagonal, in one row of one factor.
    fn left_of(self, component: usize, output: usize) -> std::ops::Range<usize> {
        let start = self.edges()[2] + component * self.lower() + output * output.saturating_sub(1) / 2;
        if self.is_full { start..start + output } else { 0..0 }
    }

    /// One column with minus the log density of each row of `y`.
    pub fn loss<'t>(self, mixtures: Var<'t>, y: &[f64]) -> Var<'t> {
        let (Self { components, outputs, .. }, [means, diagonals, ..]) = (self, self.edges());
        let log_diagonals = mixtures.slice(diagonals..self.edges()[2]).detach().ln().value();
        let (mut shares, mut whitened) = (vec![0.0; components], vec![0.0; components * outputs]);
        let mut pull = vec![0.0; outputs];
        mixtures.row_function(|index, row, slope| {
            let (y, logs) = (&y[index * outputs..][..outputs], log_diagonals.row(index));
            for (component, z) in whitened.chunks_exact_mut(outputs).enumerate() {
                shares[component] = row[component];
                for output in 0..outputs {
                    let at = component * outputs + output;
                    let explained: f64 = row[self.left_of(component, output)].iter().zip(&*z).map(|(l, z)| l * z).sum();
                    z[output] = (y[output] - row[means + at] - explained) / row[diagonals + at];
                    shares[component] -= 0.5 * z[output] * z[output] + f64::from(logs[at]);
                }
            }
            slope[..components].copy_from_slice(&row[..components]);
            let loss = softmax(&mut slope[..components]) - softmax(&mut shares) + outputs as f64 * LN_SQRT_TAU;
            // With z = L^-1 (y - mean) and pull = L^-T z, a component's log density has the slope `pull`
            // in its mean, and `pull z' - diag(1 / L)` in L.
            for (component, z) in whitened.chunks_exact(outputs).enumerate() {
                let share = shares[component];
                slope[component] -= share;
                pull.copy_from_slice(z);
                for output in (0..outputs).rev() {
                    let at = component * outputs + output;
                    let own = pull[output] / row[diagonals + at];
                    slope[means + at] = -share * own;
                    slope[diagonals + at] = share * (1.0 / row[diagonals + at] - own * z[output]);
                    for (earlier, place) in self.left_of(component, output).enumerate() {
                        slope[place] = -share * own * z[earlier];
                        pull[earlier] -= row[place] * own;
                    }
                }
            }
            loss
        })
    }

    /// Appends a row's weights, means and scales (deviations or square factors) in the targets' own units.
    pub fn unpack(self, row: &mut [f64], scaler: &Scaler, [weights, means, scales]: [&mut Vec<f64>; 3]) {
        let [first_mean, diagonals, ..] = self.edges();
        softmax(&mut row[..first_mean]);
        weights.extend_from_slice(&row[..first_mean]);
        scaler.restore(&mut row[first_mean..diagonals]);
        means.extend_from_slice(&row[first_mean..diagonals]);
        for at in 0..self.components * self.outputs {
            let (component, output) = (at / self.outputs, at % self.outputs);
            let entries = row[self.left_of(component, output)].iter().chain([&row[diagonals + at]]);
            scales.extend(entries.map(|entry| entry * scaler.scale[output]));
            if self.is_full {
                scales.resize(scales.len() + self.outputs - 1 - output, 0.0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_neural::{Parameters, Tape, Tensor};

    #[test]
    fn the_loss_is_the_bivariate_normal_density() {
        // The factor [[2, 0], [1, 3]] gives the covariance [[4, 2], [2, 10]], whose determinant is 36.
        let tape = Tape::inference(&Parameters::default());
        let row = tape.constant(Tensor::new(1, 6, vec![0.7, 1.0, -1.0, 2.0, 3.0, 1.0]));
        let loss = Layout { components: 1, outputs: 2, is_full: true }.loss(row, &[2.0, 1.0]).value().to_f64()[0];
        let distance = (10.0 * 1.0 - 2.0 * 2.0 * 2.0 + 4.0 * 4.0) / 36.0;
        assert!((loss - (0.5 * distance + (std::f64::consts::TAU * 6.0).ln())).abs() < 1e-6);
    }
}
