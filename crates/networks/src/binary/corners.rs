//! A table's expectation at every corner of its parents' intervals.
//!
//! The expectation is multilinear, so one pass per parent gives all corners: m·2^m steps for m parents,
//! where evaluating each corner alone takes 4^m.

use super::{Odds, Row};

/// Replaces one parent's two states, `stride` rows apart, by the ends of its message, and returns how
/// many ends there are. A precise message has one, which halves the table.
fn mix(table: &mut Vec<Row>, stride: usize, message: Odds) -> usize {
    let [low, high] = message.ends().map(|end| end.map(Row::splat));
    if message.lower == message.upper {
        let half = table.len() / 2;
        for start in (0..half).step_by(stride) {
            for offset in 0..stride {
                table[start + offset] =
                    table[2 * start + offset] * low[0] + table[2 * start + stride + offset] * low[1];
            }
        }
        table.truncate(half);
        return 1;
    }
    for block in table.chunks_exact_mut(2 * stride) {
        let (zeros, ones) = block.split_at_mut(stride);
        for (zero, one) in zeros.iter_mut().zip(ones) {
            (*zero, *one) = (*zero * low[0] + *one * low[1], *zero * high[0] + *one * high[1]);
        }
    }
    2
}

/// Mixes consecutive parents, the last of which has the given stride. Returns the stride before the first.
pub fn mix_all(table: &mut Vec<Row>, stride: usize, messages: &[Odds]) -> usize {
    messages.iter().rev().fold(stride, |stride, &message| stride * mix(table, stride, message))
}

/// Reusable room for tables in the making: one for each level of halving.
pub struct Corners([Vec<Row>; 7]);

impl Corners {
    pub fn new() -> Self {
        Self(Default::default())
    }

    /// The odds of a node before any evidence below it (A.1, A.2).
    pub fn prior(&mut self, table: &[Row], messages: &[Odds]) -> Odds {
        let corners = &mut self.0[0];
        table.clone_into(corners);
        mix_all(corners, 1, messages);
        let mut odds = Odds::EMPTY;
        for corner in corners.iter() {
            let [low, low_rest, high, high_rest] = corner.to_array();
            odds.include(low / low_rest, high / high_rest);
        }
        odds.limited()
    }

    /// The likelihood ratio sent to each parent, in order (A.9 to A.16, whose last "min" should be "max").
    pub fn likelihood_ratios(
        &mut self,
        table: &[Row],
        messages: &[Odds],
        likelihood: Odds,
        send: &mut impl FnMut(Odds),
    ) {
        // For each row, the least likelihood at both ends of the node's own ratio, then the greatest.
        let [a, b] = likelihood.ends();
        let [if_zero, if_one] = [0, 1].map(|state| Row::from_array([a[state], b[state], a[state], b[state]]));
        let (first, deeper) = self.0.split_at_mut(1);
        first[0].clear();
        first[0].extend(table.iter().map(|row| {
            let [low, low_rest, high, high_rest] = row.to_array();
            let (at_low, at_high) = (if_one * low + if_zero * low_rest, if_one * high + if_zero * high_rest);
            let (least, most) = (at_low.fast_min(at_high).to_array(), at_low.fast_max(at_high).to_array());
            Row::from_array([least[0], least[1], most[2], most[3]])
        }));
        leave_each_out(&first[0], 1, messages, deeper, send);
    }
}

/// Mixes all parents but one, for each in turn. Halving the list shares the work between them.
fn leave_each_out(table: &[Row], stride: usize, messages: &[Odds], room: &mut [Vec<Row>], send: &mut impl FnMut(Odds)) {
    if messages.len() == 1 {
        return send(likelihood_ratio(table, stride));
    }
    let (left, right) = messages.split_at(messages.len() / 2);
    let (own, deeper) = room.split_at_mut(1);
    let own = &mut own[0];
    table.clone_into(own);
    let left_stride = mix_all(own, stride, right);
    leave_each_out(own, left_stride, left, deeper, send);
    table.clone_into(own);
    mix_all(own, stride << right.len(), left);
    leave_each_out(own, stride, right, deeper, send);
}

fn likelihood_ratio(table: &[Row], stride: usize) -> Odds {
    let mut odds = Odds::EMPTY;
    for block in table.chunks_exact(2 * stride) {
        for (zero, one) in block[..stride].iter().zip(&block[stride..]) {
            let [least_a, least_b, most_a, most_b] = zero.to_array();
            let ratios = (*one / Row::from_array([most_a, most_b, least_a, least_b])).to_array();
            odds.include(ratios[0], ratios[2]);
            odds.include(ratios[1], ratios[3]);
        }
    }
    odds.limited()
}
