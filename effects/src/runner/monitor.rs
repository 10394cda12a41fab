//! One chip's health, as a state machine. It is pure: it is given each event and the time.
//!
//! A chip whose transfer fails is *suspended*: it is left out of frames until a check reaches it. The check also finds
//! out whether it has been reset, in which case the next frame writes all of it.

use crate::Health;
use crate::time::{Instant, Span};

/// A failed chip is tried again at once, then after this, and then after twice as long each time.
const FIRST_BACKOFF: Span = Span::from_millis(10);
const LONGEST_BACKOFF: Span = Span::from_millis(1000);
/// Every register is read this often, so that a change by something else is mended within 30 s.
const FULL_CHECK_PERIOD: Span = Span::from_millis(28_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    /// The chip holds all that has been staged.
    Written,
    /// The same by the controller's word, but a write was so slow that the chip may have discarded it.
    Doubted,
    Checked {
        is_intact: bool,
        in_full: bool,
    },
    Failed(Health),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Monitor {
    check_at: Instant,
    /// By when every register has to have been read again.
    full_check_by: Instant,
    /// Failures since the chip was last as wanted.
    failures: u8,
    is_suspended: bool,
    /// The last health that it gave was `Online`.
    is_online: bool,
}

impl Monitor {
    pub(crate) const NEW: Self = Self {
        check_at: Instant::NEVER,
        full_check_by: Instant::NEVER,
        failures: 0,
        is_suspended: false,
        is_online: false,
    };

    /// Spreads the checks of `count` chips over their period, so that they never hold up a frame for long.
    ///
    /// When the runner runs again, the timers go on unless the period has become shorter. Otherwise one that is
    /// restarted often would never check a chip.
    pub(super) fn start(&mut self, place: u32, count: u32, period: Option<Span>, now: Instant) {
        let turn = |span: Span| now + span.minus(span.part(count).times(count - 1 - place));
        self.check_at = match period {
            Some(period) if self.check_at > now + period => turn(period),
            None if !self.is_suspended => Instant::NEVER,
            _ => self.check_at,
        };
        let half = FULL_CHECK_PERIOD.part(2);
        self.full_check_by = self.full_check_by.min(turn(half) + half);
    }

    /// Gives the chip's health after an event, if that tells it. `period` is the time between two checks.
    pub(super) fn on(&mut self, event: Event, period: Option<Span>, now: Instant) -> Option<Health> {
        let health = self.follow(event, period, now);
        self.is_online = health.map_or(self.is_online, |health| health == Health::Online);
        health
    }

    fn follow(&mut self, event: Event, period: Option<Span>, now: Instant) -> Option<Health> {
        match event {
            Event::Written => {
                self.failures = 0;
                Some(Health::Online)
            }
            Event::Doubted => {
                (self.check_at, self.failures) = (now, 0);
                Some(Health::Online)
            }
            Event::Checked { is_intact, in_full } => {
                self.check_at = period.map_or(Instant::NEVER, |period| now + period);
                if in_full {
                    self.full_check_by = now + FULL_CHECK_PERIOD;
                }
                let was_suspended = core::mem::replace(&mut self.is_suspended, false);
                (!was_suspended && !is_intact).then_some(Health::Restoring)
            }
            Event::Failed(health) => {
                let backoff = FIRST_BACKOFF.times(1 << self.failures >> 1);
                self.check_at = now + backoff.min(LONGEST_BACKOFF).min(period.unwrap_or(Span::MAX));
                (self.failures, self.is_suspended) = ((self.failures + 1).min(10), true);
                Some(health)
            }
        }
    }

    /// Gives a suspended chip one more try at once.
    pub(super) const fn retry(&mut self, now: Instant) {
        if self.is_suspended {
            (self.check_at, self.failures) = (now, 1);
        }
    }

    pub(super) const fn check_at(&self) -> Instant {
        self.check_at
    }

    /// Whether a check now has to read every register, because the next would be too late for that.
    pub(super) fn needs_full_check(&self, period: Option<Span>, now: Instant) -> bool {
        period.is_some_and(|period| now + period > self.full_check_by)
    }

    pub(super) const fn is_online(&self) -> bool {
        self.is_online
    }

    pub(super) const fn is_suspended(&self) -> bool {
        self.is_suspended
    }

    /// Whether it has failed and has not been as wanted since.
    pub(super) const fn is_in_trouble(&self) -> bool {
        self.failures != 0
    }

    /// Whether the retry that follows a failure at once has failed too.
    pub(super) const fn is_unreachable(&self) -> bool {
        self.is_suspended && self.failures > 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PERIOD: Option<Span> = Some(Span::from_millis(1500));

    #[test]
    fn retries_come_at_once_and_then_double_up_to_a_second() {
        let (mut monitor, mut now) = (Monitor::NEW, Instant::ZERO);
        for wait in [0, 10, 20, 40, 80, 160, 320, 640, 1000, 1000, 1000, 1000] {
            assert_eq!(monitor.on(Event::Failed(Health::Missing), PERIOD, now), Some(Health::Missing));
            assert_eq!(monitor.check_at().micros_since(now), wait * 1000);
            now = monitor.check_at();
        }
    }

    #[test]
    fn only_a_chip_that_was_thought_well_is_reported_as_restoring() {
        let lost = Event::Checked { is_intact: false, in_full: false };
        let mut monitor = Monitor::NEW;
        assert_eq!(monitor.on(lost, PERIOD, Instant::ZERO), Some(Health::Restoring));
        monitor.on(Event::Failed(Health::Missing), PERIOD, Instant::ZERO);
        assert_eq!((monitor.on(lost, PERIOD, Instant::ZERO), monitor.is_suspended()), (None, false));
        assert_eq!(monitor.on(Event::Written, PERIOD, Instant::ZERO), Some(Health::Online));
    }
}
