//! Turns features with gaps and categories into plain numbers, for learners that measure distances
//! or take weighted sums.

use crate::{Error, Features, Matrix, Result, ensure_length};
use serde::{Deserialize, Serialize};

/// The most indicators one categorical column gets; rarer categories count as missing.
const MAX_INDICATORS: usize = 256;
/// The most numbers an encoded matrix may hold (1 GiB).
const MAX_CELLS: u64 = 1 << 27;

#[derive(Debug, Clone, Serialize, Deserialize)]
enum Column {
    /// `(value - centre) / scale`. A gap becomes `fill`, and sets an indicator if training had gaps.
    Numeric { centre: f64, scale: f64, fill: f64, flags_gaps: bool },
    /// One indicator for each listed code, in ascending order. Gaps and other codes set none.
    Categorical { codes: Vec<u32> },
}

impl Column {
    fn numeric(values: &[f64], standardise: bool) -> Self {
        let present: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
        let (mean, deviation) = mean_and_scale(&present);
        let (centre, scale) = if standardise { (mean, deviation) } else { (0.0, 1.0) };
        Self::Numeric { centre, scale, fill: mean, flags_gaps: present.len() < values.len() }
    }

    fn categorical(values: &[f64], count: u32) -> Self {
        let mut frequency = vec![0_u32; count as usize];
        values.iter().filter(|value| !value.is_nan()).for_each(|&value| frequency[value as usize] += 1);
        let mut codes: Vec<u32> = (0..count).filter(|&code| frequency[code as usize] > 0).collect();
        codes.sort_unstable_by_key(|&code| (u32::MAX - frequency[code as usize], code));
        codes.truncate(MAX_INDICATORS);
        codes.sort_unstable();
        Self::Categorical { codes }
    }

    fn width(&self) -> usize {
        match self {
            Self::Numeric { flags_gaps, .. } => 1 + usize::from(*flags_gaps),
            Self::Categorical { codes } => codes.len().max(1),
        }
    }

    fn write(&self, value: f64, cells: &mut [f64]) {
        match self {
            Self::Numeric { centre, scale, fill, flags_gaps } => {
                cells[0] = (if value.is_nan() { *fill } else { value } - centre) / scale;
                if *flags_gaps && value.is_nan() {
                    cells[1] = 1.0;
                }
            }
            Self::Categorical { codes } => {
                if let (false, Ok(position)) = (value.is_nan(), codes.binary_search(&(value as u32))) {
                    cells[position] = 1.0;
                }
            }
        }
    }
}

/// The mean and population standard deviation. A constant or empty sample gets the scale 1.
pub fn mean_and_scale(values: &[f64]) -> (f64, f64) {
    let Some(&first) = values.first() else { return (0.0, 1.0) };
    let count = values.len() as f64;
    // Measuring from the first value makes the mean of a constant sample exact.
    let mean = first + values.iter().map(|value| value - first).sum::<f64>() / count;
    let deviation = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt();
    (mean, if deviation > 0.0 { deviation } else { 1.0 })
}

/// Mean imputation, one-hot encoding and optional standardisation, learned from training rows.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct DenseEncoder {
    columns: Vec<Column>,
}

impl DenseEncoder {
    pub fn fit(x: Features, standardise: bool) -> Self {
        let columns = x.categories.iter().enumerate().map(|(index, &count)| {
            let values: Vec<f64> = x.matrix.column(index).collect();
            if count == 0 { Column::numeric(&values, standardise) } else { Column::categorical(&values, count) }
        });
        Self { columns: columns.collect() }
    }

    /// The number of columns that [`Self::encode`] takes.
    pub fn inputs(&self) -> usize {
        self.columns.len()
    }

    /// The number of columns that [`Self::encode`] gives.
    pub fn width(&self) -> usize {
        self.columns.iter().map(Column::width).sum()
    }

    /// For each encoded column, the input column it came from.
    pub fn sources(&self) -> Vec<usize> {
        self.columns.iter().enumerate().flat_map(|(index, column)| std::iter::repeat_n(index, column.width())).collect()
    }

    /// Row-major, [`Self::width`] numbers for each row.
    pub fn encode(&self, x: Matrix) -> Result<Vec<f64>> {
        ensure_length("A row of x", x.columns(), self.inputs())?;
        let (rows, width) = (x.rows(), self.width());
        if rows as u64 * width as u64 > MAX_CELLS {
            let advice = "Use fewer rows or columns, or a tree learner.";
            return Err(Error::TooLarge(format!("{rows} rows of {width} encoded columns exceed 1 GiB. {advice}")));
        }
        let mut encoded = vec![0.0; rows * width];
        for (row, mut cells) in x.iter_rows().zip(encoded.chunks_exact_mut(width)) {
            for (column, &value) in self.columns.iter().zip(row) {
                column.write(value, cells);
                cells = &mut cells[column.width()..];
            }
        }
        Ok(encoded)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_imputed_and_unseen_categories_count_as_gaps() {
        let data = [1.0, 0.0, 3.0, 2.0, f64::NAN, 2.0];
        let encoder = DenseEncoder::fit(Features::new(&data, &[0, 3]).unwrap(), true);
        let fresh = [3.0, 2.0, f64::NAN, 1.0];
        let encoded = encoder.encode(Matrix::new(&fresh, 2).unwrap()).unwrap();
        assert_eq!(encoded, [1.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0]);
        assert_eq!(encoder.sources(), [0, 0, 1, 1]);
    }
}
