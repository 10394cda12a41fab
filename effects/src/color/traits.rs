//! Comparing, printing and converting colours.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::Color;

/// Black.
impl Default for Color {
    fn default() -> Self {
        Self::BLACK
    }
}

/// Compares the light given, which is [`Color::to_linear`].
impl PartialEq for Color {
    fn eq(&self, other: &Self) -> bool {
        self.to_linear() == other.to_linear()
    }
}

impl Eq for Color {}

impl Hash for Color {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_linear().hash(state);
    }
}

/// Shows the sRGB bytes, and the linear light that tells close colours apart.
impl fmt::Debug for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.to_rgb();
        let [red, green, blue] = self.to_linear();
        write!(f, "Color(#{r:02x}{g:02x}{b:02x}, linear [{red}, {green}, {blue}])")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Color {
    fn format(&self, f: defmt::Formatter<'_>) {
        let [r, g, b] = self.to_rgb();
        defmt::write!(f, "Color(#{=u8:02x}{=u8:02x}{=u8:02x}, linear {})", r, g, b, self.to_linear());
    }
}

/// From sRGB bytes, as [`Color::rgb`].
impl From<[u8; 3]> for Color {
    fn from([red, green, blue]: [u8; 3]) -> Self {
        Self::rgb(red, green, blue)
    }
}

/// From sRGB bytes, as [`Color::rgb`].
#[cfg(feature = "rgb")]
impl From<rgb::RGB8> for Color {
    fn from(pixel: rgb::RGB8) -> Self {
        Self::rgb(pixel.r, pixel.g, pixel.b)
    }
}

/// To sRGB bytes, as [`Color::to_rgb`].
#[cfg(feature = "rgb")]
impl From<Color> for rgb::RGB8 {
    fn from(color: Color) -> Self {
        let [r, g, b] = color.to_rgb();
        Self { r, g, b }
    }
}
