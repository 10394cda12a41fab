//! All that the runner waits for: its turn on the bus, a transfer with a time limit, and the next frame.

use core::future::poll_fn;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker, ready};

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::mutex::{Mutex, MutexGuard};
use embassy_time::{Duration, TICK_HZ};
use embedded_hal_async::delay::DelayNs;

use super::Lights;
use crate::control::{Hub, wake_at};
use crate::time::{self, NEVER, now};

/// Unless the runner has slept this long since it released the bus, it lets other tasks go first.
const BACK_TO_BACK: u32 = time::ticks(1) as u32;
/// After this long of that, it also sleeps for a [`PAUSE`], for the sake of executors of lower priority.
const LONGEST_STREAK: u32 = time::ticks(20) as u32;
const PAUSE: u64 = Duration::from_micros(200).as_ticks();
/// How often in a row the runner passes the mutex on, in case another device is still waiting for it.
const MOST_PASSES: u8 = 4;

/// How much later than the armed wake the sleep asks for its own. If another timer of the task has used up
/// the armed one, the runner is this late, so it is a microsecond at most.
const SLACK: u32 = (TICK_HZ >= 1_000_000) as u32;

/// Sleeps until a tick, and then yields `yields` times.
pub(super) struct Pause {
    yields: u8,
    until: u64,
}

impl Pause {
    const NONE: Self = Self { yields: 0, until: 0 };

    #[inline(never)]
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

    #[inline(never)]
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
///
/// Times are in ticks since `origin`, when the runner last woke.
// In this order, a Cortex-M0+ reaches the bytes in one instruction.
#[repr(C)]
pub(crate) struct Waiting {
    /// Whether a transfer has asked for the next wake.
    armed: bool,
    /// The runner has not slept since it released the bus, so others may still be waiting for that.
    in_streak: bool,
    /// The runner has had to wait for the mutex, and how often it has then passed it on.
    contended: bool,
    passes: u8,
    pub(super) timeout: u32,
    pub(super) origin: u64,
    /// When the runner is next needed, unless there is a command.
    next_wake: u32,
    /// The low bits of the tick at which the present transfer times out, once it has had to wait.
    deadline: Option<u32>,
    /// When the runner lay down to sleep, or [`NEVER`] while it is awake.
    asleep_since: u32,
    /// The low bits of the tick at which a streak began.
    rested: u32,
    /// What comes before the mutex is locked.
    turn: Pause,
    /// What the hub wakes, so that it need not be told again.
    waker: Option<Waker>,
}

impl Waiting {
    pub(crate) const fn new() -> Self {
        Self {
            armed: false,
            in_streak: false,
            contended: false,
            passes: 0,
            timeout: time::ticks(50) as u32,
            origin: 0,
            next_wake: 0,
            deadline: None,
            asleep_since: NEVER,
            rested: 0,
            turn: Pause::NONE,
            waker: None,
        }
    }

    /// Counts times from now, and has the next sleep end at once.
    pub(super) fn restart(&mut self) {
        (self.origin, self.next_wake, self.armed) = (now(), 0, false);
    }

    #[inline]
    pub(super) fn plan_wake(&mut self, ticks: u32) {
        self.armed &= ticks == self.next_wake;
        self.next_wake = ticks;
    }

    pub(super) fn is_wake_due(&self) -> bool {
        time::saturate(now() - self.origin) >= self.next_wake
    }

    /// Locks the mutex, which is not fair by itself: of several waiters, the same one can lose every time.
    /// So the runner goes last.
    #[inline]
    pub(super) fn take<'b, M: RawMutex, BUS>(
        &mut self,
        bus: &'b Mutex<M, BUS>,
    ) -> impl Future<Output = MutexGuard<'b, M, BUS>> {
        (self.contended, self.passes) = (false, 0);
        if self.in_streak {
            self.give_way();
        }
        poll_fn(move |context| self.poll_take(bus, context))
    }

    fn poll_take<'b, M: RawMutex, BUS>(
        &mut self,
        bus: &'b Mutex<M, BUS>,
        context: &mut Context<'_>,
    ) -> Poll<MutexGuard<'b, M, BUS>> {
        loop {
            if self.in_streak {
                ready!(Pin::new(&mut self.turn).poll(context));
            }
            // The mutex keeps the waker, so its future need not be kept.
            let Poll::Ready(guard) = pin!(bus.lock()).poll(context) else {
                self.contended = true;
                return Poll::Pending;
            };
            self.in_streak = true;
            if !self.contended || self.passes == MOST_PASSES {
                return Poll::Ready(guard);
            }
            (self.contended, self.passes) = (false, self.passes + 1);
            self.give_way();
        }
    }

    #[inline(never)]
    fn give_way(&mut self) {
        let tick = now();
        self.turn = Pause::for_others();
        if (tick as u32).wrapping_sub(self.rested) >= LONGEST_STREAK {
            (self.turn.until, self.rested) = (tick + PAUSE, tick as u32);
        }
    }

    /// Runs a transfer, and gives `None` if it meets the time-out.
    #[inline]
    pub(super) fn timed<F: Future>(
        &mut self,
        mut transfer: Pin<&mut F>,
    ) -> impl Future<Output = Option<F::Output>> {
        self.deadline = None;
        poll_fn(move |context| match transfer.as_mut().poll(context) {
            Poll::Ready(output) => Poll::Ready(Some(output)),
            Poll::Pending => self.poll_timeout(context).map(|()| None),
        })
    }

    #[inline(never)]
    fn poll_timeout(&mut self, context: &mut Context<'_>) -> Poll<()> {
        let tick = now();
        let deadline = *self.deadline.get_or_insert((tick as u32).wrapping_add(self.timeout));
        let left = time::remaining(deadline, tick as u32);
        if left == 0 {
            return Poll::Ready(());
        }
        let until_wake = self.next_wake.saturating_sub(time::saturate(tick - self.origin));
        let arm = !self.armed && until_wake != 0 && until_wake < left;
        self.armed |= arm;
        wake_at(tick + u64::from(if arm { until_wake } else { left }), context);
        Poll::Pending
    }

    /// Sleeps until the planned wake, or after a command until the lights may take it. While a batch of commands is
    /// open, it sleeps until that closes.
    pub(super) fn poll_sleep(&mut self, lights: &Lights<'_>, context: &mut Context<'_>) -> Poll<()> {
        let hub = lights.hub;
        if !self.waker.as_ref().is_some_and(|waker| waker.will_wake(context.waker())) {
            self.register(hub, context.waker());
        }
        let tick = now();
        let elapsed = time::saturate(tick - self.origin);
        self.asleep_since = self.asleep_since.min(elapsed);
        if hub.has_changed() {
            self.plan_wake(self.next_wake.min(lights.next_command()));
        }
        if elapsed >= self.next_wake && !hub.in_batch() {
            // This is judged here, because working out a frame can take long and lets nobody else run.
            if elapsed - self.asleep_since >= BACK_TO_BACK {
                (self.rested, self.in_streak) = (tick as u32, false);
            }
            (self.origin, self.asleep_since, self.armed) = (tick, NEVER, false);
            return Poll::Ready(());
        }
        if elapsed < self.next_wake && self.next_wake != NEVER {
            wake_at(self.origin + u64::from(self.next_wake + if self.armed { SLACK } else { 0 }), context);
        }
        Poll::Pending
    }

    #[cold]
    #[inline(never)]
    fn register(&mut self, hub: &Hub, waker: &Waker) {
        hub.register_runner(waker);
        self.waker = Some(waker.clone());
    }
}
