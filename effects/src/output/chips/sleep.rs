//! Puts a dark PCA963x to sleep, and wakes it for the next light.

use pca_led::{AnyChip, Chip, Pca963x};

use super::{ChipRecord, Chips};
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
            if chip.is_dark() {
                next = next.min(stage_darkness(chip, record, delay, now));
            } else {
                record.dark_since = Instant::NEVER;
                if chip.is_asleep() {
                    chip.set_asleep(false);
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

    /// Has the next [`stage_sleep`](Self::stage_sleep) look at every chip, after they have been adopted or the delay has changed.
    pub(crate) fn forget_darkness(&mut self) {
        self.records.iter_mut().for_each(|record| record.needs_look = true);
    }
}

/// Stages sleep for a dark chip if that is due. Gives when it will be, or never.
#[inline(never)]
fn stage_darkness(chip: &mut Pca963x, record: &mut ChipRecord, delay: Option<Span>, now: Instant) -> Instant {
    record.dark_since = record.dark_since.min(now);
    let Some(delay) = delay.filter(|_| !chip.is_asleep()) else { return Instant::NEVER };
    let due = record.dark_since + delay;
    if due <= now {
        chip.set_asleep(true);
        return Instant::NEVER;
    }
    record.needs_look = true;
    due
}
