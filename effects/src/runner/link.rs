//! The two ways in which a frame's steps reach a bus.

use embedded_hal_async::i2c::I2c;
use pca_led::OneStop;
use pca_led::frame::Step;

pub(super) trait Link<BUS: I2c> {
    const ONE_STOP: bool;

    /// Carries out a write, or the STOP that a batch of writes shares.
    fn send(bus: &mut BUS, step: Step<'_>) -> impl Future<Output = Result<(), BUS::Error>>;
}

pub(super) struct StopEach;

impl<BUS: I2c> Link<BUS> for StopEach {
    const ONE_STOP: bool = false;

    // No `async`, which would add a layer to every poll. There is no shared STOP, so the step is always a write.
    fn send(bus: &mut BUS, step: Step<'_>) -> impl Future<Output = Result<(), BUS::Error>> {
        let (address, bytes) =
            if let Step::Write { address, bytes, .. } = step { (address, bytes) } else { Default::default() };
        bus.write(address, bytes)
    }
}

pub(super) struct StopOnce;

impl<BUS: OneStop> Link<BUS> for StopOnce {
    const ONE_STOP: bool = true;

    async fn send(bus: &mut BUS, step: Step<'_>) -> Result<(), BUS::Error> {
        match step {
            Step::Write { address, bytes, stop: true, .. } => bus.write(address, bytes).await,
            Step::Write { address, bytes, is_last, .. } => bus.write_in_frame(address, bytes, is_last).await,
            _ => bus.stop().await,
        }
    }
}
