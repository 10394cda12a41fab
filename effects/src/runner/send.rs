//! Sends a frame, with a time limit on each transfer.

use core::pin::pin;

use embassy_sync::blocking_mutex::raw::RawMutex;
use embedded_hal_async::i2c::{Error as _, ErrorKind, I2c};
use pca_led::frame::{Report, Step};

use super::Runner;
use super::alarm::Alarm;
use super::board::Sent;
use super::link::Link;
use super::transfer::{Ended, Fault, Stopwatch};
use crate::time::Instant;
use crate::{Output, clock};

/// What the steps of one frame have in common.
struct Sender<'a, BUS> {
    bus: &'a mut BUS,
    alarm: &'a mut Alarm,
    timeout: u32,
    next_frame: Instant,
    has_hold_limit: bool,
    sent: Sent,
}

impl<M: RawMutex, BUS: I2c, O: Output> Runner<'_, M, BUS, O> {
    /// Sends the frame, or with a hold limit its next part. The bus stays ours while chips wake, because the frame
    /// would be stale after another device's turn.
    pub(super) async fn send<L: Link<BUS>>(&mut self, bus: &mut BUS) -> Sent {
        let hold_limit = self.hold_limit();
        let mut sender = Sender {
            bus,
            alarm: &mut self.alarm,
            timeout: self.timeout,
            next_frame: self.board.next_frame(),
            has_hold_limit: hold_limit.is_some(),
            sent: Sent::default(),
        };
        let mut frame = self.board.frame();
        if let Some(bytes) = hold_limit {
            frame.limit_batches(bytes);
        }
        if L::ONE_STOP {
            frame.share_stop();
        }
        frame.carry_out(sender.steps::<L>()).await;
        sender.sent
    }
}

impl<BUS: I2c> Sender<'_, BUS> {
    /// What carries out each step.
    fn steps<L: Link<BUS>>(&mut self) -> impl AsyncFnMut(Step<'_>) -> Report {
        async move |step| {
            let ends_batch = match step {
                Step::Write { .. } => false,
                Step::Release { stop: true, .. } if L::ONE_STOP => true,
                Step::Wait { micros, .. } => {
                    clock::wait(micros).await;
                    self.sent.has_waited = true;
                    return Report::DONE;
                }
                _ => return Report { ends_frame: self.has_hold_limit, ..Report::DONE },
            };
            let stopwatch = Stopwatch::new(clock::now(), self.timeout, self.next_frame);
            let ended = stopwatch.time(pin!(L::send(self.bus, step)), self.alarm, |error| error.kind()).await;
            self.report(&ended, ends_batch)
        }
    }

    fn report(&mut self, ended: &Ended<()>, ends_batch: bool) -> Report {
        self.sent.was_slow |= ended.was_slow;
        self.sent.is_stuck = ended.result == Err(Fault::Stuck);
        let result =
            ended.result.map_err(|fault| if let Fault::Error(kind) = fault { kind } else { ErrorKind::Bus });
        let ends_frame = self.sent.is_stuck || ends_batch && self.has_hold_limit;
        Report { result, is_doubtful: ended.was_slow, ends_frame }
    }
}
