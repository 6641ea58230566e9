//! Messages as intervals of odds, which keep their precision near both 0 and 1.
//!
//! An undefined value (0/0 or 0·∞) belongs to members that make the evidence impossible. It counts as ∞
//! in a lower bound and as 0 in an upper bound, so those members drop out, and `[∞, 0]` means none is left.

use leeway_numerics::scalar::larger;
use leeway_numerics::simd::wide::f64x2;

/// Odds that are neither 0 nor ∞ stay within this factor of 1, so that rounding never makes them certain.
const RANGE: f64 = 1e100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Odds {
    pub lower: f64,
    pub upper: f64,
}

impl Odds {
    pub const EVEN: Self = Self { lower: 1.0, upper: 1.0 };
    pub const VACUOUS: Self = Self { lower: 0.0, upper: f64::INFINITY };
    pub const EMPTY: Self = Self { lower: f64::INFINITY, upper: 0.0 };

    pub fn certain(state: bool) -> Self {
        let odds = if state { f64::INFINITY } else { 0.0 };
        Self { lower: odds, upper: odds }
    }

    /// Stretches the interval down to `lower` and up to `upper`. NaN fails both comparisons.
    #[inline]
    pub fn include(&mut self, lower: f64, upper: f64) {
        if lower < self.lower {
            self.lower = lower;
        }
        if upper > self.upper {
            self.upper = upper;
        }
    }

    #[inline]
    pub fn limited(self) -> Self {
        if is_moderate(f64x2::from_array([self.lower, self.upper])) {
            return self;
        }
        Self { lower: limit(self.lower), upper: limit(self.upper) }
    }

    /// `[P(0), P(1)]` at the lower end, then at the upper end.
    #[inline]
    pub fn ends(self) -> [[f64; 2]; 2] {
        let [low, high] = self.chances_of_zero().to_array();
        let end = |odds: f64, zero: f64| [zero, if odds == f64::INFINITY { 1.0 } else { odds * zero }];
        [end(self.lower, low), end(self.upper, high)]
    }

    #[inline]
    fn chances_of_zero(self) -> f64x2 {
        f64x2::ONE / (f64x2::ONE + f64x2::from_array([self.lower, self.upper]))
    }

    /// The lower and upper probability of each state.
    #[inline]
    pub fn bounds(self) -> [[f64; 2]; 2] {
        // Rounding can leave the ends of a very narrow interval the wrong way round.
        let [low, high] = self.ends();
        [0, 1].map(|state| if high[state] < low[state] { [high[state], low[state]] } else { [low[state], high[state]] })
    }

    /// The larger change in either end, as a probability.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        let [lower, upper] = (self.chances_of_zero() - other.chances_of_zero()).abs().to_array();
        larger(upper, lower)
    }
}

fn limit(odds: f64) -> f64 {
    if odds == 0.0 || odds == f64::INFINITY { odds } else { odds.clamp(1.0 / RANGE, RANGE) }
}

#[inline(always)]
fn is_moderate(odds: f64x2) -> bool {
    (odds.simd_le(f64x2::splat(RANGE)) & odds.simd_ge(f64x2::splat(1.0 / RANGE))).all()
}

/// A product of messages that does not overflow, however many there are: each end is `value * RANGE^exponent`.
#[derive(Clone, Copy)]
pub struct Product {
    values: f64x2,
    exponents: [i32; 2],
}

impl Product {
    #[inline]
    pub fn of(odds: Odds) -> Self {
        Self { values: f64x2::from_array([odds.lower, odds.upper]), exponents: [0; 2] }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let values = self.values * other.values;
        let exponents = [self.exponents[0] + other.exponents[0], self.exponents[1] + other.exponents[1]];
        if is_moderate(values) {
            return Self { values, exponents };
        }
        let [lower, upper] = values.to_array();
        let (lower, upper) = (rescale(lower, f64::INFINITY), rescale(upper, 0.0));
        Self {
            values: f64x2::from_array([lower.0, upper.0]),
            exponents: [exponents[0] + lower.1, exponents[1] + upper.1],
        }
    }

    #[inline(always)]
    pub fn odds(self) -> Odds {
        const POWERS: [f64; 5] = [1.0 / (RANGE * RANGE), 1.0 / RANGE, 1.0, RANGE, RANGE * RANGE];
        let [mut lower, mut upper] = self.values.to_array();
        if self.exponents[0] | self.exponents[1] != 0 {
            let power = |end: usize| POWERS[(self.exponents[end].clamp(-2, 2) + 2) as usize];
            (lower, upper) = (lower * power(0), upper * power(1));
        }
        Odds { lower, upper }.limited()
    }
}

/// Brings a value back within range, and gives the change in its exponent.
#[inline]
fn rescale(value: f64, undefined: f64) -> (f64, i32) {
    if value > RANGE {
        (value / RANGE, 1)
    } else if value < 1.0 / RANGE {
        (value * RANGE, -1)
    } else {
        (if value.is_nan() { undefined } else { value }, 0)
    }
}
