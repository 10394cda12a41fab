//! The `five_fades` job, less its engine: five RGB lights on a PCA9635, at 100 frames a second.
//!
//! Light *n* starts at colour *n* of [`WHEEL`] and fades on round it without end. Each baseline
//! computes the duties in its own way and leaves the rest to [`run`]. [`growth`] is the job on our engine.

#![no_std]

pub mod growth;

use defmt::{Format, info, unwrap};
use embassy_time::{Duration, Ticker, Timer};
use embedded_hal_async::i2c::I2c;

/// The number of lights, which is also the number of colours.
pub const LIGHTS: usize = 5;

/// The colours that the lights fade through, as sRGB bytes.
pub const WHEEL: [[u8; 3]; LIGHTS] = [[255, 0, 0], [255, 160, 0], [0, 255, 40], [0, 80, 255], [200, 0, 255]];

/// The milliseconds from one colour to the next.
pub const STEP_MS: u32 = 2000;

const ADDRESS: u8 = 0x15;
const AUTO_INCREMENT: u8 = 0x80;
const MODE1: u8 = 0x00;
const PWM0: u8 = 0x02;
const LEDOUT0: u8 = 0x14;

/// Starts the chip, then sends all 15 duties every 10 ms, as `render` has set them.
///
/// # Panics
///
/// If the chip does not answer.
pub async fn run(mut bus: impl I2c<Error: Format>, mut render: impl FnMut(&mut [[u8; 3]])) -> ! {
    // Awake and deaf to All Call; totem-pole outputs that change on STOP, and float while OE is high.
    unwrap!(bus.write(ADDRESS, &[AUTO_INCREMENT | MODE1, 0x00, 0x06]).await);
    Timer::after_micros(500).await;
    // Channels 0 to 14 follow their PWM registers.
    unwrap!(bus.write(ADDRESS, &[AUTO_INCREMENT | LEDOUT0, 0xaa, 0xaa, 0xaa, 0x2a]).await);
    info!("fading five lights");

    let mut burst = [0; 1 + 3 * LIGHTS];
    burst[0] = AUTO_INCREMENT | PWM0;
    let mut frames = Ticker::every(Duration::from_hz(100));
    loop {
        render(burst[1..].as_chunks_mut().0);
        unwrap!(bus.write(ADDRESS, &burst).await);
        frames.next().await;
    }
}
