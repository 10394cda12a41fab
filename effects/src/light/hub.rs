//! What all the handles of one runner share with it.

use core::cell::RefCell;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU8};
use core::task::Waker;

use critical_section::{CriticalSection, Mutex};

use super::layers::Layers;
use super::waiters::Waiters;
use super::{Settings, Slot};
use crate::time::Instant;
use crate::{Health, optional};

pub(crate) struct Hub {
    /// Stamps the commands. A superloop has none, and gives the time itself.
    clock: Option<fn() -> Instant>,
    shared: Mutex<RefCell<Shared>>,
    /// There has been a command since the engine last looked.
    has_news: AtomicBool,
    /// How many calls of `together` are under way, and a number that changes whenever one begins.
    open_batches: AtomicU8,
    batch_number: AtomicU8,
    /// It stays here after a wake, so the runner need not leave it again for each frame.
    runner: Mutex<RefCell<Option<Waker>>>,
    waiters: Waiters,
}

struct Shared {
    /// The time of the first command that the engine has not seen, or never.
    unseen_since: Instant,
    /// The time of the latest command, or the latest that a superloop has given.
    latest: Instant,
    /// When the outermost call of `together` began.
    batch_start: Instant,
    settings: Settings,
    settings_changed: bool,
    /// How many questions have been asked, and the latest if the engine has not heard it.
    questions: u32,
    question: Option<Question>,
    /// The last question that has been answered, and the chip that could not be written, if any.
    answer: (u32, Option<(u8, Health)>),
}

/// A task's question whether all that was commanded until `asked_at` is on the LEDs.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub(crate) number: u32,
    pub(crate) asked_at: Instant,
}

/// What has happened since the engine last looked.
pub(crate) struct News {
    pub(crate) since: Instant,
    pub(crate) settings: Option<Settings>,
    pub(crate) question: Option<Question>,
}

impl Hub {
    pub(crate) const fn new(clock: Option<fn() -> Instant>) -> Self {
        let shared = Shared {
            unseen_since: Instant::NEVER,
            latest: Instant::ZERO,
            batch_start: Instant::ZERO,
            settings: Settings::DEFAULT,
            settings_changed: false,
            questions: 0,
            question: None,
            answer: (0, None),
        };
        Self {
            clock,
            shared: Mutex::new(RefCell::new(shared)),
            has_news: AtomicBool::new(false),
            open_batches: AtomicU8::new(0),
            batch_number: AtomicU8::new(0),
            runner: Mutex::new(RefCell::new(None)),
            waiters: Waiters::new(),
        }
    }

    pub(super) fn now(&self) -> Instant {
        self.clock.map_or_else(|| self.with(|shared| shared.latest), |clock| clock())
    }

    /// Moves a superloop's time on, and gives it. It never goes back.
    pub(crate) fn set_time(&self, now: Instant) -> Instant {
        self.with(|shared| {
            if self.clock.is_none() {
                shared.latest = shared.latest.max(now);
            }
            shared.latest
        })
    }

    /// The time at which a command takes effect. All those of a batch have one.
    pub(super) fn command_time(&self) -> Instant {
        if self.in_batch() { self.with(|shared| shared.batch_start) } else { self.now() }
    }

    /// Carries out a command for one light.
    pub(super) fn command<R>(&self, slot: &Slot, now: Instant, edit: impl FnOnce(&mut Layers) -> R) -> R {
        let (result, is_news) =
            critical_section::with(|cs| (slot.with_in(cs, edit), self.note(cs, slot, now)));
        if is_news {
            self.announce();
        } else {
            self.wake_waiters();
        }
        result
    }

    /// Records a command for `slot`. It is no news if the engine has yet to look at that light anyway.
    fn note(&self, cs: CriticalSection<'_>, slot: &Slot, now: Instant) -> bool {
        let is_news = !slot.has_changed();
        slot.set_changed(true);
        self.shared.borrow_ref_mut(cs).stamp(now, is_news);
        is_news
    }

    pub(super) fn settings(&self) -> Settings {
        self.with(|shared| shared.settings)
    }

    pub(super) fn change_settings(&self, change: impl FnOnce(&mut Settings, Instant)) {
        optional::SETTINGS.link();
        let now = self.command_time();
        self.with(|shared| {
            change(&mut shared.settings, now);
            shared.settings_changed = true;
            shared.stamp(now, true);
        });
        self.announce();
    }

