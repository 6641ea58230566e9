//! Orthonormal bases on [0, 1].

use serde::Deserialize;
use std::f64::consts::{PI, SQRT_2};

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    /// 1, then sqrt(2) cos(pi k u).
    Cosine,
    /// 1, then sqrt(2) cos(2 pi k u) and sqrt(2) sin(2 pi k u) in turn. Periodic, so mass leaks from end to end.
    Fourier,
}

impl Basis {
    pub fn value(self, term: usize, u: f64) -> f64 {
        match self {
            _ if term == 0 => 1.0,
            Self::Cosine => SQRT_2 * (PI * term as f64 * u).cos(),
            Self::Fourier if term % 2 == 1 => SQRT_2 * (PI * (term + 1) as f64 * u).cos(),
            Self::Fourier => SQRT_2 * (PI * term as f64 * u).sin(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bases_are_orthonormal() {
        for basis in [Basis::Cosine, Basis::Fourier] {
            for (a, b) in (0..49).map(|pair| (pair / 7, pair % 7)) {
                let nodes = (0..100).map(|i| (f64::from(i) + 0.5) / 100.0);
                let product: f64 = nodes.map(|u| basis.value(a, u) * basis.value(b, u) / 100.0).sum();
                assert!((product - f64::from(a == b)).abs() < 1e-12);
            }
        }
    }
}
