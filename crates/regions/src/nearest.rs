//! Euclidean distances to the nearest of a row's centers.
//!
//! Points are first rounded to a grid of 16-bit numbers, on which one instruction multiplies eight coordinates.
//! That finds the likeliest four centers, which are then measured in full precision. If rounding could have hidden
//! a nearer center, all are measured, so the grid never changes an answer.

use leeway_numerics::simd::wide::{bytemuck::cast, f64x4, i16x8, i32x4};

/// With fewer points or centers than this, the grid costs more than it saves.
const LEAST_FOR_GRID: usize = 16;

/// Points in groups of four, one in each lane. The last point fills any spare lanes.
#[derive(Default)]
struct Groups {
    /// For each group, each output in units.
    exact: Vec<f64x4>,
    /// For each group, the squared lengths on the grid, and then each two outputs as the halves of a lane.
    rounded: Vec<i32x4>,
}

impl Groups {
    #[inline(always)]
    fn load(&mut self, points: &[f64], unit: &[f64]) {
        let outputs = unit.len();
        self.exact.resize((points.len() / outputs).div_ceil(4) * outputs, f64x4::ZERO);
        for (group, lanes) in points.chunks(4 * outputs).zip(self.exact.chunks_exact_mut(outputs)) {
            let point = |lane: usize| &group[(lane * outputs).min(group.len() - outputs)..][..outputs];
            let (a, b, c, d) = (point(0), point(1), point(2), point(3));
            for output in 0..outputs {
                lanes[output] = f64x4::from_array([a[output], b[output], c[output], d[output]]);
            }
        }
        for (output, &unit) in unit.iter().enumerate().filter(|&(_, &unit)| unit != 1.0) {
            self.exact[output..].iter_mut().step_by(outputs).for_each(|values| *values /= f64x4::splat(unit));
        }
    }

    /// The largest gap from `origin` in any output.
    #[inline(always)]
    fn reach(&self, origin: &[f64x4]) -> f64 {
        let mut reach = f64x4::ZERO;
        for lanes in self.exact.chunks_exact(origin.len()) {
            let gaps = lanes.iter().zip(origin).map(|(&values, &origin)| (values - origin).abs());
            reach = reach.fast_max(gaps.fold(f64x4::ZERO, f64x4::fast_max));
        }
        reach.to_array().into_iter().fold(0.0, f64::max)
    }

    /// The coordinates, but not the squared lengths, are multiplied by `factor` after rounding.
    #[inline(always)]
    fn round(&mut self, origin: &[f64x4], scale: f64, factor: i16) {
        // Adding this pushes the fraction off the end of the mantissa.
        let to_grid = |values: f64x4, origin: f64x4| {
            let words: [i32; 8] = cast((values - origin) * scale + 6_755_399_441_055_744.0);
            i32x4::from_array([words[0], words[2], words[4], words[6]])
        };
        let (outputs, width) = (origin.len(), 1 + origin.len().div_ceil(2));
        self.rounded.resize(self.exact.len() / outputs * width, i32x4::ZERO);
        for (lanes, rounded) in self.exact.chunks_exact(outputs).zip(self.rounded.chunks_exact_mut(width)) {
            let mut squares = i32x4::ZERO;
            for (pair, packed) in rounded[1..].iter_mut().enumerate() {
                let at = |output: usize| to_grid(lanes[output], origin[output]);
                let high = if 2 * pair + 1 < outputs { at(2 * pair + 1) << 16 } else { i32x4::ZERO };
                let halves: i16x8 = cast(at(2 * pair) & i32x4::splat(0xffff) | high);
                squares += halves.dot(halves);
                *packed = cast(halves * factor);
            }
            rounded[0] = squares;
        }
    }
}

/// The squared distances from one lane of `point` to a group of centers.
#[inline(always)]
fn squares(point: &[f64x4], lane: usize, centers: &[f64x4]) -> f64x4 {
    let mut sums = f64x4::ZERO;
    for (own, &center) in point.iter().zip(centers) {
        let gaps = f64x4::splat(own.as_array()[lane]) - center;
        sums += gaps * gaps;
    }
    sums
}

