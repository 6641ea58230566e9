use leeway_numerics::random::{Random, uniform};

/// The parameters of one distribution for each row.
pub trait Family {
    fn rows(&self) -> usize;

    fn outputs(&self) -> usize {
        1
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_>;
}

/// One row's distribution.
pub trait Law {
    /// A hash of the parameters.
    fn key(&self) -> u64;

    /// The mean and variance of one output.
    fn moments(&self, output: usize) -> (f64, f64);

    fn draw(&self, random: &mut Random, outcome: &mut [f64]);

    fn scalar(&self) -> Option<&dyn Scalar> {
        None
    }

    fn density(&self) -> Option<&dyn Density> {
        None
    }
}

/// What a law with one output offers.
pub trait Scalar {
    fn cdf(&self, y: f64) -> f64;

    fn quantile(&self, probability: f64) -> f64;

    /// The continuous ranked probability score: the integral of (cdf(t) - [y <= t])^2.
    fn crps(&self, y: f64) -> f64;

    /// The quantile at a uniform probability above 0.
    fn invert_uniform(&self, random: &mut Random) -> f64 {
        self.quantile(uniform(random).max(f64::EPSILON / 4.0))
    }
}

pub trait Density {
    fn log_density(&self, y: &[f64]) -> f64;

    /// The integral of the squared density.
    fn squared_norm(&self) -> f64;

    /// The mass where the density exceeds that at `y`, and the mass where it equals it, if known exactly.
    fn mass_above(&self, _y: &[f64]) -> Option<(f64, f64)> {
        None
    }
}

/// Inverts a continuous cdf between `low` and `high` by Newton steps, bisecting when one would overshoot.
pub(crate) fn invert_cdf(
    probability: f64,
    mut low: f64,
    mut high: f64,
    cdf_and_density: impl Fn(f64) -> (f64, f64),
) -> f64 {
    let mut y = 0.5 * (low + high);
    let mut last_step = high - low;
    for _ in 0..200 {
        let (cdf, density) = cdf_and_density(y);
        let excess = cdf - probability;
        if excess.abs() <= 1e-15 * probability {
            break;
        }
        *(if excess < 0.0 { &mut low } else { &mut high }) = y;
        let newton = y - excess / density;
        let is_progress = newton >= low && newton <= high && (newton - y).abs() <= 0.5 * last_step;
        let next = if is_progress { newton } else { 0.5 * (low + high) };
        last_step = (next - y).abs();
        y = next;
        if last_step <= f64::EPSILON * y.abs()
            || (is_progress && excess.abs() <= 1e-10 * probability.min(1.0 - probability))
        {
            break;
        }
    }
    y
}

/// The integral of (cdf(t) - [y <= t])^2 from `from` to `to`; exact where the cdf is at most quadratic.
pub(crate) fn crps_between(from: f64, to: f64, y: f64, cdf: impl Fn(f64) -> f64) -> f64 {
    let gauss_legendre = |from: f64, to: f64, step: f64| {
        if to <= from {
            return 0.0;
        }
        let half = 0.5 * (to - from);
        let at = |node: f64| (cdf(from + half * (1.0 + node)) - step).powi(2);
        let node = 0.6_f64.sqrt();
        half * (5.0 * (at(-node) + at(node)) + 8.0 * at(0.0)) / 9.0
    };
    gauss_legendre(from, to.min(y), 0.0) + gauss_legendre(from.max(y), to, 1.0)
}

/// Joins two hashes.
pub(crate) fn join_keys(first: u64, second: u64) -> u64 {
    first.rotate_left(17).wrapping_mul(3) ^ second
}
