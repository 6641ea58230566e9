//! The exact area of a union of discs, by Green's theorem over the arcs that no other disc covers.

use std::f64::consts::TAU;

#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub x: f64,
    pub y: f64,
    pub radius: f64,
}

/// Grows from 0 to 4 with the angle of a direction, and needs no trigonometry.
fn turn_of(x: f64, y: f64) -> f64 {
    let slope = x / (x.abs() + y.abs());
    if y >= 0.0 { 1.0 - slope } else { 3.0 + slope }
}

/// The inverse of [`turn_of`], in radians.
fn angle_of(turn: f64) -> f64 {
    let x = if turn <= 2.0 { 1.0 - turn } else { turn - 3.0 };
    let angle = (1.0 - x.abs()).atan2(x);
    if turn <= 2.0 { angle } else { TAU - angle }
}

impl Disc {
    /// The integral of (x dy - y dx) / 2 along an arc.
    fn swept(&self, from: f64, to: f64) -> f64 {
        let [from, to] = [from, to].map(angle_of);
        let chord = self.x * (to.sin() - from.sin()) - self.y * (to.cos() - from.cos());
        0.5 * self.radius * (self.radius * (to - from) + chord)
    }

    /// Adds the turns of this circle that `other` covers. Of two equal discs, the earlier covers the later.
    fn add_covered(&self, other: &Self, other_is_earlier: bool, covered: &mut Vec<[f64; 2]>) {
        let (dx, dy) = (other.x - self.x, other.y - self.y);
        let (squared, reach, spare) = (dx * dx + dy * dy, self.radius + other.radius, other.radius - self.radius);
        if squared >= reach * reach {
            return;
        }
        if squared <= spare * spare {
            if spare > 0.0 || (spare == 0.0 && other_is_earlier) {
                covered.push([0.0, 4.0]);
            }
            return;
        }
        // The cosine and sine of half of the covered angle, both times twice the radius times the distance.
        let along = squared - spare * reach;
        let across = ((reach * reach - squared) * (squared - spare * spare)).sqrt();
        let [from, to] = [-across, across].map(|across| turn_of(dx * along - dy * across, dy * along + dx * across));
        if across <= 1e-12 * along.abs() {
            covered.extend((along < 0.0).then_some([0.0, 4.0]));
        } else if from <= to {
            covered.push([from, to]);
        } else {
            covered.extend([[from, 4.0], [0.0, to]]);
        }
    }
}

/// The discs have radii of at most 1, and are reordered.
pub(crate) fn union_area(discs: &mut [Disc]) -> f64 {
    discs.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
    let (mut area, mut covered) = (0.0, Vec::new());
    for (index, disc) in discs.iter().enumerate() {
        covered.clear();
        let first = discs[..index].partition_point(|other| other.x < disc.x - 2.0);
        for (place, other) in discs.iter().enumerate().skip(first).take_while(|(_, other)| other.x <= disc.x + 2.0) {
            disc.add_covered(other, place < index, &mut covered);
        }
        covered.sort_unstable_by_key(|[from, _]| from.to_bits());
        let mut reached = 0.0;
        for &[from, to] in covered.iter().chain(&[[4.0, 4.0]]) {
            if from > reached {
                area += disc.swept(reached, from);
            }
            reached = to.max(reached);
        }
    }
    area
}
