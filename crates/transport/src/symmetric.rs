//! Small positive definite matrices, factored in place so that an inner loop allocates nothing.

/// Overwrites the lower triangle with its Cholesky factor, and returns the log determinant.
/// A pivot that rounding has all but wiped out is raised, so that the factor always exists.
pub fn factor(matrix: &mut [f64], size: usize) -> f64 {
    let mut log_determinant = 0.0;
    for i in 0..size {
        for j in 0..=i {
            let entry = matrix[i * size + j];
            let rest = entry - (0..j).map(|k| matrix[i * size + k] * matrix[j * size + k]).sum::<f64>();
            matrix[i * size + j] =
                if j < i { rest / matrix[j * size + j] } else { rest.max(1e-12 * entry).max(1e-200).sqrt() };
        }
        log_determinant += 2.0 * matrix[i * size + i].ln();
    }
    log_determinant
}

/// Multiplies `vector` by the inverse of the matrix that was factored.
pub fn solve(factor: &[f64], vector: &mut [f64]) {
    let size = vector.len();
    for i in 0..size {
        vector[i] = (vector[i] - (0..i).map(|k| factor[i * size + k] * vector[k]).sum::<f64>()) / factor[i * size + i];
    }
    for i in (0..size).rev() {
        let known: f64 = (i + 1..size).map(|k| factor[k * size + i] * vector[k]).sum();
        vector[i] = (vector[i] - known) / factor[i * size + i];
    }
}
