//! From the light of several emitters to a colour on a screen.

/// The sRGB colour of emitters that shine together, each given as its own sRGB colour and its light.
///
/// Light adds up linearly. A sum that is too bright for a screen is scaled down, which keeps its hue.
///
/// ```
/// use pca_led_sim::mix;
///
/// assert_eq!(mix([([255, 0, 0], 1.0), ([0, 255, 0], 0.5)]), [255, 188, 0]);
/// ```
pub fn mix(emitters: impl IntoIterator<Item = ([u8; 3], f64)>) -> [u8; 3] {
    let mut sum = [0.0; 3];
    for (color, light) in emitters {
        for (sum, component) in sum.iter_mut().zip(color) {
            *sum += decode(component) * light;
        }
    }
    let peak = sum.into_iter().fold(1.0, f64::max);
    sum.map(|linear| encode(linear / peak))
}

fn decode(component: u8) -> f64 {
    let value = f64::from(component) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

/// Linear light as an sRGB component, which is close to how bright it looks.
pub(super) fn encode(linear: f64) -> u8 {
    let value = if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (value * 255.0).round() as u8
}
