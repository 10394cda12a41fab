//! All of a runner that does not wait: the engine, the outputs and their health.
//!
//! A *round* goes [`stage`](Board::stage), [`frame`](Board::frame), [`review`](Board::review), the checks that are
//! due, the user's output, and [`finish`](Board::finish). The async loop and the superloop both follow it.

mod question;
mod review;
mod set_up;

use pca_led::{AnyChip, Chip, Frame};

use super::monitor::{Event, Monitor};
use super::monitors::Monitors;
use super::transfer::Fault;
use crate::engine::Engine;
use crate::light::{Hub, Question, Status};
use crate::output::AllOutputs;
use crate::time::{Instant, Span};
use crate::{Control, Health, Output, optional};

const SLEEP_DELAY: Span = Span::from_millis(2000);

pub(crate) struct Board<'a, O> {
    hub: &'a Hub,
    engine: Engine<'a>,
    outputs: AllOutputs<'a, O>,
    monitors: Monitors<'a>,
    /// The user's output is retried as a chip is. It has no checks.
    output_monitor: (Monitor, Health),
    sleep_delay: Option<Span>,
    /// When this round was staged, and when the lights or a chip's sleep need the next.
    staged_at: Instant,
    next_frame: Instant,
    /// The first chip that a frame which was split has yet to serve.
    first_chip: usize,
    /// Some chip that is not suspended has something left to send.
    has_leftovers: bool,
    /// The question that is being answered, and the round that staged all that it asks about.
    question: Option<(Question, Instant)>,
}

/// How the transfers of a frame went, beyond what its chips know.
#[derive(Clone, Copy, Default)]
pub(super) struct Sent {
    /// The last transfer ended with a stuck bus.
    pub(super) is_stuck: bool,
    /// Some write was so slow that it may have been discarded.
    pub(super) was_slow: bool,
    /// The outputs had to wait for chips to wake.
    pub(super) has_waited: bool,
}

impl<'a, O: Output> Board<'a, O> {
    pub(crate) fn new(
        hub: &'a Hub,
        engine: Engine<'a>,
        outputs: AllOutputs<'a, O>,
        monitors: Monitors<'a>,
    ) -> Self {
        Self {
            hub,
            engine,
            outputs,
            monitors,
            output_monitor: (Monitor::NEW, Health::Starting),
            sleep_delay: Some(SLEEP_DELAY),
            staged_at: Instant::ZERO,
            next_frame: Instant::ZERO,
            first_chip: 0,
            has_leftovers: false,
            question: None,
        }
    }

    /// Call this before the first round, and after a change of settings.
    pub(super) fn start(&mut self, now: Instant) {
        self.monitors.start(now);
        self.outputs.chips.forget_darkness();
    }

    /// Stages the lights and the chips' sleep. Tells whether there is a frame to send.
    pub(super) fn stage(&mut self, now: Instant) -> bool {
        if self.has_leftovers {
            self.engine.postpone(now, &self.outputs);
        }
        let was_shut_down = self.engine.is_shut_down();
        let was_frame = self.engine.poll(now, &mut self.outputs);
        self.take_question(now);
        let next_sleep = if self.engine.is_shut_down() {
            self.outputs.chips.stage_shutdown();
            Instant::NEVER
        } else {
            if was_shut_down {
                // Their supply may have been switched off meanwhile.
                self.outputs.chips.all_mut().iter_mut().for_each(Chip::invalidate);
            }
            self.outputs.chips.stage_sleep(self.sleep_delay, now)
        };
        let has_frame = (0..self.chip_count()).any(|index| self.is_waiting(index));
        if was_frame && !has_frame {
            self.engine.find_next_step(now, &self.outputs);
        }
        (self.staged_at, self.next_frame) = (now, self.engine.next_poll().min(next_sleep));
        has_frame
    }

