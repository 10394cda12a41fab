//! Lights a chip's channels one by one, so that its wiring can be read off.

use core::fmt::Arguments;

use embedded_hal_async::delay::DelayNs;
use pca_led::{AnyChip, Driver, Error, Invalid, pca963x, pca9551};

use crate::bench::{Bench, BusError, Delay, Line};
use crate::list::Listed;

const PCA9551_CHANNELS: u8 = 8;
const MILLIS_PER_CHANNEL: u32 = 500;

/// Starts the chip, and leaves it awake and dark.
pub(crate) async fn walk(
    bench: &mut Bench<impl Line, impl Delay>,
    listed: &Listed,
    say: &mut impl FnMut(Arguments<'_>),
) -> Result<(), Error<BusError>> {
    let mut delay = bench.delay.clone();
    let mut leds = Driver::new(bench.i2c(), delay.clone(), listed.chip.clone());
    for channel in 0..listed.model.map_or(PCA9551_CHANNELS, pca963x::Model::channels) {
        switch(&mut leds, channel, true)?;
        leds.flush().await?;
        say(format_args!("{listed}: channel {channel} is lit"));
        DelayNs::delay_ms(&mut delay, MILLIS_PER_CHANNEL).await;
        switch(&mut leds, channel, false)?;
        leds.flush().await?;
    }
    Ok(())
}

fn switch(chip: &mut AnyChip, channel: u8, lit: bool) -> Result<(), Invalid> {
    match chip {
        AnyChip::Pca963x(chip) => {
            chip.set_output(channel, if lit { pca963x::Output::On } else { pca963x::Output::Off })
        }
        AnyChip::Pca9551(chip) => {
            chip.set_output(channel, if lit { pca9551::Output::On } else { pca9551::Output::Off })
        }
        _ => Ok(()),
    }
}
