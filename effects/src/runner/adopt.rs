//! Taking over lights that something else has lit.

use core::pin::pin;

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_time::Delay;
use embedded_hal_async::i2c::I2c;
use pca_led::Driver;

use super::Runner;
use super::transfer::{Stopwatch, kind_of};
use crate::time::Instant;
use crate::{Output, clock, optional};

impl<M: RawMutex, BUS: I2c, O: Output> Runner<'_, M, BUS, O> {
    /// Takes over the light that the chips give now, as from a boot loader. Call it before the first
    /// command, and before [`run`](Self::run).
    ///
    /// It only reads. Each light then stays as it is until its first command, which starts from the colour that was
    /// found. A blink goes on as the light's base effect, until a new one replaces it. A chip that cannot be read is
    /// started dark, as without this call.
    ///
    /// Returns how many chips were read.
    ///
    /// # Cancel safety
    ///
    /// It may be dropped at any await, and called again.
    pub async fn adopt(&mut self) -> usize {
        optional::CHIP_BLINKS.link();
        let mut adopted = 0;
        for index in 0..self.board.chip_count() {
            let Some(chip) = self.board.chip_mut(index) else { break };
            let mut bus = self.turns.take(self.bus).await;
            let stopwatch = Stopwatch::new(clock::now(), self.timeout, Instant::NEVER);
            let mut driver = Driver::new(&mut *bus, Delay, chip);
            let ended = stopwatch.time(pin!(driver.adopt()), &mut self.alarm, kind_of).await;
            self.turns.note_release(ended.at);
            adopted += usize::from(ended.result.is_ok());
        }
        self.board.adopt();
        adopted
    }
}
