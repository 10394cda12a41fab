//! The OE and RESET inputs.

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, OutputPin};

use super::Chip;

#[derive(Clone, Copy, Debug)]
pub(super) enum Input {
    OutputEnable,
    Reset,
}

/// A GPIO that drives a chip's OE or RESET input, from [`Chip::oe_pin`] or [`Chip::reset_pin`].
#[derive(Clone, Debug)]
pub struct ControlPin {
    pub(super) chip: Chip,
    pub(super) input: Input,
}

impl ControlPin {
    fn drive(&self, high: bool) {
        let mut package = self.chip.package();
        match self.input {
            Input::OutputEnable => package.change_board(|board| board.oe_is_high = high),
            Input::Reset => package.change_connections(|connections| connections.reset_is_high = high),
        }
    }
}

impl ErrorType for ControlPin {
    type Error = Infallible;
}

impl OutputPin for ControlPin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(true);
        Ok(())
    }
}
