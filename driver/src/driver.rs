use core::ops::{Deref, DerefMut};

use embedded_hal::i2c::Error as _;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;

use crate::burst::span;
use crate::cache::{Buffer, CAPACITY, Job, WAKE_MICROS};
use crate::wait::at_least_us;
use crate::{Chip, Error, Register};

/// One chip together with its bus. It dereferences to the chip, whose setters stage what
/// [`flush`](Self::flush) sends.
///
/// The bus, the delay and the chip may each be a `&mut`, so a driver can be made for a single call on a
/// chip that is otherwise flushed in a [`Frame`](crate::Frame).
///
/// # Cancel safety
///
/// Every method may fail or be dropped at any await. The next flush that succeeds leaves the chip exactly
/// as wanted. Whether the *bus* is left idle by a dropped transfer is up to its HAL.
#[derive(Debug)]
pub struct Driver<C, I2C, D> {
    i2c: I2C,
    pub(crate) delay: D,
    chip: C,
}

impl<C: Chip, I2C: I2c, D: DelayNs> Driver<C, I2C, D> {
    /// Sends nothing. The first [`flush`](Self::flush) of a new chip starts it as [`init`](Self::init) does, unless
    /// [`adopt`](Self::adopt) comes first.
    pub const fn new(i2c: I2C, delay: D, chip: C) -> Self {
        Self { i2c, delay, chip }
    }

    /// Gives back the bus, the delay and the chip. The LEDs stay as they are.
    pub fn release(self) -> (I2C, D, C) {
        (self.i2c, self.delay, self.chip)
    }

    /// Starts the chip from whatever state it is in, by writing every register as staged: all dark,
    /// unless something has been set. It touches no other chip, and reads nothing.
    ///
    /// No LED flashes on the way, with one exception: a PCA963x that was left running with the opposite
    /// inversion shows its new outputs inverted for the length of one short write. Call
    /// [`read_back`](Self::read_back) and [`flush`](Self::flush) instead to cut that to one clock of the bus.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if a transfer fails, as when no chip answers.
    pub async fn init(&mut self) -> Result<(), Error<I2C::Error>> {
        self.chip.invalidate();
        self.flush().await
    }

    /// Takes over a running chip, as from a boot loader. It writes nothing: the light that the chip gives
    /// replaces the staged outputs and group setting, and stays until a setter changes it.
    ///
    /// A PCA963x keeps its staged wiring and broadcast addresses, which the next flush sends. If it is
    /// asleep it gives no light to keep, and the next flush starts it. If it runs with the opposite
    /// inversion to its wiring's, that flush inverts its light for one clock of the bus, and channels under
    /// group control get the nearest light that the new inversion can give.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if the read fails. Nothing staged has changed then.
    pub async fn adopt(&mut self) -> Result<(), Error<I2C::Error>> {
        self.load().await?;
        self.chip.adopt();
        Ok(())
    }

