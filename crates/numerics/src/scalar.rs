//! Stand-ins for `f64` methods in hot loops. In WebAssembly those are calls to software routines, which branch and
//! keep a loop from being vectorised.

/// The bits of 2^(j / 32), correctly rounded.
#[rustfmt::skip]
static POWERS: [u64; 32] = [
    0x3ff0_0000_0000_0000, 0x3ff0_59b0_d315_8574, 0x3ff0_b558_6cf9_890f, 0x3ff1_1301_d012_5b51,
    0x3ff1_72b8_3c7d_517b, 0x3ff1_d487_3168_b9aa, 0x3ff2_387a_6e75_6238, 0x3ff2_9e9d_f51f_dee1,
    0x3ff3_06fe_0a31_b715, 0x3ff3_71a7_373a_a9cb, 0x3ff3_dea6_4c12_3422, 0x3ff4_4e08_6061_892d,
    0x3ff4_bfda_d536_2a27, 0x3ff5_342b_569d_4f82, 0x3ff5_ab07_dd48_5429, 0x3ff6_247e_b03a_5585,
    0x3ff6_a09e_667f_3bcd, 0x3ff7_1f75_e8ec_5f74, 0x3ff7_a114_73eb_0187, 0x3ff8_2589_994c_ce13,
    0x3ff8_ace5_422a_a0db, 0x3ff9_3737_b0cd_c5e5, 0x3ff9_c491_82a3_f090, 0x3ffa_5503_b23e_255d,
    0x3ffa_e89f_995a_d3ad, 0x3ffb_7f76_f2fb_5e47, 0x3ffc_199b_dd85_529c, 0x3ffc_b720_dcef_9069,
    0x3ffd_5818_dcfb_a487, 0x3ffd_fc97_337b_9b5f, 0x3ffe_a4af_a2a4_90da, 0x3fff_5076_5b6e_4540,
];
/// ln(2) / 32 in two parts. The first ends in 20 zero bits, so its product with a count of steps is exact.
const STEP: [f64; 2] = [0.021660849390173098, 2.325192846878874e-12];
/// Adding this leaves the nearest integer in the last bits of the sum.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// e^x to within about one unit in the last place (Tang, "Table-driven implementation of the exponential function").
#[inline]
pub fn exp(x: f64) -> f64 {
    if x.abs() < 650.0 {
        let shifted = x * (32.0 * std::f64::consts::LOG2_E) + ROUNDER;
        let (steps, bits) = (shifted - ROUNDER, shifted.to_bits());
        let power = f64::from_bits(POWERS[bits as usize % 32].wrapping_add(bits >> 5 << 52));
        let r = x - steps * STEP[0] - steps * STEP[1];
        let square = r * r;
        let tail = (0.5 + r * (1.0 / 6.0)) + square * ((1.0 / 24.0 + r * (1.0 / 120.0)) + square * (1.0 / 720.0));
        power + power * (r + square * tail)
    } else {
        x.exp()
    }
}

/// The larger of the two, or `first` if either is NaN.
#[inline]
pub fn larger(first: f64, second: f64) -> f64 {
    if first < second { second } else { first }
}

/// The smaller of the two, or `first` if either is NaN.
#[inline]
pub fn smaller(first: f64, second: f64) -> f64 {
    if second < first { second } else { first }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{stream, uniform};

    #[test]
    fn exp_is_within_one_step_of_the_standard_one_over_its_whole_range() {
        let mut random = stream(0, 0);
        for reach in [1e-12, 0.02, 1.0, 30.0, 760.0] {
            for _ in 0..200_000 {
                let x = reach * (2.0 * uniform(&mut random) - 1.0);
                assert!(exp(x).to_bits().abs_diff(x.exp().to_bits()) <= 1, "x = {x}");
            }
        }
        assert_eq!([0.0, f64::NEG_INFINITY, f64::INFINITY].map(exp), [1.0, 0.0, f64::INFINITY]);
        assert!(exp(f64::NAN).is_nan());
    }
}
