//! The partially input-convex network (Amos, Xu and Kolter), with the activation normalisation of Huang et al.
//!
//! Given the inputs it is convex in a point. Derivatives in the point are written as ordinary operations,
//! so that a loss may contain them.

use crate::symmetric;
use leeway_neural::{Linear, Parameter, Parameters, Tape, Tensor, Var};
use leeway_numerics::random::Random;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Layer {
    /// The way from the layer before: the inputs' next context, the gate, and the weights before their softplus.
    link: Option<(Linear, Linear, Parameter)>,
    point_gate: Linear,
    /// Its bias is the shift of the normalisation.
    point: Linear,
    offset: Linear,
    /// A logarithm, since a negative scale would break convexity.
    log_scale: Parameter,
}

/// Hidden softplus layers, then one linear unit.
#[derive(Serialize, Deserialize)]
pub struct Network {
    layers: Vec<Layer>,
    /// The log weight of the quadratic term that makes the network strongly convex.
    log_curvature: Option<Parameter>,
}

/// A layer given the inputs: `(previous * gate) weights + (point * point_gate) point_weights + offset`.
pub struct Terms<'t> {
    /// The positive gate and weights.
    pub link: Option<(Var<'t>, Var<'t>)>,
    pub point_gate: Var<'t>,
    pub point_weights: Var<'t>,
    pub offset: Var<'t>,
}

/// One convex function for each row of inputs.
pub struct Conditioned<'t> {
    pub layers: Vec<Terms<'t>>,
    pub curvature: Var<'t>,
}

impl Network {
    /// Each hidden unit starts with mean 0 and variance 1 over the rows of `x` and `points`.
    pub fn new(
        parameters: &mut Parameters,
        (x, points): (&Tensor, &Tensor),
        hidden: &[usize],
        is_strongly_convex: bool,
        random: &mut Random,
    ) -> Self {
        let (mut layers, mut context, outputs) = (Vec::new(), x.columns(), points.columns());
        for (index, &width) in hidden.iter().chain(&[1]).enumerate() {
            let mut linear = |inputs, outputs, gain| Linear::new(parameters, inputs, outputs, gain, random);
            let link = index.checked_sub(1).map(|before| {
                let (inputs, before) = (context, hidden[before]);
                context = before;
                (linear(inputs, before, 1.0), linear(before, before, 0.1), linear(before, width, 2.0).weight)
            });
            let (point_gate, point) = (linear(context, outputs, 0.1), linear(outputs, width, 1.0));
            let offset = linear(context, width, 0.2);
            if index < hidden.len() {
                parameters[point_gate.bias] = Tensor::filled(1, outputs, 1.0);
            } else {
                // The last gate alone shifts the gradient, and starts at no shift.
                parameters[point.weight] = Tensor::filled(outputs, 1, 0.3);
            }
            let log_scale = parameters.add(Tensor::filled(1, width, if index < hidden.len() { 0.0 } else { 1.5 }));
            layers.push(Layer { link, point_gate, point, offset, log_scale });
        }
        let log_curvature = is_strongly_convex.then(|| parameters.add(Tensor::filled(1, 1, -1.5)));
        let network = Self { layers, log_curvature };
        for (index, layer) in network.layers[..hidden.len()].iter().enumerate() {
            let tape = Tape::inference(parameters);
            let sums = network.condition(tape.constant(x.clone())).sums(tape.constant(points.clone()))[index];
            let mean = sums.column_means();
            let spread = ((sums - mean).square().column_means() + 1e-3).sqrt();
            parameters[layer.log_scale] = (-spread.ln()).value();
            // Units bend at different places, rather than all at the centre of the data.
            parameters[layer.point.bias] = (tape.normal(1, mean.columns()) * 0.5 - mean / spread).value();
        }
        network
    }

    /// Whether a decoded network finds all its parameters, in the shapes that [`Self::new`] gives them.
    pub fn is_sound(&self, parameters: &Parameters, inputs: usize, outputs: usize) -> bool {
        let through = |(mut context, before): (usize, Option<usize>), layer: &Layer| {
            let width = layer.point.width_after(outputs, parameters)?;
            let is_linked = match (&layer.link, before) {
                (Some((next, gate, weights)), Some(before)) => {
                    context = next.width_after(context, parameters)?;
                    gate.width_after(context, parameters) == Some(before)
                        && parameters.shape(*weights) == Some((before, width))
                }
                (link, before) => link.is_none() && before.is_none(),
            };
            let fits = layer.point_gate.width_after(context, parameters) == Some(outputs)
                && layer.offset.width_after(context, parameters) == Some(width)
                && parameters.shape(layer.log_scale) == Some((1, width));
            (is_linked && fits).then_some((context, Some(width)))
        };
        matches!(self.layers.iter().try_fold((inputs, None), through), Some((_, Some(1))))
            && self.log_curvature.is_none_or(|log| parameters.shape(log) == Some((1, 1)))
    }

