//! The CIE L\* brightness curve and 16-bit fixed-point arithmetic.
//!
//! These run for every channel of every frame, so they keep to 32-bit multiplies and shifts.

/// The level at L\* = 8, where the curve turns from a line into a cube.
const KNEE: u32 = 5243;
/// The slope of the line, 100 / 903.3, in 65536ths.
const TOE_SLOPE: u32 = 7255;
/// The slope of the cube's root, 100 / 116, in 65536ths.
const ROOT_SLOPE: u32 = 56497;
/// The root at level 0, 16 / 116, with 32 fraction bits. It includes the rounding.
const ROOT_OFFSET: u32 = 0xffff_8000 - 0xffff * ROOT_SLOPE;

/// The linear light of a perceived level, within 3 counts of the CIE formula.
///
/// It never falls as the level rises, is 0 only at level 0, and reaches 65535.
pub(crate) const fn luminance(level: u16) -> u16 {
    let level = level as u32;
    if level < KNEE {
        return ((level * TOE_SLOPE + 0xffff) >> 16) as u16;
    }
    let root = (level * ROOT_SLOPE + ROOT_OFFSET) >> 16;
    let square = (root * (root + 1)) >> 16;
    // Rounding up makes the cube start no lower than the line ends.
    (((square + 1) * root + 0xffff) >> 16) as u16
}

/// The highest level whose [`luminance`] does not exceed `light`.
pub(super) const fn lightness(light: u16) -> u16 {
    let mut level = 0;
    let mut bit = 0x8000;
    while bit != 0 {
        if luminance(level | bit) <= light {
            level |= bit;
        }
        bit >>= 1;
    }
    level
}

/// `value * factor / 65535` within one count, and exact when either is 0 or 65535.
pub(crate) const fn scale(value: u16, factor: u16) -> u16 {
    ((value as u32 * (factor as u32 + 1)) >> 16) as u16
}

/// Like [`scale`], but 0 only when an input is.
pub(crate) const fn scale_up(value: u16, factor: u16) -> u16 {
    ((value as u32 * factor as u32 + 0xffff) >> 16) as u16
}

/// Like [`scale`], for one channel of a tint: a quarter of a count is enough to light it.
///
/// That keeps the brightest channel of any blend lit at the lowest level. Rounding everything up
/// would light the faint channels as much, and turn a dim red-orange yellow.
pub(super) const fn shade(tint: u16, light: u16) -> u16 {
    let bias = 0xc000 + (light as u32 >> 2);
    ((tint as u32 * light as u32 + bias) >> 16) as u16
}

/// The value `progress / 65536` of the way from `from` to `to`, to the nearest count.
pub(crate) const fn lerp(from: u16, to: u16, progress: u16) -> u16 {
    // The product can wrap, but only bits 16 to 31 are needed, and those are right either way.
    let step = (to as u32).wrapping_sub(from as u32).wrapping_mul(progress as u32);
    from.wrapping_add((step.wrapping_add(0x8000) >> 16) as u16)
}

/// [`lerp`] for each part of a tint.
#[inline(always)]
pub(crate) const fn lerp_tint(from: &[u16; 3], to: &[u16; 3], progress: u16) -> [u16; 3] {
    [lerp(from[0], to[0], progress), lerp(from[1], to[1], progress), lerp(from[2], to[2], progress)]
}
