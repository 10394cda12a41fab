//! The runner's loop: sleep, take the bus, stage, send, check.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_time::Delay;
use embedded_hal_async::i2c::I2c;
use pca_led::{Chip, Driver};

use super::Runner;
use super::board::Sent;
use super::link::Link;
use super::transfer::{Fault, Stopwatch, kind_of};
use crate::time::Instant;
use crate::{Output, clock, optional};

/// How often in a row a frame is held back because a batch of commands began while it was being staged.
const MOST_RESTAGINGS: u8 = 3;

impl<M: RawMutex, BUS: I2c, O: Output> Runner<'_, M, BUS, O> {
    pub(super) async fn run_with<L: Link<BUS>>(&mut self) -> ! {
        let mut next_round = clock::now();
        self.board.start(next_round);
        let mut restagings = 0;
        loop {
            let now = self.sleep_until(next_round).await;
            // The frame is staged only once the bus is ours, so that it shows what is wanted when it is sent.
            let (mut bus, now) = match self.turns.take_at_once(self.bus, now) {
                Some(bus) => (bus, now),
                None => (self.turns.take(self.bus).await, clock::now()),
            };
            let hub = self.board.hub();
            let batch = hub.batch_number();
            let has_frame = self.board.stage(now);
            if (hub.in_batch() || hub.batch_number() != batch) && restagings < MOST_RESTAGINGS {
                (next_round, restagings) = (now, restagings + 1);
                continue;
            }
            restagings = 0;

            let sent = if has_frame { self.send::<L>(&mut bus).await } else { Sent::default() };
            let mut now = clock::now();
            self.board.review(sent, now);
            // With a limit, each check has a hold of its own.
            let is_limited = self.hold_limit().is_some();
            let (due, next_edge) = (now, self.board.next_edge());
            let mut is_stuck = sent.is_stuck;
            while !is_stuck && self.board.is_check_due(due) && (now < next_edge || due >= next_edge) {
                if is_limited {
                    self.turns.note_release(now);
                    drop(bus);
                    bus = self.turns.take(self.bus).await;
                }
                is_stuck = self.check(&mut bus).await == Err(Fault::Stuck);
                now = clock::now();
            }
            drop(bus);
            self.turns.note_release(now);
            if self.board.has_output_to_flush() {
                self.board.flush_output().await;
            }
            next_round = self.board.finish();
        }
    }

    /// Sleeps until `instant` or a command, and gives the time. While a batch of commands is open, it sleeps on.
    fn sleep_until(&mut self, instant: Instant) -> impl Future<Output = Instant> {
        let (hub, alarm) = (self.board.hub(), &mut self.alarm);
        poll_fn(move |context| {
            alarm.listen(hub, context.waker());
            let now = clock::now();
            if (now >= instant || hub.has_news()) && !hub.in_batch() {
                return Poll::Ready(now);
            } else if now < instant {
                alarm.set(instant, context.waker());
            }
            Poll::Pending
        })
    }

    /// Checks the chip whose turn it is, and gives whether it is intact.
    async fn check(&mut self, bus: &mut BUS) -> Result<bool, Fault> {
        let (now, next_frame) = (clock::now(), self.board.next_frame());
        let Some((index, chip)) = self.board.chip_to_check(now) else { return Ok(true) };
        // Reading every register is longer than any write, and has to get through wherever those do.
        let in_full = chip.is_doubted();
        let grace = if in_full { self.timeout / 2 } else { 0 };
        let stopwatch = Stopwatch::new(now, self.timeout, next_frame).with_grace(grace);
        let ended =
            stopwatch.time(pin!(Driver::new(bus, Delay, chip).check()), &mut self.alarm, kind_of).await;
        self.board.checked(index, in_full, ended.result, ended.at);
        ended.result
    }

    pub(super) fn hold_limit(&self) -> Option<usize> {
        self.hold_limit.filter(|_| optional::HOLD_LIMIT.is_linked())
    }
}
