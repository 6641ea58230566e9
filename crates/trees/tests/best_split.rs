//! One split of each grower, against every split that a small table allows.

use leeway_numerics::random::{index_below, normal, stream, uniform};
use leeway_numerics::{Features, Matrix, Progress};
use leeway_trees::bins::Design;
use leeway_trees::boosting::{self, Booster};
use leeway_trees::forest::{self, Forest, TreeSettings};

const LEVELS: usize = 6;

struct Table {
    x: Vec<f64>,
    y: Vec<f64>,
    weights: Vec<f64>,
    categories: [u32; 2],
}

impl Table {
    fn draw(seed: u32, categories: [u32; 2]) -> Self {
        let mut random = stream(seed, 0);
        let rows = 10 + index_below(&mut random, 40);
        let level = |level: usize| if level == LEVELS { f64::NAN } else { level as f64 };
        Self {
            x: (0..2 * rows).map(|_| level(index_below(&mut random, LEVELS + seed as usize % 2))).collect(),
            y: (0..rows).map(|_| f64::from(normal(&mut random) > 0.0)).collect(),
            weights: (0..rows).map(|_| 0.1 + uniform(&mut random)).collect(),
            categories,
        }
    }

    fn design(&self) -> Design {
        Design::new(Features::new(&self.x, &self.categories).unwrap()).unwrap()
    }

    fn loss(&self, prediction: impl Fn(usize) -> f64) -> f64 {
        (0..self.y.len()).map(|row| self.weights[row] * (self.y[row] - prediction(row)).powi(2)).sum()
    }

    /// A split is a bit for each level and one for the gap. Numbers may only be cut at a threshold.
    fn least_loss(&self, leaf_size: usize) -> f64 {
        let mut least = f64::INFINITY;
        for (column, bits) in (0..2).flat_map(|column| (0..2_u32 << LEVELS).map(move |bits| (column, bits))) {
            let side = |row: usize| {
                let value = self.x[2 * row + column];
                (bits >> if value.is_nan() { LEVELS } else { value as usize } & 1) as usize
            };
            let mut totals = [(0, 0.0, 0.0); 2];
            for row in 0..self.y.len() {
                let (count, weight, sum) = totals[side(row)];
                totals[side(row)] = (count + 1, weight + self.weights[row], sum + self.weights[row] * self.y[row]);
            }
            let is_possible = self.categories[column] > 0 || (bits % (1 << LEVELS) + 1).is_power_of_two();
            if is_possible && totals.iter().all(|total| total.0 == 0 || total.0 >= leaf_size) {
                least = least.min(self.loss(|row| totals[side(row)].2 / totals[side(row)].1));
            }
        }
        least
    }
}

#[test]
fn a_boosted_stump_is_the_best_one() {
    for seed in 0..200 {
        let (table, leaf_size) = (Table::draw(seed, [0, 0]), 1 + seed as usize % 5);
        let settings = boosting::Settings {
            trees: Some(1),
            leaves: Some(2),
            leaf_size: Some(leaf_size),
            learning_rate: 1.0,
            row_share: 1.0,
            column_share: 1.0,
            ..Default::default()
        };
        let target = boosting::Target::Mean(&table.y);
        let model = Booster::fit(&table.design(), target, Some(&table.weights), &settings, &mut Progress::silent());
        let predictions = model.unwrap().predict(&table.x).unwrap();
        assert!((table.loss(|row| predictions[row]) - table.least_loss(leaf_size)).abs() < 1e-5, "seed {seed}");
    }
}

#[test]
fn a_tree_of_depth_one_is_the_best_one_for_numbers_and_for_two_classes() {
    for seed in 0..200 {
        let (categories, leaf_size) = if seed < 100 { (0, 1 + seed as usize % 5) } else { (LEVELS as u32, 1) };
        let table = Table::draw(seed, [0, categories]);
        let settings = TreeSettings { leaf_size, depth: Some(1), complexity: Some(0.0), ..Default::default() };
        let codes: Vec<u32> = table.y.iter().map(|&value| value as u32).collect();
        let values = forest::Target::Values(Matrix::new(&table.y, 1).unwrap());
        for (width, target) in [(1, values), (2, forest::Target::Classes { codes: &codes, count: 2 })] {
            let model =
                Forest::fit_tree(&table.design(), target, Some(&table.weights), &settings, &mut Progress::silent());
            let predictions = model.unwrap().predict(&table.x, false).unwrap();
            let loss = table.loss(|row| predictions[(row + 1) * width - 1]);
            assert!((loss - table.least_loss(leaf_size)).abs() < 1e-9, "seed {seed}");
        }
    }
}

#[test]
fn rows_reach_the_same_leaves_alone_and_in_a_batch() {
    let mut random = stream(1, 0);
    let cell = |index: usize| match index % 3 {
        _ if uniform(&mut random) < 0.1 => f64::NAN,
        0 => index_below(&mut random, 20) as f64,
        _ => normal(&mut random),
    };
    let x: Vec<f64> = (0..3 * 1201).map(cell).collect();
    let y: Vec<f64> = (0..1201).map(|_| normal(&mut random)).collect();
    let design = Design::new(Features::new(&x, &[20, 0, 0]).unwrap()).unwrap();
    // Small trees are swept with SIMD, and large ones are sifted or, with few rows, walked.
    for (depth, is_large) in [(6, false), (99, true)] {
        let settings = TreeSettings { leaf_size: 1, depth: Some(depth), complexity: Some(0.0), ..Default::default() };
        let target = forest::Target::Values(Matrix::new(&y, 1).unwrap());
        let model = Forest::fit_tree(&design, target, None, &settings, &mut Progress::silent()).unwrap();
        assert_eq!(model.leaf_counts()[0] > 128, is_large);
        let alone: Vec<u32> = x.chunks(3).flat_map(|row| model.leaves(row).unwrap()).collect();
        assert_eq!(model.leaves(&x.repeat(3)).unwrap(), alone.repeat(3));
        assert_eq!(model.leaves(&x[..3 * 101]).unwrap(), alone[..101]);
    }
}
