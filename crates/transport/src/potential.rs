//! The convex function of one row at a time, in double precision and without a tape, for the inner solves.

use crate::network::Conditioned;
use crate::symmetric;
use leeway_numerics::simd::wide::f64x2;
use leeway_numerics::simd::{add_scaled, dot};

#[derive(Default)]
struct Layer {
    width: usize,
    /// Zero for the first layer.
    before: usize,
    /// One row for each unit, as are the next.
    weights: Vec<f64>,
    point_weights: Vec<f64>,
    /// One row for each row of inputs, as are the next two.
    gates: Vec<f64>,
    point_gates: Vec<f64>,
    offsets: Vec<f64>,
    /// At the last point: the slope of each unit's softplus, and of the value in the unit's sum.
    slopes: Vec<f64>,
    pulls: Vec<f64>,
}

pub struct Potential {
    layers: Vec<Layer>,
    pub curvature: f64,
    /// The row of inputs whose function this is.
    pub row: usize,
    /// At the last point.
    pub gradient: Vec<f64>,
    /// The Cholesky factor left by [`Self::factor_hessian`].
    pub factor: Vec<f64>,
    scratch: [Vec<f64>; 3],
}

fn softplus(values: &mut [f64], slopes: &mut [f64]) {
    for (values, slopes) in values.chunks_mut(2).zip(slopes.chunks_mut(2)) {
        let small = f64x2::from_array([values[0], values[values.len() - 1]].map(|x| (-x.abs()).max(-100.0))).exp();
        let lanes = small.to_array().into_iter().zip((small + f64x2::ONE).ln().to_array());
        for ((value, slope), (small, tail)) in values.iter_mut().zip(slopes).zip(lanes) {
            (*value, *slope) = if *value > 0.0 { (*value + tail, 1.0) } else { (tail, small) };
            *slope /= 1.0 + small;
        }
    }
}

fn row_of(table: &[f64], row: usize, width: usize) -> &[f64] {
    &table[row * width..][..width]
}

fn multiply(values: &mut [f64], factors: &[f64]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
}

impl Potential {
    pub fn new(conditioned: &Conditioned) -> Self {
        let layers = conditioned.layers.iter().map(|terms| {
            let width = terms.offset.columns();
            let mut layer = Layer { width, slopes: vec![1.0; width], pulls: vec![1.0; width], ..Layer::default() };
            if let Some((gate, weights)) = terms.link {
                (layer.before, layer.gates) = (gate.columns(), gate.value().to_f64());
                layer.weights = weights.value().transpose().to_f64();
            }
            layer.point_weights = terms.point_weights.value().transpose().to_f64();
            (layer.point_gates, layer.offsets) = (terms.point_gate.value().to_f64(), terms.offset.value().to_f64());
            layer
        });
        let outputs = conditioned.layers[0].point_gate.columns();
        Self {
            layers: layers.collect(),
            curvature: f64::from(conditioned.curvature.value().data()[0]),
            row: 0,
            gradient: vec![0.0; outputs],
            factor: vec![0.0; outputs * outputs],
            scratch: Default::default(),
        }
    }

    /// Returns the value, and sets the gradient.
    pub fn evaluate(&mut self, point: &[f64]) -> f64 {
        let (outputs, row, last) = (point.len(), self.row, self.layers.len() - 1);
        let [units, next, gated] = &mut self.scratch;
        units.clear();
        gated.resize(outputs, 0.0);
        for (index, layer) in self.layers.iter_mut().enumerate() {
            multiply(units, row_of(&layer.gates, row, layer.before));
            gated.copy_from_slice(point);
            multiply(gated, row_of(&layer.point_gates, row, outputs));
            next.clear();
            next.extend(row_of(&layer.offsets, row, layer.width).iter().enumerate().map(|(unit, offset)| {
                let direct = row_of(&layer.point_weights, unit, outputs).iter().zip(&*gated).map(|(w, x)| w * x);
                offset + direct.sum::<f64>() + dot(row_of(&layer.weights, unit, layer.before), units)
            }));
            if index < last {
                softplus(next, &mut layer.slopes);
            }
            std::mem::swap(units, next);
        }
        self.gradient.iter_mut().zip(point).for_each(|(slope, value)| *slope = self.curvature * value);
        for index in (0..=last).rev() {
            let (earlier, later) = self.layers.split_at_mut(index);
            let layer = &later[0];
            for (k, (slope, gate)) in self.gradient.iter_mut().zip(row_of(&layer.point_gates, row, outputs)).enumerate()
            {
                let weights = layer.point_weights.chunks_exact(outputs);
                *slope += gate * weights.zip(&layer.pulls).map(|(weights, pull)| weights[k] * pull).sum::<f64>();
            }
            let Some(Layer { pulls, slopes, .. }) = earlier.last_mut() else { break };
            pulls.fill(0.0);
            let weights = layer.weights.chunks_exact(layer.before);
            weights.zip(&layer.pulls).for_each(|(weights, &pull)| add_scaled(pulls, pull, weights));
            multiply(pulls, row_of(&layer.gates, row, layer.before));
            multiply(pulls, slopes);
        }
        units[0] + 0.5 * self.curvature * dot(point, point)
    }

    /// Factors the Hessian at the last point, and returns its log determinant.
    pub fn factor_hessian(&mut self) -> f64 {
        let (outputs, row) = (self.gradient.len(), self.row);
        let [tangents, next, bent] = &mut self.scratch;
        self.factor.fill(0.0);
        self.factor.iter_mut().step_by(outputs + 1).for_each(|entry| *entry = self.curvature);
        for pair in self.layers.windows(2) {
            let (layer, after) = (&pair[0], &pair[1]);
            next.clear();
            for (k, gate) in row_of(&layer.point_gates, row, outputs).iter().enumerate() {
                let tangent = row_of(tangents, k, layer.before);
                next.extend((0..layer.width).map(|unit| {
                    gate * layer.point_weights[unit * outputs + k]
                        + dot(row_of(&layer.weights, unit, layer.before), tangent)
                }));
            }
            for (i, tangent) in next.chunks_exact(layer.width).enumerate() {
                bent.clear();
                bent.extend(tangent.iter().zip(&layer.pulls).zip(&layer.slopes).map(|((t, p), s)| t * p * (1.0 - s)));
                (0..=i).for_each(|j| self.factor[i * outputs + j] += dot(bent, row_of(next, j, layer.width)));
            }
            for tangent in next.chunks_exact_mut(layer.width) {
                multiply(tangent, &layer.slopes);
                multiply(tangent, row_of(&after.gates, row, layer.width));
            }
            std::mem::swap(tangents, next);
        }
        symmetric::factor(&mut self.factor, outputs)
    }
}
