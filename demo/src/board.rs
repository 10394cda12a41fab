//! The demo board: five chips on one bus, with their LEDs wired directly.

use pca_led_effects::pca_led::pca963x::{Model, Wiring};
use pca_led_effects::pca_led::{AnyChip, Pca963x, Pca9551};
use pca_led_effects::{Error, Layout, Light};

/// The bus's clock. The PCA9551 allows no more.
pub const BUS_HZ: u32 = 400_000;

/// The address of the chip with five RGB lights and a white one.
pub const PCA9635: u8 = 0x15;
/// The address of the chip with an RGBW and an RGBA lamp.
pub const PCA9634: u8 = 0x16;
/// The address of the chip with an LCD's backlight, wired BGR.
pub const PCA9632: u8 = 0x61;
/// The address of the chip with an RGB status light.
pub const PCA9633: u8 = 0x62;
/// The address of the chip with eight indicators.
pub const PCA9551: u8 = 0x64;

/// Every light of the board, chip by chip.
pub const FIXTURES: [Fixture; LIGHT_COUNT] = [
    Fixture::new("rgb 1", PCA9635, Leds::Rgb([0, 1, 2])),
    Fixture::new("rgb 2", PCA9635, Leds::Rgb([3, 4, 5])),
    Fixture::new("rgb 3", PCA9635, Leds::Rgb([6, 7, 8])),
    Fixture::new("rgb 4", PCA9635, Leds::Rgb([9, 10, 11])),
    Fixture::new("rgb 5", PCA9635, Leds::Rgb([12, 13, 14])),
    Fixture::new("white", PCA9635, Leds::White(15)),
    Fixture::new("rgbw", PCA9634, Leds::Rgbw([0, 1, 2, 3])),
    Fixture::new("rgba", PCA9634, Leds::Rgba([4, 5, 6, 7])),
    Fixture::new("backlight", PCA9632, Leds::Rgb([2, 1, 0])),
    Fixture::new("status", PCA9633, Leds::Rgb([0, 1, 2])),
    Fixture::new("led 0", PCA9551, Leds::Indicator(0)),
    Fixture::new("led 1", PCA9551, Leds::Indicator(1)),
    Fixture::new("led 2", PCA9551, Leds::Indicator(2)),
    Fixture::new("led 3", PCA9551, Leds::Indicator(3)),
    Fixture::new("led 4", PCA9551, Leds::Indicator(4)),
    Fixture::new("led 5", PCA9551, Leds::Indicator(5)),
    Fixture::new("led 6", PCA9551, Leds::Indicator(6)),
    Fixture::new("led 7", PCA9551, Leds::Indicator(7)),
];

pub(crate) const CHIP_COUNT: usize = 5;
pub(crate) const LIGHT_COUNT: usize = 18;

/// The chips that show the sunrise. The others keep their group controllers free for blinking.
pub(crate) const FINELY_DIMMED: [u8; 2] = [PCA9634, PCA9632];

pub(crate) static LAYOUTS: [Layout; LIGHT_COUNT] = {
    let mut layouts = [FIXTURES[0].layout(); LIGHT_COUNT];
    let mut index = 1;
    while index < LIGHT_COUNT {
        layouts[index] = FIXTURES[index].layout();
        index += 1;
    }
    layouts
};

/// One light, as it is wired.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixture {
    /// What the viewer calls it.
    pub name: &'static str,
    /// The address of its chip.
    pub address: u8,
    /// Its LEDs.
    pub leds: Leds,
}

/// The LEDs of a light, and the channels that they are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leds {
    /// One LED that is only ever on or off.
    Indicator(u8),
    /// One white LED.
    White(u8),
    /// Red, green and blue.
    Rgb([u8; 3]),
    /// Red, green, blue and white.
    Rgbw([u8; 4]),
    /// Red, green, blue and amber.
    Rgba([u8; 4]),
}

impl Fixture {
    const fn new(name: &'static str, address: u8, leds: Leds) -> Self {
        Self { name, address, leds }
    }

    const fn layout(self) -> Layout {
        match self.leds {
            Leds::Indicator(channel) | Leds::White(channel) => Layout::single(self.address, channel),
            Leds::Rgb(channels) => Layout::rgb(self.address, channels),
            Leds::Rgbw(channels) => Layout::rgbw(self.address, channels),
            Leds::Rgba(channels) => Layout::rgba(self.address, channels),
        }
    }
}

pub(crate) fn chips() -> Result<[AnyChip; CHIP_COUNT], Error> {
    let pca963x = |model, address| Pca963x::new(model, address, Wiring::Direct).map(AnyChip::from);
    Ok([
        pca963x(Model::Pca9635, PCA9635)?,
        pca963x(Model::Pca9634, PCA9634)?,
        pca963x(Model::Pca9632, PCA9632)?,
        pca963x(Model::Pca9633, PCA9633)?,
        Pca9551::new(PCA9551)?.into(),
    ])
}

/// The handles of the [`FIXTURES`], by their parts in the show.
#[derive(Debug)]
pub(crate) struct Lights<'a> {
    pub(crate) row: [Light<'a>; 5],
    pub(crate) white: Light<'a>,
    pub(crate) lamps: [Light<'a>; 2],
    pub(crate) backlight: Light<'a>,
    pub(crate) status: Light<'a>,
    pub(crate) indicators: [Light<'a>; 8],
}

impl<'a> Lights<'a> {
    pub(crate) const fn new(handles: &[Light<'a>; LIGHT_COUNT]) -> Self {
        let [row @ .., white, lamp, amber_lamp, backlight, status, _, _, _, _, _, _, _, _] = *handles;
        let [_, _, _, _, _, _, _, _, _, _, indicators @ ..] = *handles;
        Self { row, white, lamps: [lamp, amber_lamp], backlight, status, indicators }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Light<'a>> {
        let Self { row, white, lamps, backlight, status, indicators } = self;
        row.iter().chain(lamps).chain(indicators).chain([white, backlight, status])
    }
}
