//! sRGB values, as screens and colour pickers use them.

use super::curve::lightness;
use super::{Color, brightest, normalize, widen};

impl Color {
    /// A colour from sRGB bytes, within 8 counts of the sRGB formula in each channel.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        let encoded = [widen(red), widen(green), widen(blue)];
        Self { tint: normalize(decode_all(encoded)), level: LEVELS[brightest(encoded) as usize >> 8] }
    }

    /// The colour as sRGB bytes, each within 0.65 of the sRGB formula.
    ///
    /// It gives back exactly what [`rgb`](Self::rgb) was given. The very dimmest colours come out
    /// as zeros although they give light: ask [`is_black`](Self::is_black) instead.
    pub const fn to_rgb(self) -> [u8; 3] {
        let [red, green, blue] = self.to_linear();
        [encode_byte(red), encode_byte(green), encode_byte(blue)]
    }

    /// A colour from 16-bit sRGB values.
    pub(super) const fn from_encoded(encoded: [u16; 3]) -> Self {
        let [red, green, blue] = decode_all(encoded);
        Self::linear(red, green, blue)
    }
}

const SEGMENTS: usize = 64;
/// A segment spans this many bits of a 16-bit sRGB value.
const SEGMENT_BITS: u32 = 16 - SEGMENTS.ilog2();

/// The linear light at the ends of each straight segment of the curve.
static KNOTS: [u16; SEGMENTS + 1] = {
    let mut knots = [0; SEGMENTS + 1];
    let mut index = 0;
    while index <= SEGMENTS {
        knots[index] = (exact_decode(index as f64 / SEGMENTS as f64) * 65535.0 + 0.5) as u16;
        index += 1;
    }
    knots
};

/// The level of each sRGB byte. A search would take longer than all the rest of setting a light.
static LEVELS: [u16; 256] = {
    let mut levels = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        levels[byte] = lightness(decode(widen(byte as u8)));
        byte += 1;
    }
    levels
};

/// The sRGB formula, for the table only.
const fn exact_decode(encoded: f64) -> f64 {
    if encoded <= 0.04045 {
        return encoded / 12.92;
    }
    // `powf` is not `const`. The power 2.4 is the square times its fifth root, by Newton's method.
    let base = (encoded + 0.055) / 1.055;
    let square = base * base;
    let mut root = 1.0;
    let mut rounds = 0;
    while rounds < 20 {
        root = (4.0 * root + square / (root * root * root * root)) / 5.0;
        rounds += 1;
    }
    square * root
}

/// The light where a segment starts, and how much it rises.
const fn segment(index: usize) -> (u32, u32) {
    let index = index % SEGMENTS;
    (KNOTS[index] as u32, (KNOTS[index + 1] - KNOTS[index]) as u32)
}

/// The linear light of a 16-bit sRGB value.
pub(crate) const fn decode(encoded: u16) -> u16 {
    let (start, rise) = segment(encoded as usize >> SEGMENT_BITS);
    // The top bit stretches 65535 to the end of the last segment.
    let along = encoded as u32 % (1 << SEGMENT_BITS) + (encoded as u32 >> 15);
    (start + ((rise * along + (1 << SEGMENT_BITS) / 2) >> SEGMENT_BITS)) as u16
}

pub(super) const fn decode_all([red, green, blue]: [u16; 3]) -> [u16; 3] {
    [decode(red), decode(green), decode(blue)]
}

/// The inverse of [`decode`].
pub(super) const fn encode(light: u16) -> u16 {
    let light = light as u32;
    let mut index = 0;
    let mut bit = SEGMENTS / 2;
    while bit != 0 {
        if segment(index | bit).0 <= light {
            index |= bit;
        }
        bit >>= 1;
    }
    let (start, rise) = segment(index);
    let Some(along) = (((light - start) << SEGMENT_BITS) + rise / 2).checked_div(rise) else { return 0 };
    let stretched = ((index as u32) << SEGMENT_BITS) + along;
    (stretched - (stretched > 0x8000) as u32) as u16
}

const fn encode_byte(light: u16) -> u8 {
    ((encode(light) as u32 * 255 + 0x8000) >> 16) as u8
}
