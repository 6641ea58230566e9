//! Row weights, random subsets, and the checks that all tree learners make of their targets.

use leeway_numerics::random::{Random, index_below};
use leeway_numerics::{Error, Result, ensure, ensure_length};

/// A weight below this share of the largest counts as 0, since products of such weights would underflow.
const NEGLIGIBLE: f64 = 1e-100;

/// The rows that count, and how much.
pub struct Weights {
    /// The rows with a positive weight, ascending.
    pub rows: Vec<u32>,
    /// One for each row of the table, scaled to average 1 over `rows`.
    pub values: Vec<f64>,
    pub are_equal: bool,
}

impl Weights {
    pub fn new(given: Option<&[f64]>, count: usize) -> Result<Self> {
        let Some(given) = given else {
            return Ok(Self { rows: (0..count as u32).collect(), values: vec![1.0; count], are_equal: true });
        };
        ensure_length("weight", given.len(), count)?;
        let largest = given.iter().copied().fold(0.0, f64::max);
        let mut values: Vec<f64> = given
            .iter()
            .map(|weight| weight / largest)
            .map(|share| if share < NEGLIGIBLE { 0.0 } else { share })
            .collect();
        let rows: Vec<u32> = (0..count as u32).filter(|&row| values[row as usize] > 0.0).collect();
        ensure!(!rows.is_empty(), "Every weight is 0.");
        let are_equal = rows.iter().all(|&row| values[row as usize] == 1.0);
        let scale = rows.len() as f64 / values.iter().sum::<f64>();
        values.iter_mut().for_each(|weight| *weight *= scale);
        Ok(Self { rows, values, are_equal })
    }
}

/// A `share` of `count`, but at least one.
pub fn share_of(count: usize, share: f64) -> usize {
    ((count as f64 * share).round() as usize).clamp(1, count.max(1))
}

/// Moves a random one of the items from `position` on to that position, and returns it.
#[inline]
pub fn draw(random: &mut Random, items: &mut [u32], position: usize) -> usize {
    items.swap(position, position + index_below(random, items.len() - position));
    items[position] as usize
}

/// A random `share` of `items`, in their own order (Knuth's selection sampling).
pub fn subset(random: &mut Random, items: &[u32], share: f64) -> Vec<u32> {
    let wanted = share_of(items.len(), share);
    let mut chosen = items.to_vec();
    if wanted < items.len() {
        let mut count = 0;
        for (position, &item) in items.iter().enumerate() {
            chosen[count] = item;
            count += usize::from(index_below(random, items.len() - position) < wanted - count);
        }
        chosen.truncate(count);
    }
    chosen
}

/// Checks that there are `count` targets, and that sums of their squares cannot overflow.
pub fn ensure_targets(y: &[f64], count: usize) -> Result<()> {
    ensure_length("y", y.len(), count)?;
    ensure!(y.iter().all(|value| value.abs() <= 1e140), "y has values beyond 1e140. Give it in larger units.");
    Ok(())
}

pub fn ensure_codes(codes: &[u32], count: usize, classes: usize) -> Result<()> {
    ensure_length("y", codes.len(), count)?;
    ensure!(codes.iter().all(|&code| (code as usize) < classes), "y has a code beyond its {classes} classes.");
    Ok(())
}

/// Refuses work that would hold more than a gigabyte.
pub fn ensure_room(bytes: f64, what: &str, advice: &str) -> Result<()> {
    if bytes <= 1e9 {
        return Ok(());
    }
    Err(Error::TooLarge(format!("{what} would take about {} MB. {advice}", (bytes / 1e6) as u64)))
}

/// Scales non-negative values to sum to 1, unless they are all 0.
pub fn normalize(values: &mut [f64]) {
    let total: f64 = values.iter().sum();
    if total > 0.0 {
        values.iter_mut().for_each(|value| *value /= total);
    }
}
