//! The expectation step, in closed form for Gaussian memberships and by importance weights for draws.

use crate::data::{Data, Memberships, Spreads, subtract};
use crate::mixture::{Component, Moments, collapsed};
use leeway_numerics::scalar::smaller;
use leeway_numerics::special::{LN_SQRT_TAU, softmax};
use leeway_numerics::{Error, Result};
use nalgebra::DMatrix;

/// Rows less likely than this to belong to a component add nothing to its moments.
const NEGLIGIBLE: f64 = 1e-14;

/// What is known of the rows besides their features. Each part may be empty.
#[derive(Clone, Copy, Default)]
pub struct Supervision<'a> {
    /// For each row, a possibility for each component.
    pub possibilities: &'a [f64],
    pub weights: &'a [f64],
}

impl Supervision<'_> {
    pub(crate) fn weight(&self, row: usize) -> f64 {
        self.weights.get(row).copied().unwrap_or(1.0)
    }
}

pub struct Expectation {
    /// For each row, the probability of each component.
    pub memberships: Vec<f64>,
    /// With each row's membership function scaled to unit area.
    pub log_likelihood: f64,
    /// The mean over rows of the effective number of draws; absent for the closed form.
    pub effective_draws: Option<f64>,
    pub(crate) moments: Vec<Moments>,
}

/// One component's workspace: its covariance, widened by a row's own, in factored form.
struct Widened<'a> {
    component: &'a Component,
    spread: Option<&'a [f64]>,
    factor: DMatrix<f64>,
    /// One over each entry of the factor's diagonal.
    reciprocals: Vec<f64>,
    log_peak: f64,
    /// The whitened offset of the latest point.
    offset: Vec<f64>,
    /// The mass of rows with the current spread, for which the inverse has yet to be subtracted.
    pending: f64,
    moments: Moments,
}

impl<'a> Widened<'a> {
    fn new(component: &'a Component) -> Self {
        let (columns, factor) = (component.mean.len(), component.covariance.clone());
        let (offset, moments) = (vec![0.0; columns], Moments::new(columns));
        Self {
            component,
            spread: None,
            factor,
            reciprocals: offset.clone(),
            log_peak: 0.0,
            offset,
            pending: 0.0,
            moments,
        }
    }

    fn factorise(&mut self) -> Result<()> {
        let matrix = std::mem::replace(&mut self.factor, DMatrix::zeros(0, 0));
        self.factor = matrix.cholesky().ok_or_else(collapsed)?.unpack_dirty();
        self.log_peak = (0..self.offset.len()).map(|j| -LN_SQRT_TAU - self.factor[(j, j)].ln()).sum();
        self.reciprocals.iter_mut().enumerate().for_each(|(j, reciprocal)| *reciprocal = self.factor[(j, j)].recip());
        Ok(())
    }

    /// Neighbouring rows with the same spread share one factorisation.
    fn widen(&mut self, spreads: &'a Spreads, row: usize) -> Result<()> {
        if self.spread.is_some_and(|spread| std::ptr::eq(spread, spreads.of(row)) || spread == spreads.of(row)) {
            return Ok(());
        }
        self.settle();
        self.spread = Some(spreads.of(row));
        self.factor.as_mut_slice().copy_from_slice(self.component.covariance.as_slice());
        spreads.add_to(row, &mut self.factor);
        self.factorise()
    }

    /// Solves for the entries of `offset` from `from` on; earlier ones count as zero.
    #[inline]
    fn forward(&mut self, from: usize) {
        let offset = &mut self.offset[..];
        let (columns, factor) = (offset.len(), self.factor.as_slice());
        for (j, reciprocal) in self.reciprocals[..columns].iter().enumerate().skip(from) {
            offset[j] = (from..j).fold(offset[j], |rest, i| rest - offset[i] * factor[i * columns + j]) * reciprocal;
        }
    }

    /// Solves with the factor's transpose, down to entry `to`.
    #[inline]
    fn backward(&mut self, to: usize) {
        let offset = &mut self.offset[..];
        let (columns, factor) = (offset.len(), self.factor.as_slice());
        for j in (to..columns).rev() {
            let column = &factor[j * columns..][..columns];
            let rest = (j + 1..columns).rev().fold(offset[j], |rest, i| rest - offset[i] * column[i]);
            offset[j] = rest * self.reciprocals[j];
        }
    }

    #[inline]
    fn log_density(&mut self, point: &[f64]) -> f64 {
        subtract(&mut self.offset, point, self.component.mean.as_slice());
        self.forward(0);
        self.log_peak - 0.5 * smaller(f64::MAX, self.offset.iter().map(|z| z * z).sum())
    }

    /// With T the widened covariance and w = T⁻¹(centre - mean), sums w and ww' - T⁻¹. No spread is ever inverted,
    /// so crisp coordinates need no special case.
    fn absorb(&mut self, mass: f64) {
        self.backward(0);
        self.moments.add(mass, &self.offset);
        self.pending += mass;
    }

