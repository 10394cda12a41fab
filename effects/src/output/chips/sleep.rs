//! Puts a dark PCA963x to sleep, and wakes it for the next light.

use pca_led::{AnyChip, Chip};

use super::Chips;
use crate::time::{Instant, Span};

impl Chips<'_> {
    /// Stages sleep for the chips that have been dark for `delay`, and waking for those that are lit. Gives the time
    /// at which the next is due to sleep.
    pub(crate) fn stage_sleep(&mut self, delay: Option<Span>, now: Instant) -> Instant {
        let (mut next, mut records) = (Instant::NEVER, self.records.iter_mut());
        for chip in self.all.iter_mut() {
            let (Some(record), AnyChip::Pca963x(chip)) = (records.next(), chip) else { continue };
            // A change that is taken back before it is sent leaves nothing pending, so one more look follows.
            let is_pending = chip.is_pending();
            if core::mem::replace(&mut record.needs_look, is_pending) || is_pending {
                let is_dark = chip.is_dark();
                record.dark_since = if is_dark { record.dark_since.min(now) } else { Instant::NEVER };
                if !is_dark {
                    if chip.is_asleep() {
                        chip.set_asleep(false);
                    }
                    continue;
                }
            }
            if record.dark_since != Instant::NEVER
                && !chip.is_asleep()
                && let Some(delay) = delay
            {
                let due = record.dark_since + delay;
                if due <= now {
                    chip.set_asleep(true);
                } else {
                    next = next.min(due);
                }
            }
        }
        next
    }

    /// Stages sleep for every chip, lit or not. The next [`stage_sleep`](Self::stage_sleep) wakes those that are lit.
    pub(crate) fn stage_shutdown(&mut self) {
        for (chip, record) in self.all.iter_mut().zip(self.records.iter_mut()) {
            if let AnyChip::Pca963x(chip) = chip {
                chip.set_asleep(true);
            }
            record.needs_look = true;
        }
    }

    /// Has the next [`stage_sleep`](Self::stage_sleep) look at every chip, after they have been adopted.
    pub(crate) fn forget_darkness(&mut self) {
        self.records.iter_mut().for_each(|record| record.needs_look = true);
    }
}
