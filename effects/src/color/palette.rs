//! Gradients through a few colours.

use super::Color;

/// A gradient through a few colours, which are evenly spaced.
///
/// [`Effect::gradient`](crate::Effect::gradient) plays one over time, and
/// [`Strip::gradient`](crate::Strip::gradient) lays one along a strip.
///
/// ```
/// use pca_led_effects::{Color, Palette};
///
/// const GAUGE: Palette = Palette::new(&[Color::GREEN, Color::YELLOW, Color::RED]);
///
/// assert_eq!(GAUGE.color_at(255), Color::RED);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Palette<'a>(&'a [Color]);

impl Palette<'static> {
    /// From embers through red and orange to yellow.
    pub const FIRE: Self =
        Self(&[Color::hex(0x60_00_00), Color::hex(0xff_20_00), Color::ORANGE, Color::hex(0xff_d0_20)]);
    /// From deep blue to turquoise.
    pub const OCEAN: Self = Self(&[
        Color::hex(0x00_10_80),
        Color::hex(0x00_50_ff),
        Color::hex(0x00_c0_ff),
        Color::hex(0x20_ff_c0),
    ]);
    /// From amber through rose to a dusky violet.
    pub const SUNSET: Self =
        Self(&[Color::AMBER, Color::hex(0xff_50_00), Color::hex(0xff_10_60), Color::hex(0x50_00_a0)]);
    /// From dark green to lime.
    pub const FOREST: Self = Self(&[
        Color::hex(0x00_60_10),
        Color::hex(0x10_c0_20),
        Color::hex(0x70_ff_00),
        Color::hex(0xc0_ff_20),
    ]);
}

impl<'a> Palette<'a> {
    /// The colours, in their order. With none, the palette is black.
    pub const fn new(colors: &'a [Color]) -> Self {
        Self(colors)
    }

    /// The colour `position / 255` of the way from the first to the last. Neighbours blend as [`Color::mix`] does.
    pub const fn color_at(self, position: u8) -> Color {
        self.color_between(position as usize, u8::MAX as usize)
    }

    /// The colour `place / last` of the way.
    pub(crate) const fn color_between(self, place: usize, last: usize) -> Color {
        let [first, later @ ..] = self.0 else { return Color::BLACK };
        let Some(position) = ((place as u64 * later.len() as u64) << 16).checked_div(last as u64) else {
            return *first;
        };
        match self.0.split_at_checked((position >> 16) as usize) {
            Some((_, [from, to, ..])) => {
                let (from, to) = Color::ends(*from, *to);
                from.blend(to, position as u16)
            }
            Some((_, [last])) => *last,
            _ => Color::BLACK,
        }
    }

    pub(crate) const fn colors(self) -> &'a [Color] {
        self.0
    }
}
