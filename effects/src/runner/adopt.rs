//! Taking over lights that something else has lit.

use core::pin::pin;

use embassy_sync::blocking_mutex::raw::RawMutex;
use embedded_hal_async::i2c::I2c;
use pca_led::Driver;

use super::Runner;
use super::voice::Voice;
use super::waiting::Delay;
use crate::output::staged_duty;

impl<M: RawMutex, BUS: I2c> Runner<'_, M, BUS> {
    /// Takes over the light that the chips give now, as from a boot loader. Call it before the first
    /// command, and before [`run`](Self::run).
    ///
    /// It only reads. Each light then stays as it is, blinking too, until its first command, which starts
    /// from the colour that was found. Fine dimming takes a chip's group controller at once, so there a
    /// blink is held lit. A chip that cannot be read is started dark, as without this call.
    ///
    /// Returns how many chips were read.
    ///
    /// # Cancel safety
    ///
    /// It may be dropped at any await, and called again.
    pub async fn adopt(&mut self) -> usize {
        let engine = &mut self.engine;
        let mut adopted = 0;
        for index in 0..engine.chips.all.len() {
            let Some(chip) = engine.chips.all.get_mut(index) else { break };
            engine.waiting.restart();
            let result = {
                let mut bus = engine.waiting.take(self.bus).await;
                let mut driver = Driver::new(&mut *bus, Delay, chip);
                engine.waiting.timed(pin!(driver.adopt())).await
            };
            adopted += usize::from(matches!(result, Some(Ok(()))));
            if engine.chips.is_fine(index) {
                engine.chips.take_group(index);
            }
        }

        let (chips, lights) = (&engine.chips, &mut engine.lights);
        for ((voice, slot), layout) in
            lights.voices.iter_mut().zip(lights.pass.slots).zip(lights.pass.layouts)
        {
            let mut duties = [0; 4];
            for (duty, channel) in duties.iter_mut().zip(layout.channels()) {
                let chip = chips.all.get(chips.locate(channel.address, voice.home.index()));
                *duty = chip.map_or(0, |chip| staged_duty(chip, channel.number));
            }
            let color = layout.color_of(duties);
            if slot.assume(color) {
                *voice = Voice::untouched(voice.home, color);
            }
        }
        adopted
    }
}
