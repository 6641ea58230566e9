//! The engine against plain loops, finite differences and closed forms.

use leeway_neural::*;
use leeway_numerics::{Error, Progress, random};

fn noise(rows: usize, columns: usize, stream: u64) -> Tensor {
    let mut random = random::stream(1, stream);
    Tensor::from_fn(rows, columns, |_, _| random::normal(&mut random) as f32)
}

#[test]
fn products_equal_the_triple_loop_bit_for_bit() {
    for (rows, depth, columns) in
        [(1, 1, 1), (1, 9, 13), (3, 5, 1), (9, 2, 3), (6, 3, 9), (4, 8, 8), (13, 7, 17), (33, 40, 26)]
    {
        let (a, b) = (noise(rows, depth, 0), noise(depth, columns, 1));
        let expected = Tensor::from_fn(rows, columns, |i, j| (0..depth).map(|k| a.row(i)[k] * b.row(k)[j]).sum());
        assert_eq!(a.matmul(&b), expected);
        assert_eq!(a.matmul_transposed(&b.transpose()), expected);
        assert_eq!(a.transpose().transposed_matmul(&b), expected);
    }
}

#[test]
fn every_operation_matches_finite_differences() {
    let mut parameters = Parameters::default();
    let places = [(5, 3), (1, 3), (5, 1), (3, 3)].map(|(rows, columns)| {
        let away_from_kinks = noise(rows, columns, (rows * columns) as u64).map(|x| x + 0.1 * x.signum());
        parameters.add(away_from_kinks)
    });
    let cases: &[for<'t> fn([Var<'t>; 4]) -> Var<'t>] = &[
        |[a, row, column, _]| (a + row) * column - row * a + column * row,
        |[a, row, column, _]| a / (row.square() + 1.0) + row / (column.exp() + 0.5),
        |[a, row, _, square]| a.affine(square, row).matmul(square.transpose()),
        |[a, ..]| a.relu() + a.leaky_relu(0.2) + a.elu() + a.abs(),
        |[a, ..]| a.sigmoid() + a.tanh() + a.softplus().ln() + a.abs().sqrt(),
        |[a, ..]| a.softmax() + a.log_softmax() + a.cross_entropy(|row| row % 3),
        |[a, ..]| a.row_sums() * a.column_means() + a.sum(),
        |[a, _, column, _]| Var::concatenate(&[a.slice(1..3), column, a]).reshape(10).square(),
        |[a, ..]| a.take_rows(vec![4, 0, 4]).repeat_rows(2).square(),
        |[a, row, ..]| a + row.softplus() * a.tape.normal(5, 3),
    ];
    for (index, case) in cases.iter().enumerate() {
        let error = gradient_error(&parameters, |tape| {
            let result = case(places.map(|place| tape.parameter(place)));
            result * tape.constant(noise(result.rows(), result.columns(), 99))
        });
        assert!(error < 2e-3, "case {index}: {error}");
    }
    assert!(gradient_error(&parameters, |tape| tape.parameter(places[0]) * tape.parameter(places[0]).detach()) > 0.4);
}

#[test]
fn activations_match_their_formulas() {
    let x = Tensor::from_fn(1, 61, |_, column| column as f32 - 30.3);
    let tape = Tape::inference(&Parameters::default());
    let formulas: [fn(f64) -> f64; 6] = [
        |x| 1.0 / (1.0 + (-x).exp()),
        f64::tanh,
        |x| x.max(0.0),
        |x| x.max(0.01 * x),
        |x| if x > 0.0 { x } else { x.exp_m1() },
        |x| x.exp().ln_1p(),
    ];
    use Activation::*;
    for (activation, formula) in [Logistic, Tanh, Relu, LeakyRelu, Elu, Softplus].into_iter().zip(formulas) {
        for (x, found) in x.to_f64().into_iter().zip(activation.apply(tape.constant(x.clone())).value().to_f64()) {
            assert!((found - formula(x)).abs() <= 5e-5 * formula(x).abs(), "{activation:?} at {x}");
        }
    }
}

#[test]
fn a_network_with_every_layer_matches_finite_differences() {
    let plain = Architecture::plain(&[5, 5], Activation::Tanh);
    let architecture = Architecture { dropout: vec![0.2], batch_norm: true, residual: true, ..plain };
    let mut parameters = Parameters::default();
    let network = Mlp::new(&mut parameters, 3, 2, &architecture, &mut random::stream(0, 0)).unwrap();
    let error = gradient_error(&parameters, |tape| network.forward(tape.constant(noise(9, 3, 0))).square());
    assert!(error < 2e-3, "{error}");
}

#[test]
fn frozen_parameters_pass_gradients_on_but_get_none() {
    let mut parameters = Parameters::default();
    let [a, b] = [2.0, 3.0].map(|value| parameters.add(Tensor::filled(1, 1, value)));
    let tape = Tape::training(&parameters, random::stream(0, 0));
    let gradients = (tape.parameter(a) * tape.frozen(|| tape.parameter(b))).gradients();
    assert_eq!((gradients.of(a).unwrap().data(), gradients.of(b)), (&[3.0][..], None));
}

