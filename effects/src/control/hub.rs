//! What all the handles of one runner share with it.

use core::cell::{Cell, RefCell};
use core::pin::Pin;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU8};
use core::task::{Context, Waker};

use critical_section::{CriticalSection, Mutex};
use embassy_sync::waitqueue::AtomicWaker;
use embassy_time::{Instant, Timer};
use heapless::Vec;

use crate::time::{self, Moment};

/// How many tasks can wait for an effect's end or a chip's health and be woken at once. Any more look
/// again every [`OVERFLOW_MILLIS`]. embassy-sync's own list would wake them all in turn, for ever.
const WAITERS: usize = 8;
const OVERFLOW_MILLIS: u64 = 10;

pub(crate) struct Hub {
    runner: AtomicWaker,
    waiters: Mutex<RefCell<Vec<Waker, WAITERS>>>,
    /// Some light or the overall brightness has changed since the runner last looked.
    changed: AtomicBool,
    pub(crate) brightness: AtomicU8,
    /// How many calls of `together` are under way, how many have begun, and when the outermost did.
    depth: AtomicU8,
    batches: AtomicU8,
    batch_start: Mutex<Cell<u64>>,
}

impl Hub {
    pub(crate) const fn new() -> Self {
        Self {
            runner: AtomicWaker::new(),
            waiters: Mutex::new(RefCell::new(Vec::new())),
            changed: AtomicBool::new(false),
            brightness: AtomicU8::new(u8::MAX),
            depth: AtomicU8::new(0),
            batches: AtomicU8::new(0),
            batch_start: Mutex::new(Cell::new(0)),
        }
    }

    /// Tells the runner and the waiters that there has been a command.
    pub(super) fn notify(&self) {
        self.changed.store(true, Release);
        if !self.in_batch() {
            self.runner.wake();
        }
        self.wake_waiters();
    }

    pub(crate) fn register_runner(&self, waker: &Waker) {
        self.runner.register(waker);
    }

    #[inline]
    pub(crate) fn has_changed(&self) -> bool {
        self.changed.load(Acquire)
    }

    /// Call this before looking at the lights, so that a command in between is seen the next time.
    pub(crate) fn acknowledge(&self) {
        critical_section::with(|_| self.changed.store(false, Relaxed));
    }

    #[inline(never)]
    pub(crate) fn wake_waiters(&self) {
        while let Some(waker) =
            critical_section::with(|cs| self.waiters.borrow(cs).try_borrow_mut().ok()?.pop())
        {
            waker.wake();
        }
    }

    /// Wakes the task at the next command or change of health, and at the latest at the tick `deadline`.
    pub(super) fn register_waiter(
        &self,
        cs: CriticalSection<'_>,
        context: &mut Context<'_>,
        deadline: Option<u64>,
    ) {
        let waker = context.waker().clone();
        let registered = self.waiters.borrow(cs).try_borrow_mut().is_ok_and(|mut waiters| {
            waiters.iter().any(|known| known.will_wake(&waker)) || waiters.push(waker).is_ok()
        });
        let soon = (!registered).then(|| time::now() + time::ticks(OVERFLOW_MILLIS));
        if let Some(tick) = deadline.into_iter().chain(soon).min() {
            wake_at(tick, context);
        }
    }

    /// The time at which a command takes effect, and whether it is one of a batch.
    pub(super) fn command_time(&self) -> (Moment, bool) {
        let start = critical_section::with(|cs| self.in_batch().then(|| self.batch_start.borrow(cs).get()));
        (Moment::at(start.unwrap_or_else(time::now)), start.is_some())
    }

    #[inline]
    pub(crate) fn in_batch(&self) -> bool {
        self.depth.load(Acquire) != 0
    }

    /// A number that changes whenever a batch begins.
    #[inline]
    pub(crate) fn batches(&self) -> u8 {
        self.batches.load(Acquire)
    }

    pub(super) fn together<R>(&self, commands: impl FnOnce() -> R) -> R {
        struct Batch<'a>(&'a Hub);

        impl Drop for Batch<'_> {
            fn drop(&mut self) {
                let depth = &self.0.depth;
                critical_section::with(|_| depth.store(depth.load(Relaxed).wrapping_sub(1), Release));
                self.0.notify();
            }
        }

        critical_section::with(|cs| {
            if !self.in_batch() {
                self.batch_start.borrow(cs).set(time::now());
            }
            self.depth.store(self.depth.load(Relaxed).wrapping_add(1), Release);
            self.batches.store(self.batches.load(Relaxed).wrapping_add(1), Release);
        });
        let _batch = Batch(self);
        commands()
    }
}

/// Has the task woken at a tick.
#[inline(never)]
pub(crate) fn wake_at(tick: u64, context: &mut Context<'_>) {
    // A timer's first poll always schedules the wake, which outlives the timer.
    let _ = Pin::new(&mut Timer::at(Instant::from_ticks(tick))).poll(context);
}
