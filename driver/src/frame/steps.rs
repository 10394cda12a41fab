//! A frame as a sequence of steps, with no I/O.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};

use super::{Frame, Last, broadcast};
use crate::Chip;
use crate::cache::{Job, WAKE_MICROS};

/// One thing to do on the bus. See [`Frame::step`]. Any later kind of step will be given only to callers that
/// ask for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Step<'a> {
    /// Write `bytes` to `address`.
    #[non_exhaustive]
    Write {
        /// A chip's own 7-bit address, or a shared one.
        address: u8,
        /// The control byte and the registers.
        bytes: &'a [u8],
        /// Whether to end with a STOP. It is always true unless [`Frame::share_stop`] was called.
        stop: bool,
        /// Whether the STOP that it shares is known to be the next step.
        is_last: bool,
    },
    /// A batch of writes is complete, and other devices may use the bus.
    #[non_exhaustive]
    Release {
        /// Whether a STOP has to be sent first, because the batch's writes had none.
        stop: bool,
    },
    /// Wait for oscillators to start. The bus is free meanwhile.
    #[non_exhaustive]
    Wait {
        /// For at least this long.
        micros: u32,
    },
}

impl<C: Chip> Frame<'_, C> {
    /// Makes the steps put all the outputs of a batch before one STOP, for a [`OneStop`](crate::OneStop)
    /// bus. Call it before the first step. The flush methods choose for themselves.
    #[inline]
    pub fn share_stop(&mut self) {
        self.one_stop = true;
    }

    /// The next thing to do, or `None` when the frame is complete.
    ///
    /// Calling this declares that the step before has been carried out, and that it succeeded unless
    /// [`fail`](Self::fail) was called. To abandon a step, as on a time-out, drop the frame: whatever was
    /// not declared done stays pending.
    pub fn step(&mut self) -> Option<Step<'_>> {
        if self.last != Last::Nothing {
            self.settle();
        }
        loop {
            while let Some(chip) = self.chips.get(self.next) {
                let cache = chip.cache();
                if cache.job == self.round {
                    let held = self.held + usize::from(cache.burst.len()) + 2;
                    if self.held != 0 && held > self.limit {
                        break;
                    }
                    self.held = held;
                    return self.write();
                }
                self.next += 1;
            }
            if self.held != 0 {
                self.held = 0;
                self.last = if self.holds_stop { Last::Stop } else { Last::Nothing };
                return Some(Step::Release { stop: self.holds_stop });
            }
            if self.last_round {
                return None;
            }
            self.plan_round();
            if self.round == Job::Wait {
                self.last = Last::Wait;
                return Some(Step::Wait { micros: WAKE_MICROS });
            }
        }
    }

    /// Reports that the last step failed. The frame goes on without the chips that it was for.
    #[cold]
    pub fn fail(&mut self, kind: ErrorKind) {
        let last = core::mem::replace(&mut self.last, Last::Nothing);
        let others_stand =
            last == Last::Write && kind == ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
        for (index, chip) in self.chips.iter_mut().enumerate() {
            let cache = chip.cache_mut();
            if cache.job == Job::Sent {
                if last == Last::Stop || index + 1 == self.next {
                    cache.fail(kind);
                } else if !others_stand {
                    // Its registers stay unknown, so a later round sends them again.
                    (cache.job, self.last_round) = (Job::Idle, false);
                }
            }
        }
    }

    /// Marks the chips whose write has not been confirmed yet.
    pub(super) fn doubt(&mut self) {
        for chip in self.chips.iter_mut().filter(|chip| chip.cache().job == Job::Sent) {
            chip.doubt();
        }
    }

    /// Records that the last step succeeded.
    pub(super) fn settle(&mut self) {
        match core::mem::replace(&mut self.last, Last::Nothing) {
            Last::Write | Last::Broadcast if self.holds_stop => {}
            Last::Write => {
                if let Some(chip) = self.chips.get_mut(self.next.wrapping_sub(1)) {
                    chip.cache_mut().confirm();
                }
            }
            last => {
                for chip in self.chips.iter_mut() {
                    let cache = chip.cache_mut();
                    cache.waking &= last != Last::Wait || cache.job != Job::Wait;
                    cache.confirm();
                }
            }
        }
    }

    #[inline(never)]
    fn plan_round(&mut self) {
        (self.round, self.last_round) = (Job::Idle, true);
        for chip in self.chips.iter_mut() {
            let cache = chip.cache();
            if !cache.is_settled() && cache.job > Job::Failed {
                let job = chip.plan();
                chip.cache_mut().job = job;
                self.last_round &= job <= Job::Outputs && chip.cache().is_last_write();
                self.round = self.round.max(job);
            }
        }
        self.holds_stop = self.one_stop && self.round == Job::Outputs;
        self.next = if matches!(self.round, Job::Outputs | Job::Setup) { 0 } else { self.chips.len() };
    }

    /// Begins the write of the chip at `next`.
    fn write(&mut self) -> Option<Step<'_>> {
        let shared = broadcast::begin(self.chips, self.next, &mut self.buffer);
        let (chip, later) = self.chips.get_mut(self.next..)?.split_first_mut()?;
        let is_last = self.holds_stop && later.iter().all(|chip| chip.cache().job != Job::Outputs);
        let cache = chip.cache_mut();
        self.next += 1;
        self.last = if shared.is_some() { Last::Broadcast } else { Last::Write };
        let address = shared.unwrap_or(cache.address);
        Some(Step::Write { address, bytes: cache.begin(&mut self.buffer), stop: !self.holds_stop, is_last })
    }
}
