//! The formulas of CIE L\* and sRGB, in floats. Light goes from 0 to 1.

/// The light of a CIE L\*, which is full from 100 up.
pub(crate) fn luminance(lightness: f64) -> f64 {
    if lightness > 8.0 { ((lightness + 16.0) / 116.0).powi(3).min(1.0) } else { lightness * 27.0 / 24_389.0 }
}

/// The CIE L\* of a light.
pub(crate) fn lightness(light: f64) -> f64 {
    (116.0 * light.cbrt() - 16.0).max(8.0).min(light * 24_389.0 / 27.0)
}

/// The light of an sRGB value from 0 to 1.
pub(crate) fn decode_srgb(value: f64) -> f64 {
    if value <= 0.040_45 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