#[inline(always)]
fn least_lane(values: f64x4) -> f64 {
    let [a, b, c, d] = values.to_array();
    let halves = f64x4::from_array([a, b, a, b]).fast_min(f64x4::from_array([c, d, c, d]));
    let [a, b, ..] = halves.to_array();
    halves.fast_min(f64x4::from_array([b, a, b, a])).to_array()[0]
}

/// For two groups of rounded points, the lowest and the second lowest of `|c|² - 2 p·c` among the groups of
/// centers. The bits of `tag` are replaced by the group's number.
#[inline(always)]
fn two_lowest(points: [&[i32x4]; 2], centers: &[i32x4], width: usize, tag: i32) -> [[i32x4; 2]; 2] {
    let points = points.map(|group| &group[..width]);
    let (mut found, mut number) = ([[i32x4::splat(i32::MAX); 2]; 2], i32x4::ZERO);
    for group in centers.chunks_exact(width) {
        let mut sums = [[i32x4::ZERO; 4]; 2];
        let mut add = |entry: usize, term: &dyn Fn(i32x4, i32x4) -> i32x4| {
            for (lane, &center) in group[entry].as_array().iter().enumerate() {
                let center = i32x4::splat(center);
                sums[0][lane] += term(points[0][entry], center);
                sums[1][lane] += term(points[1][entry], center);
            }
        };
        add(0, &|_, square| square);
        for entry in 1..width {
            add(entry, &|point, center| cast::<_, i16x8>(point).dot(cast(center)));
        }
        for ([lowest, second], [a, b, c, d]) in found.iter_mut().zip(sums) {
            let tagged = a.min(b).min(c.min(d)) & i32x4::splat(!tag) | number;
            (*lowest, *second) = (lowest.min(tagged), second.min(lowest.max(tagged)));
        }
        number += i32x4::ONE;
    }
    found
}

/// Room that is reused from row to row.
#[derive(Default)]
pub(crate) struct Search {
    centers: Groups,
    points: Groups,
    origin: Vec<f64x4>,
}

impl Search {
    /// Writes each point's distance to its nearest center, with outputs divided by their `unit`.
    pub fn measure(&mut self, centers: &[f64], points: &[f64], unit: &[f64], distances: &mut [f64]) {
        // With a constant number of outputs the loops over them unroll.
        match *unit {
            [a, b] => self.measure_in(&[a, b], centers, points, distances),
            _ => self.measure_in(unit, centers, points, distances),
        }
    }

    #[inline(always)]
    fn measure_in(&mut self, unit: &[f64], centers: &[f64], points: &[f64], distances: &mut [f64]) {
        let outputs = unit.len();
        self.centers.load(centers, unit);
        self.points.load(points, unit);
        if centers.len().min(points.len()) >= LEAST_FOR_GRID * outputs
            && let Some(scale) = self.round(outputs)
        {
            return self.measure_by_grid(outputs, scale, distances);
        }
        distances.iter_mut().enumerate().for_each(|(index, distance)| *distance = self.measure_all(outputs, index));
    }

    /// Puts everything on the finest grid whose squared distances fit in 31 bits, and gives its steps in a unit.
    #[inline(always)]
    fn round(&mut self, outputs: usize) -> Option<f64> {
        self.origin.clear();
        self.origin.extend(self.centers.exact[..outputs].iter().map(|lanes| f64x4::splat(lanes.as_array()[0])));
        let origin = &self.origin[..outputs];
        let reach = self.centers.reach(origin).max(self.points.reach(origin));
        let scale = ((f64::from(1 << 29) / outputs.max(2) as f64).sqrt() - 1.0) / reach;
        // Beyond this range, squares in full precision may underflow or overflow.
        if !(1e-100..1e100).contains(&scale) {
            return None;
        }
        for (groups, factor) in [(&mut self.centers, -2), (&mut self.points, 1)] {
            groups.round(origin, scale, factor);
        }
        Some(scale)
    }

