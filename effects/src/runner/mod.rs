//! The task that owns the chips of one bus.

mod adopt;
mod budget;
mod care;
mod lights;
mod link;
mod run;
mod settings;
mod voice;
mod waiting;

use core::fmt::{self, Debug, Formatter};

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal_async::i2c::I2c;
use pca_led::{AnyChip, OneStop};

pub(crate) use care::{Care, Ward};
pub(crate) use lights::Lights;
pub(crate) use voice::Voice;

use self::link::{StopEach, StopOnce};
use self::waiting::Waiting;
use crate::Control;
use crate::output::Chips;

/// Plays the lights of one bus. [`new`](crate::new) makes one, and a task of yours runs it, because embassy
/// tasks cannot be generic:
///
/// ```
/// use embassy_sync::blocking_mutex::raw::NoopRawMutex;
/// use pca_led_effects::Runner;
/// # type Bus = pca_led_sim::I2c;
///
/// // #[embassy_executor::task]
/// async fn leds(mut runner: Runner<'static, NoopRawMutex, Bus>) -> ! {
///     runner.run().await
/// }
/// ```
///
/// It has no tick: it sleeps until a light has to change, a command comes or a chip is due its check. It
/// takes the bus's mutex for each frame, and other devices can share that through embassy's `I2cDevice`.
#[must_use = "the lights do nothing until the runner runs"]
pub struct Runner<'a, M: RawMutex, BUS> {
    bus: &'a Mutex<M, BUS>,
    engine: Engine<'a>,
}

/// All of a runner that does not depend on the type of the bus.
struct Engine<'a> {
    chips: Chips<'a>,
    lights: Lights<'a>,
    care: Care<'a>,
    waiting: Waiting,
    hold_limit: usize,
    deferrals: u8,
}

impl<'a, M: RawMutex, BUS> Runner<'a, M, BUS> {
    pub(crate) fn new(
        bus: &'a Mutex<M, BUS>,
        chips: &'a mut [AnyChip],
        lights: Lights<'a>,
        care: Care<'a>,
    ) -> Self {
        let chips = Chips { all: chips, fine: [0; 16], rendered: false };
        let engine =
            Engine { chips, lights, care, waiting: Waiting::new(), hold_limit: usize::MAX, deferrals: 0 };
        Self { bus, engine }
    }

    /// A handle for what concerns all lights: changing several at once, the overall brightness, and the
    /// chips' health.
    pub fn control(&self) -> Control<'a> {
        Control { hub: self.engine.lights.hub, chips: self.engine.care.statuses }
    }

    /// Starts the chips and plays the lights, for ever. Each chip that has changed gets one write a frame,
    /// and a PCA963x shows it on that write's STOP.
    ///
    /// Faults never end it. A chip that fails is retried, and gets its set-up and its lights back once it
    /// answers. [`Control::health`] tells how each is doing.
    ///
    /// # Cancel safety
    ///
    /// It may be dropped at any await, and run again: the chips then come out as wanted. Dropping it in
    /// the middle of a transfer may leave the bus without a STOP, as the HAL sees fit.
    pub async fn run(&mut self) -> !
    where
        BUS: I2c,
    {
        self.engine.run::<StopEach, BUS>(self.bus).await
    }

    /// Like [`run`](Self::run), but all the writes of a frame share one STOP, so that every PCA963x shows
    /// the frame at the same instant.
    ///
    /// # Cancel safety
    ///
    /// As for [`run`](Self::run).
    pub async fn run_one_stop(&mut self) -> !
    where
        BUS: OneStop,
    {
        self.engine.run::<StopOnce, BUS>(self.bus).await
    }
}

impl<M: RawMutex, BUS> Debug for Runner<'_, M, BUS> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner").field("chips", &self.engine.care.statuses).finish_non_exhaustive()
    }
}
