//! Running futures in virtual time.

use core::pin::pin;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{Context, Poll, Waker};
use core::time::Duration;
use std::sync::Arc;
use std::task::Wake;

use super::{advance_to, next_wake, now};

/// Self-woken polls in a row that take no time.
const FREE_POLLS: u32 = 32;
/// The same, when the tasks were already spinning as the last alarm rang.
const FREE_POLLS_WHILE_SPINNING: u32 = 8;
/// Self-woken polls with no alarm set, after which the tasks are taken to be stuck: days of virtual time.
const HOPELESS_POLLS: u32 = 1_000_000;

/// Runs a future to its end in virtual time, jumping over every wait.
///
/// Use `join` or `select` to run several tasks.
///
/// # Panics
///
/// On a deadlock: the future is not ready, and no timer is left that could change that.
#[track_caller]
pub fn block_on<F: IntoFuture>(future: F) -> F::Output {
    let mut future = pin!(future.into_future());
    let woken = Arc::new(Flag::default());
    let waker = Waker::from(Arc::clone(&woken));
    let mut context = Context::from_waker(&waker);
    let mut pacer = Pacer::new();
    loop {
        woken.0.store(false, Ordering::Relaxed);
        if let Poll::Ready(output) = future.as_mut().poll(&mut context) {
            return output;
        }
        loop {
            let Some(instant) = pacer.next_poll(woken.is_set()) else {
                panic!("deadlock at {:?} of virtual time: the future waits, and no timer is set", now());
            };
            advance_to(instant);
            if woken.is_set() {
                break;
            }
        }
    }
}

#[derive(Default)]
struct Flag(AtomicBool);

impl Flag {
    fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Decides how far time moves between two polls, for an executor loop of your own.
///
/// When every task waits, time jumps to the next wake. A few yields in a row take no time. Tasks that go on
/// waking themselves, as two waiters on an embassy-sync `Mutex` do, would freeze such a clock, so their polls
/// begin to take time: 1 µs, then 2 µs and so on, never past the next wake.
///
/// ```
/// use pca_led_sim::clock::{self, Pacer};
///
/// # let poll_executor = || false;
/// let mut pacer = Pacer::new();
/// while let Some(instant) = pacer.next_poll(poll_executor()) {
///     clock::advance_to(instant);
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Pacer {
    /// Self-woken polls since the tasks last rested or an alarm rang.
    polls: u32,
    /// Where this pacer last sent the clock.
    expected: Duration,
}

impl Pacer {
    /// A pacer that has seen no poll yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The instant of the next poll, given whether the last one left a task `woken`.
    ///
    /// `None` is a deadlock: no timer is set, and the tasks all wait or have been spinning for days.
    pub fn next_poll(&mut self, woken: bool) -> Option<Duration> {
        let now = now();
        if !woken || now > self.expected {
            self.polls = 0;
        }
        self.expected = if woken { self.spin(now)? } else { next_wake()? };
        Some(self.expected)
    }

    fn spin(&mut self, now: Duration) -> Option<Duration> {
        self.polls = self.polls.saturating_add(1);
        if self.polls <= FREE_POLLS {
            return Some(now);
        }
        let instant = now + Duration::from_micros((self.polls - FREE_POLLS).into());
        match next_wake() {
            Some(wake) if wake <= instant => {
                self.polls = FREE_POLLS - FREE_POLLS_WHILE_SPINNING;
                Some(wake)
            }
            None if self.polls > HOPELESS_POLLS => None,
            _ => Some(instant),
        }
    }
}
