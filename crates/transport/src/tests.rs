use crate::assignment::assign;
use crate::cells::{Cells, radii};
use crate::conjugate::Rule;
use crate::distance::wasserstein;
use crate::entropic::Entropic;
use crate::objective::{Design, Direction, Objective, Settings, StartLoss};
use crate::potential::Potential;
use crate::reference::{Reference, chi_quantile};
use leeway_neural::{Activation, Architecture, Examples, Parameters, Tape, Tensor, Training, gradient_error};
use leeway_neural_models::Problem;
use leeway_numerics::random::{normal, stream};
use leeway_numerics::simd::{dot, squared_distance};
use leeway_numerics::special::log_sum_exp;
use leeway_numerics::{Features, Matrix};

fn noise(count: usize, seed: u32) -> Vec<f64> {
    let mut random = stream(seed, 0);
    (0..count).map(|_| normal(&mut random)).collect()
}

fn untrained(objective: Objective, direction: Direction) -> (Problem, Design, Parameters) {
    let examples = Examples::new(Features::new(&noise(12, 1), &[0, 0]).unwrap(), None).unwrap();
    let (scaler, y) = examples.targets(Matrix::new(&noise(18, 2), 3).unwrap()).unwrap();
    let architecture = Architecture::plain(&[5, 3, 4], Activation::Softplus);
    let problem = Problem { examples, scaler, y, architecture, training: Training::default() };
    let (reference, solver) = (Reference::Normal, Rule::Newton);
    let settings =
        Settings { objective, direction, reference, strongly_convex: true, solver, tolerance: 1e-9, solver_steps: 100 };
    let mut parameters = Parameters::default();
    let design = Design::new(&problem, settings, &mut parameters).unwrap();
    (problem, design, parameters)
}

fn some_potential() -> (Potential, Settings) {
    let (problem, design, parameters) = untrained(Objective::Exact, Direction::Quantile);
    let tape = Tape::inference(&parameters);
    (Potential::new(&design.network.condition(tape.constant(problem.examples.x))), design.settings)
}

#[test]
fn a_design_is_unsound_if_a_parameter_is_missing_or_misshapen() {
    let (_, design, mut parameters) = untrained(Objective::Amortized(StartLoss::Distance), Direction::Quantile);
    assert!(design.is_sound(&parameters, 2, 3));
    assert!(!design.is_sound(&parameters, 3, 3) && !design.is_sound(&parameters, 2, 2));
    assert!(!design.is_sound(&Parameters::default(), 2, 3));
    // A second list hands out the same places. The convex network has the first 47.
    let (mut places, mut unnoticed) = (Parameters::default(), 0);
    for _ in 0..47 {
        let place = places.add(Tensor::zeros(1, 1));
        let original = std::mem::replace(&mut parameters[place], Tensor::zeros(7, 7));
        // The biases of the three links between layers are never read.
        unnoticed += usize::from(design.is_sound(&parameters, 2, 3));
        parameters[place] = original;
    }
    assert_eq!(unnoticed, 3);
}

#[test]
fn loss_gradients_match_finite_differences_with_the_maximiser_solved_again() {
    use {Direction::*, Objective::*};
    for (objective, direction) in [(Exact, Quantile), (Exact, Rank), (Likelihood, Rank)] {
        let (problem, design, parameters) = untrained(objective, direction);
        let error = gradient_error(&parameters, |tape| {
            design.loss(tape.constant(problem.examples.x.clone()), tape.constant(problem.y.clone()))
        });
        assert!(error < 5e-3, "{objective:?}, {direction:?}: {error}");
    }
}

#[test]
fn every_start_loss_brings_the_start_closer_to_the_solution() {
    for loss in [StartLoss::Distance, StartLoss::Objective, StartLoss::Gradient] {
        let (problem, design, mut parameters) = untrained(Objective::Amortized(loss), Direction::Quantile);
        let miss = |parameters: &Parameters| {
            let tape = Tape::inference(parameters);
            let (x, y) = (tape.constant(problem.examples.x.clone()), tape.constant(problem.y.clone()));
            (design.network.condition(x).gradient(design.start(x, y).unwrap()) - y).square().sum().value().data()[0]
        };
        let (before, progress) = (miss(&parameters), &mut leeway_numerics::Progress::silent());
        let training = Training { epochs: 300, learning_rate: 3e-3, ..Training::default() };
        leeway_neural::train(&mut parameters, &problem.examples.weight, &training, progress, |tape, batch| {
            design.loss(batch.take(tape, &problem.examples.x), batch.take(tape, &problem.y))
        })
        .unwrap();
        assert!(miss(&parameters) < 0.2 * before, "{loss:?}: from {before} to {}", miss(&parameters));
    }
}