    /// Tells the runner and the waiters that something has changed.
    pub(crate) fn announce(&self) {
        self.has_news.store(true, Release);
        if !self.in_batch()
            && let Some(runner) = critical_section::with(|cs| self.runner.borrow_ref(cs).clone())
        {
            runner.wake();
        }
        self.wake_waiters();
    }

    pub(crate) fn has_news(&self) -> bool {
        self.has_news.load(Acquire)
    }

    /// Call this before looking at the lights, so that a command in between is seen the next time.
    pub(crate) fn take_news(&self) -> News {
        self.with(|shared| {
            self.has_news.store(false, Relaxed);
            let since = core::mem::replace(&mut shared.unseen_since, Instant::NEVER);
            let has_settings =
                optional::SETTINGS.is_linked() && core::mem::take(&mut shared.settings_changed);
            let question = if optional::QUESTIONS.is_linked() { shared.question.take() } else { None };
            News { since, settings: has_settings.then_some(shared.settings), question }
        })
    }

    /// The times of the first unseen command and of the latest. An interrupt may give one during a frame.
    pub(crate) fn command_times(&self, cs: CriticalSection<'_>) -> (Instant, Instant) {
        let shared = self.shared.borrow_ref(cs);
        (shared.unseen_since, shared.latest)
    }

    /// Has the runner woken by every command from now on.
    pub(crate) fn wake_on_news(&self, waker: Waker) {
        critical_section::with(|cs| self.runner.replace(cs, Some(waker)));
    }

    /// Has a task woken by the next command, change of health or answer.
    pub(super) fn wake_on_change(&self, waker: &Waker) {
        self.waiters.register(waker);
    }

    pub(super) fn wake_waiters(&self) {
        self.waiters.wake_all();
    }

    /// Asks whether all commands so far are on the LEDs, and gives the question's number.
    pub(super) fn ask(&self) -> u32 {
        optional::QUESTIONS.link();
        let asked_at = self.now();
        let number = self.with(|shared| {
            shared.questions = shared.questions.wrapping_add(1);
            shared.question = Some(Question { number: shared.questions, asked_at });
            shared.questions
        });
        self.announce();
        number
    }

    /// The answer serves the earlier questions too.
    pub(crate) fn give_answer(&self, question: Question, unreachable: Option<(u8, Health)>) {
        self.with(|shared| shared.answer = (question.number, unreachable));
        self.wake_waiters();
    }

    pub(super) fn answer(&self, number: u32) -> Option<Result<(), crate::Error>> {
        let (answered, unreachable) = self.with(|shared| shared.answer);
        let error = unreachable.map(|(address, health)| crate::Error::Unreachable { address, health });
        (answered.wrapping_sub(number) as i32 >= 0).then(|| error.map_or(Ok(()), Err))
    }

    pub(crate) fn in_batch(&self) -> bool {
        optional::BATCHES.is_linked() && self.open_batches.load(Acquire) != 0
    }

    pub(crate) fn batch_number(&self) -> u8 {
        if optional::BATCHES.is_linked() { self.batch_number.load(Acquire) } else { 0 }
    }

    pub(super) fn together<R>(&self, commands: impl FnOnce() -> R) -> R {
        struct Batch<'a>(&'a Hub);

        impl Drop for Batch<'_> {
            fn drop(&mut self) {
                let open = &self.0.open_batches;
                critical_section::with(|_| open.store(open.load(Relaxed).wrapping_sub(1), Release));
                self.0.announce();
            }
        }

        optional::BATCHES.link();
        let now = self.now();
        self.with(|shared| {
            if !self.in_batch() {
                shared.batch_start = now;
            }
            self.open_batches.store(self.open_batches.load(Relaxed).wrapping_add(1), Release);
            self.batch_number.store(self.batch_number.load(Relaxed).wrapping_add(1), Release);
        });
        let _batch = Batch(self);
        commands()
    }

    fn with<R>(&self, access: impl FnOnce(&mut Shared) -> R) -> R {
        critical_section::with(|cs| access(&mut self.shared.borrow_ref_mut(cs)))
    }
}

impl Shared {
    fn stamp(&mut self, now: Instant, is_news: bool) {
        self.latest = self.latest.max(now);
        if is_news {
            self.unseen_since = self.unseen_since.min(now);
        }
    }
}
