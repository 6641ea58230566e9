//! The least ratio of two classes' posteriors over all priors, for the naive credal classifier.
//!
//! The worst prior gives a mass x to the rival and to its observed values, and the rest of the strength s to
//! the class but none to its values. With n for class totals, m for a column's totals, and ' for the rival,
//!
//! h(x) = (n + s - x) / (n' + x) * product over columns of (m' + x) / (m + s - x) * lower / (upper' + x).
//!
//! ln h is convex while each column keeps one value. The source's equations (6), (9) and (15) have slips in the
//! classes and in s; this is the form that enumeration confirms.

use leeway_numerics::order::sort;

/// The class's least count of a value, and the rival's greatest.
#[derive(Clone, Copy)]
pub struct Value {
    pub lower: f64,
    pub upper: f64,
}

/// One column of the row, with the totals of the class and the rival.
pub struct Factor {
    pub totals: [f64; 2],
    /// The values the cell might have, as a range of [`Ratio::values`].
    pub values: std::ops::Range<usize>,
}

pub struct Ratio {
    pub strength: f64,
    pub totals: [f64; 2],
    pub factors: Vec<Factor>,
    pub values: Vec<Value>,
}

impl Ratio {
    /// The infimum of ln h over 0 < x < s and over the possible values.
    pub fn least_log(&self) -> f64 {
        if self.totals[0] == 0.0 || self.values.iter().any(|value| value.lower == 0.0) {
            return f64::NEG_INFINITY;
        }
        let mut ends = vec![0.0, self.strength];
        self.factors.iter().for_each(|factor| self.add_crossings(&self.values[factor.values.clone()], &mut ends));
        sort(&mut ends);
        ends.dedup();
        let least_on = |ends: &[f64]| self.piece(ends[0].midpoint(ends[1])).least(ends[0], ends[1]);
        ends.windows(2).map(least_on).fold(f64::INFINITY, f64::min)
    }

    /// Adds the points where the worst value changes, by walking the upper envelope of (upper + x) / lower.
    fn add_crossings(&self, values: &[Value], ends: &mut Vec<f64>) {
        let mut current = worst_at(values, 0.0);
        loop {
            let steeper = values.iter().filter(|value| value.lower < current.lower);
            let crossings = steeper.map(|&next| {
                ((current.upper * next.lower - current.lower * next.upper) / (current.lower - next.lower), next)
            });
            match crossings.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((x, next)) if x < self.strength => {
                    ends.push(x.max(0.0));
                    current = next;
                }
                _ => return,
            }
        }
    }

    /// The convex function that ln h equals around `x`.
    fn piece(&self, x: f64) -> Piece {
        let strength = self.strength;
        let terms = vec![Term::falling(1.0, self.totals[0], strength), Term::rising(-1.0, self.totals[1])];
        let mut piece = Piece { constant: 0.0, terms };
        for Factor { totals, values } in &self.factors {
            let value = worst_at(&self.values[values.clone()], x);
            piece.constant += value.lower.ln();
            piece.terms.push(Term::falling(-1.0, totals[0], strength));
            // Equal counts cancel, which also avoids 0 / 0 at x = 0.
            if value.upper < totals[1] {
                piece.terms.extend([Term::rising(1.0, totals[1]), Term::rising(-1.0, value.upper)]);
            }
        }
        piece
    }
}

fn worst_at(values: &[Value], x: f64) -> Value {
    let likelihood = |value: &Value| value.lower / (value.upper + x);
    values[1..]
        .iter()
        .fold(values[0], |worst, value| if likelihood(value) < likelihood(&worst) { *value } else { worst })
}

/// power * ln(count + mass), where the prior mass is x or s - x.
struct Term {
    power: f64,
    count: f64,
    direction: f64,
    origin: f64,
}

impl Term {
    fn rising(power: f64, count: f64) -> Self {
        Self { power, count, direction: 1.0, origin: 0.0 }
    }

    fn falling(power: f64, count: f64, strength: f64) -> Self {
        Self { power, count, direction: -1.0, origin: strength }
    }

    fn base(&self, x: f64) -> f64 {
        self.count + self.direction * (x - self.origin)
    }
}

struct Piece {
    constant: f64,
    terms: Vec<Term>,
}

impl Piece {
    fn value(&self, x: f64) -> f64 {
        self.constant + self.terms.iter().map(|term| term.power * term.base(x).ln()).sum::<f64>()
    }

    /// The first and second derivative.
    fn derivatives(&self, x: f64) -> (f64, f64) {
        self.terms.iter().fold((0.0, 0.0), |(slope, curvature), term| {
            let rate = term.direction / term.base(x);
            (slope + term.power * rate, curvature - term.power * rate * rate)
        })
    }

    /// The minimum: at an end if the slope there says so, and else by Newton steps kept inside a bracket.
    fn least(&self, mut low: f64, mut high: f64) -> f64 {
        if self.derivatives(high).0 <= 0.0 {
            return self.value(high);
        }
        if self.derivatives(low).0 >= 0.0 {
            return self.value(low);
        }
        let mut x = low.midpoint(high);
        for _ in 0..100 {
            let (slope, curvature) = self.derivatives(x);
            *(if slope < 0.0 { &mut low } else { &mut high }) = x;
            let newton = x - slope / curvature;
            if (newton - x).abs() <= 1e-10 * x {
                break;
            }
            x = if low < newton && newton < high { newton } else { low.midpoint(high) };
        }
        self.value(x)
    }
}
