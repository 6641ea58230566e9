//! Sorts many scores in about linear time.

use leeway_numerics::order::{sort, sort_key};

const DIGIT_BITS: usize = 11;
/// Together they hold the sign, the exponent and 20 further bits, which tell most scores apart.
const DIGITS: usize = 3;
/// Below this length, the counts would cost more than they save.
const SHORTEST: usize = 4096;

fn leading_bits(value: f64) -> usize {
    (sort_key(value) >> 32) as u32 as usize ^ (1 << 31)
}

/// As [`sort`]: a radix sort on the leading bits, after which only scores that share those can be out of order.
pub(crate) fn long_sort(values: &mut [f64]) {
    if values.len() < SHORTEST {
        return sort(values);
    }
    let digit = |value: f64, place: usize| (leading_bits(value) >> (place * DIGIT_BITS)) & ((1 << DIGIT_BITS) - 1);
    let mut counts = [[0_u32; 1 << DIGIT_BITS]; DIGITS];
    for &value in &*values {
        (0..DIGITS).for_each(|place| counts[place][digit(value, place)] += 1);
    }
    // An odd number of passes that starts from the copy ends in `values`.
    let mut copy = values.to_vec();
    let (mut from, mut to) = (&mut copy[..], &mut *values);
    for (place, next) in counts.iter_mut().enumerate() {
        next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for &value in &*from {
            let slot = &mut next[digit(value, place)];
            to[*slot as usize] = value;
            *slot += 1;
        }
        (from, to) = (to, from);
    }
    values.chunk_by_mut(|a, b| leading_bits(*a) == leading_bits(*b)).filter(|run| run.len() > 1).for_each(sort);
}

#[cfg(test)]
mod tests {
    use super::*;
    use leeway_numerics::random::{normal, stream};

    #[test]
    fn equals_a_comparison_sort() {
        let mut random = stream(2, 0);
        let shapes: [fn(f64) -> f64; 4] = [|z| z, |z| 1e6 + z, f64::round, |z| z.signum() * (400.0 * z).exp()];
        for shape in shapes {
            let mut values: Vec<f64> = (0..10_001).map(|_| shape(normal(&mut random))).collect();
            let mut expected = values.clone();
            expected.sort_by(f64::total_cmp);
            long_sort(&mut values);
            assert!(values.iter().zip(expected).all(|(a, b)| a.to_bits() == b.to_bits()));
        }
    }
}
