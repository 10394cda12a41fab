//! All that the runner waits for: its turn on the bus, a transfer with a time limit, and the next frame.

use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use embassy_time::{Duration, Instant};
use embedded_hal_async::delay::DelayNs;

use crate::control::{Hub, wake_at};
use crate::time;

/// When the runner wants the bus again within this time, it first lets other tasks run.
const BACK_TO_BACK: u32 = time::ticks(1) as u32;
/// After this long of that, it also sleeps for a [`PAUSE`], for the sake of executors of lower priority.
const LONGEST_STREAK: u32 = time::ticks(20) as u32;
const PAUSE: u64 = Duration::from_micros(200).as_ticks();

#[inline(never)]
pub(super) fn now() -> u64 {
    Instant::now().as_ticks()
}

/// Yields `yields` times, and then sleeps until a tick.
pub(super) struct Pause {
    yields: u8,
    until: u64,
}

impl Pause {
    pub(super) fn micros(micros: u32) -> Self {
        // One tick more, because the present one is partly over.
        Self { yields: 0, until: now() + Duration::from_micros(micros.into()).as_ticks() + 1 }
    }

    pub(super) const fn yield_once() -> Self {
        Self { yields: 1, until: 0 }
    }
}

impl Future for Pause {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        if self.yields != 0 {
            self.yields -= 1;
            context.waker().wake_by_ref();
        } else if self.until == 0 || now() >= self.until {
            return Poll::Ready(());
        } else {
            wake_at(self.until, context);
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
    /// What the hub wakes, so that it need not be told again.
    waker: Option<Waker>,
}

impl Waiting {
    pub(crate) const fn new() -> Self {
        let timeout = time::ticks(50) as u32;
        Self { timeout, next_wake: 0, armed: false, deadline: 0, released: 0, rested: 0, waker: None }
    }

    pub(super) fn plan_wake(&mut self, tick: u64) {
        self.armed &= tick == self.next_wake;
        self.next_wake = tick;
    }

    /// Lets others have the mutex first, which is not fair by itself.
    #[inline(never)]
    pub(super) fn give_way(&mut self) -> Pause {
        let tick = now();
        // An executor may run the runner before the task that its unlock woke, so one yield is not enough.
        let mut pause = Pause { yields: 2, until: 0 };
        if (tick as u32).wrapping_sub(self.released) >= BACK_TO_BACK {
            (pause.yields, self.rested) = (0, tick as u32);
        } else if (tick as u32).wrapping_sub(self.rested) >= LONGEST_STREAK {
            (pause.until, self.rested) = (tick + PAUSE, tick as u32);
        }
        pause
    }

    pub(super) fn note_release(&mut self) {
        self.released = now() as u32;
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
        if now() >= self.next_wake {
            self.armed = false;
            return Poll::Ready(());
        }
        if self.next_wake != u64::MAX {
            wake_at(self.next_wake + u64::from(self.armed), context);
        }
        Poll::Pending
    }
}
