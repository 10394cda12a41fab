//! embassy's executor, on the simulator's clock.
//!
//! The ready-made executors keep to themselves whether a task is awake, and virtual time may only jump when
//! none is. So this uses the raw one, whose two hooks are the program's only unsafe code.

use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use embassy_executor::{Spawner, raw};
use pca_led_sim::clock::{self, Pacer};

static WOKEN: AtomicBool = AtomicBool::new(false);

// SAFETY: This is the signature that embassy-executor declares. With none of its `platform-*` features on,
// nothing else defines the symbol.
#[expect(unsafe_code)]
#[unsafe(export_name = "__pender")]
fn pender(_context: *mut ()) {
    WOKEN.store(true, Ordering::Relaxed);
}

pub(crate) struct Executor {
    raw: &'static raw::Executor,
    pacer: Pacer,
    /// When the tasks next need a poll, if ever.
    due: Option<Duration>,
}

impl Executor {
    pub(crate) fn new() -> Self {
        let raw = Box::leak(Box::new(raw::Executor::new(ptr::null_mut())));
        Self { raw, pacer: Pacer::new(), due: Some(clock::now()) }
    }

    /// Spawn before the first step.
    pub(crate) fn spawner(&self) -> Spawner {
        self.raw.spawner()
    }

    /// Has the next step poll the tasks, which something outside them may have woken.
    pub(crate) fn nudge(&mut self) {
        self.due = Some(clock::now());
    }

    /// Runs everything that is due before `instant`, and moves the clock there. How a run is cut into calls
    /// makes no difference to it.
    pub(crate) fn run_until(&mut self, instant: Duration) {
        while self.step_before(instant) {}
        clock::advance_to(instant);
    }

    /// Moves the clock to the next poll and makes it, if that comes before `limit`.
    pub(crate) fn step_before(&mut self, limit: Duration) -> bool {
        let Some(due) = self.due.filter(|&due| due < limit) else { return false };
        clock::advance_to(due);
        WOKEN.store(false, Ordering::Relaxed);
        // SAFETY: `poll` must not be re-entered. This is its only call, and it holds `&mut self`.
        #[expect(unsafe_code)]
        unsafe {
            self.raw.poll();
        }
        self.due = self.pacer.next_poll(WOKEN.load(Ordering::Relaxed));
        true
    }
}
