//! Registers under their data-sheet names.

use core::borrow::BorrowMut;

use super::Pca9551;
use crate::Invalid;
use crate::chip::RegisterOf;

/// A register of a PCA9551, for [`Driver::read_register`](crate::Driver::read_register) and
/// [`Driver::write_register`](crate::Driver::write_register).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Register {
    /// INPUT, the level of the pins. It is read-only.
    Input,
    /// PSC0: BLINK0 has a period of `(PSC0 + 1) / 38` s.
    Psc0,
    /// PWM0: BLINK0 is lit for `(256 - PWM0) / 256` of its period.
    Pwm0,
    /// PSC1.
    Psc1,
    /// PWM1.
    Pwm1,
    /// LS0, the selectors of channels 0 to 3.
    Ls0,
    /// LS1, the selectors of channels 4 to 7.
    Ls1,
}

impl<C: BorrowMut<Pca9551>> RegisterOf<C> for Register {
    fn locate(self, _chip: &C) -> Result<u8, Invalid> {
        Ok(self as u8)
    }

    fn stage(self, chip: &mut C, value: u8) -> Result<(), Invalid> {
        let register = self as u8;
        if self == Self::Input {
            return Err(Invalid::ReservedValue { register, value });
        }
        chip.borrow_mut().cache.want(register, value);
        Ok(())
    }
}
