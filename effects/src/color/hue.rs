//! The HSV hue wheel, which is laid out on sRGB values.

use super::curve::{lerp, lightness, scale};
use super::srgb::{decode_all, encode};
use super::{Color, brightest, dimmest, fraction, normalize, widen};
use crate::divisor::Divisor;

/// A sixth of the wheel, from a primary colour to a secondary or back.
const SECTOR: u32 = 1 << 16;
const TURN: u32 = 6 * SECTOR;

impl Color {
    /// A colour from its hue, saturation and value, taken on sRGB values as in a colour picker.
    ///
    /// Red is at 0°, green at 120° and blue at 240°, and the hue wraps at 360°. Each channel is
    /// within 12 counts of the float formula.
    pub const fn hsv(hue_degrees: u16, saturation: u8, value: u8) -> Self {
        let angle = (hue_degrees as u32 % 360 * SECTOR + 30) / 60;
        Self::from_encoded(Hue { angle, saturation: widen(saturation) }.encoded(widen(value)))
    }

    /// The colour at full saturation and level, where 65536 is one turn from red.
    pub(crate) const fn wheel(hue: u16) -> Self {
        Self { tint: Hue { angle: hue as u32 * 6, saturation: u16::MAX }.tint(), level: u16::MAX }
    }

    /// The colour `progress / 65536` of the short way round the wheel to `to`.
    ///
    /// Saturation and level move evenly. A black or grey end takes the other end's hue, and
    /// opposite hues are joined in the order red, green, blue. Progress 0 is within 8 counts of
    /// `self`.
    pub(crate) const fn blend_hue(self, to: Self, progress: u16) -> Self {
        let (from, to) = Self::ends(self.normalized(), to.normalized());
        Self {
            tint: Hue::of(from.tint).blend(Hue::of(to.tint), progress).tint(),
            level: lerp(from.level, to.level, progress),
        }
    }

    /// The same light, with whatever a blend took from the tint taken from the level instead.
    const fn normalized(self) -> Self {
        if brightest(self.tint) == u16::MAX {
            return self;
        }
        Self { tint: normalize(self.tint), level: lightness(brightest(self.to_linear())) }
    }
}

/// A place on the wheel.
#[derive(Clone, Copy)]
struct Hue {
    /// Below [`TURN`].
    angle: u32,
    saturation: u16,
}

impl Hue {
    /// The place of a tint whose brightest channel is 65535.
    const fn of(tint: [u16; 3]) -> Self {
        let encoded = [encode(tint[0]), encode(tint[1]), encode(tint[2])];
        let [red, green, blue] = encoded;
        let saturation = u16::MAX - dimmest(encoded);
        let (primary, next, previous) = match encoded {
            [u16::MAX, _, _] => (0, green, blue),
            [_, u16::MAX, _] => (2 * SECTOR, blue, red),
            _ => (4 * SECTOR, red, green),
        };
        let offset = fraction(next.abs_diff(previous), saturation, Divisor::new(saturation)) as u32;
        // A secondary colour must land on the sector's edge, for opposites to be half a turn apart.
        let offset = offset + (offset >> 15);
        let angle = if next >= previous { primary + offset } else { wrap(primary + TURN - offset) };
        Self { angle, saturation }
    }

    const fn blend(self, to: Self, progress: u16) -> Self {
        let start = if self.saturation == 0 { to.angle } else { self.angle };
        let end = if to.saturation == 0 { start } else { to.angle };
        let ahead = wrap(end + TURN - start);
        let angle = if ahead <= TURN / 2 {
            start + part_of(ahead, progress)
        } else {
            start + TURN - part_of(TURN - ahead, progress)
        };
        Self { angle: wrap(angle), saturation: lerp(self.saturation, to.saturation, progress) }
    }

    /// The 16-bit sRGB values, of which the largest is `value`.
    const fn encoded(self, value: u16) -> [u16; 3] {
        let chroma = scale(value, self.saturation);
        let ramp = scale(chroma, self.angle as u16);
        let low = value - chroma;
        let (rising, falling) = (low + ramp, value - ramp);
        match self.angle / SECTOR {
            0 => [value, rising, low],
            1 => [falling, value, low],
            2 => [low, value, rising],
            3 => [low, falling, value],
            4 => [rising, low, value],
            _ => [value, low, falling],
        }
    }

    const fn tint(self) -> [u16; 3] {
        decode_all(self.encoded(u16::MAX))
    }
}

/// Brings an angle of less than two turns below one.
const fn wrap(angle: u32) -> u32 {
    if angle >= TURN { angle - TURN } else { angle }
}

/// `arc * progress / 65536`, in two halves because the product outgrows 32 bits.
const fn part_of(arc: u32, progress: u16) -> u32 {
    (arc >> 16) * progress as u32 + (((arc & 0xffff) * progress as u32) >> 16)
}