    #[inline(always)]
    fn measure_all(&self, outputs: usize, index: usize) -> f64 {
        let point = &self.points.exact[index / 4 * outputs..][..outputs];
        let groups = self.centers.exact.chunks_exact(outputs).map(|group| squares(point, index % 4, group));
        least_lane(groups.fold(f64x4::splat(f64::INFINITY), f64x4::fast_min)).sqrt()
    }

    #[inline(always)]
    fn measure_by_grid(&self, outputs: usize, scale: f64, distances: &mut [f64]) {
        let (Self { centers, points, .. }, width) = (self, 1 + outputs.div_ceil(2));
        let tag = (centers.exact.len() / outputs).next_power_of_two() as i32 - 1;
        // Rounding moves each gap by at most one step in each output.
        let slack = 1.001 * (outputs as f64).sqrt();
        let mut found = [[i32x4::ZERO; 2]; 2];
        for (group, distances) in distances.chunks_mut(4).enumerate() {
            let rounded = &points.rounded[group * width..];
            if group % 2 == 0 {
                let next = if rounded.len() > width { &rounded[width..] } else { rounded };
                found = two_lowest([rounded, next], &centers.rounded, width, tag);
            }
            let ([lowest, second], point) = (found[group % 2], &points.exact[group * outputs..][..outputs]);
            let likeliest = (lowest & i32x4::splat(tag)).to_array();
            let own =
                |lane: usize| squares(point, lane, &centers.exact[likeliest[lane] as usize * outputs..][..outputs]);
            let nearest =
                f64x4::from_array([least_lane(own(0)), least_lane(own(1)), least_lane(own(2)), least_lane(own(3))])
                    .sqrt();
            let others = f64x4::from_i32x4((second & i32x4::splat(!tag)) + rounded[0]);
            let bound = nearest * scale + slack;
            let (is_sure, nearest) = ((bound * bound).simd_le(others).to_bitmask(), nearest.to_array());
            if let (0b1111, Some(all)) = (is_sure, distances.first_chunk_mut()) {
                *all = nearest;
                continue;
            }
            for (lane, distance) in distances.iter_mut().enumerate() {
                *distance =
                    if is_sure >> lane & 1 == 1 { nearest[lane] } else { self.measure_all(outputs, 4 * group + lane) };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{normal, stream};

    #[test]
    fn distances_equal_those_of_a_plain_loop_to_the_last_bit() {
        let shapes: [fn(f64) -> f64; 7] =
            [|z| z, f64::round, f64::signum, |z| z.powi(-3), |z| 1e9 + 1e-6 * z, |z| 1e-160 * z, |z| 1e160 * z];
        let (mut random, mut search) = (stream(0, 0), Search::default());
        for shape in shapes {
            for outputs in [1, 2, 3, 8, 41] {
                for counts in [[1, 1], [100, 1], [3, 20], [16, 16], [17, 29], [100, 100], [515, 70]] {
                    let unit: Vec<f64> = (0..outputs).map(|output| 1.0 + (output % 3) as f64).collect();
                    let [centers, points] =
                        counts.map(|count| Vec::from_iter((0..count * outputs).map(|_| shape(normal(&mut random)))));
                    let mut distances = vec![0.0; counts[1]];
                    search.measure(&centers, &points, &unit, &mut distances);
                    for (point, distance) in points.chunks(outputs).zip(distances) {
                        let square = |center: &[f64]| -> f64 {
                            (0..outputs).map(|k| point[k] / unit[k] - center[k] / unit[k]).map(|gap| gap * gap).sum()
                        };
                        assert_eq!(distance, centers.chunks(outputs).map(square).fold(f64::INFINITY, f64::min).sqrt());
                    }
                }
            }
        }
    }
}
