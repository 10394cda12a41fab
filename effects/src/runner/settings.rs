//! What can be set before a runner runs.

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_time::{Duration, TICK_HZ};
use pca_led::AnyChip;

use super::care::beats;
use super::{Runner, budget};
use crate::layout::find_chip;
use crate::{Error, time};

/// Settings. Make them before [`run`](Self::run), or between two runs.
impl<M: RawMutex, BUS> Runner<'_, M, BUS> {
    /// The most frames a second for fades, or `None` for as many as the bus can carry. The default is 100,
    /// and zero counts as one.
    ///
    /// Blink edges keep their own times. Commands show at once, and are held to this rate only when more
    /// than eight come faster than it.
    pub fn set_frame_rate(&mut self, hertz: Option<u32>) {
        let interval = hertz.map_or(0, |hertz| TICK_HZ.div_ceil(hertz.max(1).into()));
        self.engine.lights.pass.interval = time::within_horizon(interval);
    }

    /// Keeps the average current of all lights within `milliamps`, from each channel's
    /// [`Layout::milliamps`](crate::Layout::milliamps). When they would take more, all are dimmed by one
    /// factor, so that hues hold. Under a budget, duties are rounded down. The default is `None`.
    ///
    /// A blink that is on the chip counts as lit. A PCA9551's channels cannot dim: they are served first,
    /// even if they alone exceed the budget.
    pub fn set_budget(&mut self, milliamps: Option<u32>) {
        self.engine.lights.budget_milliamps = milliamps.unwrap_or(0);
        self.engine.lights.pass.limiter = milliamps.and(Some(budget::limit));
        self.engine.lights.factor = u16::MAX;
        self.engine.lights.restage();
    }

    /// Gives the chip at `address` steps of at most 1.0 L\* in place of 3.5, by putting its dim channels
    /// under the group controller. Those are then modulated at 190 Hz, and the chip's blinks run in software.
    ///
    /// # Errors
    ///
    /// If the runner has no chip at `address`, or it is a PCA9551.
    pub fn enable_fine_dimming(&mut self, address: u8) -> Result<(), Error> {
        let chips = &mut self.engine.chips;
        let index = find_chip(chips.all, address).ok_or(Error::UnknownChip { address })?;
        match (chips.all.get(index), chips.fine.get_mut(index / 8)) {
            (Some(AnyChip::Pca963x(_)), Some(bits)) => *bits |= 1 << (index % 8),
            _ => return Err(Error::NoDimming { address }),
        }
        chips.take_group(index);
        self.engine.lights.restage();
        Ok(())
    }

    /// How long a PCA963x has to be dark before it is put to sleep, or `None` for never. The default is 2 s,
    /// and the longest six days. Waking makes the first frame about 0.6 ms late.
    pub fn set_sleep_delay(&mut self, delay: Option<Duration>) {
        self.engine.care.sleep_delay = delay.map(beats);
    }

    /// How often each chip is checked for a reset, with a short read, or `None` for never. The default is
    /// 1.5 s less 4 ms for each chip, and the longest six days. A chip that has failed is retried in any
    /// case, at least once a second.
    pub fn set_check_period(&mut self, period: Option<Duration>) {
        self.engine.care.check_period = period.map(beats);
    }

    /// How long one transfer may take. Then it is dropped, the mutex is freed and the chip is reported as
    /// [`Health::BusStuck`](crate::Health::BusStuck). The default is 50 ms. The longest is 2³⁰ ticks.
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.engine.waiting.timeout = time::within_horizon(timeout.as_ticks());
    }

    /// The most bytes that are sent in one hold of the mutex, addresses included, or `None` for a whole
    /// frame, which is the default. A frame is split only between chips, so one chip's write always goes
    /// through. With one STOP, each part has its own.
    pub fn set_hold_limit(&mut self, bytes: Option<usize>) {
        self.engine.hold_limit = bytes.unwrap_or(usize::MAX);
    }
}
