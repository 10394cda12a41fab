//! The runner's loop: stage, send, check, sleep.

use core::future::poll_fn;
use core::pin::pin;

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal_async::i2c::{Error as _, ErrorKind, I2c};
use pca_led::frame::Step;
use pca_led::{Driver, Frame};

use super::Engine;
use super::care::fault;
use super::link::Link;
use super::waiting::{Delay, Pause};
use crate::Health;
use crate::time::{self, NEVER, now};

/// How often in a row a frame is held back because a batch of commands began while it was being staged.
const MOST_DEFERRALS: u8 = 3;

impl Engine<'_> {
    pub(super) async fn run<L: Link<BUS>, BUS: I2c>(&mut self, bus: &Mutex<impl RawMutex, BUS>) -> ! {
        self.waiting.restart();
        self.care.start(self.chips.all, self.waiting.origin);
        loop {
            poll_fn(|context| self.waiting.poll_sleep(&self.lights, context)).await;
            let Some(pending) = self.stage() else { continue };
            let broken = if pending { self.send::<L, BUS>(bus).await } else { Health::BusError };
            if self.care.troubled {
                self.care.review(self.chips.all, broken, now());
            }
            if self.waiting.origin >= self.care.next_wake {
                while let Some(index) = self.care.next_check(self.chips.all, self.waiting.origin) {
                    self.check(bus, index).await;
                }
                self.plan_wake();
            }
            // Taking the bus gives way to other tasks. A round without it must not starve them either.
            if !pending && self.waiting.is_wake_due() {
                Pause::for_others().await;
            }
        }
    }

    /// Stages a frame and plans the next wake. Tells whether there is anything to send, or gives `None` if
    /// the frame has to be staged again.
    fn stage(&mut self) -> Option<bool> {
        let (hub, tick) = (self.lights.hub, self.waiting.origin);
        let batches = hub.batches();
        let fading = self.lights.stage(&mut self.chips, tick);
        if (hub.in_batch() || hub.batches() != batches) && self.deferrals < MOST_DEFERRALS {
            self.deferrals += 1;
            self.waiting.plan_wake(0);
            return None;
        }
        self.deferrals = 0;

        let pending = self.care.before_frame(&mut self.chips, self.lights.pass.loaded, tick);
        if fading && !pending {
            self.lights.look_ahead(&mut self.chips);
        }
        self.plan_wake();
        Some(pending)
    }

    #[inline(never)]
    fn plan_wake(&mut self) {
        let care = match self.care.next_wake {
            u64::MAX => NEVER,
            tick => time::within_horizon(tick.saturating_sub(self.waiting.origin)),
        };
        self.waiting.plan_wake(self.lights.next_wake().min(care));
    }

    /// Sends one frame. Gives the health of any chip that failed for another reason than a NACK.
    async fn send<L: Link<BUS>, BUS: I2c>(&mut self, bus: &Mutex<impl RawMutex, BUS>) -> Health {
        let mut frame = Frame::new(self.chips.all);
        frame.limit_batches(self.hold_limit);
        if L::ONE_STOP {
            frame.share_stop();
        }
        if self.care.troubled {
            self.care.suspended().for_each(|index| frame.skip(index));
        }

        let mut guard = None;
        while let Some(step) = frame.step() {
            let (write, stop) = match step {
                Step::Write { address, bytes, stop, .. } => (Some((address, bytes)), stop),
                Step::Release { stop, .. } => (None, stop),
                Step::Wait { micros, .. } => {
                    Pause::micros(micros).await;
                    continue;
                }
                _ => continue,
            };
            let releases = write.is_none();
            let mut timed_out = false;
            if !releases || L::ONE_STOP && stop {
                if guard.is_none() {
                    guard = Some(self.waiting.take(bus).await);
                }
                let Some(bus) = &mut guard else { break };
                let result = self.waiting.timed(pin!(L::send(bus, write, stop))).await;
                if !matches!(result, Some(Ok(()))) {
                    timed_out = result.is_none();
                    frame.fail(result.and_then(Result::err).map_or(ErrorKind::Bus, |error| error.kind()));
                    self.care.troubled = true;
                    // A controller may have blocked on a stuck line, and would do so for every chip in turn.
                    Pause::for_others().await;
                }
            }
            if releases || timed_out {
                guard = None;
            }
            if timed_out {
                return Health::BusStuck;
            }
        }
        Health::BusError
    }

    async fn check(&mut self, bus: &Mutex<impl RawMutex, impl I2c>, index: usize) {
        let Some(chip) = self.chips.all.get_mut(index) else { return };
        let result = {
            let mut bus = self.waiting.take(bus).await;
            let mut driver = Driver::new(&mut *bus, Delay, chip);
            self.waiting.timed(pin!(driver.check())).await
        };
        match result {
            Some(Ok(intact)) => self.care.checked(index, intact, now()),
            Some(Err(pca_led::Error::Bus { source, .. })) => {
                self.care.fail(index, fault(source.kind(), Health::BusError), now());
            }
            _ => self.care.fail(index, Health::BusStuck, now()),
        }
    }
}