    fn settle(&mut self) {
        let (mass, columns) = (std::mem::take(&mut self.pending), self.offset.len());
        for j in (0..columns).filter(|_| mass > 0.0) {
            self.offset.fill(0.0);
            self.offset[j] = mass;
            self.forward(j);
            self.backward(j);
            let column = &mut self.moments.second.as_mut_slice()[j * columns..][j..columns];
            column.iter_mut().zip(&self.offset[j..]).for_each(|(entry, inverse)| *entry -= inverse);
        }
    }

    /// The true values' conditional offset is Σw, and their conditional covariance Σ - ΣT⁻¹Σ.
    fn into_moments(mut self) -> Moments {
        self.settle();
        let (covariance, Moments { mass, first, mut second }) = (&self.component.covariance, self.moments);
        if self.spread.is_none() {
            return Moments { mass, first, second };
        }
        second.fill_upper_triangle_with_lower_triangle();
        let columns = first.len();
        let times = |a: &DMatrix<f64>, b: &DMatrix<f64>| {
            DMatrix::from_fn(columns, columns, |i, j| a.column(i).dot(&b.column(j)))
        };
        let second = times(covariance, &times(&second, covariance)) + covariance * mass;
        Moments { mass, first: covariance * first, second }
    }
}

/// Each row's component probabilities and, if `learns`, the moments for the next maximisation.
pub fn expect(data: &Data, components: &[Component], known: Supervision, learns: bool) -> Result<Expectation> {
    let (count, columns) = (components.len(), data.columns);
    components.iter().try_for_each(|component| data.ensure_columns(component.mean.len()))?;
    if data.rows() as f64 * count as f64 > f64::from(1 << 26) {
        return Err(Error::TooLarge(format!("{} rows of {count} components exceed 512 MiB.", data.rows())));
    }
    let mut workspaces: Vec<Widened> = components.iter().map(Widened::new).collect();
    let draws = if let Memberships::Drawn { count, .. } = data.memberships { count } else { 0 };
    if draws > 0 {
        workspaces.iter_mut().try_for_each(Widened::factorise)?;
    }
    let log_weights: Vec<f64> = components.iter().map(|component| component.weight.ln()).collect();
    let (mut importance, mut pooled) = (vec![0.0; count * draws], vec![0.0; draws]);
    let (mut memberships, mut log_likelihood, mut effective) = (vec![0.0; data.rows() * count], 0.0, 0.0);
    for (row, shares) in memberships.chunks_exact_mut(count).enumerate() {
        let points = match &data.memberships {
            Memberships::Gaussian(_) => &[],
            Memberships::Drawn { points, .. } => &points[row * draws * columns..][..draws * columns],
        };
        for (k, (share, workspace)) in shares.iter_mut().zip(&mut workspaces).enumerate() {
            *share = log_weights[k] + known.possibilities.get(row * count + k).map_or(0.0, |degree| degree.ln());
            if *share == f64::NEG_INFINITY {
                continue;
            }
            if let Memberships::Gaussian(spreads) = &data.memberships {
                workspace.widen(spreads, row)?;
                *share += workspace.log_density(data.centre(row));
            } else {
                let logs = &mut importance[k * draws..][..draws];
                logs.iter_mut().zip(points.chunks_exact(columns)).for_each(|(log, x)| *log = workspace.log_density(x));
                *share += softmax(logs) - (draws as f64).ln();
            }
        }
        let (weight, log_total) = (known.weight(row), softmax(shares));
        if !log_total.is_finite() {
            shares.fill(0.0);
            if weight == 0.0 {
                continue;
            }
            return Err(Error::Numerical(format!("Row {row} is impossible under every component.")));
        }
        log_likelihood += weight * log_total;
        pooled.fill(0.0);
        for (k, workspace) in workspaces.iter_mut().enumerate().filter(|(k, _)| learns && shares[*k] > NEGLIGIBLE) {
            if draws == 0 {
                workspace.absorb(weight * shares[k]);
            }
            for ((point, share), pooled) in points.chunks_exact(columns).zip(&importance[k * draws..]).zip(&mut pooled)
            {
                *pooled += shares[k] * share;
                subtract(&mut workspace.offset, point, workspace.component.mean.as_slice());
                workspace.moments.add(weight * shares[k] * share, &workspace.offset);
            }
        }
        effective += 1.0 / pooled.iter().map(|share| share * share).sum::<f64>();
    }
    let moments = workspaces.into_iter().filter(|_| learns).map(Widened::into_moments).collect();
    let effective_draws = (draws > 0 && learns).then(|| effective / data.rows() as f64);
    Ok(Expectation { memberships, log_likelihood, effective_draws, moments })
}