#[test]
fn both_evaluations_agree_with_each_other_and_with_finite_differences() {
    let (problem, design, parameters) = untrained(Objective::Likelihood, Direction::Rank);
    let tape = Tape::inference(&parameters);
    let (conditioned, y) = (design.network.condition(tape.constant(problem.examples.x)), tape.constant(problem.y));
    let (gradients, logs) = conditioned.gradient_and_log_determinant(y);
    let mut potential = Potential::new(&conditioned);
    for (row, point) in y.value().to_f64().chunks(3).enumerate() {
        potential.row = row;
        assert!((potential.evaluate(point) - conditioned.value(y).value().to_f64()[row]).abs() < 1e-4);
        let (gradient, log) = (potential.gradient.clone(), potential.factor_hessian());
        assert!(squared_distance(&gradient, &gradients.value().to_f64()[3 * row..][..3]) < 1e-8);
        assert!((log - logs.value().to_f64()[row]).abs() < 1e-4);
        let [a, b, c] = [0, 1, 2].map(|k| {
            let [(up, above), (down, below)] = [1e-5, -1e-5].map(|step| {
                let mut moved = point.to_vec();
                moved[k] += step;
                (potential.evaluate(&moved), potential.gradient.clone())
            });
            assert!(((up - down) / 2e-5 - gradient[k]).abs() < 1e-7);
            [0, 1, 2].map(|j| (above[j] - below[j]) / 2e-5)
        });
        let cross = [1, 2, 0].map(|i| b[i] * c[(i + 1) % 3] - b[(i + 1) % 3] * c[i]);
        assert!((dot(&a, &cross).ln() - log).abs() < 1e-6);
    }
}

#[test]
fn no_point_of_the_support_beats_a_solve() {
    use {Reference::*, Rule::*};
    let (mut potential, settings) = some_potential();
    for (solver, reference) in [(Newton, Normal), (Lbfgs, Normal), (Newton, Ball), (Newton, Cube)] {
        for (case, target) in noise(90, 3).chunks(3).enumerate() {
            let target: Vec<f64> = target.iter().map(|value| value * [0.3, 2.0, 1e4][case % 3]).collect();
            let mut best = [0.0; 3];
            Settings { solver, reference, ..settings }.solver(1e-10, 200).solve(&mut potential, &target, &mut best);
            let scale = 1.0 + dot(&target, &target);
            assert!(reference != Normal || squared_distance(&potential.gradient, &target) < 1e-18 * scale);
            let gain = dot(&best, &target) - potential.evaluate(&best);
            for step in noise(60, 4).chunks(3) {
                let mut other = [0, 1, 2].map(|k| best[k] + 0.01 * step[k]);
                reference.project(&mut other);
                assert!(dot(&other, &target) - potential.evaluate(&other) <= gain + 1e-12 * scale);
            }
        }
    }
}

#[test]
fn ruling_out_draws_does_not_change_the_entropic_conjugate() {
    let (mut potential, draws, target) = (some_potential().0, noise(3 * 1024, 5), [0.4, -0.2, 0.9]);
    for (epsilon, most) in [(0.001, 64), (1.0, 1024)] {
        let gains: Vec<f64> = draws.chunks(3).map(|u| (dot(u, &target) - potential.evaluate(u)) / epsilon).collect();
        let found =
            Entropic { epsilon, draws: 1024 }.conjugate(&mut potential, &target, Matrix::new(&draws, 3).unwrap());
        assert!((found.value - epsilon * (log_sum_exp(&gains) - 1024_f64.ln())).abs() < 1e-7);
        assert!(found.draws.len() <= most, "{} draws were evaluated", found.draws.len());
    }
}

#[test]
fn the_normal_radius_has_its_closed_form_in_two_dimensions() {
    assert!((chi_quantile(0.9, 2) - (-2.0 * 0.1_f64.ln()).sqrt()).abs() < 1e-9);
}

fn cheapest(sources: &[f64], targets: &mut [[f64; 2]]) -> f64 {
    let choose = |choice: usize| {
        targets.swap(0, choice);
        let cost = squared_distance(&sources[..2], &targets[0]) + cheapest(&sources[2..], &mut targets[1..]);
        targets.swap(0, choice);
        cost
    };
    (0..sources.len() / 2).map(choose).reduce(f64::min).unwrap_or(0.0)
}

#[test]
fn assignment_matches_all_permutations_with_and_without_ties() {
    for seed in 0..48 {
        let count = 1 + seed as usize % 8;
        let values = noise(4 * count, seed).into_iter().map(|value| if seed % 3 == 0 { value.round() } else { value });
        let values: Vec<f64> = values.collect();
        let (a, b) = values.split_at(2 * count);
        let found = wasserstein(Matrix::new(a, 2).unwrap(), Matrix::new(b, 2).unwrap()).unwrap();
        assert!((found.powi(2) * count as f64 - cheapest(a, &mut b.as_chunks().0.to_vec())).abs() < 1e-10);
    }
}

#[test]
fn assignment_sorts_on_a_line() {
    let (sources, mut targets) = (noise(500, 6), noise(500, 7));
    targets.sort_by(f64::total_cmp);
    let owners = assign(Matrix::new(&sources, 1).unwrap(), Matrix::new(&targets, 1).unwrap()).unwrap();
    assert!(owners.windows(2).all(|pair| sources[pair[0]] < sources[pair[1]]));
}

#[test]
fn the_cells_of_a_normal_sample_fill_the_normal_disc() {
    let points = noise(2000, 8);
    let points = Matrix::new(&points, 2).unwrap();
    let radii = radii(points, 1000).unwrap();
    let weights = Cells::new(points, &radii).unwrap().draw(0.8, 20_000, 0).unwrap().1;
    let area = log_sum_exp(&weights).exp() / 20_000.0;
    assert!((area / 10.1124 - 1.0).abs() < 0.1, "{area}");
}
