//! A short signal is shown late rather than cut or lost.
//!
//! When the engine comes late to a light, it goes through the segments that the light has missed. It skips fades,
//! which keep to the clock, but shows each held colour for most of its length. The light then *lags*, and catches up
//! by shortening the dark in between.

use crate::effect::Motion;
use crate::light::View;
use crate::time::Instant;

/// The most microseconds that a light lags. Beyond that, it jumps to where it should be.
pub(super) const LATEST: u32 = 1_000_000;

/// The most fades that are skipped in search of a held colour, which bounds the work of one frame.
const MOST_SKIPS: u8 = 8;

/// The stretch of the clock over which a light's present ramp runs, and how late that is.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    pub(super) start: Instant,
    pub(super) end: Instant,
    pub(super) lag: u32,
}

/// Goes through a light's segments, up to the one that has to show now.
pub(super) struct CatchUp {
    shown: Shown,
    now: Instant,
    at: Instant,
    skips: u8,
}

impl CatchUp {
    /// `commanded` is the time of the first command that the light has not shown, or never.
    pub(super) fn new(shown: Shown, commanded: Instant, now: Instant) -> Self {
        let own_time = shown.end.min(now).minus_micros(shown.lag);
        let at = own_time.min(commanded.max(shown.start.minus_micros(shown.lag)));
        Self { shown, now, at: if now.micros_since(at) > LATEST { now } else { at }, skips: 0 }
    }

    /// The instant at which to look at the light.
    pub(super) const fn at(&self) -> Instant {
        self.at
    }

    /// Goes straight to an alert that has begun since. What lies beneath it is not shown late: it may have been covered
    /// all along, by an alert that this one has replaced.
    pub(super) const fn skip_to(&mut self, alert_start: Instant) {
        self.at = alert_start;
    }

    /// Takes the view at that instant. If it is the one to show, gives the time until which to show it.
    pub(super) fn judge(&mut self, view: &View) -> Option<Instant> {
        let (segment, now) = (&view.segment, self.now);
        if segment.motion == Motion::Hold
            && segment.start != Instant::LONG_AGO
            && view.until != Instant::NEVER
        {
            // The time of a command is known only as that of the first for any light, so `at` may lie in a hold that is over.
            let was_begun = view.until == self.shown.end.minus_micros(self.shown.lag);
            if was_begun && now < self.shown.end {
                return Some(self.shown.end);
            } else if !was_begun && segment.start >= self.at {
                let length = view.until.micros_since(segment.start);
                let least = if segment.from.is_black() { length / 2 } else { length - length / 32 };
                return Some(view.until.max(now.plus_micros(least)));
            }
            // A dimmer's fade cuts a hold into several ramps, and each is as late as the one before.
            let late_end = view.until.plus_micros(self.shown.lag);
            if now < late_end && segment.start <= self.shown.start.minus_micros(self.shown.lag) {
                return Some(late_end);
            }
        }
        if self.at == now || view.until > now && segment.motion != Motion::Live {
            return Some(view.until);
        }
        self.skips += 1;
        self.at = if self.skips < MOST_SKIPS { view.until.min(now) } else { now };
        None
    }
}
