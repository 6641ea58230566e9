use crate::law::{Density, Family, Law, Scalar, invert_cdf};
use leeway_numerics::random::{Random, RngExt, distributions::StudentT, output_key};
use leeway_numerics::special::{ln_gamma, normal_cdf, normal_quantile};
use leeway_numerics::{Result, ensure_length};
use statrs::function::beta::checked_beta_reg;
use std::f64::consts::PI;

/// From here on the incomplete beta function loses more digits than a normal approximation does.
const MANY_DEGREES: f64 = 1e5;

/// Student's t distributions, shifted and scaled.
pub struct Students(Vec<Student>);

impl Students {
    pub fn new(locations: &[f64], scales: &[f64], degrees: &[f64]) -> Result<Self> {
        ensure_length("scale", scales.len(), locations.len())?;
        ensure_length("degrees", degrees.len(), locations.len())?;
        let student = |i: usize| Student {
            location: locations[i],
            scale: scales[i],
            degrees: degrees[i],
            log_peak: log_peak(degrees[i]),
        };
        Ok(Self((0..locations.len()).map(student).collect()))
    }
}

impl Family for Students {
    fn rows(&self) -> usize {
        self.0.len()
    }

    fn law(&self, row: usize) -> Box<dyn Law + '_> {
        Box::new(self.0[row])
    }
}

/// The log density of the standard form at zero.
fn log_peak(degrees: f64) -> f64 {
    if degrees > MANY_DEGREES {
        return -0.5 * (2.0 * PI).ln() - 0.25 / degrees;
    }
    ln_gamma(0.5 * (degrees + 1.0)) - ln_gamma(0.5 * degrees) - 0.5 * (PI * degrees).ln()
}

#[derive(Clone, Copy)]
struct Student {
    location: f64,
    scale: f64,
    degrees: f64,
    log_peak: f64,
}

impl Student {
    fn standardize(&self, y: f64) -> f64 {
        ((y - self.location) / self.scale).clamp(-1e150, 1e150)
    }

    fn standard_log_density(&self, t: f64) -> f64 {
        self.log_peak - 0.5 * (self.degrees + 1.0) * (t * t / self.degrees).ln_1p()
    }

    /// The mass below `-|t|`.
    fn tail(&self, t: f64) -> f64 {
        let Self { degrees, .. } = *self;
        if degrees > MANY_DEGREES {
            return normal_cdf(-t.abs() * (1.0 - 0.25 / degrees) / (1.0 + 0.5 * t * t / degrees).sqrt());
        }
        let beta = |a, b, part: f64| checked_beta_reg(a, b, part / (degrees + t * t)).unwrap_or(0.0);
        if t.abs() < 1.0 {
            0.5 - 0.5 * beta(0.5, 0.5 * degrees, t * t)
        } else {
            0.5 * beta(0.5 * degrees, 0.5, degrees)
        }
    }
}

impl Law for Student {
    fn key(&self) -> u64 {
        output_key(&[self.location, self.scale, self.degrees])
    }

    /// With at most one degree of freedom there is no mean, and the center of symmetry stands in.
    fn moments(&self, _: usize) -> (f64, f64) {
        (self.location, self.scale.powi(2) * self.degrees / (self.degrees - 2.0).max(0.0))
    }

    fn draw(&self, random: &mut Random, outcome: &mut [f64]) {
        outcome[0] = self.location + self.scale * StudentT::new(self.degrees).map_or(0.0, |law| random.sample(law));
    }

    fn density(&self) -> Option<&dyn Density> {
        Some(self)
    }

    fn scalar(&self) -> Option<&dyn Scalar> {
        Some(self)
    }
}

impl Scalar for Student {
    fn cdf(&self, y: f64) -> f64 {
        let tail = self.tail(self.standardize(y));
        if y < self.location { tail } else { 1.0 - tail }
    }

    fn quantile(&self, probability: f64) -> f64 {
        let tail = probability.min(1.0 - probability);
        let mut t = normal_quantile(tail);
        if t.is_finite() && tail < 0.5 {
            let (mut low, mut high) = (1.1 * t, t);
            while low > -1e150 && self.tail(low) > tail {
                (low, high) = (2.0 * low, low);
            }
            t = invert_cdf(tail, low, high, |t| (self.tail(t), self.standard_log_density(t).exp()));
        }
        self.location + self.scale * if probability > 0.5 { -t } else { t }
    }

    /// The closed form of Jordan, Krüger and Lerch, "Evaluating probabilistic forecasts with scoringRules".
    fn crps(&self, y: f64) -> f64 {
        let (t, degrees) = (self.standardize(y), self.degrees);
        if degrees <= 1.0 {
            return f64::INFINITY;
        }
        let (wider, density) = (2.0 * degrees - 1.0, self.standard_log_density(t).exp());
        let spread = degrees * (degrees / wider).sqrt() * (2.0 * self.log_peak - log_peak(wider)).exp();
        self.scale
            * (t.abs() * (1.0 - 2.0 * self.tail(t)) + 2.0 * (density * (degrees + t * t) - spread) / (degrees - 1.0))
    }
}

impl Density for Student {
    fn log_density(&self, y: &[f64]) -> f64 {
        self.standard_log_density(self.standardize(y[0])) - self.scale.ln()
    }

    /// The squared density has the shape of one with 2 * degrees + 1 degrees of freedom.
    fn squared_norm(&self) -> f64 {
        let narrower = 2.0 * self.degrees + 1.0;
        (2.0 * self.log_peak - log_peak(narrower)).exp() * (self.degrees / narrower).sqrt() / self.scale
    }

    fn mass_above(&self, y: &[f64]) -> Option<(f64, f64)> {
        Some((1.0 - 2.0 * self.tail(self.standardize(y[0])), 0.0))
    }
}
