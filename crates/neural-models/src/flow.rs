//! Conditional normalising flows. Each output first goes through a [`Spline`] set by the inputs alone.
//! With several outputs, coupling layers (Dinh et al.) follow, each bending some outputs given the others.

use crate::Problem;
use crate::sampler::Generates;
use crate::spline::Spline;
use leeway_neural::{Architecture, History, Mlp, Parameters, Scaler, Tensor, Var, encode, ensure_fits, train};
use leeway_numerics::dense::DenseEncoder;
use leeway_numerics::special::LN_SQRT_TAU;
use leeway_numerics::{Matrix, Progress, Result, ensure_length};
use serde::{Deserialize, Serialize};

/// How many features of the inputs the coupling layers see.
const CONTEXT: usize = 16;

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// 0 makes every map affine.
    pub bins: usize,
    pub couplings: usize,
    pub coupling_hidden: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct Coupling {
    kept: Vec<usize>,
    moved: Vec<usize>,
    network: Mlp,
}

#[derive(Serialize, Deserialize)]
struct Layers {
    bins: usize,
    /// Gives the first splines, then the context.
    trunk: Mlp,
    couplings: Vec<Coupling>,
}

#[derive(Serialize, Deserialize)]
pub struct Flow {
    encoder: DenseEncoder,
    scaler: Scaler,
    parameters: Parameters,
    layers: Layers,
}

/// Sends each entry of the one column `y` through the spline in the same row of `raw`. The result has
/// two columns: the image, and the log slope.
fn bend<'t>(y: Var<'t>, raw: Var<'t>, bins: usize) -> Var<'t> {
    let joined = Var::concatenate(&[y, raw]);
    let (input, mut spline) = (joined.value(), Spline::new(bins));
    let images = input.iter_rows().flat_map(|row| {
        spline.set(&row[1..]);
        <[f64; 2]>::from(spline.forward(f64::from(row[0])))
    });
    y.tape.operation(Tensor::from_f64(&images.collect::<Vec<_>>(), 2), &[joined], move |gradient, _| {
        let (mut slopes, mut spline) = (Tensor::zeros(input.rows(), input.columns()), Spline::new(bins));
        for ((slope, row), of) in slopes.iter_rows_mut().zip(input.iter_rows()).zip(gradient.iter_rows()) {
            spline.set(&row[1..]);
            slope[0] = spline.backward(f64::from(row[0]), f64::from(of[0]), f64::from(of[1]), &mut slope[1..]) as f32;
        }
        slopes.map(|slope| if slope.abs() < 1e-18 { 0.0 } else { slope })
    })
}

impl Layers {
    fn new(problem: &Problem, settings: &Settings, parameters: &mut Parameters) -> Result<Self> {
        let (outputs, width, mut random) = (problem.y.columns(), Spline::width(settings.bins), problem.random(0));
        let count = if outputs > 1 { settings.couplings } else { 0 };
        let context = if count > 0 { CONTEXT } else { 0 };
        let trunk =
            Mlp::new(parameters, problem.inputs(), outputs * width + context, &problem.architecture, &mut random)?;
        trunk.damp_output(parameters, 0.1);
        let architecture = Architecture::plain(&settings.coupling_hidden, problem.architecture.activation);
        let couplings = (0..count).map(|layer| {
            // Two layers split on each bit of the output's index, so that every pair is parted in turn.
            let bit = (layer / 2) as u32 % outputs.next_power_of_two().ilog2();
            let (kept, moved): (Vec<_>, Vec<_>) = (0..outputs).partition(|output| (output >> bit) % 2 == layer % 2);
            let network = Mlp::new(parameters, CONTEXT + kept.len(), moved.len() * width, &architecture, &mut random)?;
            network.damp_output(parameters, 0.1);
            Ok(Coupling { kept, moved, network })
        });
        Ok(Self { bins: settings.bins, trunk, couplings: couplings.collect::<Result<_>>()? })
    }

