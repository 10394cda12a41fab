//! Division by multiplying, which a Cortex-M0+ does several times as fast.

/// A number to divide by, from 1 to 65535.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    /// The number times `2^shift`, which is from 32768 to 65535.
    scaled: u32,
    shift: u32,
    reciprocal: u32,
}

impl Divisor {
    /// Zero is taken for one.
    pub(crate) const fn new(number: u16) -> Self {
        let (mut scaled, mut shift) = (if number == 0 { 1 } else { number as u32 }, 0);
        while scaled < 0x8000 {
            (scaled, shift) = (scaled << 1, shift + 1);
        }
        Self { scaled, shift, reciprocal: reciprocal(scaled) }
    }

    /// The quotient, rounded down. It has to be under 65536.
    pub(crate) const fn divide(self, dividend: u32) -> u16 {
        let dividend = dividend << self.shift;
        // Each guess is a little low, and the next deals with what that leaves.
        let mut quotient = ((dividend >> 16) * self.reciprocal) >> 14;
        quotient += (((dividend - quotient * self.scaled) >> 6) * self.reciprocal) >> 24;
        if dividend - quotient * self.scaled >= self.scaled {
            quotient += 1;
        }
        quotient as u16
    }
}

/// 2³⁰ / `value` for 32768..=65535, or a little less: a straight-line guess and two rounds of Newton's method.
pub(crate) const fn reciprocal(value: u32) -> u32 {
    const fn refine(value: u32, guess: u32) -> u32 {
        (guess * (((1 << 31) - value * guess) >> 14)) >> 16
    }
    refine(value, refine(value, 46_261 - ((value * 30_840) >> 16)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_divisor_is_exact_on_both_sides_of_a_whole_quotient() {
        for number in 1..=u16::MAX {
            let (divisor, number) = (Divisor::new(number), u32::from(number));
            for quotient in (0..=0xffff).step_by(4369).chain([1, 0x7fff, 0xfffe, number]) {
                for dividend in [quotient * number, quotient * number + number - 1] {
                    assert_eq!(
                        u32::from(divisor.divide(dividend)),
                        dividend / number,
                        "{dividend} / {number}"
                    );
                }
            }
        }
    }
}
