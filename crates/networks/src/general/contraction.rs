//! Variable elimination as a binary tree of products, with the gradient of the result for every factor.

use leeway_numerics::random::{SliceRandom, stream};
use leeway_numerics::scalar::larger;
use leeway_numerics::{Error, Result, order::argsort};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// The most cells in all the products of one tree.
pub const MAX_CELLS: usize = 1 << 23;

/// The number of configurations of some variables.
pub fn volume(states: &[usize], scope: &[usize]) -> usize {
    scope.iter().fold(1, |volume, &variable| volume.saturating_mul(states[variable]))
}

/// For each configuration of `scope`, its position in tables over other scopes. In all of them the last
/// variable changes fastest.
pub fn positions<const N: usize>(states: &[usize], scope: &[usize], others: [&[usize]; N]) -> Vec<[u32; N]> {
    let mut cells = Vec::with_capacity(volume(states, scope));
    cells.push([0; N]);
    for variable in scope.iter().rev() {
        let strides = others.map(|other| {
            other.iter().position(|own| own == variable).map_or(0, |place| volume(states, &other[place + 1..]) as u32)
        });
        for index in 0..cells.len() * (states[*variable] - 1) {
            cells.push(std::array::from_fn(|table| cells[index][table] + strides[table]));
        }
    }
    cells
}

pub fn too_dense() -> Error {
    Error::TooLarge(
        "The network is too densely connected for this method: its intermediate tables would be huge.".into(),
    )
}

/// Scales a table so that its largest magnitude is 1, and returns the factor. No entry underflows to zero
/// in a later product, so a zero always means "impossible".
pub fn rescale(values: &mut [f64]) -> f64 {
    let largest = values.iter().fold(0.0, |largest, value| larger(largest, value.abs()));
    let factor = if largest > f64::MIN_POSITIVE { 1.0 / largest } else { 1.0 };
    for value in values {
        *value *= factor;
        if value.abs() < 1e-150 && *value != 0.0 {
            *value = 1e-150_f64.copysign(*value);
        }
    }
    factor
}

/// A product of two factors, perhaps summed over a variable.
struct Join {
    inputs: [usize; 2],
    /// Positions in the two inputs and in the result.
    cells: Vec<[u32; 3]>,
}

/// Factors are numbered: the given ones, then the constant 1, then the result of each join.
pub struct Contraction {
    /// The caller fills in the given factors. Results are known only up to scale.
    pub values: Vec<Vec<f64>>,
    gradients: Vec<Vec<f64>>,
    joins: Vec<Join>,
    given: usize,
    /// The work of one pass.
    pub cells: usize,
}

impl Contraction {
    /// Plans the sum, over all variables but `kept`, of the product of factors with these scopes.
    pub fn new(states: &[usize], mut scopes: Vec<Vec<usize>>, kept: Option<usize>) -> Result<Self> {
        let given = scopes.len();
        let order = elimination_order(states, &scopes, kept)?;
        let mut places = vec![None; states.len()];
        order.iter().enumerate().for_each(|(place, &variable)| places[variable] = Some(place));
        let first_place = |scope: &[usize]| scope.iter().filter_map(|&variable| places[variable]).min();
        let mut buckets = vec![Vec::new(); order.len() + 1];
        for (factor, scope) in scopes.iter().enumerate() {
            buckets[first_place(scope).unwrap_or(order.len())].push(factor);
        }
        scopes.push(Vec::new());
        let (mut joins, mut cells) = (Vec::new(), 0_usize);
        for place in 0..buckets.len() {
            let mut bucket = std::mem::take(&mut buckets[place]);
            // A long run of evidence for one state would push the others out of floating-point range.
            bucket.shuffle(&mut stream(0, 0));
            let sizes: Vec<f64> = bucket.iter().map(|&factor| volume(states, &scopes[factor]) as f64).collect();
            let mut bucket: Vec<usize> = argsort(&sizes).into_iter().map(|index| bucket[index as usize]).collect();
            bucket.resize(bucket.len().max(2), given);
            let mut product = bucket[0];
            for (index, &factor) in bucket.iter().enumerate().skip(1) {
                let mut union = scopes[factor].clone();
                union.extend(scopes[product].iter().filter(|variable| !scopes[factor].contains(variable)));
                cells = cells.saturating_add(volume(states, &union));
                if cells > MAX_CELLS {
                    return Err(too_dense());
                }
                let summed = order.get(place).filter(|_| index + 1 == bucket.len());
                let result: Vec<usize> = union.iter().copied().filter(|variable| Some(variable) != summed).collect();
                let cells = positions(states, &union, [&scopes[product], &scopes[factor], &result]);
                joins.push(Join { inputs: [product, factor], cells });
                product = scopes.len();
                scopes.push(result);
            }
            if place < order.len() {
                buckets[first_place(&scopes[product]).unwrap_or(order.len())].push(product);
            }
        }
        let values: Vec<Vec<f64>> = scopes.iter().map(|scope| vec![1.0; volume(states, scope)]).collect();
        Ok(Self { gradients: values.clone(), values, joins, given, cells })
    }

