//! Answers a task that asks whether its commands are on the LEDs.

use super::Board;
use crate::time::Instant;
use crate::{Layout, Output, optional};

impl<O: Output> Board<'_, O> {
    /// Takes up a question, unless one is being answered. What has failed gets one more try for it.
    pub(super) fn take_question(&mut self, now: Instant) {
        if optional::QUESTIONS.is_linked() && self.question.is_none() {
            self.question = self.engine.take_question().map(|question| (question, Instant::NEVER));
            if self.question.is_some() {
                self.monitors.retry(now);
                self.output_monitor.0.retry(now);
            }
        }
    }

    pub(super) fn answer_question(&mut self) {
        let Some((question, staged_at)) = self.question.as_mut().filter(|_| optional::QUESTIONS.is_linked())
        else {
            return;
        };
        if self.engine.has_staged(question.asked_at, self.staged_at) {
            *staged_at = self.staged_at.min(*staged_at);
        }
        let (monitor, health) = self.output_monitor;
        let is_retrying = self.monitors.is_retrying() || monitor.is_suspended() && !monitor.is_unreachable();
        if self.outputs.chips.oldest_unsent() > *staged_at && !is_retrying {
            let output = monitor.is_unreachable().then_some((Layout::OUTPUT, health));
            self.hub.give_answer(*question, self.monitors.first_unreachable().or(output));
            self.question = None;
            if self.engine.has_question() {
                self.next_frame = self.staged_at;
            }
        }
    }
}
