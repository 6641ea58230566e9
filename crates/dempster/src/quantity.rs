//! Functions of `theta`, and their least and greatest values over a random set.

use crate::dirichlet::SmallSimplex;
use crate::polytope::Polytope;
use crate::tree::Tree;
use leeway_numerics::{Result, ensure, ensure_length};
use serde::Deserialize;

/// One draw of the set of `theta` that could have produced the data.
#[derive(Clone, Copy)]
pub enum RandomSet<'a> {
    Polytope(&'a Polytope),
    Simplex(SmallSimplex<'a>),
}

/// Vectors have an entry for each category.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Quantity {
    /// `(numerator * theta) / (denominator * theta)`; a denominator of ones makes it linear.
    Fraction { numerator: Vec<f64>, denominator: Vec<f64> },
    /// `scale * product(theta ^ powers)`, for powers that add up to 0.
    Product { powers: Vec<f64>, scale: f64 },
    /// `offset + sum(powers * ln(theta))`, for powers that add up to 0.
    LogLinear { powers: Vec<f64>, offset: f64 },
    /// `phi` in the model `theta = slope * phi + intercept`.
    Parameter { slope: Vec<f64>, intercept: Vec<f64> },
}

/// A quantity prepared for many sets.
pub struct Ranger<'a> {
    quantity: &'a Quantity,
    /// The numerator, powers or slope, with signs reversed, and where they are positive and negative.
    negated: Vec<f64>,
    positive: Vec<usize>,
    negative: Vec<usize>,
    /// Whether shortest paths alone give the range.
    has_closed_form: bool,
    tree: Tree,
}

impl<'a> Ranger<'a> {
    pub fn new(quantity: &'a Quantity, size: usize) -> Result<Self> {
        let (first, second) = match quantity {
            Quantity::Fraction { numerator, denominator } => (numerator, denominator),
            Quantity::Product { powers, .. } | Quantity::LogLinear { powers, .. } => (powers, powers),
            Quantity::Parameter { slope, intercept } => (slope, intercept),
        };
        ensure_length("The quantity", first.len(), size)?;
        ensure_length("The quantity", second.len(), size)?;
        ensure!(first.iter().chain(second).all(|entry| entry.is_finite()), "The quantity is not finite.");
        let positive: Vec<usize> = (0..size).filter(|&k| first[k] > 0.0).collect();
        let negative: Vec<usize> = (0..size).filter(|&k| first[k] < 0.0).collect();
        let has_closed_form = match quantity {
            Quantity::Fraction { .. } => positive.len() + negative.len() == 1 && second.iter().all(|&one| one == 1.0),
            _ => {
                let is_even = |&k: &usize| first[k].abs() == first[positive[0]];
                matches!((positive.len(), negative.len()), (1, 1) | (2, 2))
                    && positive.iter().chain(&negative).all(is_even)
            }
        };
        let negated = first.iter().map(|entry| -entry).collect();
        Ok(Self { quantity, negated, positive, negative, has_closed_form, tree: Tree::new(size) })
    }

    /// A rough cost of [`Self::range`].
    pub(crate) fn steps(&self) -> f64 {
        let is_direct = self.has_closed_form || matches!(self.quantity, Quantity::Parameter { .. });
        (self.negated.len() as f64).powi(if is_direct { 2 } else { 3 })
    }

    /// The least and greatest value. The first is the larger if a parameter's line misses the set.
    pub fn range(&mut self, set: RandomSet) -> Result<(f64, f64)> {
        let ordered = |a: f64, b: f64| if a <= b { (a, b) } else { (b, a) };
        Ok(match self.quantity {
            Quantity::Fraction { numerator, denominator } => {
                let (low, high) = self.fraction_range(set, numerator, denominator)?;
                ordered(low, high)
            }
            Quantity::Product { powers, scale } => {
                let (low, high) = self.log_range(set, powers)?;
                ordered(scale * low.exp(), scale * high.exp())
            }
            Quantity::LogLinear { powers, offset } => {
                let (low, high) = self.log_range(set, powers)?;
                ordered(offset + low, offset + high)
            }
            Quantity::Parameter { slope, intercept } => parameter_range(set, slope, intercept),
        })
    }