    /// The result, by state of the kept variable, as of the last [`Self::evaluate`] or [`Self::sweep`].
    pub fn result(&self) -> &[f64] {
        &self.values[self.values.len() - 1]
    }

    pub fn evaluate(&mut self) {
        (self.given + 1..self.values.len()).for_each(|factor| self.multiply(factor));
    }

    fn multiply(&mut self, factor: usize) {
        let Join { inputs: [left, right], cells } = &self.joins[factor - self.given - 1];
        let (inputs, results) = self.values.split_at_mut(factor);
        accumulate(cells.iter().copied(), &inputs[*left], &inputs[*right], &mut results[0]);
    }

    /// Shows `visit` each given factor with the gradient of `weights · result`, up to scale. It may change
    /// the factor and return true; later gradients and the result then reflect the change. The whole sweep
    /// costs at most three evaluations, and must follow one.
    pub fn sweep(&mut self, weights: &[f64], mut visit: impl FnMut(usize, &[f64], &mut [f64]) -> bool) {
        let root = self.values.len() - 1;
        self.gradients[root].copy_from_slice(weights);
        let mut changes = 0_usize;
        // Each entry is a factor, how many of its inputs are done, and the count of changes on entering it.
        let mut path = vec![(root, 0, 0)];
        while let Some((factor, side, changes_before)) = path.pop() {
            if factor < self.given {
                changes += usize::from(visit(factor, &self.gradients[factor], &mut self.values[factor]));
            } else if factor > self.given && side < 2 {
                let Join { inputs, cells } = &self.joins[factor - self.given - 1];
                let (below, own) = self.gradients.split_at_mut(factor);
                let cells = cells.iter().map(|cell| [cell[2], cell[1 - side], cell[side]]);
                accumulate(cells, &own[0], &self.values[inputs[1 - side]], &mut below[inputs[side]]);
                path.extend([(factor, side + 1, changes_before), (inputs[side], 0, changes)]);
            } else if changes > changes_before {
                self.multiply(factor);
            }
        }
    }
}

fn accumulate(cells: impl Iterator<Item = [u32; 3]>, left: &[f64], right: &[f64], result: &mut [f64]) {
    result.fill(0.0);
    for [a, b, target] in cells {
        result[target as usize] += left[a as usize] * right[b as usize];
    }
    rescale(result);
}

/// Always eliminates the variable whose neighbors have the fewest configurations.
fn elimination_order(states: &[usize], scopes: &[Vec<usize>], kept: Option<usize>) -> Result<Vec<usize>> {
    let mut neighbors: Vec<Option<HashSet<usize>>> = vec![None; states.len()];
    for scope in scopes {
        for &variable in scope.iter().filter(|&&variable| Some(variable) != kept) {
            neighbors[variable].get_or_insert_default().extend(scope.iter().filter(|&&other| other != variable));
        }
    }
    let size = |around: &HashSet<usize>| match around.len() {
        ..30 => around.iter().fold(1_usize, |size, &other| size.saturating_mul(states[other])),
        _ => usize::MAX,
    };
    let entry = |variable: usize, around: &HashSet<usize>| Reverse((size(around), variable));
    let mut queue: BinaryHeap<_> =
        neighbors.iter().zip(0..).filter_map(|(around, variable)| Some(entry(variable, around.as_ref()?))).collect();
    let mut order = Vec::new();
    while let Some(Reverse((cells, variable))) = queue.pop() {
        // An entry is out of date if the variable has gone or its neighbors have changed.
        let Some(around) = neighbors[variable].take_if(|around| size(around) == cells) else { continue };
        if cells > MAX_CELLS {
            return Err(too_dense());
        }
        order.push(variable);
        for &neighbor in &around {
            if let Some(own) = &mut neighbors[neighbor] {
                own.remove(&variable);
                own.extend(around.iter().filter(|&&other| other != neighbor));
                queue.push(entry(neighbor, own));
            }
        }
    }
    Ok(order)
}
