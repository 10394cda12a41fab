//! What changes a board's chips before it runs.

use super::Board;
use crate::{Effect, Error, Output};

impl<O: Output> Board<'_, O> {
    /// Takes on the light that the chips have been found to give.
    pub(in crate::runner) fn adopt(&mut self) {
        let chips = &mut self.outputs.chips;
        self.engine.adopt(|layout| {
            let mut duties = [0; 4];
            for (duty, channel) in duties.iter_mut().zip(layout.channels()) {
                *duty = chips.duty_of(channel);
            }
            let color = layout.color_of(duties);
            let timing = layout.channels().iter().find_map(|channel| chips.blink_of(channel));
            (color, timing.map(|(period, lit)| Effect::blinking(color, period, lit)))
        });
        chips.forget_darkness();
        chips.retake_groups(|address| self.engine.restage(address));
    }

    pub(in crate::runner) fn enable_fine_dimming(&mut self, address: u8) -> Result<(), Error> {
        self.outputs.chips.enable_fine_dimming(address).map(|()| self.engine.restage(address))
    }
}
