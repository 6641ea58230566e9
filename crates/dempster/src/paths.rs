//! Shortest paths, where a path's length is the product of its ratios. The shortest from `k` to `l` is the
//! largest value of `theta[l] / theta[k]` in the polytope.
//!
//! Ratios below 1 would mislead Dijkstra's algorithm. Measured against the polytope's anchor none is below 1,
//! so a search takes O(K^2) time for K categories and needs no logarithms.

use crate::polytope::Polytope;
use crate::variates::normalize;

/// Working memory for searches in polytopes of one size.
#[derive(Clone)]
pub struct Paths {
    lengths: Vec<f64>,
    /// The categories in the order the last search settled them.
    pub(crate) order: Vec<usize>,
}

impl Paths {
    pub fn new(size: usize) -> Self {
        Self { lengths: vec![0.0; size], order: (0..size).collect() }
    }

    /// The largest `theta[l] / theta[start]`, for each `l`.
    pub fn out_of(&mut self, polytope: &Polytope, start: usize) -> &[f64] {
        self.search(start, |settled, open| polytope.ratio(settled, open), |l, length| length / polytope.anchor[l])
    }

    /// The largest `theta[end] / theta[l]`, for each `l`. Row `end` plays no part.
    pub fn leading_to(&mut self, polytope: &Polytope, end: usize) -> &[f64] {
        self.search(end, |settled, open| polytope.ratio(open, settled), |l, length| length * polytope.anchor[l])
    }

    /// The point of the polytope where `category` is most probable (section 3.2.1).
    pub fn maximizer(&mut self, polytope: &Polytope, category: usize) -> &[f64] {
        self.leading_to(polytope, category);
        self.lengths.iter_mut().for_each(|length| *length = 1.0 / *length);
        normalize(&mut self.lengths);
        &self.lengths
    }

    /// A point of the polytope where `category` is least probable.
    pub fn minimizer(&mut self, polytope: &Polytope, category: usize) -> &[f64] {
        if !polytope.is_observed(category) {
            // Favouring any other category leaves nothing for an empty one.
            return self.maximizer(polytope, usize::from(category == 0));
        }
        self.out_of(polytope, category);
        normalize(&mut self.lengths);
        &self.lengths
    }

    #[inline]
    fn search(&mut self, first: usize, edge: impl Fn(usize, usize) -> f64, key: impl Fn(usize, f64) -> f64) -> &[f64] {
        let (lengths, order) = (&mut self.lengths[..], &mut self.order[..]);
        for (l, (length, entry)) in lengths.iter_mut().zip(order.iter_mut()).enumerate() {
            (*length, *entry) = (f64::INFINITY, l);
        }
        lengths[first] = 1.0;
        order.swap(0, first);
        for step in 1..order.len() {
            let settled = order[step - 1];
            let reached = lengths[settled];
            if reached == f64::INFINITY {
                break;
            }
            // Positive numbers are ordered as their bits, which WebAssembly can choose between without a branch.
            // An empty category's key may be NaN, whose bits are above those of infinity.
            let (mut nearest, mut least) = (step, f64::INFINITY.to_bits());
            for (position, &open) in order.iter().enumerate().skip(step) {
                let length = f64::from_bits((reached * edge(settled, open)).to_bits().min(lengths[open].to_bits()));
                lengths[open] = length;
                let distance = key(open, length).to_bits();
                (nearest, least) = if distance < least { (position, distance) } else { (nearest, least) };
            }
            order.swap(step, nearest);
        }
        lengths
    }
}