    /// What has been staged, for the chips whose turn it is.
    pub(super) fn frame(&mut self) -> Frame<'_, AnyChip> {
        let first_chip = if optional::HOLD_LIMIT.is_linked() { self.first_chip } else { 0 };
        let monitors = &self.monitors;
        Frame::skipping(self.outputs.chips.all_mut(), |index| {
            index < first_chip || monitors.is_suspended(index)
        })
    }

    pub(super) fn is_check_due(&self, now: Instant) -> bool {
        self.next_check() <= now
    }

    /// The chip whose check is due by `now`, if there is one. It is doubted if the check has to read all of it.
    pub(super) fn chip_to_check(&mut self, now: Instant) -> Option<(usize, &mut AnyChip)> {
        let index = self.monitors.next_check().1;
        if !self.is_check_due(now) {
            return None;
        }
        let chip = self.outputs.chips.all_mut().get_mut(index)?;
        if self.monitors.needs_full_check(index, now) {
            chip.doubt();
        }
        Some((index, chip))
    }

    /// Records a check, which gives whether the chip is intact.
    pub(super) fn checked(&mut self, index: usize, in_full: bool, result: Result<bool, Fault>, now: Instant) {
        let was_suspended = self.monitors.is_suspended(index);
        let event = match result {
            Ok(is_intact) => Event::Checked { is_intact, in_full },
            Err(fault) => Event::Failed(fault.health()),
        };
        self.monitors.report(index, event, now);
        // The next round writes the chip, and reports it online.
        if result == Ok(false) || was_suspended && result.is_ok() {
            self.next_frame = now;
            self.outputs.chips.note_unsent(index, true, now);
        }
    }

    pub(super) fn has_output_to_flush(&self) -> bool {
        optional::USER_OUTPUT.is_linked() && self.outputs.user.is_pending()
    }

    /// Flushes the user's output, unless it is waiting for a retry.
    pub(super) async fn flush_output(&mut self) {
        let (monitor, health) = &mut self.output_monitor;
        if monitor.is_suspended() && monitor.check_at() > self.staged_at {
            return;
        }
        match self.outputs.user.flush().await {
            Ok(()) => *monitor = Monitor::NEW,
            Err(kind) => {
                *health = Fault::Error(kind).health();
                monitor.on(Event::Failed(*health), None, self.staged_at);
            }
        }
    }

    /// Ends a round, and gives the time of the next unless a command comes first.
    pub(super) fn finish(&mut self) -> Instant {
        self.answer_question();
        if self.has_leftovers {
            return self.staged_at;
        }
        let is_retrying = self.has_output_to_flush() && !self.is_idle();
        let output_retry = if is_retrying { self.output_monitor.0.check_at() } else { Instant::NEVER };
        self.next_frame.min(self.next_check()).min(output_retry)
    }

    pub(super) const fn next_frame(&self) -> Instant {
        self.next_frame
    }

    pub(super) const fn next_edge(&self) -> Instant {
        self.engine.next_edge()
    }

    fn next_check(&self) -> Instant {
        if self.is_idle() { Instant::NEVER } else { self.monitors.next_check().0 }
    }

    /// Whether it has been shut down, and has said so.
    fn is_idle(&self) -> bool {
        self.engine.is_shut_down() && self.question.is_none()
    }

    fn is_waiting(&self, index: usize) -> bool {
        self.outputs.chips.all().get(index).is_some_and(Chip::is_pending)
            && !self.monitors.is_suspended(index)
    }

    pub(super) fn chip_mut(&mut self, index: usize) -> Option<&mut AnyChip> {
        self.outputs.chips.all_mut().get_mut(index)
    }

    pub(super) fn chip_count(&self) -> usize {
        self.outputs.chips.all().len()
    }
}

impl<'a, O> Board<'a, O> {
    pub(super) const fn hub(&self) -> &'a Hub {
        self.hub
    }

    pub(super) const fn control(&self) -> Control<'a> {
        self.monitors.control()
    }

    pub(super) const fn statuses(&self) -> &'a [Status] {
        self.monitors.statuses()
    }

    pub(super) const fn set_sleep_delay(&mut self, delay: Option<Span>) {
        self.sleep_delay = delay;
    }

    pub(super) fn set_check_period(&mut self, period: Option<Span>) {
        self.monitors.set_period(period);
    }
}