    /// Does all the work that does not depend on the point.
    pub fn condition<'t>(&self, x: Var<'t>) -> Conditioned<'t> {
        let (tape, mut context) = (x.tape, x);
        let terms = self.layers.iter().map(|layer| {
            let scale = tape.parameter(layer.log_scale).exp();
            let link = layer.link.as_ref().map(|(next, gate, weights)| {
                context = next.forward(context).elu();
                let weights = tape.parameter(*weights).softplus() * scale * (1.0 / context.columns() as f32);
                (gate.forward(context).softplus(), weights)
            });
            Terms {
                link,
                point_gate: layer.point_gate.forward(context),
                point_weights: tape.parameter(layer.point.weight) * scale,
                offset: layer.offset.forward(context) * scale + tape.parameter(layer.point.bias),
            }
        });
        let curvature = self.log_curvature.map(|log| tape.parameter(log).exp());
        Conditioned { layers: terms.collect(), curvature: curvature.unwrap_or(tape.constant(Tensor::zeros(1, 1))) }
    }
}

impl<'t> Conditioned<'t> {
    /// What each layer adds up before its softplus.
    fn sums(&self, point: Var<'t>) -> Vec<Var<'t>> {
        let mut sums: Vec<Var> = Vec::new();
        for layer in &self.layers {
            let direct = (point * layer.point_gate).matmul(layer.point_weights) + layer.offset;
            let linked = layer.link.zip(sums.last());
            sums.push(linked.map_or(direct, |((gate, weights), sum)| direct + (sum.softplus() * gate).matmul(weights)));
        }
        sums
    }

    pub fn value(&self, point: Var<'t>) -> Var<'t> {
        self.sums(point)[self.layers.len() - 1] + point.square().row_sums() * self.curvature * 0.5
    }

    /// The gradient in the point and, for each hidden layer, the slope of its softplus and of the value in its sum.
    fn backward(&self, point: Var<'t>) -> (Var<'t>, Vec<[Var<'t>; 2]>) {
        let (mut sums, mut hidden) = (self.sums(point), Vec::new());
        sums.pop();
        let (mut gradient, mut pull) = (point * self.curvature, point.tape.constant(Tensor::filled(1, 1, 1.0)));
        for layer in self.layers.iter().rev() {
            gradient = gradient + pull.matmul(layer.point_weights.transpose()) * layer.point_gate;
            if let Some(((gate, weights), sum)) = layer.link.zip(sums.pop()) {
                let slope = sum.sigmoid();
                pull = pull.matmul(weights.transpose()) * gate * slope;
                hidden.insert(0, [slope, pull]);
            }
        }
        (gradient, hidden)
    }

    pub fn gradient(&self, point: Var<'t>) -> Var<'t> {
        self.backward(point).0
    }

    /// The gradient, and the log determinant of the Hessian. Only the softplus bends, so the Hessian is a sum over
    /// hidden units of the outer product of the gradient of the unit's sum.
    pub fn gradient_and_log_determinant(&self, point: Var<'t>) -> (Var<'t>, Var<'t>) {
        let (outputs, (gradient, hidden)) = (point.columns(), self.backward(point));
        let (mut tangents, mut bends, mut passed) = (vec![Vec::<Var>::new(); outputs], Vec::new(), None);
        for (layer, &[slope, pull]) in self.layers.iter().zip(&hidden) {
            let link = layer.link.zip(passed.replace(slope)).map(|((gate, weights), slope)| (gate * slope, weights));
            for (k, along) in tangents.iter_mut().enumerate() {
                let direct = layer.point_gate.slice(k..k + 1).matmul(layer.point_weights.take_rows(vec![k as u32]));
                let linked = link.zip(along.last());
                along.push(linked.map_or(direct, |((gate, weights), &last)| direct + (last * gate).matmul(weights)));
            }
            bends.push(pull - pull * slope);
        }
        let curvature = self.curvature + point.tape.constant(Tensor::zeros(point.rows(), 1));
        let parts: Vec<Var> = [curvature].into_iter().chain(bends).chain(tangents.into_iter().flatten()).collect();
        (gradient, log_determinant(Var::concatenate(&parts), outputs))
    }
}

/// Each row holds a curvature `c`, weights `w` and `outputs` rows of `T`, for `ln det(c I + T diag(w) T')`.
fn log_determinant(parts: Var, outputs: usize) -> Var {
    let units = (parts.columns() - 1) / (outputs + 1);
    let (mut matrix, mut column) = (vec![0.0; outputs * outputs], vec![0.0; outputs]);
    parts.row_function(|_, row, slopes| {
        let ((weights, tangents), (weight_slopes, tangent_slopes)) =
            (row[1..].split_at(units), slopes[1..].split_at_mut(units));
        let tangent = |k: usize| &tangents[k * units..][..units];
        for (i, j) in (0..outputs).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let sum: f64 = weights.iter().zip(tangent(i)).zip(tangent(j)).map(|((w, a), b)| w * a * b).sum();
            matrix[i * outputs + j] = sum + if i == j { row[0] } else { 0.0 };
        }
        let (value, mut trace) = (symmetric::factor(&mut matrix, outputs), 0.0);
        for (i, pulled) in tangent_slopes.chunks_exact_mut(units).enumerate() {
            column.iter_mut().enumerate().for_each(|(j, entry)| *entry = f64::from(i == j));
            symmetric::solve(&matrix, &mut column);
            trace += column[i];
            (0..outputs).for_each(|j| leeway_numerics::simd::add_scaled(pulled, column[j], tangent(j)));
            for (unit, pulled) in pulled.iter_mut().enumerate() {
                weight_slopes[unit] += *pulled * tangent(i)[unit];
                *pulled *= 2.0 * weights[unit];
            }
        }
        slopes[0] = trace;
        value
    })
}
