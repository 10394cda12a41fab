//! The one primitive: a straight blend between two colours.

use super::{Easing, Shape};
use crate::Color;
use crate::time::{Instant, Span};

/// The part of an effect around some instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub(crate) from: Color,
    pub(crate) to: Color,
    pub(crate) start: Instant,
    pub(crate) end: Instant,
    pub(crate) shape: Shape,
    pub(crate) motion: Motion,
    pub(crate) rhythm: Rhythm,
    /// It ends in a jump, which has to be shown on time and not at the next frame.
    pub(crate) ends_in_jump: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// `from`, until the end.
    Hold,
    Blend,
    /// `from` for now, but the effect has to be asked again for each frame.
    Live,
}

/// What a segment means for a channel that can only be on or off. Black is off in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rhythm {
    On,
    Off,
    /// Off for the first half of the way, then on.
    Rises,
    Falls,
}

impl Rhythm {
    pub(crate) const fn between(on_at_start: bool, on_at_end: bool) -> Self {
        match (on_at_start, on_at_end) {
            (true, true) => Self::On,
            (false, false) => Self::Off,
            (false, true) => Self::Rises,
            (true, false) => Self::Falls,
        }
    }

    /// The rhythm of standing still at `progress`.
    pub(crate) const fn at(self, progress: u16) -> Self {
        if self.is_on(progress) { Self::On } else { Self::Off }
    }

    pub(crate) const fn is_on(self, progress: u16) -> bool {
        match self {
            Self::On => true,
            Self::Off => false,
            Self::Rises => progress >= 0x8000,
            Self::Falls => progress < 0x8000,
        }
    }
}

/// How many straight pieces stand in for a curve. Six divides it, so a rainbow keeps its corners.
const PIECES: u32 = 96;
/// How far the middle of a piece may be off, in 65536ths: an eighth of a step of 8-bit PWM.
const TINT_TOLERANCE: u16 = 32;

/// A length of time that is cut into `COUNT` equal parts.
pub(super) struct Parts<const COUNT: u32> {
    pub(super) start: Instant,
    pub(super) length: Span,
}

impl<const COUNT: u32> Parts<COUNT> {
    /// How far `at` is on the whole way, in 65536ths, and the number of its part.
    pub(super) fn locate(&self, at: Instant) -> (u32, u32) {
        let gone = u32::from(at.progress(self.start, self.start + self.length));
        // Progress is rounded, so a corner that is this near may have been passed.
        (gone, (((gone + 4) * COUNT) >> 16).min(COUNT - 1))
    }

    /// Where on the whole way a part begins, in 65536ths, and when.
    pub(super) fn corner(&self, number: u32) -> (u32, Instant) {
        let corner = ((number * const { (1_u32 << 22).div_ceil(COUNT) }) >> 6).min(1 << 16);
        let micros = (self.length.as_micros() * u64::from(corner)).div_ceil(1 << 16);
        (corner, Instant::from_micros(micros as i64).offset_by(self.start))
    }
}

impl Segment {
    /// One colour, with no start and no end.
    pub(crate) const fn rest(color: Color) -> Self {
        Self::hold(color, Instant::LONG_AGO, Instant::NEVER)
    }

    pub(crate) const fn hold(color: Color, start: Instant, end: Instant) -> Self {
        let (shape, motion, rhythm) = (Shape::STRAIGHT, Motion::Hold, Rhythm::On);
        Self { from: color, to: color, start, end, shape, motion, rhythm, ends_in_jump: true }
    }

    pub(crate) const fn blend(from: Color, to: Color, start: Instant, end: Instant, easing: Easing) -> Self {
        let (from, to) = Color::ends(from, to);
        let (shape, motion, rhythm) = (Shape::Eased(easing), Motion::Blend, Rhythm::On);
        Self { from, to, start, end, shape, motion, rhythm, ends_in_jump: false }
    }

    /// The straight piece, from `at` on, of a curve that takes `length` from `start`. `curve` takes 65536ths,
    /// up to one.
    pub(super) fn piece(start: Instant, length: Span, at: Instant, curve: impl Fn(u32) -> Color) -> Self {
        let pieces = Parts::<PIECES> { start, length };
        let (gone, number) = pieces.locate(at);
        let (corner, end) = pieces.corner(number + 1);
        let mut piece = Self::blend(curve(gone), curve(corner), at, end, Easing::Linear);
        // Where the curve bends sharply, as at a corner of the hue wheel, the piece is halved until it fits.
        while let half @ 100.. = piece.end.micros_since(at) / 2 {
            let middle = at.plus_micros(half);
            let (straight, exact) =
                (piece.color(middle), curve(middle.progress(start, start + length).into()));
            if (0..3).all(|part| straight.tint[part].abs_diff(exact.tint[part]) <= TINT_TOLERANCE) {
                break;
            }
            piece = Self::blend(piece.from, exact, at, middle, Easing::Linear);
        }
        piece
    }

    /// How far the colour has come at `at`, in 65536ths.
    pub(crate) fn progress(&self, at: Instant) -> u16 {
        if self.motion == Motion::Blend { self.shape.apply(at.progress(self.start, self.end)) } else { 0 }
    }

    pub(crate) fn color(&self, at: Instant) -> Color {
        self.from.blend(self.to, self.progress(at))
    }
}
