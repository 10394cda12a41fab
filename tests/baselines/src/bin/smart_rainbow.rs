//! The `rainbow` job on the crate smart-leds: 8-bit HSV and its gamma table. It counts frames, and reads no clock.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use job::LIGHTS;
use smart_leds::gamma;
use smart_leds::hsv::{Hsv, hsv2rgb};

/// The steps of hue by which a light is behind the one before.
const LAG: u8 = 16;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let mut first = 0_u8;
    job::run(board::plain_bus(), |lights| {
        let hues = (0..LIGHTS as u8).map(|light| first.wrapping_sub(LAG * light));
        let colors = gamma(hues.map(|hue| hsv2rgb(Hsv { hue, sat: 255, val: 255 })));
        for (light, color) in lights.iter_mut().zip(colors) {
            *light = color.into();
        }
        first = first.wrapping_add(1);
    })
    .await
}
