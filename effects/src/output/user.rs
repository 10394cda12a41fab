//! Outputs other than our chips.

use embedded_hal::i2c::ErrorKind;

use super::{Demand, Steps};
use crate::layout::Channel;

/// Something other than our chips that gives light: the microcontroller's pins, or a chip of your own.
///
/// [`Setup::output`](crate::Setup::output) gives one to a runner, and layouts name its channels with the address
/// [`Layout::OUTPUT`](crate::Layout::OUTPUT). [`PwmPin`](crate::PwmPin) and [`OnOffPin`](crate::OnOffPin) implement
/// it for embedded-hal's pins. So do arrays and pairs of outputs, whose channels are numbered on from one to the next.
#[allow(async_fn_in_trait, reason = "as in embedded-hal-async, the futures need not be `Send`")]
pub trait Output {
    /// How many channels it has. The number must not change.
    fn channels(&self) -> u8;

    /// The duty at which a channel is fully on. With 1 it is on or off, as a PCA9551's channels are.
    fn max_duty(&self, channel: u8) -> u16;

    /// Notes a duty from 0 to [`max_duty`](Self::max_duty) for the next flush. It is often the same as before.
    fn set_duty(&mut self, channel: u8, duty: u16);

    /// Shows the duties. The runner calls it when it starts, and after each frame in which any was set.
    ///
    /// The bus's mutex is free then, so a chip can share the bus through embassy's `I2cDevice`. The runner waits for
    /// the call without a time-out, and a superloop polls it until it is done.
    ///
    /// # Errors
    ///
    /// What went wrong, or `Other` for what is not on I2C. The runner then calls it again, as it retries a chip.
    async fn flush(&mut self) -> Result<(), ErrorKind>;
}

/// No output.
impl Output for () {
    fn channels(&self) -> u8 {
        0
    }

    fn max_duty(&self, _: u8) -> u16 {
        1
    }

    fn set_duty(&mut self, _: u8, _: u16) {}

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl<A: Output, B: Output> Output for (A, B) {
    fn channels(&self) -> u8 {
        self.0.channels().saturating_add(self.1.channels())
    }

    fn max_duty(&self, channel: u8) -> u16 {
        match channel.checked_sub(self.0.channels()) {
            None => self.0.max_duty(channel),
            Some(channel) => self.1.max_duty(channel),
        }
    }

    fn set_duty(&mut self, channel: u8, duty: u16) {
        match channel.checked_sub(self.0.channels()) {
            None => self.0.set_duty(channel, duty),
            Some(channel) => self.1.set_duty(channel, duty),
        }
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        self.0.flush().await.and(self.1.flush().await)
    }
}

impl<O: Output, const N: usize> Output for [O; N] {
    fn channels(&self) -> u8 {
        self.iter().map(O::channels).fold(0, u8::saturating_add)
    }

    fn max_duty(&self, channel: u8) -> u16 {
        locate(self, channel)
            .and_then(|(index, channel)| Some(self.get(index)?.max_duty(channel)))
            .unwrap_or(1)
    }

    fn set_duty(&mut self, channel: u8, duty: u16) {
        if let Some((index, channel)) = locate(self, channel)
            && let Some(output) = self.get_mut(index)
        {
            output.set_duty(channel, duty);
        }
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        let mut result = Ok(());
        for output in self {
            result = result.and(output.flush().await);
        }
        result
    }
}

/// Which of the outputs has a channel, and its number there.
fn locate(outputs: &[impl Output], mut channel: u8) -> Option<(usize, u8)> {
    for (index, output) in outputs.iter().enumerate() {
        match channel.checked_sub(output.channels()) {
            None => return Some((index, channel)),
            Some(later) => channel = later,
        }
    }
    None
}

/// An [`Output`] that knows whether it needs a flush.
pub(crate) struct UserOutput<O> {
    output: O,
    is_pending: bool,
}

impl<O: Output> UserOutput<O> {
    pub(super) const fn new(output: O) -> Self {
        Self { output, is_pending: true }
    }

    pub(super) fn channels(&self) -> u8 {
        self.output.channels()
    }

    pub(crate) fn is_pending(&self) -> bool {
        self.channels() != 0 && self.is_pending
    }

    pub(crate) async fn flush(&mut self) -> Result<(), ErrorKind> {
        self.output.flush().await?;
        self.is_pending = false;
        Ok(())
    }
}

impl<O: Output> UserOutput<O> {
    pub(super) fn steps(&self, channel: &Channel) -> Steps {
        match self.output.max_duty(channel.number) {
            0 | 1 => Steps::OnOff,
            count => Steps::Even(count),
        }
    }

    pub(super) fn stage(&mut self, channels: &[Channel], demand: Demand<'_>) {
        for channel in channels {
            self.output.set_duty(channel.number, demand.step(channel, self.steps(channel)));
        }
        self.is_pending = true;
    }
}
