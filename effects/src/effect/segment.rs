//! The one primitive: a straight blend between two colours.

use pca_led::Blink;

use super::Easing;
use crate::Color;
use crate::output::generator::Claim;

/// The part of an effect around some instant. Times are in milliseconds.
#[derive(Clone, Copy)]
pub(crate) struct Segment {
    pub(crate) from: Color,
    pub(crate) to: Color,
    /// How long ago it began. This is less than `length`.
    pub(crate) elapsed: u32,
    pub(crate) length: u32,
    pub(crate) easing: Easing,
    pub(crate) motion: Motion,
    /// It ends in a jump, which has to be shown on time and not at the next frame.
    pub(crate) sharp: bool,
    /// It is part of a blink that a chip could do alone.
    pub(crate) offer: Option<Offer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// `from`, for ever.
    Rest,
    /// `from`, until the end.
    Hold,
    Blend,
    /// `from` for now, but the effect has to be asked again for each frame.
    Live,
}

#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) lit: Color,
    pub(crate) timing: Blink,
    pub(crate) claim: Claim,
}

/// How many straight pieces stand in for a curve. Six divides it, so a rainbow keeps its corners.
const PIECES: u64 = 96;

impl Segment {
    #[inline(never)]
    pub(crate) const fn rest(color: Color) -> Self {
        Self { motion: Motion::Rest, sharp: false, ..Self::hold(color, 0, u32::MAX) }
    }

    pub(crate) const fn hold(color: Color, elapsed: u32, length: u32) -> Self {
        let easing = Easing::Linear;
        Self {
            from: color,
            to: color,
            elapsed,
            length,
            easing,
            motion: Motion::Hold,
            sharp: true,
            offer: None,
        }
    }

    pub(crate) const fn blend(from: Color, to: Color, elapsed: u32, length: u32) -> Self {
        let (from, to) = Color::ends(from, to);
        Self { to, motion: Motion::Blend, sharp: false, ..Self::hold(from, elapsed, length) }
    }

    /// The straight piece, at `elapsed`, of a curve that takes `length`. `curve` takes 65536ths, up to one.
    pub(crate) fn piece(elapsed: u32, length: u32, curve: impl Fn(u32) -> Color) -> Self {
        let length = u64::from(length.max(1));
        let index = u64::from(elapsed) * PIECES / length;
        let [start, end] = [index, index + 1].map(|index| (index * length).div_ceil(PIECES));
        let [from, to] = [start, end].map(|time| curve(((time << 16) / length) as u32));
        Self::blend(from, to, elapsed - start as u32, (end - start) as u32)
    }

    /// If it is longer than `longest`, cuts it to a straight piece that starts now.
    #[inline]
    pub(crate) fn shorten(&mut self, longest: u32) {
        if self.length > longest {
            let left = self.length - self.elapsed;
            let mut length = left.min(longest);
            if self.motion == Motion::Blend {
                length = length.min((self.length / 64).max(1));
                let to = if length == left { self.to } else { self.color_at(self.elapsed + length) };
                (self.from, self.to, self.easing) = (self.color(), to, Easing::Linear);
            }
            (self.elapsed, self.length) = (0, length);
        }
    }

    pub(crate) fn color(&self) -> Color {
        self.color_at(self.elapsed)
    }

    #[inline(never)]
    fn color_at(&self, mut elapsed: u32) -> Color {
        // With 16 bits of each, the division needs only 32.
        let mut length = self.length;
        while length > 0xffff {
            (elapsed, length) = (elapsed >> 1, length >> 1);
        }
        let progress = (elapsed << 16).checked_div(length).unwrap_or(0).min(0xffff);
        self.from.blend(self.to, self.easing.apply(progress as u16))
    }
}