#[test]
fn dropout_passes_have_the_variance_of_inverted_dropout() {
    let architecture = Architecture { dropout: vec![0.3], ..Architecture::plain(&[6], Activation::Identity) };
    let mut parameters = Parameters::default();
    let network = Mlp::new(&mut parameters, 2, 6, &architecture, &mut random::stream(0, 0)).unwrap();
    parameters[network.output.weight] = Tensor::from_fn(6, 6, |row, column| f32::from(u8::from(row == column)));
    let x = noise(1, 2, 0);
    let units = network.predict(&parameters, &x).to_f64();
    let squared_error = |stream| {
        let tape = Tape::inference(&parameters);
        let total = network.forward_pass(tape.constant(x.clone()), &Pass::Dropout(0, stream)).sum().value().to_f64()[0];
        (total - units.iter().sum::<f64>()).powi(2)
    };
    let variance = (0..10_000).map(squared_error).sum::<f64>() / 1e4;
    let expected = units.iter().map(|unit| unit * unit).sum::<f64>() * 0.3 / 0.7;
    assert!((variance / expected - 1.0).abs() < 0.05, "{variance} against {expected}");
}

/// Fits one number to the values 0, 1, 0, 1, … under squared error.
fn fit_constant(weight: &[f32], settings: &Training) -> Result<(f32, History), Error> {
    let mut parameters = Parameters::default();
    let level = parameters.add(Tensor::filled(1, 1, 2.0));
    let y = Tensor::from_fn(weight.len(), 1, |row, _| (row % 2) as f32);
    let history = train(&mut parameters, weight, settings, &mut Progress::silent(), |tape, batch| {
        (batch.take(tape, &y) - tape.parameter(level)).square()
    })?;
    Ok((parameters[level].data()[0], history))
}

#[test]
fn every_rule_reaches_its_penalised_weighted_mean() {
    let base = Training { epochs: 600, learning_rate: 0.05, schedule: Schedule::Cosine, ..Training::default() };
    // The minimum of the weighted squared error plus decay * level^2 / 2 is 1.5 / (2 + decay).
    for (optimizer, weight_decay) in [(Rule::Sgd, 0.0), (Rule::Sgd, 1.0), (Rule::Adam, 1.0), (Rule::AdamW, 0.0)] {
        let (level, _) = fit_constant(&[0.5, 1.5], &Training { optimizer, weight_decay, ..base.clone() }).unwrap();
        assert!((f64::from(level) - 1.5 / (2.0 + weight_decay)).abs() < 1e-3, "{optimizer:?}: {level}");
    }
}

#[test]
fn first_steps_follow_the_rules_and_schedules() {
    let one = Training { epochs: 1, learning_rate: 0.1, ..Training::default() };
    let after = |settings: Training| fit_constant(&[1.0, 1.0], &settings).unwrap().0;
    assert!((after(one.clone()) - 1.9).abs() < 1e-6);
    assert!((after(Training { optimizer: Rule::AdamW, weight_decay: 0.5, ..one.clone() }) - 1.8).abs() < 1e-6);
    // A clipped gradient has length 1, so the distance moved is the sum of the rates.
    let clipped = Training { optimizer: Rule::Sgd, momentum: 0.0, gradient_clip: Some(1.0), epochs: 4, ..one };
    for (schedule, moved) in [(Schedule::Constant, 0.4), (Schedule::Step, 0.3), (Schedule::Cosine, 0.25)] {
        assert!((after(Training { schedule, rate_epochs: 2, ..clipped.clone() }) - (2.0 - moved)).abs() < 1e-6);
    }
}

#[test]
fn a_plateau_lowers_a_rate_that_was_too_high() {
    // At rate 1 the level jumps between 2 and -1 for ever; at half of it, one step lands on the mean.
    let bouncing = Training { optimizer: Rule::Sgd, momentum: 0.0, learning_rate: 1.0, ..Training::default() };
    assert_eq!(fit_constant(&[1.0; 2], &bouncing).unwrap().0, 2.0);
    assert_eq!(fit_constant(&[1.0; 2], &Training { schedule: Schedule::Plateau, ..bouncing }).unwrap().0, 0.5);
}

#[test]
fn early_stopping_keeps_the_best_epoch() {
    let settings = Training { learning_rate: 0.05, validation_share: 0.3, patience: 4, ..Training::default() };
    let (level, history) = fit_constant(&[1.0; 50], &settings).unwrap();
    assert_eq!(history.validation_loss.len(), history.best_epoch + 4);
    assert_eq!(fit_constant(&[1.0; 50], &Training { epochs: history.best_epoch, ..settings }).unwrap().0, level);
}

#[test]
fn divergence_is_an_error() {
    let settings = Training { optimizer: Rule::Sgd, learning_rate: 1e4, ..Training::default() };
    assert!(matches!(fit_constant(&[1.0; 4], &settings), Err(Error::Numerical(_))));
}
