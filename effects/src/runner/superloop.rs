//! The effects with no executor.

use core::fmt::{self, Debug, Formatter};

use embassy_futures::block_on;
use embassy_time::Duration;
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use pca_led::Chip;
use pca_led::blocking::Driver;

use super::board::{Board, Sent};
use super::no_bus::{NoBus, NoDelay};
use super::transfer::{Fault, kind_of};
use crate::time::{Instant, Span};
use crate::{Control, Error, Output};

/// Plays the lights in place of a [`Runner`](crate::Runner), for a program with no executor. It needs no time driver,
/// only a critical section. [`Setup::superloop`](crate::Setup::superloop) makes one.
///
/// The program gives the time, and is told when to come back. It has to come back after a command too. Handles
/// have no clock here, so a command counts from the latest time that was given. In a loop that sleeps, call
/// [`set_time`](Self::set_time) on waking, and give commands from the loop and not from interrupts. The handles' `async`
/// methods need a runner.
///
/// ```
/// use embassy_time::{Duration, Instant};
/// use embedded_hal::pwm::SetDutyCycle;
/// use pca_led_effects::{Color, Effect, Error, Layout, PwmPin, Setup, State};
///
/// fn breathe(pin: impl SetDutyCycle, now: impl Fn() -> Instant, sleep_until: impl Fn(Instant)) -> Result<(), Error> {
///     let (mut state, layouts) = (State::<0, 1>::new(), [Layout::single(Layout::OUTPUT, 0)]);
///     let (lights, mut leds) = Setup::new(&mut state).output(PwmPin::active_high(pin)).superloop(&layouts)?;
///     leds.set_time(now());
///     lights[0].play(Effect::breathe(Color::WHITE, Duration::from_secs(3)).repeat(5));
///     while let Some(next) = leds.poll_without_bus(now()) {
///         sleep_until(next);
///     }
///     Ok(())
/// }
/// ```
#[must_use = "the lights do nothing until it is polled"]
pub struct Superloop<'a, O = ()> {
    board: Board<'a, O>,
    is_started: bool,
}

impl<'a, O: Output> Superloop<'a, O> {
    pub(crate) const fn new(board: Board<'a, O>) -> Self {
        Self { board, is_started: false }
    }

    /// Sends what the lights show at `now`, and looks after the chips as a runner does. Gives the time at which to
    /// call it again, which may be `now`, or `None` if only a command can change anything.
    ///
    /// It blocks for the transfers, and for half a millisecond when it wakes a chip. It has no time-out of its own.
    pub fn poll(
        &mut self,
        now: embassy_time::Instant,
        i2c: &mut impl I2c,
        delay: &mut impl DelayNs,
    ) -> Option<embassy_time::Instant> {
        let hub = self.board.hub();
        let now = hub.set_time(Instant::from_embassy(now));
        if !core::mem::replace(&mut self.is_started, true) {
            self.board.start(now);
        }
        if hub.in_batch() {
            return Some(now.to_embassy());
        }
        let mut waits = Waits { delay, nanos: 0 };
        if self.board.stage(now) {
            // The chips remember their errors.
            let _ = self.board.frame().flush_blocking(i2c, &mut waits);
        }
        let sent = Sent { has_waited: waits.nanos != 0, ..Sent::default() };
        self.board.review(sent, now.plus_micros(waits.nanos / 1000));
        while let Some((index, chip)) = self.board.chip_to_check(now) {
            let in_full = chip.is_doubted();
            let result = Driver::new(&mut *i2c, &mut *delay, chip).check();
            self.board.checked(index, in_full, result.map_err(|error| Fault::Error(kind_of(error))), now);
        }
        if self.board.has_output_to_flush() {
            block_on(self.board.flush_output());
        }
        let next = if hub.has_news() { now } else { self.board.finish() };
        (next < Instant::NEVER).then(|| next.to_embassy())
    }

    /// [`poll`](Self::poll) for a board that has only its output, and no bus.
    pub fn poll_without_bus(&mut self, now: embassy_time::Instant) -> Option<embassy_time::Instant> {
        self.poll(now, &mut NoBus, &mut NoDelay)
    }

    /// Gives the time from which the next commands count, and sends nothing. [`poll`](Self::poll) gives it too. A time
    /// before the latest is taken for the latest.
    pub fn set_time(&mut self, now: embassy_time::Instant) {
        self.board.hub().set_time(Instant::from_embassy(now));
    }

    /// As [`Runner::control`](crate::Runner::control).
    pub const fn control(&self) -> Control<'a> {
        self.board.control()
    }

    /// As [`Runner::enable_fine_dimming`](crate::Runner::enable_fine_dimming).
    ///
    /// # Errors
    ///
    /// If there is no chip at `address`, or it is a PCA9551.
    pub fn enable_fine_dimming(&mut self, address: u8) -> Result<(), Error> {
        self.board.enable_fine_dimming(address)
    }

    /// As [`Runner::set_sleep_delay`](crate::Runner::set_sleep_delay).
    pub fn set_sleep_delay(&mut self, delay: Option<Duration>) {
        self.board.set_sleep_delay(delay.map(Span::from_duration));
        self.is_started = false;
    }

    /// As [`Runner::set_check_period`](crate::Runner::set_check_period).
    pub fn set_check_period(&mut self, period: Option<Duration>) {
        self.board.set_check_period(period.map(Span::from_duration));
        self.is_started = false;
    }
}

impl<O> Debug for Superloop<'_, O> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Superloop").field("chips", &self.board.statuses()).finish_non_exhaustive()
    }
}

/// Adds up the waits for chips that wake. With no clock, that is all that is known of how late a frame was.
struct Waits<'a, D> {
    delay: &'a mut D,
    nanos: u32,
}

impl<D: DelayNs> DelayNs for Waits<'_, D> {
    fn delay_ns(&mut self, nanos: u32) {
        self.nanos = self.nanos.saturating_add(nanos);
        self.delay.delay_ns(nanos);
    }
}
