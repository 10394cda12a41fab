//! All that the runner waits for: its turn on the bus, a transfer with a time limit, and the next frame.

use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::mutex::{Mutex, MutexGuard};
use embassy_time::{Duration, Instant};
use embedded_hal_async::delay::DelayNs;

use crate::control::{Hub, wake_at};
use crate::time;

/// Unless the runner has slept this long since it released the bus, it lets other tasks go first.
const BACK_TO_BACK: u32 = time::ticks(1) as u32;
/// After this long of that, it also sleeps for a [`PAUSE`], for the sake of executors of lower priority.
const LONGEST_STREAK: u32 = time::ticks(20) as u32;
const PAUSE: u64 = Duration::from_micros(200).as_ticks();
/// How often in a row the runner passes the mutex on, in case another device is still waiting for it.
const MOST_PASSES: u8 = 4;

#[inline(never)]
pub(super) fn now() -> u64 {
    Instant::now().as_ticks()
}

/// Sleeps until a tick, and then yields `yields` times.
pub(super) struct Pause {
    yields: u8,
    until: u64,
}

impl Pause {
    pub(super) fn micros(micros: u32) -> Self {
        // One tick more, because the present one is partly over.
        Self { yields: 0, until: now() + Duration::from_micros(micros.into()).as_ticks() + 1 }
    }

    /// Lets every task run that is ready. An executor may run the runner before a task that was woken
    /// earlier, so one yield is not enough.
    pub(super) const fn for_others() -> Self {
        Self { yields: 2, until: 0 }
    }
}

impl Future for Pause {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        if self.until != 0 && now() < self.until {
            wake_at(self.until, context);
        } else if self.yields != 0 {
            self.yields -= 1;
            context.waker().wake_by_ref();
        } else {
            return Poll::Ready(());
        }
        Poll::Pending
    }
}

/// The driver's delay.
pub(super) struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) -> impl Future<Output = ()> {
        Pause::micros(nanos.div_ceil(1000))
    }

    fn delay_us(&mut self, micros: u32) -> impl Future<Output = ()> {
        Pause::micros(micros)
    }
}

/// Moving the hardware alarm is costly, so a frame does it once. The first transfer asks for the wake that
/// the next frame needs anyway. A timer queue ignores any later one while that is pending, and the time-out
/// and the sleep ask only for later ones.
pub(crate) struct Waiting {
    /// In ticks.
    pub(super) timeout: u32,
    /// When the runner is next needed, unless there is a command.
    pub(super) next_wake: u64,
    /// Whether a transfer has asked for that wake.
    armed: bool,
    /// When the present transfer times out, or zero if it has not had to wait yet.
    deadline: u64,
    /// The low bits of the ticks at which the bus was last released, and at which a streak began.
    released: u32,
    rested: u32,
    /// The runner has not slept since that release, so others may still be waiting for the bus.
    in_streak: bool,
    /// What the hub wakes, so that it need not be told again.
    waker: Option<Waker>,
}

impl Waiting {
    pub(crate) const fn new() -> Self {
        let timeout = time::ticks(50) as u32;
        Self {
            timeout,
            next_wake: 0,
            armed: false,
            deadline: 0,
            released: 0,
            rested: 0,
            in_streak: false,
            waker: None,
        }
    }

    pub(super) fn plan_wake(&mut self, tick: u64) {
        self.armed &= tick == self.next_wake;
        self.next_wake = tick;
    }

    /// Locks the mutex, which is not fair by itself: of several waiters, the same one can lose every time.
    /// So the runner goes last.
    pub(super) async fn take<'b, M: RawMutex, BUS>(
        &mut self,
        bus: &'b Mutex<M, BUS>,
    ) -> MutexGuard<'b, M, BUS> {
        let mut passes = 0;
        loop {
            self.give_way().await;
            if let Ok(guard) = bus.try_lock() {
                return guard;
            }
            let guard = bus.lock().await;
            if passes == MOST_PASSES {
                return guard;
            }
            (passes, self.in_streak) = (passes + 1, true);
        }
    }

    /// In a streak, lets other tasks run.
    #[inline(never)]
    pub(super) fn give_way(&mut self) -> Pause {
        if !self.in_streak {
            return Pause { yields: 0, until: 0 };
        }
        let (tick, mut pause) = (now(), Pause::for_others());
        if (tick as u32).wrapping_sub(self.rested) >= LONGEST_STREAK {
            (pause.until, self.rested) = (tick + PAUSE, tick as u32);
        }
        pause
    }

    pub(super) fn note_release(&mut self) {
        (self.released, self.in_streak) = (now() as u32, true);
    }

    /// Runs a transfer, and gives `None` if it meets the time-out.
    #[inline]
    pub(super) fn timed<F: Future>(
        &mut self,
        mut transfer: Pin<&mut F>,
    ) -> impl Future<Output = Option<F::Output>> {
        self.deadline = 0;
        poll_fn(move |context| match transfer.as_mut().poll(context) {
            Poll::Ready(output) => Poll::Ready(Some(output)),
            Poll::Pending => self.poll_timeout(context).map(|()| None),
        })
    }

    #[inline(never)]
    fn poll_timeout(&mut self, context: &mut Context<'_>) -> Poll<()> {
        let tick = now();
        if self.deadline == 0 {
            self.deadline = tick + u64::from(self.timeout);
        } else if tick >= self.deadline {
            return Poll::Ready(());
        }
        let arm = !self.armed && tick < self.next_wake && self.next_wake < self.deadline;
        self.armed |= arm;
        wake_at(if arm { self.next_wake } else { self.deadline }, context);
        Poll::Pending
    }

    /// Sleeps until the planned wake, or after a command until the tick `next_command`. While a batch of
    /// commands is open, it sleeps until that closes.
    pub(super) fn sleep(&mut self, hub: &Hub, next_command: u64) -> impl Future<Output = ()> {
        poll_fn(move |context| self.poll_sleep(hub, next_command, context))
    }

    #[inline(never)]
    fn poll_sleep(&mut self, hub: &Hub, next_command: u64, context: &mut Context<'_>) -> Poll<()> {
        if !self.waker.as_ref().is_some_and(|waker| waker.will_wake(context.waker())) {
            hub.register_runner(context.waker());
            self.waker = Some(context.waker().clone());
        }
        if hub.in_batch() {
            return Poll::Pending;
        }
        if hub.has_changed() {
            self.plan_wake(self.next_wake.min(next_command));
        }
        let tick = now();
        if tick >= self.next_wake {
            self.armed = false;
            // This is judged here, because working out a frame can take long and lets nobody else run.
            if (tick as u32).wrapping_sub(self.released) >= BACK_TO_BACK {
                (self.rested, self.in_streak) = (tick as u32, false);
            }
            return Poll::Ready(());
        }
        if self.next_wake != u64::MAX {
            wake_at(self.next_wake + u64::from(self.armed), context);
        }
        Poll::Pending
    }
}
