use super::*;
use leeway_numerics::Matrix;
use leeway_numerics::random::{Random, index_below, stream, uniform};

fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}

/// Bounds on a grid of twentieths, so that ties and equal bounds are common.
fn random_intervals(random: &mut Random, states: usize) -> Intervals {
    loop {
        let lower: Vec<f64> = (0..states).map(|_| index_below(random, 6) as f64 / 20.0).collect();
        let upper: Vec<f64> = lower.iter().map(|low| low + index_below(random, 11) as f64 / 20.0).collect();
        if let Ok(set) = Intervals::new(&lower, &upper) {
            return set;
        }
    }
}

fn hull_of(set: &CredalSet) -> CredalSet {
    CredalSet::Hull(Hull::new(Matrix::new(&set.vertices(100_000).unwrap(), set.states()).unwrap()).unwrap())
}

fn random_distribution(random: &mut Random, states: usize) -> Vec<f64> {
    let weights: Vec<f64> = (0..states).map(|_| -uniform(random).ln()).collect();
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

/// The hull answers by scanning vertices and by Frank-Wolfe, sharing no algorithm with the other shapes.
fn assert_agrees_with_hull(set: &CredalSet, random: &mut Random) {
    let (hull, states) = (hull_of(set), set.states());
    assert_eq!(hull.vertices(100_000).unwrap().len(), set.vertices(100_000).unwrap().len(), "{set:?}");
    for (own, other) in set.entropy_range().unwrap().into_iter().zip(hull.entropy_range().unwrap()) {
        assert_near(own, other, 1e-9);
    }
    for state in 0..states {
        assert_near(set.bounds().lower()[state], hull.bounds().lower()[state], 1e-12);
        assert_near(set.bounds().upper()[state], hull.bounds().upper()[state], 1e-12);
    }
    assert!(hull.contains(&set.most_entropic(), 0.0).unwrap());
    assert!(hull.contains(&set.least_entropic().unwrap(), 0.0).unwrap());
    for _ in 0..5 {
        let point = random_distribution(random, states);
        assert_near(set.lower_expectation(&point), hull.lower_expectation(&point), 1e-12);
        assert_eq!(set.contains(&point, 0.1).unwrap(), hull.contains(&point, 0.1).unwrap());
    }
}

#[test]
fn intervals_agree_with_the_hull_of_their_vertices() {
    let random = &mut stream(1, 0);
    for case in 0..400 {
        assert_agrees_with_hull(&CredalSet::Intervals(random_intervals(random, 2 + case % 5)), random);
    }
}

#[test]
fn ordinal_sets_agree_with_the_hull_of_their_vertices() {
    let random = &mut stream(2, 0);
    for case in 0..300 {
        let counts: Vec<f64> = (0..1 + case % 6).map(|_| index_below(random, 4) as f64).collect();
        assert_agrees_with_hull(&CountModel::OrdinalNpi.credal_set(&counts), random);
    }
}

#[test]
fn least_entropy_copes_with_hundreds_of_states() {
    let equal = CredalSet::Intervals(Intervals::new(&[0.0; 300], &[0.03; 300]).unwrap());
    assert_near(equal.entropy_range().unwrap()[0], 33.0 * entropy_term(0.03) + entropy_term(0.01), 1e-9);

    let random = &mut stream(3, 0);
    let points: Vec<f64> = (0..20).flat_map(|_| random_distribution(random, 100)).collect();
    let hull = CredalSet::Hull(Hull::new(Matrix::new(&points, 100).unwrap()).unwrap());
    let enclosing = CredalSet::Intervals(hull.bounds());
    assert!(enclosing.entropy_range().unwrap()[0] < hull.entropy_range().unwrap()[0]);
    assert!(hull.contains(&hull.most_entropic(), 0.0).unwrap());
    assert!(!hull.contains(&enclosing.most_entropic(), 0.0).unwrap());
}

#[test]
fn admissible_actions_are_those_that_win_somewhere_on_a_segment() {
    let random = &mut stream(4, 0);
    for _ in 0..100 {
        let ends = [random_distribution(random, 3), random_distribution(random, 3)];
        let set = CredalSet::Hull(Hull::new(Matrix::new(&ends.concat(), 3).unwrap()).unwrap());
        let values: Vec<f64> = (0..18).map(|_| uniform(random)).collect();
        let utilities = Matrix::new(&values, 3).unwrap();
        // Each rival cuts the segment at one point, so an action wins on an interval of it.
        let wins = |action: &u32| {
            let (mut from, mut to) = (0.0_f64, 1.0_f64);
            for rival in utilities.iter_rows() {
                let [start, end] =
                    [0, 1].map(|i| dot(&ends[i], utilities.row(*action as usize)) - dot(&ends[i], rival));
                match (start < 0.0, end < 0.0) {
                    (true, true) => return false,
                    (true, false) => from = from.max(start / (start - end)),
                    (false, true) => to = to.min(start / (start - end)),
                    (false, false) => {}
                }
            }
            from <= to
        };
        let [loose, maximal, admissible, maximin] =
            [Rule::IntervalDominance, Rule::Maximality, Rule::EAdmissibility, Rule::Maximin]
                .map(|rule| set.decide(rule, utilities).unwrap());
        assert_eq!(admissible, (0..6).filter(wins).collect::<Vec<_>>());
        assert!(admissible.iter().chain(&maximin).all(|action| maximal.contains(action)));
        assert!(maximal.iter().all(|action| loose.contains(action)));
    }
}
