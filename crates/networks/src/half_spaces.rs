//! The vertices of a set of distributions given by linear inequalities.

use leeway_numerics::{Error, Result, ensure, simd::dot};

/// States and inequalities together; each takes one bit of [`Vertex::tight`].
const MAX_FACETS: usize = 128;
const MAX_VERTICES: usize = 1024;
const TOLERANCE: f64 = 1e-9;

#[derive(Clone)]
struct Vertex {
    point: Vec<f64>,
    /// The inequalities that hold with equality here.
    tight: u128,
}

/// The vertices of `{p : coefficients · p <= limits}` among the distributions on `states` states, one
/// after another; none if the set is empty. Cuts the simplex by one inequality at a time (the double
/// description method).
pub fn vertices(states: usize, coefficients: &[f64], limits: &[f64]) -> Result<Vec<f64>> {
    ensure!(
        states > 0 && coefficients.len() == states * limits.len(),
        "Each inequality needs a coefficient per state."
    );
    if states + limits.len() > MAX_FACETS {
        return Err(Error::TooLarge(format!("A row may have at most {MAX_FACETS} states and inequalities together.")));
    }
    let corner = |state: usize| Vertex {
        point: (0..states).map(|other| f64::from(other == state)).collect(),
        tight: (u128::MAX >> (MAX_FACETS - states)) ^ (1 << state),
    };
    let mut current: Vec<Vertex> = (0..states).map(corner).collect();
    for (index, (normal, limit)) in coefficients.chunks_exact(states).zip(limits).enumerate() {
        current = cut(&current, normal, *limit, 1 << (states + index))?;
    }
    Ok(current.iter().flat_map(|vertex| &vertex.point).map(|value| value.clamp(0.0, 1.0)).collect())
}

fn cut(current: &[Vertex], normal: &[f64], limit: f64, bit: u128) -> Result<Vec<Vertex>> {
    let scale = normal.iter().fold(f64::MIN_POSITIVE, |scale, value| scale.max(value.abs()));
    let excess: Vec<f64> = current.iter().map(|vertex| (dot(normal, &vertex.point) - limit) / scale).collect();
    let mut next = Vec::new();
    for (inside, &depth) in current.iter().zip(&excess).filter(|(_, excess)| **excess <= TOLERANCE) {
        if depth >= -TOLERANCE {
            next.push(Vertex { tight: inside.tight | bit, ..inside.clone() });
            continue;
        }
        next.push(inside.clone());
        for (outside, &height) in current.iter().zip(&excess).filter(|(_, excess)| **excess > TOLERANCE) {
            let shared = inside.tight & outside.tight;
            let is_edge = shared.count_ones() as usize + 2 >= normal.len()
                && current.iter().filter(|vertex| vertex.tight & shared == shared).nth(2).is_none();
            if is_edge {
                let share = depth / (depth - height);
                let point = inside.point.iter().zip(&outside.point).map(|(a, b)| a + share * (b - a)).collect();
                next.push(Vertex { point, tight: shared | bit });
            }
        }
        if next.len() > MAX_VERTICES {
            return Err(Error::TooLarge(format!("A row's inequalities may give at most {MAX_VERTICES} vertices.")));
        }
    }
    Ok(next)
}
