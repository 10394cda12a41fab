//! One transfer, with a time limit.
//!
//! The limit has to tell a stuck bus from a task that kept the executor. So time counts only while the runner is
//! polled when it asked to be. Most transfers end before the first such request is due. One that does not is looked at
//! in short steps, so that each late poll takes little from the limit, however many polls the HAL needs.

use core::future::poll_fn;
use core::pin::Pin;
use core::task::Poll;

use embedded_hal::i2c::ErrorKind;

use super::alarm::Alarm;
use crate::time::Instant;
use crate::{Health, clock};

/// A PCA963x that sees SCL low for this many microseconds resets its bus interface, and discards the write.
const CHIP_TIMEOUT: u32 = 25_000;
/// A controller that reports a bus error only after this many microseconds has waited for a line in vain.
const LINE_WAIT: u32 = 5000;
/// The most microseconds that a time limit has, which is 17 minutes.
pub(super) const LONGEST_TIMEOUT: u32 = 17 * 60_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Error(ErrorKind),
    Stuck,
}

impl Fault {
    pub(super) const fn health(self) -> Health {
        match self {
            Self::Error(ErrorKind::NoAcknowledge(_)) => Health::Missing,
            Self::Error(_) => Health::BusError,
            Self::Stuck => Health::BusStuck,
        }
    }
}

/// The kind of the driver's error.
pub(super) fn kind_of(error: pca_led::Error<impl embedded_hal::i2c::Error>) -> ErrorKind {
    if let pca_led::Error::Bus { source, .. } = error { source.kind() } else { ErrorKind::Other }
}

/// How a transfer has ended.
pub(super) struct Ended<T> {
    pub(super) result: Result<T, Fault>,
    /// It took so long that a chip may have discarded it, whatever the controller says.
    pub(super) was_slow: bool,
    pub(super) at: Instant,
}

/// The time that a transfer has had. Times are microseconds since `start`.
pub(super) struct Stopwatch {
    start: Instant,
    timeout: u32,
    /// When it is dropped, which is no sooner than the time-out.
    limit: u32,
    /// When the runner has asked to be polled, and how much later than asked it has been polled in all.
    expected: u32,
    lateness: u32,
}

impl Stopwatch {
    /// For a transfer that begins `now`. The runner has to wake at `next_frame` anyway, so that is the first request
    /// if it comes soon enough.
    pub(super) fn new(now: Instant, timeout: u32, next_frame: Instant) -> Self {
        let expected = match next_frame.micros_since(now) {
            0 => timeout / 4,
            micros => micros.min(timeout / 4),
        };
        Self { start: now, timeout, limit: timeout, expected, lateness: 0 }
    }

    /// Lets the transfer run on for this long after the time-out.
    pub(super) const fn with_grace(self, micros: u32) -> Self {
        Self { limit: self.timeout + micros, ..self }
    }

    /// Runs the transfer until it ends or meets the limit. `kind` tells what an error is.
    pub(super) fn time<T, E>(
        mut self,
        mut transfer: Pin<&mut impl Future<Output = Result<T, E>>>,
        alarm: &mut Alarm,
        kind: impl Fn(E) -> ErrorKind,
    ) -> impl Future<Output = Ended<T>> {
        let mut is_pending = false;
        poll_fn(move |context| {
            // The first poll follows the start at once.
            let is_out_of_time = core::mem::replace(&mut is_pending, true) && self.note_poll();
            let result = match transfer.as_mut().poll(context) {
                Poll::Ready(result) => result.map_err(|error| Fault::Error(kind(error))),
                Poll::Pending if is_out_of_time => Err(Fault::Stuck),
                Poll::Pending => {
                    alarm.set(self.start.plus_micros(self.expected), context.waker());
                    return Poll::Pending;
                }
            };
            Poll::Ready(self.end(result, clock::now()))
        })
    }

    /// Tells whether the limit has been met, and plans the next request if this poll was the one asked for.
    fn note_poll(&mut self) -> bool {
        let elapsed = clock::now().micros_since(self.start).min(3 * LONGEST_TIMEOUT);
        if let Some(late) = elapsed.checked_sub(self.expected) {
            self.lateness += late;
            let left = self.limit.saturating_sub(elapsed - self.lateness);
            self.expected = elapsed + left.min(self.timeout / 64 + 1);
        }
        elapsed.saturating_sub(self.lateness) >= self.limit
    }

    fn end<T>(&self, result: Result<T, Fault>, now: Instant) -> Ended<T> {
        let elapsed = now.micros_since(self.start);
        let own_time = elapsed.saturating_sub(self.lateness);
        let result = result.map_err(|fault| match fault {
            Fault::Error(ErrorKind::Bus) if own_time >= LINE_WAIT => Fault::Stuck,
            _ if own_time >= self.timeout => Fault::Stuck,
            fault => fault,
        });
        Ended { result, was_slow: elapsed >= CHIP_TIMEOUT, at: now }
    }
}
