//! A brightness, or how far a light is on.

/// A factor on the perceived level, which moves evenly from one value to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fader {
    from: f64,
    to: f64,
    start: f64,
    end: f64,
}

impl Fader {
    pub(crate) const FULL: Self = Self { from: 1.0, to: 1.0, start: 0.0, end: 0.0 };

    /// On its way it is never zero.
    pub(crate) fn at(self, now: f64) -> f64 {
        if !self.is_moving(now) {
            return self.to;
        }
        (self.from + (self.to - self.from) * (now - self.start) / (self.end - self.start)).max(1e-9)
    }

    pub(crate) fn is_moving(self, now: f64) -> bool {
        now < self.end
    }

    pub(crate) fn is_bound_for_zero(self) -> bool {
        self.to <= 0.0
    }

    /// A fade to where it is going already can only hasten it.
    pub(crate) fn head_for(&mut self, to: f64, length: u32, now: f64) {
        let latest = if (to - self.to).abs() < 1e-9 { self.end } else { f64::INFINITY };
        *self = Self { from: self.at(now), to, start: now, end: latest.min(now + f64::from(length)) };
    }
}
