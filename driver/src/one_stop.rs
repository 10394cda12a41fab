use embedded_hal_async::i2c::I2c;

/// An I2C controller that can write to several addresses and end them all with one STOP.
///
/// A PCA963x shows new outputs on the STOP, so every chip of such a frame changes at the same instant.
/// [`I2c::transaction`] cannot express this, because it takes one address. [`BitBang`] implements the
/// trait, and so can any HAL whose controller can repeat a START with a new address.
///
/// [`BitBang`]: crate::bit_bang::BitBang
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async, the futures need not be `Send`")]
pub trait OneStop: I2c {
    /// Sends a START, a repeated one if the bus is still held, then the address and the bytes, and keeps
    /// the bus.
    ///
    /// # Errors
    ///
    /// If nothing acknowledges the address, the error's kind is `NoAcknowledge(Address)` and the earlier
    /// writes stand, so the frame goes on. After any other error the bus has been given up, and the caller
    /// counts every write since the last STOP as failed.
    ///
    /// # Cancel safety
    ///
    /// After a dropped future, the controller's next call must first return the bus to idle.
    async fn write_without_stop(&mut self, address: u8, bytes: &[u8]) -> Result<(), Self::Error>;

    /// [`write_without_stop`](Self::write_without_stop), and then the [`stop`](Self::stop) if that has succeeded and
    /// `is_last`. A controller that can send both in one go saves its task a wake by implementing this.
    ///
    /// # Errors
    ///
    /// As for those two.
    async fn write_in_frame(&mut self, address: u8, bytes: &[u8], is_last: bool) -> Result<(), Self::Error> {
        self.write_without_stop(address, bytes).await?;
        if is_last { self.stop().await } else { Ok(()) }
    }

    /// Sends the STOP if the bus is held, and otherwise does nothing.
    ///
    /// # Errors
    ///
    /// If the STOP could not be sent. The caller counts every write since the last STOP as failed.
    async fn stop(&mut self) -> Result<(), Self::Error>;
}

impl<T: OneStop + ?Sized> OneStop for &mut T {
    async fn write_without_stop(&mut self, address: u8, bytes: &[u8]) -> Result<(), Self::Error> {
        T::write_without_stop(self, address, bytes).await
    }

    fn write_in_frame(
        &mut self,
        address: u8,
        bytes: &[u8],
        is_last: bool,
    ) -> impl Future<Output = Result<(), Self::Error>> {
        T::write_in_frame(self, address, bytes, is_last)
    }

    async fn stop(&mut self) -> Result<(), Self::Error> {
        T::stop(self).await
    }
}
