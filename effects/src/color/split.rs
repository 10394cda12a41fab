//! Shares a colour out among LEDs other than red, green and blue.

use super::curve::{luminance, scale, shade};
use super::{Color, brightest, dimmest};
use crate::divisor::reciprocal;

/// Red, green, blue and white: the light common to all three moves to the white LED.
pub(crate) const fn white(rgb: [u16; 3]) -> [u16; 4] {
    let common = dimmest(rgb);
    [rgb[0] - common, rgb[1] - common, rgb[2] - common, common]
}

/// Red, green, blue and a white LED of this `tint`: as much as possible moves to that LED.
pub(crate) fn tinted_white(rgb: [u16; 3], tint: [u16; 3]) -> [u16; 4] {
    let fits = |part: usize| (u32::from(rgb[part]) * 0xffff).checked_div(tint[part].into()).unwrap_or(0xffff);
    let white = fits(0).min(fits(1)).min(fits(2)).min(0xffff) as u16;
    let [red, green, blue] = [0, 1, 2].map(|part| rgb[part].saturating_sub(shade(tint[part], white)));
    [red, green, blue, white]
}

/// The green in one part of amber, whose red is 65535 and whose blue is 0.
const GREEN_IN_AMBER: u16 = Color::AMBER.tint[1];
/// Its reciprocal, with 15 fraction bits.
const AMBER_PER_GREEN: u32 = (0xffff_u32 << 15).div_ceil(GREEN_IN_AMBER as u32);

/// Red, green, blue and amber: as much as possible moves to an LED of [`Color::AMBER`].
///
/// The parts sum back to the input within one count. Amber never falls as the input rises. What is
/// left of red or green is a difference of rounded inputs, and can dip by 2 counts.
pub(crate) const fn amber([red, green, blue]: [u16; 3]) -> [u16; 4] {
    // Rounded as `to_linear` rounds, so that amber itself leaves nothing over at any level.
    if let Some(spare) = green.checked_sub(shade(GREEN_IN_AMBER, red)) {
        return [0, spare, blue, red];
    }
    let amber = ((green as u32 * AMBER_PER_GREEN + (1 << 14)) >> 15) as u16;
    [red - amber, 0, blue, amber]
}

/// Shares a colour between a warm and a cold white LED that are equally bright at full duty.
///
/// Between LEDs of 2700 K and 6500 K the mixture is within 6 mireds of the temperature asked for,
/// and between 2000 K and 10000 K within 25.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WarmCold {
    /// The [`coolness`] at which the cold LED starts to light.
    start: i16,
    /// How much further it is to where the warm LED goes dark. Negative if the warm one is colder.
    span: i16,
    /// The cold LED's share for each step of the span, with 16 fraction bits.
    gain: u32,
}

impl WarmCold {
    /// Two LEDs that cannot be told apart.
    pub(crate) const EQUAL: Self = Self { start: 0, span: 0, gain: 0 };

    /// Taken off each end of the span, so that rounding never lights the far LED.
    const MARGIN: i32 = 2;

    /// For LEDs of these temperatures, clamped as in [`Color::kelvin`].
    ///
    /// Each LED keeps the temperature given for it, even if the warm one is then the colder. Two
    /// that cannot be told apart take half each.
    pub(crate) const fn new(warm_kelvin: u16, cold_kelvin: u16) -> Self {
        let warm = coolness(Color::kelvin(warm_kelvin).tint);
        let distance = coolness(Color::kelvin(cold_kelvin).tint) - warm;
        let margin = Self::MARGIN * distance.signum();
        let steps = distance.unsigned_abs().saturating_sub(2 * Self::MARGIN as u32);
        match u32::MAX.checked_div(steps) {
            Some(gain) => Self { start: (warm + margin) as i16, span: (distance - 2 * margin) as i16, gain },
            None => Self::EQUAL,
        }
    }

    /// The warm and the cold LED's light, which sum to the colour's brightest channel.
    ///
    /// The shares depend on the tint alone. One beyond either LED goes to that LED.
    pub(crate) fn split(self, color: Color) -> [u16; 2] {
        let total = shade(brightest(color.tint), luminance(color.level));
        let offset = coolness(color.tint) - i32::from(self.start);
        let offset = if self.span < 0 { -offset } else { offset };
        let steps = (offset.max(0) as u32).min(self.span.unsigned_abs().into());
        let share = if self.span == 0 { 0x8000 } else { ((steps * self.gain) >> 16) as u16 };
        let cold = scale(total, share);
        [total - cold, cold]
    }
}

/// Blue less red for each unit of luminance, in 4096ths.
///
/// It rises with colour temperature, and moves in proportion as light is handed from one LED to
/// another that is equally bright.
const fn coolness([red, green, blue]: [u16; 3]) -> i32 {
    // The weights are those of the sRGB primaries, in 65536ths.
    let luma = (red as u32 * 13_933 + green as u32 * 46_871 + blue as u32 * 4732) >> 16;
    let (luma, shift) = match luma {
        0x8000.. => (luma, 18),
        0x4000.. => (luma << 1, 17),
        0x2000.. => (luma << 2, 16),
        // Only deep blues and reds are this dark, and they are far beyond any white.
        _ => (0x8000, 16),
    };
    ((blue as i32 - red as i32) * reciprocal(luma) as i32) >> shift
}
