//! The two ways in which a frame's steps reach a bus.

use embedded_hal_async::i2c::I2c;
use pca_led::OneStop;

pub(super) trait Link<BUS: I2c> {
    const ONE_STOP: bool;

    /// A write, or with `None` the STOP that a batch of writes shares.
    fn send(
        bus: &mut BUS,
        write: Option<(u8, &[u8])>,
        stop: bool,
    ) -> impl Future<Output = Result<(), BUS::Error>>;
}

pub(super) struct StopEach;

impl<BUS: I2c> Link<BUS> for StopEach {
    const ONE_STOP: bool = false;

    // No `async`, which would add a layer to every poll. There is no shared STOP, so there is always a write.
    fn send(
        bus: &mut BUS,
        write: Option<(u8, &[u8])>,
        _: bool,
    ) -> impl Future<Output = Result<(), BUS::Error>> {
        let (address, bytes) = write.unwrap_or_default();
        bus.write(address, bytes)
    }
}

pub(super) struct StopOnce;

impl<BUS: OneStop> Link<BUS> for StopOnce {
    const ONE_STOP: bool = true;

    async fn send(bus: &mut BUS, write: Option<(u8, &[u8])>, stop: bool) -> Result<(), BUS::Error> {
        match write {
            Some((address, bytes)) if stop => bus.write(address, bytes).await,
            Some((address, bytes)) => bus.write_without_stop(address, bytes).await,
            None => bus.stop().await,
        }
    }
}
