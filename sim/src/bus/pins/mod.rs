//! The bus at the level of its two lines, for a bit-banged controller.

mod decoder;
mod lines;
mod timing;

use core::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

pub(super) use self::lines::{Line, Lines};
use super::Bus;

/// The controller's open-drain pin on SCL or SDA, from [`Bus::pins`].
///
/// Setting it high releases the line. Reading it gives the line's level, which is low if anything pulls it low.
/// Neither takes time. Edges that come too soon for the bus's speed class still work, and are reported as
/// [`MisuseKind::Timing`](crate::MisuseKind::Timing). A line that stays low for 25 ms makes every PCA963x drop
/// the transfer, with whatever waited for a STOP.
#[derive(Debug)]
pub struct Pin {
    pub(super) bus: Bus,
    pub(super) line: Line,
}

impl Pin {
    fn drive(&self, high: bool) {
        self.bus.0.lines.borrow_mut().drive(&mut self.bus.protocol(), self.line, high);
    }

    fn level(&self) -> bool {
        self.bus.0.lines.borrow_mut().level(&mut self.bus.protocol(), self.line)
    }
}

impl ErrorType for Pin {
    type Error = Infallible;
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.level())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.level())
    }
}

impl OutputPin for Pin {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.drive(true);
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.drive(false);
        Ok(())
    }
}
