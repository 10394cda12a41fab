//! A frame as a sequence of steps, with no I/O.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};

use super::{Frame, Last, Round, broadcast};
use crate::Chip;
use crate::burst::Burst;
use crate::cache::{Job, WAKE_MICROS};

/// One thing to do on the bus. See [`Frame::step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Step<'a> {
    /// Write `bytes` to `address`.
    Write {
        /// A chip's own 7-bit address, or a shared one.
        address: u8,
        /// The control byte and the registers.
        bytes: &'a [u8],
        /// Whether to end with a STOP. It is always true unless [`Frame::share_stop`] was called.
        stop: bool,
    },
    /// A batch of writes is complete, and other devices may use the bus.
    Release {
        /// Whether a STOP has to be sent first, because the batch's writes had none.
        stop: bool,
    },
    /// Wait for oscillators to start. The bus is free meanwhile.
    Wait {
        /// For at least this long.
        micros: u32,
    },
}

impl<C: Chip> Frame<'_, C> {
    /// Makes the steps put all the outputs of a batch before one STOP, for a [`OneStop`](crate::OneStop)
    /// bus. Call it before the first step.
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
        self.settle();
        loop {
            if let Some(burst) = self.next_burst() {
                let bytes = usize::from(burst.len()) + 2;
                if self.held == 0 || self.held + bytes <= self.limit {
                    self.held += bytes;
                    return self.write(burst);
                }
            }
            if self.held != 0 {
                self.held = 0;
                let stop = self.holds_stop();
                self.last = if stop { Last::Stop } else { Last::Nothing };
                return Some(Step::Release { stop });
            }
            match self.plan_round() {
                Round::Done => return None,
                Round::Wait => {
                    self.last = Last::Wait;
                    return Some(Step::Wait { micros: WAKE_MICROS });
                }
                Round::Outputs | Round::Setup => self.next = 0,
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
            let job = &mut chip.cache_mut().job;
            if matches!(job, Job::Sent(_)) {
                if last == Last::Stop || index + 1 == self.next {
                    *job = Job::Failed(kind);
                } else if !others_stand {
                    // Its registers stay unknown, so a later round sends them again.
                    *job = Job::Idle;
                }
            }
        }
    }

    fn holds_stop(&self) -> bool {
        self.one_stop && self.round == Round::Outputs
    }

    /// Records that the last step succeeded.
    fn settle(&mut self) {
        let affected = match core::mem::replace(&mut self.last, Last::Nothing) {
            Last::Nothing => return,
            Last::Write | Last::Broadcast if self.holds_stop() => return,
            Last::Write => self.next - 1..self.next,
            Last::Broadcast | Last::Stop | Last::Wait => 0..self.chips.len(),
        };
        let waited = self.round == Round::Wait;
        for chip in self.chips.get_mut(affected).unwrap_or_default() {
            let cache = chip.cache_mut();
            cache.waking &= !(waited && cache.job == Job::Wait);
            cache.confirm();
        }
    }

    fn plan_round(&mut self) -> Round {
        self.round = Round::Done;
        for chip in self.chips.iter_mut() {
            let cache = chip.cache();
            if matches!(cache.job, Job::Skipped | Job::Failed(_)) || cache.is_settled() {
                continue;
            }
            let job = chip.plan();
            chip.cache_mut().job = job;
            self.round = self.round.max(match job {
                Job::Outputs(_) => Round::Outputs,
                Job::Wait => Round::Wait,
                Job::Setup(_) => Round::Setup,
                _ => Round::Done,
            });
        }
        self.round
    }

    /// Moves on to the next chip that has a write in this round.
    fn next_burst(&mut self) -> Option<Burst> {
        loop {
            match (self.round, self.chips.get(self.next)?.cache().job) {
                (Round::Setup, Job::Setup(burst)) | (Round::Outputs, Job::Outputs(burst)) => {
                    return Some(burst);
                }
                _ => self.next += 1,
            }
        }
    }

    fn write(&mut self, burst: Burst) -> Option<Step<'_>> {
        let stop = !self.holds_stop();
        let shared = broadcast::begin(self.chips, self.next, &mut self.buffer);
        let cache = self.chips.get_mut(self.next)?.cache_mut();
        self.next += 1;
        self.last = if shared.is_some() { Last::Broadcast } else { Last::Write };
        let address = shared.unwrap_or(cache.address);
        Some(Step::Write { address, bytes: cache.begin(burst, &mut self.buffer), stop })
    }
}
