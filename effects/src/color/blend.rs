//! The straight path between two colours.

use super::curve::lerp;
use super::{Color, widen};

impl Color {
    /// The colour `amount / 255` of the way to `other`, as a straight fade passes it.
    ///
    /// 0 gives `self` and 255 gives `other`, exactly. The tint mixes as light does and the level
    /// moves evenly in L\*, each within 2 parts in 65535. Mixing with black keeps the hue.
    ///
    /// ```
    /// use pca_led_effects::Color;
    ///
    /// assert_eq!(Color::RED.mix(Color::BLUE, 128).to_rgb(), [187, 0, 188]);
    /// ```
    #[must_use]
    pub const fn mix(self, other: Self, amount: u8) -> Self {
        if amount == u8::MAX {
            return other;
        }
        let (from, to) = Self::ends(self, other);
        from.blend(to, widen(amount))
    }

    /// The end points for a [`blend`](Self::blend): a black end takes the other end's tint.
    #[inline]
    pub(crate) const fn ends(from: Self, to: Self) -> (Self, Self) {
        if from.is_black() {
            (to.at_level(0), to)
        } else if to.is_black() {
            (from, from.at_level(0))
        } else {
            (from, to)
        }
    }

    /// Moves each field `progress / 65536` of the way between two [`ends`](Self::ends).
    #[inline]
    pub(crate) const fn blend(self, to: Self, progress: u16) -> Self {
        Ends::new(self, to).at(progress)
    }
}

/// The two ends of a blend, field by field.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Ends {
    pub(crate) tint: [[u16; 2]; 3],
    pub(crate) level: [u16; 2],
}

impl Ends {
    #[inline]
    pub(crate) const fn new(from: Color, to: Color) -> Self {
        let (a, b) = (from.tint, to.tint);
        Self { tint: [[a[0], b[0]], [a[1], b[1]], [a[2], b[2]]], level: [from.level, to.level] }
    }

    #[inline(never)]
    pub(crate) const fn at(&self, progress: u16) -> Color {
        let Self { tint: [red, green, blue], level } = self;
        let tint = [
            lerp(red[0], red[1], progress),
            lerp(green[0], green[1], progress),
            lerp(blue[0], blue[1], progress),
        ];
        Color { tint, level: lerp(level[0], level[1], progress) }
    }
}