    fn loss<'t>(&self, x: Var<'t>, y: Var<'t>) -> Var<'t> {
        let (outputs, width, conditions) = (y.columns(), Spline::width(self.bins), self.trunk.forward(x));
        let mut columns: Vec<Var> = (0..outputs).map(|output| y.slice(output..output + 1)).collect();
        let mut log_slopes = Vec::new();
        let mut apply = |columns: &mut [Var<'t>], moved: &[usize], raw: Var<'t>| {
            for (index, &output) in moved.iter().enumerate() {
                let bent = bend(columns[output], raw.slice(index * width..(index + 1) * width), self.bins);
                columns[output] = bent.slice(0..1);
                log_slopes.push(bent.slice(1..2));
            }
        };
        apply(&mut columns, &(0..outputs).collect::<Vec<_>>(), conditions);
        for Coupling { kept, moved, network } in &self.couplings {
            let mut inputs = vec![conditions.slice(outputs * width..conditions.columns())];
            inputs.extend(kept.iter().map(|&output| columns[output]));
            apply(&mut columns, moved, network.forward(Var::concatenate(&inputs)));
        }
        (Var::concatenate(&columns).square() * 0.5 + LN_SQRT_TAU as f32).row_sums()
            - Var::concatenate(&log_slopes).row_sums()
    }
}

impl Flow {
    /// Whether the layers of a decoded flow fit together.
    pub fn is_sound(&self) -> bool {
        let is_sound = |Coupling { kept, moved, network }: &Coupling| {
            network.is_sound(&self.parameters) && kept.iter().chain(moved).all(|&output| output < self.scaler.outputs())
        };
        self.layers.trunk.is_sound(&self.parameters) && self.layers.couplings.iter().all(is_sound)
    }

    pub fn fit(problem: Problem, settings: &Settings, progress: &mut Progress) -> Result<(Self, History)> {
        let mut parameters = Parameters::default();
        let layers = Layers::new(&problem, settings, &mut parameters)?;
        let Problem { examples, scaler, y, training, .. } = problem;
        let history = train(&mut parameters, &examples.weight, &training, progress, |tape, batch| {
            layers.loss(batch.take(tape, &examples.x), batch.take(tape, &y))
        })?;
        Ok((Self { encoder: examples.encoder, scaler, parameters, layers }, history))
    }

    /// All that the flow needs to know of each row of `x`.
    fn conditions(&self, x: &[f64]) -> Result<Tensor> {
        let x = encode(&self.encoder, Matrix::new(x, self.encoder.inputs())?)?;
        ensure_fits(x.rows() as f64 * self.condition_width() as f64, "This prediction", "Pass fewer rows at a time.")?;
        crate::ensure_finite(self.layers.trunk.predict(&self.parameters, &x))
    }

    fn condition_width(&self) -> usize {
        self.parameters[self.layers.trunk.output.bias].columns()
    }

    /// Replaces outcomes, equally many for each row of `x`, by their standard normal images, and
    /// returns their log densities.
    pub fn to_latent(&self, x: &[f64], points: &mut [f64]) -> Result<Vec<f64>> {
        let conditions = &self.conditions(x)?;
        let count = self.points_per_row(conditions, points)?;
        let mut logs = vec![-self.scaler.log_volume(); points.len() / self.outputs()];
        self.scaler.standardise(points);
        let mut step = |spline: &Spline, point: usize, value: &mut f64| {
            let (image, log_slope) = spline.forward(value.clamp(-1e100, 1e100));
            (*value, logs[point]) = (image, logs[point] + log_slope);
        };
        self.first_layer(conditions, count, points, &mut step);
        self.layers.couplings.iter().for_each(|layer| self.couple(layer, conditions, count, points, &mut step));
        for (log, point) in logs.iter_mut().zip(points.chunks_exact(self.outputs())) {
            *log -= point.iter().map(|z| 0.5 * z * z + LN_SQRT_TAU).sum::<f64>();
        }
        Ok(logs)
    }

    /// The inverse of [`Self::to_latent`].
    pub fn to_outcomes(&self, x: &[f64], points: &mut [f64]) -> Result<()> {
        let conditions = &self.conditions(x)?;
        let count = self.points_per_row(conditions, points)?;
        let mut step = |spline: &Spline, _, value: &mut f64| *value = spline.inverse(*value);
        self.layers.couplings.iter().rev().for_each(|layer| self.couple(layer, conditions, count, points, &mut step));
        self.first_layer(conditions, count, points, &mut step);
        self.scaler.restore(points);
        Ok(())
    }

    fn points_per_row(&self, conditions: &Tensor, points: &[f64]) -> Result<usize> {
        let count = (points.len() / (conditions.rows() * self.outputs()).max(1)).max(1);
        ensure_length("y", points.len(), conditions.rows() * count * self.outputs())?;
        Ok(count)
    }

    fn first_layer(&self, conditions: &Tensor, count: usize, points: &mut [f64], step: &mut Step) {
        let (outputs, mut spline) = (self.outputs(), Spline::new(self.layers.bins));
        for (row, condition) in conditions.iter_rows().enumerate() {
            for (output, raw) in condition.chunks_exact(Spline::width(self.layers.bins)).take(outputs).enumerate() {
                spline.set(raw);
                (row * count..(row + 1) * count)
                    .for_each(|point| step(&spline, point, &mut points[point * outputs + output]));
            }
        }
    }

