//! Brute force at the speed of a single-precision matrix product, with double-precision answers.
//!
//! The product gives a lower bound on each distance that allows for its own rounding. Only points whose
//! bound could still make the shortlist are measured exactly.

use crate::{Neighbors, shortlist::Shortlist};
use leeway_numerics::scalar::larger;
use leeway_numerics::{Matrix, simd::wide::f32x4};

/// The inner loop holds `PANEL` points against `GROUP` queries in eight vector registers.
const PANEL: usize = 8;
const GROUP: usize = 4;
/// Queries that share one pass over the points.
const BATCH: usize = 128;
/// The vector pairs (32 bytes each) of a tile, which stays in cache while a batch visits it.
const TILE: usize = 2048;

pub struct Blocked {
    points: Vec<f64>,
    centre: Vec<f64>,
    /// Brings centred points into [-1, 1].
    scale: f64,
    /// Just below 1, by more than the relative rounding error of the product.
    shrink: f64,
    /// For each panel, its shrunken squared norms and then its coordinates, dimension by dimension.
    panels: Vec<[f32x4; 2]>,
}

/// Up to `GROUP` queries, ready for the product.
struct Group<'a> {
    queries: Vec<&'a [f64]>,
    /// Minus twice each coordinate, in all lanes.
    coordinates: Vec<[f32x4; GROUP]>,
    norms: [f64; GROUP],
    /// A point whose product exceeds this cannot make the query's shortlist.
    limits: [f32x4; GROUP],
}

impl Blocked {
    pub fn new(points: Matrix) -> Self {
        let (rows, columns) = (points.rows(), points.columns());
        let centre: Vec<f64> = (0..columns).map(|j| points.column(j).map(|value| value / rows as f64).sum()).collect();
        let offsets = points.iter_rows().flat_map(|row| row.iter().zip(&centre).map(|(value, mean)| value - mean));
        let reach = offsets.fold(0.0, |reach, offset| larger(reach, offset.abs()));
        let scale = if reach > 1e-140 { 1.0 / reach } else { 1.0 };
        let shrink = 1.0 - (2 * columns + 16) as f64 * f64::from(f32::EPSILON);
        let mut panels = Vec::with_capacity(rows.div_ceil(PANEL) * (columns + 1));
        for panel in points.data().chunks(PANEL * columns) {
            let mut lanes = vec![[0.0_f32; PANEL]; columns + 1];
            lanes[0] = [f32::INFINITY; PANEL];
            for (lane, row) in panel.chunks_exact(columns).enumerate() {
                let mut norm = 0.0;
                for (j, value) in row.iter().enumerate() {
                    let value = (value - centre[j]) * scale;
                    lanes[j + 1][lane] = value as f32;
                    norm += value * value;
                }
                lanes[0][lane] = (norm * shrink) as f32;
            }
            panels.extend(lanes.iter().map(|&[a, b, c, d, e, f, g, h]| [[a, b, c, d].into(), [e, f, g, h].into()]));
        }
        Self { points: points.data().to_vec(), centre, scale, shrink, panels }
    }

    pub fn search(&self, queries: Matrix, count: usize, found: &mut Neighbors) {
        let columns = self.centre.len();
        let panels_per_tile = TILE.div_ceil(columns + 1);
        let mut shortlists: Vec<Shortlist> = (0..BATCH.min(queries.rows())).map(|_| Shortlist::new(count)).collect();
        for batch in queries.data().chunks(BATCH * columns) {
            let mut groups: Vec<Group> = batch.chunks(GROUP * columns).map(|rows| self.group(rows)).collect();
            for (index, tile) in self.panels.chunks(panels_per_tile * (columns + 1)).enumerate() {
                for (group, shortlists) in groups.iter_mut().zip(shortlists.chunks_mut(GROUP)) {
                    self.scan(tile, index * panels_per_tile * PANEL, group, shortlists);
                }
            }
            shortlists[..batch.len() / columns].iter_mut().for_each(|shortlist| shortlist.drain_into(found));
        }
    }

    fn group<'a>(&self, rows: &'a [f64]) -> Group<'a> {
        let mut group = Group {
            queries: rows.chunks_exact(self.centre.len()).collect(),
            coordinates: vec![[f32x4::ZERO; GROUP]; self.centre.len()],
            norms: [0.0; GROUP],
            limits: [f32x4::splat(f32::NEG_INFINITY); GROUP],
        };
        for (slot, query) in group.queries.iter().enumerate() {
            for (j, value) in query.iter().enumerate() {
                let value = (value - self.centre[j]) * self.scale;
                group.coordinates[j][slot] = f32x4::splat(-2.0 * value as f32);
                group.norms[slot] += value * value;
            }
            group.limits[slot] = f32x4::splat(f32::INFINITY);
        }
        group
    }

    fn scan(&self, tile: &[[f32x4; 2]], first: usize, group: &mut Group, shortlists: &mut [Shortlist]) {
        for (index, panel) in tile.chunks_exact(self.centre.len() + 1).enumerate() {
            let mut sums = [panel[0]; GROUP];
            for (&[low, high], coordinates) in panel[1..].iter().zip(&group.coordinates) {
                for (sum, &coordinate) in sums.iter_mut().zip(coordinates) {
                    *sum = [sum[0] + low * coordinate, sum[1] + high * coordinate];
                }
            }
            let is_far = |slot: usize| sums[slot].map(|sum| sum.simd_gt(group.limits[slot]));
            let far = [is_far(0), is_far(1), is_far(2), is_far(3)];
            let both = far.map(|[low, high]| low & high);
            if !(both[0] & both[1] & both[2] & both[3]).all() {
                let near = far.map(|[low, high]| !(low.to_bitmask() | high.to_bitmask() << 4) & 0xff);
                self.measure(near, first + index * PANEL, group, shortlists);
            }
        }
    }

    /// Measures the points marked in `near` exactly, summing in the order that the k-d tree does.
    #[inline(never)]
    fn measure(&self, near: [u32; GROUP], first: usize, group: &mut Group, shortlists: &mut [Shortlist]) {
        let columns = self.centre.len();
        for (slot, query) in group.queries.iter().enumerate().filter(|(slot, _)| near[*slot] != 0) {
            let points = self.points[first * columns..].chunks_exact(columns).take(PANEL).enumerate();
            for (lane, point) in points.filter(|(lane, _)| near[slot] >> lane & 1 == 1) {
                let squared = point.iter().zip(*query).fold(0.0, |sum, (a, b)| sum + (a - b) * (a - b));
                shortlists[slot].offer(squared, (first + lane) as u32);
            }
            // A query too remote for single precision keeps its infinite limit.
            if group.norms[slot] < 1e30 {
                let limit = shortlists[slot].bound() * self.scale * self.scale - self.shrink * group.norms[slot];
                group.limits[slot] = f32x4::splat(((limit + 1e-30) as f32).next_up());
            }
        }
    }
}
