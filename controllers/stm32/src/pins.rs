//! SCL and SDA, which belong to the block except while the bus is freed.

use embassy_stm32::Peri;
use embassy_stm32::gpio::{AfType, Flex, OutputType, Pin, Speed};
use embassy_time::Delay;
use pca_led::bit_bang::{self, free_bus};

use crate::error::Error;

const SLEW: Speed = Speed::Medium;

/// An open-drain pin with no pull-up, which would spoil its tolerance of 5 V.
pub(crate) struct Line<'d> {
    pin: Flex<'d>,
    /// The alternate function that leads to the block.
    function: u8,
}

impl<'d> Line<'d> {
    pub(crate) fn new(function: u8, pin: Peri<'d, impl Pin>) -> Self {
        let mut line = Self { pin: Flex::new(pin), function };
        // Open drain comes first. A pin that resets to an alternate function would be push-pull for a moment.
        line.take_from_block();
        line.give_to_block();
        line
    }

    pub(crate) fn is_high(&self) -> bool {
        self.pin.is_high()
    }

    fn give_to_block(&mut self) {
        self.pin.set_as_af_unchecked(self.function, AfType::output(OutputType::OpenDrain, SLEW));
    }

    fn take_from_block(&mut self) -> &mut Flex<'d> {
        self.pin.set_high();
        self.pin.set_as_input_output(SLEW);
        &mut self.pin
    }
}

/// Ends whatever transfer a target may be in. The block has to be off.
pub(crate) fn free(scl: &mut Line<'_>, sda: &mut Line<'_>) -> Result<(), Error> {
    let freed = free_bus(scl.take_from_block(), sda.take_from_block(), Delay);
    scl.give_to_block();
    sda.give_to_block();
    freed.map_err(|error| if error == bit_bang::Error::SclStuck { Error::SclStuck } else { Error::SdaStuck })
}