    /// Sends what has been staged. Changes to outputs go in the shortest single write, and nothing is
    /// sent if nothing has changed. Changes of mode take further writes, in an order that causes no flash,
    /// and waking waits 500 µs for the oscillator. It never reads.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if a transfer fails. What was not sent stays staged.
    pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
        let mut buffer = Buffer::EMPTY;
        loop {
            let job = self.chip.plan();
            let cache = self.chip.cache_mut();
            cache.job = job;
            match job {
                Job::Outputs | Job::Setup => {
                    let address = cache.address;
                    if let Err(source) = self.i2c.write(address, cache.begin(&mut buffer)).await {
                        cache.fail(source.kind());
                        return Err(Error::Bus { address, source });
                    }
                    cache.confirm();
                }
                Job::Wait => {
                    at_least_us(&mut self.delay, WAKE_MICROS).await;
                    cache.waking = false;
                }
                _ => return Ok(()),
            }
        }
    }

    /// Reads every register, and gives `true` if the chip is intact: it holds what was last flushed. If it
    /// does not, the next flush writes everything.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if the read fails.
    pub async fn verify(&mut self) -> Result<bool, Error<I2C::Error>> {
        self.compare(None).await
    }

    /// A cheaper [`verify`](Self::verify) that looks only for a reset, as after a power dip. On a PCA963x
    /// it usually reads one byte. It too gives `true` for an intact chip.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if the read fails.
    pub fn check(&mut self) -> impl Future<Output = Result<bool, Error<I2C::Error>>> {
        self.compare(self.chip.witness())
    }

    /// Verifies the chip and flushes it, so that it ends as wanted whatever has happened to it.
    ///
    /// It gives `true` if the chip had to be written anew, and `false` for an intact one. That is the opposite
    /// of what [`verify`](Self::verify) and [`check`](Self::check) give.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if a transfer fails.
    pub async fn restore(&mut self) -> Result<bool, Error<I2C::Error>> {
        let intact = self.verify().await?;
        self.flush().await?;
        Ok(!intact)
    }

    /// Reads every register, and gives a copy of the chip whose getters tell what it holds now. What is
    /// staged in this driver stays, and the next flush mends any difference.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if the read fails.
    pub async fn read_back(&mut self) -> Result<C, Error<I2C::Error>>
    where
        C: Clone,
    {
        self.load().await?;
        let mut copy = self.chip.clone();
        copy.mirror();
        Ok(copy)
    }

    /// Reads one register. If it is not what was last flushed, the chip may have been reset, so the next
    /// flush writes everything.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the chip has no such register, and [`Error::Bus`] if the read fails.
    pub async fn read_register(&mut self, register: impl Register<C>) -> Result<u8, Error<I2C::Error>> {
        let register = register.locate(&self.chip)?;
        let mut value = [0];
        self.read(register, &mut value).await?;
        let map = self.chip.map();
        if span(map.first, map.count) & span(register, 1) != 0 {
            let significant = self.chip.significant(register, value[0]);
            if self.chip.cache().known(register).is_some_and(|known| known != significant) {
                self.chip.invalidate();
            } else {
                self.chip.cache_mut().learn(register, significant);
            }
        }
        Ok(value[0])
    }

    /// Stages a raw value and flushes, so the getters follow it and the chip's rules are kept: putting a
    /// PCA963x to sleep turns its outputs off first, and its LEDOUT registers wait until it wakes.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the chip has no such register or reserves the value, and [`Error::Bus`] if a
    /// transfer fails.
    pub async fn write_register(
        &mut self,
        register: impl Register<C>,
        value: u8,
    ) -> Result<(), Error<I2C::Error>> {
        register.stage(&mut self.chip, value)?;
        self.flush().await
    }

    /// Reads all registers into what is known.
    async fn load(&mut self) -> Result<(), Error<I2C::Error>> {
        let map = self.chip.map();
        let mut buffer = [0; CAPACITY];
        let values = buffer.get_mut(..usize::from(map.count)).unwrap_or_default();
        self.read(map.increment | map.first, values).await?;
        for (register, &value) in (map.first..).zip(values.iter()) {
            let value = self.chip.significant(register, value);
            self.chip.cache_mut().learn(register, value);
        }
        self.chip.cache_mut().unconfirmed = false;
        Ok(())
    }

    /// Compares one register, or all, with what is known.
    async fn compare(&mut self, only: Option<u8>) -> Result<bool, Error<I2C::Error>> {
        let map = self.chip.map();
        let (first, count) = only.map_or((map.first, map.count), |register| (register, 1));
        let mut buffer = [0; CAPACITY];
        let values = buffer.get_mut(..usize::from(count)).unwrap_or_default();
        self.read(map.increment | first, values).await?;

        let chip = &mut self.chip;
        let mut intact = true;
        for (offset, &value) in values.iter().enumerate() {
            let register = first + offset as u8;
            intact &= chip.cache().known(register) == Some(chip.significant(register, value));
        }
        if !intact {
            chip.invalidate();
        }
        chip.cache_mut().unconfirmed = false;
        Ok(intact)
    }

    pub(crate) async fn read(&mut self, control: u8, values: &mut [u8]) -> Result<(), Error<I2C::Error>> {
        let cache = self.chip.cache_mut();
        if cache.waking {
            at_least_us(&mut self.delay, WAKE_MICROS).await;
            cache.waking = false;
        }
        let address = cache.address;
        self.i2c
            .write_read(address, &[control], values)
            .await
            .map_err(|source| Error::Bus { address, source })
    }
}

impl<C, I2C, D> Deref for Driver<C, I2C, D> {
    type Target = C;

    fn deref(&self) -> &C {
        &self.chip
    }
}

impl<C, I2C, D> DerefMut for Driver<C, I2C, D> {
    fn deref_mut(&mut self) -> &mut C {
        &mut self.chip
    }
}
