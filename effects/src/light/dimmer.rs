//! Brightness, and on and off, each of which can fade.

use crate::color::{lerp, widen};
use crate::optional;
use crate::time::{Instant, Span};

/// Two factors on the perceived level, where 65535 is one. Each light has a dimmer, and so has the runner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dimmer {
    /// When both fades began, or were last taken up from where they stood.
    start: Instant,
    brightness: Fade,
    power: Fade,
}

#[derive(Clone, Copy, Debug)]
struct Fade {
    from: u16,
    to: u16,
    length: Span,
}

impl Dimmer {
    pub(crate) const FULL: Self = Self { start: Instant::ZERO, brightness: Fade::FULL, power: Fade::FULL };

    /// The brightness that it has or is heading for.
    pub(super) const fn brightness(&self) -> u8 {
        (self.brightness.to >> 8) as u8
    }

    /// Whether it is on or heading there.
    pub(crate) const fn is_on(&self) -> bool {
        self.power.to != 0
    }

    pub(crate) fn brightness_at(&self, at: Instant) -> u16 {
        self.brightness.at(self.start, at)
    }

    pub(crate) fn power_at(&self, at: Instant) -> u16 {
        self.power.at(self.start, at)
    }

    /// When the first of the fades that are under way at `at` ends, or never if there is none.
    pub(crate) fn next_arrival(&self, at: Instant) -> Instant {
        let arrival = |fade: &Fade| fade.arrival(self.start, at).unwrap_or(Instant::NEVER);
        arrival(&self.brightness).min(arrival(&self.power))
    }

    /// Whether both are heading for the same, and arrive at the same time.
    pub(crate) fn agrees_with(&self, other: &Self, now: Instant) -> bool {
        let course = |dimmer: &Self| (dimmer.brightness.to, dimmer.power.to, dimmer.next_arrival(now));
        course(self) == course(other)
    }

    pub(super) fn fade_brightness(&mut self, level: u8, length: Span, now: Instant) {
        if !self.brightness.arrives(widen(level), self.start, now + length) {
            self.take_up(now);
            self.brightness.head_for(widen(level), length);
        }
    }

    pub(super) fn fade_power(&mut self, on: bool, length: Span, now: Instant) {
        let to = if on { u16::MAX } else { 0 };
        if !self.power.arrives(to, self.start, now + length) {
            self.take_up(now);
            self.power.head_for(to, length);
        }
    }

    /// Switches on at once, unless it is on its way there.
    pub(super) const fn switch_on(&mut self) {
        if !self.is_on() {
            self.power = Fade::FULL;
        }
    }

    /// Has both fades go on from where they stand.
    fn take_up(&mut self, now: Instant) {
        optional::DIMMERS.link();
        if self.next_arrival(now) == Instant::NEVER {
            (self.brightness.length, self.power.length, self.start) = (Span::ZERO, Span::ZERO, now);
            (self.brightness.from, self.power.from) = (self.brightness.to, self.power.to);
            return;
        }
        // By whole milliseconds, so that no time is lost however often this happens.
        let gone = Span::from_millis(now.counted_from(self.start).periods(Span::from_millis(1)).0 as u32);
        for fade in [&mut self.brightness, &mut self.power] {
            *fade = Fade {
                from: fade.at(self.start, self.start + gone),
                length: fade.length.minus(gone),
                ..*fade
            };
        }
        self.start = self.start + gone;
    }
}

impl Fade {
    const FULL: Self = Self { from: u16::MAX, to: u16::MAX, length: Span::ZERO };

    fn arrival(self, start: Instant, at: Instant) -> Option<Instant> {
        let is_under_way =
            optional::DIMMER_FADES.is_linked() && !self.length.is_zero() && at < start + self.length;
        is_under_way.then(|| start + self.length)
    }

    /// On the way it is never zero, so that a blink on a chip keeps its generator.
    fn at(self, start: Instant, at: Instant) -> u16 {
        self.arrival(start, at)
            .map_or(self.to, |end| lerp(self.from, self.to, at.progress(start, end)).max(1))
    }

    /// Whether it will be at `to` by `deadline` anyway. It is then left alone, so that one that is sent again and again
    /// keeps its course.
    fn arrives(self, to: u16, start: Instant, deadline: Instant) -> bool {
        to == self.to && start + self.length <= deadline
    }

    const fn head_for(&mut self, to: u16, length: Span) {
        (self.to, self.length) = (to, length);
    }
}