    fn fraction_range(&mut self, set: RandomSet, numerator: &[f64], denominator: &[f64]) -> Result<(f64, f64)> {
        let at_corners = |simplex: SmallSimplex| {
            (
                0.0 - simplex.maximize_fraction(&self.negated, denominator),
                simplex.maximize_fraction(numerator, denominator),
            )
        };
        let polytope = match set {
            RandomSet::Simplex(simplex) => return Ok(at_corners(simplex)),
            RandomSet::Polytope(polytope) => polytope,
        };
        if let (true, Some(&k)) = (self.has_closed_form, self.positive.first().or(self.negative.first())) {
            let least = 1.0 / self.tree.paths.out_of(polytope, k).iter().sum::<f64>();
            let greatest = 1.0 / self.tree.paths.leading_to(polytope, k).iter().map(|length| 1.0 / length).sum::<f64>();
            return Ok((numerator[k] * least, numerator[k] * greatest));
        }
        let Some(root) = polytope.first_observed() else {
            return Ok(at_corners(SmallSimplex { floors: &[], slack: 1.0 }));
        };
        let least = 0.0 - self.tree.maximize_fraction(polytope, root, &self.negated, denominator)?;
        Ok((least, self.tree.maximize_fraction(polytope, root, numerator, denominator)?))
    }

    fn log_range(&mut self, set: RandomSet, powers: &[f64]) -> Result<(f64, f64)> {
        Ok(match set {
            RandomSet::Simplex(simplex) => {
                (-simplex.maximize_log_linear(&self.negated), simplex.maximize_log_linear(powers))
            }
            RandomSet::Polytope(polytope) if self.has_closed_form => {
                let power = powers[self.positive[0]];
                let inverse = largest_ratio(&mut self.tree, polytope, &self.negative, &self.positive);
                let greatest = largest_ratio(&mut self.tree, polytope, &self.positive, &self.negative);
                (-power * inverse.ln(), power * greatest.ln())
            }
            RandomSet::Polytope(polytope) => {
                let least = -self.tree.maximize_log_linear(polytope, &self.negated)?;
                (least, self.tree.maximize_log_linear(polytope, powers)?)
            }
        })
    }
}

/// The largest ratio of one probability to another, or of two to two others, which is the cheaper way to pair
/// them off by shortest paths.
fn largest_ratio(tree: &mut Tree, polytope: &Polytope, above: &[usize], below: &[usize]) -> f64 {
    let lengths = tree.paths.out_of(polytope, below[0]);
    let &[a, b] = above else { return lengths[above[0]] };
    let (to_a, to_b) = (lengths[a], lengths[b]);
    let lengths = tree.paths.out_of(polytope, below[1]);
    (to_a * lengths[b]).min(to_b * lengths[a])
}

/// On the line, each constraint of the set is one bound on the parameter.
fn parameter_range(set: RandomSet, slope: &[f64], intercept: &[f64]) -> (f64, f64) {
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    let mut require = |factor: f64, at_most: f64| {
        if factor > 0.0 {
            high = high.min(at_most / factor);
        } else if factor < 0.0 {
            low = low.max(at_most / factor);
        } else if at_most < 0.0 {
            low = f64::INFINITY;
        }
    };
    for k in 0..slope.len() {
        match set {
            RandomSet::Simplex(simplex) => require(-slope[k], intercept[k] - simplex.floors[k]),
            RandomSet::Polytope(polytope) if polytope.is_observed(k) => {
                for l in 0..slope.len() {
                    let ratio = polytope.ratio(k, l);
                    require(slope[l] - ratio * slope[k], ratio * intercept[k] - intercept[l]);
                }
            }
            RandomSet::Polytope(_) => require(-slope[k], intercept[k]),
        }
    }
    (low, high)
}
