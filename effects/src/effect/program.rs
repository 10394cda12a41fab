//! An effect as data, and how its rounds follow each other.

use embassy_time::Duration;

use super::buffer::Buffer;
use super::segment::Segment;
use super::{Easing, Effect, Keyframe, keyframe};
use crate::Color;
use crate::color::ShortColor;
use crate::time::{Instant, Span};

/// An effect without its delay. Its instants count from its own start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Program {
    /// Goes with the body. It is a pointer so that only the effects in use are linked.
    pub(super) sampler: Sampler,
    /// The length of one round.
    pub(super) period: Span,
    pub(super) body: Body,
    /// How many rounds it plays, unless it is endless.
    pub(super) rounds: u16,
    pub(super) endless: bool,
    pub(super) easing: Easing,
}

/// Gives the segment that a cue is in.
pub(super) type Sampler = fn(&Program, &Cue) -> Segment;

/// Which effect it is, with its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(unpredictable_function_pointer_comparisons, reason = "at worst, an equal effect starts again")]
pub(super) enum Body {
    /// A solid is a fade of no length.
    Fade(Color),
    HueFade(Color),
    Flash(Color),
    /// `lit` is in milliseconds, lowest byte first. A chip may take this blink over.
    Blink {
        color: Color,
        lit: [u8; 3],
    },
    SoftwareBlink {
        color: Color,
        lit: [u8; 3],
    },
    Code {
        color: Color,
        count: u8,
    },
    Breath(Color),
    BreathBetween(ShortColor, ShortColor),
    Heartbeat(Color),
    Candle {
        color: Color,
        seed: u8,
    },
    Rainbow,
    Gradient(&'static [Color]),
    Pattern(&'static [Keyframe]),
    Morse {
        text: &'static str,
        rgb: [u8; 3],
    },
    Function(fn(Duration, Color) -> Color),
    Sequence(Members, Likeness),
    Buffer(&'static dyn Buffer, Likeness),
}

/// The simple effect that a sequence or a buffer amounts to, and so repeats like. It is worked out when the effect is
/// made, so that a program with neither has no code for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    Flash,
    BlackFlash,
    Fade,
    None,
}

/// The effects of a sequence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Members(pub(super) &'static [Effect]);

impl PartialEq for Members {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.0, other.0)
    }
}

/// Where an effect is.
pub(super) struct Cue {
    pub(super) at: Instant,
    /// How many rounds are over, wrapping but never back to zero.
    pub(super) round: u32,
    pub(super) round_start: Instant,
    /// The colour that was shown when the effect began.
    pub(super) from: Color,
}

/// An endless blink, whose phase does not matter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FreeBlink {
    pub(crate) color: Color,
    pub(crate) period: Span,
    pub(crate) lit: Span,
}

impl Program {
    /// The segment at `at`, which is from zero to before the [`end`](Self::end).
    pub(crate) fn segment(&self, at: Instant, from: Color) -> Segment {
        if self.period.is_zero() {
            return Segment::rest(self.color().or_else(|| self.final_color()).unwrap_or(Color::BLACK));
        }
        let gap = self.gap();
        let (round, round_start) = at.periods(self.period.plus(gap));
        let round_end = round_start + self.period;
        if at >= round_end {
            let color = self.color().or_else(|| self.final_color());
            let between = if color.is_some_and(Color::is_black) { from } else { Color::BLACK };
            return Segment::hold(between, round_end, round_end + gap);
        }
        let round = (round as u32).max(u32::from(round != 0));
        let mut segment = (self.sampler)(self, &Cue { at, round, round_start, from });
        segment.ends_in_jump |= segment.end >= self.end();
        segment
    }

    /// When the last round is over, or never.
    pub(crate) const fn end(&self) -> Instant {
        if self.endless {
            return Instant::NEVER;
        }
        let (period, rounds) = (self.period.as_micros(), self.rounds as u64);
        let micros = if rounds == 1 {
            period
        } else {
            period * rounds + self.gap().as_micros() * rounds.saturating_sub(1)
        };
        Instant::from_micros(micros as i64)
    }

