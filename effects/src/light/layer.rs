//! One effect that a light has been told to play.

use crate::effect::Program;
use crate::time::Instant;
use crate::{Color, optional};

/// A place for one effect: the base effect, or the alert of one priority.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub(super) program: Option<Program>,
    /// When the first round starts, as its [`Tempo`] reckons.
    pub(super) start: Instant,
    /// The colour that the effect starts from.
    pub(super) from: Color,
    pub(super) origin: Origin,
    /// Counts the effects that have left this layer.
    pub(super) generation: u16,
    /// One bit for each of the last effects, from the latest up: set if it played to its end.
    pub(super) history: u8,
}

/// How an effect came to its layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Played,
    /// It is a colour that has been set. That needs no program, since the light rests at it.
    Set,
    /// It ignores the brightness.
    PlayedUndimmed,
    /// It is a blink that a chip was found making.
    Adopted,
}

impl Layer {
    pub(super) const EMPTY: Self = Self {
        program: None,
        start: Instant::ZERO,
        from: Color::BLACK,
        origin: Origin::Played,
        generation: 0,
        history: 0,
    };

    /// Whether it has an effect that has played to its end.
    pub(super) fn is_over(&self, tempo: Tempo, at: Instant) -> bool {
        self.program.as_ref().is_some_and(|program| tempo.position(self.start, at) >= program.end())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.program.is_none() && self.origin != Origin::Set
    }

    pub(super) fn vacate(&mut self, finished: bool) {
        if !self.is_empty() {
            (self.program, self.origin) = (None, Origin::Played);
            self.history = self.history << 1 | u8::from(finished);
            self.generation = self.generation.wrapping_add(1);
        }
    }

    /// Whether an effect that has left the layer played to its end, as far as that is remembered.
    pub(super) fn had_finished(&self, generation: u16) -> bool {
        let age = self.generation.wrapping_sub(generation).wrapping_sub(1);
        self.history.checked_shr(age.into()).is_some_and(|bits| bits & 1 != 0)
    }
}

/// How an effect's own time runs against the clock.
///
/// Together with a start, it gives the effect's *position*, which is negative during a delay. An effect that stands
/// still takes the clock to be at zero, so its start is its position, negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tempo {
    pub(super) percent: u16,
    pub(super) paused: bool,
}

impl Tempo {
    pub(super) const NORMAL: Self = Self { percent: 100, paused: false };

    pub(super) fn is_normal(self) -> bool {
        !optional::TEMPO.is_linked() || self == Self::NORMAL
    }

    pub(super) fn stands_still(self) -> bool {
        optional::TEMPO.is_linked() && (self.paused || self.percent == 0)
    }

    /// Where an effect with this start is at `at`.
    pub(super) fn position(self, start: Instant, at: Instant) -> Instant {
        if self.stands_still() {
            return Instant::ZERO.counted_from(start);
        }
        let elapsed = at.counted_from(start);
        if self.is_normal() { elapsed } else { scale(elapsed, self.percent, 100, 0) }
    }

    /// When an effect with this start, which does not stand still, reaches `position`.
    pub(super) fn instant(self, start: Instant, position: Instant) -> Instant {
        let elapsed =
            if self.is_normal() { position } else { scale(position, 100, self.percent, self.percent - 1) };
        elapsed.offset_by(start)
    }

    /// The start that puts an effect at `position` now.
    pub(super) fn start(self, position: Instant, now: Instant) -> Instant {
        if self.stands_still() {
            return Instant::ZERO.counted_from(position);
        }
        now.counted_from(self.instant(Instant::ZERO, position))
    }
}

/// `(instant * times + bias) / by`, rounded down. What is out of range is never or long ago.
fn scale(instant: Instant, times: u16, by: u16, bias: u16) -> Instant {
    /// Over 4000 years.
    const RANGE: i64 = 1 << 57;
    let product = instant.as_micros().saturating_mul(times.into()).saturating_add(bias.into());
    match product {
        RANGE.. => Instant::NEVER,
        _ if product <= -RANGE => Instant::LONG_AGO,
        _ => product.checked_div_euclid(by.into()).map_or(Instant::NEVER, Instant::from_micros),
    }
}
