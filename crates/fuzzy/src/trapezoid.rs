//! Trapezoidal fuzzy numbers, which include triangles, intervals and crisp values.

use leeway_numerics::special::normal_quantile;

/// The membership rises from the first corner to the second, and falls from the third to the fourth.
#[derive(Clone, Copy)]
pub struct Trapezoid(pub [f64; 4]);

impl Trapezoid {
    pub fn area(self) -> f64 {
        let [a, b, c, d] = self.0;
        0.5 * ((d - a) + (c - b))
    }

    /// The share of the area at or below `x`.
    pub fn cdf(self, x: f64) -> f64 {
        let [a, b, c, d] = self.0;
        match x {
            _ if x >= d => 1.0,
            _ if x <= a => 0.0,
            _ if x < b => 0.5 * (x - a).powi(2) / (b - a) / self.area(),
            _ if x <= c => (0.5 * (b - a) + (x - b)) / self.area(),
            _ => 1.0 - 0.5 * (d - x).powi(2) / (d - c) / self.area(),
        }
    }

    /// The inverse of [`Self::cdf`]. The published formula is wrong on both slopes.
    pub fn quantile(self, share: f64) -> f64 {
        let [a, b, c, d] = self.0;
        let (below, above) = (share * self.area(), (1.0 - share) * self.area());
        if below < 0.5 * (b - a) {
            a + (2.0 * (b - a) * below).sqrt()
        } else if above < 0.5 * (d - c) {
            d - (2.0 * (d - c) * above).sqrt()
        } else {
            0.5 * (a + b) + below
        }
    }
}

/// The half-width, in deviations, of the cube that holds `mass` of a standard Gaussian in `columns` dimensions.
pub fn half_width(mass: f64, columns: usize) -> f64 {
    normal_quantile(0.5 + 0.5 * mass.powf(1.0 / columns as f64))
}