    /// The time between two rounds. Without it, the rounds of an effect that only holds one colour would run
    /// into one.
    const fn gap(&self) -> Span {
        let holds_one_color = match self.body {
            Body::Flash(_) => true,
            Body::Pattern(frames) => self.rounds > 1 && keyframe::holds_one_color(frames),
            Body::Buffer(_, likeness) | Body::Sequence(_, likeness) => {
                self.rounds > 1 && matches!(likeness, Likeness::Flash | Likeness::BlackFlash)
            }
            _ => false,
        };
        let room = Span::MAX.minus(self.period);
        match holds_one_color {
            true if self.period.as_millis() <= room.as_millis() => self.period,
            true => room,
            false => Span::ZERO,
        }
    }

    /// Whether it has a length, as all but a solid have.
    pub(crate) const fn takes_time(&self) -> bool {
        !self.period.is_zero()
    }

    /// Whether it is a solid or a fade, whose colour the light rests at even if it is cut short.
    pub(crate) const fn is_fade(&self) -> bool {
        matches!(self.body, Body::Fade(_) | Body::HueFade(_))
    }

    /// Whether both are the same way to one colour. Starting that anew again and again would never get there.
    pub(crate) fn is_same_fade(&self, other: &Self) -> bool {
        let same_way = match (self.body, other.body) {
            (Body::Fade(ours), Body::Fade(theirs)) | (Body::HueFade(ours), Body::HueFade(theirs)) => {
                ours.is_identical(theirs)
            }
            (Body::Pattern(ours), Body::Pattern(theirs)) => keyframe::is_fade(ours) && ours == theirs,
            (Body::Buffer(ours, Likeness::Fade), Body::Buffer(theirs, Likeness::Fade)) => ours == theirs,
            (Body::Sequence(ours, Likeness::Fade), Body::Sequence(theirs, _)) => ours == theirs,
            _ => false,
        };
        self.takes_time() && same_way && self.has_same_timing(other)
    }

    pub(crate) fn is_same(mut self, mut other: Self) -> bool {
        self.keep_in_software();
        other.keep_in_software();
        self.body == other.body && self.has_same_timing(&other)
    }

    fn has_same_timing(&self, other: &Self) -> bool {
        (self.period, self.rounds, self.endless, self.easing)
            == (other.period, other.rounds, other.endless, other.easing)
    }

    /// The colour that the light rests at afterwards, if the effect leaves one.
    pub(crate) fn final_color(&self) -> Option<Color> {
        match self.body {
            Body::Fade(color) | Body::HueFade(color) => Some(color),
            _ if self.rounds == 0 => None,
            Body::Pattern(frames) => frames.last().map(Keyframe::color),
            Body::Sequence(Members(members), _) => {
                members.iter().rev().find_map(|member| member.program.final_color())
            }
            Body::Buffer(buffer, _) => buffer.final_color(),
            _ => None,
        }
    }

    /// The blink that a chip could make in its place.
    pub(crate) fn free_blink(&self) -> Option<FreeBlink> {
        let Body::Blink { color, lit: [low, middle, high] } = self.body else { return None };
        let lit = Span::from_millis(u32::from_le_bytes([low, middle, high, 0]));
        let blinks = self.endless && !lit.is_zero() && lit < self.period && !color.is_black();
        blinks.then_some(FreeBlink { color, period: self.period, lit })
    }

    pub(crate) const fn keep_in_software(&mut self) {
        if let Body::Blink { color, lit } = self.body {
            self.body = Body::SoftwareBlink { color, lit };
        }
    }

    /// The colour of an effect that has one.
    pub(super) fn color(&self) -> Option<Color> {
        match self.body {
            Body::Fade(color)
            | Body::HueFade(color)
            | Body::Flash(color)
            | Body::Breath(color)
            | Body::Heartbeat(color)
            | Body::Blink { color, .. }
            | Body::SoftwareBlink { color, .. }
            | Body::Code { color, .. }
            | Body::Candle { color, .. } => Some(color),
            Body::BreathBetween(_, high) => Some(high.color()),
            Body::Gradient(colors) => colors.first().copied(),
            Body::Rainbow => Some(Color::RED),
            Body::Sequence(_, Likeness::BlackFlash) => Some(Color::BLACK),
            _ => None,
        }
    }
}
