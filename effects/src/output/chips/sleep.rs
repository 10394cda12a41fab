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
            let is_pending = chip.is_pending();
            if !is_pending && !record.needs_look {
                continue;
            }
            // A change that is taken back before it is sent leaves nothing pending, so one more look follows.
            record.needs_look = is_pending;
            if !chip.is_dark() {
                record.dark_since = Instant::NEVER;
                if chip.is_asleep() {
                    chip.set_asleep(false);
                }
                continue;
            }
            record.dark_since = record.dark_since.min(now);
            match delay.filter(|_| !chip.is_asleep()).map(|delay| record.dark_since + delay) {
                Some(due) if due <= now => chip.set_asleep(true),
                Some(due) => (next, record.needs_look) = (next.min(due), true),
                None => {}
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

    /// Has the next [`stage_sleep`](Self::stage_sleep) look at every chip, after they have been adopted or the delay has changed.
    pub(crate) fn forget_darkness(&mut self) {
        self.records.iter_mut().for_each(|record| record.needs_look = true);
    }
}
