//! An executor in virtual time that a test steps by hand. Each task has its own waker, so a lost wake shows.

use core::pin::Pin;
use core::task::{Context, Waker};
use core::time::Duration;
use std::sync::{Arc, Mutex};
use std::task::Wake;

use pca_led_sim::clock::{self, Pacer};

/// Which of the tasks that are ready gets polled first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Order {
    /// As embassy's executor does, with interrupts that strike while a task is being polled.
    #[default]
    LastWoken,
    /// The same, with interrupts that strike between two rounds of polls.
    LastWokenBetweenPolls,
    FirstWoken,
    /// As `join` does.
    FirstSpawned,
    LastSpawned,
}

pub(crate) const ORDERS: [Order; 5] = [
    Order::LastWoken,
    Order::LastWokenBetweenPolls,
    Order::FirstWoken,
    Order::FirstSpawned,
    Order::LastSpawned,
];

pub(crate) type Task = Pin<Box<dyn Future<Output = ()>>>;

struct Ticket {
    task: usize,
    ready: Arc<Mutex<Vec<usize>>>,
}

impl Wake for Ticket {
    fn wake(self: Arc<Self>) {
        let mut ready = self.ready.lock().unwrap();
        if !ready.contains(&self.task) {
            ready.push(self.task);
        }
    }
}

#[derive(Default)]
pub(crate) struct Executor {
    pub(crate) order: Order,
    /// How often any task has been polled.
    pub(crate) polls: u64,
    tasks: Vec<(Option<Task>, Waker)>,
    ready: Arc<Mutex<Vec<usize>>>,
    pacer: Pacer,
}

impl Executor {
    pub(crate) fn spawn(&mut self, future: impl Future<Output = ()> + 'static) -> usize {
        let task = self.tasks.len();
        let waker = Waker::from(Arc::new(Ticket { task, ready: Arc::clone(&self.ready) }));
        waker.wake_by_ref();
        self.tasks.push((Some(Box::pin(future)), waker));
        task
    }

    /// Drops a task at the await where it stands.
    pub(crate) fn cancel(&mut self, task: usize) {
        self.tasks[task].0 = None;
    }

    pub(crate) fn run_for(&mut self, span: Duration) {
        let end = clock::now() + span;
        while clock::now() < end {
            self.step(end);
        }
    }

    /// Polls each task that is ready. If none is, moves the clock to the next wake, or at most to `end`.
    pub(crate) fn step(&mut self, end: Duration) {
        let mut batch = core::mem::take(&mut *self.ready.lock().unwrap());
        clock::advance_to(self.pacer.next_poll(!batch.is_empty()).unwrap_or(end).min(end));
        match self.order {
            Order::LastWoken => batch.reverse(),
            Order::LastWokenBetweenPolls => {
                let woken = core::mem::take(&mut *self.ready.lock().unwrap());
                let newly_woken: Vec<_> = woken.into_iter().filter(|task| !batch.contains(task)).collect();
                batch.extend(newly_woken);
                batch.reverse();
            }
            Order::FirstWoken => {}
            Order::FirstSpawned => batch.sort_unstable(),
            Order::LastSpawned => batch.sort_unstable_by(|a, b| b.cmp(a)),
        }
        for task in batch {
            let (slot, waker) = &mut self.tasks[task];
            let Some(future) = slot else { continue };
            self.polls += 1;
            if future.as_mut().poll(&mut Context::from_waker(waker)).is_ready() {
                *slot = None;
            }
        }
    }
}