    fn couple(&self, layer: &Coupling, conditions: &Tensor, count: usize, points: &mut [f64], step: &mut Step) {
        let (outputs, mut spline) = (self.outputs(), Spline::new(self.layers.bins));
        for (first, block) in (0..).step_by(Mlp::BLOCK).zip(points.chunks_mut(Mlp::BLOCK * outputs)) {
            let mut inputs = Vec::new();
            for (point, values) in (first..).zip(block.chunks_exact(outputs)) {
                inputs.extend_from_slice(&conditions.row(point / count)[conditions.columns() - CONTEXT..]);
                inputs.extend(layer.kept.iter().map(|&output| values[output].clamp(-1e6, 1e6) as f32));
            }
            let inputs = Tensor::new(block.len() / outputs, CONTEXT + layer.kept.len(), inputs);
            let raw = layer.network.predict(&self.parameters, &inputs);
            for ((point, values), raw) in (first..).zip(block.chunks_exact_mut(outputs)).zip(raw.iter_rows()) {
                for (&output, raw) in layer.moved.iter().zip(raw.chunks_exact(Spline::width(self.layers.bins))) {
                    spline.set(raw);
                    step(&spline, point, &mut values[output]);
                }
            }
        }
    }
}

impl Generates for Flow {
    fn inputs(&self) -> usize {
        self.encoder.inputs()
    }

    fn outputs(&self) -> usize {
        self.scaler.outputs()
    }

    fn noise_size(&self) -> usize {
        self.outputs()
    }

    fn generate(&self, x: &[f64], mut noise: Vec<f64>) -> Result<Vec<f64>> {
        self.to_outcomes(x, &mut noise)?;
        Ok(noise)
    }
}

/// Moves one coordinate of the numbered point through a spline.
type Step<'a> = dyn FnMut(&Spline, usize, &mut f64) + 'a;

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_neural::{Tape, gradient_error};

    /// An untrained flow, bent well away from the identity.
    fn bent(problem: &Problem, bins: usize) -> Flow {
        let mut parameters = Parameters::default();
        let layers =
            Layers::new(problem, &Settings { bins, couplings: 3, coupling_hidden: vec![3] }, &mut parameters).unwrap();
        layers.trunk.damp_output(&mut parameters, 8.0);
        layers.couplings.iter().for_each(|layer| layer.network.damp_output(&mut parameters, 8.0));
        Flow { encoder: problem.examples.encoder.clone(), scaler: problem.scaler.clone(), parameters, layers }
    }

    #[test]
    fn the_loss_matches_finite_differences() {
        for (outputs, bins) in [(1, 5), (2, 0), (3, 3)] {
            let problem = Problem::tiny(outputs);
            let flow = bent(&problem, bins);
            let error = gradient_error(&flow.parameters, |tape| {
                flow.layers.loss(tape.constant(problem.examples.x.clone()), tape.constant(problem.y.clone()))
            });
            assert!(error < 5e-3, "{outputs} outputs and {bins} bins: {error}");
        }
    }

    #[test]
    fn the_density_is_the_loss_and_has_the_jacobian_of_the_map() {
        let problem = Problem::tiny(2);
        let (flow, inputs, y) = (bent(&problem, 4), [0.3, -0.8], problem.y.take_rows(&[0]));
        let x = encode(&flow.encoder, Matrix::new(&inputs, 2).unwrap()).unwrap();
        let mut point = y.to_f64();
        flow.scaler.restore(&mut point);
        let image = |across: f64, down: f64| {
            let mut z = [point[0] + across, point[1] + down];
            (flow.to_latent(&inputs, &mut z).unwrap()[0], z)
        };
        let (log_density, mut z) = image(0.0, 0.0);
        let tape = Tape::inference(&flow.parameters);
        let loss = flow.layers.loss(tape.constant(x), tape.constant(y)).value().to_f64()[0];
        assert!((log_density + loss + flow.scaler.log_volume()).abs() < 1e-5);
        let slope = |a: f64, b: f64| [0, 1].map(|k| (image(a, b).1[k] - image(-a, -b).1[k]) / 2e-3);
        let ([a, c], [b, d]) = (slope(1e-3, 0.0), slope(0.0, 1e-3));
        let expected = (a * d - b * c).ln() - 0.5 * (z[0] * z[0] + z[1] * z[1]) - 2.0 * LN_SQRT_TAU;
        assert!((log_density - expected).abs() < 1e-3);
        flow.to_outcomes(&inputs, &mut z).unwrap();
        assert!((z[0] - point[0]).abs() + (z[1] - point[1]).abs() < 1e-6);
    }
}
