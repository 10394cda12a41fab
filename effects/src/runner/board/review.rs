//! What a frame has meant for each chip's health, and what is left to send.

use embedded_hal::i2c::ErrorKind;
use pca_led::{AnyChip, Chip};

use super::{Board, Sent};
use crate::runner::monitor::{Event, Monitor};
use crate::runner::transfer::Fault;
use crate::time::Instant;
use crate::{Output, optional};

impl<O: Output> Board<'_, O> {
    /// Takes stock of each chip, after the frame if there was one.
    pub(in crate::runner) fn review(&mut self, sent: Sent, now: Instant) {
        if sent.has_waited {
            (0..self.chip_count())
                .for_each(|index| self.outputs.chips.note_unsent(index, true, self.staged_at));
            self.engine.postpone(now, &self.outputs);
        }
        let first_served = core::mem::take(&mut self.first_chip);
        let is_routine = !(core::mem::take(&mut self.has_leftovers) || sent.has_waited || sent.was_slow);
        // Most frames end here. This search costs each chip less than the loop below, which has to index.
        if is_routine && !self.outputs.chips.all().iter().zip(self.monitors.all()).any(is_troubled) {
            return;
        }
        for index in 0..self.chip_count() {
            let chip = self.outputs.chips.all().get(index).zip(self.monitors.all().get(index));
            if !is_routine || chip.is_some_and(is_troubled) {
                self.review_chip(index, sent, now);
            }
        }
        if optional::HOLD_LIMIT.is_linked() && self.has_leftovers {
            self.first_chip =
                (first_served..self.chip_count()).find(|&index| self.is_waiting(index)).unwrap_or(0);
        }
    }

    #[cold]
    fn review_chip(&mut self, index: usize, sent: Sent, now: Instant) {
        let event = self.outputs.chips.all().get(index).and_then(|chip| event_of(chip, sent));
        if let Some(event) = event.filter(|_| !self.monitors.is_suspended(index)) {
            self.monitors.report(index, event, now);
        }
        let is_waiting = self.is_waiting(index);
        self.outputs.chips.note_unsent(index, is_waiting, self.staged_at);
        self.has_leftovers |= is_waiting;
    }
}

/// Whether a chip has been left with something to send, or has not been well.
fn is_troubled((chip, monitor): (&AnyChip, &Monitor)) -> bool {
    chip.is_pending() || !monitor.is_online()
}

/// What a frame has meant for a chip, unless the chip has yet to get its turn.
fn event_of(chip: &AnyChip, sent: Sent) -> Option<Event> {
    if !chip.is_pending() {
        return Some(if sent.was_slow && chip.is_doubted() { Event::Doubted } else { Event::Written });
    }
    let fault = match chip.last_error()? {
        ErrorKind::Bus if sent.is_stuck => Fault::Stuck,
        kind => Fault::Error(kind),
    };
    Some(Event::Failed(fault.health()))
}
