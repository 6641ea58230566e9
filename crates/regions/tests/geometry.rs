//! Each routine against a closed form or brute force.

use leeway_numerics::Matrix;
use leeway_numerics::random::{normal, stream, uniform};
use leeway_regions::{Clouds, Metric, balls, conditional, joint, radii, volume};
use std::f64::consts::PI;

fn normals(count: usize, seed: u32) -> Vec<f64> {
    let mut random = stream(seed, 0);
    (0..count).map(|_| normal(&mut random)).collect()
}

fn volume_of(centers: &[f64], radii: &[f64], norm: f64) -> (f64, f64) {
    let unit = vec![1.0; centers.len() / radii.len()];
    let clouds = Clouds::new(centers, radii.len(), unit.len()).unwrap();
    let (logs, errors) = volume::of_balls(clouds, radii, Metric::new(&unit, norm).unwrap(), 20_000, 1).unwrap();
    (logs[0].exp(), logs[0].exp() * errors[0])
}

#[test]
fn nearest_matches_a_plain_loop() {
    for (outputs, count) in [(1, 1), (2, 9), (5, 16)] {
        let (centers, points, unit) = (normals(7 * outputs, 1), normals(count * outputs, 2), vec![2.0; outputs]);
        let clouds = [(&centers, 7), (&points, count)].map(|(data, count)| Clouds::new(data, count, outputs).unwrap());
        for norm in [1.0, 2.0, 3.0] {
            let found = balls::nearest(clouds[0], clouds[1], None, Metric::new(&unit, norm).unwrap()).unwrap();
            assert_eq!(found.len(), count);
            for (point, found) in points.chunks(outputs).zip(found) {
                let power = |center: &[f64]| center.iter().zip(point).map(|(a, b)| (a - b).abs().powf(norm)).sum();
                let least = centers.chunks(outputs).map(power).fold(f64::INFINITY, f64::min);
                assert!((found - least.powf(1.0 / norm) / 2.0).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn unions_match_closed_forms() {
    let is_exactly = |(found, error): (f64, f64), expected: f64| (found - expected).abs() < 1e-12 && error == 0.0;
    assert!(is_exactly(volume_of(&[0.0, 1.0, 5.0], &[1.0; 3], 2.0), 5.0));
    assert!(is_exactly(volume_of(&[0.0, 0.0, 1.0, 0.0], &[1.0; 2], 2.0), 4.0 * PI / 3.0 + 0.75_f64.sqrt()));
    assert!(is_exactly(volume_of(&[3.0, 3.0, 3.0, 3.0, 3.5, 3.0], &[1.0, 1.0, 0.5], 2.0), PI));
    assert!(is_exactly(volume_of(&[0.0, 0.0, 0.0, 2.0], &[1.0; 2], 2.0), 2.0 * PI));
    // Two spheres less their lens, two squares less half of one, and two diamonds less a quarter of one.
    for (centers, norm, expected) in [
        (&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0][..], 2.0, 9.0 * PI / 4.0),
        (&[0.0, 0.0, 1.0, 0.0], f64::INFINITY, 6.0),
        (&[0.0, 0.0, 1.0, 0.0], 1.0, 3.5),
    ] {
        let (found, error) = volume_of(centers, &[1.0; 2], norm);
        assert!((found - expected).abs() < 4.0 * error && error < 0.02, "{found} for {expected}");
    }
}

#[test]
fn disc_areas_match_counting_on_a_grid() {
    for seed in 0..6 {
        // Rounding makes discs that coincide or touch.
        let round = |value: f64| if seed % 2 == 0 { (2.0 * value).round() / 2.0 } else { value };
        let centers: Vec<f64> = normals(30, seed).into_iter().map(round).collect();
        let radii: Vec<f64> = normals(15, seed + 10).iter().map(|value| round(0.3 + 0.4 * value.abs())).collect();
        let at = |index: usize| (index as f64 + 0.5) / 50.0 - 6.0;
        let is_inside = |cell: &usize| {
            let holds =
                |(c, r): (&[f64], &f64)| (c[0] - at(cell / 600)).powi(2) + (c[1] - at(cell % 600)).powi(2) <= r * r;
            centers.chunks(2).zip(&radii).any(holds)
        };
        let counted = (0..360_000).filter(is_inside).count() as f64 / 2500.0;
        assert!((volume_of(&centers, &radii, 2.0).0 / counted - 1.0).abs() < 0.004);
    }
}

#[test]
fn radii_are_feasible_and_for_few_columns_optimal() {
    for (seed, count) in [(1, 2), (2, 3), (3, 3), (4, 5)] {
        let mut random = stream(seed, 0);
        let data: Vec<f64> = (0..8 * count).map(|_| uniform(&mut random)).collect();
        let distances = Matrix::new(&data, count).unwrap();
        let covers = |radii: &[f64]| {
            distances.iter_rows().filter(|row| row.iter().zip(radii).any(|(gap, radius)| gap <= radius)).count() >= 7
        };
        let cost = |radii: &[f64]| radii.iter().map(|radius| radius * radius).sum::<f64>();
        let choice = |code: usize| -> Vec<f64> {
            (0..count).map(|j| *data.get(code / 9_usize.pow(j as u32) % 9 * count + j).unwrap_or(&0.0)).collect()
        };
        let feasible = (0..9_usize.pow(count as u32)).map(choice).filter(|radii| covers(radii));
        let least = feasible.map(|radii| cost(&radii)).fold(f64::INFINITY, f64::min);
        let found = radii::fit_radii(distances, 7, 2, 200, 0).unwrap();
        assert!(covers(&found) && cost(&found) >= least - 1e-12);
        assert!(cost(&found) <= if count <= 4 { least + 1e-12 } else { 1.5 * least });
    }
}

#[test]
fn a_rank_is_within_a_threshold_exactly_when_its_score_is_within_the_inverse() {
    let reference = Matrix::new(&[3.0, 1.0, 1.0, 2.0], 4).unwrap();
    let scores = [0.0, 1.0, 1.5, 2.0, 2.5, 3.0, 9.0];
    for seed in [None, Some(1)] {
        let ranks = conditional::ranks(reference, Matrix::new(&scores, 7).unwrap(), seed).unwrap();
        for threshold in (-2..22).map(|step| f64::from(step) / 4.0).chain(ranks.clone()) {
            let limit = conditional::invert_ranks(reference, &[threshold], seed).unwrap()[0];
            assert!(scores.iter().zip(&ranks).all(|(&score, &rank)| (score <= limit) == (rank <= threshold)));
        }
    }
}

#[test]
fn joint_pieces_on_a_small_table() {
    let scores = Matrix::new(&[1.0, 4.0, 2.0, 1.0, 2.0, 2.0, 5.0, 3.0], 2).unwrap();
    assert_eq!(joint::largest_ranks(scores), [4.0, 2.0, 2.0, 4.0]);
    assert_eq!(joint::peel(scores, 2).unwrap(), [2.0, 2.0]);
    let (from, to, mut values) = ([0.0, 1.0, 4.0], [0.0, 6.0, 8.0], [-1.0, 0.5, 4.0, 6.0]);
    joint::interpolate(&from, &to, &mut values).unwrap();
    assert_eq!(values, [-2.0, 3.0, 8.0, 12.0]);
    joint::interpolate(&to, &from, &mut values).unwrap();
    assert_eq!(values, [-1.0, 0.5, 4.0, 6.0]);
}
